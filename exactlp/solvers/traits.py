"""What is measured of a program before a route is picked. It takes a few milliseconds."""

from __future__ import annotations

from itertools import chain, islice
from math import hypot, log2
from operator import mul
from typing import NamedTuple

from exactlp.solvers.expected_time import basis_seconds, dense_seconds, pricing_seconds
from exactlp.solvers.far_bounds import far_bounds
from exactlp.solvers.simplex.duality import dimensions
from exactlp.solvers.simplex.program import Program
from exactlp.solvers.simplex.units import exponent

# From `python -m benchmarks routes`.
_SMALL_WORK = 1200  # rows · entries, up to which exact pivots finish before HiGHS has loaded
_DENSE = 0.1  # from this share of entries, a sparse basis has nothing to gain
_MOSTLY_BOXED = 0.5  # from this share of columns with two bounds, no working set helps
_SHORT_COLUMN = 6  # entries, on average
_LONG_BITS = 40  # entries this long lose digits that HiGHS needs
_CONDITION_BITS = 26  # half of a double: from there HiGHS's basis is seldom right
_MOST_DENSE_ENTRIES_FOR_HIGHS = 30_000  # beyond it the central path is the quicker

_BEYOND_DOUBLES = 400  # an exponent whose square overflows a double
_DEPENDENT = 2.0**-46  # what is left of a line that is plainly dependent
# The sizes of samples, for a few milliseconds of work.
_SAMPLED_ENTRIES = 200
_SAMPLED_LINES = 16
_SAMPLED_PLACES = 64


class Traits(NamedTuple):
    is_small: bool
    has_far_bounds: bool
    suits_a_working_set: bool  # if it is tall or wide
    suits_the_path: bool  # it is dense, and hard for HiGHS
    path_seconds: float
    basis_seconds: float
    pricing_seconds: float


def traits_of(program: Program, may_use_floats: bool) -> Traits:
    m, n, entries = program.rows, len(program.columns), program.entries()
    inequalities, freedom = dimensions(program)
    dimension = max(min(freedom, inequalities - freedom), min(m, n), 1)
    is_small, is_dense = m * entries <= _SMALL_WORK, entries >= _DENSE * m * n
    bits = entry_bits(program) if is_dense else 0
    return Traits(
        is_small=is_small,
        has_far_bounds=may_use_floats and not is_small and bool(far_bounds(program)),
        suits_a_working_set=m > n or _has_costly_columns(program, entries),
        suits_the_path=is_dense and may_use_floats and not is_small and _is_hard(program, bits),
        path_seconds=dense_seconds(inequalities, dimension),
        basis_seconds=basis_seconds(entries, min(m, n), bits),
        pricing_seconds=pricing_seconds(entries),
    )


def _has_costly_columns(program: Program, entries: int) -> bool:
    """HiGHS prices short columns faster than we can. And any number of boxed ones may end at their
    far bound, so no small working set holds them.
    """
    n = len(program.columns)
    if entries < _SHORT_COLUMN * n and entries < _DENSE * program.rows * n:
        return False
    boxed = sum(None not in pair for pair in zip(program.lower[:n], program.upper[:n]))
    return boxed < _MOSTLY_BOXED * n


def _is_hard(program: Program, bits: int) -> bool:
    return (
        program.entries() > _MOST_DENSE_ENTRIES_FOR_HIGHS
        or bits > _LONG_BITS
        or condition_bits(program) > _CONDITION_BITS
    )


def entry_bits(program: Program) -> int:
    """The upper quartile of the entries' lengths, in a sample."""
    values = chain.from_iterable(map(dict.values, program.columns))
    sample = islice(values, 0, None, program.entries() // _SAMPLED_ENTRIES + 1)
    lengths = sorted(abs(a.numerator * a.denominator).bit_length() for a in sample)
    return lengths[len(lengths) * 3 // 4] if lengths else 0


def condition_bits(program: Program) -> float:
    """A lower estimate of log₂ of the condition, which no choice of units explains.

    Gram and Schmidt's method runs on a few neighbouring lines of the short side. Lines that are
    plainly dependent, as the two sides of a range are, do not count.
    """
    m, n, columns = program.rows, len(program.columns), program.columns
    lines, places = sorted((m, n))
    first = max(lines - _SAMPLED_LINES, 0) // 2
    sample = [
        [
            columns[line].get(place, 0) if m >= n else columns[place].get(line, 0)
            for place in range(0, places, places // _SAMPLED_PLACES + 1)
        ]
        for line in range(first, min(first + _SAMPLED_LINES, lines))
    ]
    if any(abs(exponent(entry)) > _BEYOND_DOUBLES for line in sample for entry in line):
        return 53.0
    units = [max(map(abs, place)) or 1 for place in zip(*sample)]
    basis: list[list[float]] = []
    least = 1.0
    for line in sample:
        rest = [float(entry / unit) for entry, unit in zip(line, units)]
        length = hypot(*rest)
        for known in basis * 2:  # the second pass removes what rounding left of the first
            share = sum(map(mul, rest, known))
            rest = [a - share * b for a, b in zip(rest, known)]
        if (left := hypot(*rest)) > length * _DEPENDENT:
            least = min(least, left / length)
            basis.append([a / left for a in rest])
    return -log2(least)
