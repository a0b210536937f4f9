"""Long steps, in integers, on a cone that is known by its cuts.

Wolfe's algorithm runs on a few kept cuts. When its point separates them, the oracle is asked about
it; when its point is short, the frame takes a long step. There is no proved bound on the calls.
"""

from __future__ import annotations

from collections.abc import Callable, Collection
from itertools import islice

from exactlp.arithmetic.fixed_point import Cholesky, unit_vector
from exactlp.arithmetic.snapping import exact_dependency
from exactlp.arithmetic.vectors import (
    Vector,
    apply,
    combine,
    dot,
    identity,
    leading_bits,
    longest,
    primitive,
)
from exactlp.errors import Stalled
from exactlp.paper.first_order.unit_columns import column_weights
from exactlp.paper.first_order.wolfe import minor_cycles
from exactlp.paper.rescaling.oracle import Cut, Oracle
from exactlp.solvers.cones.integer_proposer import BITS, NOISE_BITS, long_step
from exactlp.solvers.cones.proposer import Step
from exactlp.watch import Watch

_GUARD_BITS = 6  # kept beyond the frame's own, for rounding to eat
_LEAST_BLIND_STEPS = 20  # in a row with no new cut, before the run counts as stalled
_ONE = 1 << BITS


def kept_cuts(dimension: int, rescalings: int) -> int:
    """It grows, so that in the end an oracle with finitely many cuts has them all kept."""
    return 4 * dimension + 8 + rescalings // 4


def by_long_steps(
    oracle: Oracle, dimension: int, after_rescaling: Callable[[Collection[Cut]], None], watch: Watch
) -> Vector | set[Cut]:
    """A point of the interior, or cuts with a positive dependency."""
    origin = [0] * dimension
    if (first := oracle(origin)) is None:
        return origin
    frame = _Frame(dimension)
    watch.begins("long steps", frame)
    hull, blind_steps = _Hull(frame, [first], watch), 0
    while True:
        is_separated = hull.settle()
        is_short = hull.square * dimension**2 < _ONE  # δ < 1/m
        if is_separated and (blind_steps or not is_short):
            query = frame.point(hull.rounded_point())
            if (cut := oracle(query)) is None:
                return query
            hull.add(cut, kept_cuts(dimension, watch.rescalings))
            blind_steps = 0
            continue
        if not is_separated and (dependent := hull.dependent_cuts()):
            return dependent
        if blind_steps > _LEAST_BLIND_STEPS + dimension * max(map(longest, hull.units)):
            raise Stalled('the long steps made no progress; try method="rescale-image"')
        frame.rescale(hull.long_step())
        watch.rescaled(frame)
        after_rescaling(hull.units)
        hull, blind_steps = _Hull(frame, hull.units, watch), blind_steps + 1


class _Frame:
    """A cut a is seen as Ma, and a point p stands for Mᵀp. So any invertible M will do."""

    guaranteed_growth = None

    def __init__(self, dimension: int) -> None:
        self._M, self._gain = identity(dimension), 0

    def column(self, cut: Cut) -> Vector:
        return apply(self._M, cut)

    def point(self, p: Vector) -> Vector:
        return primitive(combine(p, self._M))

    def rescale(self, step: Step) -> None:
        """M keeps only the bits that its inverse can see, as queries are as long as it is."""
        M = [combine(row[: i + 1], self._M[: i + 1]) for i, row in enumerate(step.rows)]
        triangle, bits = Cholesky(0), max(map(longest, M)) + _GUARD_BITS
        triangle.rows = [row[: i + 1] for i, row in enumerate(M)]
        inverse_bits = max(longest(triangle.forward(e)) for e in identity(len(M), 1 << bits))
        shift = max(bits - inverse_bits - len(M).bit_length() - _GUARD_BITS, 0)
        self._M = [[entry >> shift for entry in row] for row in M]
        self._gain += step.gain

    def potential(self) -> tuple[int, int]:
        return 1 << self._gain, 1

    def bit_length(self) -> int:
        return max(map(longest, self._M))


class _Hull:
    """The point nearest to 0 of the kept cuts' convex hull, as they are seen in one frame."""

    def __init__(self, frame: _Frame, cuts: Collection[Cut], watch: Watch) -> None:
        self._frame, self._watch = frame, watch
        self.units = {cut: self._unit(cut) for cut in cuts}  # the latest in use come last
        self._factor = Cholesky(BITS)
        self._members: list[Cut] = []
        self._weights: Vector = []
        self._enter(next(reversed(self.units)))

    def add(self, cut: Cut, most: int) -> None:
        self.units[cut] = self._unit(cut)
        idle = (old for old in self.units if old not in self._members)
        for old in list(islice(idle, max(len(self.units) - most, 0))):
            del self.units[old]

    def settle(self) -> bool:
        """Whether the point comes to separate the cuts, with half of the best margin."""
        while self.square >> NOISE_BITS > 0:
            least, cut = min((dot(u, self._point), cut) for cut, u in self.units.items())
            if 2 * least > self.square << BITS:
                return True
            before = self.square
            if cut in self._members or not self._enter(cut) or self.square >= before:
                return False
            self._watch.stepped()
        return False

    def rounded_point(self) -> Vector:
        margin_bits = (BITS - self.square.bit_length()) // 2
        return leading_bits(self._point, margin_bits + len(self._point).bit_length() + _GUARD_BITS)

    def dependent_cuts(self) -> set[Cut]:
        columns = list(map(self._frame.column, self._members))
        guess = column_weights(columns, list(range(len(columns))), self._weights, BITS)
        found = exact_dependency(dict(enumerate(self._members)), dict(enumerate(guess)))
        return {self._members[k] for k in found}

    def long_step(self) -> Step:
        return long_step([self.units[cut] for cut in self._members], self._weights, self.square)

    def _unit(self, cut: Cut) -> Vector:
        return unit_vector(self._frame.column(cut), BITS)

    def _enter(self, cut: Cut) -> bool:
        unit = self.units[cut] = self.units.pop(cut)
        products = [(dot(unit, self.units[other]) >> BITS) + _ONE for other in self._members]
        if not self._factor.append(products, (dot(unit, unit) >> BITS) + _ONE):
            return False
        self._members, self._weights = minor_cycles(
            self._factor, [*self._members, cut], [*self._weights, 0]
        )
        point = combine(self._weights, [self.units[member] for member in self._members])
        self._point = [entry >> BITS for entry in point]
        self.square = dot(self._point, self._point) >> BITS
        return True
