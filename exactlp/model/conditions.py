"""The parts of a linear system: variables, constraints, an objective, and their conditions."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from operator import mul
from typing import Literal, NamedTuple, TypeAlias

from exactlp.arithmetic.numbers import Number

Terms: TypeAlias = dict[int, Number]
"""A variable's index, to its nonzero coefficient."""
Sides: TypeAlias = dict[str, Number]
"""A relation, to its right-hand side: `=` alone, or at most one lower and one upper side."""
Linear: TypeAlias = tuple[dict[str, Number], Number]
"""Coefficients by the name of a variable or a defined term, and a constant."""
Sense: TypeAlias = Literal["minimize", "maximize"]

DIRECTION = {">=": 1, ">": 1, "=": 1, "<=": -1, "<": -1}  # in the order that certificates use
REVERSED = {">=": "<=", ">": "<", "=": "=", "<=": ">=", "<": ">"}
NEGATED = {">=": "<", ">": "<=", "<=": ">", "<": ">="}


class Variable(NamedTuple):
    """Its sides are its bounds, and are never strict."""

    name: str
    sides: Sides
    default_lower: bool = False  # its `>= 0` comes from the format, not from a line of the file
    integer: bool = False
    is_implicit: bool = False  # a statement has named it, and nothing has declared it


class Condition(NamedTuple):
    """terms·x RELATION value. Its slack, direction · (terms·x − value), is ≥ 0, > 0 or = 0."""

    terms: Terms
    relation: str
    value: Number
    kind: str = ""  # with the name, as a certificate cites it: "constraint", "bound", "atom", ...
    name: str = ""

    @property
    def direction(self) -> int:
        return DIRECTION[self.relation]

    @property
    def is_strict(self) -> bool:
        return self.relation in ("<", ">")

    def slack(self, point: Sequence[Number]) -> Number:
        return self.direction * (evaluate(self.terms, point) - self.value)

    def holds(self, point: Sequence[Number]) -> bool:
        slack = self.slack(point)
        return slack == 0 if self.relation == "=" else slack > 0 if self.is_strict else slack >= 0

    def with_relation(self, relation: str) -> Condition:
        return self._replace(relation=relation)

    def halves(self) -> list[Condition]:
        """The inequalities that this amounts to: two for an equation."""
        return list(map(self.with_relation, (">=", "<="))) if self.relation == "=" else [self]

    def closed(self) -> Condition:
        """This condition, made weak if it is strict."""
        return self.with_relation(self.relation + "=") if self.is_strict else self


class Constraint(NamedTuple):
    name: str
    terms: Terms
    sides: Sides

    def conditions(self, kind: str = "constraint") -> Iterator[Condition]:
        name, terms, sides = self
        return (Condition(terms, r, sides[r], kind, name) for r in DIRECTION if r in sides)

    def inequalities(self) -> list[Condition]:
        """As a goal, it needs a proof for each of these."""
        return [half for condition in self.conditions() for half in condition.halves()]


class Assertion(NamedTuple):
    """A hypothesis that is no linear constraint: the name of a formula that holds."""

    name: str
    holds: str


Row: TypeAlias = Constraint | Assertion


class Objective(NamedTuple):
    sense: Sense
    terms: Terms
    constant: Number = 0
    defined: Mapping[str, Number] = {}  # its coefficients of terms such as |x|

    @property
    def sign(self) -> int:
        """The factor that makes it a cost, to be minimised."""
        return 1 if self.sense == "minimize" else -1


def evaluate(terms: Terms, point: Sequence[Number]) -> Number:
    total: Number = sum(map(mul, terms.values(), map(point.__getitem__, terms)))
    return total
