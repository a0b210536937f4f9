"""The one number parser: integers, fractions and decimals, all exact."""

from __future__ import annotations

import re
from collections.abc import Callable, Container, Iterable
from fractions import Fraction

from exactlp.arithmetic.numbers import PLAIN_DIGITS, Number, integer_from_digits, quotient
from exactlp.errors import InputError
from exactlp.formats.text.limits import (
    MAX_DIGITS,
    MAX_EXPANDED_DIGITS,
    MAX_EXPONENT,
    check_dimension,
)
from exactlp.formats.text.wording import quoted

_MAX_BITS = int(MAX_DIGITS * 3.3219281) + 1  # the limit on digits, for a number that is computed
_DOUBLE_BITS = 1100  # beyond any value that a floating-point program prints
_FLOAT_DIGITS = range(13, 26)  # so many significant digits look like a printed float
_ROUNDED_THIRDS = ("333333", "666666", "666667")
_LONGEST_UNROUNDED = 6  # characters of a decimal that is too short to look rounded
DECIMAL = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
# As C's `%a` and Python's `float.hex` print. Without its exponent, `0x1F` is more likely a label.
HEXADECIMAL = r"0[xX](?:[0-9a-fA-F]++\.?[0-9a-fA-F]*+|\.[0-9a-fA-F]++)[pP][-+]?[0-9]++"
_NOT_FINITE = ("inf", "infinity", "nan", "∞")


class NotANumber(InputError):
    """The text is not spelled like a number, as opposed to being too large or dividing by 0."""


def parse_number(text: str) -> Number:
    """The exact value of a number's text.

    >>> parse_number("−12"), parse_number("6/8"), parse_number("0.1"), parse_number("2.5e3")
    (-12, Fraction(3, 4), Fraction(1, 10), 2500)
    """
    body = text.strip()
    if not body.isascii():
        body = body.replace("−", "-").replace("–", "-").replace("⁄", "/")
    digits = _unsigned(body)
    if not body.isascii():
        raise _not_a_number(text)
    if digits.isdigit():
        return _integer(body)
    if digits[1:2] in ("x", "X") and re.fullmatch(HEXADECIMAL, digits):
        return _hexadecimal(body)
    numerator, slash, denominator = body.partition("/")
    if not slash:
        return _decimal(body, text)
    if not (_unsigned(numerator).isdigit() and _unsigned(denominator).isdigit()):
        raise _not_a_number(text)
    divisor = _integer(denominator)
    if not divisor:
        raise InputError(f"{quoted(text)} divides by zero")
    return quotient(_integer(numerator), divisor)


def check_hexadecimals(numbers: Iterable[str], variables: Container[str]) -> None:
    """Refuse `0x1p+1` where `x1p` is a variable, and `0x1p3` where `x1p3` is one."""
    for text in numbers:
        if "p" in text or "P" in text:
            name = re.split("[-+]", text.lstrip("+-"))[0][1:]
            if name in variables:
                raise InputError(
                    f"{quoted(text)} could be a hexadecimal number, or 0 times the variable "
                    f"{quoted(name)}; write a decimal, or a space after the 0"
                )


def parse_count(text: str, what: str) -> int:
    """A declared number of rows or columns."""
    if not (text.isascii() and text.isdigit()):
        raise InputError(f"expected the number of {what}, found {quoted(text)}")
    count = _integer(text)
    check_dimension(count, what)
    return count


def bits(value: Number) -> int:
    return max(value.numerator.bit_length(), value.denominator.bit_length())


def checked(value: Number) -> Number:
    """A computed value: an `int` when whole, and within the limit on digits."""
    check_bits(bits(value))
    return value.numerator if value.denominator == 1 else value


def whole_power(base: Number, count: int) -> Number:
    """Refused before it is computed, if it is sure to be too long."""
    check_bits(max(bits(base) - 1, 1) * abs(count))
    return quotient(1, base**-count) if count < 0 else base**count


def check_bits(count: int) -> None:
    if count > _MAX_BITS:
        raise _too_many_digits()


def significant_digits(decimal: str) -> str:
    """Without sign, point, exponent, and the zeros at either end.

    >>> significant_digits("-0.0120e5")
    '12'
    """
    return decimal.lower().partition("e")[0].replace(".", "").lstrip("+-").strip("0")


def looks_rounded(text: str) -> bool:
    """Whether a decimal has the digits of a printed float, or of a cut-off third.

    >>> [looks_rounded(text) for text in ("0.30000000000000004", "0.666667", "0.125", "2.5000")]
    [True, True, False, False]
    """
    digits = significant_digits(text)
    is_decimal = "." in text and digits.isdigit()
    return is_decimal and (len(digits) in _FLOAT_DIGITS or digits.endswith(_ROUNDED_THIRDS))


class Numbers(dict[str, Number]):
    """The numbers of one input by their text, each parsed on first use.

    `meant` is asked about each decimal that is long enough to be a printed float. It gives the
    number that the decimal stands for.
    """

    def __init__(self, meant: Callable[[str, Number], Number] = lambda text, value: value) -> None:
        self.rounded: list[str] = []
        self._meant, self._expanded_digits = meant, 0

    def __missing__(self, text: str) -> Number:
        value: Number
        top, slash, bottom = text.partition("/")
        if len(text) < PLAIN_DIGITS and text.isascii() and top.removeprefix("-").isdigit():
            if not slash:
                value = self[text] = int(text)
                return value
            if bottom.isdigit() and (divisor := int(bottom)):
                value = Fraction(int(top), divisor)
                value = self[text] = value.numerator if value.denominator == 1 else value
                return value
        value = parse_number(text)
        if not text.isdigit():
            self.charge(value, len(text))
            if (
                len(text) > _LONGEST_UNROUNDED
                and "." in text
                and (value.denominator > 1 or "e" in text)
            ):
                written, value = value, self._meant(text, value)
                if value is written and looks_rounded(text):
                    self.rounded.append(text)
        self[text] = value
        return value

    def charge(self, value: Number, written: int = 0) -> None:
        """Count a huge value against the budget, as far as its digits are not written out."""
        size = bits(value)
        if size > _DOUBLE_BITS:
            self._expanded_digits += max(0, size * 3 // 10 - written)
            if self._expanded_digits > MAX_EXPANDED_DIGITS:
                raise InputError(
                    f"exponents and products expand to more than {MAX_EXPANDED_DIGITS:,} digits "
                    "in all, which is the limit"
                )


def _unsigned(text: str) -> str:
    return text[1:] if text.startswith(("+", "-")) else text


def _integer(text: str) -> int:
    if len(text) > MAX_DIGITS and len(_unsigned(text)) > MAX_DIGITS:
        raise _too_many_digits()
    return integer_from_digits(text)


def _exponent(digits: str, text: str) -> int:
    if abs(power := _integer(digits)) > MAX_EXPONENT:
        raise InputError(f"the exponent of {quoted(text)} is beyond the limit of {MAX_EXPONENT:,}")
    return power


def _decimal(body: str, text: str) -> Number:
    body = body.lower()
    if "d" in body and "." in body:  # Fortran's 1.0D3; a bare 1D3 is more likely a label
        body = body.replace("d", "e")
    mantissa, marker, exponent = body.partition("e")
    whole, _, decimals = mantissa.partition(".")
    if not (_unsigned(whole) + decimals).isdigit() or (
        marker and not _unsigned(exponent).isdigit()
    ):
        raise _not_a_number(text)
    power = _exponent(exponent, text) if marker else 0
    digits = _integer(whole + decimals)
    power -= len(decimals)
    scale: int = 10 ** abs(power)
    return digits * scale if power >= 0 else quotient(digits, scale)


def _hexadecimal(body: str) -> Number:
    mantissa, _, exponent = body.lower().partition("p")
    whole, _, places = mantissa.replace("x", "").partition(".")
    power = _exponent(exponent, body) - 4 * len(places)
    check_bits(4 * len(whole + places))
    digits = int(whole + places, 16)
    return digits << power if power >= 0 else quotient(digits, 1 << -power)


def _not_a_number(text: str) -> NotANumber:
    finite = "finite " if text.lower().lstrip("+-") in _NOT_FINITE else ""
    return NotANumber(f"{quoted(text)} is not a {finite}number")


def _too_many_digits() -> InputError:
    return InputError(f"a number has more than {MAX_DIGITS:,} digits, which is the limit")
