"""LP files as Gurobi, PuLP, Pyomo and HiGHS write them: spaces part words, and any is a name."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import pairwise

from exactlp.errors import InputError
from exactlp.formats.systems.bounds import INFINITY_WORDS
from exactlp.formats.systems.cplex_lp_tokens import (
    NAME_MARK,
    RELATIONS,
    SECTIONS,
    Section,
    check_opening,
)
from exactlp.formats.text.number import DECIMAL, HEXADECIMAL
from exactlp.formats.text.source import Source
from exactlp.formats.text.wording import quoted

NUMBER = re.compile(rf"[-+]?(?:{HEXADECIMAL}|{DECIMAL})")
_OPERATORS = {"+", "-", "[", "]", "^", "*", "->", *RELATIONS}
_UNSUPPORTED = {"[": "quadratic terms", "->": "indicator constraints"}
_NEVER_OMIT_A_COEFFICIENT = ("pyomo", "highs")
_NEVER_IN_PULP = re.compile(r"[-+\[\]>/]")
_HEADINGS_AFTER_A_LIST = ("Binaries", "Generals", "SOS", "End")


def spaced_sections(source: Source, dialect: str) -> Iterator[Section]:
    return _Tokeniser(source, dialect).sections()


def words_of(line: str) -> list[str]:
    """A backslash inside a word is part of it."""
    return (re.split(r"(?<!\S)\\", line, maxsplit=1)[0] if "\\" in line else line).split()


class _Tokeniser:
    """Tells names from numbers by their place, and marks them for the one parser."""

    def __init__(self, source: Source, dialect: str) -> None:
        self.source, self.dialect = source, dialect
        self.is_guessed = source.options.dialect is None
        self.variables: set[str] = set()
        self.bounded: set[str] = set()

    def sections(self) -> Iterator[Section]:
        current, margin, source = None, 0, self.source
        is_pulp = self.dialect == "pulp"  # only there can a heading be taken for a variable
        lines: list[tuple[int, list[str]]] = []
        for number, line in enumerate(source.text.split("\n"), 1):
            if not (words := words_of(line)):
                continue
            source.line, indent = number, len(line) - len(line.lstrip())
            kind = self._heading(words, current) if current is None or indent <= margin else ""
            if current is None:
                check_opening(kind, line.strip())
                margin = indent
            elif kind:
                yield self._filled(current, lines)
            else:
                lines.append((number, words))
            if kind:
                current, lines = Section(kind, NAME_MARK * is_pulp + words[0], number), []
        if current is None:
            raise InputError("there is nothing but comments")
        yield self._filled(current, lines)

    def _heading(self, words: list[str], current: Section | None) -> str:
        """PuLP lists its integer variables at the margin, where the headings are."""
        is_listing = current is not None and current.kind in ("generals", "binaries")
        is_listing = is_listing and self.dialect == "pulp"
        if is_listing and words[0] in self.variables and words[0] not in _HEADINGS_AFTER_A_LIST:
            return ""
        return SECTIONS.get(" ".join(words[:2]).lower().replace("-", " - "), "") * (len(words) < 3)

    def _filled(self, section: Section, lines: list[tuple[int, list[str]]]) -> Section:
        if section.kind in ("minimize", "maximize", "constraints"):
            self._add_rows(section, [(number, w) for number, words in lines for w in words])
            return section.close()
        for number, words in lines:
            self.source.line = number
            is_bound = section.kind == "bounds"
            section.extend(self._bound(words) if is_bound else list(map(self._name, words)), number)
        return section.close()

    def _add_rows(self, section: Section, placed: list[tuple[int, str]]) -> None:
        in_row: set[str] | None = None  # None between rows
        previous, has_coefficient = "", False
        for (number, word), (_, following) in pairwise([*placed, (0, "+")]):
            self.source.line = number
            if previous in RELATIONS:
                tokens, in_row = _value(word), None
            elif in_row is None and word.endswith(":") and len(word) > 1:
                tokens, in_row = [NAME_MARK + word[:-1], ":"], set()
            else:
                in_row = set() if in_row is None else in_row
                is_number = not has_coefficient and bool(NUMBER.fullmatch(word))
                has_coefficient = is_number and following not in _OPERATORS
                tokens = _value(word) if has_coefficient else self._term(word, is_number, in_row)
            section.extend(tokens, number)
            previous = word

    def _term(self, word: str, is_number: bool, in_row: set[str]) -> list[str]:
        if word in _UNSUPPORTED:
            raise InputError(f"{_UNSUPPORTED[word]} are not supported")
        if word in _OPERATORS:
            return [word]
        if is_number and (self.dialect in _NEVER_OMIT_A_COEFFICIENT or word == "0"):
            return _value(word)
        if is_number and self.is_guessed:
            raise self.source.ambiguous(
                f"{quoted(word)} could be a constant or a variable's name; pass --dialect cplex "
                f"or --dialect {self.dialect}"
            )
        if word in in_row:
            raise self._named_twice(word)
        in_row.add(word)
        return [self._name(word)]

    def _bound(self, words: list[str]) -> list[str]:
        at = 2 if len(words) == 5 or (len(words) == 3 and self._name_is_last(words)) else 0
        if words[at] in self.bounded:
            raise self._named_twice(words[at])
        self.bounded.add(words[at])
        parts = ([self._name(word)] if k == at else _value(word) for k, word in enumerate(words))
        return [token for part in parts for token in part]

    def _name_is_last(self, words: list[str]) -> bool:
        """All but Gurobi write `2 <= x`, and either word may look like a number."""
        left, relation, right = words
        if not (_is_value(left) and _is_value(right)):
            return _is_value(left)
        if self.dialect == "gurobi" or relation != "<=":
            return False
        if (left in self.variables) == (right in self.variables):
            raise self.source.ambiguous("either side of this bound could be the name; rename one")
        return right in self.variables

    def _name(self, word: str) -> str:
        if word not in self.variables:
            if self.dialect == "pulp" and _NEVER_IN_PULP.search(word):
                raise InputError(f"{quoted(word)} is no name that PuLP writes")
            self.variables.add(word)
        return NAME_MARK + word

    def _named_twice(self, name: str) -> InputError:
        return self.source.ambiguous(
            f"{quoted(name)} is repeated, so two variables may share that name; rename them, or "
            "pass --dialect cplex if it is one variable"
        )


def _is_value(word: str) -> bool:
    return bool(NUMBER.fullmatch(word)) or word.lstrip("+-").lower() in INFINITY_WORDS


def _value(word: str) -> list[str]:
    if not (_is_value(word) or word in RELATIONS or word.lower() == "free"):
        raise InputError(f"expected a number, found {quoted(word)}")
    return [word[0], word[1:]] if word[0] in "+-" else [word]
