"""The one linear program, from the reader to the proof. It can be edited, and its numbers stay.

A row has its *number* for life, and the bounds of variable j have the number FIRST_BOUND + j. One
side of either is a condition, and has a *key*. Keys ascend as a certificate lists its labels.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import repeat
from typing import Any, NamedTuple

from exactlp.arithmetic.numbers import number_text
from exactlp.model.conditions import (
    DIRECTION,
    Condition,
    Constraint,
    Objective,
    Row,
    Sides,
    Variable,
)
from exactlp.model.formulas import Definitions, Formulas
from exactlp.model.hull import Hull

FIRST_BOUND = 1 << 40  # beyond any row's number
_RELATIONS = tuple(DIRECTION)
_PLACES = {relation: place for place, relation in enumerate(_RELATIONS)}


def key_of(number: int, relation: str) -> int:
    return number * len(_RELATIONS) + _PLACES[relation]


def number_of(key: int) -> int:
    return key // len(_RELATIONS)


def relation_of(key: int) -> str:
    return _RELATIONS[key % len(_RELATIONS)]


class Edit(NamedTuple):
    """Variables by index, and rows by number, where None removes one. Twice is the same as once."""

    variables: Mapping[int, Variable] = {}
    rows: Mapping[int, Row | None] = {}


class System:
    """Variables and rows, each with distinct names, and perhaps an objective or a goal to prove."""

    note = ""  # on how it was read, for whoever sees only the answer
    trusted_digits: int | None = None  # if it has long floats: the rest of those may be rounding
    symbols: Mapping[str, object] = {}  # SymPy's, by the names of their variables
    idle_integers: Collection[str] = ()  # declared integer, and real as long as nothing uses them
    is_relaxed = False  # whether its integer variables are taken as real
    atoms: Collection[str] = ()  # names that stand for terms which are not linear
    booleans: Collection[str] = ()  # variables that occur only as `p > 0`
    later_objectives: Sequence[Objective] = ()  # each counts among the optima of those before
    hull: Hull | None = None  # if it stands for points, and has not been edited since
    kept: Sequence[int] | None = None  # the variables of its file's `project` line

    def __init__(
        self,
        variables: Iterable[Variable] = (),
        rows: Iterable[Row] = (),
        objective: Objective | None = None,
        definitions: Definitions | None = None,
        goal: Sequence[Row] = (),
    ) -> None:
        self.variables, self.objective, self.goal = list(variables), objective, goal
        self.definitions = definitions or Definitions()
        self._rows = dict(enumerate(rows))
        self.next_number = len(self._rows)

    def __eq__(self, other: object) -> bool:
        parts = ("variables", "rows", "objectives", "formulas", "goal")
        return isinstance(other, System) and all(
            getattr(self, p) == getattr(other, p) for p in parts
        )

    def _replace(self, rows: Iterable[Row] | None = None, **changes: Any) -> System:
        """A copy that can be edited apart, as for a named tuple. New rows are numbered afresh."""
        copy = System(self.variables, rows or ())
        kept = vars(self).keys() - {
            "variables",
            "_rows",
            "next_number",
            "formulas",
            "indices",
            "numbers",
        }
        vars(copy).update({name: vars(self)[name] for name in kept} | changes)
        if rows is None:
            copy._rows, copy.next_number = dict(self._rows), self.next_number
        return copy

    def aiming_at(self, objectives: Sequence[Objective], **changes: Any) -> System:
        """A copy with these in place of its own."""
        first = next(iter(objectives), None)
        return self._replace(objective=first, later_objectives=objectives[1:], **changes)

    def apply(self, edit: Edit) -> None:
        """If this is interrupted, it can be run again."""
        vars(self).pop("formulas", None)
        if any(edit):
            self.hull = None
        for j, variable in edit.variables.items():
            self.variables[j : j + 1] = [variable]
            self.indices[variable.name] = j
        for number, row in edit.rows.items():
            if row is not None:
                self._rows[number], self.numbers[row.name] = row, number
                self.next_number = max(self.next_number, number + 1)
            elif number in self._rows:
                self.numbers.pop(self._rows[number].name, None)
                del self._rows[number]

    @cached_property
    def indices(self) -> dict[str, int]:
        """Each variable's index, by its name."""
        return {variable.name: j for j, variable in enumerate(self.variables)}

    @cached_property
    def numbers(self) -> dict[str, int]:
        """Each row's number, by its name."""
        return {row.name: number for number, row in self._rows.items()}

    @cached_property
    def formulas(self) -> Formulas | None:
        """None for linear constraints over the reals. Otherwise they hold the goal too."""
        parts = self._rows.values(), self.objectives, self.goal, self.variables
        return self.definitions.used_by(*parts, has_integers=bool(self.integers))

    @property
    def objectives(self) -> list[Objective]:
        return [self.objective, *self.later_objectives] if self.objective else []

    @property
    def integers(self) -> list[int]:
        """The variables that are held to whole values."""
        return [] if self.is_relaxed else [j for j, v in enumerate(self.variables) if v.integer]

    @property
    def atoms_used(self) -> list[str]:
        return [v.name for v in self.variables if v.name in self.atoms] if self.atoms else []

    @property
    def rows(self) -> list[Row]:
        return list(self._rows.values())

    @property
    def constraints(self) -> list[Constraint]:
        return [row for row in self._rows.values() if isinstance(row, Constraint)]

    def member(self, number: int) -> Constraint | None:
        """The constraint with this number, if any; or a variable's bounds as a constraint."""
        if 0 <= (j := number - FIRST_BOUND) < len(self.variables):
            return Constraint(self.variables[j].name, {j: 1}, self.variables[j].sides)
        return row if isinstance(row := self._rows.get(number), Constraint) else None

    def numbered(self) -> Iterator[tuple[int, Constraint]]:
        """The constraints, with their numbers."""
        return ((n, row) for n, row in self._rows.items() if isinstance(row, Constraint))

    def sides(self) -> Iterator[tuple[int, Sides]]:
        """The sides of each constraint and each variable, with its number."""
        yield from ((number, row.sides) for number, row in self.numbered())
        yield from enumerate((variable.sides for variable in self.variables), FIRST_BOUND)

    def sides_of(self, number: int) -> Sides:
        """The sides of a constraint, or a variable's bounds."""
        owner: Any = self._rows.get(number) or self.variables[number - FIRST_BOUND]
        sides: Sides = owner.sides
        return sides

    def condition(self, key: int) -> Condition:
        number, place = divmod(key, len(_RELATIONS))
        relation, row = _RELATIONS[place], self._rows.get(number)
        if isinstance(row, Constraint):
            return Condition(row.terms, relation, row.sides[relation], "constraint", row.name)
        variable = self.variables[j := number - FIRST_BOUND]
        return Condition({j: 1}, relation, variable.sides[relation], "bound", variable.name)

    def citations(self, keys: Iterable[int]) -> list[list[str]]:
        """The kind, name and relation of each of these conditions, without building them."""
        rows, variables = self._rows, self.variables
        return [
            ["constraint", rows[number].name, _RELATIONS[place]]
            if number < FIRST_BOUND
            else ["bound", variables[number - FIRST_BOUND].name, _RELATIONS[place]]
            for number, place in map(divmod, keys, repeat(len(_RELATIONS)))
        ]

    def conditions(self) -> dict[int, Condition]:
        """Every side of a constraint or a variable, by ascending keys."""
        keys = sorted(key_of(number, r) for number, sides in self.sides() for r in sides)
        return {key: self.condition(key) for key in keys}

    def labels(self, keys: Iterable[int]) -> list[str]:
        """Each constraint that these conditions belong to, once; and then each bound among them."""
        chosen = list(map(self.condition, sorted(keys)))
        constraints = dict.fromkeys(c.name for c in chosen if c.kind == "constraint")
        return [*constraints, *(label_of(c) for c in chosen if c.kind == "bound")]


def label_of(condition: Condition) -> str:
    _, relation, value, kind, name = condition
    return f"{name} {relation} {number_text(value)}" if kind == "bound" else name
