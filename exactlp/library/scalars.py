"""Python's many kinds of number, made exact or refused."""

from __future__ import annotations

import numbers
from decimal import Decimal
from fractions import Fraction
from typing import Any

from exactlp.arithmetic.numbers import Number
from exactlp.errors import InputError
from exactlp.formats.text.number import parse_number

_MOST_TRUSTED_DIGITS = 12
_SHOWN_CHARACTERS = 40


def check_float_rule(floats: str | None) -> None:
    if floats not in (None, "decimal", "binary"):
        raise InputError(f'floats is "decimal", "binary" or None, not {floats!r}')


def exact(value: Any, floats: str | None) -> Number:
    """The exact number that a value stands for.

    >>> exact(0.1, None), exact("2/6", None), exact(0.5, "binary")
    (Fraction(1, 10), Fraction(1, 3), Fraction(1, 2))
    """
    if type(value) is int:
        return value
    if isinstance(value, float):
        return _from_float(float.__repr__(value), value, floats, _MOST_TRUSTED_DIGITS)
    if isinstance(value, numbers.Rational):  # NumPy's, SymPy's and gmpy2's register here
        return _ratio(value.numerator, value.denominator)
    if isinstance(value, str):
        return parse_number(value.strip())
    if isinstance(value, Decimal):
        return parse_number(_finite(str(value)))
    return _from_library(value, floats)


def _from_library(value: Any, floats: str | None) -> Number:
    library, kind = type(value).__module__.partition(".")[0], type(value).__name__
    if library == "numpy" and kind.startswith("bool"):
        return int(value)
    if library == "numpy" and isinstance(value, numbers.Real):
        import numpy as np

        # A short float has so few digits that nearly every one of them prints as a short decimal.
        trusted = min(_MOST_TRUSTED_DIGITS, np.finfo(type(value)).precision - 1)  # type: ignore[type-var]
        return _from_float(str(value), value, floats, trusted)
    if library == "flint" and kind in ("fmpz", "fmpq"):
        return _ratio(value.numerator, value.denominator)
    if library == "sympy" and getattr(value, "is_Float", False):
        import sympy

        binary = exact(sympy.Rational(value), None)
        text = (
            repr(float(value))
            if value._prec == 53 and 0 < abs(float(value)) < 1e308
            else str(value)
        )
        return _from_float(text, Fraction(binary), floats, _MOST_TRUSTED_DIGITS)
    raise InputError(f"{str(value)[:_SHOWN_CHARACTERS]} ({kind}) is not a rational number")


def _from_float(text: str, value: Any, floats: str | None, trusted_digits: int) -> Number:
    digits = _finite(text).lower().partition("e")[0].replace(".", "").lstrip("-").strip("0")
    if floats == "binary":
        return _ratio(*value.as_integer_ratio())
    if floats is None and len(digits) > trusted_digits:
        raise InputError(
            f"the float {text} has been rounded, so what it stands for is unclear; pass a Fraction "
            'or a string, or floats="decimal" for the digits shown, or floats="binary" for its bits'
        )
    return parse_number(text)


def _finite(text: str) -> str:
    if "n" in text.lower():
        raise InputError(f"{text} is not a finite number")
    return text


def _ratio(numerator: Any, denominator: Any) -> Number:
    return int(numerator) if denominator == 1 else Fraction(int(numerator), int(denominator))
