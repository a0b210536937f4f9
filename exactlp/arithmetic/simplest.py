"""The simple fraction that a rounded number came from."""

from __future__ import annotations

from fractions import Fraction

from exactlp.arithmetic.numbers import Number, quotient

DOUBLE_BITS = 53  # of a double's significand
_UNITS_IN_THE_LAST_PLACE = 8  # a few operations, or one mild cancellation such as 1 - 0.99


def simplest(value: Number, bits: int = DOUBLE_BITS, digits: int | None = None) -> Number:
    """The simple number near a float of this precision, or the value itself if there is none.

    If the float was printed with so many `digits`, what rounds to them is near too. A number is
    simple if it takes at most two thirds of the digits that are known, so a random double has one
    near it about once in 100,000 times.

    >>> simplest(Fraction(1.1 * 3)), simplest(Fraction("0.142857"), digits=6)
    (Fraction(33, 10), Fraction(1, 7))
    >>> simplest(Fraction(3.141592653589793)) == 3.141592653589793
    True
    """
    if value.denominator == 1 and value.numerator.bit_length() <= bits:
        return value
    size = abs(Fraction(value))
    near = _UNITS_IN_THE_LAST_PLACE * _power_below(size, 2) / 2 ** (bits - 1)
    leading = _power_below(size, 10)
    if digits is not None:
        near = max(near, leading / 10 ** (digits - 1) / 2)
    room = 1 << (2 * (size // near).bit_length() // 3)
    unit = leading * 10 / _power_below(Fraction(room), 10)
    found = _short_convergent(size, near, room) or round(size / unit) * unit
    if abs(found - size) > near:
        return value
    return quotient(found.numerator if value > 0 else -found.numerator, found.denominator)


def _power_below(size: Fraction, base: int) -> Fraction:
    """The greatest power of the base that is at most this."""
    length = size.numerator.bit_length() - size.denominator.bit_length()
    power = Fraction(base) ** (length if base == 2 else length * 30103 // 100_000) * base
    while power > size:
        power /= base
    return power


def _short_convergent(size: Fraction, near: Fraction, room: int) -> Fraction | None:
    """The first p/q of the continued fraction that is near enough, if pq fits in the room."""
    top, bottom = size.numerator, size.denominator
    p, q, p_before, q_before = 1, 0, 0, 1
    while p * q <= room:
        # The remainder of Euclid's algorithm is |size - p/q| times both denominators.
        if p and q and bottom * near.denominator <= near.numerator * q * size.denominator:
            return Fraction(p, q)
        whole, rest = divmod(top, bottom)
        p, q, p_before, q_before = whole * p + p_before, whole * q + q_before, p, q
        top, bottom = bottom, rest
    return None
