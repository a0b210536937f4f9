"""Solve a system as a program: afresh, or after edits from where the last solve ended."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from heapq import nlargest
from typing import TYPE_CHECKING

from exactlp.arithmetic.numbers import Number, as_fraction, magnitude, nearest_float
from exactlp.model.conditions import evaluate
from exactlp.model.proofs import Point, Proof, Ray, conflict_by
from exactlp.model.system import System
from exactlp.solvers.expected_time import basis_seconds
from exactlp.solvers.simplex.highs_import import bindings
from exactlp.solvers.simplex.layout import Layout
from exactlp.solvers.simplex.pivots import pivot_budget
from exactlp.solvers.simplex.program import Basis, Infeasible, Optimal, Outcome, Program
from exactlp.solvers.simplex.solve import HASTY, by_pivots, from_basis
from exactlp.solvers.time_sharing import LAST_RESORT, Entrant, first_to_finish
from exactlp.watch import Watch

if TYPE_CHECKING:
    from exactlp.solvers.simplex.incremental_solution import IncrementalSolution

_MOST_WORK_FOR_PIVOTS = 5000  # rows · entries, up to which exact pivots beat a call of HiGHS
_PIVOTS_BEFORE_HIGHS = 300  # in all, which take about as long as loading it and NumPy
_LEAST_ENTRIES_FOR_PRESOLVE = 5000  # with no basis to start from, more are solved afresh


class WarmStart:
    def __init__(self, system: System, use_floats: bool) -> None:
        self.layout, self._use_floats = Layout(system), use_floats
        self._solution: IncrementalSolution | None = None
        self._last: tuple[int, int, Basis] | None = None  # with its program's columns and rows
        self._pivots, self._cold_seconds = 0, 0.0

    def solve(self, watch: Watch, afresh: Callable[[Program], Outcome], is_warm: bool) -> Proof:
        def cold() -> Outcome:
            started, program = watch.elapsed(), self.layout.program()
            outcome = self._noted(program, afresh(program), is_warm)
            self._cold_seconds = watch.elapsed() - started
            return outcome

        def warm() -> Outcome:
            if (solution := self._followed(watch)) and (outcome := solution.outcome()):
                return outcome
            program = self.layout.program()
            return self._noted(program, self._repaired(program, watch), is_warm)

        is_large = self.layout.entries >= _LEAST_ENTRIES_FOR_PRESOLVE
        if is_warm and (self._last or self._solution or not is_large):
            outcome = first_to_finish([Entrant(warm), Entrant(cold, self._patience())], watch)
        else:
            outcome = cold()
        if isinstance(outcome, Infeasible):
            return conflict_by(self.layout.sum_of(self.layout.nonzeros(outcome.multipliers)))
        if isinstance(outcome, Optimal):
            return Proof(
                "optimal",
                Point(outcome.point),
                self.layout.sum_of(self.layout.nonzeros(outcome.multipliers)),
            )
        return Proof("unbounded", Point(outcome.point), toward=Ray(outcome.ray))

    def _noted(self, program: Program, outcome: Outcome, is_warm: bool) -> Outcome:
        """Keep its basis for the next solve."""
        if basis := outcome.basis or (_basis_near(program, outcome) if is_warm else None):
            self._last = len(program.columns), program.rows, basis
            if self._solution and isinstance(outcome, Optimal):
                self._solution.start_from(basis)
        return outcome

    def _patience(self) -> float:
        """The seconds that a warm start gets to itself: what a cold one is expected to take."""
        layout = self.layout
        if not self._use_floats:
            return LAST_RESORT
        rank = min(layout.size, len(layout.rows))
        return self._cold_seconds or basis_seconds(layout.entries, rank)

    def basis(self) -> Basis:
        return self._solution.basis() if self._solution else self._last_basis()

    def bookmark(self) -> Callable[[], None]:
        """A call that goes back to the basis that the last solve ended on."""
        last, restore = self._last, self._solution and self._solution.bookmark()

        def go_back() -> None:
            if restore:
                restore()
                return
            self._last = last
            if self._solution and last:
                self._solution.start_from(self._last_basis())

        return go_back

    def start_near(self, point: Sequence[Number]) -> None:
        """From the basis of the variables that are furthest inside their bounds."""
        layout, depths, at_upper = self.layout, [], set()
        point = [*point, 0]  # with no margin
        for place, k in enumerate(layout.variables()):
            value = point[k] if k >= 0 else evaluate(layout.rows[~k], point)
            (lower, upper), unit = layout.bounds[k], 1 + magnitude(value)
            below = unit if lower is None else value - lower
            above = unit if upper is None else upper - value
            depths.append((nearest_float(as_fraction(min(below, above)) / unit), k < 0))
            at_upper |= {place} if above < below else set()
        basic = nlargest(len(layout.rows), range(len(depths)), key=depths.__getitem__)
        self._last = layout.size, len(layout.rows), Basis(frozenset(basic), frozenset(at_upper))

    def lower_bound(self, wanted: Number, watch: Watch) -> tuple[Number, list[Number]] | None:
        """A proof that the cost is at least this, if one comes at half the price of a solve."""

        def by_the_dual() -> tuple[Number, list[Number]] | None:
            solution = self._followed(watch)
            return solution.lower_bound(wanted) if solution else None

        giving_up = Entrant[None](lambda: None, self._patience())
        return first_to_finish([Entrant(by_the_dual), giving_up], watch)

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

            self._solution = IncrementalSolution(layout, self._last and self._last_basis())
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
