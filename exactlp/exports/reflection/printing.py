"""Formulas in a proof assistant's ordinary notation, and proofs as its nested constructors."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple

from exactlp.arithmetic.numbers import Number
from exactlp.exports.reflection.formulas import (
    INNER,
    Comparison,
    Connective,
    Defined,
    Formula,
    Function,
    Problem,
    grouped,
)
from exactlp.exports.reflection.tableau import Placed
from exactlp.exports.statements import CONSTANT
from exactlp.model.conditions import Terms

Definition = Function | Defined

_LONGEST_PIECE = 4000  # characters of data in one definition. Longer ones are slow to read in


def bracketed(text: str) -> str:
    is_closed = text[0] == "(" and text.find(")") == len(text) - 1
    return text if is_closed or text.isidentifier() else f"({text})"


class Notation(NamedTuple):
    """A `{}` takes the parts."""

    number: Callable[[Number], str]
    relations: Mapping[str, str]  # with `!=`
    connectives: Mapping[str, str]
    functions: Mapping[str, str]
    cast: str  # of an integer variable
    constant: str  # a sum with no variable, whose type nothing else would give
    applied: str  # a definition's name, and its variables
    argument: Callable[[str], str] = bracketed  # of a function


def sum_text(
    terms: Terms,
    name: Callable[[int], str],
    number: Callable[[Number], str],
    constant: Callable[[Number], str] | None = None,
) -> str:
    """`constant` is for a number that is no factor, where that is spelled otherwise.

    >>> sum_text({0: -2, 1: -1, CONSTANT: 3}, "xy".__getitem__, str)
    '-2 * x - y + 3'
    """
    parts: list[str] = []
    for j, a in (terms or {CONSTANT: 0}).items():
        if parts:
            parts.append("-" if a < 0 else "+")
            a = max(a, -a)
        if j == CONSTANT:
            parts.append((constant or number)(a))
        elif abs(a) == 1:
            parts.append(name(j) if a == 1 else f"- {name(j)}")
        else:
            parts.append(f"{number(a)} * {name(j)}")
    return " ".join(parts)


def named_definitions(problem: Problem) -> list[Definition]:
    return [
        d
        for d in problem.definitions
        if isinstance(d, Defined) or (d.is_named and d not in problem.choices)
    ]


class Printer:
    """With a text for each variable, and the names of the definitions that have one."""

    def __init__(
        self,
        notation: Notation,
        problem: Problem,
        variables: Mapping[int, str],
        names: Mapping[Definition, str],
        more: Iterable[Definition] = (),
    ) -> None:
        self.notation, self.problem, self.variables, self.names = (
            notation,
            problem,
            variables,
            names,
        )
        everything = (*problem.definitions, *more)
        self._functions = {f.column: f for f in everything if isinstance(f, Function)}
        self._parameters: dict[Definition, set[int]] = {}
        for d in names:
            self._parameters[d] = self._variables_in(d)

    def parameters(self, d: Definition) -> list[int]:
        return sorted(self._parameters[d])

    def applied(self, name: str, columns: Iterable[int]) -> str:
        return self.notation.applied.format(
            name, " ".join(self.variables[j] for j in columns)
        ).strip()

    def column(self, j: int) -> str:
        if j not in self.variables:
            return self.use(self._functions[j])
        is_whole = j in self.problem.given.integers
        return self.notation.cast.format(self.variables[j]) if is_whole else self.variables[j]

    def use(self, d: Definition) -> str:
        return self.applied(self.names[d], self.parameters(d)) if d in self.names else self.body(d)

    def body(self, d: Definition) -> str:
        if isinstance(d, Defined):
            return self.formula(d.body)
        return self.notation.functions[d.kind].format(*self.arguments(d))

    def arguments(self, f: Function) -> list[str]:
        texts = [*map(self.formula, filter(None, [f.test])), *map(self.sum, f.arguments)]
        return list(map(self.notation.argument, texts))

    def sum(self, terms: Terms, inner: Terms | None = None) -> str:
        def name(j: int) -> str:
            return f"({self.sum(inner or {})})" if j == INNER else self.column(j)

        text = sum_text(terms, name, self.notation.number)
        return text if terms.keys() - {CONSTANT} else self.notation.constant.format(text)

    def formula(self, f: Formula) -> str:
        if isinstance(f, Defined):
            return self.use(f)
        if isinstance(f, Comparison):
            return self._comparison(f, f.relation)
        kind, parts = f
        if kind == "not" and isinstance(parts[0], Comparison) and parts[0].relation == "=":
            return self._comparison(parts[0], "!=")
        texts = [self.part(part, kind == "not") for part in parts]
        if kind in ("and", "or") and isinstance(parts[1], Connective) and parts[1].kind == kind:
            texts[1] = self.formula(parts[1])
        return self.notation.connectives[kind].format(*texts)

    def part(self, f: Formula, is_negated: bool = False) -> str:
        """As a part of a larger formula."""
        while isinstance(f, Defined) and f not in self.names:
            f = f.body
        is_tight = f.kind in ("not", "true", "false") if isinstance(f, Connective) else True
        return self.formula(f) if is_tight and not is_negated else f"({self.formula(f)})"

    def conjunction(self, lines: Sequence[str], gap: str = " ") -> str:
        """In the groups of `joined`."""
        link = self.notation.connectives["and"].format("", "").rstrip() + gap
        text = grouped(
            lines or [self.notation.connectives["true"]], lambda run: f"({link.join(run)})"
        )
        return text[1:-1] if len(lines) > 1 else text

    def _comparison(self, c: Comparison, relation: str) -> str:
        left, right = c.sides()
        sides = self.sum(left, c.inner), sum_text(right, self.column, self.notation.number)
        return self.notation.relations[relation].format(*sides)

    def _variables_in(self, root: Definition) -> set[int]:
        found: set[int] = set()
        due: list[Formula | Function | int] = [root]
        while due:
            if isinstance(part := due.pop(), int):
                found |= {part} & self.variables.keys()
                due += [] if part in self.variables or part < 0 else [self._functions[part]]
            elif isinstance(part, Comparison):
                due += [*part.terms, *part.inner]
            elif isinstance(part, Connective):
                due += part.parts
            elif part in self._parameters:
                found |= self._parameters[part]
            elif isinstance(part, Defined):
                due.append(part.body)
            else:
                due += [*filter(None, [part.test]), *(j for terms in part.arguments for j in terms)]
        return found


class Pieces:
    """Definitions of data, so that no term is long or deep."""

    def __init__(self, template: str) -> None:
        """The template takes a name, a type and a term."""
        self.lines: list[str] = []
        self._template = template

    def define(self, kind: str, term: str) -> str:
        self.lines.append(self._template.format(name := f"d{len(self.lines)}", kind, term))
        return name

    def is_long(self, term: str) -> bool:
        return len(term) > _LONGEST_PIECE

    def short(self, kind: str, term: str) -> str:
        return self.define(kind, term) if self.is_long(term) else term

    def tree(self, kind: str, proof: Sequence[Placed], head: Callable[[Placed], str]) -> str:
        """`head` gives a step's constructor with its arguments, but for the subtrees."""
        done: list[str] = []
        for step in reversed(proof):
            cases = f" {done.pop()} {done.pop()}" if step.has_cases else ""
            done.append(self.short(kind, f"({head(step)}{cases})"))
        return done[0]


def balanced(items: Sequence[str], link: Callable[[int, str, str], str], first: int = 0) -> str:
    """A binary tree. `link` is told the position at which the right half starts."""
    if len(items) == 1:
        return items[0]
    half = len(items) // 2
    left, right = balanced(items[:half], link, first), balanced(items[half:], link, first + half)
    return link(first + half, left, right)
