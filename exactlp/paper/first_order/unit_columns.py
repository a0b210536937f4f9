"""Between integer columns and the unit columns that a first-order method sees."""

from __future__ import annotations

from collections.abc import Sequence
from math import isqrt

from exactlp.arithmetic.vectors import Vector, Vectors, combine, dot, longest
from exactlp.paper.first_order.gram import Gram


def unit_gram(units: Vectors, bits: int) -> Gram:
    def products_with(y: Sequence[int]) -> Vector:
        return [dot(u, y) >> bits for u in units]

    return Gram(
        len(units),
        bits,
        lambda k: products_with(units[k]),
        lambda x: products_with(combine(x, units)),
    )


def column_weights(columns: Vectors, members: list[int], weights: Vector, bits: int) -> Vector:
    """Turn weights on the unit columns into weights on the columns themselves."""
    shift = max(longest(columns[k]) for k in members) + 2 * bits
    return [
        (weight << shift) // isqrt(dot(columns[k], columns[k]) << 2 * bits)
        for k, weight in zip(members, weights)
    ]
