"""Is a point in a hull? That is the feasibility of its system, with the coordinates fixed."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from exactlp.arithmetic.numbers import Number, as_fraction, number_text
from exactlp.errors import InputError
from exactlp.explain.notation import Plain
from exactlp.formats.systems.writers import row_texts
from exactlp.model.answer import Answer
from exactlp.model.conditions import Constraint
from exactlp.model.system import System, key_of


def at_the_point(system: System, point: Sequence[Number]) -> System:
    if system.hull is None:
        raise InputError("--contains is for a hull of points; for a system, use `exactlp check`")
    if len(point) != (size := len(system.hull.coordinates)):
        raise InputError(f"the hull has {size:,} coordinates, and the point has {len(point):,}")
    fixed = [v._replace(sides={"=": x}) for v, x in zip(system.variables, point)]
    return system.aiming_at((), variables=fixed + system.variables[size:], hull=None)


def weights(answer: Answer, size: int) -> dict[str, Fraction]:
    """Those that are not 0. They come after the `size` coordinates."""
    return {name: as_fraction(w) for name, w in list(answer.values("point").items())[size:] if w}


def separator(answer: Answer, size: int) -> str:
    """The conflict without the point's own values: it holds on the hull, and fails at the point."""
    factors = [answer.parts["multipliers"].get(key_of(j, "="), 0) for j in range(size + 1)]
    sign = 1 if next(filter(None, factors)) > 0 else -1
    terms = {j: sign * a for j, a in enumerate(factors[:size]) if a}
    row = Constraint("", terms, {">=" if sign > 0 else "<=": sign * factors[size]})
    return next(row_texts(System(answer.system.variables, [row])))


def in_words(answer: Answer, size: int) -> list[str]:
    if answer.claim == "feasible":
        texts = {name: number_text(w) for name, w in weights(answer, size).items()}
        return ["feasible: The point is in the hull.", f"weights: {Plain().assignments(texts)}"]
    return ["infeasible: The point is not in the hull.", f"separator: {separator(answer, size)}"]
