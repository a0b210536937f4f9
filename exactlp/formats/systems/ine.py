"""cddlib and lrslib files.

In an H-representation a row `b a` means b + a·x >= 0. In a V-representation `1 v` is a point, and
`0 r` a ray.
"""

from __future__ import annotations

import re
from typing import NamedTuple

from exactlp.arithmetic.numbers import Number
from exactlp.errors import InputError
from exactlp.formats.systems.hulls import in_weights
from exactlp.formats.text.number import parse_count
from exactlp.formats.text.source import Source
from exactlp.formats.text.wording import counted, listed, quoted
from exactlp.model.conditions import Constraint, Objective, Terms, Variable
from exactlp.model.hull import Generator, Hull, Kind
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
        self.kept: list[int] | None = None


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
    has_points = _has_points([*lines[:begin], *lines[end:]], source)
    declared, rows, width = _matrix(lines[begin:end], source)
    options = _Options()
    _read_options(lines[:begin], options, declared, width, source, after_end=False)
    after = [_Line(lines[end].number, lines[end].words[1:]), *lines[end + 1 :]]
    _read_options(after, options, declared, width, source, after_end=True)
    source.line = lines[begin].number
    _check_surplus(rows[declared:], declared, options.nonnegative, source)
    if has_points:
        places = [line.number for line in lines[begin:end] for _ in line.words]
        system = _hull(rows[:declared], width, options, places[4::width], source)
    else:
        system = _inequalities(rows[:declared], width, options)
    system.objective, system.kept = options.objective, options.kept
    return system


def _hull(
    rows: list[list[Number]], width: int, options: _Options, lines: list[int], source: Source
) -> System:
    if options.nonnegative or not rows or width == 1:
        raise InputError("a V-representation needs a row and a coordinate, and no `nonnegative`")
    generators = []
    for i, row in enumerate(rows, 1):
        source.line, is_linear = lines[i - 1], i in (options.equations or ())
        if row[0] not in (0, 1):
            raise InputError(f"row {i} must start with 1 for a point, or with 0 for a ray")
        if row[0] and is_linear:
            raise InputError(f"`linearity` makes a line of a ray, and row {i} is a point")
        kind: Kind = "point" if row[0] else "line" if is_linear else "ray"
        generators.append(Generator(f"{kind[0]}{i}", kind, _terms(row)))
    return in_weights(Hull([f"x{j}" for j in range(1, width)], generators))


def _inequalities(rows: list[list[Number]], width: int, options: _Options) -> System:
    equations = options.equations or set()
    return System(
        [Variable(f"x{j}", {">=": 0} if options.nonnegative else {}) for j in range(1, width)],
        [
            Constraint(f"c{i}", _terms(row), {"=" if i in equations else ">=": -row[0]})
            for i, row in enumerate(rows, 1)
        ],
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


def _has_points(lines: list[_Line], source: Source) -> bool:
    """Whether it is a V-representation. It must say so in the way that all tools understand."""
    kinds: dict[str, int] = {}
    for number, words in lines:
        keys = [word.lower() for word in words if word.lower() != "end"][:2]
        if keys[:1] == ["hull"] and (len(keys) == 1 or keys[1][0] == "*"):
            if "v-rep" not in kinds:
                raise source.error(
                    "`hull` makes this a V-representation to lrs alone; write `V-representation` "
                    "before `begin`",
                    number,
                )
        elif (start := words[0].lower()[:5]) in ("v-rep", "h-rep"):
            kinds[start] = number
            if start == "v-rep" and words[0].lower() != "v-representation":
                raise source.error("expected `V-representation`", number)
    if len(kinds) > 1:
        raise source.error("this is called both an H- and a V-representation", max(kinds.values()))
    if not kinds and source.name.lower().endswith(".ext"):
        raise source.error(
            "an .ext file needs the line `V-representation` or `H-representation`", 0
        )
    return "v-rep" in kinds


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
            equations = set(_listed(key, arguments, "row", rows))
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
        elif after_end and key in ("project", "eliminate"):
            if options.kept is not None:
                raise InputError("a second `project` or `eliminate`; there can be only one")
            named = [j - 1 for j in _listed(key, arguments, "column", width - 1)]
            options.kept = named if key == "project" else sorted({*range(width - 1)} - {*named})
            source.notes.append(f"`{key}` is what the flag --project takes, given no names")
        elif after_end and key.startswith("v-rep"):
            raise InputError("`V-representation` belongs before `begin`")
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


def _listed(key: str, arguments: list[str], what: str, most: int) -> list[int]:
    counts = [parse_count(word, f"{what}s") for word in arguments]
    if not counts or counts[0] != len(counts) - 1:
        raise InputError(f"`{key}` takes a count, and then that many {what} numbers")
    for number in counts[1:]:
        if not 1 <= number <= most:
            raise InputError(f"`{key}` lists {what} {number}, which is not in 1..{most}")
    return list(dict.fromkeys(counts[1:]))


def _objective(key: str, arguments: list[str], width: int, source: Source) -> Objective:
    if len(arguments) != width:
        raise InputError(
            f"`{key}` needs {counted(width, 'number')}, the constant first, "
            f"but has {len(arguments):,}"
        )
    row = [source.numbers[word] for word in arguments]
    return Objective("maximize" if key == "maximize" else "minimize", _terms(row), row[0])
