"""The columns of an image algorithm, as its current ellipsoid measures them."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from math import isqrt
from operator import mul

from exactlp.arithmetic.vectors import Vector, apply, combine, dot, separates, shortest_rounding
from exactlp.errors import SolverFault
from exactlp.paper.first_order.gram import Gram
from exactlp.paper.rescaling.ellipsoid import Ellipsoid

_GUARD_BITS = 8  # of the inverse norms beyond p, to absorb their rounding


class ImageState:
    """`columns` is keyed by the indices in T, and `A` holds their projections Uᵀaᵢ."""

    def __init__(self, columns: Mapping[int, Sequence[int]], ellipsoid: Ellipsoid) -> None:
        self.columns = dict(columns)
        self.ellipsoid = ellipsoid
        self.last_y: dict[int, int] = {}  # of the last rescaling: weights on A, the heaviest first
        self._project()

    def gram(self) -> Gram:
        """AᵀQA, for the columns aᵢ/‖aᵢ‖_Q."""
        shift = 2 * self._shift - self.ellipsoid.bits

        def products_with(Qy: Vector) -> Vector:
            return [c * dot(a, Qy) >> shift for c, a in zip(self._inverse_norms, self.A)]

        return Gram(
            len(self.columns),
            self.ellipsoid.bits,
            lambda k: products_with([self._inverse_norms[k] * entry for entry in self._QA[k]]),
            lambda x: products_with(self._Qy(x)),
        )

    def image_point(self, x: Vector) -> Vector:
        """UQy for separating weights, in few digits."""
        short = shortest_rounding(self._Qy(x), lambda v: separates(v, self.A))
        if short is None:
            raise SolverFault("a first-order method returned weights that do not separate")
        return combine(short, self.ellipsoid.U)

    def rescale(self, x: Vector) -> None:
        ranked = sorted(zip(x, self._inverse_norms, self.columns), reverse=True)
        self.last_y = {k: weight * c for weight, c, k in ranked if weight}
        used = [a for a, weight in zip(self.columns.values(), x) if weight]
        self.ellipsoid.rescale(used, [weight for weight in x if weight])
        self._measure()

    def lengths(self) -> Iterator[tuple[int, tuple[int, int]]]:
        """Each index in T, with ‖âₖ‖²_Q as a fraction."""
        return zip(self.columns, map(self.ellipsoid.length, self.A, self._squares))

    def remove(self, indices: Sequence[int]) -> list[int]:
        """Algorithm 9. Returns every index that leaves T."""
        before = list(self.columns)
        self.ellipsoid.remove([self.columns[k] for k in indices])  # 2, 4: R := WᵀRW; U := UW
        self._project()  # 3: A := WᵀA, less its zero columns
        return [k for k in before if k not in self.columns]

    def _project(self) -> None:
        projected = {k: self.ellipsoid.coordinates(a) for k, a in self.columns.items()}
        self.columns = {k: a for k, a in self.columns.items() if any(projected[k])}
        self.A = [projected[k] for k in self.columns]
        self.last_y = {}
        self._measure()

    def _Qy(self, x: Sequence[int]) -> Vector:
        """For y = Σ xᵢaᵢ/‖aᵢ‖_Q."""
        return combine(list(map(mul, x, self._inverse_norms)), self._QA)

    def _measure(self) -> None:
        self._QA = [apply(self.ellipsoid.adjugate, a) for a in self.A]
        self._squares = [dot(a, Qa) for a, Qa in zip(self.A, self._QA)]
        largest = max(self._squares, default=0)
        self._shift = largest.bit_length() // 2 + self.ellipsoid.bits + _GUARD_BITS
        self._inverse_norms = [isqrt((1 << 2 * self._shift) // square) for square in self._squares]
