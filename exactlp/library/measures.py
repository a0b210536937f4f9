"""The paper's condition measures of a matrix."""

from __future__ import annotations

from fractions import Fraction
from functools import cached_property
from typing import Any

from exactlp.arithmetic.numbers import integer_column
from exactlp.arithmetic.vectors import scatter
from exactlp.errors import InputError
from exactlp.formats.text.floats import FloatRule, Floats
from exactlp.library.files import matrix_of
from exactlp.library.request import new_watch
from exactlp.library.results import MatrixResult
from exactlp.model.matrix import Matrix
from exactlp.model.options import Request
from exactlp.paper.rescaling.goffin import negative_interval, positive_interval
from exactlp.paper.rescaling.measures import encoding_length, greedy_measures
from exactlp.questions.asking import ask

_MOST_PRECISION = 10_000  # bits: more is a slip, and would never finish
_LARGEST_RANK_TO_INVERT = 64  # beyond it, a better bound than θ_A costs too much


class Measures:
    """The condition measures of a matrix A.

    A column with fractions counts as its least integer multiple, which leaves ρ_A as it is.

    Attributes:
        basis: The indices of independent columns whose norms have the greatest product.
        rank: The rank of A.
        delta_squared: Δ_A², the square of that product.
        theta: θ_A = 1 / (m² Δ_A²), a lower bound on |ρ_A| unless that is 0.
        encoding_length: The bits that it takes to write A down.
    """

    def __init__(self, matrix: Matrix, precision: int, time_limit: float | None) -> None:
        self._matrix = Matrix(matrix.rows, [dict(integer_column(a)[0]) for a in matrix.columns])
        self._columns = [integer_column(a)[0] for a in self._matrix.columns]
        self._precision, self._time_limit = precision, time_limit
        greedy = greedy_measures(self._columns, matrix.rows, new_watch(time_limit), use_flint=True)
        self.basis: list[int] = greedy.basis
        self.rank: int = len(greedy.basis)
        self.delta_squared: int = greedy.delta_squared
        self.theta: Fraction = Fraction(1, greedy.inverse_theta)
        self.encoding_length: int = encoding_length(self._columns, matrix.rows)

    @property
    def rho_sign(self) -> int:
        """The sign of Goffin's measure, from a checked pair that is found on first use."""
        return 1 if not self._pair.kernel_support else 0 if self._pair.image_support else -1

    @cached_property
    def rho_interval(self) -> tuple[Fraction, Fraction] | None:
        """Proved bounds on |ρ_A|; None for the zero matrix, which has no ρ_A."""
        if not self.rank:
            return None
        if self.rho_sign == 0:
            return Fraction(0), Fraction(0)
        if self.rho_sign < 0 and self.rank > _LARGEST_RANK_TO_INVERT:
            return self.theta, Fraction(1)
        columns = [scatter(self._matrix.rows, a, a.values()) for a in self._columns]
        if self.rho_sign > 0:
            watch = new_watch(self._time_limit)
            return positive_interval(columns, self._pair.y or [], self._precision, watch)
        lower, upper = negative_interval(columns, self._pair.x or [], self.basis)
        return max(lower, self.theta), upper

    @cached_property
    def _pair(self) -> MatrixResult:
        watch = new_watch(self._time_limit)
        return MatrixResult(ask(self._matrix, Request(), watch))

    def __repr__(self) -> str:
        return f"<Measures: rank {self.rank}, Δ² of {self.delta_squared.bit_length()} bits>"


def measures(
    A: Any,
    *,
    precision: int = 20,
    time_limit: float | None = None,
    floats: FloatRule | None = None,
) -> Measures:
    """Δ_A², θ_A, the rank, a greedy basis, and ρ_A to `precision` bits when it is positive.

    Examples:
        >>> found = measures([[3, 0, 1], [4, 2, 0]])
        >>> found.basis, found.delta_squared, found.theta, found.rho_sign
        ([0, 1], 100, Fraction(1, 400), 1)
    """
    if type(precision) is not int or not 1 <= precision <= _MOST_PRECISION:
        raise InputError(f"the precision is a number of bits from 1 to {_MOST_PRECISION:,}")
    with new_watch(time_limit):
        matrix = matrix_of(A, Floats(floats))
    if not matrix.columns:
        raise InputError("the matrix has no columns")
    return Measures(matrix, precision, time_limit)
