"""Dense integer vectors. Entries are all `int` or all `mpz`; the code serves both."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from math import gcd
from operator import mul
from typing import TypeAlias

Vector: TypeAlias = list[int]
Vectors: TypeAlias = Sequence[Sequence[int]]

_EVERY_ROUNDING_UP_TO = 4  # each size of the largest entry is tried up to this one
_ROUNDING_SHARE = 3  # from there on, a rounding has about 1/3 more bits than the last


def dot(u: Iterable[int], v: Iterable[int]) -> int:
    return sum(map(mul, u, v))


def apply(rows: Vectors, v: Sequence[int]) -> Vector:
    """The product of a matrix, given by rows, with v."""
    return [sum(map(mul, row, v)) for row in rows]


def combine(weights: Sequence[int], vectors: Vectors) -> Vector:
    """The sum of the vectors with these weights."""
    return [sum(map(mul, weights, row)) for row in zip(*vectors)]


def transpose(vectors: Vectors) -> list[Vector]:
    return list(map(list, zip(*vectors)))


def identity(size: int, diagonal: int = 1) -> list[Vector]:
    return [[0] * i + [diagonal] + [0] * (size - i - 1) for i in range(size)]


def scatter(size: int, positions: Iterable[int], values: Iterable[int]) -> Vector:
    """The vector with these values at these positions, and zeros elsewhere."""
    result = [0] * size
    for position, value in zip(positions, values):
        result[position] = value
    return result


def longest(v: Sequence[int]) -> int:
    """The bit length of the largest entry."""
    return max(max(v, default=0), -min(v, default=0)).bit_length()


def primitive(v: Sequence[int]) -> Vector:
    """The positive multiple of v with coprime entries.

    >>> primitive([4, -6, 0]), primitive([0, 0])
    ([2, -3, 0], [0, 0])
    """
    divisor = gcd(*v)
    return [entry // divisor for entry in v] if divisor > 1 else list(v)


def divide_rounding(numerator: int, denominator: int) -> int:
    """The integer nearest to a fraction with a positive denominator."""
    return (2 * numerator + denominator) // (2 * denominator)


def leading_bits(v: Sequence[int], bits: int) -> Vector:
    """v over a power of two, rounded so that its largest entry has about `bits` bits."""
    shift = longest(v) - bits
    if shift <= 0:
        return list(v)
    half = 1 << (shift - 1)
    return [(entry + half) >> shift for entry in v]


def roundings(v: Sequence[int]) -> Iterator[Vector]:
    """Ever finer integer vectors near the direction of v, ending with v itself."""
    largest, target = max(map(abs, v), default=0), 1
    while target < largest:
        yield [divide_rounding(entry * target, largest) for entry in v]
        growth = max(2, 1 << target.bit_length() // _ROUNDING_SHARE)
        target = target + 1 if target < _EVERY_ROUNDING_UP_TO else target * growth
    yield list(v)


def shortest_rounding(v: Sequence[int], is_good: Callable[[Vector], bool]) -> Vector | None:
    """The coarsest rounding of v that is good, or None if v itself is not."""
    return next(filter(is_good, roundings(v))) if is_good(list(v)) else None


def separates(y: Sequence[int], columns: Vectors) -> bool:
    """Whether Aᵀy > 0."""
    return all(sum(map(mul, column, y)) > 0 for column in columns)


def as_mpz(vectors: Vectors) -> list[Vector]:
    from gmpy2 import mpz

    return [list(map(mpz, v)) for v in vectors]
