"""The point y that von Neumann, the perceptron and Dunagan–Vempala move (paper, section 1.2)."""

from __future__ import annotations

from fractions import Fraction
from typing import cast

from gmpy2 import mpq

from exactlp.arithmetic.numbers import Field
from exactlp.paper.first_order.gram import ERROR, Gram

ratio = cast(Field, mpq)


class Combination:
    """y = Σ xᵢâᵢ / Σ xᵢ, from y = â₁.

    x is in fixed point and is never renormalised. So a step rounds one weight, takes O(n)
    operations, and keeps z = Gx exact.
    """

    def __init__(self, gram: Gram) -> None:
        self._gram = gram
        self.x, self._z = [0] * gram.size, [0] * gram.size
        self._total = self._square = 0  # Σx and xᵀGx
        self.add(0, 1)

    @property
    def weight(self) -> Fraction:
        """Σ xᵢ."""
        return ratio(self._total, self._gram.one)

    @property
    def square(self) -> Fraction:
        """‖y‖²."""
        return ratio(self._square, self._gram.one * self._total**2)

    def product(self, k: int) -> Fraction:
        """⟨âₖ, y⟩."""
        return ratio(self._z[k], self._gram.one * self._total)

    def is_short(self, inverse_epsilon: int) -> bool:
        """‖y‖ ≤ ε, whatever the rounding did to G."""
        return self._square <= self._gram.short_bound(inverse_epsilon) * self._total**2

    def violated(self) -> int | None:
        """The k with the least ⟨âₖ, y⟩; or None if all are positive, whatever the rounding."""
        least = min(self._z)
        return None if least > ERROR * self._total else self._z.index(least)

    def add(self, k: int, amount: Fraction | int) -> None:
        """xₖ := xₖ + amount."""
        beta = (amount.numerator << self._gram.bits) // amount.denominator
        column = self._gram.column(k)
        self.x[k] += beta
        self._total += beta
        self._square += beta * (2 * self._z[k] + beta * column[k])
        self._z = [a + beta * b for a, b in zip(self._z, column)]

    def move_towards(self, k: int, step: Fraction) -> None:
        """y := (1 − λ)y + λâₖ."""
        self.add(k, self.weight * step / (1 - step))
