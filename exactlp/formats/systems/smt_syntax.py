"""SMT-LIB's tokens and brackets."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

from exactlp.formats.text.decoding import plain
from exactlp.formats.text.source import Source
from exactlp.formats.text.wording import quoted
from exactlp.watch import read_item

_TOKEN = re.compile(r"""\s++|;[^\r\n]*+|[()]|\|[^|\\]*+\||(?:"[^"]*+")++|[^\s()|";]++|(.)""")
_GOES_ON = re.compile(r"\r[^\S\n]*+\S")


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
    """Comments, strings and quoted symbols are taken as they stand, look-alikes and all."""
    stack: list[Group] = []
    text, line = source.verbatim, 1
    line_end = "\n" if "\n" in text else "\r"
    for match in _TOKEN.finditer(text):
        token = match[0]
        if not (token.isascii() or token[0] in ';|"' or token.isspace() or (token := plain(token))):
            continue  # a byte-order mark, or a space of no width
        if token[0] == ";" and line_end == "\n" and _GOES_ON.match(text, match.end()):
            raise source.ambiguous(
                "a carriage return ends this comment by the standard, but not for z3", line
            )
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
            read_item()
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
        line += token.count(line_end)
    if stack:
        raise source.error("this '(' is never closed, so the file may be cut short", stack[0].line)
