"""Solve a program exactly: guess a basis, refine the guess, and finish with exact pivots."""

from __future__ import annotations

from functools import cached_property
from typing import NamedTuple

from exactlp.arithmetic.numbers import field_for
from exactlp.errors import SolverFault, Stalled
from exactlp.solvers.simplex import auxiliary, highs, refinement, units
from exactlp.solvers.simplex.pivots import FAULTS_PER_PIVOT, pivot_to_the_end
from exactlp.solvers.simplex.program import (
    Basis,
    Infeasible,
    Optimal,
    Outcome,
    Program,
    Unbounded,
    slack_basis,
)
from exactlp.solvers.simplex.rounding import Rounding
from exactlp.solvers.simplex.strategy import gains_by_presolve, is_wide_packing
from exactlp.solvers.simplex.vertex import Setting, Vertex
from exactlp.watch import Watch

_FEW_FAULTS = 2  # so few are mended by pivots sooner than by a guess in new units
_FEW_GAPS = 4  # rows that a simple point misses. With so few, one auxiliary program settles it


class Patience(NamedTuple):
    """How far to go before raising Stalled. By default, to the end."""

    most_pivots: int | None = None
    is_hasty: bool = False  # no more than doubles can do: a better route comes next


HASTY = Patience(most_pivots=4, is_hasty=True)


def by_pivots(
    program: Program,
    watch: Watch,
    most_pivots: int | None = None,
    start: Basis | None = None,
    may_lift: bool = False,
) -> Outcome:
    """Unless it `may_lift`, with no float at all."""
    field = field_for(program.entries() * program.rows)
    setting = Setting(program, field, may_lift, watch)
    return pivot_to_the_end(Vertex(setting, start or slack_basis(program)), most_pivots)


def by_guess(program: Program, watch: Watch, patience: Patience) -> Outcome:
    if not units.spans_many_orders(program):
        return _any_outcome(program, watch, patience)
    from exactlp.solvers.simplex.merging import Merged

    merged = Merged(program)
    if conflict := merged.conflict():
        return conflict
    program = merged.program
    if not program.rows:
        return merged.restored(by_pivots(program, watch))
    # At such scales any verdict but an optimum is as likely false as true, so only a basis helps.
    attempt = _Attempt(program, watch, patience, units.from_bounds(program))
    basis = attempt.guess(presolve=True).basis or attempt.guess(presolve=False).basis
    return merged.restored(attempt.finish(attempt.vertex(basis)))


def optimum_by_guess(program: Program, watch: Watch, patience: Patience, presolve: bool) -> Optimal:
    """For a program that is known to have an optimum."""
    return _Attempt(program, watch, patience).optimum(presolve)


def from_basis(program: Program, basis: Basis, watch: Watch, patience: Patience) -> Outcome:
    attempt = _Attempt(program, watch, patience)
    return attempt.finish(attempt.vertex(basis))


def _any_outcome(program: Program, watch: Watch, patience: Patience) -> Outcome:
    """With no optimum in sight, two programs that do have one say why."""
    if not any(program.cost) and len(auxiliary.gaps(program)) <= _FEW_GAPS:
        return _mend(program, watch, patience)  # one solve gives either answer, and is no harder
    attempt = _Attempt(program, watch, patience)
    basis, verdict = attempt.guess(False, True) if is_wide_packing(program) else attempt.guess()
    if verdict == "optimal":
        return attempt.finish(attempt.vertex(basis))
    start = _mend(attempt.setting.program, watch, patience)
    if isinstance(start, Infeasible) or not any(program.cost):
        return start
    ray = _Attempt(auxiliary.ray_program(program), watch, patience).optimum().point
    if auxiliary.is_improving(program, ray):
        return Unbounded(start.point, ray)
    return attempt.finish(attempt.vertex(basis or start.basis))


def _mend(program: Program, watch: Watch, patience: Patience) -> Optimal | Infeasible:
    """The outcome under a cost of 0, with nearly a basis for it."""
    n = len(program.columns)
    mending = _Attempt(auxiliary.feasibility_program(program), watch, patience)
    guessed = mending.vertex(mending.guess().basis)
    if (guessed.lower_bound or 0) > 0:  # a proof, whether or not the basis is optimal
        return Infeasible(guessed.dual.values[:n] + guessed.dual.values[n + 1 :])
    mended = mending.optimum_from(guessed)
    parts = (frozenset(k - (k > n) for k in part if k != n) for part in mended.basis or ())
    return auxiliary.feasibility_outcome(program, mended)._replace(basis=Basis(*parts))


class _Attempt:
    def __init__(
        self, program: Program, watch: Watch, patience: Patience, sizes: list[int] | None = None
    ) -> None:
        self._program, self._watch, self._patience = program, watch, patience
        watch.stage = "rounding to doubles"
        self._rounding = (
            refinement.rounding_in(program, sizes, watch) if sizes else Rounding(program)
        )

    @cached_property
    def setting(self) -> Setting:
        return Setting.of(self._program, self._watch)

    def guess(self, presolve: bool | None = None, suits_primal: bool = False) -> highs.Guess:
        presolve = gains_by_presolve(self._program) if presolve is None else presolve
        doubles = self._rounding.whole()._replace(suits_primal=suits_primal)
        return highs.guess_basis(doubles, self._watch, None, presolve, lambda: self.setting)

    def vertex(self, basis: Basis | None) -> Vertex:
        basis = basis or slack_basis(self._program)
        if not self._rounding.is_in_units:
            return Vertex(self.setting, basis)
        from exactlp.solvers.simplex.estimate import Estimate  # several bases are to come

        return Estimate(self.setting, basis, self._rounding.units)

    def optimum(self, presolve: bool | None = None) -> Optimal:
        return self.optimum_from(self.vertex(self.guess(presolve).basis))

    def optimum_from(self, vertex: Vertex) -> Optimal:
        outcome = self.finish(vertex)
        if not isinstance(outcome, Optimal):
            raise SolverFault("a feasible and bounded program came out otherwise")
        return outcome

    def finish(self, vertex: Vertex) -> Outcome:
        """Each repair is slower than the one before, and can do more."""
        rounding, (most_pivots, is_hasty) = self._rounding, self._patience
        vertex = refinement.by_magnifying(vertex, rounding)
        if vertex.faults > _FEW_FAULTS and not is_hasty:
            rounding = refinement.rescaled(vertex, rounding)
            vertex = refinement.by_magnifying(vertex, rounding)
        faults, vertex = vertex.faults, vertex.exact()
        faults = faults or vertex.faults
        if faults and not is_hasty:
            mended = refinement.by_long_floats(vertex, rounding.units)
            if isinstance(mended, Infeasible):
                return mended
            vertex = mended
        elif is_hasty and faults > FAULTS_PER_PIVOT * (most_pivots or 0):
            raise Stalled("the guessed basis was too far from an optimal one")
        return pivot_to_the_end(vertex, most_pivots)
