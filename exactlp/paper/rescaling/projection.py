"""Π = I − Bᵀ(BBᵀ)⁻¹B, the projection onto ker A, for independent rows B (paper, section 1.1)."""

from __future__ import annotations

from collections.abc import Sequence

from exactlp.arithmetic.elimination import adjugate, independent, products
from exactlp.arithmetic.vectors import Vector, Vectors, apply, combine, scatter, transpose


class Projection:
    """Π times det(BBᵀ), which is in integers. A column is computed when first used."""

    def __init__(self, columns: Vectors) -> None:
        rows = transpose(columns)
        self._B = [rows[i] for i in independent(rows)]
        self._adjugate, self._determinant = adjugate(products(self._B, self._B))
        self._size, self.rank = len(columns), len(self._B)
        self._columns: dict[int, Vector] = {}

    def times(self, x: Sequence[int]) -> Vector:
        in_image = combine(apply(self._adjugate, apply(self._B, x)), self._B) or [0] * self._size
        return [self._determinant * a - b for a, b in zip(x, in_image)]

    def __getitem__(self, k: int) -> Vector:
        if k not in self._columns:
            self._columns[k] = self.times(scatter(self._size, [k], [1]))
        return self._columns[k]
