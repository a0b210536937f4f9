"""A program's rows and cost in the short frame, centred on a point of the central path."""

from __future__ import annotations

import numpy as np

from exactlp.arithmetic.leading_limbs import Factor, Floats, LeadingLimbs
from exactlp.errors import Stalled
from exactlp.solvers.central_path.embedding import Iterate, triangular_inverse
from exactlp.solvers.central_path.inequalities import Inequalities
from exactlp.solvers.central_path.short_frame import ShortFrame
from exactlp.watch import Watch

_STEP_UNIT = 2.0**-10  # how finely a rescaling is rounded, against the lengths that it brings to 1
_DEEPEST_STRETCH = 2.0**-48  # doubles cannot see a thinner direction
_FIT_CONDITION = 2.0**14  # a frame that needs less stretching is left as it is
_LEAST_GAIN_BITS = 16  # that a stretch is expected to bring; it limits their number
_MOST_GUESSED_BITS = 512  # longer entries seldom cancel to their end


class ProgramFrame:
    """The rows are seen over their slacks, and the cost over the gap. Both are kept as logarithms,
    as they soon leave the range of a double.
    """

    guaranteed_growth = None

    def __init__(self, system: Inequalities, watch: Watch) -> None:
        self._system, self._watch = system, watch
        self._null_space = None
        if system.equations:
            from exactlp.solvers.central_path.equations import NullSpace

            self._null_space = NullSpace(system.equations, watch)
        bits = system.longest_entry()
        self.most_bits = 2 * len(system.rows[0]) * (bits + len(system.rows).bit_length())
        bits = min(bits, _MOST_GUESSED_BITS)
        self._rows = ShortFrame(self._first_rows, bits)
        # In the rows' frame, its value at the origin would crowd out the bits that matter.
        self._cost = system.cost and ShortFrame(self._first_cost, bits)
        values, exponents = self._rows.doubles()
        self._log_slacks = np.log2(np.linalg.norm(values, axis=1)) + exponents
        self._log_gap = self._gain = 0.0

    def first_point(self) -> Iterate:
        """Make A orthonormal, as far as doubles see it, until they see all of it."""
        size = self._system.dimension
        for _ in range(self.most_bits // _LEAST_GAIN_BITS + 2):
            a, b, c = self._view()
            floor = np.eye(size) * (np.linalg.norm(a) or 1) * _DEEPEST_STRETCH
            triangle = np.asarray(np.linalg.qr(np.vstack([a, floor]), mode="r"))
            stretch = triangular_inverse(triangle.T).T
            if np.linalg.norm(stretch) < _FIT_CONDITION * np.sqrt(size):
                scale = np.linalg.norm(c @ stretch) / np.sqrt(size) or 1
                self._log_gap += np.log2(scale)
                return Iterate(a, b, c / scale, np.ones(len(b) + 1))
            change = np.eye(size + 1)
            change[:size, :size] = stretch
            self._rescale(change, 1 / np.sqrt(len(b)))
        raise Stalled("the central path found the columns dependent")

    def recentre(self, point: Iterate) -> Iterate:
        """The same point, where every slack is 1 and so is the gap."""
        self._log_slacks += np.log2(point.s[:-1])
        self._log_gap += np.log2(point.gap / point.s[-1])
        self._gain -= np.log2(point.gap)
        self._rescale(point.recentring(), point.s.min())
        return Iterate(*self._view(), point.s * point.z / point.gap)

    def potential(self) -> tuple[int, int]:
        """The factor by which the gap has fallen."""
        return 1 << max(round(self._gain), 0), 1

    def bit_length(self) -> int:
        return self._rows.bit_length()

    def _rescale(self, change: Floats, finest: float) -> None:
        factor = Factor.rounding(change, finest * _STEP_UNIT)
        self._rows.rescale(factor)
        if self._cost:
            self._cost.rescale(factor.without_last())
        self._watch.rescaled(self)

    def _view(self) -> tuple[Floats, Floats, Floats]:
        values, exponents = self._rows.doubles()
        values *= np.exp2(exponents - self._log_slacks)[:, None]
        c = np.zeros(self._system.dimension)
        if self._cost:
            cost, exponent = self._cost.doubles()
            if not self._gain:  # before the first step any scale will do
                self._log_gap = float(exponent[0])
            c = cost[0] * np.exp2(exponent[0] - self._log_gap)
        return np.ascontiguousarray(values[:, :-1]), values[:, -1].copy(), c

    def _first_rows(self, bits: int) -> LeadingLimbs:
        rows = LeadingLimbs.of(self._system.rows, bits)
        return rows.inexact().times(self._null_space.factor(bits)) if self._null_space else rows

    def _first_cost(self, bits: int) -> LeadingLimbs:
        assert self._system.cost is not None
        cost = LeadingLimbs.of([self._system.cost[:-1]], bits)
        if self._null_space is None:
            return cost
        return cost.inexact().times(self._null_space.factor(bits).without_last())
