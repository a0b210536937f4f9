"""cddlib and lrslib H-representations: each row `b a` means b + a·x >= 0."""

from __future__ import annotations

import re
from typing import NamedTuple

from exactlp.arithmetic.numbers import Number
from exactlp.errors import InputError
from exactlp.formats.text.number import parse_count
from exactlp.formats.text.source import Source
from exactlp.formats.text.wording import counted, listed, quoted
from exactlp.model.conditions import Constraint, Objective, Terms, Variable
from exactlp.model.system import System

_NUMBER_TYPES = ("integer", "rational", "real")
_LINEARITY = ("linearity", "equality", "partial_enum")
_SENSES = ("minimize", "maximize")


class _Line(NamedTuple):
    number: int
    words: list[str]


class _Options:
    def __init__(self) -> None:
        self.equations: set[int] | None = None
        self.nonnegative = False
        self.objective: Objective | None = None


def read(source: Source) -> System:
    lines = _content_lines(source)
    keys = [line.words[0].lower() for line in lines]
    source.line = 0
    if "begin" not in keys:
        raise InputError("there is no `begin` line")
    begin = keys.index("begin")
    if "end" not in keys[begin:]:
        raise InputError("there is no `end` line, so the file may be cut short")
    end = keys.index("end", begin)
    _refuse_vertices([*lines[:begin], *lines[end:]], source)
    declared, rows, width = _matrix(lines[begin:end], source)
    options = _Options()
    _read_options(lines[:begin], options, declared, width, source, after_end=False)
    after = [_Line(lines[end].number, lines[end].words[1:]), *lines[end + 1 :]]
    _read_options(after, options, declared, width, source, after_end=True)
    source.line = lines[begin].number
    _check_surplus(rows[declared:], declared, options.nonnegative, source)
    equations = options.equations or set()
    return System(
        [Variable(f"x{j}", {">=": 0} if options.nonnegative else {}) for j in range(1, width)],
        [
            Constraint(f"c{i}", _terms(row), {"=" if i in equations else ">=": -row[0]})
            for i, row in enumerate(rows[:declared], 1)
        ],
        options.objective,
    )


def _content_lines(source: Source) -> list[_Line]:
    """Without comments, nor the row numbers that redund lists under one of its own."""
    lines: list[_Line] = []
    lists_rows = False
    for text in source.lines("#"):
        if _is_comment(text):
            lists_rows = bool(re.search(r"(?i)redundant row|redundancies|rows? .*removed", text))
            if not source.details and re.match(r"\*\s*(?:redund|lrs|minrep):\s*lrslib", text):
                source.details.append("lrslib's output")
        elif not (lists_rows and _is_after_end(lines) and re.fullmatch(r"[0-9\s]+", text)):
            lines.append(_Line(source.line, text.split()))
            lists_rows = False
    return lines


def _is_after_end(lines: list[_Line]) -> bool:
    return any(line.words[0].lower() == "end" for line in reversed(lines))


def _is_comment(line: str) -> bool:
    """lrs prints `***** 4 rational` as the size while it does not know the number of rows."""
    return line[0] == "*" and not (line.startswith("*****") and line.endswith(" rational"))


def _terms(row: list[Number]) -> Terms:
    return {j: a for j, a in enumerate(row[1:]) if a}


def _refuse_vertices(lines: list[_Line], source: Source) -> None:
    for number, words in lines:
        keys = [word.lower() for word in words if word.lower() != "end"][:2]
        is_hull = keys[:1] == ["hull"] and (len(keys) == 1 or keys[1][0] == "*")
        if is_hull or words[0].lower().startswith("v-rep"):
            raise source.error(
                f"{'`hull` makes this ' * is_hull}a V-representation"
                f"{', which' * is_hull} lists vertices and rays, not inequalities; "
                "convert it with lrs or cddlib",
                number,
            )


def _matrix(lines: list[_Line], source: Source) -> tuple[int, list[list[Number]], int]:
    """The declared number of rows, all rows, and their width. Rows may wrap."""
    size: list[str] = []
    values: list[Number] = []
    for source.line, words in [_Line(lines[0].number, lines[0].words[1:]), *lines[1:]]:
        missing = 3 - len(size)
        size += words[:missing]
        if missing and len(size) == 3:
            if size[2].lower() not in _NUMBER_TYPES:
                raise InputError("expected the size line `rows columns integer|rational|real`")
            size_line = source.line
        values += map(source.numbers.__getitem__, words[missing:])
    if len(size) < 3:
        raise InputError("expected the size line `rows columns integer|rational|real`")
    source.line = size_line
    width = parse_count(size[1], "columns")
    if not width:
        raise InputError("a row needs at least one column, for its constant")
    declared = parse_count(size[0], "rows") if size[0].strip("*") else len(values) // width
    if len(values) < declared * width or len(values) % width:
        raise InputError(
            f"{counted(declared, 'row')} of {width:,} need {declared * width:,} numbers, "
            f"but there are {len(values):,}"
        )
    return declared, [values[at : at + width] for at in range(0, len(values), width)], width


def _check_surplus(
    surplus: list[list[Number]], declared: int, nonnegative: bool, source: Source
) -> None:
    """lrs skips rows beyond the count. That is safe only if they repeat `nonnegative`."""
    if not surplus:
        return
    found = f"declares {counted(declared, 'row')}, but holds {declared + len(surplus):,}"
    if not nonnegative or any(row[0] or list(_terms(row).values()) != [1] for row in surplus):
        raise InputError(f"{found}; correct the count")
    source.warn("surplus", f"{found}; the rest only repeat `nonnegative`, and are left out")


def _read_options(
    lines: list[_Line], options: _Options, rows: int, width: int, source: Source, after_end: bool
) -> None:
    """Before `begin` any other text is a title; after `end` it is an option of cddlib or lrs."""
    ignored = []
    for source.line, (word, *arguments) in _with_arguments(lines):
        key = word.lower()
        if key in _LINEARITY and (after_end or arguments or key == "linearity"):
            equations = _equations(key, arguments, rows)
            if options.equations not in (None, equations):
                raise InputError(f"a second `{key}` lists other rows than the first")
            options.equations = equations
        elif key == "nonnegative" and (after_end or not arguments):
            options.nonnegative = True
            if after_end:
                source.warn(key, "`nonnegative` is applied, although lrs skips it after `end`")
        elif key in _SENSES and (after_end or arguments):
            if options.objective is not None:
                raise InputError("a second objective; there can be only one")
            options.objective = _objective(key, arguments, width, source)
        elif after_end and (key == "begin" or _starts_a_number(word)):
            raise InputError("there are more rows after `end`, which would be dropped")
        elif after_end and key.startswith("strict"):
            raise InputError(f"{quoted(word)} is not supported; write strict rows in an .ineq file")
        elif after_end:
            ignored.append(word)
    if ignored:
        source.notes.append(f"ignored after `end`: {listed(ignored)}")


def _with_arguments(lines: list[_Line]) -> list[_Line]:
    """Each line's first word with the numbers that follow it, on later lines too."""
    joined: list[_Line] = []
    for number, words in lines:
        if not words:
            continue
        if not _starts_a_number(words[0]):
            numeric = len(words) > 1 and _starts_a_number(words[1])
            is_title = words[0].lower() == "nonnegative" and len(words) > 1 and words[1][0] != "*"
            joined.append(_Line(number, words[:] if numeric or is_title else words[:1]))
        elif joined:
            joined[-1].words.extend(words)
        else:
            joined.append(_Line(number, words[:]))
    return joined


def _starts_a_number(word: str) -> bool:
    return word.lstrip("+-.")[:1].isdigit()


def _equations(key: str, arguments: list[str], rows: int) -> set[int]:
    counts = [parse_count(word, "rows") for word in arguments]
    if not counts or counts[0] != len(counts) - 1:
        raise InputError(f"`{key}` takes a count, and then that many row numbers")
    for row in counts[1:]:
        if not 1 <= row <= rows:
            raise InputError(f"`{key}` lists row {row}, which is not in 1..{rows}")
    return set(counts[1:])


def _objective(key: str, arguments: list[str], width: int, source: Source) -> Objective:
    if len(arguments) != width:
        raise InputError(
            f"`{key}` needs {counted(width, 'number')}, the constant first, "
            f"but has {len(arguments):,}"
        )
    row = [source.numbers[word] for word in arguments]
    return Objective("maximize" if key == "maximize" else "minimize", _terms(row), row[0])
