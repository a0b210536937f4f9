"""CPLEX LP text, cut into sections of tokens."""

from __future__ import annotations

import re
from collections.abc import Iterator

from exactlp.errors import InputError
from exactlp.formats.text.number import HEXADECIMAL
from exactlp.formats.text.source import Source
from exactlp.formats.text.wording import quoted

# Each gives an upper (1), lower (-1) or fixed (0) side: the format has no strict relations.
RELATIONS = {"<=": 1, "=<": 1, "<": 1, ">=": -1, "=>": -1, ">": -1, "=": 0, "==": 0}
END = ""
NAME_MARK = "\0"  # before a name that would pass for something else; no text holds it
_LOOK_AHEAD = 8  # ENDs after a section, so that the parser may peek without a test

TOKEN = re.compile(
    rf"{HEXADECIMAL}(?![^\s<>=+\-])|"
    r"[0-9]++/[0-9]++(?![.0-9])|(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE][-+]?[0-9]++)?"
    r"|[^\s<>=:+\-*^\[\]/.,]"
    r"(?:[^\s<>=:+\-*^\[\](]++|\[[^\s\[\]<>=*^]*+\]|\((?:[^\s()\[\]<>=*^]*+\))?)*+"
    r"|<=|>=|=<|=>|==|->|\S"
)
_OPERATORS = "<>=:+-*^[]/.,"
SECTIONS = {
    **dict.fromkeys(("min", "minimize", "minimise", "minimum"), "minimize"),
    **dict.fromkeys(("max", "maximize", "maximise", "maximum"), "maximize"),
    **dict.fromkeys(("subject to", "such that", "st", "s.t.", "st."), "constraints"),
    **dict.fromkeys(("bound", "bounds"), "bounds"),
    **dict.fromkeys(("gen", "general", "generals", "int", "integer", "integers"), "generals"),
    **dict.fromkeys(("bin", "binary", "binaries"), "binaries"),
    **dict.fromkeys(("semi", "semis", "semi - continuous"), "semi-continuous variables"),
    **dict.fromkeys(("lazy constraints", "user cuts"), "lazy constraints and user cuts"),
    "general constraints": "general constraints",
    "pwlobj": "piecewise-linear objectives",
    "sos": "SOS constraints",
    "end": "end",
}
_FIRST_WORDS = {heading.split()[0] for heading in SECTIONS}


class Section:
    """Tokens with their lines, and a position among them. The last few tokens are END."""

    def __init__(self, kind: str, heading: str, line: int) -> None:
        self.kind, self.heading, self.line = kind, heading, line
        self.tokens: list[str] = []
        self.lines: list[int] = []
        self.at = 0

    def peek(self, ahead: int = 0) -> str:
        return self.tokens[self.at + ahead]

    def extend(self, tokens: list[str], line: int) -> None:
        self.tokens += tokens
        self.lines += [line] * len(tokens)

    def starts_a_line(self) -> bool:
        return not self.peek() or self.lines[self.at] != self.lines[self.at - 1]

    def unexpected(self, wanted: str) -> InputError:
        token = self.peek()
        if token in ("[", "^"):
            return InputError("quadratic terms are not supported")
        if token == "->":
            return InputError("indicator constraints are not supported")
        found = quoted(unmarked(token)) if token else "the end of the section"
        return InputError(f"expected {wanted}, found {found}")

    def close(self) -> Section:
        self.tokens += [END] * _LOOK_AHEAD
        self.lines += [self.lines[-1] if self.lines else self.line] * _LOOK_AHEAD
        return self


def is_number(token: str) -> bool:
    return "0" <= token[:1] <= "9" or (token[:1] == "." and token != ".")


def is_name(token: str) -> bool:
    return token[:1] not in _OPERATORS and not "0" <= token[0] <= "9"


def unmarked(token: str) -> str:
    return token.removeprefix(NAME_MARK)


def sections(source: Source) -> Iterator[Section]:
    """By the format's grammar, in which spaces mean little."""
    current = None
    for line in source.lines("\\"):
        if not line.isascii():
            line = line.replace("≤", "<=").replace("≥", ">=").replace("–", "-")
        tokens = TOKEN.findall(line)
        if ":" in line and tokens[1:2] != [":"]:
            tokens = _with_odd_label(line) or tokens
        kind, length = _heading(tokens, first=current is None)
        if current is None:
            check_opening(kind, line)
        number = source.line
        while kind:
            if current is not None:
                yield current.close()
            current, source.line = Section(kind, tokens[0], number), number
            own, tokens = _up_to_a_heading(tokens[length:])
            current.extend(own, number)
            kind, length = _heading(tokens, first=False) if tokens else ("", 0)
        if current is not None:
            current.extend(tokens, number)
    if current is None:
        raise InputError("there is nothing but comments")
    yield current.close()


def _with_odd_label(line: str) -> list[str]:
    """The tokens of a line that starts like `1st:` or `north-east:`."""
    label = re.match(r"([^\s<>=:+\-][^\s<>=:]*+):(?!:)", line)
    if not label or any(label[1].count(a) > label[1].count(b) for a, b in ("()", "[]")):
        return []
    return [NAME_MARK + label[1], ":", *TOKEN.findall(line[label.end() :])]


def _up_to_a_heading(tokens: list[str]) -> tuple[list[str], list[str]]:
    """A line that opens a section may hold further ones, and so the whole model."""
    for at, token in enumerate(tokens):
        if token.lower() in _FIRST_WORDS:
            kind, length = _heading(tokens[at : at + 4], first=False)
            before = [earlier for earlier in tokens[max(at - 3, 0) : at] if earlier not in "+-"]
            ends_a_side = len(before) > 1 and before[-2] in RELATIONS and is_number(tokens[at - 1])
            precedes_a_label = kind == "constraints" and tokens[at + 2 : at + 3] == [":"]
            if kind and (
                length > 1 or not at or ends_a_side or precedes_a_label or is_name(tokens[at - 1])
            ):
                return tokens[:at], tokens[at:]
    return tokens, []


def _heading(tokens: list[str], first: bool) -> tuple[str, int]:
    """The section that a line opens, and how many tokens say so. Variables may share the words."""
    if tokens[0].lower() not in _FIRST_WORDS:
        return "", 0
    for length in (3, 2, 1):
        kind = SECTIONS.get(" ".join(tokens[:length]).lower())
        if kind and length <= len(tokens):
            rest = tokens[length:]
            if rest[:1] == [":"] and (first or length > 1):
                return kind, length + 1
            if not rest or first or length > 1:
                return kind, length
            if is_number(rest[0]) or (is_name(rest[0]) and rest[0].lower() != "free"):
                return kind, length
    return "", 0


def check_opening(kind: str, line: str) -> None:
    if kind not in ("minimize", "maximize", "constraints"):
        raise InputError(
            f"expected Minimize or Maximize, found {quoted(line)}; "
            "for a plain list of inequalities, pass --format ineq"
        )
