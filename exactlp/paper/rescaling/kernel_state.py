"""The vectors of a kernel algorithm, kept as in the proof of Theorem 2.1.

An update takes O(n) operations and a rescaling O(n²). Here ⟨u, v⟩ is uᵀMᵀMv: the Euclidean
product of Algorithm 1's rescaled matrix, and Algorithm 6's ⟨u, v⟩_Q but for a common factor.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from math import isqrt
from operator import mul

from exactlp.arithmetic.elimination import independent, products, reduce_rows
from exactlp.arithmetic.vectors import Vector, Vectors, apply, combine, dot, longest, primitive
from exactlp.paper.rescaling.projection import Projection
from exactlp.paper.rescaling.stretch import Stretch

_SPARE_BITS = 16  # added when the units of x shrink, so that they seldom have to


class KernelState:
    """Â_S and x; and y = Âx, z = (⟨aⱼ, y⟩), F = (⟨aᵢ, aⱼ⟩) and Πx, which follow exactly.

    `columns` is keyed by the indices in S. Everything else goes by position in it.
    """

    guaranteed_growth = (9, 4)  # (3/2)², as a rescaling raises the volume of P_A by 3/2

    def __init__(self, columns: Mapping[int, Sequence[int]], Q: Stretch) -> None:
        """Π := Π^K of Â; xⱼ := 1 for all j; y := Âx."""
        self.columns, self.Q = dict(columns), Q
        self._multiples = _inverse_roots(_squares(list(columns.values()), Q.initial), Q.bits)
        self.A = [[c * entry for entry in a] for c, a in zip(self._multiples, columns.values())]
        self.Pi = Projection(self.A)
        self.x = [1] * len(columns)
        self.Pi_x = self.Pi.times(self.x)
        self.y = combine(self.x, self.A)
        self.z = apply(self.A, apply(Q.MM, self.y))
        self.y_squared = dot(self.x, self.z)
        self._initial_squares = _squares(self.A, Q.initial)
        self._F: dict[int, Vector] = {}  # a column is computed when first used
        self._set_diagonal(_squares(self.A, Q.MM))

    def projection_is_positive(self) -> bool:
        """Πx > 0."""
        return min(self.Pi_x, default=1) > 0

    def projection(self) -> dict[int, int]:
        """x̄ⱼ := (Πx)ⱼ/‖aⱼ‖, for the columns as they were given."""
        return dict(zip(self.columns, primitive(list(map(mul, self._multiples, self.Pi_x)))))

    def cosines(self) -> Vector:
        """The ⟨aⱼ, y⟩/‖aⱼ‖, times one common factor."""
        return list(map(mul, self.z, self._inverse_norms))

    def least_cosine(self) -> int:
        cosines = self.cosines()
        return cosines.index(min(cosines))

    def is_below_minus_epsilon(self, k: int) -> bool:
        """⟨aₖ, y⟩ < −ε‖aₖ‖‖y‖, by the squares of both sides."""
        scaled = self.z[k] * self.Q.inverse_epsilon
        return scaled < 0 and scaled * scaled > self._a_squared[k] * self.y_squared

    def update(self, k: int) -> None:
        """The Dunagan–Vempala update."""
        beta = self._step_length(k)  # β = −⟨aₖ, y⟩/‖aₖ‖²
        self.x[k] += beta  # x := x + βeₖ
        self.y_squared += beta * (2 * self.z[k] + beta * self._a_squared[k])
        self.y = _plus(self.y, beta, self.A[k])  # y := y + βaₖ
        self.z = _plus(self.z, beta, self._column_of_F(k))  # z := z + βfₖ
        self.Pi_x = _plus(self.Pi_x, beta, self.Pi[k])  # Πx := Πx + βΠₖ

    def rescale(self) -> None:
        """A := (I + ŷŷᵀ)A, which doubles y."""
        w = self.Q.rescale(self.y)
        u, length = apply(self.A, w), dot(w, self.y)  # z/‖y‖ and ‖y‖
        self._F = {k: _plus(f, 3 * u[k], u) for k, f in self._F.items()}  # F := F + 3zzᵀ/‖y‖²
        self._set_diagonal([f + 3 * v * v for f, v in zip(self._a_squared, u)])
        self.z = _plus(self.z, 3 * length, u)
        self.y_squared += 3 * length * length

    def lengths(self) -> Iterator[tuple[int, tuple[int, int]]]:
        """Each index in S, with ‖âₖ‖²_Q as a fraction."""
        above, below = self.Q.divisor()
        for k, square, initial in zip(self.columns, self._a_squared, self._initial_squares):
            yield k, (square * below, initial * above)

    def potential(self) -> tuple[int, int]:
        """det Q on im(A_S): the inverse square of the ellipsoid's volume."""
        basis = [self.A[j] for j in independent(self.A)]
        now, at_first = (
            reduce_rows(products(basis, products(form, basis))).scale
            for form in (self.Q.MM, self.Q.initial)
        )
        above, below = self.Q.divisor()
        return now * below ** len(basis), at_first * above ** len(basis)

    def bit_length(self) -> int:
        return max(self.Q.bit_length(), longest(self.x))

    def _column_of_F(self, k: int) -> Vector:
        if k not in self._F:
            self._F[k] = apply(self.A, apply(self.Q.MM, self.A[k]))
        return self._F[k]

    def _set_diagonal(self, squares: Vector) -> None:
        self._a_squared = squares
        self._inverse_norms = _inverse_roots(squares, self.Q.bits)

    def _step_length(self, k: int) -> int:
        """Rounded down to p bits or more. As y shrinks, that takes ever smaller units for x."""
        missing = self.Q.bits + 1 + self._a_squared[k].bit_length() - self.z[k].bit_length()
        if missing > 0:
            shift = missing + _SPARE_BITS
            self.x, self.y, self.z, self.Pi_x = (
                [entry << shift for entry in v] for v in (self.x, self.y, self.z, self.Pi_x)
            )
            self.y_squared <<= 2 * shift
        return -self.z[k] // self._a_squared[k]


def _plus(u: Vector, factor: int, v: Sequence[int]) -> Vector:
    return [a + factor * b for a, b in zip(u, v)]


def _squares(columns: Vectors, form: Vectors) -> Vector:
    return [dot(a, apply(form, a)) for a in columns]


def _inverse_roots(squares: Sequence[int], bits: int) -> Vector:
    """Integers of at least `bits` bits, in proportion to the 1/√square; 1 for a zero."""
    numerator = 1 << max(squares, default=0).bit_length() + 2 * bits
    return [isqrt(numerator // square) if square else 1 for square in squares]
