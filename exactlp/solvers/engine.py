"""What every question is built from: a point, an inner point, a minimum, and an implication."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from exactlp.arithmetic.numbers import Number, quotient
from exactlp.model.conditions import (
    Condition,
    Conditions,
    Conflict,
    Minimum,
    Multipliers,
    Point,
    keyed,
)
from exactlp.model.options import Options
from exactlp.model.system import Terms
from exactlp.solvers.feasibility import find_interior_point, find_point
from exactlp.watch import Watch

if TYPE_CHECKING:
    from exactlp.solvers.simplex.program import Unbounded


class Engine:
    """Starts each from nothing."""

    def __init__(self, size: int, conditions: Conditions, options: Options, watch: Watch) -> None:
        self.size, self.conditions, self.options, self.watch = size, conditions, options, watch

    def point(self, extra: Sequence[Condition] = ()) -> Point | Conflict:
        """In a conflict, the extra conditions have the keys ~0, ~1, and so on."""
        keys, listed = self._listed()
        outcome = find_point(self.size, [*listed, *extra], self.options, self.watch)
        if isinstance(outcome, Point):
            return Point(outcome.values, {})
        return Conflict(_by([*keys, *range(-1, ~len(extra), -1)], outcome.multipliers))

    def interior(self) -> Point | Conflict:
        keys, listed = self._listed()
        outcome = find_interior_point(self.size, listed, self.options, self.watch)
        if isinstance(outcome, Point):
            return Point(outcome.values, _by(keys, outcome.tight))
        return Conflict(_by(keys, outcome.multipliers))

    def closure(self, cost: Terms) -> Minimum | Conflict | Unbounded:
        from exactlp.solvers.closure import minimise_closure

        keys, listed = self._listed()
        outcome = minimise_closure(self.size, listed, cost, self.options, self.watch)
        if isinstance(outcome, Minimum | Conflict):
            return outcome._replace(multipliers=_by(keys, outcome.multipliers))
        return outcome

    def meets_the_strict(self, point: Sequence[Number]) -> bool:
        return all(c.holds(point) for _, c in keyed(self.conditions) if c.is_strict)

    def decide(self, target: Condition, witness: Point) -> Multipliers | Point:
        """The proof of an inequality, or a feasible point where it fails. `witness` is feasible."""
        from exactlp.solvers.conflict import irreducible

        if not target.holds(witness.values):
            return witness
        negation = target.negated()._replace(kind="")
        outcome = self.point([negation])
        if isinstance(outcome, Point):
            return outcome
        keys = sorted(outcome.multipliers)  # the negation's comes first
        used = [negation, *(self.conditions[k] for k in keys[1:])]
        factors = irreducible(
            used, dict(enumerate(map(outcome.multipliers.__getitem__, keys))), self.watch
        )
        own = factors.pop(0)  # when this is 1, the others prove the target
        return {keys[place]: quotient(factor, own) for place, factor in factors.items()}

    def _listed(self) -> tuple[Sequence[int], Sequence[Condition]]:
        if not isinstance(self.conditions, Mapping):
            return range(len(self.conditions)), self.conditions
        keys = sorted(self.conditions)
        return keys, [self.conditions[k] for k in keys]


def _by(keys: Sequence[int], multipliers: Multipliers) -> Multipliers:
    return {keys[position]: factor for position, factor in multipliers.items()}
