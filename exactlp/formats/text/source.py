"""One input while it is read: its text, the options, and what there is to tell about it."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator
from typing import Literal, NamedTuple, TypeVar

from exactlp.errors import InputError
from exactlp.formats.text.floats import Floats
from exactlp.formats.text.number import Numbers
from exactlp.formats.text.wording import rounded_float
from exactlp.model.system import System
from exactlp.watch import read_item

_Read = TypeVar("_Read")


class ReadOptions(NamedTuple):
    """How to read a file. `None` leaves a choice to the file's content."""

    format: str | None = None
    transpose: bool = False
    names: str | os.PathLike[str] | None = None
    encoding: str | None = None
    decimal: Literal["point", "comma"] | None = None
    header: bool | None = None
    row_labels: bool | None = None
    sheet: str | None = None
    sense: Literal["minimize", "maximize"] | None = None
    literal_numbers: bool = False
    dialect: str | None = None
    variable: str | None = None
    comments: bool | None = None
    mass_consistency: bool = False
    floats: Literal["decimal", "simplest"] | None = None
    question: int | None = None


class PlacedError(InputError):
    """An InputError whose message starts with the file, and the line where there is one."""

    line = 0


class Ambiguous(PlacedError):
    """The file has two meanings, so no other reading may be tried in place of this one."""


class Source:
    def __init__(self, name: str, options: ReadOptions) -> None:
        self.name = name
        self.flags = options  # as the user gave them; `options` gains what the file settles
        self.options = options
        self.text = ""
        self.verbatim = ""  # the same, before look-alike characters and line ends were replaced
        self.format = ""  # a reader narrows this when it tells two dialects apart
        self.line = 0  # where reading has got to: the place of an error that names none
        self.line_word = "line"
        self.grouped_digits_line = 0  # where a non-breaking space may have grouped thousands
        self.has_huge_infinity = False
        self.floats = Floats(options.floats or "decimal")
        self.numbers = Numbers(self.floats.meant_by)
        self.details: list[str] = []  # for the line that says what was read
        self.notes: list[str] = []
        self.others: list[System] = []  # the problems after the first, if it has several
        self._warnings: dict[str, tuple[str, int]] = {}

    def lines(self, comment: str = "") -> Iterator[str]:
        """Each line that holds more than a comment, stripped, keeping `self.line` up to date."""
        for number, line in enumerate(self.text.split("\n"), 1):
            if comment and comment in line:
                line = line.partition(comment)[0]
            if line := line.strip():
                self.line = number
                read_item()
                yield line

    def settle(self, header: bool | None = None, row_labels: bool | None = None) -> None:
        """Take what the file itself shows, where no flag has spoken."""
        given = self.options
        self.options = given._replace(
            header=header if given.header is None else given.header,
            row_labels=row_labels if given.row_labels is None else given.row_labels,
        )

    def line_at(self, offset: int) -> int:
        return self.text.count("\n", 0, offset) + 1

    def place(self, line: int | None = None) -> str:
        line = self.line if line is None else line
        return f"{self.name}, {self.line_word} {line}" if line else self.name

    def error(
        self, cause: object, line: int | None = None, kind: type[PlacedError] = PlacedError
    ) -> PlacedError:
        """A cause that has its place already keeps it."""
        if isinstance(cause, PlacedError):
            return cause
        error = kind(f"{self.place(line)}: {cause}")
        error.line = self.line if line is None else line
        return error

    def ambiguous(self, cause: str, line: int | None = None) -> PlacedError:
        return self.error(cause, line, Ambiguous)

    def warn(self, kind: str, message: str, line: int | None = None) -> None:
        """Keep the first warning of each kind, and count the rest."""
        first, count = self._warnings.get(kind) or (f"{self.place(line)}: {message}", 0)
        self._warnings[kind] = first, count + 1

    def warn_rounded(self, text: str, line: int, others: int) -> None:
        self._warnings["rounded"] = f"{self.place(line)}: {rounded_float(text)}", others + 1

    def warnings(self) -> list[str]:
        if self.numbers.rounded and "rounded" not in self._warnings:
            first = self.numbers.rounded[0]
            offset = self.text.find(first.lstrip("+-"))
            line = self.line_at(offset) if offset >= 0 else 0
            self.warn_rounded(first, line, len(self.numbers.rounded) - 1)
        return [
            first if count == 1 else f"{first} (and {count - 1:,} more like it)"
            for first, count in self._warnings.values()
        ]

    def attempt(self, read: Callable[[Source], _Read]) -> tuple[_Read | PlacedError, Source]:
        """One reading among several, on a fork."""
        fork = Source(self.name, self.options)
        fork.text, fork.format = self.text, self.format
        try:
            return read(fork), fork
        except InputError as error:
            return fork.error(error), fork

    def adopt(self, fork: Source) -> None:
        self.format, self.numbers, self.floats = fork.format, fork.numbers, fork.floats
        self.details += fork.details
        self.notes += fork.notes
        self._warnings |= fork._warnings
