"""About how long a route takes when all goes well. It only sets when the route joins a race.

The rates are from `python -m benchmarks routes`. On another machine all of them change alike.
"""

from math import inf

_DENSE_WORK_PER_SECOND = 4 * 10**8  # lines · dimension²
_CELLS_PER_SECOND = 2 * 10**6  # lines · dimension, laid out densely
_MOST_CELLS = 6 * 10**6  # which take about a gigabyte
_ENTRIES_PER_SECOND = 3 * 10**5  # that are rounded, presolved and priced
_PIVOT_WORK_PER_SECOND = 3 * 10**7  # entries · rows, as a pivot may visit each entry
_PRICED_PER_SECOND = 10**5  # entries, over all the rounds of a working set
_BITS_PER_REPAIR = 40  # each further so many bits of an entry cost about one more solve


def dense_seconds(lines: int, dimension: int) -> float:
    """For the central path, or long steps in doubles. Infinite if the memory would be too much."""
    if (cells := lines * dimension) > _MOST_CELLS:
        return inf
    return cells / _CELLS_PER_SECOND + cells * dimension / _DENSE_WORK_PER_SECOND


def basis_seconds(entries: int, rank: int, bits: int = 0) -> float:
    """For HiGHS's guess and its repair, where the entries are so many bits long."""
    once = entries / _ENTRIES_PER_SECOND + entries * rank / _PIVOT_WORK_PER_SECOND
    return once * (1 + bits // _BITS_PER_REPAIR)


def pricing_seconds(entries: int) -> float:
    """For a working set. A route that takes the whole program handles each entry as often."""
    return entries / _PRICED_PER_SECOND
