"""What Octave's `save` writes as text: variables, each under lines like `# rows: 2`."""

from __future__ import annotations

import re
from typing import NamedTuple

from exactlp.arithmetic.numbers import Number
from exactlp.errors import InputError
from exactlp.formats.text.names import chosen_variable
from exactlp.formats.text.number import parse_count
from exactlp.formats.text.source import Source
from exactlp.formats.text.wording import counted, quoted
from exactlp.model.matrix import Matrix

_KEY = r"[#%]\s*(\w+):\s*(.*)"
_COUNT = "[0-9]{1,12}"  # short, so that int() never meets a huge number
_ELEMENTS = r"^(?:global )?(?:float |u?int\d+ )?|bool "


class _Variable(NamedTuple):
    line: int
    keys: dict[str, str]
    words: list[tuple[int, str]]


def read(source: Source) -> Matrix:
    variables: list[_Variable] = []
    for line in source.lines():
        key = re.fullmatch(_KEY, line) if line[0] in "#%" else None
        if key and key[1].lower() == "name":
            variables.append(_Variable(source.line, {"name": key[2]}, []))
        elif key and variables:
            variables[-1].keys.setdefault(key[1].lower(), key[2])
        elif line[0] not in "#%":
            if not variables:
                raise InputError("expected `# name:`, as Octave writes it")
            variables[-1].words.extend((source.line, word) for word in line.split())
    source.line = 0
    named = [variable for variable in variables if variable.keys["name"] != "<cell-element>"]
    chosen = named[chosen_variable([variable.keys["name"] for variable in named], source)]
    source.line = chosen.line
    return _matrix(chosen, source)


def _matrix(variable: _Variable, source: Source) -> Matrix:
    keys, words = variable.keys, variable.words
    kind = re.sub(_ELEMENTS, "", keys.get("type", "").lower())
    if kind not in ("matrix", "sparse matrix", "diagonal matrix", "permutation matrix", "scalar"):
        raise InputError(
            f"the type {quoted(keys.get('type', ''))} is no real matrix; a range needs [ ] round it"
        )
    if "ndims" in keys:
        if keys["ndims"] != "2" or len(words) < 2:
            raise InputError(f"an array of {quoted(keys['ndims'])} dimensions is no matrix")
        keys, words = keys | {"rows": words[0][1], "columns": words[1][1]}, words[2:]
    side = "1" if kind == "scalar" else keys.get("size", "")
    m, n = (parse_count(keys.get(what, side), what) for what in ("rows", "columns"))
    counts = {"matrix": m * n, "sparse matrix": 3 * _stored(keys)}
    if len(words) != (count := counts.get(kind, min(m, n))):
        raise InputError(f"this needs {counted(count, 'number')}, but {len(words):,} follow")
    values = [source.numbers[word] for source.line, word in words]
    source.line = variable.line
    columns: list[dict[int, Number]] = [{} for _ in range(n)]
    for i, j, value in _entries(kind, keys, values, m, n):
        if type(i) is not int or type(j) is not int or not (0 <= i < m and 0 <= j < n):
            raise InputError(f"a position lies outside the {m} x {n} matrix")
        if i in columns[j]:
            raise InputError(f"the entry in row {i + 1}, column {j + 1} is given twice")
        if value:
            columns[j][i] = value
    return Matrix(m, columns)


def _stored(keys: dict[str, str]) -> int:
    text = keys.get("nnz", "0")
    if not re.fullmatch(_COUNT, text):
        raise InputError(f"expected the number of entries, found {quoted(text)}")
    return int(text)


def _entries(
    kind: str, keys: dict[str, str], values: list[Number], m: int, n: int
) -> list[tuple[Number, Number, Number]]:
    if kind == "sparse matrix":
        return [(i - 1, j - 1, a) for i, j, a in zip(values[::3], values[1::3], values[2::3])]
    if kind == "permutation matrix":
        by_column = keys.get("orient") == "c"
        return [(p - 1, k, 1) if by_column else (k, p - 1, 1) for k, p in enumerate(values)]
    if kind != "matrix":
        return [(k, k, a) for k, a in enumerate(values)]
    if "ndims" in keys:  # stored column after column
        return [(k % m, k // m, a) for k, a in enumerate(values)]
    return [(k // n, k % n, a) for k, a in enumerate(values)]
