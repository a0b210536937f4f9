"""The minimum over the closure, where strict conditions are taken as weak."""

from __future__ import annotations

from collections.abc import Sequence

from exactlp.errors import SolverFault, Stalled
from exactlp.model.conditions import Condition, Conflict, Minimum
from exactlp.model.options import PROGRAM_METHODS, Options
from exactlp.model.system import Terms
from exactlp.solvers.direct import minimise_directly
from exactlp.solvers.feasibility import crossed_sides, find_interior_point, last_resort
from exactlp.solvers.simplex.program import Unbounded
from exactlp.watch import Watch


def minimise_closure(
    size: int, conditions: Sequence[Condition], cost: Terms, options: Options, watch: Watch
) -> Minimum | Conflict | Unbounded:
    if conflict := crossed_sides(conditions):
        return conflict
    if options.method in ("auto", *PROGRAM_METHODS):
        try:
            return minimise_directly(size, conditions, cost, options, watch)
        except Stalled:
            options = last_resort(options)
    return _minimise_by_duality(size, conditions, cost, options, watch)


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
