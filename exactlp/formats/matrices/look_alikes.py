"""Numbers that look more like a table's names than like its entries."""

from __future__ import annotations

import re
from itertools import pairwise

from exactlp.formats.matrices.cells import Row, is_numeric

INDEX_HEADINGS = {"id", "index", "idx", "row", "#", "no", "no.", "nr", "key", "year", "date"}
_CORNER_WORDS = {"id", "index", "name", "label", "species", "metabolite", "sample"}
_YEARS = range(1800, 2200)  # numbers that may be years, and so names
_LONGEST_NAME = 30  # characters, from which on a number is no dose, time or size
_LONGEST_START = 4  # digits of the first number of an index
_LEAST_RUN = 3  # numbers that must count up or rise, before that looks like more than chance


def counts_from(cells: list[str]) -> int | None:
    """The first of the cells, if they are consecutive integers."""
    if not (
        cells and cells[0].isascii() and cells[0].isdigit() and len(cells[0]) <= _LONGEST_START
    ):
        return None
    start = int(cells[0])
    return start if all(cell == str(k) for k, cell in enumerate(cells, start)) else None


def could_be_column_names(body: list[Row], spaced: bool) -> bool:
    """About the first of several rows of numbers."""
    cells = body[0].cells
    first = int(not is_numeric(cells[0]))
    entries, below = cells[first:], [row.cells[first:] for row in body[1:]]
    if cells[0].lower() in _CORNER_WORDS or (_are_years(entries) and not _are_years(below[0])):
        return True
    start = counts_from(entries)
    if not spaced and start in (0, 1) and len(entries) >= _LEAST_RUN + start:
        return True
    # Doses, times or sizes, beside a word that is unlike the labels under it.
    is_scale = (
        first and len(entries) >= _LEAST_RUN and _rises(entries) and not any(map(_rises, below))
    )
    return bool(is_scale) and not _is_like(cells[0], body[1].cells[0])


def could_be_row_labels(header: Row | None, body: list[Row], spaced: bool) -> bool:
    """About the first of several columns of numbers."""
    column = [row.cells[0] for row in body]
    if _are_years(column) and not _are_years([row.cells[1] for row in body]):
        return True
    if header is None:
        return not spaced and len(column) >= _LEAST_RUN and counts_from(column) == 0
    corner, neighbour = header.cells[0], header.cells[-1]
    if corner.lower() in INDEX_HEADINGS or re.search(r"(?:[_ .][iI]|[a-z_ .]I)[dD]$", corner):
        return True
    return (
        len(column) >= _LEAST_RUN
        and counts_from(column) in (0, 1)
        and not _is_like(corner, neighbour)
    )


def could_be_an_index(column: list[str]) -> bool:
    return all(map(str.isdigit, column)) and len(set(column)) == len(column)


def reads_as_a_title(words: list[str]) -> bool:
    """Like `My matrix` or `Fluxes:`, and unlike `a b` or `Price Weight`."""
    is_sentence = words[0].istitle() and all(len(w) > 1 and w.islower() for w in words[1:])
    return words[-1][-1:] in ":=" or words[0][:1] in "[(" or (len(words) > 1 and is_sentence)


def _are_years(cells: list[str]) -> bool:
    fit = all(len(cell) == 4 and cell.isdecimal() and int(cell) in _YEARS for cell in cells)
    return len(cells) > 1 and fit and (_rises(cells) or _rises(cells[::-1]))


def _rises(cells: list[str]) -> bool:
    if not all(
        len(cell) < _LONGEST_NAME and re.fullmatch(r"\d+(?:[.,]\d+)?", cell) for cell in cells
    ):
        return False
    return all(a < b for a, b in pairwise(float(cell.replace(",", ".")) for cell in cells))


def _is_like(one: str, other: str) -> bool:
    """As `x1` is like `x2`, and `a` like `b`."""
    stems = [re.sub(r"[\W\d_]", "", name) for name in (one, other)]
    return stems[0] == stems[1] or len(stems[0]) == len(stems[1]) == 1
