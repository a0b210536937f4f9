"""`.ineq` files and the library's strings: one constraint a line, as people write them."""

from __future__ import annotations

import re

from exactlp.errors import InputError
from exactlp.formats.systems.expression import END, check_exponents
from exactlp.formats.systems.numbering import MarkOrFactor, Numbered, without_marks
from exactlp.formats.systems.relations import RelationParser
from exactlp.formats.text.names import check_distinct, named_constraints
from exactlp.formats.text.number import Numbers
from exactlp.formats.text.source import Source
from exactlp.formats.text.wording import counted, quoted
from exactlp.linear.model import Linear, Objective, System, Variable
from exactlp.logic.definitions import Definitions, Part

_RELATION_SIGNS = frozenset("<>=≤≥⩽⩾≦≧≠")
_HEADINGS = ("subject to", "such that", "s.t.", "st")
_WHOLE_MODEL = r"(?i)m(?:in|ax)(?:imi[sz]e)?\s.*\s(?:st|s\.t\.|subject to|such that)(?:\s|$)"
_OBJECTIVE = r"(?i)(?:[^:]*+:\s*+)??(min|max)(?:imi[sz]e)?\b(?:[^:]*+:)?([^:]*+)"


def parse_expression(text: str, definitions: Definitions | None = None) -> Linear:
    """The coefficients by variable, zeros included, and the constant.

    >>> parse_expression("2(x - y) + 2 y + 1/2")
    ({'x': 2, 'y': 0}, Fraction(1, 2))
    """
    parser = RelationParser(text, Numbers(), definitions or Definitions())
    result = _expression(parser)
    check_exponents(parser.numbers, parser.tokens)
    return result


def parse_relations(
    text: str, definitions: Definitions | None = None
) -> tuple[str | None, list[Part]]:
    """The label of one line, if it has one, and its parts.

    >>> parse_relations("band: 1 <= x + y < 3")
    ('band', [({'x': 1, 'y': 1}, {'>=': 1, '<': 3})])
    >>> parse_relations("0 <= 2*x <= y")
    (None, [({'x': 2}, {'>=': 0}), ({'x': 2, 'y': -1}, {'<=': 0})])
    """
    label, body = _labelled(text)
    parser = RelationParser(body, Numbers(), definitions or Definitions())
    parts = _statement(parser)
    check_exponents(parser.numbers, parser.tokens)
    return label, parts


def read(source: Source) -> System:
    indices: dict[str, int] = {}
    objective: Objective | None = None
    definitions, statements = Definitions(), []
    labels: list[tuple[int, str]] = []
    for number, (mark, line) in _numbered_lines(source):
        source.line = number
        if _RELATION_SIGNS.isdisjoint(line.partition("Piecewise")[0]) and (
            match := re.fullmatch(_OBJECTIVE, line)
        ):
            if objective is not None:
                raise InputError("a second objective; there can be only one")
            if re.fullmatch(r"\([^()]*,.*\)", match[2]):
                raise InputError(f"an objective needs its sense first, as in `minimize {line}`")
            f = _expression(RelationParser(match[2], source.numbers, definitions))
            objective = definitions.objective(
                "maximize" if match[1].lower() == "max" else "minimize", f, indices
            )
        else:
            label, body = _labelled(line)
            parts = _statement(RelationParser(body, source.numbers, definitions))
            statements.append((label := label or mark, definitions.placed(parts, indices)))
            if label:
                labels.append((source.line, label))
    source.line = 0
    if not statements and objective is None:
        raise InputError("there are no constraints")
    _check_exponents_of_file(source, indices)
    check_distinct(labels, "constraint name", source)
    if constant_like := next((name for name in ("pi", "Pi", "π") if name in indices), None):
        source.warn("pi", f"{quoted(constant_like)} is read as a variable, not as the number", 0)
    variables = [Variable(name, {}) for name in indices]
    return definitions.system(variables, named_constraints(statements, "c"), objective)


def _numbered_lines(source: Source) -> list[tuple[int, Numbered]]:
    placed = [
        (source.line, line.rstrip(";"))
        for line in source.lines("#")
        if line.lower().rstrip(";:") not in _HEADINGS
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


def _expression(parser: RelationParser) -> Linear:
    result = parser.sum()
    parser.expect(END)
    return result


def _statement(parser: RelationParser) -> list[Part]:
    parts = parser.statement()
    parser.expect(END)
    return parts


def _labelled(text: str) -> tuple[str | None, str]:
    label = None
    if ":" in text:
        label, _, text = text.partition(":")
        label = label.strip()
        if not label or not _RELATION_SIGNS.isdisjoint(label):
            raise InputError("':' belongs after a name at the start, as in `budget: x <= 5`")
        if " " in label and re.match(_WHOLE_MODEL, label):
            raise InputError("the objective needs a line of its own; for CPLEX LP pass --format lp")
    return label, text


def _check_exponents_of_file(source: Source, variables: dict[str, int]) -> None:
    for text in source.numbers:
        try:
            check_exponents((text,), variables)
        except InputError as error:
            raise source.error(error, source.line_at(source.text.find(text))) from None
