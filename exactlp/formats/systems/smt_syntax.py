"""SMT-LIB's tokens and brackets."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

from exactlp.formats.text.source import Source
from exactlp.formats.text.wording import quoted

_TOKEN = re.compile(r"""\s++|;[^\n]*+|[()]|\|[^|\\]*+\||(?:"[^"]*+")++|[^\s()|";]++|(.)""")


class Word(NamedTuple):
    text: str  # a quoted symbol without its bars, as |x| and x are one symbol
    line: int
    is_quoted: bool = False


class Group(NamedTuple):
    items: list[Node]
    line: int

    @property
    def head(self) -> str:
        first = self.items[0] if self.items else None
        return first.text if isinstance(first, Word) else ""


Node: TypeAlias = Word | Group


def commands(source: Source) -> Iterator[Group]:
    stack: list[Group] = []
    line = 1
    for match in _TOKEN.finditer(source.text):
        token = match[0]
        if match[1]:
            raise source.error(
                "a string is never closed"
                if token == '"'
                else "a quoted symbol is never closed, or holds a backslash",
                line,
            )
        if token == "(":
            stack.append(Group([], line))
        elif token == ")":
            if not stack:
                raise source.error("')' closes nothing", line)
            closed = stack.pop()
            if stack:
                stack[-1].items.append(closed)
            else:
                yield closed
        elif not (token[0] == ";" or token[0].isspace()):
            if not stack:
                raise source.error(f"expected a command in brackets, found {quoted(token)}", line)
            is_quoted = token[0] == "|"
            stack[-1].items.append(Word(token[1:-1] if is_quoted else token, line, is_quoted))
        line += token.count("\n")
    if stack:
        raise source.error("this '(' is never closed, so the file may be cut short", stack[0].line)
