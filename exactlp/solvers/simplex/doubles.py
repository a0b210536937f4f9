"""A program as HiGHS takes it, and the rounding of one number."""

from __future__ import annotations

from typing import NamedTuple

from exactlp.arithmetic.numbers import Number

_LARGEST_EXPONENT = 46  # HiGHS refuses entries from 1e15, and reads 1e20 as infinite


class Doubles(NamedTuple):
    """Bounds list the columns and then the rows, as in `Program`."""

    rows: int
    starts: list[int]
    indices: list[int]
    values: list[float]
    cost: list[float]
    lower: list[float]
    upper: list[float]
    is_in_units: bool  # of the variables' true sizes, so HiGHS should not scale it again
    suits_primal: bool = False  # the primal simplex method, as its first basis is feasible


def double(value: Number, shift: int, largest: int = _LARGEST_EXPONENT) -> float:
    """value · 2^shift, cut off at ±2^largest."""
    numerator, denominator = value.as_integer_ratio()
    if not shift and numerator.bit_length() < largest:
        return int(numerator) / int(denominator)
    if numerator and numerator.bit_length() - denominator.bit_length() + shift >= largest:
        return float(1 << largest if numerator > 0 else -1 << largest)
    if (surplus := min(numerator.bit_length() - 64, -shift)) > 0:  # long division is slow
        numerator, shift = numerator >> surplus, shift + surplus
    top, bottom = int(numerator), int(denominator)
    return (top << shift) / bottom if shift >= 0 else top / (bottom << -shift)
