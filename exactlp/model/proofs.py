"""The four kinds of proof, of which every answer is made: a point, a sum, a ray and a split."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Literal, NamedTuple, TypeAlias

from exactlp.arithmetic.numbers import Number


class Point(list[Number]):
    """A value for each variable."""


class Ray(Point):
    """A direction: a rate for each variable."""


class Values(dict[int, Number]):
    """The values of some variables, by index. As a point, it is 0 in the others."""


class Sum(dict[int, Number]):
    """A condition's key, to the nonzero factor of its slack; positive, but for an equation."""


class Split(NamedTuple):
    """A formula with its truth, or a term. A proof for each of its cases follows."""

    name: str
    truth: bool


Tree: TypeAlias = list[Split | Sum]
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
