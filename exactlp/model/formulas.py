"""Formulas, and terms such as |x|, gathered while a problem is read. Equal ones are shared."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from itertools import filterfalse
from typing import NamedTuple, TypeAlias

from exactlp.arithmetic.numbers import Number
from exactlp.model.conditions import (
    Assertion,
    Linear,
    Objective,
    Row,
    Sense,
    Sides,
    Terms,
    Variable,
)

Relation: TypeAlias = tuple[dict[str, Number], Sides]
Part: TypeAlias = Relation | str
"""What a statement asserts is a list of these: linear constraints, and names of formulas."""

_MARK = "\0"  # which no variable's name starts with


def is_defined(name: str) -> bool:
    return name.startswith(_MARK)


class Definition(NamedTuple):
    """A formula, or a term such as |x|, as docs/reference/certificates.md lists them."""

    name: str
    kind: str
    of: Sequence[str | Linear]


class Formulas(NamedTuple):
    """What a system needs beyond linear constraints. A definition uses only earlier ones."""

    definitions: Sequence[Definition]
    assertions: Sequence[Assertion]
    goal: str = ""


class Indices(dict[str, int]):
    """The index of each variable that has been asked for. An unknown name gets the next."""

    def __init__(self, known: Mapping[str, int] | None = None) -> None:
        self._known = known or {}
        self.new: list[str] = []

    def __missing__(self, name: str) -> int:
        if (index := self._known.get(name)) is None:
            index = len(self._known) + len(self.new)
            self.new.append(name)
        self[name] = index
        return index

    def declare(self, names: Iterable[str]) -> None:
        self.terms(dict.fromkeys(names, 0))

    def terms(self, coefficients: Mapping[str, Number]) -> Terms:
        """Those that are not 0. The others' variables get their indices all the same."""
        return {
            j: a for j, a in zip(map(self.__getitem__, coefficients), coefficients.values()) if a
        }


class Definitions:
    """It only ever grows, so the copies of a system can share it."""

    def __init__(self, known: Iterable[Definition] = ()) -> None:
        """Those of a certificate keep their own names."""
        self.by_name = {definition.name: definition for definition in known}
        self._places = {name: k for k, name in enumerate(self.by_name)}
        self._by_content: dict[object, str] = {}

    def copy(self) -> Definitions:
        copy = Definitions(self.by_name.values())
        copy._by_content = dict(self._by_content)
        return copy

    def adopt(self, formulas: Formulas | None) -> dict[str, str]:
        """The name here of each of those definitions. Equal ones get the same."""
        names: dict[str, str] = {}

        def renamed(given: str | Linear) -> str | Linear:
            if isinstance(given, str):
                return names[given]
            return {names.get(name, name): a for name, a in given[0].items() if a}, given[1]

        for name, kind, of in formulas.definitions if formulas else ():
            names[name] = self.define(kind, *map(renamed, of))
        return names

    def define(self, kind: str, *of: str | Linear) -> str:
        content = kind, *(a if isinstance(a, str) else (frozenset(a[0].items()), a[1]) for a in of)
        if content not in self._by_content:
            name = f"{_MARK}{len(self.by_name) + 1}"
            self.by_name[name] = Definition(name, kind, of)
            self._by_content[content], self._places[name] = name, len(self._places)
        return self._by_content[content]

    def term(self, kind: str, *of: Linear) -> Linear:
        """abs, max or min."""
        if any(coefficients for coefficients, _ in of):
            return {self.define(kind, *of): 1}, 0
        values = [constant for _, constant in of] + [-of[0][1]] * (kind == "abs")
        return {}, min(values) if kind == "min" else max(values)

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

    def objective(self, sense: Sense, f: Linear, indices: Indices) -> Objective:
        defined = {name: value for name, value in f[0].items() if is_defined(name)}
        terms = indices.terms({name: a for name, a in f[0].items() if name not in defined})
        self._declare(defined, indices)
        return Objective(sense, terms, f[1], defined)

    def placed(self, parts: Iterable[Part], indices: Indices) -> list[tuple[Terms, Sides] | str]:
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
                found.append((indices.terms(part[0]), part[1]))
        return found

    def used_by(
        self,
        rows: Iterable[Row],
        objectives: Iterable[Objective],
        goal: Sequence[Row],
        variables: Sequence[Variable],
        has_integers: bool,
    ) -> Formulas | None:
        """None if they are all linear and real. Otherwise the goal becomes one formula too."""
        assertions = [row for row in rows if isinstance(row, Assertion)] if self.by_name else []
        roots = [row.holds for row in (*assertions, *goal) if isinstance(row, Assertion)]
        roots += (name for f in objectives for name in f.defined)
        if not (roots or has_integers):
            return None
        parts = (
            row.holds
            if isinstance(row, Assertion)
            else ({variables[j].name: a for j, a in row.terms.items()}, row.sides)
            for row in goal
        )
        target = self.formula(parts) if goal else ""
        return Formulas(self._reached([*roots, target] if goal else roots), assertions, target)

    def _declare(self, roots: Iterable[str], indices: Indices) -> None:
        for definition in self._reached(roots):
            for argument in definition.of:
                if not isinstance(argument, str):
                    indices.declare(filterfalse(is_defined, argument[0]))

    def _reached(self, roots: Iterable[str]) -> list[Definition]:
        due, seen = list(roots), set()
        while due:
            if (name := due.pop()) not in seen:
                seen.add(name)
                for part in self.by_name[name].of:
                    due += [part] if isinstance(part, str) else part[0].keys() & self.by_name.keys()
        return [self.by_name[name] for name in sorted(seen, key=self._places.__getitem__)]
