"""From rows of cells to a matrix: titles, the header and row labels, for text, CSV and sheets."""

from __future__ import annotations

from exactlp.errors import InputError
from exactlp.formats.matrices.cells import Row, cell_values, is_numeric, refuse_split_thousands
from exactlp.formats.matrices.frames import without_old_indices
from exactlp.formats.matrices.look_alikes import (
    could_be_an_index,
    could_be_column_names,
    could_be_row_labels,
    counts_from,
    reads_as_a_title,
)
from exactlp.formats.text.limits import check_dimension
from exactlp.formats.text.names import check_distinct
from exactlp.formats.text.source import Source
from exactlp.formats.text.wording import counted, listed, quoted
from exactlp.model.matrix import Matrix

_MISSING = {"nan", "na", "n/a", "#n/a", "null", "none", "inf", "infinity", "true", "false"}
_TOTALS = {"total", "totals", "sum"}
_HEADER_FLAGS = "pass --header or --no-header"
_LABEL_FLAGS = "pass --row-labels or --no-row-labels"


def matrix_from_rows(rows: list[Row], delimiter: str | None, source: Source) -> Matrix:
    """`delimiter` is None where spaces part the cells, and so also the words of a title."""
    source.line = 0
    rows = without_old_indices(_trimmed(rows), source)
    check_dimension(max(len(row.cells) for row in rows) - 1, "columns")
    start = _first_data_row(rows, source)
    above, body = rows[:start], rows[start:]
    check_dimension(len(body), "rows")
    header = _take_header(above, body, delimiter is None, source)
    for title in above:
        if header and delimiter is not None and len(title.cells) == len(header.cells) > 1:
            _refuse_second_header(title, header, source)
        _accept_title(title, body, header is not None, source)
    _check_widths(body, source)
    labelled = _has_labels(header, body, delimiter is None, source)
    row_names = _row_names(body, source) if labelled else None
    if labelled:
        body = [Row(line, cells[1:]) for line, cells in body]
    width = len(body[0].cells)
    if not width:
        raise InputError("--row-labels leaves no column of numbers")
    column_names = _column_names(header, width, labelled, source) if header else None
    # A name for each column shows that no comma has cut a number in two.
    if delimiter == "," and not header and source.options.decimal is None:
        refuse_split_thousands(body, source)
    if header:
        source.details.append(f"column names from {source.line_word} {header.line}")
    if labelled:
        source.details.append("row labels from the first column")
    values = cell_values(body, delimiter, source)
    columns = [{i: a for i, a in enumerate(column) if a} for column in zip(*values)]
    return Matrix(len(body), columns, column_names, row_names)


def _trimmed(rows: list[Row]) -> list[Row]:
    """Without empty rows, trailing empty cells, and empty columns at the left."""
    for _, cells in rows:
        while cells and not cells[-1]:
            cells.pop()
    rows = [row for row in rows if row.cells]
    if not rows:
        raise InputError("there is no row of numbers")
    margin = min(next(j for j, cell in enumerate(cells) if cell) for _, cells in rows)
    return [Row(line, cells[margin:]) for line, cells in rows] if margin else rows


def _is_word(cell: str) -> bool:
    """Whether a cell can be a name, rather than a number, a mistyped one or a missing value."""
    has_letter = any(map(str.isalpha, cell)) or cell.startswith(("#", "%"))
    return has_letter and not _is_missing(cell) and not is_numeric(cell)


def _is_missing(cell: str) -> bool:
    """Whether a cell marks a missing value or a spreadsheet's error. `Na` is sodium."""
    return cell != "Na" and (cell.lower().lstrip("+-") in _MISSING or _is_sheet_error(cell))


def _is_sheet_error(cell: str) -> bool:
    return cell.startswith("#") and cell.endswith(("!", "?"))


def _first_data_row(rows: list[Row], source: Source) -> int:
    labelled = source.options.row_labels
    if labelled is None:
        labelled = not is_numeric(rows[-1].cells[0])
    for index, (_, cells) in enumerate(rows):
        entries = cells[1:] if labelled and len(cells) > 1 else cells
        if all(not cell or is_numeric(cell) for cell in entries):
            return index
    # Let the first row with a number in it, or else the last, show what is wrong.
    with_numbers = (i for i, row in enumerate(rows) if any(map(is_numeric, row.cells)))
    index = next(with_numbers, 0)
    if not any(map(is_numeric, rows[index].cells)):
        found = quoted(" ".join(rows[-1].cells))
        raise source.error(f"there is no row of numbers; the last is {found}", rows[-1].line)
    return index


def _take_header(above: list[Row], body: list[Row], spaced: bool, source: Source) -> Row | None:
    """Remove the header from the rows above the numbers, or from the numbers, and return it."""
    wanted = source.options.header
    if wanted is False:
        return None
    if above and _fits_as_header(above[-1], body, spaced, source):
        return above.pop()
    if wanted and len(body) == 1:
        raise source.error("--header leaves no row of numbers", body[0].line)
    if wanted or _is_numeric_header(body, spaced, source):
        return body.pop(0)
    return None


def _fits_as_header(row: Row, body: list[Row], spaced: bool, source: Source) -> bool:
    cells, width, options = row.cells, len(body[0].cells), source.options
    if cells[-1] == "=" or not any(map(_is_word, cells)):  # MATLAB prints `A =` above a matrix
        return bool(options.header) and len(cells) == width
    if len(cells) == width:
        return bool(options.header) or not any(is_numeric(c) or _is_missing(c) for c in cells)
    if len(cells) == width - 1 and not any(map(is_numeric, cells)):
        # R and pandas print no heading above the row labels.
        first_column = [data.cells[0] for data in body]
        if options.row_labels or (options.row_labels is None and all(map(_is_word, first_column))):
            return True
        is_numbered = len(body) > 1 and counts_from(first_column) in (0, 1)
        is_title = spaced and reads_as_a_title(cells) and not is_numbered
        if options.row_labels is None and could_be_an_index(first_column) and not is_title:
            raise source.error(
                "this could be a title, or column names above numbered rows; " + _LABEL_FLAGS,
                row.line,
            )
    if not spaced and sum(map(bool, cells)) > 1 and not any(map(is_numeric, cells)):
        raise source.error(
            f"{counted(len(cells), 'name')} above rows of {counted(width, 'cell')}; "
            "fill any empty column, or pass --no-header if this is a title",
            row.line,
        )
    return False


def _is_numeric_header(body: list[Row], spaced: bool, source: Source) -> bool:
    line, cells = body[0]
    if len(body) == 1:
        return False
    if not cells[0] and len(cells) > 1:
        # pandas leaves the corner empty, and numbers the columns from 0.
        if counts_from(cells[1:]) == 0 or all(_is_word(row.cells[0]) for row in body[1:]):
            return True
        raise source.error(
            "the first cell is empty; write 0 if that is meant, or pass --header if this line "
            "names the columns",
            line,
        )
    if could_be_column_names(body, spaced):
        entries = cells if is_numeric(cells[0]) else cells[1:]
        raise source.error(f"{listed(entries)} could be names or a row; {_HEADER_FLAGS}", line)
    return False


def _refuse_second_header(upper: Row, lower: Row, source: Source) -> None:
    """Under a full line of names, a line of words may as well be a row that lacks its numbers."""
    if all(upper.cells) and not any(map(is_numeric, upper.cells)) and not source.options.header:
        raise source.error(
            f"{quoted(lower.cells[-1])} is not a number; if this line names the columns, and "
            f"{source.line_word} {upper.line} is a title, pass --header",
            lower.line,
        )


def _accept_title(row: Row, body: list[Row], above_header: bool, source: Source) -> None:
    """Note a title, but never let a row with a slip in it pass for one."""
    cells = [cell for cell in row.cells if cell]
    values = sum(is_numeric(cell) or _is_missing(cell) for cell in cells)
    row_like = len(row.cells) == len(body[0].cells) and not above_header
    if (values and row_like) or 2 * values > len(cells) or not any(map(_is_word, cells)):
        culprit = _first_non_number(cells)
        flag = "--row-labels" if culprit == cells[0] and values else "--header"
        raise source.error(
            f"{quoted(culprit)} is not a number; if it is a name, pass {flag}, and if the line is "
            "a title, start it with #",
            row.line,
        )
    where = f"{source.line_word} {row.line}"
    source.notes.append(f"{where} is taken as a title: {quoted(' '.join(cells))}")


def _first_non_number(cells: list[str]) -> str:
    """The first cell comes last, as it may be a label."""
    return next((cell for cell in cells[1:] + cells[:1] if cell and not is_numeric(cell)), "")


def _check_widths(body: list[Row], source: Source) -> None:
    first_line, first = body[0]
    for line, cells in body:
        if len(cells) != len(first):
            word = _first_non_number(cells)
            is_label = word == cells[0] and len(cells) > 1 and not is_numeric(first[0])
            cause = "a row is ragged, or ends in an empty cell"
            if word and not is_label:
                cause = f"{quoted(word)} is not a number"
            raise source.error(
                f"{counted(len(cells), 'cell')}, but {source.line_word} {first_line} has "
                f"{len(first):,}: {cause}",
                line,
            )


def _has_labels(header: Row | None, body: list[Row], spaced: bool, source: Source) -> bool:
    if source.options.row_labels is not None:
        return source.options.row_labels
    if len(body[0].cells) == 1:
        return False
    first_column = [row.cells[0] for row in body]
    # `5kg`, `6kg` are more likely entries with a unit.
    if all(map(_is_word, first_column)) and not all(cell[0].isdigit() for cell in first_column):
        return True
    if header is not None and not header.cells[0]:
        return True
    if could_be_row_labels(header, body, spaced):
        column = f"the column {quoted(header.cells[0])}" if header else "the first column"
        line = (header or body[0]).line
        raise source.error(f"{column} could hold row labels or entries; {_LABEL_FLAGS}", line)
    return False


def _row_names(body: list[Row], source: Source) -> list[str]:
    check_distinct(((line, cells[0]) for line, cells in body), "row label", source)
    names = [row.cells[0] for row in body]
    source.notes.append(f"the first column is taken as row labels: {listed(names)}")
    if names[-1].lower() in _TOTALS:
        source.warn("total", f"{quoted(names[-1])} is read as a row like any other", body[-1].line)
    return names


def _column_names(header: Row, width: int, labelled: bool, source: Source) -> list[str]:
    line, names = header
    if labelled and len(names) == width + 1:
        names = names[1:]
    if len(names) != width:
        raise source.error(f"{counted(len(names), 'name')} for {counted(width, 'column')}", line)
    check_distinct(((line, name) for name in names), "column name", source)
    source.notes.append(f"{source.line_word} {line} is taken as column names: {listed(names)}")
    if names[-1].lower() in _TOTALS:
        source.warn("total", f"{quoted(names[-1])} is read as a column like any other", line)
    return names
