"""An exact solution from a solver in doubles, by iterative refinement in integers (Wan).

Each round takes the bits that the solver gets right, and leaves a residual that is exact. When the
bits suffice, they are read as fractions. The result is a proposal, for the caller to test.
"""

from __future__ import annotations

from collections.abc import Callable
from math import frexp, isfinite
from random import Random
from typing import Any

import numpy as np
from gmpy2 import mpz

from exactlp.arithmetic.leading_limbs import Floats, Integers

LONGEST_ENTRY = 52  # bits, so that a residual fits in 64
_DIGIT_BITS = 46  # of a round's largest correction
_LEADING_BITS = 20  # of the right side, in the first round
_LONGEST_FLOAT = 900  # bits of an integer that a double surely holds
_LEAST_GAIN = 8  # bits in a round, below which the matrix is too ill-conditioned for doubles
_SAFETY_BITS = 20  # of the precision left unused, so that noise seldom passes for a fraction
_MIXTURE_BITS = 8  # of the random weights that combine the unknowns into one probe
_PROBE_SHARE = 6  # it is read again when the bits have grown by 1/6
_HALF_DIGIT = 24  # bits: the probe takes a digit in halves, so that its sum fits in 64


class Products:
    """Products of a sparse integer matrix with vectors, modulo 2⁶⁴."""

    def __init__(self, lines: Integers, places: Integers, entries: Integers, count: int) -> None:
        order = np.argsort(lines, kind="stable")
        self._places, self._entries = places[order], entries[order]
        self._starts = np.searchsorted(lines[order], np.arange(count + 1))
        self._sums = np.zeros(len(entries) + 1, np.int64)

    def __call__(self, vector: Integers) -> Integers:
        np.cumsum(self._entries * vector[self._places], out=self._sums[1:])
        return np.diff(self._sums[self._starts])


class _RightSide:
    """Long integers as fixed-point numbers, whose bits after the point are taken as needed."""

    def __init__(self, b: list[int]) -> None:
        self.unused = max(max(max(b), -min(b)).bit_length() - _LEADING_BITS, 0)
        self._rest = np.array(b, object if self.unused else np.int64)
        self.leading = self._split()

    def take(self, count: int) -> Integers | int:
        if not self.unused:
            return 0
        taken = min(count, self.unused)
        self.unused -= taken
        return self._split() << count - taken

    def added_to(self, residual: Integers) -> Floats:
        """With what is not yet taken."""
        total = residual.astype(np.float64)
        if self.unused:
            dropped = max(self.unused - _LONGEST_FLOAT, 0)
            total += (self._rest >> dropped).astype(np.float64) / 2.0 ** (self.unused - dropped)
        return total

    def _split(self) -> Integers:
        whole = self._rest + (1 << self.unused >> 1) >> self.unused
        self._rest = self._rest - (whole << self.unused)
        return np.asarray(whole, np.int64)


def lift(
    times: Callable[[Integers], Integers],
    estimate: Callable[[Floats], Floats],
    b: list[int],
    most_bits: int,
    tick: Callable[[], None],
) -> tuple[list[Any], Any] | None:
    """Numerators and a denominator for the x with times(x) = b. None if doubles cannot find it."""
    side = _RightSide(b)
    residual, bits, due = side.leading, -side.unused, 1
    x = estimate(side.added_to(residual))
    mixture = np.frombuffer(Random(0).randbytes(len(x)), np.uint8).astype(np.int64) + 1
    digits: list[tuple[Integers, int]] = []
    probe, most_bits = mpz(0), most_bits + side.unused
    while bits <= most_bits and isfinite(size := float(np.abs(x).max())):
        gain = min(_DIGIT_BITS - frexp(size)[1], _DIGIT_BITS)
        if gain < (_LEAST_GAIN if digits else 0):
            break
        digit = np.rint(x * 2.0**gain).astype(np.int64)
        # The terms may wrap around, but their sum is short.
        residual = (residual << gain) + side.take(gain) - times(digit)
        digits.append((digit, gain))
        high, low = digit >> _HALF_DIGIT, digit & (1 << _HALF_DIGIT) - 1
        probe = (probe << gain) + (int(mixture @ high) << _HALF_DIGIT) + int(mixture @ low)
        bits += gain
        x = estimate(side.added_to(residual))
        tick()
        if bits >= due and isfinite(error := 2 + 2 * float(np.abs(x).max())):
            due = bits + bits // _PROBE_SHARE
            spread = int(error * np.sqrt(len(x))) << _MIXTURE_BITS
            if (denominator := _denominator(probe, bits, spread)) and (
                found := _fractions(_join(digits), bits, int(error), denominator)
            ):
                return found
    return None


def _denominator(value: Any, bits: int, error: int) -> Any:
    """Of the simple fraction that is within `error` of the value, both over 2^bits; or 0."""
    most = mpz(1) << max(bits - error.bit_length() - _SAFETY_BITS, 0) // 2
    r0, r1, q0, q1 = mpz(1) << bits, value % (mpz(1) << bits), mpz(0), mpz(1)
    while q1 <= most:
        if r1 <= error * q1:
            return q1 if most > 1 else 0
        whole, rest = divmod(r0, r1)
        r0, r1, q0, q1 = r1, rest, q1, q0 + whole * q1
    return 0


def _join(digits: list[tuple[Integers, int]]) -> list[Any]:
    """By halves."""
    parts = [(digit.astype(object), gain) for digit, gain in digits]
    while len(parts) > 1:
        pairs = zip(parts[::2], parts[1::2])
        odd_one = parts[-1:] if len(parts) % 2 else []
        parts = [((high << bits) + low, own + bits) for (high, own), (low, bits) in pairs] + odd_one
    joined: list[Any] = parts[0][0].tolist()
    return joined


def _fractions(
    values: list[Any], bits: int, error: int, common: Any
) -> tuple[list[Any], Any] | None:
    """Numerators over one denominator. The probe's may lack a small factor, which is put in."""
    half, numerators = mpz(1) << bits - 1, list[Any]()
    for value in values:
        if not value:
            numerators.append(0)
            continue
        whole = (scaled := value * common) + half >> bits
        if abs(scaled - (whole << bits)) > error * common:
            if not (factor := _denominator(scaled, bits, error * common)):
                return None
            numerators, common = [factor * entry for entry in numerators], common * factor
            whole = scaled * factor + half >> bits
        numerators.append(whole)
    return numerators, common
