"""Solve a program by following its central path in doubles, in a frame that keeps it round."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

import numpy as np

from exactlp.errors import Stalled
from exactlp.model.proofs import Ray
from exactlp.solvers.central_path.crossover import cross_over
from exactlp.solvers.central_path.embedding import Iterate
from exactlp.solvers.central_path.inequalities import Inequalities
from exactlp.solvers.central_path.program_frame import ProgramFrame
from exactlp.solvers.simplex import auxiliary, duality
from exactlp.solvers.simplex.pivots import Guess, settle
from exactlp.solvers.simplex.program import Infeasible, Optimal, Outcome, Program, Unbounded
from exactlp.solvers.simplex.vertex import Setting, Vertex
from exactlp.watch import Watch

_GAP_PER_ROUND = 2.0**-30  # a round ends at this gap, while doubles are still sound
_MOST_STEPS_PER_ROUND = 200  # one that takes more has stalled
_LEAST_GAIN_BITS = 20  # that a round is expected to bring; it limits their number
_MOST_REPAIR_PIVOTS = 3  # a basis that needs more is dropped for the path's next
_MOST_WRONG_GUESSES = 40  # of a basis, before the route hands over
_LEAST_VISITS = 3  # that the path may pay to one basis before it counts as stuck
_PERTURBATIONS = (0, 1, 4)  # in multiples of the longest entry's bits


def by_central_path(program: Program, watch: Watch) -> Outcome:
    try:
        return _outcome(program, watch)
    except Stalled:  # the basis of a conflict or a ray is not unique, and so is harder to guess
        mended = _outcome(auxiliary.feasibility_program(program), watch)
        assert isinstance(mended, Optimal)
        start = auxiliary.feasibility_outcome(program, mended)
        if isinstance(start, Infeasible) or not any(program.cost):
            return start
        steepest = _outcome(auxiliary.ray_program(program), watch)
        assert isinstance(steepest, Optimal)
        if auxiliary.is_improving(program, steepest.point):
            return Unbounded(start.point, steepest.point)
        raise


def _outcome(program: Program, watch: Watch) -> Outcome:
    whole, multiples = program.whole()
    outcome = _solve(whole, watch)
    if isinstance(outcome, Ray):
        start = _solve(whole._replace(cost=[0] * len(whole.cost)), watch)
        assert not isinstance(start, Ray)  # nothing improves on a cost of 0
        outcome = Unbounded(start.point, outcome) if isinstance(start, Optimal) else start
    if isinstance(outcome, Unbounded):
        return outcome
    return outcome._replace(multipliers=[a * b for a, b in zip(outcome.multipliers, multiples)])


def _solve(program: Program, watch: Watch) -> Optimal | Infeasible | Unbounded | Ray:
    setting = Setting.of(program, watch)
    if duality.has_smaller_dual(program):
        dual = duality.Dual(program)
        found: Iterator[Guess] = map(dual.primal_guess, _guesses(dual.program, watch))
    else:
        found = _guesses(program, watch)
    try:
        with np.errstate(all="ignore"):
            for guess in islice(_distinct(found), _MOST_WRONG_GUESSES):
                vertex = Vertex(setting, guess.basis)
                if (outcome := settle(vertex, guess.culprit, _MOST_REPAIR_PIVOTS)) is not None:
                    return outcome
    except (ValueError, OverflowError) as error:
        raise Stalled(f"the central path broke down in doubles: {error}") from error
    raise Stalled("the central path led to no optimal basis")


def _distinct(guesses: Iterator[Guess]) -> Iterator[Guess]:
    seen = set()
    for guess in guesses:
        if guess not in seen:
            seen.add(guess)
            yield guess


def _guesses(program: Program, watch: Watch) -> Iterator[Guess]:
    """The path ends in the middle of the optimal face, from where doubles may not see a vertex.

    Then it is followed again, in a program so perturbed that the face is one vertex.
    """
    system = Inequalities(program)
    if system.clash is not None or not system.dimension:
        yield Guess(system.basis([]), system.drifting if system.clash is None else system.clash)
        return
    for multiple in _PERTURBATIONS:
        bits = multiple * (system.longest_entry() + _LEAST_GAIN_BITS)
        with suppress(np.linalg.LinAlgError):  # the weights span more bits than the frame keeps
            yield from _along_the_path(system.perturbed(bits) if bits else system, watch)


def _along_the_path(system: Inequalities, watch: Watch) -> Iterator[Guess]:
    """Ever better bases. Each round gains what doubles can, and then moves the frame along."""
    watch.stage = "making the columns orthonormal"
    frame = ProgramFrame(system, watch)
    watch.begins("central path", frame)
    point, limits = frame.first_point(), _Limits(system)
    visits: Counter[tuple[int, ...]] = Counter()
    # A false limit lasts for about as many bits as an entry has.
    most_visits = _LEAST_VISITS + system.longest_entry() // _LEAST_GAIN_BITS
    for _ in range(frame.most_bits // _LEAST_GAIN_BITS + _MOST_WRONG_GUESSES):
        watch.stage = "following the path"
        _follow(point, limits, watch)
        tight = limits.plausible(point)
        point = frame.recentre(point)
        if tight is not None:
            watch.stage = "guessing a basis"
            rows, culprit = cross_over(point.a, point.b, point.c, tight, watch)
            variable = system.drifting if culprit is None else system.variable(culprit)
            yield Guess(system.basis(rows), variable)
            visits[tuple(tight)] += 1
            if visits[tuple(tight)] == most_visits:
                return


def _follow(point: Iterate, limits: _Limits, watch: Watch) -> None:
    """Until doubles run out, or the path heads for a new limit that could be real."""
    for _ in range(_MOST_STEPS_PER_ROUND):
        point.advance()
        watch.stepped()
        watch.tick()
        if not point.gap >= _GAP_PER_ROUND:
            return
        if point.is_clear and limits.is_new(point) and limits.plausible(point) is not None:
            return
    if point.gap > 2.0**-_LEAST_GAIN_BITS:
        raise Stalled("the central path made no progress")


class _Limits:
    """Tells the end of the path from a long straight stretch, which looks the same in doubles.

    On such a stretch, rows seem to meet that miss each other by a hair. A rank shows that.
    """

    def __init__(self, system: Inequalities) -> None:
        self._system = system
        self._verdicts: dict[tuple[int, ...], bool] = {}

    def is_new(self, point: Iterate) -> bool:
        return tuple(point.limit()[0]) not in self._verdicts

    def plausible(self, point: Iterate) -> list[int] | None:
        """The rows that are tight in the limit, if linear algebra allows it."""
        tight, is_optimum = point.limit()
        if (key := tuple(tight)) not in self._verdicts:
            self._verdicts[key] = self._system.has_complementary_pair(tight)
        return tight if self._verdicts[key] == is_optimum else None
