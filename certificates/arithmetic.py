"""Exact arithmetic in integers. Nothing is reduced: a gcd of long numbers costs too much."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from itertools import chain
from math import lcm
from operator import itemgetter
from typing import Any

from .errors import CertificateError, LimitError, quote, within
from .shapes import are_all

MAX_DIGITS = 1_000_000
MAX_SHARED_DIGITS = 200_000  # lcm is quadratic: reaching MAX_DIGITS would take many seconds
MAX_VECTOR_DIGITS = 1_000_000_000
SHORT_BITS = 600  # up to which a product of denominators is cheaper than their lcm
PIECE = 600  # int() reads 640 digits, whatever the interpreter's limit
NUMERATOR, DENOMINATOR = itemgetter(0), itemgetter(1)

Ratio = tuple[int, int]  # a numerator and a positive denominator
Terms = dict[Any, Ratio]  # by name or by index
Vector = tuple[dict[Any, int], int]  # numerators over one positive denominator


class Numbers(dict[str, Ratio]):
    """The numbers of one certificate by their spelling, each parsed on first use."""

    def __init__(self) -> None:
        self.denominators: dict[str, int] = {"": 1}
        self.powers_of_five: dict[int, int] = {}

    def read(self, text: object) -> Ratio:
        if type(text) is not str:
            raise CertificateError("a number must be a string")
        return self[text]

    def __missing__(self, text: str) -> Ratio:
        top, slash, bottom = text.partition("/")
        digits = top.removeprefix("-")
        if not (text.isascii() and digits.isdigit() and (not slash or bottom.isdigit())):
            raise CertificateError(f"{quote(text)} is not a number")
        if len(text) <= PIECE:
            p = int(top)
        elif len(digits) > MAX_DIGITS or len(bottom) > MAX_DIGITS:
            raise LimitError(f"a number has more than {MAX_DIGITS:,} digits")
        else:
            p = self.integer(digits) if digits == top else -self.integer(digits)
        if (q := self.denominators.get(bottom)) is None:
            q = self.denominators[bottom] = self.integer(bottom)
        if q == 0:
            raise CertificateError(f"{quote(text)} has a zero denominator")
        ratio = self[text] = (p, q)
        return ratio

    def integer(self, digits: str) -> int:
        """Convert by halves, which is subquadratic and clear of the limit on int()."""
        if len(digits) <= PIECE:
            return int(digits)
        k = len(digits) // 2
        if k not in self.powers_of_five:
            self.powers_of_five[k] = 5**k
        high, low = self.integer(digits[:-k]), self.integer(digits[-k:])
        return (high * self.powers_of_five[k] << k) + low  # 10ᵏ = 5ᵏ 2ᵏ

    def terms(self, texts: Mapping[Any, object], what: str) -> Terms:
        result = {}
        try:
            for key, text in texts.items():
                result[key] = self[text] if type(text) is str else self.read(text)
        except CertificateError as error:
            raise within(f"{what}[{quote(key) if type(key) is str else key}]", error) from None
        return result

    def distinct(self, texts: Mapping[Any, Any], what: str) -> dict[str, Ratio]:
        """Return the numbers by their spelling. A long vector has few."""
        with suppress(CertificateError):
            if are_all(texts.values(), str):
                return {text: self[text] for text in set(texts.values())}
        return dict(zip(texts.values(), self.terms(texts, what).values()))  # this names the fault

    def vector(self, texts: Mapping[Any, Any], what: str) -> Vector:
        ratios = self.distinct(texts, what)
        denominators = {q for _, q in ratios.values()}
        common = common_denominator(denominators, len(ratios), what)
        factors = {q: common // q for q in denominators}
        scaled = {text: p * factors[q] for text, (p, q) in ratios.items()}
        return dict(zip(texts, map(scaled.__getitem__, texts.values()))), common


def common_denominator(denominators: Collection[int], entries: int, what: str) -> int:
    """Return the least common multiple, unless `entries` numbers over it would pass a limit."""
    few = sum(map(int.bit_length, denominators)) <= bits(MAX_DIGITS)
    digits = min(MAX_DIGITS if few else MAX_SHARED_DIGITS, MAX_VECTOR_DIGITS // (entries or 1))
    common, most = 1, bits(digits)
    for q in denominators:
        if q.bit_length() > most or (common := lcm(common, q)).bit_length() > most:
            raise LimitError(f"the common denominator of {what} has more than {digits:,} digits")
    return common


def bits(digits: int) -> int:
    return digits * 3322 // 1000 + 1  # log₂ 10 < 3.322


def dot(terms: Terms, values: dict[Any, int]) -> Ratio:
    """Return Σ terms[key] · values[key].

    >>> dot({"x": (1, 2), "y": (-1, 3), "z": (2, 1)}, {"x": 5, "y": 1, "z": 1})
    (25, 6)
    """
    whole = 0
    parts: dict[int, int] = {}
    for key, (p, q) in terms.items():
        if value := values[key]:
            if q == 1:
                whole += p * value
            else:
                parts[q] = parts.get(q, 0) + p * value
    return total(whole, parts) if parts else (whole, 1)


def total(whole: int, parts: dict[int, int]) -> Ratio:
    """Add fractions to an integer. They are given as the numerator over each denominator."""
    if len(parts) > 1 and sum(map(int.bit_length, parts)) > SHORT_BITS:
        common = common_denominator(parts, len(parts) + 1, "a row or column")
        return whole * common + sum(p * (common // q) for q, p in parts.items()), common
    common = 1
    for q, p in parts.items():
        whole, common = whole * q + p * common, common * q
    return whole, common


def combine(rows: Collection[Terms], weights: Iterable[int]) -> dict[Any, int]:
    """Return the signs of the coefficients of Σ weight · row. Zeros are left out."""
    scale = 1  # every row is scaled alike, so that most of its entries are whole
    denominators = sorted(set(map(DENOMINATOR, chain.from_iterable(map(dict.values, rows)))))
    for q in denominators:
        if (scale * q).bit_length() <= SHORT_BITS:
            scale = lcm(scale, q)
    factors = {q: scale // q for q in denominators if scale % q == 0}
    whole: dict[Any, int] = defaultdict(int)
    fractions: dict[Any, dict[int, int]] = defaultdict(lambda: defaultdict(int))
    for row, weight in zip(rows, weights):
        for j, (p, q) in row.items() if weight else ():
            if q in factors:
                whole[j] += p * factors[q] * weight
            else:
                fractions[j][q] += p * scale * weight
    for j, parts in fractions.items():
        whole[j] = total(whole[j], parts)[0]
    return {j: sign(whole[j]) for j in filter(whole.get, whole)}


def sign(value: int) -> int:
    return (value > 0) - (value < 0)
