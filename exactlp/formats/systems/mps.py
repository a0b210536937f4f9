"""MPS, free or fixed."""

from __future__ import annotations

import re
from collections import deque
from collections.abc import Callable, Iterator
from operator import setitem
from typing import Literal

from exactlp.arithmetic.numbers import Number
from exactlp.errors import InputError
from exactlp.formats.systems.bounds import Bounds, is_plain, side_value, sides_between
from exactlp.formats.systems.dialects import HEAD_CHARACTERS, dialect_of, tell_dialect
from exactlp.formats.systems.mps_fields import Fields, fixed_fields
from exactlp.formats.text.blocks import Blocks, columns_of
from exactlp.formats.text.number import checked
from exactlp.formats.text.source import Ambiguous, PlacedError, Source
from exactlp.formats.text.wording import counted, listed, quoted
from exactlp.model.conditions import Constraint, Objective, Sides, Terms
from exactlp.model.system import System

_UNSUPPORTED = {
    **dict.fromkeys(("QUADOBJ", "QMATRIX", "QSECTION"), "quadratic terms"),
    "QCMATRIX": "quadratic constraints",
    "CSECTION": "conic constraints",
    **dict.fromkeys(("SOS", "SETS"), "SOS constraints"),
    "INDICATORS": "indicator constraints",
    "GENCONS": "general constraints",
    "PWLOBJ": "piecewise-linear objectives",
    **dict.fromkeys(("LAZYCONS", "USERCUTS"), "lazy constraints and user cuts"),
}
_BEFORE_ROWS = ("NAME", "OBJSENSE", "OBJSENS", "OBJNAME")
_SECTIONS = {*_BEFORE_ROWS, "ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA", *_UNSUPPORTED}
_DIRECTIONS = {"G": -1, "L": 1, "E": 0, "N": 0}
_VALUED_BOUNDS = ("UP", "LO", "FX", "UI", "LI")
_BARE_BOUNDS: dict[str, tuple[tuple[int, int | None], ...]] = {
    "FR": ((-1, None), (1, None)),
    "MI": ((-1, None),),
    "PL": ((1, None),),
    "BV": ((-1, 0), (1, 1)),
}
_COMMENT_MARKS = "$*"
_WRITE_UNUSED_BOUNDS = ("ortools", "pulp")
# A line with a gap inside columns 5-12 and the next field in column 15.
_SPACED_NAME = r"\n (?=.{11}  \S).{3,8}\S \S"


def read(source: Source) -> System:
    """Read as free MPS, and as fixed MPS where that fails; never pick between two meanings."""
    if source.format == "fixed-mps":
        return _Reader(source).read()
    free, free_source = _attempt(source, "mps")
    if isinstance(free, Ambiguous):
        raise free
    if isinstance(free, System):
        if not source.options.format and re.search(_SPACED_NAME, source.text):
            fixed, _ = _attempt(source, "fixed-mps")
            if isinstance(fixed, System) and fixed != free:
                raise InputError(
                    "this is one problem as free MPS and another as fixed MPS; "
                    "say which with --format mps or --format fixed-mps"
                )
        source.adopt(free_source)
        return free
    fixed, fixed_source = _attempt(source, "fixed-mps")
    if isinstance(fixed, System):
        source.adopt(fixed_source)
        return fixed
    raise fixed if fixed.line > free.line or isinstance(fixed, Ambiguous) else free


def _attempt(source: Source, layout: str) -> tuple[System | PlacedError, Source]:
    def read_as_laid_out(fork: Source) -> System:
        fork.format = layout
        return _Reader(fork).read()

    return source.attempt(read_as_laid_out)


class _Reader:
    def __init__(self, source: Source, in_blocks: bool = True) -> None:
        self.source, self.dialect = source, dialect_of(source)
        self.fixed = source.format == "fixed-mps"
        self.blocks = Blocks(source.text)
        self.lines = iter(self.blocks)
        self.in_blocks = in_blocks and not self.fixed
        self.entries = 0
        self.heading: Fields = []  # the line that ended the last section
        self.sense: Literal["minimize", "maximize"] | None = None
        self.objective_name: str | None = None
        self.kinds: dict[str, str] = {}
        self.rows: dict[str, Terms] = {}
        self.columns: dict[str, int] = {}
        self.rhs: dict[str, Number | None] = {}
        self.ranges: dict[str, Number | None] = {}
        self.open_below: set[str] = set()  # rows whose range is minus infinity
        self.bounds = Bounds()
        self.negative_upper_lines: dict[int, int] = {}
        self.first_set: dict[str, str] = {}
        self.current_set: dict[str, str] = {}

    def read(self) -> System:
        readers: dict[str, Callable[[], None]] = {
            "NAME": self._read_nothing,
            "OBJSENSE": self._read_sense,
            "OBJSENS": self._read_sense,
            "OBJNAME": self._read_objective_name,
            "ROWS": self._read_rows,
            "COLUMNS": self._read_columns,
            "RHS": lambda: self._read_row_values("RHS", self.rhs),
            "RANGES": lambda: self._read_row_values("RANGES", self.ranges),
            "BOUNDS": self._read_bounds,
        }
        self._read_nothing()
        while (section := self.heading[0].upper()) != "ENDATA":
            if section in _UNSUPPORTED:
                raise InputError(f"{_UNSUPPORTED[section]} ({section}) are not supported")
            readers[section]()
            self.blocks.take_whole = None
            if section == "COLUMNS" and self.entries != sum(map(len, self.rows.values())):
                return _Reader(self.source, in_blocks=False).read()  # to place the repeated entry
        self._read_the_rest()
        self.source.line = 0
        return self._system()

    def _read_the_rest(self) -> None:
        """MIPLIB has priorities for branching there. Some writers append a quadratic part."""
        has_priorities = False
        for number, line in self.lines:
            if not (fields := line.split()) or line[0] == "*":
                continue
            is_a_priority = len(fields) == 2 and fields[0] in self.columns and fields[1].isdigit()
            if fields == ["IMPORTANCES"]:
                has_priorities = True
                self.source.notes.append("the priorities for branching (IMPORTANCES) are not used")
            elif not (has_priorities and is_a_priority):
                cause = "there is more after ENDATA, which would be dropped"
                raise self.source.error(cause, number)

    def _records(self, section: str = "") -> Iterator[Fields]:
        """The fields of each line up to the next heading, which is left in `self.heading`."""
        source, by_position = self.source, self.fixed and section
        for number, line in self.lines:
            fields = line.split()
            if not fields or line[0] == "*":
                continue
            source.line = number
            if (line[0] > " " or len(fields) == 1 or not self.rows) and self._is_heading(fields):
                self.heading = fields
                return
            yield fixed_fields(line, section) if by_position else fields
        raise InputError("the file ends without ENDATA, so it may be cut short")

    def _is_heading(self, fields: Fields) -> bool:
        """Free MPS may start data in column 1, where a set is often called RHS."""
        word = fields[0].upper()
        if word not in _SECTIONS:
            return False
        if len(fields) == 1 or fields[1][0] in _COMMENT_MARKS:
            return len(fields) < 3 or not any(name in self.rows for name in fields[1:3])
        if word in _BEFORE_ROWS:
            return not self.rows or (len(fields) == 2 and word != "NAME")
        return word in _UNSUPPORTED and (len(fields) == 2 or fields[1] not in self.rows)

    def _read_nothing(self) -> None:
        for fields in self._records():
            raise InputError(f"expected a section such as ROWS, found {quoted(fields[0])}")

    def _single_word(self) -> str:
        """The argument of a heading, on its line or the next."""
        section, line = self.heading[0].upper(), self.source.line
        words = self.heading[1:2] + [fields[0] for fields in self._records()]
        if len(words) != 1:
            raise self.source.error(f"{section} takes one word", line)
        return words[0]

    def _read_sense(self) -> None:
        line, word = self.source.line, self._single_word().upper()
        if word not in ("MIN", "MINIMIZE", "MINIMISE", "MAX", "MAXIMIZE", "MAXIMISE"):
            raise self.source.error(f"OBJSENSE is MIN or MAX, not {quoted(word)}", line)
        if self.sense:
            raise self.source.error("OBJSENSE is given twice", line)
        self.sense = "maximize" if word.startswith("MAX") else "minimize"

    def _read_objective_name(self) -> None:
        self.objective_name = self._single_word()

    def _offer_blocks_to(self, take: Callable[[str], bool] | None) -> None:
        """`take` reads a block of the plainest kind at once. Any other it leaves untouched."""
        self.blocks.take_whole = take if self.in_blocks else None

    def _take_rows(self, block: str) -> bool:
        if not self.rows or not (table := columns_of(block, 2)):
            return False
        kinds, names = table
        named = dict(zip(names, kinds))
        if len(named) < len(names) or not _DIRECTIONS.keys() >= set(kinds):
            return False
        if not self.rows.keys().isdisjoint(named):
            return False
        self.kinds |= named
        self.rows |= {name: {} for name in names}
        return True

    def _take_entries(self, block: str) -> bool:
        if not (table := columns_of(block, 3)):
            return False
        names, row_names, texts = table
        try:
            rows = list(map(self.rows.__getitem__, row_names))
            values = list(map(self.source.numbers.__getitem__, texts))
        except (KeyError, InputError):
            return False
        columns = self.columns
        for name in dict.fromkeys(names):
            columns.setdefault(name, len(columns))
        deque(map(setitem, rows, map(columns.__getitem__, names), values), 0)
        self.entries += len(values)
        return True

    def _take_right_sides(self, block: str) -> bool:
        if not (table := columns_of(block, 3)):
            return False
        sets, names, texts = table
        own = self.current_set.get("RHS")
        if set(sets) != {own} or own != self.first_set["RHS"] or not is_plain("".join(texts)):
            return False
        try:
            values = dict(zip(names, map(self.source.numbers.__getitem__, texts)))
        except InputError:
            return False
        if len(values) < len(names) or not self.rows.keys() >= values.keys():
            return False
        if not self.rhs.keys().isdisjoint(values):
            return False
        self.rhs |= values
        return True

    def _read_rows(self) -> None:
        self._offer_blocks_to(self._take_rows)
        for fields in self._records("ROWS"):
            if len(fields) < 2 or (len(fields) > 2 and fields[2][0] not in _COMMENT_MARKS):
                raise _malformed(fields, "type row")
            kind, name = fields[0].upper(), fields[1]
            if kind not in _DIRECTIONS:
                raise InputError(f"the row type {quoted(fields[0])} is none of N, G, L, E")
            if name in self.rows:
                raise InputError(f"the row name {quoted(name)} is used twice")
            self.kinds[name], self.rows[name] = kind, {}

    def _read_columns(self) -> None:
        rows, columns, numbers = self.rows, self.columns, self.source.numbers
        name, j, integer = "", -1, False
        self._offer_blocks_to(self._take_entries)
        for fields in self._records("COLUMNS"):
            count = len(fields)
            if count != 3 and (count != 5 or fields[3] not in rows):
                fields = self._without_comment(fields, 1)
                count = len(fields)
                if count not in (3, 5):
                    raise _malformed(fields, "column row value [row value]")
            if fields[1] not in rows and fields[1].upper() == "'MARKER'":
                integer, name = _opens_integers(fields[2]), ""
                self._offer_blocks_to(None if integer else self._take_entries)
                continue
            if fields[0] != name or not name:
                name = fields[0] or name  # a blank name in fixed MPS repeats the last
                if not name:
                    raise InputError("the column has no name")
                j = columns.setdefault(name, len(columns))
                if integer:
                    self.bounds.integer.add(j)
            for at in (1,) if count == 3 else (1, 3):
                terms = rows.get(fields[at])
                if terms is None:
                    raise _unknown_row(fields[at])
                if j in terms:
                    raise InputError(
                        f"the entry of column {quoted(name)} in row {quoted(fields[at])} is given "
                        "twice, and solvers disagree on whether to add the two"
                    )
                terms[j] = numbers[fields[at + 1]]
            self.entries += count // 2

    def _without_comment(self, fields: Fields, first_row: int) -> Fields:
        """`$` or `*` starts a comment where a further row could stand and none is so called."""
        for at in range(first_row + 2, min(len(fields), first_row + 5), 2):
            if fields[at][0] in _COMMENT_MARKS and fields[at] not in self.rows:
                return fields[:at]
        return fields

    def _read_row_values(self, section: str, values: dict[str, Number | None]) -> None:
        self._offer_blocks_to(self._take_right_sides if section == "RHS" else None)
        for fields in self._records(section):
            if not self.fixed and self._lacks_set_name(fields):
                fields = ["", *fields]
            fields = self._without_comment(fields, 1)
            if len(fields) not in (3, 5):
                raise _malformed(fields, "set row value [row value]")
            if not self._in_first_set(section, fields[0]):
                continue
            for name, text in zip(fields[1::2], fields[2::2]):
                if name not in self.rows:
                    raise _unknown_row(name)
                if name in values:
                    raise InputError(f"{section} gives the row {quoted(name)} twice")
                direction = _DIRECTIONS[self.kinds[name]] if section == "RHS" else _sign(text)
                values[name] = side_value(text, direction, self.source)
                if section == "RANGES" and direction < 0 and values[name] is None:
                    self.open_below.add(name)

    def _lacks_set_name(self, fields: Fields) -> bool:
        if len(fields) > 2 and fields[0] in self.rows and fields[1] not in self.rows:
            return True
        return len(fields) == 2 or (len(fields) == 4 and fields[3][0] not in _COMMENT_MARKS)

    def _in_first_set(self, section: str, name: str) -> bool:
        """A file may offer several sets, of which the first counts. A blank repeats the last."""
        name = self.current_set[section] = name or self.current_set.get(section, "")
        first = self.first_set.setdefault(section, name)
        if name != first:
            self.source.warn(
                section,
                f"only the first {section} set, {quoted(first)}, is used; this line of "
                f"{quoted(name)} is ignored",
            )
        return name == first

    def _read_bounds(self) -> None:
        for fields in self._records("BOUNDS"):
            kind = fields[0].upper()
            if kind in ("SC", "SI"):
                raise InputError(f"semi-continuous variables ({kind}) are not supported")
            if kind not in _VALUED_BOUNDS and kind not in _BARE_BOUNDS:
                if len(fields) == 1:
                    raise _malformed(fields, "type set column value")
                raise InputError(f"{quoted(fields[0])} is not a bound type")
            set_name, name, text = self._bound_fields(kind, fields[1:])
            if self._in_first_set("BOUNDS", set_name):
                self._apply_bound(kind, name, text)

    def _bound_fields(self, kind: str, fields: Fields) -> tuple[str, str, str]:
        valued, columns = kind in _VALUED_BOUNDS, self.columns
        if not self.fixed and fields:
            too_few = len(fields) < 2 + valued
            if too_few or (fields[0] in columns and fields[1] not in columns):
                fields = ["", *fields]
        for at in (2, 3):
            if len(fields) > at and fields[at][0] in _COMMENT_MARKS:
                fields = fields[:at]
        if not 2 + valued <= len(fields) <= 3:
            raise InputError(f"expected `{kind} set column{' value' if valued else ''}`")
        if len(fields) == 3 and not valued:
            side_value(fields[2], _sign(fields[2]), self.source)  # unused, but a number
        return fields[0], fields[1], fields[-1]

    def _apply_bound(self, kind: str, name: str, text: str) -> None:
        if name not in self.columns and self.dialect not in _WRITE_UNUSED_BOUNDS:
            raise InputError(
                f"the column {quoted(name)} is not in COLUMNS; if it is no slip, but a variable "
                "that no row uses, pass --dialect ortools"
            )
        bounds, j = self.bounds, self.columns.setdefault(name, len(self.columns))
        if kind in ("BV", "LI", "UI"):
            bounds.integer.add(j)
        stated: tuple[tuple[int, Number | None], ...]
        if kind in _BARE_BOUNDS:
            stated = _BARE_BOUNDS[kind]
        elif kind == "FX":
            value = side_value(text, 0, self.source)
            stated = (-1, value), (1, value)
        else:
            direction = 1 if kind[0] == "U" else -1
            value = side_value(text, direction, self.source)
            stated = ((direction, value),)
            if direction > 0 and text[0] == "-" and value:
                self.negative_upper_lines[j] = self.source.line
        for direction, value in stated:
            earlier = (bounds.upper if direction > 0 else bounds.lower).setdefault(j, value)
            if earlier is not value and earlier != value:
                raise InputError(
                    f"the column {quoted(name)} gets a second, different "
                    f"{'upper' if direction > 0 else 'lower'} bound"
                )

    def _system(self) -> System:
        if 0 in [a for a in self.source.numbers.values() if type(a) is int]:
            for name, terms in self.rows.items():
                if not all(terms.values()):
                    self.rows[name] = {j: a for j, a in terms.items() if a}
        tell_dialect(self.dialect, self.source)
        self._complete_bounds()
        constraints = [
            Constraint(name, self.rows[name], self._sides(name, kind))
            for name, kind in self.kinds.items()
            if kind != "N"
        ]
        return System(self.bounds.variables(self.columns), constraints, self._objective())

    def _complete_bounds(self) -> None:
        bounds, names = self.bounds, list(self.columns)
        for j, line in self.negative_upper_lines.items():
            if j not in bounds.lower and self.dialect in (None, "cplex", "cbc"):
                bounds.lower[j] = None
                message = (
                    f"{quoted(names[j])} has a negative upper bound and no lower bound, so it is "
                    "taken as unbounded below, as in CPLEX; HiGHS and GLPK keep it >= 0"
                )
                self.source.warn("negative upper", message, line)
        if unbounded := bounds.integer - bounds.lower.keys() - bounds.upper.keys():
            bounds.upper |= dict.fromkeys(unbounded, 1)
            self.source.notes.append(
                f"{counted(len(unbounded), 'integer variable')} without bounds taken as 0..1, "
                "as in HiGHS and GLPK"
            )

    def _sides(self, name: str, kind: str) -> Sides:
        rhs = self.rhs.get(name, 0)
        if rhs is None:
            if name in self.ranges:
                raise InputError(f"the row {quoted(name)} has a range about an infinite side")
            return {}
        width = self.ranges.get(name, 0 if kind == "E" else None)
        if width is None:
            return {"<=" if kind == "L" or (kind == "E" and name in self.open_below) else ">=": rhs}
        if not width:
            return {"=": rhs}
        if (kind == "L" and width > 0) or (kind == "G" and width < 0):
            width = -width
        other = checked(rhs + width)
        return sides_between(min(rhs, other), max(rhs, other))

    def _objective(self) -> Objective | None:
        notes = self.source.notes
        free_rows = [name for name, kind in self.kinds.items() if kind == "N"]
        if self.objective_name is not None and self.objective_name not in free_rows:
            raise InputError(f"OBJNAME gives {quoted(self.objective_name)}, which is no N row")
        if not free_rows:
            return None
        name = self.objective_name or free_rows[0]
        free_rows.remove(name)
        if free_rows:
            notes.append(
                f"the objective is {quoted(name)}; other N rows constrain nothing and are left "
                f"out: {listed(free_rows)}"
            )
        if ranged := [row for row in self.ranges if self.kinds[row] == "N"]:
            notes.append(f"ranges on N rows are ignored: {listed(ranged)}")
        constant = self.rhs.get(name) or 0
        if constant and self.dialect != "glpk":
            constant = -constant
            notes.append(
                f"the objective's constant is minus the RHS of {quoted(name)}, as in HiGHS"
            )
        return Objective(self._sense(bool(self.rows[name])), self.rows[name], constant)

    def _sense(self, matters: bool) -> Literal["minimize", "maximize"]:
        source = self.source
        if source.options.sense or not matters:
            return source.options.sense or self.sense or "minimize"
        flags = "pass --sense minimize or --sense maximize"
        if said := re.search(r"(?im)^\*SENSE:\s*(min|max)", source.text[:HEAD_CHARACTERS]):
            sense: Literal["minimize", "maximize"]
            sense = "maximize" if said[1].lower() == "max" else "minimize"
            if self.sense not in (None, sense):
                line = source.line_at(said.start())
                raise source.ambiguous(f"this comment and OBJSENSE disagree; {flags}", line)
            return sense
        if self.dialect == "glpk" and self.sense is None:
            raise source.ambiguous(f"GLPK wrote this, and leaves the sense out of MPS; {flags}", 1)
        return self.sense or "minimize"


def _sign(text: str) -> int:
    return -1 if text[0] == "-" else 1


def _opens_integers(marker: str) -> bool:
    word = marker.upper().strip("'")
    if word.startswith("SOS"):
        raise InputError("SOS constraints (a marker) are not supported")
    if word not in ("INTORG", "INTEND"):
        raise InputError(f"the marker {quoted(word)} is neither INTORG nor INTEND")
    return word == "INTORG"


def _unknown_row(name: str) -> InputError:
    return InputError(f"the row {quoted(name)} is not in ROWS")


def _malformed(fields: Fields, shape: str) -> InputError:
    found = quoted(" ".join(fields).strip())
    return InputError(f"expected `{shape}` or a known section, found {found}")
