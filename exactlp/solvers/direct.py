"""Conditions as a program for the routes that end in a basis, and its answer read back."""

from __future__ import annotations

from collections.abc import Sequence

from exactlp.arithmetic.numbers import Number
from exactlp.model.conditions import (
    Condition,
    Conflict,
    Minimum,
    Multipliers,
    Point,
    are_two_sides,
)
from exactlp.model.options import Options
from exactlp.model.system import Terms
from exactlp.solvers.routes import solve_program
from exactlp.solvers.simplex.program import Infeasible, Program, Unbounded
from exactlp.watch import Watch


def minimise_directly(
    size: int, conditions: Sequence[Condition], cost: Terms, options: Options, watch: Watch
) -> Minimum | Conflict | Unbounded:
    """Strict conditions are taken as weak. No two sides of one row may cross."""
    program, owners = _program(size, conditions, cost)
    outcome = solve_program(program, options, watch)
    if isinstance(outcome, Unbounded):
        return outcome
    multipliers: Multipliers = {}
    for position, (condition, k) in enumerate(zip(conditions, owners)):
        if factor := outcome.multipliers[k]:
            factor = factor if condition.direction > 0 else -factor
            if factor > 0 or condition.relation == "=":
                multipliers[position] = factor
    if isinstance(outcome, Infeasible):
        return Conflict(multipliers)
    return Minimum(outcome.point, multipliers)


def find_point_directly(
    size: int, conditions: Sequence[Condition], options: Options, watch: Watch
) -> Point | Conflict:
    """Maximise a margin, up to 1, that every strict condition keeps. If it has none, the dual
    weighs some strict condition, and is a conflict.
    """
    if not any(condition.is_strict for condition in conditions):
        outcome = minimise_directly(size, conditions, {}, options, watch)
        return outcome if isinstance(outcome, Conflict) else Point(outcome.point, {})
    widened = [
        c._replace(terms={**c.terms, size: -c.direction}) if c.is_strict else c for c in conditions
    ]
    widened.append(Condition({size: 1}, "<=", 1, "bound"))
    outcome = minimise_directly(size + 1, widened, {size: -1}, options, watch)
    assert not isinstance(outcome, Unbounded)
    if isinstance(outcome, Minimum) and outcome.point[size] > 0:
        return Point(outcome.point[:size], {})
    return Conflict(outcome.multipliers)


def _program(size: int, conditions: Sequence[Condition], cost: Terms) -> tuple[Program, list[int]]:
    """The program, and for each condition the variable of it that it bounds."""
    columns: list[dict[int, Number]] = [{} for _ in range(size)]
    lower: list[Number | None] = [None] * size
    upper: list[Number | None] = [None] * size
    owners: list[int] = []
    for position, condition in enumerate(conditions):
        terms, relation, value, kind, _ = condition
        if kind == "bound":
            owners.append(next(iter(terms)))
        elif position and are_two_sides(conditions[position - 1], condition):
            owners.append(owners[-1])
        else:
            row = len(lower) - size
            for j, entry in terms.items():
                columns[j][row] = entry
            owners.append(size + row)
            lower.append(None)
            upper.append(None)
        if relation[0] != "<":
            lower[owners[-1]] = value
        if relation[0] != ">":
            upper[owners[-1]] = value
    costs = [cost.get(j, 0) for j in range(size)]
    return Program(len(lower) - size, columns, costs, lower, upper), owners
