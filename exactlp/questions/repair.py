"""The least total change of right sides that makes a system feasible."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from typing import TYPE_CHECKING

from certificates.changes import LOOSENING
from exactlp.arithmetic.numbers import Number, as_fraction, number_text
from exactlp.errors import InputError
from exactlp.model.answer import Answer, Origin, Parts
from exactlp.model.conditions import Condition
from exactlp.model.options import Leeway, Request
from exactlp.model.system import FIRST_BOUND, System, label_of, number_of
from exactlp.questions.naming import conditions_named
from exactlp.questions.optimum import Optimum

if TYPE_CHECKING:
    from exactlp.explain.listing import Section
    from exactlp.explain.notation import Plain
    from exactlp.exports.statements import Statement

_MOST_SHOWN = 40  # changes, in a description


class Repair(Optimum):
    shows_its_proof = False

    @staticmethod
    def change(system: System, request: Request) -> Origin:
        return Origin(system, {"elastic": _elastic(system, request.leeway)})

    @staticmethod
    def claimed(parts: Parts) -> Parts:
        return parts | {"claim": "repair" if parts["claim"] == "optimal" else "no-repair"}

    @staticmethod
    def fits(answer: Answer, request: Request) -> bool:
        return answer.origin is not None and answer.origin == Repair.change(
            answer.origin.system, request
        )

    @staticmethod
    def summary(answer: Answer, notation: Plain) -> list[str]:
        if answer.claim == "no-repair":
            return [notation.counted("conflict, of what may not change", answer.parts["conflict"])]
        found = changes(answer)
        lines = [notation.titled(f"changes ({len(found):,})", "" if found else "none").rstrip()]
        for label, (c, change) in list(found.items())[:_MOST_SHOWN]:
            old, new = (notation.number(number_text(b)) for b in (c.value, c.value + change))
            sign = notation.relation(c.relation)
            lines.append(
                f"  {notation.name(label)}: {sign} {old} {notation.words('becomes')} {sign} {new}"
            )
        lines += ["  ..."] * (len(found) > _MOST_SHOWN)
        if not answer.parts["attained"]:
            lines.append(notation.words("strict inequalities need a little more, by any amount"))
        return lines

    @staticmethod
    def listing(answer: Answer) -> Iterator[Section]:
        if answer.claim == "no-repair":
            yield "conflict", [(name, "") for name in answer.parts["conflict"]]
            return
        yield "changes", [(label, number_text(x)) for label, (_, x) in changes(answer).items()]
        size = len(answer.origin.system.variables) if answer.origin else None
        yield "point", list(answer.texts("point").items())[:size]

    @staticmethod
    def statements(answer: Answer) -> Iterator[Statement]:
        from exactlp.questions.feasibility import Feasibility

        return (Optimum if answer.claim == "repair" else Feasibility).statements(answer)


def _elastic(system: System, leeway: Leeway) -> list[list[str]]:
    """A bound may change if all may, or if it is given a weight."""
    staying = {key for name in leeway.keep for key in conditions_named(system, name)}
    weights: dict[int, Number] = {}
    for name, weight in leeway.weights.items():
        if weight <= 0:
            raise InputError(f"the weight of {name!r} must be positive")
        if not (keys := conditions_named(system, name)):
            raise InputError(f"{name!r} has a weight, and no side that could change; formulas stay")
        if staying.issuperset(keys):
            raise InputError(f"{name!r} has a weight, and is to be kept too")
        weights |= dict.fromkeys(keys, weight)
    return [
        [c.kind, c.name, c.relation, number_text(weights.get(key, 1))]
        for key, c in system.conditions().items()
        if key not in staying and (number_of(key) < FIRST_BOUND or leeway.bounds or key in weights)
    ]


def changes(answer: Answer) -> dict[str, tuple[Condition, Fraction]]:
    """By label, each condition whose side changes, and by how much. The largest come first."""
    assert answer.origin is not None
    system, point = answer.origin.system, answer.parts.get("limit_point") or answer.parts["point"]
    given = {(c.kind, c.name, c.relation): c for c in system.conditions().values()}
    amounts, found = iter(point[len(system.variables) :]), []
    for kind, name, relation, _ in answer.origin.change["elastic"]:
        parts = [(-1 if way == "down" else 1) * next(amounts) for way in LOOSENING[relation]]
        found += [(given[kind, name, relation], as_fraction(sum(parts)))] * bool(sum(parts))
    uses = Counter(label_of(c) for c, _ in found)
    return {
        label_of(c) + f" ({c.relation})" * (uses[label_of(c)] > 1): (c, change)
        for c, change in sorted(found, key=lambda pair: -abs(pair[1]))
    }
