"""Linear systems and programs, as the user gave them."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from typing import Literal, NamedTuple, TypeAlias

from exactlp.arithmetic.numbers import Number

Terms: TypeAlias = dict[int, Number]
"""A variable's index, to its nonzero coefficient."""

Sides: TypeAlias = dict[str, Number]
"""A relation, to its right-hand side: `=` alone, or at most one lower and one upper side."""

REVERSED = {">=": "<=", ">": "<", "=": "=", "<=": ">=", "<": ">"}


class Variable(NamedTuple):
    """A real variable. Its sides are its bounds, and are never strict."""

    name: str
    sides: Sides
    default_lower: bool = False  # its `>= 0` comes from the format, not from a line of the file
    integer: bool = False


class Constraint(NamedTuple):
    name: str
    terms: Terms
    sides: Sides


class Objective(NamedTuple):
    sense: Literal["minimize", "maximize"]
    terms: Terms
    constant: Number = 0
    defined: Mapping[str, Number] = {}  # its coefficients of terms such as |x|


Linear: TypeAlias = tuple[dict[str, Number], Number]
"""Coefficients by the name of a variable or a defined term, and a constant."""


class Definition(NamedTuple):
    """A formula, or a term such as |x|, as docs/certificates.md lists them."""

    name: str
    kind: str
    of: Sequence[str | Linear]


class Assertion(NamedTuple):
    name: str
    holds: str


class Formulas(NamedTuple):
    definitions: Sequence[Definition]
    assertions: Sequence[Assertion]
    goal: str = ""
    booleans: Sequence[str] = ()  # variables that occur only as `p > 0`


class System(NamedTuple):
    """Variables and constraints, each with distinct names, and perhaps an objective."""

    variables: list[Variable]
    constraints: list[Constraint]
    objective: Objective | None = None
    formulas: Formulas | None = None
    note: str = ""  # on how it was read, for whoever sees only the answer
    trusted_digits: int | None = None  # if it has long floats: the rest of those may be rounding
    symbols: Mapping[str, object] = {}  # SymPy's, by the names of their variables
    idle_integers: Collection[str] = ()  # declared integer, and real as long as nothing uses them
