"""Excel workbooks, through the optional openpyxl."""

from __future__ import annotations

import io
import threading
import warnings
import zipfile
from typing import Any

from exactlp.errors import InputError
from exactlp.formats.matrices.cells import Row
from exactlp.formats.matrices.comments import comment_lines
from exactlp.formats.matrices.table import matrix_from_rows
from exactlp.formats.text.decoding import plain
from exactlp.formats.text.limits import MAX_SHEET_CELLS, check_dimension
from exactlp.formats.text.source import Source
from exactlp.formats.text.unpacking import check_size
from exactlp.formats.text.wording import listed, quoted
from exactlp.model.matrix import Matrix

# Warning filters belong to the whole process, so only one thread at a time may swap them.
_FILTERS = threading.Lock()
_PROBED_ROWS = 20  # at the end of a sheet, which show what a row looks like beside a comment


def read_workbook(data: bytes, source: Source) -> Matrix:
    source.line_word = "row"
    with _FILTERS, warnings.catch_warnings():
        warnings.filterwarnings("ignore", module="openpyxl")  # about styles that we do not read
        try:
            _check_archive(data)
            rows = _rows(data, source)
        except (InputError, MemoryError):
            raise
        except Exception as error:  # a damaged workbook can fail anywhere in zipfile or openpyxl
            cause = quoted(str(error) or type(error).__name__)
            raise InputError(f"the workbook is corrupt or truncated ({cause})") from None
    return matrix_from_rows(rows, "", source)


def _check_archive(data: bytes) -> None:
    # zipfile never unpacks a member beyond the size that it declares.
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        check_size(sum(member.file_size for member in archive.infolist()))
        if "[Content_Types].xml" not in archive.namelist():
            raise InputError("this zip archive is no .xlsx workbook; unpack it, or save it as CSV")


def _open(data: bytes, stored_results: bool) -> Any:
    try:
        import openpyxl
    except ImportError:
        raise InputError(
            "reading .xlsx needs openpyxl: install exactlp with its `xlsx` extra"
        ) from None
    return openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=stored_results)


def _rows(data: bytes, source: Source) -> list[Row]:
    sheet = _chosen_sheet(_open(data, stored_results=False), source)
    cells = _cells(sheet)
    formulas = [
        (number, j)
        for number, row in cells.items()
        for j, value in enumerate(row)
        if _is_formula(value)
    ]
    if formulas:
        cells = _cells(_open(data, stored_results=True)[sheet.title])
        for number, j in formulas:
            if cells.get(number, ())[j : j + 1] in ((), (None,)):
                raise source.error(
                    f"the formula in column {j + 1} has no stored result; "
                    "open the workbook and save it again",
                    number,
                )
        source.notes.append("formulas are read as their stored results")
    rows = [Row(number, list(map(_text, row))) for number, row in cells.items()]
    marked = [row for row in rows if row.cells[0].startswith("# ")]
    others = [row for row in rows[:1] + rows[-_PROBED_ROWS:] if not row.cells[0].startswith("# ")]
    comments = comment_lines(marked, others, False, source)
    return [row for row in rows if row.line not in comments]


def _is_formula(value: object) -> bool:
    return value.startswith("=") if isinstance(value, str) else "Formula" in type(value).__name__


def _chosen_sheet(workbook: Any, source: Source) -> Any:
    sheets = {sheet.title: sheet for sheet in workbook.worksheets}
    wanted = source.options.sheet
    if wanted is None:
        filled = [title for title, sheet in sheets.items() if _cells(sheet, first_only=True)]
        if not filled:
            raise InputError("the workbook is empty")
        if len(filled) > 1:
            raise InputError(f"several sheets have data; pick one with --sheet: {listed(filled)}")
        wanted = filled[0]
    if wanted not in sheets:
        raise InputError(f"there is no sheet {quoted(wanted)}, only {listed(list(sheets))}")
    source.notes.append(f"the sheet is {quoted(wanted)}")
    return sheets[wanted]


def _cells(sheet: Any, first_only: bool = False) -> dict[int, tuple[object, ...]]:
    """The rows that hold a value, by their number."""
    sheet.reset_dimensions()  # some writers declare a wrong size, which would cut the data off
    rows, count = {}, 0
    for number, row in enumerate(sheet.iter_rows(values_only=True), 1):
        count += len(row)
        check_dimension(number, "rows")
        if count > MAX_SHEET_CELLS:
            raise InputError(
                f"a sheet spans more than {MAX_SHEET_CELLS:,} cells, which is the limit"
            )
        if row.count(None) < len(row):
            rows[number] = tuple(row)
            if first_only:
                break
    return rows


def _text(value: object) -> str:
    if value is None:
        return ""
    if not isinstance(value, float):
        return plain(str(value)).replace("\n", " ").strip()
    text = repr(value).removesuffix(".0")
    # An exponent keeps a stored 1.234 from ever being taken for grouped thousands.
    return f"{text}e0" if "." in text and "e" not in text else text
