"""Formulas, and terms such as |x|, gathered while a problem is read. Equal ones are shared."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import filterfalse
from typing import Literal, TypeAlias

from exactlp.arithmetic.numbers import Number
from exactlp.model.system import (
    Assertion,
    Constraint,
    Definition,
    Formulas,
    Linear,
    Objective,
    Sides,
    System,
    Terms,
    Variable,
)

Relation: TypeAlias = tuple[dict[str, Number], Sides]
Part: TypeAlias = Relation | str
"""What a statement asserts is a list of these: linear constraints, and names of formulas."""
Row: TypeAlias = Constraint | Assertion

_MARK = "\0"  # which no variable's name starts with


def is_defined(name: str) -> bool:
    return name.startswith(_MARK)


def indexed(coefficients: Mapping[str, Number], indices: dict[str, int]) -> Terms:
    """The nonzero coefficients by their variables' indices. A new name takes the next index."""
    for name in coefficients:
        indices.setdefault(name, len(indices))
    return {indices[name]: value for name, value in coefficients.items() if value}


class Definitions:
    def __init__(self) -> None:
        self.by_name: dict[str, Definition] = {}
        self._by_content: dict[object, str] = {}
        self._count = 0

    def define(self, kind: str, *of: str | Linear) -> str:
        content = kind, *(a if isinstance(a, str) else (frozenset(a[0].items()), a[1]) for a in of)
        if content not in self._by_content:
            self._count += 1
            name = self._by_content[content] = f"{_MARK}{self._count}"
            self.by_name[name] = Definition(name, kind, of)
        return self._by_content[content]

    def term(self, kind: str, *of: Linear) -> Linear:
        """abs, max or min."""
        if any(coefficients for coefficients, _ in of):
            return {self.define(kind, *of): 1}, 0
        values = [constant for _, constant in of]
        return {}, min(values) if kind == "min" else max(
            *values, -values[0] if kind == "abs" else values[0]
        )

    def piecewise(self, pieces: Sequence[tuple[Linear, str]], otherwise: Linear) -> Linear:
        for value, condition in reversed(pieces):
            otherwise = {self.define("ite", condition, value, otherwise): 1}, 0
        return otherwise

    def formula(self, parts: Iterable[Part]) -> str:
        """The conjunction of these."""
        names: list[str] = []
        for part in parts:
            if isinstance(part, str):
                names.append(part)
            else:
                names += (self.define(r, (part[0], -value)) for r, value in part[1].items())
        return names[0] if len(names) == 1 else self.define("and", *names)

    def objective(
        self, sense: Literal["minimize", "maximize"], f: Linear, indices: dict[str, int]
    ) -> Objective:
        defined = {name: value for name, value in f[0].items() if is_defined(name)}
        terms = indexed(
            {name: value for name, value in f[0].items() if name not in defined}, indices
        )
        self._declare(defined, indices)
        return Objective(sense, terms, f[1], defined)

    def placed(
        self, parts: Iterable[Part], indices: dict[str, int]
    ) -> list[tuple[Terms, Sides] | str]:
        """With variables by index. What is no linear constraint becomes a formula."""
        found: list[tuple[Terms, Sides] | str] = []
        for part in parts:
            if (
                isinstance(part, str)
                or "!=" in part[1]
                or (self.by_name and any(map(is_defined, part[0])))
            ):
                found.append(name := self.formula([part]))
                self._declare([name], indices)
            else:
                found.append((indexed(part[0], indices), part[1]))
        return found

    def variables_in(self, roots: Iterable[str]) -> Iterator[str]:
        """Those that these formulas and terms are made of, perhaps more than once."""
        for definition in self._reached(roots):
            for argument in definition.of:
                yield from () if isinstance(argument, str) else filterfalse(is_defined, argument[0])

    def _declare(self, roots: Iterable[str], indices: dict[str, int]) -> None:
        for name in self.variables_in(roots):
            indices.setdefault(name, len(indices))

    def system(
        self,
        variables: list[Variable],
        rows: Sequence[Row],
        objective: Objective | None = None,
        goal: Sequence[Row] = (),
    ) -> System:
        """With `formulas` only if it needs them. Then they hold the goal too."""
        constraints = [row for row in rows if isinstance(row, Constraint)]
        roots = [*roots_of([*rows, *goal]), *(objective.defined if objective else ())]
        if not roots:
            return System(variables, constraints, objective)
        parts = (
            row.holds
            if isinstance(row, Assertion)
            else ({variables[j].name: a for j, a in row.terms.items()}, row.sides)
            for row in goal
        )
        target = self.formula(parts) if goal else ""
        assertions = [row for row in rows if isinstance(row, Assertion)]
        reached = self._reached([*roots, target] if goal else roots)
        return System(variables, constraints, objective, Formulas(reached, assertions, target))

    def adopt(self, formulas: Formulas) -> None:
        """Start from those of a problem that was read. New names go on from theirs."""
        self.by_name = {definition.name: definition for definition in formulas.definitions}
        self._count = max((int(name[1:]) for name in self.by_name), default=0)

    def _reached(self, roots: Iterable[str]) -> list[Definition]:
        due, seen = list(roots), set()
        while due:
            if (name := due.pop()) not in seen:
                seen.add(name)
                for argument in self.by_name[name].of:
                    due += (
                        [argument] if isinstance(argument, str) else filter(is_defined, argument[0])
                    )
        return [self.by_name[name] for name in sorted(seen, key=lambda name: int(name[1:]))]


def roots_of(rows: Iterable[Row]) -> list[str]:
    return [row.holds for row in rows if isinstance(row, Assertion)]
