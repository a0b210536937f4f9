"""What each presolve step did, and how to carry a complementary pair back through it."""

from __future__ import annotations

from collections import defaultdict
from operator import mul
from typing import NamedTuple, TypeAlias

from exactlp.arithmetic.numbers import Number, quotient

Column: TypeAlias = dict[int, int]


class Solution:
    """x, y and the slacks Aᵀy, for the matrix as it stood at some step. A missing entry is 0."""

    def __init__(self) -> None:
        self.x: defaultdict[int, Number] = defaultdict(int)
        self.y: defaultdict[int, Number] = defaultdict(int)
        self.slack: defaultdict[int, Number] = defaultdict(int)

    def product(self, column: Column) -> Number:
        total: Number = sum(map(mul, column.values(), map(self.y.__getitem__, column)))
        return total


class ZeroColumn(NamedTuple):
    column: int

    def undo(self, solution: Solution) -> None:
        solution.x[self.column] = 1


class OneSignedRow(NamedTuple):
    """The row's columns are in T*: enough of the row makes them all positive."""

    row: int
    columns: dict[int, Column]

    def undo(self, solution: Solution) -> None:
        slacks = {j: solution.product(a) for j, a in self.columns.items()}
        entries = {j: a[self.row] for j, a in self.columns.items()}
        size = max(0, *(-slacks[j] // abs(entry) + 1 for j, entry in entries.items()))
        solution.y[self.row] = size if min(entries.values()) > 0 else -size
        for j, entry in entries.items():
            solution.slack[j] = slacks[j] + size * abs(entry)


class Substitution(NamedTuple):
    """A row was solved for the weight of one column, which is free or the only one of its sign.

    Every other column j of the row became (keep·aⱼ + take·a_pivot) / content.
    """

    row: int
    pivot: int
    column: Column
    is_free: bool
    changes: list[tuple[int, int, int, int]]  # j, keep, take, content

    def undo(self, solution: Solution) -> None:
        x, slack = solution.x, solution.slack
        own = 0 if self.is_free else self._pivot_slack(solution)
        total: Number = 0
        for j, keep, take, content in self.changes:
            weight = x[j] if content == 1 else quotient(x[j], content)
            total += take * weight
            if keep != 1 or content != 1:
                x[j] = keep * weight
            if slack[j]:
                slack[j] = quotient(content * slack[j] - take * own, keep)
        x[self.pivot], slack[self.pivot] = total, own
        if rest := own - solution.product(self.column):
            solution.y[self.row] = quotient(rest, self.column[self.row])

    def _pivot_slack(self, solution: Solution) -> Number:
        """Positive, and small enough to leave the others positive, if they all are."""
        slack = solution.slack
        if not all(slack[change[0]] for change in self.changes):
            return 0
        room = min(quotient(content * slack[j], take) for j, _, take, content in self.changes)
        return room // 2 if room >= 2 else quotient(1, 1 << int(1 // room + 1).bit_length())


class Copies(NamedTuple):
    """Columns that are positive multiples of one that stays, with their ratios to it."""

    kept: int
    ratios: dict[int, Number]

    def undo(self, solution: Solution) -> None:
        x, slack = solution.x, solution.slack
        if x[self.kept]:
            total = sum(self.ratios.values())
            share = x[self.kept] // (total + 1) or quotient(
                1, 1 << int(total // x[self.kept] + 1).bit_length()
            )
            x[self.kept] -= share * total
            x.update(dict.fromkeys(self.ratios, share))
        else:
            slack.update({j: ratio * slack[self.kept] for j, ratio in self.ratios.items()})


class SpannedLine(NamedTuple):
    """Multiples of one column that span its line. It stays, as a free column."""

    kept: int
    ratios: dict[int, Number]
    opposite: int | None  # a negative multiple, if the kept column needs one to be positive

    def undo(self, solution: Solution) -> None:
        x = solution.x
        x.update(dict.fromkeys(self.ratios, 1))
        x[self.kept] -= sum(self.ratios.values())
        if self.opposite is not None and x[self.kept] <= 0:
            ratio = self.ratios[self.opposite]
            more = x[self.kept] // ratio + 1
            x[self.opposite] += more
            x[self.kept] -= more * ratio


Reduction: TypeAlias = ZeroColumn | OneSignedRow | Substitution | Copies | SpannedLine
