"""The frame that doubles look at: vectors times the rescalings so far, to their leading bits."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from exactlp.arithmetic.leading_limbs import Factor, Floats, Integers, LeadingLimbs
from exactlp.arithmetic.vectors import Vectors, longest, transpose
from exactlp.errors import Stalled

_LEAST_ACCURACY = 56  # a double's bits, and a few
_FIRST_SPARE_BITS = 48  # for cancellation to use up before the first refill
_MOST_REFILLS_AT_ONCE = 8  # before the frame is given up


class ShortFrame:
    """Keeps enough bits for the cancellation that is expected.

    When the rescalings have cancelled them, it starts again with more, and repeats those so far.
    """

    def __init__(self, start: Callable[[int], LeadingLimbs], to_cancel: int) -> None:
        """`start` gives the vectors to so many bits."""
        self._start = start
        self._factors: list[Factor] = []
        self._bits = _LEAST_ACCURACY + _FIRST_SPARE_BITS + to_cancel
        self._vectors = self._refilled(start(self._bits))

    @classmethod
    def of(cls, vectors: Vectors) -> ShortFrame:
        return cls(partial(LeadingLimbs.of, vectors), max(map(longest, vectors)))

    def rescale_exactly(self, rows: Vectors) -> None:
        """Multiply each vector by the integer matrix with these rows."""
        self.rescale(Factor.exactly(transpose(rows)))

    def rescale(self, factor: Factor) -> None:
        self._factors.append(factor)
        self._vectors = self._refilled(self._vectors.times(factor))

    def doubles(self, with_tiny_entries: bool = False) -> tuple[Floats, Integers]:
        """Each vector over a power of two, and the exponents of those powers."""
        return self._vectors.doubles(with_tiny_entries)

    def bit_length(self) -> int:
        return self._vectors.bit_length()

    def _refilled(self, vectors: LeadingLimbs) -> LeadingLimbs:
        for _ in range(_MOST_REFILLS_AT_ONCE):
            if vectors.is_exact and vectors.has_zero_vector():
                break
            if vectors.accuracy >= _LEAST_ACCURACY:
                return vectors
            self._bits *= 2
            vectors = self._start(self._bits)
            for factor in self._factors:
                if vectors.accuracy >= _LEAST_ACCURACY:
                    vectors = vectors.times(factor)
        raise Stalled("a proposed rescaling was singular")
