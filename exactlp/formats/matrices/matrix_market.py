"""MatrixMarket: coordinate or array; real, integer or pattern; general or with a symmetry."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

from exactlp.arithmetic.numbers import Number
from exactlp.errors import InputError
from exactlp.formats.text.number import parse_count
from exactlp.formats.text.source import Source
from exactlp.formats.text.wording import counted, quoted
from exactlp.model.matrix import Matrix

_FIELDS = ("real", "double", "integer", "unsigned-integer", "rational", "pattern")
_MIRROR_SIGNS = {"general": 0, "symmetric": 1, "hermitian": 1, "skew-symmetric": -1}
_LONGEST_COUNT = 18  # digits of an index or a count, so that int() never meets a huge one


def read(source: Source) -> Matrix:
    lines = source.text.split("\n")
    numbered = enumerate(lines, 1)
    source.line, banner = next(pair for pair in numbered if pair[1].strip())
    layout, field, mirror = _banner(banner)
    source.line, size = next(_content(numbered), (source.line, []))
    if len(size) != (3 if layout == "coordinate" else 2):
        entries = " entries" if layout == "coordinate" else ""
        raise InputError(f"expected the size line `rows columns{entries}`")
    rows, width = parse_count(size[0], "rows"), parse_count(size[1], "columns")
    if mirror and rows != width:
        raise InputError(f"a matrix with a symmetry must be square, not {rows} x {width}")
    matrix = Matrix(rows, [{} for _ in range(width)])
    if layout == "array":
        _fill_array(matrix, _content(numbered), mirror, source)
    else:
        _fill_coordinates(matrix, numbered, size[2], field == "pattern", mirror, source)
    if 0 in source.numbers.values():
        matrix.columns[:] = [{i: a for i, a in column.items() if a} for column in matrix.columns]
    return matrix


def _banner(line: str) -> tuple[str, str, int]:
    words = line.lower().split()
    if len(words) != 5 or words[0].lstrip("%") != "matrixmarket":
        raise InputError("expected a banner like `%%MatrixMarket matrix coordinate real general`")
    _, kind, layout, field, symmetry = words
    if field == "complex":
        raise InputError("the matrix is complex, and only real matrices have a sign")
    for word, known in (
        (kind, ("matrix",)),
        (layout, ("coordinate",) if field == "pattern" else ("coordinate", "array")),
        (field, _FIELDS),
        (symmetry, tuple(_MIRROR_SIGNS)),
    ):
        if word not in known:
            raise InputError(f"the banner has {quoted(word)}; expected {' or '.join(known)}")
    return layout, field, _MIRROR_SIGNS[symmetry]


def _content(numbered: Iterator[tuple[int, str]]) -> Iterator[tuple[int, list[str]]]:
    for number, line in numbered:
        if fields := line.partition("%")[0].split():
            yield number, fields


def _is_count(text: str) -> bool:
    return text.isascii() and text.isdigit() and len(text) <= _LONGEST_COUNT


class _Indices(dict[str, int]):
    """Positions from 0, by their text from 1."""

    def __init__(self, what: str, count: int) -> None:
        self.what, self.count = what, count

    def __missing__(self, text: str) -> int:
        if not (_is_count(text) and 1 <= (index := int(text)) <= self.count):
            raise InputError(f"the {self.what} index {quoted(text)} is not in 1..{self.count}")
        self[text] = index - 1
        return index - 1


def _fill_coordinates(
    matrix: Matrix,
    numbered: Iterator[tuple[int, str]],
    declared: str,
    pattern: bool,
    mirror: int,
    source: Source,
) -> None:
    if not _is_count(declared):
        raise InputError(f"expected the number of entries, found {quoted(declared)}")
    size_line, count, width = source.line, 0, 2 if pattern else 3
    columns, numbers = matrix.columns, source.numbers
    row_index, column_index = _Indices("row", matrix.rows), _Indices("column", len(columns))
    for source.line, line in numbered:
        fields = (line.partition("%")[0] if "%" in line else line).split()
        if len(fields) != width:
            if fields:
                raise InputError(f"expected `row column{'' if pattern else ' value'}`")
            continue
        i, j = row_index[fields[0]], column_index[fields[1]]
        column = columns[j]
        if i in column:
            raise InputError(f"the entry ({i + 1}, {j + 1}) is given twice")
        column[i] = value = 1 if pattern else numbers[fields[2]]
        count += 1
        if mirror:
            _reflect(matrix, i, j, value, mirror)
    if count != int(declared):
        raise source.error(f"declares {int(declared):,} entries, but holds {count:,}", size_line)


def _fill_array(
    matrix: Matrix, content: Iterator[tuple[int, list[str]]], mirror: int, source: Source
) -> None:
    size_line, rows = source.line, matrix.rows
    values: list[Number] = []
    for source.line, fields in content:
        # Several to a line could be rows, which the column-major order would scramble.
        if len(fields) > 1:
            raise InputError("an array holds one value a line, column after column")
        values.append(source.numbers[fields[0]])
    expected = rows * (rows + mirror) // 2 if mirror else rows * len(matrix.columns)
    if len(values) != expected:
        raise source.error(
            f"this size needs {counted(expected, 'value')}, but there are {len(values):,}",
            size_line,
        )
    remaining = iter(values)
    for j, column in enumerate(matrix.columns):
        top = j + (mirror < 0) if mirror else 0
        for i, value in enumerate(islice(remaining, rows - top), top):
            column[i] = value
            if mirror:
                _reflect(matrix, i, j, value, mirror)


def _reflect(matrix: Matrix, i: int, j: int, value: Number, mirror: int) -> None:
    if i != j:
        matrix.columns[i][j] = mirror * value
    elif mirror < 0 and value:
        raise InputError("a skew-symmetric matrix cannot have a nonzero entry on its diagonal")
