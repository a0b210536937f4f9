"""Solve a program again after edits, from where the last solve ended."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from heapq import nlargest
from typing import TYPE_CHECKING

from exactlp.arithmetic.numbers import Number, field_for, nearest_float
from exactlp.errors import Stalled
from exactlp.solvers.simplex import highs
from exactlp.solvers.simplex.doubles import Rounding
from exactlp.solvers.simplex.editable import Editable, Factors, Proved
from exactlp.solvers.simplex.highs_import import bindings
from exactlp.solvers.simplex.pivots import pivot_budget, walk
from exactlp.solvers.simplex.program import Basis, Optimal, Outcome, Program, Unbounded
from exactlp.solvers.simplex.solve import Patience, from_basis
from exactlp.solvers.simplex.vertex import Setting, Vertex
from exactlp.watch import Watch

if TYPE_CHECKING:
    from exactlp.solvers.simplex.incremental_solution import Follower

_MOST_WORK_FOR_PIVOTS = 5000  # rows · entries
_PIVOTS_BEFORE_HIGHS = 300  # in all, which take about as long as loading it and NumPy
_LEAST_ENTRIES_FOR_A_RACE = 5000  # the first solve of more is worth presolve, and a second core
_HASTY = Patience(most_pivots=4, is_hasty=True)


class Warm:
    def __init__(self, program: Editable, use_floats: bool) -> None:
        self._program, self._use_floats = program, use_floats
        self._follower: Follower | None = None
        self._basic: set[int] = set()  # with the next two, the last exact basis
        self._at_upper: set[int] = set()
        self._rows_known = 0
        self._pivots = 0

    def solve(self, watch: Watch, afresh: Callable[[Program], Outcome]) -> Proved | Unbounded:
        watch.uses("basis")
        follower = self._followed(watch)
        if follower and (proved := follower.outcome()):
            return proved
        program = self._program.program()
        try:
            if follower and follower.verdict == "optimal":
                outcome, basis = from_basis(program, follower.basis(), watch, _HASTY)
            else:
                most = _HASTY.most_pivots if follower else pivot_budget(program)
                outcome, basis = self._by_pivots(program, watch, most)
        except Stalled:
            basis = _basis_near(program, outcome := afresh(program))
        keys = self._program.keys()
        self._basic, self._at_upper = ({keys[place] for place in part} for part in basis)
        self._rows_known = program.rows
        if follower and isinstance(outcome, Optimal):
            follower.highs.start_from(basis)
        if isinstance(outcome, Unbounded):
            return outcome
        factors = {k: factor for k, factor in zip(keys, outcome.multipliers) if factor}
        return Proved(outcome.point if isinstance(outcome, Optimal) else None, factors)

    def start_near(self, point: Sequence[Number]) -> None:
        """From the basis of the variables that are furthest inside their bounds."""
        program, depths = self._program, {}
        for k, (lower, upper) in program.bounds.items():
            value = point[k] if k >= 0 else sum(a * point[j] for j, a in program.rows[~k].items())
            unit = (1 if k >= 0 else program.multiples[~k]) + max(value, -value)
            below, above = (
                unit if end is None else sign * (value - end)
                for end, sign in ((lower, 1), (upper, -1))
            )
            depths[k] = nearest_float(min(below, above) * Fraction(1) / unit), k < 0
            (self._at_upper.add if above < below else self._at_upper.discard)(k)
        self._rows_known = len(program.rows)
        self._basic = set(nlargest(self._rows_known, depths, key=depths.__getitem__))

    def lower_bound(self, wanted: Number, watch: Watch) -> tuple[Number, Factors] | None:
        """A proof that the cost is at least this, if one comes at half the price of a solve."""
        watch.uses("basis")
        follower = self._followed(watch)
        return follower.lower_bound(wanted) if follower else None

    def _followed(self, watch: Watch) -> Follower | None:
        program = self._program
        if self._follower is None:
            is_small = len(program.rows) * program.entries <= _MOST_WORK_FOR_PIVOTS
            if (
                not (self._use_floats and program.entries)
                or (is_small and self._pivots < _PIVOTS_BEFORE_HIGHS)
                or not bindings()
            ):
                return None
            from exactlp.solvers.simplex.incremental_solution import Follower

            follower = Follower(program)
            follower.take_edits()
            if self._rows_known:
                follower.highs.start_from(self._last_basis())
            elif program.entries >= _LEAST_ENTRIES_FOR_A_RACE and (
                basis := highs.guess_basis(Rounding(program.program()).whole(), watch).basis
            ):
                follower.highs.start_from(basis)
            self._follower = follower
        follower, self._follower = self._follower, None  # lost, if an interrupt leaves it half done
        follower.take_edits()
        self._follower = follower
        follower.run(watch)
        return follower

    def _last_basis(self) -> Basis:
        places = list(enumerate(self._program.keys()))
        return Basis(
            frozenset(place for place, k in places if k in self._basic or ~k >= self._rows_known),
            frozenset(place for place, k in places if k in self._at_upper),
        )

    def _by_pivots(self, program: Program, watch: Watch, most: int | None) -> tuple[Outcome, Basis]:
        field, before = field_for(program.entries() * program.rows), watch.pivots
        setting = Setting(program.over(field), field, self._use_floats, watch)
        try:
            return walk(Vertex(setting, self._last_basis()), most)
        finally:
            self._pivots += 1 + watch.pivots - before


def _basis_near(program: Program, outcome: Outcome) -> Basis:
    """Of an optimum, the variables that no multiplier holds at a bound."""
    n = len(program.columns)
    if not isinstance(outcome, Optimal):
        return Basis(frozenset(range(n, n + program.rows)), frozenset())
    resting = {j for j, x in enumerate(outcome.point) if x in (program.lower[j], program.upper[j])}
    factors = outcome.multipliers
    return Basis(
        frozenset(k for k, factor in enumerate(factors) if not factor and k not in resting),
        frozenset(
            k
            for k, f in enumerate(factors)
            if (outcome.point[k] == program.upper[k] if k < n else f < 0)
        ),
    )
