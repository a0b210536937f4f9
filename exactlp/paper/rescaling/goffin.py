"""Proved rational bounds on Goffin's measure ρ_A."""

from __future__ import annotations

from collections import deque
from collections.abc import Sequence
from fractions import Fraction
from math import isqrt
from typing import TypeAlias

from exactlp.arithmetic.elimination import adjugate, products
from exactlp.arithmetic.fixed_point import unit_vector
from exactlp.arithmetic.vectors import Vector, Vectors, apply, as_mpz, combine, dot
from exactlp.paper.first_order.unit_columns import column_weights, unit_gram
from exactlp.paper.first_order.wolfe import corrals
from exactlp.watch import Watch

Interval: TypeAlias = tuple[Fraction, Fraction]

_SPARE_BITS = 48  # of Wolfe's precision, beyond those that the thinness of the cone takes
_GUARD_BITS = 4  # of each bound, so that its rounding takes little of the allowed gap
_ROUGH_BITS = 16  # of the bounds on a negative measure, which are far apart anyway


def positive_interval(columns: Vectors, y: Sequence[int], precision: int, watch: Watch) -> Interval:
    """lower ≤ ρ_A ≤ upper with upper/lower ≤ 1 + 2^-precision, given some Aᵀy > 0.

    Any direction bounds ρ_A from below, and any point of conv(Â) from above. Wolfe's algorithm
    supplies both, in ever more bits.
    """
    columns, digits = as_mpz(columns), precision + _GUARD_BITS
    thinness = _margin(columns, y, 1).denominator.bit_length()
    bits = 2 * thinness + precision + _SPARE_BITS
    while True:
        y, upper = _nearest(columns, bits, digits, watch)
        if min(apply(columns, y)) > 0:
            lower = _margin(columns, y, digits)
            if (upper - lower) * 2**precision <= lower:
                return lower, upper
        bits *= 2


def is_shown_thinner(columns: Vectors, width: Fraction, watch: Watch) -> bool:
    """Whether Wolfe's algorithm finds a point of conv(Â) that proves ρ_A < width."""
    thinness = (width.denominator // width.numerator).bit_length()
    return _nearest(columns, 2 * thinness + _SPARE_BITS, _SPARE_BITS, watch)[1] < width


def _nearest(columns: Vectors, bits: int, digits: int, watch: Watch) -> tuple[Vector, Fraction]:
    """The direction of a point of conv(Â) near 0, and an upper bound on its length."""
    gram = unit_gram([unit_vector(a, bits) for a in columns], bits)
    corral = deque(corrals(gram, watch), maxlen=1)[0]
    members = [columns[k] for k in corral.members]
    weights = column_weights(columns, corral.members, corral.weights, bits)
    y = combine(weights, members)
    total = sum(w * isqrt(dot(a, a) << 2 * bits) for w, a in zip(weights, members))
    return y, min(_root(dot(y, y) << 2 * bits, total * total, digits)[1], Fraction(1))


def negative_interval(columns: Vectors, x: Sequence[int], basis: Sequence[int]) -> Interval:
    """lower ≤ |ρ_A| ≤ upper, from x > 0 with Ax = 0 and a basis of the columns.

    conv(Â) holds ±t·âⱼ for each basic j, and so a ball. The dual basis gives directions in which
    conv(Â) is thin.
    """
    basic = as_mpz([columns[j] for j in basis])
    inverse, determinant = adjugate(products(basic, basic))
    squares = [dot(a, a) for a in columns]
    total = sum(weight * (isqrt(square) + 1) for weight, square in zip(x, squares) if square)
    least = min(x[j] * isqrt(squares[j]) for j in basis)
    trace = sum(inverse[i][i] * squares[j] for i, j in enumerate(basis))
    lower = _root(least * least * determinant, total * total * trace, _ROUGH_BITS)[0]
    upper = Fraction(1)
    for dual in (combine(row, basic) for row in inverse):
        norm = dot(dual, dual)
        cosines = [(value, square) for value, square in zip(apply(columns, dual), squares) if value]
        for sign in (1, -1):
            reach = [
                _root(v * v, square * norm, _ROUGH_BITS)[1] for v, square in cosines if sign * v > 0
            ]
            upper = min(upper, max(reach))
    return lower, upper


def _margin(columns: Vectors, y: Sequence[int], bits: int) -> Fraction:
    """A lower bound on the least cosine between y and a column."""
    square = dot(y, y)
    return min(_root(dot(a, y) ** 2, dot(a, a) * square, bits)[0] for a in columns)


def _root(numerator: int, denominator: int, bits: int) -> Interval:
    """Dyadic bounds of relative width about 2^-bits on the root of a positive fraction."""
    shift = bits + max(denominator.bit_length() - numerator.bit_length(), 0) // 2 + 1
    floor = isqrt((numerator << 2 * shift) // denominator)
    exact = floor * floor * denominator == numerator << 2 * shift
    return Fraction(floor, 1 << shift), Fraction(floor + (not exact), 1 << shift)
