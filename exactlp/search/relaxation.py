"""A branch's program in HiGHS. Its duals, rounded to short integers, settle most cases.

Doubles compute what such a sum leaves on each variable, with a bound on their error as in
`arithmetic/screening.py`. A sum is offered only if it holds beyond that error, and the checker
then does it again in integers.
"""

from __future__ import annotations

from array import array
from collections.abc import Callable
from math import frexp, inf
from typing import NamedTuple

import numpy as np

from exactlp.arithmetic.leading_limbs import Floats, Integers
from exactlp.arithmetic.numbers import Number, nearest_float
from exactlp.model.absorbing import whole_slack
from exactlp.model.conditions import Condition, Terms
from exactlp.model.proofs import NewBound, ShortSum
from exactlp.model.system import key_of
from exactlp.search.branch import Branch, Changes, Origin, Refutation
from exactlp.search.lemmas import Lemma, narrowed
from exactlp.solvers.simplex.incremental_highs import IncrementalHighs

_FACTOR_BITS = 42  # of a sum's largest term, that rounding the duals keeps
_TWO_ROUNDINGS = 2.0**-52
_CUTOFF_MARGIN = 1e-7  # by which HiGHS must pass the cutoff before it stops


class Remainder(NamedTuple):
    """Of h ≥ 0, in some unit: its coefficients, their errors, and the most that h can be."""

    sum: ShortSum
    coefficients: Floats
    errors: Floats
    top: float
    origins: Callable[[], set[Origin]]


class Relaxation:
    """Row i says that the whole slack of the condition `keys[i]` is nonnegative, or 0.

    Row 0 is the cutoff. HiGHS has it as the cost, and sees it as a row only without bounds.
    """

    def __init__(self, branch: Branch, aim: Terms) -> None:
        self._branch, self.highs, self.size = branch, IncrementalHighs(), len(branch.variables)
        self.highs.prefer_few_iterations()
        self.rows: list[dict[int, int]] = []
        self._places: dict[int, int] = {}
        self.keys, self._lines, self._columns = (np.zeros(0, np.int64) for _ in range(3))
        self.constants, self.shifts, self._norms, self._entries = (np.zeros(0) for _ in range(4))
        self._floors, self._ceilings = np.zeros(0), np.zeros(0)  # of each row's dual
        self.lower, self.upper = np.zeros(self.size), np.zeros(self.size)
        self._bound_keys = np.zeros((2, self.size), np.int64)
        self.integers: Integers = np.array(list(branch.integers), np.int64)
        self.cutoff, self._cutoff_key, self.value = inf, -1, -inf
        self._add([whole_slack(Condition(aim, "<=", 0)).terms], [-1])
        self.highs.set_cost({j: -a for j, a in self.rows[0].items()})
        self.unit = 2.0**self.highs.cost_shift * whole_slack(Condition(aim, "<=", 0)).scale
        self.changes = Changes()
        self.changes.rows = dict(branch.rows)
        self.changes.variables = set(range(self.size))
        branch.followers[1:] = [self.changes]

    def cut_off(self, key: int) -> None:
        """The condition must bound the aim from above."""
        self._cutoff_key = self.keys[0] = key
        constant = nearest_float(self._branch.slack(key).constant)
        self.constants[0], self._ceilings[0] = constant * 2.0 ** self.shifts[0], inf
        self.cutoff = constant * 2.0**self.highs.cost_shift
        self.highs.stop_at(self.cutoff + _CUTOFF_MARGIN * (1 + abs(self.cutoff)))
        self.changes.rows[key] = None

    def solve(self, most_iterations: int | None = None) -> str:
        """HiGHS's status. `value` is its cost, or infinite if it finds no point."""
        self.catch_up()
        status, self.value = self.highs.run_briefly(self._branch.watch, most_iterations)
        return status

    def leaf(self, status: str) -> Refutation | None:
        found = self.remainder(status)
        return Refutation([found.sum], found.origins()) if found and found.top < 0 else None

    def remainder(self, status: str) -> Remainder | None:
        """Of the sum that the last solve suggests."""
        if (y := self.highs.multipliers(of_a_conflict=status == "kInfeasible")) is None:
            return None
        y[0] = 0 if status == "kInfeasible" else 2.0 ** (self.highs.cost_shift - self.shifts[0])
        used, factors, weights = self.rounded(y)
        terms = self._entries * weights[self._lines]
        coefficients, errors = self._by_column(terms), self._by_column(abs(terms)) * self._rounding
        rises, falls = coefficients > -errors, coefficients < errors
        with np.errstate(invalid="ignore"):  # NaN stands for 0 times no bound
            most = np.fmax(
                np.where(rises, (coefficients + errors * np.sign(self.upper)) * self.upper, np.nan),
                np.where(falls, (coefficients + errors * np.sign(self.lower)) * self.lower, np.nan),
            )
        if np.isinf(self.upper[rises]).any() or np.isinf(self.lower[falls]).any():
            return None
        parts = np.concatenate([most[rises | falls], weights[used] * self.constants[used]])
        top = float(parts.sum() + np.abs(parts).sum() * (len(parts) + 4) * _TWO_ROUNDINGS)
        keys = self.keys[used]
        cited = np.concatenate([keys, self._bound_keys[0, falls], self._bound_keys[1, rises]])
        total = ShortSum(array("q", keys.tobytes()), array("d", factors.tobytes()))
        origins = lambda: self._branch.origins(cited[cited >= 0].tolist())  # noqa: E731
        return Remainder(total, coefficients, errors, top, origins)

    def rounded(self, y: Floats) -> tuple[Integers, Floats, Floats]:
        """The rows that are used, their whole factors, and all the weights that those stand for."""
        y = np.clip(y, self._floors, self._ceilings)
        sizes = np.abs(y) * self._norms
        used = np.flatnonzero(sizes > (largest := float(sizes.max())) * 2.0**-_FACTOR_BITS)
        longest = float((self._norms[used] / np.exp2(self.shifts[used])).max(initial=1))
        scales = np.exp2(self.shifts[used] + _FACTOR_BITS + frexp(longest)[1] - frexp(largest)[1])
        factors, weights = np.rint(y[used] * scales), np.zeros(len(y))
        weights[used] = factors / scales
        return used, factors, weights

    def fixings(self, status: str) -> Lemma | None:
        """Learn the bounds on integers beyond which the reduced costs would pass the cutoff."""
        if self.cutoff == inf or (found := self.remainder(status)) is None or found.top < 0:
            return None
        columns, branch, bounds = self.integers, self._branch, []
        sizes = np.abs(found.coefficients[columns]) - found.errors[columns]
        with np.errstate(invalid="ignore"):
            narrower = sizes * (self.upper[columns] - self.lower[columns]) > found.top
        for j, size in zip(columns[narrower].tolist(), sizes[narrower].tolist()):
            direction = 1 if found.coefficients[j] > 0 else -1
            far, near = branch.box.bounds[j, -direction], branch.box.bounds[j, direction]
            assert far is not None
            least: Number = -far.least - int(found.top / size * (1 + 4 * _TWO_ROUNDINGS))
            if type(least) is int and (near is None or least > near.least):
                key = key_of(next(branch.numbers), ">=" if direction > 0 else "<=")
                bounds.append(NewBound(key, j, direction * least))
        return narrowed(branch, found.sum, bounds, found.origins) if bounds else None

    def times(self, x: Floats) -> Floats:
        """The slack of each row."""
        return (
            np.bincount(self._lines, self._entries * x[self._columns], len(self.rows))
            + self.constants
        )

    def combined(self, y: Floats) -> Floats:
        return self._by_column(self._entries * y[self._lines])

    def _by_column(self, terms: Floats) -> Floats:
        return np.bincount(self._columns, terms, self.size).astype(np.float64, copy=False)

    @property
    def is_equation(self) -> np.ndarray:
        return self._floors < 0

    def catch_up(self) -> None:
        branch, changes = self._branch, self.changes
        if changes.rows:
            self._take_rows()
        if changes.variables:
            for j in changes.variables:
                for side, ends, direction in ((0, self.lower, 1), (1, self.upper, -1)):
                    bound = branch.box.bounds[j, direction]
                    ends[j] = direction * (nearest_float(bound.least) if bound else -inf)
                    is_stated = bound is None or bound.key in branch.stated
                    self._bound_keys[side, j] = -1 if bound is None or is_stated else bound.key
            self.show_bounds(np.fromiter(sorted(changes.variables), np.int32))
            changes.variables.clear()

    def show_bounds(self, columns: np.ndarray) -> None:
        self.highs.set_column_bounds(columns, self.lower[columns], self.upper[columns])

    def _take_rows(self) -> None:
        branch = self._branch
        wanted = {
            key: None
            for key in self.changes.rows
            if key in branch.rows
            if len(branch.conditions[key].terms) > 1 and key != self._cutoff_key
        }
        if new := [key for key in wanted if key not in self._places]:
            self._add([branch.slack(key).terms for key in new], new)
        for key in self.changes.rows.keys() & self._places.keys():
            i, is_equation = (
                self._places[key],
                key in wanted and branch.conditions[key].relation == "=",
            )
            least = -branch.slack(key).constant if key in wanted else None
            self.highs.set_bounds(~i, least, least if is_equation else None)
            self.constants[i] = -nearest_float(least or 0) * 2.0 ** self.shifts[i]
            self._floors[i] = -inf if is_equation else 0
            self._ceilings[i] = inf if key in wanted else 0
        self.changes.rows.clear()

    def _add(self, rows: list[dict[int, int]], keys: list[int]) -> None:
        first = len(self.rows)
        self._places |= zip(keys, range(first, first + len(keys)))
        self.rows += rows
        sizes = [max(map(abs, row.values()), default=1) for row in self.rows]
        self.highs.grow(self.size, self.rows, sizes)  # so that each row's largest entry is about 1
        self.shifts = np.array(self.highs.shifts, np.float64)
        lines = np.repeat(np.arange(first, len(self.rows)), list(map(len, rows)))
        entries = np.array([float(a) for row in rows for a in row.values()])
        self._lines = np.append(self._lines, lines)
        self._columns = np.append(
            self._columns, np.array([j for row in rows for j in row], np.int64)
        )
        self._entries = np.append(self._entries, entries * np.exp2(self.shifts[lines]))
        self._norms = np.array(list(map(float, sizes))) * np.exp2(self.shifts)
        self._rounding = (np.bincount(self._columns, minlength=self.size) + 4) * _TWO_ROUNDINGS
        self.keys = np.append(self.keys, keys)
        self.constants, self._floors, self._ceilings = (
            np.append(old, np.zeros(len(rows)))
            for old in (self.constants, self._floors, self._ceilings)
        )
