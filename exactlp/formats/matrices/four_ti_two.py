"""4ti2 matrices: `rows columns`, then the entries row by row, broken into lines anyhow."""

from __future__ import annotations

from exactlp.arithmetic.numbers import Number
from exactlp.errors import InputError
from exactlp.formats.text.number import parse_count
from exactlp.formats.text.source import Source
from exactlp.model.matrix import Matrix


def read(source: Source) -> Matrix:
    lines = source.lines("#")
    size = next(lines, "").split()
    if len(size) < 2:
        raise InputError("expected the size line `rows columns`")
    rows, width = parse_count(size[0], "rows"), parse_count(size[1], "columns")
    size_line, parse = source.line, source.numbers.__getitem__
    values: list[Number] = list(map(parse, size[2:]))
    for line in lines:
        values += map(parse, line.split())
    if len(values) != rows * width:
        raise source.error(
            f"the size {rows} x {width} needs {rows * width:,} entries, but there are "
            f"{len(values):,}; if this line is a row, pass --format text",
            size_line,
        )
    source.notes.append(f"line {size_line} is taken as the size, {rows} x {width}")
    return Matrix(rows, [{i: a for i, a in enumerate(values[j::width]) if a} for j in range(width)])
