"""CPLEX LP text, cut into sections of tokens."""

from __future__ import annotations

import re
from collections.abc import Iterator

from exactlp.errors import InputError
from exactlp.formats.source import Source
from exactlp.formats.wording import quoted

# `<` and `>` are kept apart only to warn of them: the format has no strict relations.
RELATIONS = {
    "<=": "<=",
    "=<": "<=",
    "<": "<=",
    ">=": ">=",
    "=>": ">=",
    ">": ">=",
    "=": "=",
    "==": "=",
}
END = ""
_LOOK_AHEAD = 8

_TOKEN = re.compile(
    r"[0-9]++/[0-9]++(?![.0-9])|(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE][-+]?[0-9]++)?"
    r"|[^\s<>=:+\-*^\[\]/.,](?:[^\s<>=:+\-*^\[\]]++|\[[^\s\[\]:<>=*^]*+\])*+"
    r"|<=|>=|=<|=>|==|->|\S"
)
_OPERATORS = "<>=:+-*^[]/.,"
_SECTIONS = {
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
_FIRST_WORDS = {heading.split()[0] for heading in _SECTIONS}


class Section:
    """Tokens with their lines, and a position among them. The last few tokens are END."""

    def __init__(self, kind: str, heading: str, line: int) -> None:
        self.kind, self.heading, self.line = kind, heading, line
        self.tokens: list[str] = []
        self.lines: list[int] = []
        self.at = 0

    def peek(self, ahead: int = 0) -> str:
        return self.tokens[self.at + ahead]

    def starts_a_line(self) -> bool:
        return not self.peek() or self.lines[self.at] != self.lines[self.at - 1]

    def unexpected(self, wanted: str) -> InputError:
        token = self.peek()
        if token in ("[", "^"):
            return InputError("quadratic terms are not supported")
        if token == "->":
            return InputError("indicator constraints are not supported")
        found = quoted(token) if token else "the end of the section"
        return InputError(f"expected {wanted}, found {found}")

    def close(self) -> Section:
        self.tokens += [END] * _LOOK_AHEAD
        self.lines += [self.lines[-1] if self.lines else self.line] * _LOOK_AHEAD
        return self


def is_number(token: str) -> bool:
    return "0" <= token[:1] <= "9" or (token[:1] == "." and token != ".")


def is_name(token: str) -> bool:
    return token[:1] not in _OPERATORS and not "0" <= token[0] <= "9"


def sections(source: Source) -> Iterator[Section]:
    current = None
    for line in source.lines("\\"):
        if not line.isascii():
            line = line.replace("≤", "<=").replace("≥", ">=").replace("–", "-")
        tokens = _TOKEN.findall(line)
        kind, length = _heading(tokens, first=current is None)
        if current is None:
            _check_opening(kind, line, source)
        if kind:
            number = source.line
            if current is not None:
                yield current.close()
            current, source.line = Section(kind, tokens[0], number), number
        if current is not None:
            current.tokens += tokens[length:]
            current.lines += [source.line] * (len(tokens) - length)
    if current is None:
        raise InputError("there is nothing but comments")
    yield current.close()


def _heading(tokens: list[str], first: bool) -> tuple[str, int]:
    """The section that a line opens, and how many tokens say so. Variables may share the words."""
    if tokens[0].lower() not in _FIRST_WORDS:
        return "", 0
    for length in (3, 2, 1):
        kind = _SECTIONS.get(" ".join(tokens[:length]).lower())
        if kind and length <= len(tokens):
            rest = tokens[length:]
            if rest[:1] == [":"] and (first or length > 1):
                return kind, length + 1
            if not rest or first or length > 1:
                return kind, length
            if is_number(rest[0]) or (is_name(rest[0]) and rest[0].lower() != "free"):
                return kind, length
    return "", 0


def _check_opening(kind: str, line: str, source: Source) -> None:
    has_statements = line.startswith(("/*", "//")) or ";\n" in source.text + "\n"
    if has_statements and not re.search(r"(?im)^[ \t]*end\b", source.text):
        raise InputError("this looks like lp_solve's LP format, not CPLEX LP; write it as MPS")
    if kind not in ("minimize", "maximize", "constraints"):
        raise InputError(
            f"expected Minimize or Maximize, found {quoted(line)}; "
            "for a plain list of inequalities, pass --format ineq"
        )
