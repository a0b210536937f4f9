"""Hypotheses as trees of binary connectives, which a writer prints both as text and as data."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import count
from typing import NamedTuple, TypeAlias, TypeVar

from certificates.formulas import FAILS, TERMS
from exactlp.arithmetic.numbers import Number
from exactlp.exports.statements import CONSTANT, Hypotheses, with_constant
from exactlp.model.conditions import Condition, Terms
from exactlp.model.formulas import Definition

INNER = -2
"""The column, within a comparison, of a sum that stands in brackets."""
LEVEL = -3
"""The column of the value that an `Approach` is to beat."""

_GROUP = 8  # a way into a long conjunction then takes a few steps for each digit of its length
_MOST_REPEATED = 12  # summands of a definition that is written out wherever it is used
_MOST_NESTED = 24  # definitions within one another, before one gets a name
_DOUBLING = ("iff", "xor", "if", "ite")  # their cases have a part twice

_Item = TypeVar("_Item")


class Comparison(NamedTuple):
    terms: Terms
    relation: str
    value: Number
    inner: Terms = {}  # noqa: RUF012

    def sides(self) -> tuple[Terms, Terms]:
        """As they are written."""
        if self.terms.get(LEVEL) == -1:
            return {j: a for j, a in self.terms.items() if j != LEVEL}, {LEVEL: 1}
        return self.terms, {CONSTANT: self.value}

    def slack(self) -> Terms:
        """With its constant."""
        sign = -1 if self.relation[0] == "<" else 1
        outer = {j: a for j, a in self.terms.items() if j != INNER}
        parts = (1, outer), (self.terms.get(INNER, 0), self.inner), (-1, {CONSTANT: self.value})
        return combined((sign * factor, terms) for factor, terms in parts)


class Connective(NamedTuple):
    """`true` and `false` have no parts, and `and` and `or` have two."""

    kind: str
    parts: Sequence[Formula] = ()


@dataclass(eq=False)
class Defined:
    """The formula of a definition. With a number, it has a name, and the checker sees an atom."""

    body: Formula
    atom: int | None = None

    def meaning(self) -> Formula:
        """All that a proof knows of the atom."""
        pairs = (self, self.body), (negation(self), negation(self.body))
        return joined("and", [Connective("implies", pair) for pair in pairs])


Formula: TypeAlias = Comparison | Connective | Defined


@dataclass(eq=False)
class Function:
    """An abs, or a max, min or ite of two sums. The checker sees a variable."""

    column: int
    kind: str
    arguments: Sequence[Terms]
    test: Formula | None = None
    is_named: bool = False

    def meaning(self) -> Formula:
        """All that a proof knows of it."""
        pieces = [(-1, terms) for terms in self.arguments]
        pieces += [(1, self.arguments[0])] * (self.kind == "abs")
        equal: list[Formula] = [
            Comparison({self.column: 1, INNER: s}, "=", 0, e) for s, e in pieces
        ]
        if self.test:
            tests = self.test, negation(self.test)
            return joined("or", [joined("and", case) for case in zip(tests, equal)])
        relation = "<=" if self.kind == "min" else ">="
        bounds = [Comparison({self.column: 1, INNER: s}, relation, 0, e) for s, e in pieces]
        return joined("and", [*bounds, joined("or", equal)])


def combined(multiples: Iterable[tuple[Number, Terms]]) -> Terms:
    total: Terms = {}
    for factor, terms in multiples:
        for j, a in terms.items():
            total[j] = total.get(j, 0) + factor * a
    return {j: a for j, a in total.items() if a}


def substituted(terms: Terms, values: Mapping[int, Terms]) -> Terms:
    return combined((a, values.get(j, {j: 1})) for j, a in terms.items())


def negation(formula: Formula) -> Formula:
    return Connective("not", [formula])


def grouped(items: Sequence[_Item], group: Callable[[Sequence[_Item]], _Item]) -> _Item:
    """At least one item, in groups of groups of a few.

    >>> grouped("abcdefghij", lambda letters: f"({''.join(letters)})")
    '((abcdefgh)(ij))'
    """
    while len(items) > 1:
        runs = (items[k : k + _GROUP] for k in range(0, len(items), _GROUP))
        items = [group(run) if len(run) > 1 else run[0] for run in runs]
    return items[0]


def linked(items: Sequence[_Item], link: Callable[[_Item, _Item], _Item]) -> _Item:
    """In such groups, each of which is linked from the right."""
    return grouped(items, lambda run: reduce(lambda rest, item: link(item, rest), reversed(run)))


def joined(kind: str, parts: Sequence[Formula]) -> Formula:
    if not parts:
        return Connective("true" if kind == "and" else "false")
    return linked(parts, lambda first, rest: Connective(kind, [first, rest]))


def comparison(c: Condition) -> Formula:
    if c.relation == "!=":
        return negation(Comparison(c.terms, "=", c.value))
    return Comparison(c.terms, c.relation, c.value)


class Problem:
    """Some hypotheses, with a tree for each of their definitions.

    Args:
        given: The hypotheses.
        has_ite: Whether the target can write one. If not, it is a variable, and its meaning is
            a hypothesis.
        shares: Whether a long formula may get a name.
    """

    def __init__(self, given: Hypotheses, has_ite: bool = True, shares: bool = True) -> None:
        self.given, self._shares = given, shares
        self.formulas: dict[str, Defined] = {}
        self.links: dict[str, list[Function]] = {}  # of a term: max(a, b, c) is max(a, max(b, c))
        self.definitions: list[Function | Defined] = []  # each after those that it uses
        self._columns = count(1 + max([*given.variables, *given.cases.columns.values(), 0]))
        self._atoms = count()
        self._extents: dict[int | str, tuple[int, int]] = {}  # size and depth, as written in place
        self._uses = Counter(part for d in given.definitions for part in self._parts(d))
        doubling = (d for d in given.definitions if d.kind in _DOUBLING)
        self._uses.update(part for d in doubling for part in self._parts(d))
        self._uses.update(row.holds for row in given.assertions)
        for d in given.definitions:
            self._define(d)
        functions = (f for f in self.definitions if isinstance(f, Function))
        self.choices = [f for f in functions if f.test and not has_ite]
        self.hypotheses = [*map(self.formula, given.propositions)]
        self.hypotheses += (f.meaning() for f in self.choices)
        self.variables = [*given.variables, *(f.column for f in self.choices)]

    def formula(self, part: Condition | str) -> Formula:
        return self.formulas[part] if isinstance(part, str) else comparison(part)

    def new_column(self) -> int:
        return next(self._columns)

    def _parts(self, d: Definition) -> list[int | str]:
        cases = self.given.cases
        columns = (j for terms, _ in cases.expressions[d.name] for j in terms)
        return [*cases.operands[d.name], *columns]

    def _define(self, d: Definition) -> None:
        cases = self.given.cases
        key = cases.columns[d.name] if d.kind in TERMS else d.name
        extents = [self._extents.get(part, (1, 0)) for part in self._parts(d)]
        size = sum(size for size, _ in extents) * (1 + (d.kind in _DOUBLING))
        depth = 1 + max((depth for _, depth in extents), default=0)
        is_long = size > _MOST_REPEATED and (self._uses[key] > 1 or d.kind in TERMS)
        if not (is_named := self._shares and (is_long or depth > _MOST_NESTED)):
            self._extents[key] = max(size, 1), depth
        parts = [self.formulas[name] for name in cases.operands[d.name]]
        if isinstance(key, int):
            sums = [with_constant(*e) for e in cases.expressions[d.name]]
            self.links[d.name] = self._functions(key, d.kind, sums, parts, is_named)
            self.definitions += reversed(self.links[d.name])
            return
        if d.kind in FAILS:
            body = comparison(cases.atom(d))
        elif d.kind in ("and", "or"):
            body = joined(d.kind, parts)
        else:
            body = Connective("iff" if d.kind == "xor" else d.kind, parts)
        body = negation(body) if d.kind == "xor" else body
        self.formulas[d.name] = Defined(body, next(self._atoms) if is_named else None)
        self.definitions += [self.formulas[d.name]] * is_named

    def _functions(
        self, column: int, kind: str, sums: list[Terms], test: Sequence[Formula], is_named: bool
    ) -> list[Function]:
        if kind in ("abs", "ite"):
            return [Function(column, kind, sums, test[0] if test else None, is_named)]
        *firsts, last = sums * (1 + (len(sums) == 1))
        columns = [column, *(self.new_column() for _ in firsts[1:])]
        seconds: list[Terms] = [{j: 1} for j in columns[1:]]
        seconds.append(last)
        return [
            Function(j, kind, arguments, None, is_named and not k % _MOST_NESTED)
            for k, (j, *arguments) in enumerate(zip(columns, firsts, seconds))
        ]
