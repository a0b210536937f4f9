"""Many sparse products at once in doubles, each with a proved bound on its error.

A term has three roundings, and a sum of k terms k − 1 more, so the error is below
(k + 3) · 2^-53 · Σ|terms|, to first order. Twice that covers the higher orders and the rounding
of the bound itself. A number so large or small that a product could leave the range of a double
is taken as NaN, and every comparison with that is left undecided.
"""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from itertools import chain

import numpy as np

from exactlp.arithmetic.leading_limbs import Floats, Integers
from exactlp.arithmetic.numbers import Number, as_doubles

_TWO_ROUNDINGS = 2.0**-52  # the relative error that each operation is charged with
_RANGE = 2.0**480  # between this and its reciprocal, no product overflows or underflows
_HUGE = 1 << 1000  # stands in for a number that no double holds; it is out of range too


class Screen:
    """The lines are the columns of a sparse matrix, or with `by_rows` its rows."""

    def __init__(
        self,
        columns: Sequence[Mapping[int, Number]],
        by_rows: bool,
        lower: Sequence[Number | None],
        upper: Sequence[Number | None],
    ) -> None:
        rows: Integers = np.fromiter(chain.from_iterable(columns), np.int64)
        owners: Integers = np.repeat(np.arange(len(columns)), list(map(len, columns)))
        self._lines, self._places = (rows, owners) if by_rows else (owners, rows)
        self._values = doubles(list(chain.from_iterable(a.values() for a in columns)))
        self._count = len(lower)
        self._error = (np.bincount(self._lines, minlength=self._count) + 4) * _TWO_ROUNDINGS
        self._lengths = np.sqrt(self._sums(self._values**2))
        self._sides = [
            (sign, doubles([b or 0 for b in bounds]), np.array([b is not None for b in bounds]))
            for sign, bounds in ((1, lower), (-1, upper))
        ]

    def excesses(self, vector: Sequence[Number], is_ray: bool) -> tuple[Floats, list[int]]:
        """For each line, how far it seems to be beyond its bounds; and all that may be, in order.

        For a ray, every bound counts as 0.
        """
        terms = self._values * doubles(vector)[self._places]
        products, sizes = self._sums(terms), self._sums(np.abs(terms, out=terms))
        excess, is_safe = np.full(self._count, -np.inf), np.ones(self._count, bool)
        for sign, given, exists in self._sides:
            bounds = np.zeros(self._count) if is_ray else given
            slack = sign * (products - bounds)
            is_safe &= ~exists | (slack >= self._error * (sizes + np.abs(bounds)))
            excess = np.where(exists, np.fmax(excess, -slack), excess)
        return excess / np.fmax(self._lengths, 1 / _RANGE), np.flatnonzero(~is_safe).tolist()

    def _sums(self, terms: Floats) -> Floats:
        return np.bincount(self._lines, terms, self._count).astype(np.float64, copy=False)


def doubles(values: Collection[Number]) -> Floats:
    try:
        found = np.array(as_doubles(values), np.float64)
    except OverflowError:
        found = np.array(as_doubles([max(-_HUGE, min(v, _HUGE)) for v in values]), np.float64)
    sizes = np.abs(found)
    is_out_of_range = (sizes < 1 / _RANGE) | (sizes > _RANGE)
    if is_out_of_range.any():
        found[is_out_of_range & np.fromiter(map(bool, values), bool)] = np.nan
    return found
