"""The ellipsoid E(R) of the image algorithms, with its rounding."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

from exactlp.arithmetic.elimination import adjugate, null_space, products
from exactlp.arithmetic.vectors import Vector, Vectors, apply, as_mpz, dot, longest
from exactlp.paper.first_order.gram import precision_for
from exactlp.paper.rescaling.measures import inverse_epsilon


class Ellipsoid:
    """E(R), cut down to the subspace orthogonal to the removed columns.

    The paper's R is `R` / (2^p (1+ε)^t), for t rescalings. It stays in the first coordinates.
    Where the paper takes an orthonormal basis of the subspace, `U` is an integer one, in whose
    coordinates Q is `adjugate` / `determinant`, but for the same factor.
    """

    guaranteed_growth = (16, 9)  # the least factor by which a rescaling raises det R

    def __init__(self, G: Vectors, removed: Vectors = ()) -> None:
        """R := I, in the coordinates of a `Span`."""
        self.G, self.dimension = G, len(G)
        self.bits = precision_for(inverse_epsilon(self.dimension))
        self.R = as_mpz([[entry << self.bits for entry in row] for row in G])
        self.t = 0
        self.removed: list[Sequence[int]] = []
        self.remove(removed)
        self.inverse_epsilon = inverse_epsilon(len(self.U))

    def remove(self, columns: Vectors) -> None:
        """U := UW and R := WᵀRW, for a basis W of what is orthogonal to these columns."""
        self.removed += columns
        self.U = null_space(self.removed, self.dimension)
        self.__dict__.pop("_euclidean", None)
        self._invert()

    def rescale(self, columns: Vectors, x: Sequence[int]) -> None:
        """R := (R + Σ xᵢ aᵢaᵢᵀ/‖aᵢ‖²_Q) / (1+ε), with x scaled to the sum 1; Q := R⁻¹."""
        total = sum(x)
        gammas = [
            (weight * self.determinant, total * self.square(self.coordinates(a)))  # xᵢ/‖aᵢ‖²_Q
            for a, weight in zip(columns, x)
        ]
        added = _form_rounded_down(columns, gammas)
        self.R = [[a + b for a, b in zip(*rows)] for rows in zip(self.R, added)]
        self.t += 1  # the division by 1 + ε
        self._invert()

    def coordinates(self, a: Sequence[int]) -> Vector:
        """Uᵀa, which is zero when a lies in the span of the removed columns."""
        return apply(self.U, a)

    def square(self, coordinates: Sequence[int]) -> int:
        return dot(coordinates, apply(self.adjugate, coordinates))

    def length(self, coordinates: Sequence[int], square: int) -> tuple[int, int]:
        """‖â‖²_Q as a fraction, for the projection a of a column onto the subspace."""
        inverse, determinant = self._euclidean
        above, below = self.divisor()
        euclidean = dot(coordinates, apply(inverse, coordinates))
        return square * above * determinant, euclidean * below * self.determinant

    def divisor(self) -> tuple[int, int]:
        """2^p (1+ε)^t, as a fraction."""
        e = self.inverse_epsilon
        return (e + 1) ** self.t << self.bits, e**self.t

    def potential(self) -> tuple[int, int]:
        """det R on the subspace."""
        above, below = self.divisor()
        rank = len(self.U)
        return self.determinant * below**rank, self._euclidean[1] * above**rank

    def bit_length(self) -> int:
        return max(map(longest, self.R), default=0)

    @cached_property
    def _euclidean(self) -> tuple[list[Vector], int]:
        return adjugate(products(self.U, products(self.G, self.U)))

    def _invert(self) -> None:
        self.adjugate, self.determinant = adjugate(products(self.U, products(self.R, self.U)))


def _form_rounded_down(columns: Vectors, gammas: Sequence[tuple[int, int]]) -> list[Vector]:
    """Σ γᵢaᵢaᵢᵀ + E in integers, with −(2m+1)·I ⪯ E ⪯ 0. So E(R) loses no point to the rounding."""
    rows, m = list(zip(*columns)), len(columns[0])
    shift = 2 * max(map(longest, columns)) + len(columns).bit_length() + m.bit_length()
    factors = [(top << shift) // bottom for top, bottom in gammas]
    form = [[0] * m for _ in range(m)]
    for i, row in enumerate(rows):
        weighted = [factor * entry for factor, entry in zip(factors, row)]
        for j in range(i + 1):
            form[i][j] = form[j][i] = dot(weighted, rows[j]) >> shift
        form[i][i] -= m  # the floors off the diagonal can raise the form by as much
    return form
