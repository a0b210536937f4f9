"""Matrices as Python, NumPy, SymPy, MATLAB and Mathematica print them. Nothing is evaluated."""

from __future__ import annotations

import re
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from exactlp.arithmetic.numbers import Number
from exactlp.errors import InputError
from exactlp.formats.matrices.mathematica import respelled
from exactlp.formats.text.limits import MAX_NESTING
from exactlp.formats.text.number import checked
from exactlp.formats.text.source import Source
from exactlp.formats.text.wording import counted, quoted
from exactlp.model.matrix import Matrix

_TOKEN = re.compile(r"[\[\](){},;=]|[^\s\[\](){},;=]+")
_BOX_DRAWING = str.maketrans("⎡⎢⎣⎤⎥⎦", "[[[]]]")
_CLOSERS = {"[": "]", "(": ")", "{": "}"}
_ARRAYS = ("array", "asarray", "matrix", "tensor")
_SYMPY_MATRICES = ("Matrix", "ImmutableMatrix", "ImmutableDenseMatrix", "MutableDenseMatrix")
_RATIONALS = ("Fraction", "Rational", "mpq")
_SCALARS = r"Integer|Decimal|S|mpz|u?int(?:8|16|32|64)?|float(?:16|32|64)?"
_NEWLINE, _END = "\n", ""


class _List(NamedTuple):
    """What stands between two brackets, split at `;` and at line ends."""

    line: int
    groups: list[_Group]


class _Group(NamedTuple):
    line: int
    items: list[_Item]
    ended_by: str  # ";", a newline, ",\n", or the closing bracket


_Item: TypeAlias = "Number | _List"


def read(source: Source) -> Matrix:
    if "{" in source.text:
        source.text = respelled(source.text)
    rows = _Parser(source).rows()
    width = len(rows[0][1]) if rows else 0
    for line, row in rows:
        if len(row) != width:
            found = counted(len(row), "number")
            raise source.error(f"a ragged row: {found}, but the first has {width:,}", line)
    columns = zip(*(row for _, row in rows))
    return Matrix(len(rows), [{i: a for i, a in enumerate(column) if a} for column in columns])


class _Parser:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.tokens: list[str] = []
        self.lines: list[int] = []
        self.at = 0
        for line in source.lines("#"):
            tokens = _TOKEN.findall(line.partition("%")[0].translate(_BOX_DRAWING))
            continued = len(tokens) > 1 and tokens[-1] == "..."  # as in MATLAB
            tokens = tokens[:-1] if continued else [*tokens, _NEWLINE]
            self.tokens += tokens
            self.lines += [source.line] * len(tokens)
        self.tokens.append(_END)
        self.lines.append(source.line)

    def rows(self) -> list[tuple[int, list[Number]]]:
        """Each row with its line."""
        self._skip(_NEWLINE)
        if self.tokens[self.at + 1 : self.at + 2] == ["="]:
            self.at += 2
            self._skip(_NEWLINE)
        call = self.tokens[self.at].rpartition(".")[2]
        if call in _ARRAYS or call in _SYMPY_MATRICES:
            lists = [self._call_argument()]
        else:
            lists = [self._list(1)]
            while self._skip(_NEWLINE) and self.tokens[self.at] == "[":  # a bracket to each row
                lists.append(self._list(1))
        self._skip(_NEWLINE, ";")
        self._expect(_END)
        if len(lists) > 1:
            return [self._row(row) for row in lists if row.groups]
        return self._rows_of(lists[0], flat_is_column=call in _SYMPY_MATRICES)

    def _rows_of(self, outer: _List, flat_is_column: bool) -> list[tuple[int, list[Number]]]:
        items = [item for group in outer.groups for item in group.items]
        if any(isinstance(item, _List) for item in items):
            if any(group.ended_by == ";" and len(group.items) > 1 for group in outer.groups):
                raise self.source.error("block matrices are not supported", outer.line)
            if not all(isinstance(item, _List) for item in items):
                raise self.source.error("numbers and rows stand side by side", outer.line)
            return [self._row(item) for item in items if isinstance(item, _List)]
        if flat_is_column:
            return [(outer.line, [value]) for value in self._row(outer)[1]]
        for group in outer.groups[:-1]:
            if group.ended_by == ",\n":
                raise self.source.error(
                    "this line break ends a row in MATLAB but not in Python; "
                    "end rows with ';', or put each in brackets",
                    group.line,
                )
        return [
            self._row(_List(group.line, [group._replace(ended_by="")])) for group in outer.groups
        ]

    def _row(self, row: _List) -> tuple[int, list[Number]]:
        items = [item for group in row.groups for item in group.items]
        values = [item for item in items if not isinstance(item, _List)]
        if len(values) < len(items) or any(group.ended_by == ";" for group in row.groups):
            raise self.source.error("a row holds further rows; a matrix has two levels", row.line)
        return row.line, values

    def _call_argument(self) -> _List:
        self.at += 1
        self._expect("(")
        self._skip(_NEWLINE)
        argument = self._list(1)
        self._skip(_NEWLINE, ",")
        if self.tokens[self.at : self.at + 2] == ["dtype", "="] and self.tokens[self.at + 2]:
            self.at += 3
            self._skip(_NEWLINE)
        self._expect(")")
        return argument

    def _list(self, depth: int) -> _List:
        closer = _CLOSERS.get(self.tokens[self.at])
        if closer is None:
            raise self._unexpected("a matrix in brackets")
        if depth > MAX_NESTING:
            raise self._error(f"brackets nest more than {MAX_NESTING} deep, which is the limit")
        result = _List(self.lines[self.at], [])
        self.at += 1
        while True:
            group = self._group(closer, depth)
            if group.items:
                result.groups.append(group)
            if group.ended_by == closer:
                return result

    def _group(self, closer: str, depth: int) -> _Group:
        tokens, line = self.tokens, self.lines[self.at]
        self.source.line = line
        items: list[_Item] = []
        commas = 0
        while (token := tokens[self.at]) not in (closer, ";", _NEWLINE):
            if token == "," and items and tokens[self.at - 1] != ",":
                self.at += 1
                commas += 1
            else:
                items.append(self._list(depth + 1) if token in _CLOSERS else self._number())
        trailing_comma = tokens[self.at - 1] == ","
        if commas and commas - trailing_comma != len(items) - 1:
            raise self._error("both commas and spaces part the entries, so `1,5` is ambiguous")
        self.at += 1
        return _Group(line, items, ",\n" if trailing_comma and token == _NEWLINE else token)

    def _number(self) -> Number:
        token = self.tokens[self.at]
        if token == "...":
            raise self._error("the matrix was printed with '...' in place of some of its entries")
        if token in "])},=":
            raise self._unexpected("a number or the closing bracket")
        self.at += 1
        if self.tokens[self.at] != "(" or not token.lstrip("-")[:1].isalpha():
            return self.source.numbers[token.strip("'\"")]
        return self._constructed(token)

    def _constructed(self, token: str) -> Number:
        """`Fraction(1, 3)`, `np.int64(2)`, `Decimal('0.1')` and their like."""
        call = token.lstrip("-").rpartition(".")[2]
        if call not in _RATIONALS and not re.fullmatch(_SCALARS, call):
            raise self._error(f"{quoted(token + '(...)')} is not a rational number written out")
        value = self._argument()
        if call in _RATIONALS and self.tokens[self.at] == ",":
            divisor = self._argument()
            if not divisor:
                raise self._error(f"{quoted(token + '(...)')} divides by zero")
            value = checked(Fraction(value) / divisor)
        self._expect(")")
        if value.denominator > 1 and ("int" in call.lower() or call == "mpz"):
            raise self._error(f"{quoted(token + '(...)')} holds no integer")
        return -value if token.count("-") % 2 else value

    def _argument(self) -> Number:
        self.at += 1
        self._skip(_NEWLINE)
        value = self.source.numbers[self.tokens[self.at].strip("'\"")]
        self.at += 1
        return value

    def _skip(self, *skipped: str) -> bool:
        start = self.at
        while self.tokens[self.at] in skipped:
            self.at += 1
        return self.at > start

    def _expect(self, token: str) -> None:
        if self.tokens[self.at] != token:
            raise self._unexpected(quoted(token) if token else "nothing after the matrix")
        self.at += 1

    def _unexpected(self, wanted: str) -> InputError:
        token = self.tokens[self.at]
        return self._error(f"expected {wanted}, found {quoted(token) if token else 'the end'}")

    def _error(self, cause: str) -> InputError:
        return self.source.error(cause, self.lines[self.at])
