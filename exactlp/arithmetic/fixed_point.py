"""Fixed-point arithmetic: the integer v stands for v / 2^bits."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from math import isqrt
from operator import mul

from exactlp.arithmetic.vectors import Vector, dot, leading_bits

_GUARD_BITS = 16  # carried beyond those asked for, to absorb the roundings on the way


def unit_vector(v: Sequence[int], bits: int) -> Vector:
    """v / ‖v‖ for v ≠ 0, each entry within two units of the last place."""
    v = leading_bits(v, bits + _GUARD_BITS)
    shift = 2 * bits + 2 * _GUARD_BITS
    norm = isqrt(dot(v, v) << 2 * (bits + _GUARD_BITS))
    factor = (1 << shift + bits + _GUARD_BITS) // norm
    return [entry * factor >> shift - bits for entry in v]


@cache
def log_two(bits: int) -> int:
    """ln 2, from the series of 2 artanh(1/3)."""
    one = 1 << bits + _GUARD_BITS
    return int(sum(2 * one // (k * 3**k) for k in range(1, bits + _GUARD_BITS, 2))) >> _GUARD_BITS


def exp_negative(t: int, bits: int) -> int:
    """e^-t for t ≥ 0, within `bits` units of the last place.

    >>> exp_negative(1 << 40, 40) * 10**6 >> 40
    367879
    """
    halvings, rest = divmod(t, log_two(bits))
    if halvings > bits:
        return 0
    total, term, k = 0, 1 << bits, 0
    while term:
        total += -term if k & 1 else term
        k += 1
        term = (term * rest >> bits) // k
    return total >> halvings


def softmin(values: Sequence[int], bits: int) -> Vector:
    """The convex weights proportional to e^-value."""
    least = min(values)
    weights = [exp_negative(value - least, bits) for value in values]
    total = sum(weights)
    return [(weight << bits) // total for weight in weights]


class Cholesky:
    """The factor L of a positive definite LLᵀ that gains and loses rows and columns."""

    def __init__(self, bits: int) -> None:
        self.bits = bits
        self.rows: list[Vector] = []

    def forward(self, b: Sequence[int]) -> Vector:
        """L⁻¹b."""
        solution: Vector = []
        for row, entry in zip(self.rows, b):
            solution.append(((entry << self.bits) - sum(map(mul, row, solution))) // row[-1])
        return solution

    def solve(self, b: Sequence[int]) -> Vector:
        """(LLᵀ)⁻¹b."""
        rest = [entry << self.bits for entry in self.forward(b)]
        solution = []
        for row in reversed(self.rows):
            value = rest.pop() // row[-1]
            solution.append(value)
            rest = [a - value * b for a, b in zip(rest, row)]
        return solution[::-1]

    def append(self, column: Sequence[int], diagonal: int) -> bool:
        """Border the matrix; False, with no change, if that is singular at this precision."""
        row = self.forward(column)
        square = (diagonal << self.bits) - dot(row, row)
        if square < 1 << self.bits:
            return False
        self.rows.append([*row, isqrt(square)])
        return True

    def delete(self, position: int) -> None:
        """Drop a row and column, and restore the triangle by Givens rotations."""
        del self.rows[position]
        for i in range(position, len(self.rows)):
            a, b = self.rows[i][i:]
            length = isqrt(a * a + b * b)
            for row in self.rows[i:]:
                u, v = row[i], row[i + 1]
                row[i], row[i + 1] = (a * u + b * v) // length, (a * v - b * u) // length
            self.rows[i].pop()
