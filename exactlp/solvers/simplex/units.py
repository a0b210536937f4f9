"""Units for a program's variables, as exponents of 2, so that doubles see what matters."""

from __future__ import annotations

from collections.abc import Callable, Mapping

from exactlp.arithmetic.numbers import Number
from exactlp.solvers.simplex.program import Program

_SCALING_PASSES = 4  # over rows and columns in turn
_WIDEST_BALANCED = 16  # in bits from 1: entries within it need no further scaling
_WIDEST_BOUNDS = 34  # about ten orders, which is what HiGHS's tolerances leave of a double
_SAMPLE = 400  # of the bounds, to judge how many orders they span


def exponent(value: Number) -> int:
    top, bottom = value.as_integer_ratio()
    return top.bit_length() - bottom.bit_length()


def spans_many_orders(program: Program) -> bool:
    """Whether the bounds do, with their extremes left out, in a sample."""
    bounds = [bound for bound in program.lower + program.upper if bound]
    sizes = sorted(map(exponent, bounds[:: len(bounds) // _SAMPLE + 1]))
    cut = len(sizes) // 20
    return bool(sizes) and sizes[~cut] - sizes[cut] > _WIDEST_BOUNDS


def from_bounds(program: Program) -> list[int]:
    sizes, balanced = _implied_sizes(program), None
    if None in sizes:
        balanced = from_entries(program)
    return with_rows(
        program,
        [balanced[j] if size is None and balanced else size or 0 for j, size in enumerate(sizes)],
    )


def from_values(program: Program, sizes: Mapping[int, int], units: list[int]) -> list[int]:
    """The columns that are not 0 at some point take their sizes there."""
    return with_rows(program, [sizes.get(j, units[j]) for j in range(len(program.columns))])


def _implied_sizes(program: Program) -> list[int | None]:
    """How large each column is, by its bounds, or by a row in which all else is known."""
    n = len(program.columns)
    sizes = [
        max((exponent(bound) for bound in pair if bound), default=None)
        for pair in zip(program.lower, program.upper)
    ]
    rows = [{j: exponent(entry) for j, entry in row.items()} for row in program.by_rows()]
    unknown = [sum(sizes[j] is None for j in row) for row in rows]
    ready = [i for i, count in enumerate(unknown) if count == 1]
    while ready:
        found: dict[int, list[int]] = {}
        for i in ready:
            terms = [e + size for j, e in rows[i].items() if (size := sizes[j]) is not None]
            if (side := sizes[n + i]) is not None:
                terms.append(side)
            if terms and unknown[i]:
                j = next(j for j in rows[i] if sizes[j] is None)
                found.setdefault(j, []).append(max(terms) - rows[i][j])
        ready = []
        for j, estimates in found.items():
            sizes[j] = sorted(estimates)[len(estimates) // 2]
            for i in program.columns[j]:
                unknown[i] -= 1
                if unknown[i] == 1:
                    ready.append(i)
    return sizes[:n]


def with_rows(program: Program, column_units: list[int]) -> list[int]:
    """Each row in the units of its largest term."""
    terms: list[list[int]] = [[] for _ in range(program.rows)]
    for column, unit in zip(program.columns, column_units):
        for i, entry in column.items():
            terms[i].append(exponent(entry) + unit)
    return column_units + [max(found, default=0) for found in terms]


def from_entries(program: Program) -> list[int]:
    """Undo a choice of units if that explains the spread; else let the small entries be small."""
    n = len(program.columns)
    columns = [{i: exponent(entry) for i, entry in a.items()} for a in program.columns]
    units = _balanced(columns, program.rows, _middle, _SCALING_PASSES)
    sizes = (e + units[j] - units[n + i] for j, a in enumerate(columns) for i, e in a.items())
    if max(map(abs, sizes), default=0) <= _WIDEST_BALANCED:
        return units
    return _balanced(columns, program.rows, max, 1)


def _balanced(
    columns: list[dict[int, int]], rows: int, centre: Callable[[list[int]], int], passes: int
) -> list[int]:
    """Bring the centre of each row's exponents to 0, and then that of each column's."""
    column_units, row_units = [0] * len(columns), [0] * rows
    for _ in range(passes):
        by_row: list[list[int]] = [[] for _ in range(rows)]
        for column, unit in zip(columns, column_units):
            for i, exponent in column.items():
                by_row[i].append(exponent + unit)
        row_units = [centre(exponents or [0]) for exponents in by_row]
        column_units = [-centre([e - row_units[i] for i, e in a.items()] or [0]) for a in columns]
    return column_units + row_units


def _middle(exponents: list[int]) -> int:
    return (min(exponents) + max(exponents)) // 2
