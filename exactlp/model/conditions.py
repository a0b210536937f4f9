"""A system as a flat list of single conditions, the form that every solver and proof here uses."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from operator import mul
from typing import NamedTuple, TypeAlias

from exactlp.arithmetic.numbers import Number, clear_denominators, field_for
from exactlp.model.system import Constraint, System, Terms

DIRECTION = {">=": 1, ">": 1, "=": 1, "<=": -1, "<": -1}  # in the order that certificates use
NEGATED = {">=": "<", ">": "<=", "<=": ">", "<": ">="}


class Condition(NamedTuple):
    """terms·x RELATION value. Its slack, direction · (terms·x − value), is ≥ 0, > 0 or = 0."""

    terms: Terms
    relation: str
    value: Number
    kind: str = ""  # "constraint" or "bound"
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

    def negated(self) -> Condition:
        """Of an inequality."""
        return self._replace(relation=NEGATED[self.relation])

    def halves(self) -> list[Condition]:
        if self.relation != "=":
            return [self]
        return [self._replace(relation=">="), self._replace(relation="<=")]

    def closed(self) -> Condition:
        return self._replace(relation=self.relation + "=") if self.is_strict else self


Conditions: TypeAlias = Sequence[Condition] | Mapping[int, Condition]
"""By keys that ascend in the order of a certificate's labels."""

Multipliers: TypeAlias = dict[int, Number]
"""A condition's key, to the nonzero factor of its slack; positive, but for an equality."""


class Point(NamedTuple):
    values: list[Number]
    tight: Multipliers  # proves which inequalities hold with equality, where that was asked


class Conflict(NamedTuple):
    multipliers: Multipliers


class Minimum(NamedTuple):
    """The multipliers' sum is the cost less its minimum."""

    point: list[Number]
    multipliers: Multipliers


def keyed(conditions: Conditions) -> Iterable[tuple[int, Condition]]:
    return conditions.items() if isinstance(conditions, Mapping) else enumerate(conditions)


def evaluate(terms: Terms, point: Sequence[Number]) -> Number:
    total: Number = sum(map(mul, terms.values(), map(point.__getitem__, terms)))
    return total


def evaluate_long(terms: Terms, point: Sequence[Number]) -> Number:
    """The same, with one gcd in all: for many terms at a point with long denominators."""
    used = [j for j in terms if point[j]]
    numerators, denominator = clear_denominators([point[j] for j in used])
    factors, multiple = clear_denominators([terms[j] for j in used])
    field = field_for(denominator.bit_length() // 64)
    return field(sum(map(mul, factors, numerators)), multiple * denominator)


def conditions_of(system: System) -> list[Condition]:
    conditions = list(constraint_conditions(system.constraints))
    for j, (name, sides, *_) in enumerate(system.variables):
        terms: Terms = {j: 1}
        conditions += [
            Condition(terms, r, sides[r], "bound", name) for r in DIRECTION if r in sides
        ]
    return conditions


def constraint_conditions(constraints: Iterable[Constraint]) -> Iterator[Condition]:
    for name, terms, sides in constraints:
        for relation in DIRECTION:
            if relation in sides:
                yield Condition(terms, relation, sides[relation], "constraint", name)


def are_two_sides(first: Condition, second: Condition) -> bool:
    """Whether neighbouring conditions are the lower and upper side of one row or variable."""
    return first.terms is second.terms and first.direction > 0 > second.direction
