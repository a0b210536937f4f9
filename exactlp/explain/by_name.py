"""What a checked answer says of each constraint and variable."""

from __future__ import annotations

from collections import Counter
from fractions import Fraction

from exactlp.arithmetic.numbers import Number, as_fraction, clear_denominators
from exactlp.model.answer import Answer
from exactlp.model.conditions import Condition
from exactlp.model.proofs import Sum, nonzeros
from exactlp.model.system import label_of


def rates(answer: Answer, kind: str) -> dict[str, Fraction] | None:
    """How the optimum changes with the side of each constraint or bound, where it does."""
    f = answer.system.objective
    if (
        answer.claim not in ("optimal", "sensitivity")
        or answer.origin
        or answer.system.integers
        or not f
        or (dual := _dual(answer)) is None
    ):
        return None
    totals: dict[str, Fraction] = {}
    for c, factor in dual:
        if c.kind == kind:
            totals[c.name] = totals.get(c.name, 0) + f.sign * c.direction * as_fraction(factor)
    return {name: total for name, total in totals.items() if total}


def _dual(answer: Answer) -> list[tuple[Condition, Number]] | None:
    """With formulas, there is one if the proof needs no cases, and each atom is a hypothesis."""
    if "cases" not in answer.parts:
        return answer.summands(answer.parts["multipliers"])
    [leaf, *others] = answer.parts["cases"]
    used = [] if others or not isinstance(leaf, Sum) else answer.summands(leaf)
    names = {holds: name for name, holds in reversed(answer.cases.formulas.assertions)}
    scale = next((as_fraction(factor) for c, factor in used if c.kind == "objective"), None)
    if not scale or any(c.kind == "atom" and c.name not in names for c, _ in used):
        return None
    return [
        (
            c._replace(kind="constraint", name=names[c.name]) if c.kind == "atom" else c,
            factor / scale,
        )
        for c, factor in used
    ]


def slacks(answer: Answer) -> dict[str, Fraction]:
    """How far each constraint is from its nearer side, at the point."""
    point, found = nonzeros(enumerate(answer.parts["point"])), {}
    numerators, denominator = clear_denominators(point.values())
    whole = dict(zip(point, numerators))  # so that a sum takes one gcd, and not one a term
    for name, terms, sides in answer.system.constraints:
        if "=" in sides:
            found[name] = Fraction()
        elif sides:
            used = [j for j in terms if j in whole]
            entries, multiple = clear_denominators([terms[j] for j in used])
            top = int(sum(a * whole[j] for a, j in zip(entries, used)))
            total = Fraction(top, int(multiple * denominator))
            found[name] = min(abs(total - side) for side in sides.values())
    return found


def factors(answer: Answer, multipliers: Sum) -> dict[str, Fraction]:
    """By label. Where a constraint's name is not enough, its relation follows."""
    used = answer.summands(multipliers)
    uses = Counter(label_of(c) for c, _ in used)

    def label(c: Condition) -> str:
        return label_of(c) if c.kind == "bound" or uses[c.name] == 1 else f"{c.name} ({c.relation})"

    return {label(c): as_fraction(factor) for c, factor in used}
