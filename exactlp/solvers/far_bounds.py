"""Bounds such as 10³⁰ that stand in for none. They seldom bind, and hide the rest from doubles."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from itertools import chain, compress

from exactlp.arithmetic.numbers import Number
from exactlp.errors import Stalled
from exactlp.solvers.simplex.program import Optimal, Outcome, Program, Unbounded
from exactlp.solvers.simplex.units import exponent

_FAR_BITS = 30  # beyond 1, and beyond every bound that keeps a variable from 0


def far_bounds(program: Program) -> list[tuple[int, int]]:
    """Of columns and of rows with one entry: the variable, and −1 for lower or 1 for upper."""
    sizes = [
        (exponent(bound), k, side, bound.numerator * side > 0)
        for side, bounds in ((-1, program.lower), (1, program.upper))
        for k, bound in compress(enumerate(bounds), bounds)
        if bound
    ]
    scale = max([0, *(size for size, _, _, is_loose in sizes if not is_loose)])
    far = [(k, side) for size, k, side, _ in sizes if size > scale + _FAR_BITS]
    n, lengths = len(program.columns), Counter(chain.from_iterable(program.columns) if far else ())
    return [(k, side) for k, side in far if k < n or lengths[k - n] == 1]


def without_far_bounds(program: Program, solve: Callable[[Program], Outcome]) -> Outcome:
    """Raises Stalled if one of them matters."""
    far, n = far_bounds(program), len(program.columns)
    bounds = {-1: list(program.lower), 1: list(program.upper)}
    for k, side in far:
        bounds[side][k] = None
    outcome = solve(program._replace(lower=bounds[-1], upper=bounds[1]))
    if isinstance(outcome, Unbounded):
        raise Stalled("a far bound may hold the optimum")
    if isinstance(outcome, Optimal):
        values: dict[int, Number] = dict(enumerate(outcome.point))
        rows = {k - n for k, _ in far}
        for x, column in zip(outcome.point, program.columns):
            values |= {n + i: column[i] * x for i in column.keys() & rows}
        for k, side in far:
            if side * (values[k] - ((program.upper if side > 0 else program.lower)[k] or 0)) > 0:
                raise Stalled("a far bound cuts off the optimum")
    return outcome
