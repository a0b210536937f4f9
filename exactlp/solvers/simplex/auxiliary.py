"""Two programs that always have an optimum, and that tell why another has none."""

from __future__ import annotations

from exactlp.arithmetic.numbers import Number
from exactlp.solvers.simplex.program import Infeasible, Optimal, Program


def gaps(program: Program) -> dict[int, Number]:
    """How far each row is from its bounds, at one simple point."""
    n = len(program.columns)
    activity: list[Number] = [0] * program.rows
    for column, lower, upper in zip(program.columns, program.lower, program.upper):
        if value := _clamp(0, lower, upper):
            for i, entry in column.items():
                activity[i] += entry * value
    rows = zip(activity, program.lower[n:], program.upper[n:])
    misses = (_clamp(value, lower, upper) - value for value, lower, upper in rows)
    return {i: gap for i, gap in enumerate(misses) if gap}


def feasibility_program(program: Program) -> Program:
    """Minimise t ≥ 0, in a new column that at t = 1 closes every gap."""
    n = len(program.columns)
    return Program(
        program.rows,
        [*program.columns, gaps(program)],
        [*[0] * n, 1],
        [*program.lower[:n], 0, *program.lower[n:]],
        [*program.upper[:n], None, *program.upper[n:]],
    )


def feasibility_outcome(program: Program, mended: Optimal) -> Optimal | Infeasible:
    """The outcome under a cost of 0, from the optimum of `feasibility_program`."""
    n, (point, multipliers, _) = len(program.columns), mended
    if point[n]:
        return Infeasible(multipliers[:n] + multipliers[n + 1 :])
    return Optimal(point[:n], [0] * len(program.lower))


def is_improving(program: Program, ray: list[Number]) -> bool:
    return sum(c * rate for c, rate in zip(program.cost, ray) if rate) < 0


def ray_program(program: Program) -> Program:
    """The same cost over the recession cone, cut off by a box."""
    n = len(program.columns)

    def cone(bounds: list[Number | None], box: int) -> list[Number | None]:
        return [0 if b is not None else box if k < n else None for k, b in enumerate(bounds)]

    return program._replace(lower=cone(program.lower, -1), upper=cone(program.upper, 1))


def _clamp(value: Number, lower: Number | None, upper: Number | None) -> Number:
    if lower is not None and value < lower:
        return lower
    return upper if upper is not None and value > upper else value
