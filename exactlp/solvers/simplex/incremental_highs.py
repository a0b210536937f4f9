"""A HiGHS model that follows a program's edits, and goes on from its last basis."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import accumulate, chain
from math import inf, nan
from threading import Thread
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from exactlp import process
from exactlp.arithmetic.numbers import Number
from exactlp.solvers.simplex.doubles import double
from exactlp.solvers.simplex.highs import (
    AS_GIVEN,
    VERDICTS,
    Verdict,
    iteration_limit,
    new_model,
    set_basis,
)
from exactlp.solvers.simplex.program import Basis
from exactlp.solvers.simplex.units import exponent
from exactlp.watch import Watch

Floats: TypeAlias = NDArray[np.float64]

_SAFE_EXPONENTS = range(-10, 21)  # of a row's largest entry, or of the largest cost
_WORK_PER_SLICE = 10**7  # iterations times entries, between two looks at the clock
_MOST_FLOAT_BITS = 1000  # a longer integer would overflow a double
_ABSOLUTE_NOISE, _RELATIVE_NOISE = 1e-13, 1e-11  # a smaller change is taken for rounding
_CHOOSE_SIMPLEX = 0  # primal after a new cost, dual after a new bound
_SOLVED_SIZE = 2.0**60  # of a right side's largest entry
_DEVEX = 1  # steepest edges cost a solve for each row to set up, which a short run never repays
_STEEPEST_EDGE = 2
_LEAST_SLICE = 100  # iterations, however large the program


class IncrementalHighs:
    """Column j is variable j, and row i is variable ~i."""

    def __init__(self) -> None:
        options = {"presolve": "off", "solver": "simplex", "simplex_strategy": _CHOOSE_SIMPLEX}
        self._highs = new_model(**options, **AS_GIVEN, simplex_dual_edge_weight_strategy=_DEVEX)
        self.columns = self._entries = self._slice = 0
        self.shifts: list[int] = []  # a row here is the exact one times 2^shift
        self.cost_shift = 0
        self.bounds: dict[int, tuple[float, float]] = {}
        self._cost: dict[int, float] = {}

    def grow(self, columns: int, rows: Sequence[Mapping[int, int]], multiples: list[int]) -> None:
        """Add, with no bounds, what is new. Each row was multiplied to integers."""
        if count := columns - self.columns:
            self._highs.addVars(count, np.full(count, -inf), np.full(count, inf))
            self.columns = columns
        known = len(self.shifts)
        if not (count := len(rows) - known):
            return
        values: list[float] = []
        for row, multiple in zip(rows[known:], multiples[known:]):
            top = max(map(abs, row.values()), default=1).bit_length()
            shift = 1 - multiple.bit_length()
            self.shifts.append(shift := shift if top + shift in _SAFE_EXPONENTS else -top)
            if top < _MOST_FLOAT_BITS:
                values += map((2.0**shift).__mul__, map(float, row.values()))
            else:
                values += [double(entry, shift) for entry in row.values()]
        starts = np.array([0, *accumulate(map(len, rows[known:-1]))], np.int32)
        indices = np.fromiter(chain.from_iterable(rows[known:]), np.int32)
        free = np.full(count, -inf), np.full(count, inf)
        self._highs.addRows(count, *free, len(values), starts, indices, np.array(values))
        self._entries += len(values)

    def set_bounds(self, k: int, lower: Number | None, upper: Number | None) -> None:
        shift = self.shifts[~k] if k < 0 else 0
        pair = self.bounds[k] = (
            -inf if lower is None else double(lower, shift),
            inf if upper is None else double(upper, shift),
        )
        if k < 0:
            self._highs.changeRowBounds(~k, *pair)
        else:
            self._highs.changeColBounds(k, *pair)

    def set_cost(self, cost: Mapping[int, Number]) -> None:
        top = max(map(exponent, cost.values()), default=0)
        self.cost_shift = 0 if top in _SAFE_EXPONENTS else -top
        new = {j: double(entry, self.cost_shift) for j, entry in cost.items()}
        for j in new.keys() | self._cost.keys():
            if new.get(j) != self._cost.get(j):
                self._highs.changeColCost(j, new.get(j, 0.0))
        self._cost = new

    def start_from(self, basis: Basis) -> None:
        """Numbered as in `Program`."""
        set_basis(self._highs, basis, self.columns, len(self.shifts), is_alien=True)

    def saved_basis(self) -> object:
        return self._highs.getBasis()

    def restore_basis(self, saved: object) -> None:
        self._highs.setBasis(saved)

    def run(self, watch: Watch) -> Verdict | None:
        status = self._run_for(iteration_limit(self.columns + len(self.shifts)), watch)
        if (verdict := VERDICTS.get(status)) is None or not self._read_basis():
            return None
        self._solution = self._highs.getSolution()
        return verdict

    def run_briefly(self, watch: Watch, most_iterations: int | None) -> tuple[str, float]:
        """The status, and the cost, which is infinite if there is no point."""
        most = most_iterations or iteration_limit(self.columns + len(self.shifts))
        status = self._run_for(most, watch)
        return status, inf if status == "kInfeasible" else self.objective()

    def prefer_few_iterations(self) -> None:
        """Price by steepest edges, whose weights pay off over very many solves."""
        self._highs.setOptionValue("simplex_dual_edge_weight_strategy", _STEEPEST_EDGE)

    def stop_at(self, cost: float) -> None:
        """Have the dual simplex method end once it shows that the minimum is above this."""
        self._highs.setOptionValue("objective_bound", cost)

    def set_column_bounds(self, columns: NDArray[np.int32], lower: Floats, upper: Floats) -> None:
        self._highs.changeColsBounds(len(columns), columns, lower, upper)

    def model(self) -> Any:
        return self._highs.getLp()

    def column_values(self) -> Floats:
        return np.array(self._highs.getSolution().col_value)

    def multipliers(self, of_a_conflict: bool) -> Floats | None:
        """Of the rows, if HiGHS has them."""
        if not of_a_conflict:
            return np.array(self._highs.getSolution().row_dual)
        _, exists, ray = self._highs.getDualRay()
        return np.array(ray) if exists else None

    def tableau_row(self, j: int) -> Floats | None:
        """The weights of the rows that leave only this one of the basic variables."""
        outcome, members = self._highs.getBasicVariables()
        if outcome.name == "kError" or not len(places := np.flatnonzero(members == j)):
            return None
        return np.array(self._highs.getBasisInverseRow(int(places[0]))[1])

    def factorise_square(self) -> bool:
        """Make the columns the basis. False if doubles find them dependent."""
        n = self.columns
        set_basis(self._highs, Basis(frozenset(range(n)), frozenset()), n, n, is_alien=False)
        return self._read_basis() and self.members.min() >= 0

    def solve_basis(self, b: Floats, transposed: bool) -> Floats:
        """The basis has the order of `members`. NaN if HiGHS has no factors of it."""
        size, highs = float(np.abs(b).max()) or 1.0, self._highs  # it drops what is below 1e-14
        solve = highs.getBasisTransposeSolve if transposed else highs.getBasisSolve
        outcome, x = solve(b * (_SOLVED_SIZE / size))
        found: Floats = x * (nan if outcome.name == "kError" else size / _SOLVED_SIZE)
        return found

    def _read_basis(self) -> bool:
        outcome, self.members = self._highs.getBasicVariables()
        if outcome.name == "kError":
            return False
        self.name_of_basis = np.sort(self.members).tobytes()
        is_basic = np.zeros(self.columns + len(self.shifts), bool)
        is_basic[self.members] = True  # HiGHS too counts the rows from the end
        self.is_basic: list[bool] = is_basic.tolist()
        return True

    def _run_for(self, most: int, watch: Watch) -> str:
        """In slices of iterations, between which the clock is read."""
        size = min(_LEAST_SLICE + _WORK_PER_SLICE // (self._entries + 1), most)
        if size != self._slice:
            self._highs.setOptionValue("simplex_iteration_limit", size)
            self._slice = size
        for _ in range(0, most, size):
            watch.tick()
            self._run_slice(watch)
            if (status := self._highs.getModelStatus().name) != "kIterationLimit":
                break
        return str(status)

    def _run_slice(self, watch: Watch) -> None:
        """HiGHS keeps a pool of workers for each calling thread, and refuses to run with another
        size. The user's thread may have one in use, even now if this is within a callback, or may
        want one later. So it is left alone.
        """
        if process.is_ours:
            self._highs.run()
            return
        watch.threads.append(thread := Thread(target=self._highs.run))
        thread.start()
        thread.join()
        watch.threads.pop()

    def objective(self) -> float:
        return float(self._highs.getObjectiveValue())

    def primal(self) -> Floats:
        return np.array(self._solution.col_value + self._solution.row_value[::-1])

    def row_duals(self) -> Floats:
        return np.array(self._solution.row_dual)

    def ray(self, is_dual: bool) -> list[float] | None:
        found: Any = self._highs.getDualRay() if is_dual else self._highs.getPrimalRay()
        return found[2].tolist() if found[1] else None


def changed(old: Floats, new: Floats) -> list[int]:
    """Where two solutions differ by more than rounding. What is new counts as having been 0."""
    if len(old) < len(new):
        old = np.concatenate([old, np.zeros(len(new) - len(old))])
    places: list[int] = np.flatnonzero(
        abs(new - old) > _ABSOLUTE_NOISE + _RELATIVE_NOISE * abs(new)
    ).tolist()
    return places
