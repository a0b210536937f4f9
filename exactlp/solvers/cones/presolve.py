"""Shrink a cone by exact steps that keep its partition, and split it into independent blocks."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from math import gcd
from typing import NamedTuple

from exactlp.arithmetic.numbers import clear_denominators, quotient
from exactlp.arithmetic.vectors import primitive
from exactlp.paper.rescaling.pair import Pair
from exactlp.solvers.cones.cone import Cone
from exactlp.solvers.cones.reductions import (
    Column,
    Copies,
    OneSignedRow,
    Reduction,
    Solution,
    SpannedLine,
    Substitution,
    ZeroColumn,
)
from exactlp.watch import Watch

_MOST_NEW_ENTRIES = 4  # that a substitution may fill in
_LONGEST_ENTRY = 1 << 12  # a substitution that multiplies columns by more spoils them for HiGHS


class Block(NamedTuple):
    cone: Cone
    rows: list[int]
    columns: list[int]


class Presolved:
    def __init__(self, cone: Cone, watch: Watch) -> None:
        self._given, self._watch = cone, watch
        self._columns = {j: dict(a) for j, a in enumerate(cone.columns)}
        self._free = set(cone.free)
        self._rows: dict[int, set[int]] = {i: set() for i in range(cone.rows)}
        for j, column in self._columns.items():
            for i in column:
                self._rows[i].add(j)
        self._changed_rows, self._changed_columns = set(self._rows), set(self._columns)
        self._directions: dict[frozenset[tuple[int, int]], int] = {}
        self._done: list[Reduction] = []

    def reduce(self) -> None:
        """Apply every step until none is left. One may enable another, so they cascade."""
        while self._changed_rows or self._changed_columns:
            self._merge_parallel_columns()
            changed, self._changed_rows = self._changed_rows, set()
            for i in sorted(changed):
                if self._rows.get(i):
                    self._reduce_row(i)
            self._watch.tick()

    def eliminate_free_columns(self) -> None:
        """Whatever that costs in new entries: for the routes that are dense anyway."""
        for k in sorted(self._free, key=lambda j: len(self._columns[j])):
            if column := self._columns[k]:
                self._substitute(min(column, key=lambda i: len(self._rows[i])), k)
            self._watch.tick()
        for j in [j for j, column in self._columns.items() if not column]:
            self._drop_zero_column(j)

    def blocks(self, split: bool) -> Iterator[Block]:
        for columns in self._components() if split else filter(None, [list(self._columns)]):
            rows = sorted({i for j in columns for i in self._columns[j]})
            position = {i: k for k, i in enumerate(rows)}
            entries = [{position[i]: v for i, v in self._columns[j].items()} for j in columns]
            free = {k for k, j in enumerate(columns) if j in self._free}
            yield Block(Cone(len(rows), entries, free), rows, columns)

    def restore(self, solved: Iterable[tuple[Block, Pair]]) -> Pair:
        solution = Solution()
        for block, pair in solved:
            solution.x.update(zip(block.columns, map(int, pair.x)))
            solution.y.update(zip(block.rows, map(int, pair.y)))
            if any(pair.y):
                solution.slack.update(
                    {j: solution.product(self._columns[j]) for j in block.columns}
                )
        for reduction in reversed(self._done):
            reduction.undo(solution)
        x = clear_denominators([solution.x[j] for j in range(len(self._given.columns))])[0]
        y = clear_denominators([solution.y[i] for i in range(self._given.rows)])[0]
        return Pair(primitive(x), primitive(y))

    def _reduce_row(self, i: int) -> None:
        row, columns = self._rows[i], self._columns
        candidates = list(row & self._free)
        if not candidates:
            positive = [j for j in row if columns[j][i] > 0]
            if len(positive) in (0, len(row)):
                self._done.append(OneSignedRow(i, {j: self._take(j) for j in sorted(row)}))
                return
            if len(positive) == 1:
                candidates += positive
            if len(positive) == len(row) - 1:
                candidates += row.difference(positive)
        if candidates:
            k = min(candidates, key=lambda j: len(columns[j]))
            new_entries = (len(columns[k]) - 2) * (len(row) - 2) - 2
            if new_entries <= _MOST_NEW_ENTRIES and self._is_tame(i, k):
                self._substitute(i, k)

    def _is_tame(self, i: int, k: int) -> bool:
        columns = self._columns
        return len(columns[k]) == 1 or all(
            abs(columns[j][i]) < _LONGEST_ENTRY for j in self._rows[i]
        )

    def _substitute(self, i: int, k: int) -> None:
        rows, is_free = self._rows, k in self._free
        pivot_column = self._take(k)
        pivot = pivot_column[i]
        others = [(h, entry) for h, entry in pivot_column.items() if h != i]
        changes = []
        for j in rows.pop(i):
            column = self._columns[j]
            entry = column.pop(i)
            common = gcd(entry, pivot) if pivot > 0 else -gcd(entry, pivot)
            keep, take = pivot // common, -entry // common
            if keep != 1:
                for h in column:
                    column[h] *= keep
            for h, value in others:
                if total := column.get(h, 0) + take * value:
                    column[h] = total
                    rows[h].add(j)
                else:
                    del column[h]
                    rows[h].remove(j)
            content = gcd(*column.values()) or 1
            if content != 1:
                for h in column:
                    column[h] //= content
            changes.append((j, keep, take, content))
            self._changed_columns.add(j)
        self._done.append(Substitution(i, k, pivot_column, is_free, changes))

    def _merge_parallel_columns(self) -> None:
        changed, self._changed_columns = self._changed_columns, set()
        groups: dict[int, list[int]] = {}
        for j in sorted(changed.intersection(self._columns)):
            if not self._columns[j]:
                self._drop_zero_column(j)
                continue
            direction = _direction(self._columns[j])
            k = self._directions.get(direction, j)
            # The table is never cleaned, so the column that it names may have changed since.
            if k != j and self._columns.get(k) and _direction(self._columns[k]) == direction:
                groups.setdefault(k, [k]).append(j)
            else:
                self._directions[direction] = j
        for group in groups.values():
            self._merge(group)

    def _merge(self, group: list[int]) -> None:
        kept = next((j for j in group if j in self._free), group[0])
        i, entry = next(iter(self._columns[kept].items()))
        self._directions[_direction(self._columns[kept])] = kept
        ratios = {j: quotient(self._take(j)[i], entry) for j in group if j != kept}
        opposite = next((j for j, ratio in ratios.items() if ratio < 0), None)
        if kept in self._free or opposite is not None:
            self._done.append(SpannedLine(kept, ratios, None if kept in self._free else opposite))
            self._free.add(kept)
        else:
            self._done.append(Copies(kept, ratios))

    def _drop_zero_column(self, j: int) -> None:
        self._take(j)
        self._done.append(ZeroColumn(j))

    def _take(self, j: int) -> Column:
        column = self._columns.pop(j)
        self._free.discard(j)
        for i in column:
            self._rows[i].remove(j)
        self._changed_rows.update(column)
        return column

    def _components(self) -> Iterator[list[int]]:
        unseen_rows, unseen = set(self._rows), set(self._columns)
        for first in self._columns:
            if first in unseen:
                unseen.remove(first)
                component = [first]
                for j in component:
                    for i in unseen_rows.intersection(self._columns[j]):
                        unseen_rows.remove(i)
                        reached = unseen & self._rows[i]
                        unseen -= reached
                        component += reached
                yield sorted(component)


def _direction(column: Column) -> frozenset[tuple[int, int]]:
    """The same for all nonzero multiples of a column."""
    divisor = gcd(*column.values()) * (1 if column[min(column)] > 0 else -1)
    if divisor == 1:
        return frozenset(column.items())
    return frozenset([(i, entry // divisor) for i, entry in column.items()])
