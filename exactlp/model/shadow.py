"""The parts of a proof that every point of a shadow lifts."""

from __future__ import annotations

from typing import NamedTuple, TypeAlias

from exactlp.arithmetic.numbers import Number
from exactlp.model.conditions import Condition, Constraint
from exactlp.model.proofs import Values


class Cited(list[tuple[Condition, Number]]):
    """A sum of conditions that need not be the problem's own, with their factors."""


class Simplices(list[list[int]]):
    """Each is ascending indices, and they ascend too."""


class Eliminate(NamedTuple):
    """The conditions with this variable go. The new rows, and the rest, imply all their pairs."""

    variable: str
    rows: list[Constraint]
    proofs: list[Cited]


class Drop(NamedTuple):
    condition: Condition
    proofs: list[Cited]


Step: TypeAlias = Eliminate | Drop


class Generators(NamedTuple):
    """Points and rays of the system, whose shadows fill the rows."""

    margin: str | None  # a variable after the system's own, by which strict conditions hold
    rows: list[Constraint]
    vertices: list[Values]
    rays: list[Values]
    lines: list[Values]  # each as two opposite rays
    triangulates: str  # "generators" or "rows"
    simplices: Simplices
