"""A Markdown table, as pandas, R and people write it."""

from __future__ import annotations

import re

from exactlp.errors import InputError
from exactlp.formats.detection import MARKDOWN_RULE
from exactlp.formats.matrices.cells import Row, is_numeric
from exactlp.formats.matrices.table import matrix_from_rows
from exactlp.formats.text.source import Source
from exactlp.model.matrix import Matrix


def read(source: Source) -> Matrix:
    lines = {k: text.strip() for k, text in enumerate(source.text.split("\n"), 1) if text.strip()}
    rules = [number for number, line in lines.items() if re.fullmatch(MARKDOWN_RULE, line)]
    if not rules:
        raise source.error("there is no table: it has a line like |---|---| under its header", 0)
    if len(rules) > 1:
        raise source.error("a second table; keep one table in the file", rules[1])
    piped = [number for number, line in lines.items() if "|" in line]
    at = piped.index(rules[0])
    for number, line in lines.items():
        if "|" not in line and (piped[0] < number < piped[-1] or is_numeric(line.split()[0])):
            raise source.error(
                "a line without | among the rows; keep one table in the file", number
            )
    if at > 1:
        raise source.error("a table has one line above its rule", piped[0])
    rows = [Row(number, _cells(lines[number])) for number in piped if number != rules[0]]
    source.line = 0
    if not rows:
        raise InputError("the table has no rows")
    if source.options.header is None:
        source.settle(header=bool(at) and _is_header(rows[0], source))
    return matrix_from_rows(rows, "|", source)


def _cells(line: str) -> list[str]:
    cells = re.split(r"(?<!\\)\|", re.sub(r"^\||(?<!\\)\|$", "", line))
    bare = (re.sub(r"^(\*\*|[*`$])(.+)\1$", r"\2", cell.strip()) for cell in cells)
    return [re.sub(r"\\([|_*#-])", r"\1", cell) for cell in bare]


def _is_header(row: Row, source: Source) -> bool:
    """Markdown demands a header, so people put a matrix's first row there."""
    if all(map(is_numeric, row.cells)):
        raise source.ambiguous(
            "these could be names or a row; pass --header or --no-header", row.line
        )
    return any(row.cells)
