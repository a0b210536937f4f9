"""Dense fraction-free elimination, in integers alone."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple, Protocol

from exactlp.arithmetic.vectors import (
    Vector,
    Vectors,
    apply,
    dot,
    identity,
    primitive,
    scatter,
    transpose,
)


class Algebra(Protocol):
    """The linear algebra of the long steps. This module is one; `array_algebra` is the other."""

    def products(self, rows: Vectors, vectors: Vectors) -> Vectors: ...

    def independent(self, vectors: Vectors) -> list[int]: ...

    def null_space(self, rows: Vectors, size: int) -> list[Vector]: ...

    def snap(self, rows: Vectors, guess: Sequence[int]) -> Vector: ...


class Reduced(NamedTuple):
    """A reduced row echelon form, times `scale` > 0."""

    rows: list[Vector]
    pivots: list[int]
    scale: int


def reduce_rows(matrix: Vectors) -> Reduced:
    """Gauss–Jordan elimination after Bareiss: every entry is a minor, so divisions are exact."""
    rows = [list(row) for row in matrix if any(row)]
    pivots: list[int] = []
    previous = 1
    for j in range(len(rows[0]) if rows else 0):
        rank = len(pivots)
        found = next((i for i in range(rank, len(rows)) if rows[i][j]), None)
        if found is None:
            continue
        rows[rank], rows[found] = rows[found], rows[rank]
        pivot_row = rows[rank]
        pivot = pivot_row[j]
        for i, row in enumerate(rows):
            if i != rank:
                factor = row[j]
                rows[i] = [(pivot * a - factor * b) // previous for a, b in zip(row, pivot_row)]
        pivots.append(j)
        previous = pivot
    rows = rows[: len(pivots)]
    if previous < 0:
        rows = [[-entry for entry in row] for row in rows]
    return Reduced(rows, pivots, abs(previous))


def products(rows: Vectors, vectors: Vectors) -> list[Vector]:
    """The matrix with these rows, applied to each vector."""
    return [apply(rows, v) for v in vectors]


def independent(vectors: Vectors) -> list[int]:
    """The positions of the vectors that are not in the span of those before them."""
    return reduce_rows(transpose(vectors)).pivots


def null_space(rows: Vectors, size: int) -> list[Vector]:
    """A basis of the vectors of this size that are orthogonal to every row.

    >>> null_space([[2, 4, 6]], 3)
    [[-2, 1, 0], [-3, 0, 1]]
    """
    reduced, pivots, scale = reduce_rows(rows)
    return [
        primitive(scatter(size, [*pivots, free], [*(-row[free] for row in reduced), scale]))
        for free in sorted(set(range(size)).difference(pivots))
    ]


def snap(rows: Vectors, guess: Sequence[int]) -> Vector:
    """An exact null vector near a guessed one, up to a positive factor.

    The entries at the first independent columns are solved for; the others are kept.

    >>> snap([[3, -1, -1]], [101, 100, 200])
    [1, 1, 2]
    """
    reduced, pivots, scale = reduce_rows(rows)
    result = [scale * entry for entry in guess]
    for pivot, row in zip(pivots, reduced):
        result[pivot] -= dot(row, guess)
    return primitive(result)


def adjugate(matrix: Vectors) -> tuple[list[Vector], int]:
    """The adjugate and the determinant of a positive definite matrix."""
    size = len(matrix)
    reduced = reduce_rows([[*row, *unit] for row, unit in zip(matrix, identity(size))])
    return [row[size:] for row in reduced.rows], reduced.scale
