"""The paper's "without loss of generality, A has full row rank"."""

from __future__ import annotations

from collections.abc import Sequence

from exactlp.arithmetic.elimination import products, reduce_rows
from exactlp.arithmetic.vectors import Vector, Vectors, as_mpz, combine, primitive


class Span:
    """Coordinates on im(A) that keep its lengths and angles, and so keep ρ_A.

    An orthonormal basis is irrational, so U is an integer one in echelon form. A point Uc has the
    coordinates c and a column a the coordinates Uᵀa, so their product is as it was. Wherever the
    paper starts from the identity, points start from G = UᵀU and columns from G⁻¹.

    G ⪰ I, which the rounding relies on. If A has full row rank, U = G = I.
    """

    def __init__(self, columns: Vectors) -> None:
        self._rows = len(columns[0])
        self._U = as_mpz([primitive(u) for u in reduce_rows(as_mpz(columns)).rows])
        self.G = products(self._U, self._U)
        self.A = dict(enumerate(as_mpz(products(self._U, columns))))

    def point(self, coordinates: Sequence[int]) -> Vector:
        return combine(coordinates, self._U) or [0] * self._rows
