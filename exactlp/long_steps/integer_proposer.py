"""Proposals for the long steps from Wolfe's algorithm in fixed-point integers."""

from __future__ import annotations

from math import isqrt

from exactlp.arithmetic.fixed_point import Cholesky, unit_vector
from exactlp.arithmetic.vectors import (
    combine,
    dot,
    identity,
    separates,
    shortest_rounding,
    transpose,
)
from exactlp.errors import Stalled
from exactlp.first_order.unit_columns import column_weights, unit_gram
from exactlp.first_order.wolfe import corrals
from exactlp.long_steps.frame import Frame
from exactlp.long_steps.proposer import Nearest, Split, Step
from exactlp.watch import Watch

_BITS = 88
_NOISE_BITS = 20  # a squared distance below this many bits cannot be told from zero
_STEP_BITS = 10


class IntegerProposer:
    def __init__(self, frame: Frame, watch: Watch) -> None:
        self._columns = columns = frame.whole()
        if not all(map(any, columns)):
            raise Stalled("a proposed rescaling was singular")
        self._units = [unit_vector(b, _BITS) for b in columns]
        self._watch = watch

    def conditioning_step(self) -> Step | None:
        return None

    def split(self) -> Split | None:
        return None

    def nearest(self) -> Nearest:
        for corral in corrals(unit_gram(self._units, _BITS), self._watch):
            self._corral = corral
            resolved = corral.square >> _NOISE_BITS > 0
            # Half of the best margin is enough to round the point to few digits.
            if not resolved or 2 * corral.least > corral.square:
                break
        members, weights = corral.members, corral.weights
        direction = None
        if resolved and corral.least > 0:
            point = combine(weights, [self._units[k] for k in members])
            direction = shortest_rounding(point, lambda v: separates(v, self._columns))
        guess = column_weights(self._columns, members, weights, _BITS)
        return Nearest(direction, dict(zip(members, guess)))

    def long_step(self) -> Step:
        corral, size = self._corral, len(self._units[0])
        distance = isqrt(max(corral.square, 1 << _NOISE_BITS) << _BITS)
        terms = transpose(
            [
                [weight * entry // distance for entry in self._units[k]]
                for k, weight in zip(corral.members, corral.weights)
            ]
        )
        factor = Cholesky(2 * _BITS)
        for i, row in enumerate(terms):
            factor.append(
                [dot(row, other) for other in terms[:i]], dot(row, row) + (1 << 2 * _BITS)
            )
        scale = 1 << _BITS - distance.bit_length() + _STEP_BITS + size.bit_length()
        gain = sum(2 * (row[-1].bit_length() - 1 - 2 * _BITS) for row in factor.rows)
        return Step(transpose([factor.forward(unit) for unit in identity(size, scale)]), gain)
