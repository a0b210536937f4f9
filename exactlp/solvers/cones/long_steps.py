"""Long-step rescaling: the image algorithm's update, with the longest step its proof allows."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Set
from typing import NamedTuple

from exactlp.arithmetic import elimination
from exactlp.arithmetic.elimination import Algebra
from exactlp.arithmetic.vectors import Vector, Vectors, as_mpz, longest
from exactlp.errors import Stalled
from exactlp.paper.rescaling.pair import Pair
from exactlp.solvers.cones.dependencies import Dependencies
from exactlp.solvers.cones.frame import Frame
from exactlp.solvers.cones.integer_proposer import IntegerProposer
from exactlp.solvers.cones.proposer import Proposer
from exactlp.watch import Watch

_MOST_ENTRIES_WITHOUT_GMP = 3000  # below this, loading gmpy2 costs more than it saves
_FIRST_STEPS = 20  # that any cone gets, before its entries' length sets the budget
_LEAST_GAIN_BITS = 8  # a healthy step gains 30 to 45 bits


class Arithmetic(NamedTuple):
    algebra: Algebra
    proposer: Callable[[Frame, Watch], Proposer]
    splits: bool  # its proposer can guess all of S* at once


def in_integers(columns: Vectors, watch: Watch, decisive: Set[int] = frozenset()) -> Pair:
    if len(columns) * len(columns[0]) > _MOST_ENTRIES_WITHOUT_GMP:
        columns = as_mpz(columns)
    return long_steps(columns, Arithmetic(elimination, IntegerProposer, False), watch, decisive)


def in_floats(columns: Vectors, watch: Watch, decisive: Set[int] = frozenset()) -> Pair:
    import numpy as np

    from exactlp.arithmetic import array_algebra
    from exactlp.solvers.cones.float_proposer import FloatProposer

    try:
        with np.errstate(all="ignore"):
            return long_steps(
                columns, Arithmetic(array_algebra, FloatProposer, True), watch, decisive
            )
    except (ValueError, np.linalg.LinAlgError) as error:
        raise Stalled(f"the long steps broke down in doubles: {error}") from error


def long_steps(columns: Vectors, arithmetic: Arithmetic, watch: Watch, decisive: Set[int]) -> Pair:
    """The complementary pair, or just an x as soon as one is positive on a decisive column.

    Each round either separates the open columns, or proves some of them to be in S*. Those are
    projected out, so there are at most m + 1 rounds.
    """
    found = Dependencies(columns, arithmetic.algebra)
    while decisive.isdisjoint(found.x):
        frame = Frame(columns, found.others(), found.spanning_columns(), arithmetic.algebra)
        if frame.flat and len(found.absorb(dict.fromkeys(frame.flat, 1))) < len(frame.flat):
            raise Stalled("the long steps met a rank that their prime hides")
        if not frame.columns:
            break
        watch.begins("long steps", frame)
        if (y := _round(frame, found, arithmetic, watch)) is not None:
            return Pair(found.vector(), y)
    return Pair(found.vector(), [0] * len(columns[0]))


def _round(
    frame: Frame, found: Dependencies, arithmetic: Arithmetic, watch: Watch
) -> Vector | None:
    """Rescale until the open columns are separated, which returns y, or some are settled."""

    def settle(weights: Mapping[int, int]) -> bool:
        added = found.absorb({frame.indices[k]: weight for k, weight in weights.items()})
        if added:
            watch.removed(added, frame)
        return bool(added)

    proposer = _conditioned(frame, arithmetic, watch)
    for _ in _attempts(frame):
        direction, corral = proposer.nearest()
        if direction and (y := frame.separator(direction)):
            return y
        if not arithmetic.splits or _is_dependent(frame, corral, arithmetic.algebra):
            split = proposer.split() if arithmetic.splits else None
            if split and settle(split.weights):
                settled = {k for k, j in enumerate(frame.indices) if j in found.x}
                return frame.separator_beside(settled, split.direction)
            if settle(corral):
                return None
        frame.rescale(proposer.long_step())
        watch.rescaled(frame)
        proposer = arithmetic.proposer(frame, watch)
    raise Stalled("the long steps made no progress")


def _conditioned(frame: Frame, arithmetic: Arithmetic, watch: Watch) -> Proposer:
    proposer = arithmetic.proposer(frame, watch)
    for attempt in _attempts(frame):
        if (step := proposer.conditioning_step()) is None:
            break
        if attempt or not frame.drop_dependent_rows():
            frame.rescale(step)
            watch.rescaled(frame)
        proposer = arithmetic.proposer(frame, watch)
    return proposer


def _is_dependent(frame: Frame, corral: Mapping[int, int], algebra: Algebra) -> bool:
    if len(corral) > len(frame.columns[0]):
        return True
    return len(algebra.independent([frame.columns[k] for k in corral])) < len(corral)


def _attempts(frame: Frame) -> Iterator[int]:
    """Count up to enough steps to gain the bits of 1/θ_A. Most runs end before that is needed."""
    yield from range(_FIRST_STEPS)
    rows = len(frame.columns[0])
    bits = max(map(longest, frame.columns)) + rows.bit_length()
    yield from range(_FIRST_STEPS, _FIRST_STEPS + 2 * rows * bits // _LEAST_GAIN_BITS)
