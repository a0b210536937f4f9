"""`.ineq` files and the library's strings: one constraint a line, as people write them."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterable
from itertools import islice
from typing import TypeVar

from exactlp.errors import InputError
from exactlp.formats.systems.declarations import (
    Declaration,
    check_last_word,
    parse_declaration,
    refuse_other_spelling,
)
from exactlp.formats.systems.expression import END, Context, check_exponents
from exactlp.formats.systems.labels import (
    RELATION_SIGNS,
    check_label,
    refuse_quantifier,
    split_label,
)
from exactlp.formats.systems.numbering import MarkOrFactor, Numbered, without_marks
from exactlp.formats.systems.relations import RelationParser
from exactlp.formats.systems.vocabulary import Vocabulary
from exactlp.formats.text.names import check_distinct, named_constraints
from exactlp.formats.text.source import Source
from exactlp.formats.text.wording import counted, quoted
from exactlp.model.conditions import Linear, Objective, Variable
from exactlp.model.formulas import Definitions, Indices, Part
from exactlp.model.system import System
from exactlp.watch import read_item

_Parsed = TypeVar("_Parsed")

_HEADINGS = ("subject to", "such that", "s.t.", "st")
_OBJECTIVE = r"(?i)(?:([^:]*+):\s*+)??(min|max)(?:imi[sz]e)?\b(?:([^:]*+):)?([^:]*+)"
# The start of `0x1F` or of Fortran's `1.0D3`, and the rest, which passes for a variable.
_NUMBER_AND_NAME = (
    r"(?<![\w.])(0(?=[xX][0-9a-fA-F])|[0-9]+\.[0-9]*(?=[dD]-?[0-9]))([xXdD][0-9a-fA-F]*)\b"
)
_CONSTANTS = ("pi", "Pi", "PI", "π")


def parse_expression(text: str, context: Context) -> Linear:
    """The coefficients by variable, zeros included, and the constant. The text is protected."""
    return _parse(text, context, RelationParser.sum)


def parse_relations(text: str, context: Context) -> tuple[str | None, list[Part]]:
    """The label of one line, if it has one, and its parts. The text is protected."""
    label, body = split_label(text)
    parts = _parse(body, context, RelationParser.statement)
    check_last_word(body, context)
    return label and context.vocabulary.as_typed(label), parts


def warn_of_look_alikes(
    new: Iterable[str], texts: Iterable[str], warn: Callable[[str, str], None]
) -> None:
    """Where the texts, which are protected, may have meant something else by new variables."""
    text, names = "\n".join(texts), dict.fromkeys(new, 0)
    for name in _CONSTANTS:
        if name in names and name in text:
            warn("pi", f"{quoted(name)} is read as a variable, not as the number")
    glued = Counter(re.findall(_NUMBER_AND_NAME, text))
    for (number, name), count in glued.items():
        if name in names and len(re.findall(rf"(?<![^\W\d]){name}\b", text)) == count:
            warn(
                "number", f"'{number}{name}' is read as {number} times a variable, not as a number"
            )
            break
    for name in islice(Vocabulary(names).left_bare(text), 1):
        warn("name", f"{quoted(name)} is a name, and is read otherwise where it has no quotes")


def read(source: Source) -> System:
    indices = Indices()
    objective: Objective | None = None
    definitions, statements = Definitions(), []
    context = Context(source.numbers, definitions, Vocabulary(), source.warn)
    labels: list[tuple[int, str]] = []
    declarations: list[tuple[int, Declaration]] = []
    lines = _numbered_lines(source, context.vocabulary)
    for source.line, (mark, line) in lines:
        if declaration := parse_declaration(line, context):
            declarations.append((source.line, declaration))
        elif RELATION_SIGNS.isdisjoint(line.partition("Piecewise")[0]) and (
            match := re.fullmatch(_OBJECTIVE, line)
        ):
            if objective is not None:
                raise InputError("a second objective; there can be only one")
            _check_objective(match)
            objective = definitions.objective(
                "maximize" if match[2].lower() == "max" else "minimize",
                parse_expression(match[4], context),
                indices,
            )
        else:
            label, parts = parse_relations(line, context)
            statements.append((label := label or mark, definitions.placed(parts, indices)))
            if label:
                labels.append((source.line, label))
    source.line = 0
    if not statements and objective is None:
        raise InputError("there are no constraints")
    _check_exponents_of_file(source, indices)
    check_distinct(labels, "constraint name", source)
    warn_of_look_alikes(indices, (line.text for _, line in lines), source.warn)
    variables = [Variable(name, {}) for name in indices]
    for number, declaration in declarations:
        for name in declaration.names:
            if name not in indices:
                raise source.error(f"{quoted(name)} is declared, and no other line has it", number)
            variables[indices[name]] = declaration.applied_to(variables[indices[name]])
    return System(variables, named_constraints(statements, "c"), objective, definitions)


def _check_objective(match: re.Match[str]) -> None:
    before, _, after, f = match.groups()
    if re.fullmatch(r"\([^()]*,.*\)", f):
        raise InputError(f"an objective needs its sense first, as in `minimize {match[0]}`")
    for label in filter(None, (before, after)):
        check_label(label.strip(), f)
        if re.match(r"(?i)\W*(?:(?:min|max)(?:imi[sz]e)?|sup|inf)\s+\S", label):
            raise InputError("an optimum of an optimum is not supported; use min(...) or max(...)")


def _numbered_lines(source: Source, vocabulary: Vocabulary) -> list[tuple[int, Numbered]]:
    placed = [
        (source.line, line.rstrip(";"))
        for whole in source.lines()
        if (line := vocabulary.protect(whole, "#").strip())
        and line.lower().rstrip(";:") not in _HEADINGS
    ]
    texts = [text for _, text in placed]
    try:
        lines = without_marks(texts, source.options.row_labels, has_bullets=True)
    except MarkOrFactor as error:
        cause = f"{error}; pass --row-labels for a mark, or --no-row-labels"
        raise source.ambiguous(cause, placed[error.index][0]) from None
    if marked := [n for (n, text), line in zip(placed, lines) if text.strip() != line.text]:
        source.details.append(f"numbers or markers on {counted(len(marked), 'line')} are labels")
    return [(number, line) for (number, _), line in zip(placed, lines)]


def _parse(text: str, context: Context, rule: Callable[[RelationParser], _Parsed]) -> _Parsed:
    read_item()
    parser = RelationParser(text, context)
    try:
        parsed = rule(parser)
        parser.expect(END)
    except InputError:
        refuse_quantifier(text)
        refuse_other_spelling(text)
        raise
    distinct = dict.fromkeys(parser.tokens)
    check_exponents(filter(context.numbers.__contains__, distinct), distinct)
    return parsed


def _check_exponents_of_file(source: Source, variables: dict[str, int]) -> None:
    for text in source.numbers:
        try:
            check_exponents((text,), variables)
        except InputError as error:
            raise source.error(error, source.line_at(source.text.find(text))) from None
