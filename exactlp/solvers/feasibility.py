"""Feasibility, by homogenising onto the maximum-support problem."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

from exactlp.arithmetic.numbers import Number, field_for, integer_column
from exactlp.errors import Stalled
from exactlp.model.conditions import Condition, Conflict, Multipliers, Point, are_two_sides
from exactlp.model.options import PROGRAM_METHODS, Options
from exactlp.solvers.cones.cone import Cone
from exactlp.solvers.cones.routes import Task
from exactlp.solvers.cones.solve import solve_cone, suits_long_steps
from exactlp.solvers.shape import is_lopsided
from exactlp.watch import Watch


def find_point(
    size: int, conditions: Sequence[Condition], options: Options, watch: Watch
) -> Point | Conflict:
    """Any feasible point. A large system that is sparse, tall or wide is posed as a program."""
    if options.method in PROGRAM_METHODS or (
        options.method == "auto" and not _suits_a_cone(size, conditions, options)
    ):
        from exactlp.solvers.direct import find_point_directly

        try:
            return crossed_sides(conditions) or find_point_directly(
                size, conditions, options, watch
            )
        except Stalled:
            options = last_resort(options)
    return find_interior_point(size, conditions, options, watch)


def last_resort(options: Options) -> Options:
    """While handling Stalled: long steps in integers, and then the paper's algorithm."""
    if options.method != "auto":
        raise  # a named method never hands over
    return options._replace(no_floats=True)


def _suits_a_cone(size: int, conditions: Sequence[Condition], options: Options) -> bool:
    entries = sum(len(condition.terms) + 1 for condition in conditions)
    rows = sum(condition.kind != "bound" for condition in conditions)
    return not is_lopsided(rows, size) and (
        options.no_floats or suits_long_steps(size + 1, len(conditions), entries)
    )


def find_interior_point(
    size: int, conditions: Sequence[Condition], options: Options, watch: Watch
) -> Point | Conflict:
    """A point in the relative interior, with multipliers on the implied equalities.

    Each slack becomes a column in (x, t), and t ≥ 0 the last. The system is feasible exactly when
    that column and the strict ones are in T*; a kernel vector on any of them is the conflict.
    """
    if conflict := crossed_sides(conditions):
        return conflict
    scaled = [integer_column(_homogeneous(size, condition)) for condition in conditions]
    free = {j for j, condition in enumerate(conditions) if condition.relation == "="}
    decisive = {j for j, condition in enumerate(conditions) if condition.is_strict} | {len(scaled)}
    cone = Cone(size + 1, [*(column for column, _ in scaled), {size: 1}], free)
    x, (*y, t) = solve_cone(cone, Task(options, watch, decisive=decisive))
    multipliers: Multipliers = {j: x[j] * factor for j, (_, factor) in enumerate(scaled) if x[j]}
    if any(x[j] for j in decisive):
        return Conflict(multipliers)
    field = field_for(size * t.bit_length() // 256)
    return Point([field(value, t) for value in y], multipliers)


def crossed_sides(conditions: Sequence[Condition]) -> Conflict | None:
    """A row or variable whose own two sides contradict each other."""
    for position, (lower, upper) in enumerate(pairwise(conditions)):
        if are_two_sides(lower, upper):
            strict = lower.is_strict or upper.is_strict
            if lower.value > upper.value or (strict and lower.value == upper.value):
                return Conflict({position: 1, position + 1: 1})
    return None


def _homogeneous(size: int, condition: Condition) -> dict[int, Number]:
    column = {**condition.terms, size: -condition.value} if condition.value else condition.terms
    return column if condition.direction > 0 else {i: -entry for i, entry in column.items()}
