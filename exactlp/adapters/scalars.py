"""Python's many kinds of number, made exact or refused."""

from __future__ import annotations

import numbers
from decimal import Decimal
from fractions import Fraction
from typing import Any

from exactlp.arithmetic.numbers import Number
from exactlp.arithmetic.simplest import DOUBLE_BITS
from exactlp.errors import InputError
from exactlp.formats.text.floats import Floats
from exactlp.formats.text.number import parse_number

_SHOWN_CHARACTERS = 40  # of a refused value, in the message
_DOUBLE_RANGE = 1e308  # from here on, a float of 53 bits may overflow a double
_RATIONALS = {("flint", "fmpz"), ("flint", "fmpq"), ("sympy", "PythonMPQ")}


def exact(value: Any, floats: Floats) -> Number:
    """The exact number that a value stands for.

    >>> exact(0.1, Floats()), exact("2/6", Floats()), exact(0.5, Floats("binary"))
    (Fraction(1, 10), Fraction(1, 3), Fraction(1, 2))
    """
    if type(value) is int:
        return value
    if isinstance(value, float):
        return floats.exact(float.__repr__(value), value)
    if isinstance(value, numbers.Rational):  # NumPy's, SymPy's, Sage's and gmpy2's register here
        return _ratio(value)
    if isinstance(value, str):
        return parse_number(value.strip())
    if isinstance(value, Decimal):
        return parse_number(str(value))
    return _from_library(value, floats)


def library_of(given: object) -> str:
    """The package that an object's class comes from."""
    return str(type(given).__module__).partition(".")[0]


def _from_library(value: Any, floats: Floats) -> Number:
    library, kind = library_of(value), type(value).__name__
    if library == "numpy" and kind.startswith("bool"):
        return int(value)
    if library == "numpy" and isinstance(value, numbers.Real):
        import numpy as np

        return floats.exact(str(value), value, np.finfo(type(value)).nmant + 1)  # type: ignore[type-var]
    if (library, kind) in _RATIONALS:
        return _ratio(value)
    if library == "sympy" and getattr(value, "is_Float", False):
        import sympy

        return _long_float(value, Fraction(_ratio(sympy.Rational(value))), value._prec, floats)
    if library == "sage" and kind.startswith(("RealNumber", "RealLiteral", "RealDoubleElement")):
        return _long_float(value, value, value.prec(), floats)
    raise InputError(f"{str(value)[:_SHOWN_CHARACTERS]} ({kind}) is not a rational number")


def _long_float(value: Any, binary: Any, precision: int, floats: Floats) -> Number:
    """A float of any precision. One that is a double prints as a double would."""
    is_double = precision == DOUBLE_BITS and 0 < abs(float(value)) < _DOUBLE_RANGE
    text = repr(float(value)) if is_double else str(value)
    return floats.exact(text, binary, max(precision, DOUBLE_BITS))


def _ratio(value: Any) -> Number:
    top, bottom = value.numerator, value.denominator
    if callable(top):  # in Sage
        top, bottom = top(), bottom()
    return int(top) if bottom == 1 else Fraction(int(top), int(bottom))
