"""A program that is edited between solves."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple, TypeAlias

from exactlp.arithmetic.numbers import Number, clear_denominators, quotient
from exactlp.solvers.simplex.program import Program

Bounds: TypeAlias = tuple[Number | None, Number | None]
Factors: TypeAlias = dict[int, Number]
"""Nonzero multipliers by variable: positive on a lower bound, and negative on an upper."""

FREE: Bounds = (None, None)


class Proved(NamedTuple):
    """A minimum with its proof; or, with no point, a conflict."""

    point: list[Number] | None
    factors: Factors


class Editable:
    """Column j is variable j, and row i is variable ~i. Each row is multiplied to integers."""

    def __init__(self) -> None:
        self.columns: list[dict[int, int]] = []
        self.rows: list[dict[int, int]] = []
        self.multiples: list[int] = []
        self.bounds: dict[int, Bounds] = {}
        self.cost: Mapping[int, Number] = {}
        self.entries = 0
        self.edited: set[int] = set()  # the variables with new bounds; a reader clears it

    def add_column(self) -> None:
        self.columns.append({})
        self.set_bounds(len(self.columns) - 1, FREE)

    def add_row(self, terms: Mapping[int, Number]) -> int:
        entries, multiple = clear_denominators(terms.values())
        i = len(self.rows)
        self.rows.append(row := dict(zip(terms, map(int, entries))))
        self.multiples.append(int(multiple))
        for j, entry in row.items():
            self.columns[j][i] = entry
        self.entries += len(row)
        self.set_bounds(~i, FREE)
        return ~i

    def set_bounds(self, k: int, bounds: Bounds) -> None:
        if k < 0 and (multiple := self.multiples[~k]) != 1:
            bounds = bounds[0] and bounds[0] * multiple, bounds[1] and bounds[1] * multiple
        self.bounds[k] = bounds
        self.edited.add(k)

    def keys(self) -> list[int]:
        """The variables, in the order of `Program`."""
        return [*range(len(self.columns)), *range(-1, ~len(self.rows), -1)]

    def program(self) -> Program:
        """With the rows as they were given, which is the scale that routes expect."""
        n, multiples = len(self.columns), self.multiples
        columns: list[dict[int, Number]] = [
            {i: a if multiples[i] == 1 else quotient(a, multiples[i]) for i, a in column.items()}
            for column in self.columns
        ]
        lower, upper = (
            [
                b if k >= 0 or not b else quotient(b, multiples[~k])
                for k in self.keys()
                for b in [self.bounds[k][side]]
            ]
            for side in (0, 1)
        )
        return Program(
            len(self.rows), columns, [self.cost.get(j, 0) for j in range(n)], lower, upper
        )
