"""Solve a tall or wide program on a few of its rows or columns, price the rest, and repeat."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from operator import mul
from typing import NamedTuple, TypeAlias

from exactlp.arithmetic.numbers import Number, clear_denominators, field_for
from exactlp.solvers.pricing import Pricer
from exactlp.solvers.simplex.program import Infeasible, Optimal, Outcome, Program, Unbounded
from exactlp.watch import Watch

_LINES_PER_DIMENSION = 4  # that a batch brings in, for each of the short side
_LEAST_LINES = 60  # in a batch, beside those


def by_working_set(
    program: Program, solve: Callable[[Program], Outcome], use_floats: bool, watch: Watch
) -> Outcome:
    """It ends: lines leave the set only after the optimum has changed, which it does one way."""
    is_tall = program.rows > len(program.columns)
    lines = _Rows(program) if is_tall else _Columns(program)
    pricer = Pricer(program, is_tall, lines.bounds(), use_floats, watch)
    short, long = sorted((program.rows, len(program.columns)))
    batch = _LEAST_LINES + _LINES_PER_DIMENSION * short
    working, optimum = _spread(long, 2 * batch), None
    while True:
        outcome = solve(lines.part(working))
        watch.uses("working-set")
        watch.stage = f"pricing, with {len(working):,} of {long:,} in the set"
        failing: set[int] = set()
        for vector, is_ray in lines.to_price(outcome):
            failing |= pricer.failing(vector, is_ray, set(working), batch)
        if not failing:
            return lines.whole_outcome(working, outcome)
        if isinstance(outcome, Optimal):
            before, optimum = optimum, lines.value(working, outcome)
            if before is not None and before != optimum:
                failing.update(lines.support(working, outcome))
                working = pricer.nearest(working, short + batch)
        working = sorted(failing.union(working))


def _spread(count: int, wanted: int) -> list[int]:
    """About evenly, and in step with no pattern that the lines may have."""
    golden = Fraction(618034, 1000000)
    return sorted({int((k + k * golden % 1) * count / wanted) for k in range(wanted)})


_Vectors: TypeAlias = list[tuple[Sequence[Number], bool]]  # each with whether it is a ray
_Bounds: TypeAlias = tuple[list[Number | None], list[Number | None]]


class _Rows(NamedTuple):
    program: Program

    def bounds(self) -> _Bounds:
        n = len(self.program.columns)
        return self.program.lower[n:], self.program.upper[n:]

    def part(self, working: list[int]) -> Program:
        _, columns, cost, lower, upper = self.program
        n = len(columns)
        return Program(
            len(working),
            [{k: a[i] for k, i in enumerate(working) if i in a} for a in columns],
            cost,
            lower[:n] + [lower[n + i] for i in working],
            upper[:n] + [upper[n + i] for i in working],
        )

    def to_price(self, outcome: Outcome) -> _Vectors:
        if isinstance(outcome, Unbounded):
            return [(outcome.point, False), (outcome.ray, True)]
        return [(outcome.point, False)] if isinstance(outcome, Optimal) else []

    def value(self, working: list[int], outcome: Optimal) -> Number:
        return _dot(self.program.cost, outcome.point)

    def support(self, working: list[int], outcome: Optimal) -> list[int]:
        factors = outcome.multipliers[len(self.program.columns) :]
        return [i for i, factor in zip(working, factors) if factor]

    def whole_outcome(self, working: list[int], outcome: Outcome) -> Outcome:
        outcome = outcome._replace(basis=None)
        if isinstance(outcome, Unbounded):
            return outcome
        n, found = len(self.program.columns), outcome.multipliers
        rows = _placed([0] * self.program.rows, working, found[n:])
        return outcome._replace(multipliers=found[:n] + rows)


class _Columns:
    """A column outside the set rests at a bound, or at 0 if it has none."""

    def __init__(self, program: Program) -> None:
        self.program = program
        self._limits = list(zip(program.lower, program.upper))[: len(program.columns)]
        self._resting = [(high or 0) if low is None else low for low, high in self._limits]
        self._activity: list[Number] = [0] * program.rows
        self._add(self._activity, range(len(program.columns)), 1)

    def bounds(self) -> _Bounds:
        """On Aᵀy: a column that could move must not gain by it."""
        columns = list(zip(self.program.cost, self._resting, self._limits))
        return (
            [None if value == low else cost for cost, value, (low, _) in columns],
            [None if value == high else cost for cost, value, (_, high) in columns],
        )

    def part(self, working: list[int]) -> Program:
        rows, columns, cost, *bounds = self.program
        n, outside = len(columns), list(self._activity)
        self._add(outside, working, -1)
        lower, upper = (
            [side[j] for j in working]
            + [None if bound is None else bound - shift for bound, shift in zip(side[n:], outside)]
            for side in bounds
        )
        return Program(
            rows, [columns[j] for j in working], [cost[j] for j in working], lower, upper
        )

    def to_price(self, outcome: Outcome) -> _Vectors:
        if isinstance(outcome, Unbounded):
            return []
        return [(outcome.multipliers[-self.program.rows :], isinstance(outcome, Infeasible))]

    def value(self, working: list[int], outcome: Optimal) -> Number:
        cost = [self.program.cost[j] for j in working]
        return _dot(cost, outcome.point) - _dot(cost, [self._resting[j] for j in working])

    def support(self, working: list[int], outcome: Optimal) -> list[int]:
        return [j for j, x in zip(working, outcome.point) if x != self._resting[j]]

    def whole_outcome(self, working: list[int], outcome: Outcome) -> Outcome:
        program = self.program
        if isinstance(outcome, Unbounded):
            ray = _placed([0] * len(program.columns), working, outcome.ray)
            return Unbounded(_placed(self._resting, working, outcome.point), ray)
        y = outcome.multipliers[-program.rows :]
        numerators, denominator = clear_denominators(y)
        scale, get = field_for(program.entries())(denominator), numerators.__getitem__
        prices = [sum(map(mul, a.values(), map(get, a))) / scale for a in program.columns]
        if isinstance(outcome, Infeasible):
            return Infeasible([-price for price in prices] + y)
        reduced = [cost - price for cost, price in zip(program.cost, prices)]
        return Optimal(_placed(self._resting, working, outcome.point), reduced + y)

    def _add(self, activity: list[Number], columns: Sequence[int], sign: int) -> None:
        for j in columns:
            if value := sign * self._resting[j]:
                for i, entry in self.program.columns[j].items():
                    activity[i] += entry * value


def _placed(others: Sequence[Number], places: list[int], values: Sequence[Number]) -> list[Number]:
    result = list(others)
    for place, value in zip(places, values):
        result[place] = value
    return result


def _dot(u: Sequence[Number], v: Sequence[Number]) -> Number:
    total: Number = sum(a * b for a, b in zip(u, v) if a and b)
    return total
