"""The smoothed perceptron of Soheili and Peña: at most 2√(2 ln n)/ε steps.

The most violated column is replaced by the weights x_μ(y) ∝ exp(−Âᵀy/μ), and μ falls as in
Nesterov's excessive gap technique. y is kept as convex weights on the columns.
"""

from __future__ import annotations

from itertools import count

from exactlp.arithmetic.fixed_point import softmin
from exactlp.arithmetic.vectors import Vector
from exactlp.paper.first_order.gram import Gram, Outcome
from exactlp.watch import Watch


def smoothed_perceptron(gram: Gram, inverse_epsilon: int, watch: Watch) -> Outcome:
    def smoothed(y: Vector, k: int) -> Vector:
        """x_μ(y) for μₖ = 4 / ((k + 1)(k + 2))."""
        return softmin([z * (k + 1) * (k + 2) >> gram.bits + 2 for z in gram.times(y)], gram.bits)

    y = [gram.one // gram.size] * gram.size
    x = response = smoothed(y, 0)
    steps = count()
    while not (outcome := gram.outcome(y, inverse_epsilon) or gram.outcome(x, inverse_epsilon)):
        k = next(steps)
        keep, whole = k + 1, k + 3  # 1 − θ = keep / whole, for θ = 2 / (k + 3)
        y = [
            (keep * (whole * a + 2 * b) + 4 * c) // (whole * whole)
            for a, b, c in zip(y, x, response)
        ]
        response = smoothed(y, k + 1)
        x = [(keep * b + 2 * c) // whole for b, c in zip(x, response)]
        watch.stepped()
    return outcome
