"""The lines `integer x, y` and `binary z`."""

from __future__ import annotations

import re
from typing import NamedTuple

from exactlp.errors import InputError
from exactlp.formats.systems.expression import END, Context
from exactlp.formats.systems.labels import RELATION_SIGNS
from exactlp.formats.systems.relations import RelationParser
from exactlp.formats.text.wording import quoted
from exactlp.model.conditions import Variable
from exactlp.model.formulas import is_defined

_DECLARATION = re.compile(r"(?i)\s*(integers?|binary)(?:\s*:\s*|\s+)(\S.*)")
_SEPARATOR = re.compile(r"[,\s]+(?![^\[]*\])")  # but not within the brackets of x[1, 2]
_WHOLE = r"integers?|integral|binary|boolean"
_KIND = rf"{_WHOLE}|int|bin|bool|generals?|free|real|continuous"
_AT_THE_END = re.compile(rf"(?i)[\w.)=]\s+({_KIND})\s*$")
_OTHER_SPELLING = re.compile(
    rf"(?i)^\s*(?:{_WHOLE}|int|bin|bool|generals?)\s+[^\W\d]|\s(?:{_WHOLE}|int|bin|bool)\s*$"
    r"|(?:\sin\s|∈)\s*(?:[ZNℤℕ]\b|\{\s*0\s*,\s*1\s*\})"
)
_HOW = "integers are declared on a line of their own, as `integer x, y` or `binary z`"


class Declaration(NamedTuple):
    names: list[str]
    is_binary: bool

    def applied_to(self, variable: Variable) -> Variable:
        """A binary variable keeps any tighter bounds that it has."""
        sides = variable.sides
        if self.is_binary:
            lower, upper = (sides.get(r, sides.get("=", end)) for r, end in ((">=", 0), ("<=", 1)))
            sides = {">=": max(lower, 0), "<=": min(upper, 1)}
        return variable._replace(sides=sides, integer=True, is_implicit=False)


def parse_declaration(text: str, context: Context) -> Declaration | None:
    """None if the text, which is protected, is no declaration."""
    if not (found := _DECLARATION.fullmatch(text)) or not RELATION_SIGNS.isdisjoint(text):
        return None
    names: list[str] = []
    for word in filter(None, _SEPARATOR.split(found[2])):
        try:
            terms, constant = (parser := RelationParser(word, context)).sum()
            parser.expect(END)
        except InputError:
            terms, constant = {}, 0
        if (
            constant
            or list(terms.values()) != [1]
            or is_defined(*terms)
            or word[0] in "+(0123456789"
        ):
            shown = quoted(context.vocabulary.as_typed(word))
            raise InputError(f"`{found[1]}` takes names of variables, and {shown} is none")
        names += terms
    return Declaration(names, found[1].lower() == "binary")


def refuse_other_spelling(text: str) -> None:
    """For a line that does not parse, and may be meant as a declaration."""
    if _OTHER_SPELLING.search(text):
        raise InputError(_HOW)


def check_last_word(text: str, context: Context) -> None:
    """`0 <= x <= 10 integer` parses, with ten times a variable of that name."""
    if not text[-1:].isdigit() and (found := _AT_THE_END.search(text[-40:])):
        if re.fullmatch(f"(?i){_WHOLE}", word := found[1]):
            raise InputError(f"{_HOW}; if {quoted(word)} is a variable, put it in quotes")
        context.warn("kind", f"{quoted(word)} is read as a variable, and declares nothing")
