"""Plain text, CSV and TSV: find the delimiter, and cut the text into rows of cells."""

from __future__ import annotations

import re
from itertools import islice

from exactlp.errors import InputError
from exactlp.formats.matrices.cells import Row, is_numeric, is_spaced_number
from exactlp.formats.matrices.comments import comment_lines
from exactlp.formats.matrices.frames import printed_frame, settle_by_quotes
from exactlp.formats.matrices.table import matrix_from_rows
from exactlp.formats.text.limits import MAX_DIMENSION, check_dimension
from exactlp.formats.text.source import Source
from exactlp.model.matrix import Matrix

_DELIMITERS = "\t;,"  # a tie goes to the one less likely to be part of a cell
_LATER_WORD = r"[,;\t] *[^\W\d_]"
_PROBED_LINES = 20  # that are sampled to find the delimiter, the indentation and the comments
_PROBED_CELLS = 50  # of each such line
_LONGEST_SIZE = 20  # digits in a line `rows columns`; with more it is a row
_SPARE_LINES = 1000  # beyond the limit on rows, for titles and comments
_MOST_CUTS = MAX_DIMENSION + 2  # enough to show that a row is past the limit


def read(source: Source) -> Matrix:
    _refuse_too_many_rows(source.text)
    lines = source.text.split("\n")
    delimiter = _declared_delimiter(lines) or _delimiter(lines, source)
    source.format = "text" if delimiter is None else "csv"
    is_open = source.options.header is not False and source.options.row_labels is not False
    may_be_frame = delimiter is None and is_open and not source.options.comments
    if may_be_frame and _has_indented_start(lines) and (frame := printed_frame(lines)):
        source.settle(header=True, row_labels=True)
        return matrix_from_rows(frame, None, source)
    _blank_comments(lines, delimiter, source)
    if '"' in source.text:
        settle_by_quotes(lines, delimiter, source)
    rows = _spaced_rows(lines, source) if delimiter is None else _rows(lines, delimiter, source)
    rows = [row for row in rows if any(row.cells)]
    if delimiter in (None, "\t"):
        _take_size_line(rows, source)
    return matrix_from_rows(rows, delimiter, source)


def _refuse_too_many_rows(text: str) -> None:
    """Before the text is cut up, which takes many times its size in memory."""
    if text.count("\n") > MAX_DIMENSION:
        row_ends = islice(re.finditer(r"\d[ \t]*+\n", text), 2 * MAX_DIMENSION)
        check_dimension(sum(1 for _ in row_ends) - _SPARE_LINES, "rows")


def _has_indented_start(lines: list[str]) -> bool:
    return any(line.startswith("  ") for line in lines[:_PROBED_LINES])


def _is_comment(line: str) -> bool:
    return line.lstrip().startswith(("#", "%"))


def _declared_delimiter(lines: list[str]) -> str | None:
    """Excel's `sep=;` line, which is then blanked."""
    first = lines[0].rstrip(" ")
    if len(first) != 5 or first[:4].lower() != "sep=" or first[4] not in _DELIMITERS + "|":
        return None
    lines[0] = ""
    return first[4]


def _delimiter(lines: list[str], source: Source) -> str | None:
    """The one that leaves the fewest cells of the last lines unreadable; None is spaces."""
    if source.options.format == "text":
        return None
    probes = _probes(lines, skip_comments=source.options.comments is not False)
    if not any(map(_has_number, probes)):  # every label may start like a comment
        probes = _probes(lines, skip_comments=False)
    present = [mark for mark in _DELIMITERS if any(mark in line for line in probes)]
    if not present:
        return None
    numeric = [line for line in probes if _has_number(line)] or probes
    numeric = [
        x for x in numeric if not re.search(_LATER_WORD, x)
    ] or numeric  # `a,run 2` is no row
    candidates: list[str | None] = [mark for mark in present if any(mark in x for x in numeric)]
    if source.options.decimal == "comma" and "," in candidates and '"' not in source.text:
        candidates.remove(",")
    if source.options.format != "csv" or not candidates:
        candidates.append(None)
    return min(candidates, key=lambda mark: sum(_misfits(line, mark) for line in numeric))


def _probes(lines: list[str], skip_comments: bool) -> list[str]:
    filled = (x for x in reversed(lines) if x.strip() and not (skip_comments and _is_comment(x)))
    unquoted = (
        re.sub(r'"[^"]*"', "0", x) if '"' in x else x for x in islice(filled, _PROBED_LINES)
    )
    return [line.partition(" #")[0].rstrip(" ") for line in unquoted]


def _pieces(text: str) -> list[str]:
    return text.replace(",", " ").replace(";", " ").split(None, _PROBED_CELLS)[:_PROBED_CELLS]


def _has_number(line: str) -> bool:
    """Whether a line ends like a row, rather than like a title or a header."""
    pieces = _pieces(line)
    return bool(pieces) and is_numeric(pieces[-1])


def _misfits(line: str, delimiter: str | None) -> int:
    cells = [cell.strip() for cell in line.split(delimiter, _PROBED_CELLS)[:_PROBED_CELLS]]
    if len(cells) > 1 and not all(map(is_numeric, _pieces(cells[0]))):
        del cells[0]  # a label
    misfits = (cell for cell in cells if cell and not is_numeric(cell))
    whole_line = len(cells) == 1
    return sum(
        max(1, len(_pieces(cell))) for cell in misfits if whole_line or not is_spaced_number(cell)
    )


def _spaced_rows(lines: list[str], source: Source) -> list[Row]:
    if source.grouped_digits_line and source.options.format != "text":
        raise source.error(
            "a non-breaking space between digits could group thousands or part two entries; "
            "remove it, or pass --format text for two entries",
            source.grouped_digits_line,
        )
    rows = []
    for number, line in enumerate(lines, 1):
        if '"' in line:
            cells: list[str] = []
            for quote, word in re.findall(r'"([^"]*)"(?!\S)|(\S+)', line):
                if word.startswith("#") and cells:
                    break
                cells.append(quote.strip() or word)
        else:
            cells = _without_comment(line).split(None, _MOST_CUTS)
        if cells:
            rows.append(Row(number, cells))
    return rows


def _without_comment(line: str) -> str:
    """A `#` inside a word, or one that starts a spreadsheet's error value, is no comment."""
    line = line.lstrip()
    comment = re.search(r"(?<=[\s\d])#(?![A-Z/0]+[!?]|N/A)", line) if "#" in line else None
    return line[: comment.start()] if comment else line


def _rows(lines: list[str], delimiter: str, source: Source) -> list[Row]:
    if '"' not in source.text:
        return [
            Row(
                number,
                [cell.strip() for cell in _without_remark(line).split(delimiter, _MOST_CUTS)],
            )
            for number, line in enumerate(lines, 1)
        ]
    import csv

    rows = []
    source.line = 1
    reader = csv.reader(
        (line.rstrip(" ") + "\n" for line in lines),
        delimiter=delimiter,
        skipinitialspace=True,
        strict=True,
    )
    try:
        for cells in reader:
            rows.append(Row(source.line, [cell.replace("\n", " ").strip() for cell in cells]))
            source.line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"a quoted cell is malformed ({error})") from None
    return rows


def _without_remark(line: str) -> str:
    """Without a trailing `# remark` after a number. A label such as `run #2` stays."""
    remark = re.search(r"(?<![\w#])\d[\d.eE]*+([ \t]+# )", line) if "# " in line else None
    if remark and "\t" in line[remark.end() :]:  # a name among further cells
        return line
    return line[: remark.start(1)] if remark else line


def _blank_comments(lines: list[str], delimiter: str | None, source: Source) -> None:
    if "#" not in source.text and "%" not in source.text:
        return
    marked, others = [], []
    for number, line in enumerate(lines, 1):
        if not _is_comment(line) or (delimiter == "\t" and line[0] == "\t"):
            others += [number] * bool(line.strip())
            continue
        cells = line.split(delimiter, _MOST_CUTS)
        heads_row_numbers = delimiter and cells[0].strip() == "#" and "".join(cells[1:]).strip()
        if not heads_row_numbers:
            marked.append(Row(number, cells))
    probes = ((n, _without_remark(lines[n - 1])) for n in others[:1] + others[-_PROBED_LINES:])
    last = [Row(n, re.sub(r'^"[^"]*"', _as_word, text).split(delimiter)) for n, text in probes]
    for number in comment_lines(marked, last, delimiter is None, source):
        lines[number - 1] = ""


def _as_word(quote: re.Match[str]) -> str:
    return quote[0] if quote[0] == '""' or is_numeric(quote[0][1:-1]) else "label"


def _take_size_line(rows: list[Row], source: Source) -> None:
    """Remove a leading `rows columns` line, as in 4ti2, where it cannot be a row."""
    if not rows or source.options.header is not None:
        return
    line, first = rows[0]
    first = first[:2] if not any(first[2:]) else first
    digits = "".join(first)
    if (
        len(first) != 2
        or not all(first)
        or len(digits) > _LONGEST_SIZE
        or not (digits.isascii() and digits.isdigit())
    ):
        return
    height, width = map(int, first)
    widths = [len(cells) - cells.count("") for _, cells in rows[1:]]
    if widths and widths[0] == width != 2:
        if len(widths) != height:
            raise source.error(
                f"as a size this declares {height:,} rows, but {len(widths):,} follow; as a row it "
                "is too short",
                line,
            )
        source.notes.append(f"line {line} is taken as the size, {height} x {width}")
        del rows[0]
    elif width and len(widths) == height and set(widths) <= {width} and not source.options.format:
        raise source.error(
            f"`{height} {width}` could be the size, as in 4ti2, or the first row; "
            "pass --format 4ti2 for a size, or --format text for a row",
            line,
        )
