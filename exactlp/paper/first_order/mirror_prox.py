"""Mirror Prox for feasibility (Nemirovski; Yu, Kılınç-Karzan and Carbonell).

It seeks the saddle point of yᵀÂx over the simplex, with the entropy, and the unit ball, with the
Euclidean norm. The averages close the gap to ε in √(2 ln n)/ε steps. y is kept as weights.
"""

from __future__ import annotations

from math import isqrt

from exactlp.arithmetic.fixed_point import log_two, softmin
from exactlp.arithmetic.vectors import Vector, dot
from exactlp.paper.first_order.gram import Gram, Outcome
from exactlp.watch import Watch


def mirror_prox(gram: Gram, inverse_epsilon: int, watch: Watch) -> Outcome:
    bits, n = gram.bits, gram.size
    # The step is η in x and 1/η in y; η² = 2 ln n, rounded up, balances the two diameters.
    eta = isqrt(2 * n.bit_length() * log_two(bits) << bits)

    def simplex_step(losses: Vector, y: Vector) -> Vector:
        return [loss + (eta * z >> 2 * bits) for loss, z in zip(losses, gram.times(y))]

    def ball_step(y: Vector, x: Vector) -> Vector:
        moved = [a + (b << bits) // eta for a, b in zip(y, x)]
        norm = isqrt(max(dot(moved, gram.times(moved)) >> bits, 0))
        return moved if norm <= gram.one else [(a << bits) // norm for a in moved]

    losses, y, x_sum, y_sum = [0] * n, [0] * n, [0] * n, [0] * n  # x ∝ exp(−losses)
    while True:
        x_ahead = softmin(simplex_step(losses, y), bits)
        y_ahead = ball_step(y, softmin(losses, bits))
        losses, y = simplex_step(losses, y_ahead), ball_step(y, x_ahead)
        x_sum = [a + b for a, b in zip(x_sum, x_ahead)]
        y_sum = [a + b for a, b in zip(y_sum, y_ahead)]
        watch.stepped()
        if outcome := gram.outcome(y_sum, inverse_epsilon) or gram.outcome(x_sum, inverse_epsilon):
            return outcome
