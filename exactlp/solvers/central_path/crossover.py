"""From the centre of a frame to a vertex, by the parametric self-dual simplex method in doubles.

Random perturbations of the slacks and the costs make the first basis optimal, and then shrink to
0. So there is no first phase, and no vertex on the way is degenerate.
"""

from __future__ import annotations

from random import Random
from typing import NamedTuple

import numpy as np

from exactlp.arithmetic.leading_limbs import Floats
from exactlp.watch import Watch

_NOISE = 1e-10  # a smaller value in the tableau counts as 0
_PIVOTS_PER_COLUMN = 12  # before the crossover gives up
_UPDATES_AT_ONCE = 32  # pivots that are gathered into one matrix product
_LEAST_PREFERENCE = 1e-7  # of a row that the path does not point to, when a pivot is chosen


class Corner(NamedTuple):
    tight: list[int]
    culprit: int | None  # a row that cannot be met, or a tight one that can be left for ever


def cross_over(a: Floats, b: Floats, c: Floats, likely: list[int], watch: Watch) -> Corner:
    """For min c·x subject to Ax + b ≥ 0, where the `likely` rows should end up tight."""
    count, size = a.shape
    tableau = _Tableau(a, b, c)
    preference = np.full(count, _LEAST_PREFERENCE)
    preference[likely] = 1
    for j in range(size):
        row = int((np.abs(tableau.column(j)[:count]) * preference).argmax())
        preference[row] = 0
        tableau.exchange(row, j)
    real = np.array(tableau.loose) >= 0  # the other rows now hold the coordinates of x
    random = Random(0)
    tableau.perturb([1 + random.random() for _ in range(count + size)])
    for _ in range(_PIVOTS_PER_COLUMN * (size + 5)):
        slacks, lifts = tableau.column(-2)[:count] * real, tableau.column(-1)[:count]
        costs, premiums = tableau.row(-2)[:size], tableau.row(-1)[:size]
        (primal, row), (dual, column) = _threshold(slacks, lifts), _threshold(costs, premiums)
        if not primal and not dual:
            break
        if primal > dual:
            blocking = _first_to_block(costs + primal * premiums, tableau.row(row)[:size])
            if blocking is None:
                return Corner(tableau.tight, tableau.loose[row])
            tableau.exchange(row, blocking)
        else:
            rates = -tableau.column(column)[:count] * real
            if (blocking := _first_to_block(slacks + dual * lifts, rates)) is None:
                return Corner(tableau.tight, tableau.tight[column])
            tableau.exchange(blocking, column)
        watch.pivoted()
    return Corner(tableau.tight, None)


def _threshold(values: Floats, perturbations: Floats) -> tuple[float, int]:
    """The least weight of the perturbations that keeps the values nonnegative, and who sets it."""
    weights = np.where(values < -_NOISE, -values / np.maximum(perturbations, _NOISE), 0)
    return float(weights.max()), int(weights.argmax())


def _first_to_block(values: Floats, rates: Floats) -> int | None:
    """The value that runs out first, when each falls at its rate."""
    least = _NOISE * max(np.abs(rates).max(), 1)
    speeds = np.where(rates > least, rates / (np.maximum(values, 0) + _NOISE / 100), 0)
    return int(speeds.argmax()) if speeds.any() else None


class _Tableau:
    """The slack of each loose row, and then the cost, in terms of the tight rows' slacks.

    The last row and column are the perturbations. Exchanges are gathered, so that BLAS applies many
    in one pass.
    """

    def __init__(self, a: Floats, b: Floats, c: Floats) -> None:
        count, size = a.shape
        self.loose, self.tight = list(range(count)), [-1] * size
        self._matrix = np.zeros((count + 2, size + 2))
        self._matrix[:count, :size], self._matrix[:count, -2], self._matrix[-2, :size] = a, b, c
        self._columns = np.zeros((_UPDATES_AT_ONCE, count + 2))
        self._rows = np.zeros((_UPDATES_AT_ONCE, size + 2))
        self._due = 0

    def column(self, j: int) -> Floats:
        due = self._due
        column: Floats = self._matrix[:, j] - self._rows[:due, j] @ self._columns[:due]
        return column

    def row(self, i: int) -> Floats:
        due = self._due
        row: Floats = self._matrix[i] - self._columns[:due, i] @ self._rows[:due]
        return row

    def perturb(self, amounts: list[float]) -> None:
        """Raise each slack, and then each cost."""
        self._matrix[:-2, -1], self._matrix[-1, :-2] = np.split(amounts, [len(self.loose)])

    def exchange(self, i: int, j: int) -> None:
        column, row = self.column(j), self.row(i)
        pivot = row[j]
        column[i] += 1
        row[j] -= 1
        self._columns[self._due], self._rows[self._due] = column, row / pivot
        self._due += 1
        if self._due == _UPDATES_AT_ONCE:
            self._matrix -= self._columns.T @ self._rows
            self._due = 0
        self.loose[i], self.tight[j] = self.tight[j], self.loose[i]
