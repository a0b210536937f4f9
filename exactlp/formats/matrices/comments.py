"""A line that starts with # or % is a comment, unless that is the start of a row's label."""

from __future__ import annotations

from exactlp.formats.matrices.cells import Row, is_numeric
from exactlp.formats.text.source import Source
from exactlp.formats.text.wording import quoted


def comment_lines(marked: list[Row], others: list[Row], spaced: bool, source: Source) -> set[int]:
    """Which of the marked lines are comments. `others` has the first and last unmarked ones."""
    if source.options.comments is not None:
        return {line for line, _ in marked if source.options.comments}
    samples = [cells for _, cells in map(_trimmed, others) if cells and is_numeric(cells[-1])]
    sample = samples[-1] if samples else None
    has_corner = bool(others) and not others[0].cells[0].strip(' "')
    is_labelled = bool(others) if sample is None else _is_label(sample)
    top = others[0].line if others else 0
    rows = [row for row in marked if _could_be_a_row(row, sample, spaced, row.line > top)]
    if not (is_labelled := is_labelled or bool(source.options.row_labels)) and not has_corner:
        # `#N/A,1,2` may be a row with a gap; `# 0,1,2` and `#0,1,2` were commented out.
        rows = [row for row in rows if not (spaced or is_numeric(row.cells[0].strip("#% ")))]
    if rows and (spaced or not is_labelled or len(rows) < len(marked)):
        raise source.ambiguous(
            "this could be a comment or a row; pass --comments or --no-comments, or quote a label",
            rows[0].line,
        )
    if rows:
        source.notes.append(
            f"{quoted(rows[0].cells[0])} is taken as a row's label; --comments skips such lines"
        )
    return {line for line, _ in marked} - {line for line, _ in rows}


def _trimmed(row: Row) -> Row:
    cells = [cell.strip().strip('"') for cell in row.cells]
    while cells and not cells[-1]:
        cells.pop()
    return Row(row.line, cells)


def _is_label(cells: list[str]) -> bool:
    return len(cells) > 1 and not is_numeric(cells[0])


def _could_be_a_row(row: Row, sample: list[str] | None, spaced: bool, is_inside: bool) -> bool:
    """A row with a slip in it counts, so that it gets its error and is not dropped."""
    cells = _trimmed(row).cells
    if sample is None:
        return 0 < _trailing_numbers(cells) == len(cells) - 1
    if spaced:
        return _trailing_numbers(cells) == _trailing_numbers(sample)
    fits = len(sample) > 1 and len(cells) <= len(sample) <= len(row.cells)
    return fits and ((is_inside and _is_label(sample)) or any(map(is_numeric, cells[1:])))


def _trailing_numbers(cells: list[str]) -> int:
    return next((k for k, cell in enumerate(reversed(cells)) if not is_numeric(cell)), len(cells))
