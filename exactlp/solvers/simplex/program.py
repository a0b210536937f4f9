"""A linear program in computational form, and its three possible outcomes."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import chain
from math import lcm
from typing import NamedTuple, TypeAlias

from exactlp.arithmetic.numbers import Field, Number, are_whole


class Program(NamedTuple):
    """Minimise cost·x subject to lower ≤ (x, Ax) ≤ upper, where None is no bound.

    The n columns are variables 0 to n − 1, and the activity of row i is variable n + i.
    No lower bound exceeds its upper bound.
    """

    rows: int
    columns: list[dict[int, Number]]
    cost: list[Number]
    lower: list[Number | None]
    upper: list[Number | None]

    @classmethod
    def of_rows(
        cls,
        rows: Sequence[Mapping[int, Number]],
        cost: list[Number],
        lower: list[Number | None],
        upper: list[Number | None],
    ) -> Program:
        return cls(len(rows), transposed_lines(rows, len(cost)), cost, lower, upper)

    def entries(self) -> int:
        return sum(map(len, self.columns))

    def by_rows(self) -> list[dict[int, Number]]:
        return transposed_lines(self.columns, self.rows)

    def is_whole(self) -> bool:
        """Whether the matrix holds only integers."""
        return are_whole(chain.from_iterable(map(dict.values, self.columns)))

    def whole(self) -> tuple[Program, list[int]]:
        """With each row multiplied to integers, and the multiple of each variable."""
        if self.is_whole():
            return self, [1] * len(self.lower)
        denominators: list[set[int]] = [set() for _ in range(self.rows)]
        for column in self.columns:
            for i, entry in column.items():
                denominators[i].add(entry.denominator)
        rows = [lcm(*found) for found in denominators]
        multiples = [1] * len(self.columns) + rows
        columns: list[dict[int, Number]] = [
            {i: rows[i] // entry.denominator * entry.numerator for i, entry in column.items()}
            for column in self.columns
        ]
        lower, upper = (
            [b and b * multiple for b, multiple in zip(bounds, multiples)]
            for bounds in (self.lower, self.upper)
        )
        return Program(self.rows, columns, self.cost, lower, upper), multiples

    def over(self, field: Field) -> Program:
        """The same program with the fractions of its matrix and bounds in this field."""
        if field is Fraction:
            return self
        known: dict[int, Number] = {}  # readers share one object among equal numbers

        def convert(value: Number) -> Number:
            if id(value) not in known:
                known[id(value)] = field(*value.as_integer_ratio())
            return known[id(value)]

        def column(a: dict[int, Number]) -> dict[int, Number]:
            return {i: v if type(v) is int else convert(v) for i, v in a.items()}

        def bounds(values: list[Number | None]) -> list[Number | None]:
            return [v if v is None or type(v) is int else convert(v) for v in values]

        return self._replace(
            columns=self.columns if self.is_whole() else list(map(column, self.columns)),
            lower=bounds(self.lower),
            upper=bounds(self.upper),
        )


def transposed_lines(lines: Sequence[Mapping[int, Number]], count: int) -> list[dict[int, Number]]:
    crossing: list[dict[int, Number]] = [{} for _ in range(count)]
    for i, line in enumerate(lines):
        for j, entry in line.items():
            crossing[j][i] = entry
    return crossing


class Basis(NamedTuple):
    """Outside the basis a variable rests at its lower bound, if it has one, or is `at_upper`."""

    basic: frozenset[int]
    at_upper: frozenset[int]


def slack_basis(program: Program) -> Basis:
    n = len(program.columns)
    return Basis(frozenset(range(n, n + program.rows)), frozenset())


class Optimal(NamedTuple):
    """A multiplier weighs its variable's lower bound if positive, and its upper if negative."""

    point: list[Number]
    multipliers: list[Number]
    basis: Basis | None = None  # where a route ended on one of this very program


class Infeasible(NamedTuple):
    multipliers: list[Number]
    basis: Basis | None = None


class Unbounded(NamedTuple):
    point: list[Number]
    ray: list[Number]
    basis: Basis | None = None


Outcome: TypeAlias = Optimal | Infeasible | Unbounded
