"""Sums that leave a remainder on some variables, and the known bounds that absorb it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple, TypeAlias

from exactlp.arithmetic.numbers import Number, clear_denominators, quotient, simplified
from exactlp.model.conditions import Condition

Side: TypeAlias = tuple[int, int]
"""A variable, and 1 for its lower bound or −1 for its upper."""


class WholeSlack(NamedTuple):
    """terms·x + constant is a condition's slack times `scale`, the least that makes terms whole."""

    terms: dict[int, int]
    constant: Number
    scale: int


def whole_slack(c: Condition) -> WholeSlack:
    entries, scale = clear_denominators(c.terms.values())
    sign = c.direction
    terms = {j: sign * int(a) for j, a in zip(c.terms, entries)}
    return WholeSlack(terms, simplified(-sign * scale * c.value), int(scale))


def remainder(summands: Iterable[tuple[WholeSlack, int]]) -> tuple[dict[int, int], Number]:
    """The nonzero coefficients of a sum, and its constant."""
    coefficients: dict[int, int] = defaultdict(int)
    total: Number = 0
    for (terms, constant, _), factor in summands:
        total += factor * constant
        for j, a in terms.items():
            coefficients[j] += factor * a
    return {j: a for j, a in coefficients.items() if a}, total


class Bound(NamedTuple):
    """direction · x ≥ least. That slack is `factor` times the slack of the condition `key`."""

    least: Number
    key: int
    factor: Number


Replaced: TypeAlias = list[tuple[Side, Bound | None]]


class Box:
    """The tightest bounds that conditions of one variable give. Of equals the first counts."""

    def __init__(self) -> None:
        self.bounds: dict[Side, Bound | None] = defaultdict(lambda: None)

    def learn(self, key: int, c: Condition) -> Replaced:
        """Updating `bounds` with what this returns takes the condition back."""
        replaced: Replaced = []
        if len(c.terms) == 1:
            [(j, a)] = c.terms.items()
            for sign in (1, -1) if c.relation == "=" else (1,):
                direction = sign * c.direction * (1 if a > 0 else -1)
                least = direction * (c.value if a == 1 else quotient(c.value, a))
                if (old := self.bounds[j, direction]) is None or least > old.least:
                    replaced.append(((j, direction), old))
                    factor = sign if a == 1 else quotient(sign, max(a, -a))
                    self.bounds[j, direction] = Bound(least, key, factor)
        return replaced

    def limit(self, j: int, coefficient: Number) -> Bound | None:
        """The bound at which a term with this coefficient is greatest."""
        return self.bounds[j, -1 if coefficient > 0 else 1]

    def width(self, j: int) -> Number | None:
        lower, upper = self.bounds[j, 1], self.bounds[j, -1]
        return -upper.least - lower.least if lower and upper else None
