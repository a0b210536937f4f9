"""The scalar product Q of the kernel algorithms, with its rounding."""

from __future__ import annotations

from collections.abc import Sequence
from math import isqrt

from exactlp.arithmetic.elimination import adjugate
from exactlp.arithmetic.vectors import Vector, Vectors, apply, dot, longest
from exactlp.paper.first_order.gram import precision_for
from exactlp.paper.rescaling.measures import inverse_epsilon


class Stretch:
    """Q = MᵀM / (1+3ε)^2t, for the product M of t rescalings (paper, Lemma 4.2).

    `MM` is MᵀM times 4^p, in integers. The factor (1+3ε)^2t changes no angle, so it is kept aside.
    """

    def __init__(self, G: Vectors) -> None:
        """Q := I, in the coordinates of a `Span`."""
        self.inverse_epsilon = inverse_epsilon(len(G))
        self.bits = precision_for(self.inverse_epsilon)
        self.initial = [[entry << 2 * self.bits for entry in row] for row in adjugate(G)[0]]
        self.MM = self.initial
        self.t = 0

    def rescale(self, y: Sequence[int]) -> Vector:
        """M := (I + ŷŷᵀ)M, for ŷ = My/‖My‖. So MᵀM := MᵀM + 3wwᵀ, for w = Mᵀŷ, which is returned.

        Only w is rounded, so what follows from it is exact, and MᵀM never shrinks.
        """
        MMy = apply(self.MM, y)
        square = dot(y, MMy)
        w = [isqrt(v * v // square) * (1 if v > 0 else -1) for v in MMy]
        self.MM = [[q + 3 * a * b for q, b in zip(row, w)] for row, a in zip(self.MM, w)]
        self.t += 1
        return w

    def divisor(self) -> tuple[int, int]:
        """(1+3ε)^2t, as a fraction."""
        e = self.inverse_epsilon
        return (e + 3) ** (2 * self.t), e ** (2 * self.t)

    def bit_length(self) -> int:
        return max(map(longest, self.MM), default=0)
