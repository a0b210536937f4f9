"""Proposals for the long steps from Wolfe's algorithm in fixed-point integers."""

from __future__ import annotations

from math import isqrt

from exactlp.arithmetic.fixed_point import Cholesky, unit_vector
from exactlp.arithmetic.vectors import (
    Vector,
    Vectors,
    combine,
    dot,
    identity,
    separates,
    shortest_rounding,
    transpose,
)
from exactlp.errors import Stalled
from exactlp.paper.first_order.unit_columns import column_weights, unit_gram
from exactlp.paper.first_order.wolfe import corrals
from exactlp.solvers.cones.frame import Frame
from exactlp.solvers.cones.proposer import Nearest, Partition, Step
from exactlp.watch import Watch

BITS = 88  # after the point, in the fixed-point unit vectors
NOISE_BITS = 20  # a squared distance below this many bits cannot be told from zero
_STEP_BITS = 10  # kept of a rescaling, when it is rounded


class IntegerProposer:
    def __init__(self, frame: Frame, watch: Watch) -> None:
        self._columns = columns = frame.whole()
        if not all(map(any, columns)):
            raise Stalled("a proposed rescaling was singular")
        self._units = [unit_vector(b, BITS) for b in columns]
        self._watch = watch

    def conditioning_step(self) -> Step | None:
        return None

    def split(self) -> Partition | None:
        return None

    def nearest(self) -> Nearest:
        for corral in corrals(unit_gram(self._units, BITS), self._watch):
            self._corral = corral
            resolved = corral.square >> NOISE_BITS > 0
            # Half of the best margin is enough to round the point to few digits.
            if not resolved or 2 * corral.least > corral.square:
                break
        members, weights = corral.members, corral.weights
        direction = None
        if resolved and corral.least > 0:
            point = combine(weights, [self._units[k] for k in members])
            direction = shortest_rounding(point, lambda v: separates(v, self._columns))
        guess = column_weights(self._columns, members, weights, BITS)
        return Nearest(direction, dict(zip(members, guess)))

    def long_step(self) -> Step:
        members, weights, square, _ = self._corral
        return long_step([self._units[k] for k in members], weights, square)


def long_step(units: Vectors, weights: Vector, square: int) -> Step:
    """L⁻¹, which is lower triangular, for LLᵀ = I + Σ (xᵢ/δ)² b̂ᵢb̂ᵢᵀ."""
    size, distance = len(units[0]), isqrt(max(square, 1 << NOISE_BITS) << BITS)
    terms = transpose([[x * entry // distance for entry in b] for b, x in zip(units, weights)])
    factor = Cholesky(2 * BITS)
    for i, row in enumerate(terms):
        factor.append([dot(row, other) for other in terms[:i]], dot(row, row) + (1 << 2 * BITS))
    scale = 1 << BITS - distance.bit_length() + _STEP_BITS + size.bit_length()
    gain = sum(2 * (row[-1].bit_length() - 1 - 2 * BITS) for row in factor.rows)
    return Step(transpose([factor.forward(unit) for unit in identity(size, scale)]), gain)
