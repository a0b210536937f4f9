"""Exact numbers, and their text at any length."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Mapping
from fractions import Fraction
from math import inf, lcm
from operator import countOf, methodcaller
from typing import TypeAlias, TypeVar, cast

Number: TypeAlias = int | Fraction
_Given = TypeVar("_Given")
_Made = TypeVar("_Made")

_MOSTLY = 0.9  # with this share of integers, a shortcut for the fractions costs more than it saves
# Below the smallest digit limit (640) that a program can set on str() and int().
_PLAIN_BITS = 2000
PLAIN_DIGITS = 600


def integer_text(value: int) -> str:
    """The decimal digits of an integer, whatever the interpreter's limit on str()."""
    if value.bit_length() < _PLAIN_BITS:
        return str(value)
    from gmpy2 import mpz

    return str(mpz(value))


def integer_from_digits(digits: str) -> int:
    """The integer spelled by ASCII digits with an optional sign, at any length."""
    if len(digits) < PLAIN_DIGITS:
        return int(digits)
    from gmpy2 import mpz

    return int(mpz(digits.lstrip("+"), 10))


def number_text(value: Number) -> str:
    """A number as a certificate spells it.

    >>> number_text(Fraction(-6, 8)), number_text(Fraction(4, 2))
    ('-3/4', '2')
    """
    if type(value) is int and value.bit_length() < _PLAIN_BITS:
        return str(value)
    if type(value).__name__ == "mpq":  # GMP spells it alike, and has no limit
        return str(value)
    numerator, denominator = value.as_integer_ratio()
    if denominator == 1:
        return integer_text(numerator)
    if numerator.bit_length() < _PLAIN_BITS > denominator.bit_length():
        return f"{numerator}/{denominator}"
    return f"{integer_text(numerator)}/{integer_text(denominator)}"


def number_from_text(text: str) -> Number:
    """The inverse of `number_text`, for text that the checker has accepted."""
    numerator, _, denominator = text.partition("/")
    if not denominator:
        return integer_from_digits(numerator)
    return Fraction(integer_from_digits(numerator), integer_from_digits(denominator))


Field: TypeAlias = Callable[..., Fraction]
"""`Fraction`, or gmpy2's `mpq` standing in for it."""

_MOST_ENTRIES_WITHOUT_GMP = 1200  # up to which a solve is over before gmpy2 would have loaded


def field_for(entries: int) -> Field:
    """`mpq` is ten times as fast as `Fraction`, but takes longer to load than a small solve."""
    if entries <= _MOST_ENTRIES_WITHOUT_GMP:
        return Fraction
    from gmpy2 import mpq

    return cast(Field, mpq)


magnitude = cast(Callable[[Number], Number], abs)
"""`abs`, for which type checkers cannot tell that a `Number` stays one."""


def quotient(numerator: Number, denominator: Number) -> Number:
    """An exact quotient that stays an `int`, and so stays fast, where it can."""
    whole, rest = divmod(numerator, denominator)
    return Fraction(numerator, denominator) if rest else whole


def as_fraction(value: Number) -> Fraction:
    """A `Fraction` of `int`s, whichever field the value came from."""
    return Fraction(int(value.numerator), int(value.denominator))


def simplified(value: Number) -> Number:
    """An `int` if it is whole, and otherwise a `Fraction`, whichever field it came from."""
    return int(value.numerator) if value.denominator == 1 else as_fraction(value)


def nearest_float(value: Number) -> float:
    """For a tool that wants one. Beyond their range it is infinite."""
    try:
        return float(value)
    except OverflowError:
        return inf if value > 0 else -inf


def are_whole(values: Iterable[Number]) -> bool:
    return set(map(type, values)) <= {int}


def map_shared(function: Callable[[_Given], _Made], values: Collection[_Given]) -> list[_Made]:
    """Once for each object: readers share one among equal numbers, and a fraction is slow to use.

    >>> map_shared(print, [7] * 3)
    7
    [None, None, None]
    """
    names = list(map(id, values))
    distinct = dict(zip(names, values))
    return list(map(dict(zip(distinct, map(function, distinct.values()))).__getitem__, names))


def as_doubles(values: Collection[Number]) -> list[float]:
    """The nearest doubles, or OverflowError."""
    if countOf(map(type, values), int) >= _MOSTLY * len(values):
        return list(map(float, values))
    return map_shared(_quotient_as_double, values)


def _quotient_as_double(value: Number) -> float:
    top, bottom = value.as_integer_ratio()
    return float(top / bottom)


def clear_denominators(values: Collection[Number]) -> tuple[list[int], int]:
    """The values times their common denominator, and that denominator.

    >>> clear_denominators([Fraction(1, 2), Fraction(2, 3), 1])
    ([3, 4, 6], 6)
    """
    if are_whole(values):
        return cast(list[int], list(values)), 1
    ratios = list(map(methodcaller("as_integer_ratio"), values))
    denominators = {bottom for _, bottom in ratios}
    common = 1
    for denominator in sorted(denominators, reverse=True):
        if common % denominator:
            common = lcm(common, denominator)
    factors = {denominator: common // denominator for denominator in denominators}
    return [top * factors[bottom] for top, bottom in ratios], common


def integer_column(column: Mapping[int, Number]) -> tuple[dict[int, int], int]:
    """The least integer multiple of a column, and the factor."""
    if are_whole(column.values()):
        return cast(dict[int, int], column), 1
    entries, factor = clear_denominators(column.values())
    return dict(zip(column, entries)), factor
