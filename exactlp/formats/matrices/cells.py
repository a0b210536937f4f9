"""Numbers in the cells of a table, where commas and points may mean either of two things."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from exactlp.arithmetic.numbers import Number
from exactlp.errors import InputError
from exactlp.formats.text.number import NotANumber
from exactlp.formats.text.source import Source
from exactlp.formats.text.wording import quoted
from exactlp.watch import read_item

_FLAGS = "--decimal point or --decimal comma"
_DECIMAL = r"[-+–]?(?:\d++\.?\d*+|\.\d++)(?:[eE][-+]?\d++)?"
_NUMBER = rf"(?a){_DECIMAL}|[-+–]?(?:\d++[/⁄][-+]?\d++|\d*+\.\d*+[dD][-+]?\d++)"
_GROUPED = r"[-+]?[1-9]\d{0,2}(?:%s\d{3})+(?:%s\d*)?"
_GROUP_MARKS = {"point": ",'’", "comma": ".'’"}


class Row(NamedTuple):
    line: int
    cells: list[str]


def is_numeric(cell: str) -> bool:
    """Whether a cell is spelled like a number under some convention. No value is computed."""
    if cell.removeprefix("-").isdigit():
        return cell.isascii()
    if cell[:1].isalpha():
        return False
    return bool(re.fullmatch(_NUMBER, cell)) or any(_respelled(cell, m) for m in _GROUP_MARKS)


def is_spaced_number(cell: str) -> bool:
    """Like `1 234,5`: one number only if --decimal says that this is a locale's spelling."""
    return " " in cell and any(_respelled(cell, mark, spaces=True) for mark in _GROUP_MARKS)


def cell_values(body: list[Row], delimiter: str | None, source: Source) -> list[list[Number]]:
    """The numbers of rows that have no labels left in them."""
    distinct: set[str] = set().union(*(row.cells for row in body))
    spellings = _spellings(body, distinct, delimiter, source)
    numbers = source.numbers
    values = []
    for source.line, cells in body:
        read_item()
        if spellings:
            cells = [spellings.get(cell, cell) for cell in cells]
        try:
            values.append(list(map(numbers.__getitem__, cells)))
        except NotANumber as error:
            column = next(j for j, cell in enumerate(cells) if cell not in numbers)
            raise _bad_cell(cells[column], column + 1, delimiter, error) from None
    if numbers.rounded:
        first = numbers.rounded[0]
        line, cell = next(
            pair for pair in _placed(body) if spellings.get(pair[1], pair[1]) == first
        )
        source.warn_rounded(cell.removesuffix("e0"), line, len(numbers.rounded) - 1)
    return values


def _bad_cell(cell: str, column: int, delimiter: str | None, error: InputError) -> InputError:
    if not cell:
        hint = ", or pass --format text if tabs only align" if delimiter == "\t" else ""
        return InputError(f"entry {column} is an empty cell; write 0 if that is meant{hint}")
    if is_spaced_number(cell):
        return InputError(f"{error}; say how digits are grouped with {_FLAGS}")
    hint = "; if the first column holds labels, pass --row-labels" if column == 1 else ""
    return InputError(f"{error} (entry {column}){hint}")


def _placed(body: list[Row]) -> Iterator[tuple[int, str]]:
    return ((row.line, cell) for row in body for cell in row.cells)


def _spellings(
    body: list[Row], distinct: set[str], delimiter: str | None, source: Source
) -> dict[str, str]:
    """The plain spelling of each cell that has a decimal comma or grouped digits."""
    mark: str | None = source.options.decimal
    if mark is None:
        joined = "".join(distinct)
        # Where semicolons part the cells, a point is as likely to group thousands.
        if not any(sign in joined for sign in (",'’." if delimiter == ";" else ",'’")):
            return {}
        mark = _evident_mark(body, distinct, source)
    spellings = {}
    for cell in distinct:
        spelling = _respelled(cell, mark, spaces=source.options.decimal is not None)
        if spelling is None and _respelled(cell, "point" if mark == "comma" else "comma"):
            line = next(line for line, other in _placed(body) if other == cell)
            raise source.error(f"{quoted(cell)} is not a number with a decimal {mark}", line)
        if spelling and spelling != cell:
            spellings[cell] = spelling
    if spellings and source.options.decimal is None:
        source.notes.append(
            "commas are taken as decimal marks"
            if mark == "comma"
            else "commas or apostrophes in numbers are taken to group thousands"
        )
    return spellings


def _evident_mark(body: list[Row], distinct: set[str], source: Source) -> str:
    """The decimal mark that the first telling cell shows, such as `0,5` or `1.25`."""
    readings = {cell: (_respelled(cell, "point"), _respelled(cell, "comma")) for cell in distinct}
    doubtful = None
    for line, cell in _placed(body):
        point, comma = readings[cell]
        if point != comma:
            if point is None or comma is None:
                return "point" if point else "comma"
            doubtful = doubtful or (line, cell, point, comma)
    if doubtful:
        line, cell, point, comma = doubtful
        raise source.error(f"{quoted(cell)} could be {point} or {comma}; pass {_FLAGS}", line)
    return "point"


def _respelled(cell: str, mark: str, spaces: bool = False) -> str | None:
    """The cell with a decimal point and no grouping, if it is a number with this decimal mark."""
    decimal = "." if mark == "point" else ","
    for group in _GROUP_MARKS[mark] + " " * spaces:
        if group in cell and re.fullmatch(_GROUPED % (re.escape(group), re.escape(decimal)), cell):
            return cell.replace(group, "").replace(",", ".")
    if mark == "comma":
        if "." in cell and "e" not in cell.lower():  # no grouped number has an exponent
            return None
        if cell.startswith(",") or cell.endswith(","):  # a stray delimiter
            return None
        cell = cell.replace(",", ".")
    return cell if re.fullmatch(_DECIMAL, cell) else None


def refuse_split_thousands(body: list[Row], source: Source) -> None:
    """An unquoted 1,000 falls into two cells: its zeros give it away, or a whole such column."""
    if all(len(cells) == 2 and _respelled(",".join(cells), "point") for _, cells in body):
        raise _one_number_or_two(",".join(body[0].cells), body[0].line, source)
    distinct: set[str] = set().union(*(row.cells for row in body))
    padded = {cell for cell in distinct if cell[:1] == "0" and cell[:3].isdigit() and len(cell) > 2}
    for line, cells in body if padded else ():
        for before, cell in pairwise(cells):
            if cell in padded and before.lstrip("+-").isdigit():
                raise _one_number_or_two(f"{before},{cell}", line, source)


def _one_number_or_two(text: str, line: int, source: Source) -> InputError:
    return source.error(
        f"{quoted(text)} could be one number or two; pass --decimal point for two, "
        "--decimal comma for a decimal, or remove a comma that groups thousands",
        line,
    )
