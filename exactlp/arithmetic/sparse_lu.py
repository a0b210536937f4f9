"""Sparse elimination with Markowitz pivots, over the rationals or modulo a prime."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator
from heapq import heapify, heappop, heappush
from typing import Any, NamedTuple, TypeAlias

Line: TypeAlias = dict[int, Any]
"""A sparse row or column, of rationals or of residues."""


class Singular(Exception):
    """The rows and columns that are left when no pivot is."""

    def __init__(self, rows: Iterable[int], columns: Iterable[int]) -> None:
        self.rows, self.columns = list(rows), list(columns)


class Pivot(NamedTuple):
    """One elimination step. Swapping rows with columns gives the step of the transpose."""

    row: int
    column: int
    inverse: Any
    rest_of_row: Line
    rest_of_column: Line

    def transposed(self) -> Pivot:
        return Pivot(self.column, self.row, self.inverse, self.rest_of_column, self.rest_of_row)


class Active:
    """The part of a matrix that is not yet eliminated. It takes over the rows it is given."""

    def __init__(self, rows: dict[int, Line], invert: Callable[[Any], Any], modulus: int = 0):
        self.rows = rows
        self.columns: dict[int, set[int]] = {}
        self.pivots: list[Pivot] = []
        self.is_noise: Callable[[Any, Any], bool] | None = None  # of a sum and a term, in floats
        self._invert = invert
        self._modulus = modulus
        for i, row in rows.items():
            for j in row:
                if j in self.columns:
                    self.columns[j].add(i)
                else:
                    self.columns[j] = {i}

    def peel(self) -> None:
        """Pivot on singleton columns, and then on singleton rows. Neither changes an entry."""
        rows, columns = self.rows, self.columns
        singles = [j for j, holders in columns.items() if len(holders) == 1]
        for j in singles:
            if len(columns[j]) == 1:
                pivot = self.eliminate(next(iter(columns[j])), j)
                singles += [k for k in pivot.rest_of_row if len(columns[k]) == 1]
        singles = [i for i, row in rows.items() if len(row) == 1]
        for i in singles:
            if len(rows[i]) == 1:
                pivot = self.eliminate(i, next(iter(rows[i])))
                singles += [k for k in pivot.rest_of_column if len(rows[k]) == 1]

    def markowitz(
        self, allowed: Callable[[Line], Collection[int]] | None = None
    ) -> Iterator[tuple[int, int]]:
        """The cheaper of the best pivots in a shortest row and in a shortest column.

        In floats only some of a row's entries are `allowed` as pivots. The caller eliminates each
        pivot before it asks for the next.
        """
        rows, columns = self.rows, self.columns
        short_rows = [(len(row), i) for i, row in rows.items()]
        short_columns = [(len(holders), j) for j, holders in columns.items()]
        heapify(short_rows)
        heapify(short_columns)
        while (i := _shortest(short_rows, rows)) is not None:
            if (j := _shortest(short_columns, columns)) is None:
                j = next(iter(rows[i]))
                heappush(short_columns, (len(columns[j]), j))
            choices = allowed(rows[i]) if allowed else rows[i]
            best = i, min(choices, key=lambda k: len(columns[k]))
            holders = [k for k in columns[j] if j in allowed(rows[k])] if allowed else columns[j]
            if holders:
                in_column = min(holders, key=lambda k: len(rows[k])), j
                best = min(best, in_column, key=lambda position: self.fill(*position))
            else:
                heappop(short_columns)  # until it changes, it would only hide the next column
            yield best
            for k in self.pivots[-1].rest_of_column:
                heappush(short_rows, (len(rows[k]), k))
            for k in self.pivots[-1].rest_of_row:
                heappush(short_columns, (len(columns[k]), k))

    def fill(self, i: int, j: int) -> int:
        return (len(self.rows[i]) - 1) * (len(self.columns[j]) - 1)

    def eliminate(self, i: int, j: int) -> Pivot:
        rows, columns, modulus, is_noise = self.rows, self.columns, self._modulus, self.is_noise
        row, holders = rows.pop(i), columns.pop(j)
        holders.remove(i)
        inverse = self._invert(row.pop(j))
        for k in row:
            columns[k].remove(i)
        column = {h: rows[h].pop(j) for h in holders}
        for h, entry in column.items() if row else ():
            target = rows[h]
            factor = -entry * inverse % modulus if modulus else -entry * inverse
            for k, value in row.items():
                if k in target:
                    total = target[k] + factor * value
                    if is_noise and is_noise(total, target[k]):
                        total = 0
                else:
                    total = factor * value
                    columns[k].add(h)
                if modulus:
                    total %= modulus
                if total:
                    target[k] = total
                else:
                    del target[k]
                    columns[k].remove(h)
        self.pivots.append(Pivot(i, j, inverse, row, column))
        return self.pivots[-1]


def _shortest(heap: list[tuple[int, int]], lines: dict[int, Any]) -> int | None:
    while heap:
        length, key = heap[0]
        if length and key in lines and len(lines[key]) == length:
            return key
        heappop(heap)
    return None
