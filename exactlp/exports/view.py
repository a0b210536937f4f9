"""A certificate as facts about systems of linear conditions: what every target is written from.

Nothing here checks a number. A wrong certificate gives a file that its target rejects.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, Literal, TypeAlias

from exactlp.arithmetic.numbers import Number

Json: TypeAlias = Mapping[str, Any]
Terms: TypeAlias = Mapping[int, Number]
"""Nonzero coefficients, by the index of their variable."""
Multipliers: TypeAlias = Mapping[int, Number]
"""Factors of slacks, by the index of their condition."""

STRICT = {">=": ">", "<=": "<"}
WEAK = {">": ">=", "<": "<="}


@dataclass(frozen=True)
class Condition:
    """terms + constant RELATION bound. Only a condition on the objective has a constant."""

    terms: Terms
    relation: str
    bound: Number
    name: str = ""
    constant: Number = 0
    is_bound: bool = False


@dataclass(frozen=True)
class System:
    """Conditions on variables, the constraints' before the bounds."""

    name: str
    variables: Sequence[str]
    conditions: Sequence[Condition]


@dataclass(frozen=True)
class Objective:
    terms: Terms
    constant: Number
    better: Literal["<", ">"]

    def compared(self, relation: str, value: Number) -> Condition:
        return Condition(self.terms, relation, value, constant=self.constant)


@dataclass(frozen=True)
class Fact:
    name: str
    meaning: str
    system: System


@dataclass(frozen=True)
class Witness(Fact):
    """The point satisfies the system, and `also`."""

    point: Sequence[Number]
    also: Sequence[Condition] = ()


@dataclass(frozen=True)
class Counterexample(Fact):
    """The point satisfies the system but not the whole goal."""

    point: Sequence[Number]
    goal: Sequence[Condition]


@dataclass(frozen=True)
class Contradiction(Fact):
    """No point satisfies the system."""

    multipliers: Multipliers


@dataclass(frozen=True)
class Consequence(Fact):
    """The system implies the goal: by one sum for each target, or because it has no solution."""

    goal: Sequence[Condition]
    reason: Sequence[Multipliers] | Contradiction


@dataclass(frozen=True)
class Tightness(Fact):
    """At every solution, the conditions at the indices `tight` hold as equations."""

    tight: Sequence[int]
    multipliers: Multipliers

    @property
    def goal(self) -> list[Condition]:
        return [replace(self.system.conditions[i], relation="=") for i in self.tight]

    def as_consequence(self) -> Consequence:
        """One half of each equation is the condition itself, and the other the rest of the sum."""
        proofs: list[Multipliers] = []
        for i in self.tight:
            rest = {
                k: Fraction(w) / self.multipliers[i] for k, w in self.multipliers.items() if k != i
            }
            proofs += (
                ({i: 1}, rest) if ">" in self.system.conditions[i].relation else (rest, {i: 1})
            )
        return Consequence(self.name, self.meaning, self.system, self.goal, proofs)


@dataclass(frozen=True)
class Approach(Fact):
    """Solutions beat every value that is worse than `limit`, or every value if it is None.

    They lie between the point and `towards`, which is a limit point or else a ray.
    """

    objective: Objective
    limit: Number | None
    point: Sequence[Number]
    towards: Sequence[Number]


@dataclass(frozen=True)
class View:
    claim: str
    facts: Sequence[Fact]
    caveats: Sequence[str]
    objective: Objective | None = None

    @property
    def systems(self) -> list[System]:
        return list({fact.system.name: fact.system for fact in self.facts}.values())


def strictly(system: System, loose: Iterable[int]) -> list[Condition]:
    """The strict forms of the weak inequalities at these indices."""
    chosen = (system.conditions[i] for i in loose)
    return [replace(c, relation=STRICT[c.relation]) for c in chosen if c.relation in STRICT]
