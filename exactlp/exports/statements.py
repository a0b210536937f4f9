"""What an answer proves, as a list of statements. Every target is written from that list.

Nothing here checks a number. A wrong certificate gives a file that its target rejects.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import NamedTuple

from exactlp.arithmetic.numbers import Number
from exactlp.explain.replay import Step, replay
from exactlp.model.answer import Answer
from exactlp.model.cases import Cases
from exactlp.model.conditions import Assertion, Condition, Constraint, Objective, Terms
from exactlp.model.formulas import Definition, Formulas
from exactlp.model.proofs import Point, Sum, Values
from exactlp.model.system import System, number_of

CONSTANT = -1
"""The column of a constant that stays on the left side, as the objective's does."""

_SUFFIXES = {">=": "_ge", ">": "_gt", "=": "_eq", "<=": "_le", "<": "_lt"}


class Hypotheses(NamedTuple):
    """A system or a part of one. Columns and keys stay the system's, so its sums still apply."""

    name: str
    variables: Mapping[int, str]
    conditions: Mapping[int, Condition]  # each named by the label that a file gives it
    assertions: Sequence[Assertion] = ()
    definitions: Sequence[Definition] = ()
    cases: Cases = Cases(System(), Formulas((), ()))
    integers: Collection[int] = ()

    @property
    def propositions(self) -> list[Condition | str]:
        """The conditions, and then the names of the formulas that hold."""
        return [*self.conditions.values(), *(row.holds for row in self.assertions)]

    def only(self, name: str, keys: Iterable[int]) -> Hypotheses:
        return self._replace(name=name, conditions={key: self.conditions[key] for key in keys})

    def strictly(self, keys: Iterable[int]) -> list[Condition]:
        """The strict forms of the weak inequalities among these."""
        chosen = (self.conditions[key] for key in keys)
        return [c.with_relation(c.relation[0]) for c in chosen if c.relation in ("<=", ">=")]

    def point(self, values: Values) -> Point:
        return Point(values.get(j, 0) for j in self.variables)


class Counterexample(Point):
    """A solution where the goal fails."""


class Sums(list[Sum]):
    """One for each condition of the goal, or two for an equation."""


class ZeroSum(NamedTuple):
    """A sum that is 0. The goal is that the conditions `tight` among it are equations."""

    tight: Sequence[int]
    multipliers: Sum


class ByCases(list[Step]):
    """A tree that refutes the hypotheses, with the goal denied if there is one."""


class Approach(NamedTuple):
    """Solutions between the point and `toward`, which is a limit point or else a ray."""

    objective: Objective
    limit: Number | None
    point: Point
    toward: Point


class Statement(NamedTuple):
    """One theorem. The type of its proof says what it states.

    | proof | statement |
    | Point | some solution meets the goal |
    | Counterexample | some solution fails the goal |
    | Sums, ZeroSum | every solution meets the goal |
    | Sum, ByCases | the same; but with no goal, there is no solution |
    | Approach | solutions beat every value that is worse than the limit, or all if there is none |
    """

    name: str
    meaning: str
    given: Hypotheses
    proof: Point | Sum | Sums | ZeroSum | ByCases | Approach
    goal: Sequence[Condition | str] = ()  # a text is the name of a formula

    @property
    def is_contradiction(self) -> bool:
        return isinstance(self.proof, Sum | ByCases) and not self.goal


class Contents(NamedTuple):
    """What a writer is given."""

    claim: str
    statements: Sequence[Statement]
    caveats: Sequence[str]
    objective: Objective | None = None


def hypotheses_of(answer: Answer) -> Hypotheses:
    """The whole of its system. Under formulas, terms keep the order of the tree's leaves."""
    system, conditions = answer.system, {}
    for key, condition in system.conditions().items():
        member = system.member(number_of(key))
        assert member is not None
        conditions[key] = _labelled(condition, member, sorts=not system.formulas)
    variables = {j: variable.name for j, variable in enumerate(system.variables)}
    f = system.formulas
    rest = (f.assertions, f.definitions, answer.cases, frozenset(system.integers)) if f else ()
    return Hypotheses("constraints", variables, conditions, *rest)


def goal_of(system: System) -> list[Condition | str]:
    if system.formulas:
        return [system.formulas.goal]
    rows = (row for row in system.goal if isinstance(row, Constraint))
    return [_labelled(condition, row) for row in rows for condition in row.conditions()]


def _labelled(c: Condition, owner: Constraint, sorts: bool = True) -> Condition:
    """With a name that tells it from its owner's other sides, and a bound from its variable."""
    suffix = _SUFFIXES[c.relation] if c.kind == "bound" or len(owner.sides) > 1 else ""
    return c._replace(terms=in_order(c.terms) if sorts else c.terms, name=c.name + suffix)


def in_order(terms: Terms) -> Terms:
    """That of the variables."""
    return dict(sorted(terms.items()))


def with_constant(terms: Terms, constant: Number) -> Terms:
    return terms | {CONSTANT: constant} if constant else terms


def compared(f: Objective, relation: str, value: Number) -> Condition:
    return Condition(with_constant(f.terms, f.constant), relation, value)


def improving(f: Objective) -> str:
    """The relation of a better value to a worse one."""
    return "<" if f.sense == "minimize" else ">"


def by_cases(answer: Answer) -> ByCases:
    """Empty if its proof has no tree."""
    return ByCases(replay(answer) if "cases" in answer.parts else ())


def solvable(name: str, given: Hypotheses, point: Point) -> Statement:
    return Statement(name, "The constraints have a solution.", given, point)


def unsolvable(given: Hypotheses, answer: Answer) -> Statement:
    proof = by_cases(answer) or answer.parts["multipliers"]
    return Statement("infeasible", "The constraints have no solution.", given, proof)


def tightness(name: str, meaning: str, given: Hypotheses, proof: ZeroSum) -> Statement:
    goal = [given.conditions[key].with_relation("=") for key in proof.tight]
    return Statement(name, meaning, given, proof, goal)
