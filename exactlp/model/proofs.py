"""The kinds of proof, of which every answer is made: points, sums, rays, and trees of splits."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple, TypeAlias

from exactlp.arithmetic.numbers import Number
from exactlp.model.conditions import NEGATED, REVERSED, Condition
from exactlp.model.system import key_of, relation_of


class Point(list[Number]):
    """A value for each variable."""


class Ray(Point):
    """A direction: a rate for each variable."""


class Values(dict[int, Number]):
    """The values of some variables, by index. As a point, it is 0 in the others."""


class Named(dict[str, Number]):
    """Numbers by the names of variables or of constraints."""


class Sum(dict[int, Number]):
    """A condition's key, to the nonzero factor of its slack; positive, but for an equation."""


class Split(NamedTuple):
    """A formula with its truth, or a term. A proof for each of its cases follows."""

    name: str
    truth: bool


class Dichotomy(NamedTuple):
    """A weak inequality fails, or it holds. A proof follows for each, in that order.

    If the first is short, this is a lemma. If it `is_whole`, to fail is to miss by 1 or more.
    """

    number: int
    condition: Condition
    is_whole: bool

    def cases(self) -> dict[int, Condition]:
        """By their keys."""
        terms, relation, value, *_ = holds = self.condition
        fails = Condition(terms, NEGATED[relation], value)
        if self.is_whole:
            fails = Condition(terms, REVERSED[relation], value - holds.direction)
        return {key_of(self.number, c.relation): c for c in (fails, holds)}


class ShortSum(NamedTuple):
    """Whole factors of the whole slacks of conditions. Known bounds absorb what does not cancel."""

    keys: Sequence[int]
    factors: Sequence[float]  # which are integers, of any type


class NewBound(NamedTuple):
    key: int  # which holds its relation
    variable: int
    value: Number

    def condition(self) -> Condition:
        return Condition({self.variable: 1}, relation_of(self.key), self.value)


class Tightening(NamedTuple):
    """A lemma of bounds that all follow from one sum, rounded if their variables are integers."""

    sum: ShortSum
    bounds: list[NewBound]


Tree: TypeAlias = list[Split | Dichotomy | Tightening | Sum | ShortSum]
"""A proof by cases, in preorder. Each leaf is a sum that is a contradiction."""


class Proof(NamedTuple):
    """What a solver finds of a system. A part that the claim has no use for is empty.

    | claim | point | multipliers | toward |
    | feasible | feasible | of the implied equalities, if asked | |
    | infeasible | | a contradiction | |
    | optimal | optimal | sum to the cost less its minimum | |
    | approached | feasible | the same, and strict | the limit point |
    | unbounded | feasible | | a ray |
    """

    claim: Literal["feasible", "infeasible", "optimal", "approached", "unbounded"]
    point: Point = Point()
    multipliers: Sum = Sum()
    toward: Point = Point()

    @property
    def is_conflict(self) -> bool:
        return self.claim == "infeasible"


def conflict_by(multipliers: dict[int, Number]) -> Proof:
    return Proof("infeasible", multipliers=Sum(multipliers))


def nonzeros(values: Iterable[tuple[int, Number]]) -> Values:
    return Values((j, value) for j, value in values if value)
