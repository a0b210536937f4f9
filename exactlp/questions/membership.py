"""Is a point in a hull? That is the feasibility of its system, with the coordinates fixed."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from typing import TYPE_CHECKING

from exactlp.arithmetic.numbers import as_fraction, number_text
from exactlp.errors import InputError
from exactlp.model.answer import Answer, Origin, Parts
from exactlp.model.conditions import Constraint
from exactlp.model.options import Request
from exactlp.model.proofs import Sum
from exactlp.model.system import FIRST_BOUND, System, key_of
from exactlp.questions.feasibility import Feasibility

if TYPE_CHECKING:
    from exactlp.explain.listing import Section
    from exactlp.explain.notation import Plain


class Membership(Feasibility):
    shows_its_proof = False

    @staticmethod
    def change(system: System, request: Request) -> Origin:
        if system.hull is None:
            raise InputError(
                "--contains is for a hull of points; for a system, use `exactlp check`"
            )
        if (given := len(request.point)) != (size := len(system.hull.coordinates)):
            raise InputError(f"the hull has {size:,} coordinates, and the point has {given:,}")
        return Origin(
            system, {"at": dict(zip(system.hull.coordinates, map(number_text, request.point)))}
        )

    @staticmethod
    def claimed(parts: Parts) -> Parts:
        return parts | {"claim": "not-contained" if "conflict" in parts else "contained"}

    @staticmethod
    def fits(answer: Answer, request: Request) -> bool:
        values = answer.origin.change["at"].values() if answer.origin else ()
        return list(values) == list(map(number_text, request.point))

    @staticmethod
    def summary(answer: Answer, notation: Plain) -> list[str]:
        if answer.claim == "contained":
            texts = {name: number_text(w) for name, w in weights(answer).items()}
            return [notation.titled("weights", notation.assignments(texts))]
        return [notation.titled("separator", notation.words(separator(answer)))]

    @staticmethod
    def listing(answer: Answer) -> Iterator[Section]:
        if answer.claim == "contained":
            yield "weights", [(name, number_text(w)) for name, w in weights(answer).items()]
        else:
            yield "separator", [(separator(answer), "")]


def weights(answer: Answer) -> dict[str, Fraction]:
    """Those that are not 0."""
    fixed = answer.origin.change["at"] if answer.origin else {}
    return {n: as_fraction(w) for n, w in answer.values("point").items() if w and n not in fixed}


def separator(answer: Answer) -> str:
    """The conflict without the point's own values: it holds on the hull, and fails at the point."""
    from exactlp.formats.writers import row_texts

    fixed, factors = (
        answer.origin.change["at"] if answer.origin else {},
        answer.parts["multipliers"],
    )
    columns = map(answer.system.indices.__getitem__, fixed)
    own = {j: key for j in columns if (key := key_of(FIRST_BOUND + j, "=")) in factors}
    sign = -1 if next((factors[key] for key in own.values()), 0) > 0 else 1
    rest = answer.summands(Sum({k: w for k, w in factors.items() if k not in own.values()}))
    floor = sum(w * c.direction * c.value for c, w in rest)
    terms = {j: -sign * factors[key] for j, key in own.items()}
    row = Constraint("", terms, {">=" if sign > 0 else "<=": sign * floor})
    return next(row_texts(System(answer.system.variables, [row])))
