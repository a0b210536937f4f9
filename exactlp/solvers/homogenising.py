"""Feasibility and optima by way of the maximum-support problem, so that any method serves."""

from __future__ import annotations

from collections.abc import Mapping

from exactlp.arithmetic.numbers import Number, field_for, integer_column
from exactlp.errors import SolverFault
from exactlp.model.conditions import Condition, Terms
from exactlp.model.options import Options
from exactlp.model.proofs import Point, Proof, Ray, Sum, conflict_by
from exactlp.solvers.cones.cone import Cone, Task
from exactlp.solvers.routes import solve_cone
from exactlp.watch import Watch

_BITS_PER_ENTRY = 256  # dividing by a number this long costs about what an entry of a matrix does


def interior_point(
    size: int, conditions: Mapping[int, Condition], options: Options, watch: Watch
) -> Proof:
    """A point in the relative interior, with multipliers on the implied equalities.

    Each slack becomes a column in (x, t), and t ≥ 0 the last. The system is feasible exactly when
    that column and the strict ones are in T*; a kernel vector on any of them is the conflict.
    """
    listed = list(conditions.values())
    scaled = [integer_column(_homogeneous(size, condition)) for condition in listed]
    free = {j for j, condition in enumerate(listed) if condition.relation == "="}
    decisive = {j for j, condition in enumerate(listed) if condition.is_strict} | {len(scaled)}
    cone = Cone(size + 1, [*(column for column, _ in scaled), {size: 1}], free)
    x, (*y, t) = solve_cone(cone, Task(options, watch, decisive=decisive))
    multipliers = Sum((k, w * factor) for k, w, (_, factor) in zip(conditions, x, scaled) if w)
    if any(x[j] for j in decisive):
        return conflict_by(multipliers)
    field = field_for(size * t.bit_length() // _BITS_PER_ENTRY)
    return Proof("feasible", Point(field(value, t) for value in y), multipliers)


def minimum_by_duality(
    size: int, conditions: Mapping[int, Condition], cost: Terms, options: Options, watch: Watch
) -> Proof:
    """Over the closure: by feasibility of the primal, the dual and no gap."""
    primal = {key: condition.closed() for key, condition in conditions.items()}
    if (start := interior_point(size, primal, options, watch)).is_conflict:
        return start
    listed = list(primal.values())
    both = dict(enumerate(listed + _dual(size, listed, cost)))
    if not (pair := interior_point(size + len(listed), both, options, watch)).is_conflict:
        factors = Sum((key, w) for key, w in zip(primal, pair.point[size:]) if w)
        return Proof("optimal", Point(pair.point[:size]), factors)
    recession = [*(condition._replace(value=0) for condition in listed), Condition(cost, "<", 0)]
    if (ray := interior_point(size, dict(enumerate(recession)), options, watch)).is_conflict:
        raise SolverFault("a feasible program has neither an optimum nor a ray")
    return Proof("unbounded", start.point, toward=Ray(ray.point))


def _dual(size: int, primal: list[Condition], cost: Terms) -> list[Condition]:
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


def _homogeneous(size: int, condition: Condition) -> dict[int, Number]:
    column = {**condition.terms, size: -condition.value} if condition.value else condition.terms
    return column if condition.direction > 0 else {i: -entry for i, entry in column.items()}
