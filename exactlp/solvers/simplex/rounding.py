"""A program rounded to doubles, scaled by powers of two into the range that HiGHS accepts."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import accumulate, chain
from math import inf

from exactlp.arithmetic.numbers import Number, as_doubles, map_shared
from exactlp.solvers.simplex.doubles import Doubles, double
from exactlp.solvers.simplex.program import Program
from exactlp.solvers.simplex.units import exponent, from_entries
from exactlp.solvers.simplex.vertex import Vertex

_SAFE_EXPONENT = 33  # HiGHS drops entries below 1e-12 at best, and refuses those from 1e15
_REFINED_EXPONENT = 26  # a bound or cost this far from a violation plays no part in mending it
_REFINED_GAIN_EXPONENT = 10
_TOP_COST_EXPONENT = 15  # where costs span many orders, refinement works down from the largest


class Rounding:
    """Variable k is measured in units of 2^units[k]."""

    def __init__(self, program: Program, units: list[int] | None = None) -> None:
        """With no units, the entries are left as they are if HiGHS can take them."""
        self._program, self.is_in_units = program, units is not None
        columns, n = program.columns, len(program.columns)
        self._starts = [0, *accumulate(map(len, columns))]
        self._indices = list(chain.from_iterable(columns))
        self.units = [0] * (n + program.rows)
        self._values = [] if units else _plain(list(chain.from_iterable(map(dict.values, columns))))
        if not self._values:
            self.units = units = units or (from_entries(program) if self._indices else self.units)
            self._values = [
                double(entry, units[j] - units[n + i])
                for j, a in enumerate(columns)
                for i, entry in a.items()
            ]

    def whole(self) -> Doubles:
        program, units = self._program, self.units
        costs = _exponents(program.cost, units)
        if self.is_in_units:
            primal, dual = 0, _TOP_COST_EXPONENT - max(costs, default=0)
        else:
            inverse = [-unit for unit in units]
            primal = _centring(_exponents(program.lower + program.upper, inverse * 2))
            dual = _centring(costs)

        def rounded(values: Sequence[Number | None], shifts: list[int], no: float) -> list[float]:
            if not any(shifts):
                return map_shared(lambda v: no if v is None else double(v, 0), values)
            return [no if v is None else double(v, s) if v else 0.0 for v, s in zip(values, shifts)]

        cost = rounded(program.cost, [dual + unit for unit in units], 0)
        shifts = [primal - unit for unit in units]
        lower, upper = rounded(program.lower, shifts, -inf), rounded(program.upper, shifts, inf)
        matrix = self._starts, self._indices, self._values
        return Doubles(program.rows, *matrix, cost, lower, upper, self.is_in_units)

    def magnified(self, vertex: Vertex) -> Doubles:
        """The program as seen from a vertex, with its worst violations blown up to size 1.

        This is the iterative refinement of Gleixner, Steffy and Wolter. The rows need costs, so
        each row's activity becomes a column, under the index that it has in `Program`.
        """
        program, units, m = vertex.program, self.units, vertex.program.rows
        (x, x_scale), (d, d_scale) = vertex.primal, vertex.dual
        below = [None if b is None else b * x_scale - v for b, v in zip(program.lower, x)]
        above = [None if b is None else b * x_scale - v for b, v in zip(program.upper, x)]
        misses = [
            exponent((below if side < 0 else above)[k] or 0) - units[k]
            for k, side in vertex.violated.items()
        ]
        gains = [exponent(d[k]) + units[k] for k in vertex.gainful]
        primal = -max(misses, default=x_scale.bit_length())
        dual = -max(gains, default=d_scale.bit_length())
        dual += _REFINED_GAIN_EXPONENT * self.is_in_units

        def rounded(gaps: list[Number | None], missing: float) -> list[float]:
            return [
                missing if gap is None else double(gap, primal - unit, _REFINED_EXPONENT)
                for gap, unit in zip(gaps, units)
            ] + [0.0] * m

        return Doubles(
            m,
            self._starts + [self._starts[-1] + i + 1 for i in range(m)],
            self._indices + list(range(m)),
            self._values + [-1.0] * m,
            [double(c, dual + unit, _REFINED_EXPONENT) for c, unit in zip(d, units)],
            rounded(below, -inf),
            rounded(above, inf),
            self.is_in_units,
            self.is_in_units and not misses,
        )


def _plain(entries: list[Number]) -> list[float]:
    """The entries as doubles, or [] if they need scaling."""
    try:
        values = as_doubles(entries)
    except OverflowError:
        return []
    sizes = list(map(abs, values))
    safe = sizes and min(sizes) > 2.0**-_SAFE_EXPONENT and max(sizes) < 2.0**_SAFE_EXPONENT
    return values if safe else []


def _exponents(values: Sequence[Number | None], shifts: list[int]) -> list[int]:
    """Of the values that are not 0, each shifted."""
    own = map_shared(lambda value: exponent(value) if value else None, values)
    return [e + shift for e, shift in zip(own, shifts) if e is not None]


def _centring(exponents: Iterable[int]) -> int:
    """The shift that brings the median to 1, if it is far from there."""
    ordered = sorted(exponents)
    median = ordered[len(ordered) // 2] if ordered else 0
    return -median if abs(median) > _SAFE_EXPONENT // 2 else 0
