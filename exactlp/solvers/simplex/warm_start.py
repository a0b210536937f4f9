"""Solve a system as a program: afresh, or after edits from where the last solve ended."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from fractions import Fraction
from heapq import nlargest
from typing import TYPE_CHECKING

from exactlp.arithmetic.numbers import Number, magnitude, nearest_float
from exactlp.errors import Stalled
from exactlp.model.conditions import evaluate
from exactlp.model.proofs import Point, Proof, Ray, conflict_by
from exactlp.model.system import System
from exactlp.solvers.simplex import highs
from exactlp.solvers.simplex.doubles import Rounding
from exactlp.solvers.simplex.highs_import import bindings
from exactlp.solvers.simplex.layout import Layout
from exactlp.solvers.simplex.pivots import pivot_budget
from exactlp.solvers.simplex.program import Basis, Infeasible, Optimal, Outcome, Program
from exactlp.solvers.simplex.solve import HASTY, by_pivots, from_basis
from exactlp.watch import Watch

if TYPE_CHECKING:
    from exactlp.solvers.simplex.incremental_solution import IncrementalSolution

_MOST_WORK_FOR_PIVOTS = 5000  # rows · entries, up to which exact pivots beat a call of HiGHS
_PIVOTS_BEFORE_HIGHS = 300  # in all, which take about as long as loading it and NumPy
_LEAST_ENTRIES_FOR_A_RACE = 5000  # the first solve of more is worth presolve, and a second core


class WarmStart:
    def __init__(self, system: System, use_floats: bool) -> None:
        self.layout, self._use_floats = Layout(system), use_floats
        self._solution: IncrementalSolution | None = None
        self._last: tuple[int, int, Basis] | None = None  # with its program's columns and rows
        self._pivots = 0

    def solve(self, watch: Watch, afresh: Callable[[Program], Outcome], is_warm: bool) -> Proof:
        solution = self._followed(watch) if is_warm else None
        if (outcome := solution.outcome() if solution else None) is None:
            program = self.layout.program()
            with suppress(Stalled):
                outcome = self._repaired(program, watch) if is_warm else None
            outcome = outcome or afresh(program)
            if basis := outcome.basis or (_basis_near(program, outcome) if is_warm else None):
                self._last = len(program.columns), program.rows, basis
                if solution and isinstance(outcome, Optimal):
                    solution.highs.start_from(basis)
        if isinstance(outcome, Infeasible):
            return conflict_by(self.layout.sum_of(outcome.multipliers))
        if isinstance(outcome, Optimal):
            return Proof("optimal", Point(outcome.point), self.layout.sum_of(outcome.multipliers))
        return Proof("unbounded", Point(outcome.point), toward=Ray(outcome.ray))

    def start_near(self, point: Sequence[Number]) -> None:
        """From the basis of the variables that are furthest inside their bounds."""
        layout, depths, at_upper = self.layout, [], set()
        point = [*point, 0]  # with no margin
        for place, k in enumerate(layout.variables()):
            value = point[k] if k >= 0 else evaluate(layout.rows[~k], point)
            (lower, upper), unit = layout.bounds[k], 1 + magnitude(value)
            below = unit if lower is None else value - lower
            above = unit if upper is None else upper - value
            depths.append((nearest_float(Fraction(min(below, above)) / unit), k < 0))
            at_upper |= {place} if above < below else set()
        basic = nlargest(len(layout.rows), range(len(depths)), key=depths.__getitem__)
        self._last = layout.size, len(layout.rows), Basis(frozenset(basic), frozenset(at_upper))

    def lower_bound(self, wanted: Number, watch: Watch) -> tuple[Number, list[Number]] | None:
        """A proof that the cost is at least this, if one comes at half the price of a solve."""
        solution = self._followed(watch)
        return solution.lower_bound(wanted) if solution else None

    def _followed(self, watch: Watch) -> IncrementalSolution | None:
        """HiGHS's answer to the program as it stands, unless exact pivots will do."""
        layout = self.layout
        watch.uses("basis")
        if self._solution is None:
            is_small = len(layout.rows) * layout.entries <= _MOST_WORK_FOR_PIVOTS
            prefers_pivots = is_small and self._pivots < _PIVOTS_BEFORE_HIGHS
            if prefers_pivots or not (self._use_floats and layout.entries and bindings()):
                return None
            from exactlp.solvers.simplex.incremental_solution import IncrementalSolution

            basis = self._last and self._last_basis()
            if basis is None and layout.entries >= _LEAST_ENTRIES_FOR_A_RACE:
                basis = highs.guess_basis(Rounding(layout.program()).whole(), watch).basis
            self._solution = IncrementalSolution(layout, basis)
        self._solution.run(watch)
        return self._solution

    def _repaired(self, program: Program, watch: Watch) -> Outcome:
        """From HiGHS's basis if that is nearly right, or else by exact pivots from the last one."""
        if self._solution and self._solution.verdict == "optimal":
            return from_basis(program, self._solution.basis(), watch, HASTY)
        most, before = HASTY.most_pivots if self._solution else pivot_budget(program), watch.pivots
        try:
            return by_pivots(program, watch, most, self._last_basis(), may_lift=self._use_floats)
        finally:
            self._pivots += 1 + watch.pivots - before

    def _last_basis(self) -> Basis:
        """Numbered for the program as it stands. New rows are basic."""
        n, m, basis = self._last or (0, 0, Basis(frozenset(), frozenset()))
        size = self.layout.size
        basic, at_upper = (frozenset(k if k < n else k - n + size for k in part) for part in basis)
        return Basis(basic.union(range(size + m, size + len(self.layout.rows))), at_upper)


def _basis_near(program: Program, outcome: Outcome) -> Basis | None:
    """For an optimum with no basis: the variables that no multiplier holds at a bound."""
    if not isinstance(outcome, Optimal):
        return None
    n, (point, factors, _) = len(program.columns), outcome
    resting = {j for j, x in enumerate(point) if x in (program.lower[j], program.upper[j])}
    return Basis(
        frozenset(k for k, factor in enumerate(factors) if not factor and k not in resting),
        frozenset(
            k for k, f in enumerate(factors) if (point[k] == program.upper[k] if k < n else f < 0)
        ),
    )
