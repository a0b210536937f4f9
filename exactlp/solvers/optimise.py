"""Optimisation: over the closure first, and then what strict conditions change."""

from __future__ import annotations

from collections import defaultdict
from fractions import Fraction
from typing import NamedTuple

from exactlp.arithmetic.numbers import Number, as_fraction
from exactlp.model.conditions import Conditions, Conflict, Minimum, Multipliers
from exactlp.model.system import Terms
from exactlp.solvers.engine import Engine
from exactlp.solvers.simplex.program import Unbounded


class Infimum(NamedTuple):
    """A minimum over the closure that no feasible point attains."""

    point: list[Number]
    multipliers: Multipliers
    limit_point: list[Number]


def minimise(engine: Engine, cost: Terms) -> Minimum | Infimum | Conflict | Unbounded:
    conditions, closure = engine.conditions, engine.closure(cost)
    if isinstance(closure, Conflict) or engine.meets_the_strict(closure.point):
        return closure
    inside = engine.point()
    if isinstance(inside, Conflict):
        return inside
    if isinstance(closure, Unbounded):
        return Unbounded(inside.values, closure.ray)
    dual = closure.multipliers
    if not any(conditions[k].is_strict for k in dual):
        # By complementary slackness. The row cost ≤ minimum would bring in a very long number.
        attained = engine.point([conditions[k]._replace(relation="=", kind="") for k in dual])
        if not isinstance(attained, Conflict):
            return Minimum(attained.values, dual)
        dual = _with_strict_part(conditions, dual, attained.multipliers)
    return Infimum(inside.values, dual, closure.point)


def _with_strict_part(
    conditions: Conditions, dual: Multipliers, conflict: Multipliers
) -> Multipliers:
    """Add a little of the optimal face's conflict, whose sum is 0 and strict, to the dual."""
    change = defaultdict(Fraction, {k: as_fraction(v) for k, v in conflict.items() if k >= 0})
    for position, k in enumerate(dual):
        change[k] += conditions[k].direction * as_fraction(conflict.get(~position, 0))
    divisor = 1 + max((abs(change[k]) // abs(as_fraction(dual[k])) for k in dual), default=0)
    return {k: as_fraction(dual.get(k, 0)) + value / divisor for k, value in change.items()}
