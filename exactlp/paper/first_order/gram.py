"""What every first-order method is given, and what it returns.

A method sees the unit columns âᵢ only through their scalar products, so one code serves every
scalar product ⟨·,·⟩_Q. It returns weights x ≥ 0, at any scale, for y = Σ xᵢâᵢ / Σ xᵢ.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeAlias

from exactlp.arithmetic.vectors import Vector, dot
from exactlp.watch import Watch

ERROR = 4
"""A bound on the error of a scalar product, in units of the last place."""


class Separating(NamedTuple):
    """⟨âᵢ, y⟩ > 0 for every i."""

    weights: Vector


class Short(NamedTuple):
    """‖y‖ ≤ ε."""

    weights: Vector


Outcome: TypeAlias = Separating | Short


class Gram:
    """The matrix G of the ⟨âᵢ, âⱼ⟩ in fixed point. A column is computed when first used."""

    def __init__(
        self,
        size: int,
        bits: int,
        compute_column: Callable[[int], Vector],
        times: Callable[[Sequence[int]], Vector],
    ) -> None:
        self.size = size
        self.bits = bits
        self.one = 1 << bits
        self.times = times  # Gx by way of y, in O(mn) operations
        self._compute_column = compute_column
        self._columns: dict[int, Vector] = {}

    def column(self, k: int) -> Vector:
        if k not in self._columns:
            self._columns[k] = self._compute_column(k)
        return self._columns[k]

    def short_bound(self, inverse_epsilon: int) -> int:
        """xᵀGx ≤ this · (Σx)² proves ‖y‖ ≤ ε, whatever the rounding did to G."""
        return self.one // inverse_epsilon**2 - ERROR

    def outcome(self, x: Vector, inverse_epsilon: int) -> Outcome | None:
        """What these weights prove, if anything."""
        z, total = self.times(x), sum(x)
        if min(z) > ERROR * total:
            return Separating(x)
        if dot(x, z) <= self.short_bound(inverse_epsilon) * total * total:
            return Short(x)
        return None


FirstOrderMethod: TypeAlias = Callable[[Gram, int, Watch], Outcome]
"""Takes G, the integer 1/ε, and the watch."""


def precision_for(inverse_epsilon: int) -> int:
    """p, with 2^-p ≤ ε⁶/65536. docs/explanation/paper.md shows that it is enough."""
    return 6 * inverse_epsilon.bit_length() + 16
