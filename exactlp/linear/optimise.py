"""Optimisation: over the closure first, and then what strict conditions change."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from exactlp.arithmetic.numbers import Number
from exactlp.basis.program import Unbounded
from exactlp.cone.problem import PROGRAM_METHODS, Options
from exactlp.errors import SolverFault, Stalled
from exactlp.linear.conditions import Condition, Conflict, Multipliers
from exactlp.linear.direct import Minimum, minimise_directly
from exactlp.linear.feasibility import crossed_sides, find_interior_point, find_point, last_resort
from exactlp.linear.model import Terms
from exactlp.watch import Watch


class Infimum(NamedTuple):
    """A minimum over the closure that no feasible point attains."""

    point: list[Number]
    multipliers: Multipliers
    limit_point: list[Number]


def minimise(
    size: int, conditions: Sequence[Condition], cost: Terms, options: Options, watch: Watch
) -> Minimum | Infimum | Conflict | Unbounded:
    closure = crossed_sides(conditions) or _minimise_closure(size, conditions, cost, options, watch)
    if isinstance(closure, Conflict) or all(
        condition.holds(closure.point) for condition in conditions if condition.is_strict
    ):
        return closure
    inside = find_point(size, conditions, options, watch)
    if isinstance(inside, Conflict):
        return inside
    if isinstance(closure, Unbounded):
        return Unbounded(inside.values, closure.ray)
    dual = closure.multipliers
    if not any(conditions[k].is_strict for k in dual):
        # By complementary slackness. The row cost ≤ minimum would bring in a very long number.
        tight = [conditions[k]._replace(relation="=", kind="") for k in dual]
        attained = find_point(size, [*conditions, *tight], options, watch)
        if not isinstance(attained, Conflict):
            return Minimum(attained.values, dual)
        dual = _with_strict_part(conditions, dual, attained.multipliers)
    return Infimum(inside.values, dual, closure.point)


def _minimise_closure(
    size: int, conditions: Sequence[Condition], cost: Terms, options: Options, watch: Watch
) -> Minimum | Conflict | Unbounded:
    if options.method in ("auto", *PROGRAM_METHODS):
        try:
            return minimise_directly(size, conditions, cost, options, watch)
        except Stalled:
            options = last_resort(options)
    return _minimise_by_duality(size, conditions, cost, options, watch)


def _with_strict_part(
    conditions: Sequence[Condition], dual: Multipliers, conflict: Multipliers
) -> Multipliers:
    """Add a little of the optimal face's conflict, whose sum is 0 and strict, to the dual."""
    change = defaultdict(
        Fraction, {k: _plain(v) for k, v in conflict.items() if k < len(conditions)}
    )
    for position, k in enumerate(dual, len(conditions)):
        change[k] += conditions[k].direction * _plain(conflict.get(position, 0))
    divisor = 1 + max((abs(change[k]) // abs(_plain(dual[k])) for k in dual), default=0)
    return {k: _plain(dual.get(k, 0)) + value / divisor for k, value in change.items()}


def _minimise_by_duality(
    size: int, conditions: Sequence[Condition], cost: Terms, options: Options, watch: Watch
) -> Minimum | Conflict | Unbounded:
    """Feasibility of the primal, the dual and no gap, so that any method can optimise."""
    primal = [condition.closed() for condition in conditions]
    start = find_interior_point(size, primal, options, watch)
    if isinstance(start, Conflict):
        return start
    both = find_interior_point(
        size + len(primal), primal + _dual(size, primal, cost), options, watch
    )
    if not isinstance(both, Conflict):
        factors = enumerate(both.values[size:])
        return Minimum(both.values[:size], {k: factor for k, factor in factors if factor})
    recession = [condition._replace(value=0) for condition in primal]
    ray = find_interior_point(size, [*recession, Condition(cost, "<", 0)], options, watch)
    if isinstance(ray, Conflict):
        raise SolverFault("a feasible program has neither an optimum nor a ray")
    return Unbounded(start.values, ray.values)


def _dual(size: int, primal: Sequence[Condition], cost: Terms) -> list[Condition]:
    """Conditions on the multipliers, which are the variables from `size` on."""
    rows: list[Terms] = [{} for _ in range(size)]
    gap, signs = dict(cost), []
    for k, condition in enumerate(primal, size):
        for j, entry in condition.terms.items():
            rows[j][k] = condition.direction * entry
        if condition.value:
            gap[k] = -condition.direction * condition.value
        if condition.relation != "=":
            signs.append(Condition({k: 1}, ">=", 0))
    balance = [Condition(row, "=", cost.get(j, 0)) for j, row in enumerate(rows)]
    return [*balance, *signs, Condition(gap, "<=", 0)]


def _plain(value: Number) -> Fraction:
    """A `Fraction` of `int`s, whichever field the value came from."""
    return Fraction(int(value.numerator), int(value.denominator))
