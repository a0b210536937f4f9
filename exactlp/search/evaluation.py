"""A problem's definitions, as the search uses them: their cases, and their values at a point."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from typing import Any, NamedTuple

from certificates.arithmetic import Ratio
from certificates.formulas import Fact, Formulas
from certificates.system import Condition as Stated
from exactlp.arithmetic.numbers import Number, quotient
from exactlp.model.conditions import Condition, evaluate
from exactlp.model.system import Terms
from exactlp.sealing import Json


class Term(NamedTuple):
    name: str
    kind: str
    pieces: list[tuple[Terms, Number]]
    test: str  # of an `ite`


class Evaluation(NamedTuple):
    values: list[Any]  # of the variables and then the terms: numbers, or germs
    true: set[str]

    def holds(self, fact: tuple[str, bool]) -> bool:
        return (fact[0] in self.true) == fact[1]


class Meaning:
    """The cases are the checker's own, so a proof and its check cannot count them differently."""

    def __init__(self, problem: Json) -> None:
        stated = Formulas(problem)
        self.cases, self.always = stated.cases, stated.always[len(stated.conditions) :]
        self.size, self.names = len(stated.own), list(stated.variables)
        self._indices = {name: j for j, name in enumerate(self.names)}
        self.kinds = {row["name"]: row["kind"] for row in problem["definitions"]}
        self.conditions = {
            c: self.condition(c)
            for c in stated.by_key.values()
            if c.kind not in ("constraint", "bound")
        }
        self.terms = {
            self._indices[name]: Term(
                name,
                kind,
                [
                    (self.indexed(terms), quotient(*constant))
                    for terms, constant in stated.pieces[name]
                ],
                of[0] if kind == "ite" else "",
            )
            for name, kind, of in (
                (row["name"], row["kind"], row["of"]) for row in problem["definitions"]
            )
            if name in stated.pieces
        }
        self.objective = stated.objective
        self.opposites = cache(self._opposites)

    def indexed(self, terms: dict[str, Ratio]) -> Terms:
        return {self._indices[name]: quotient(*ratio) for name, ratio in terms.items()}

    def condition(self, stated: Stated) -> Condition:
        return Condition(self.indexed(stated.terms), stated.relation, quotient(*stated.b))

    def evaluate(self, point: Sequence[Any]) -> Evaluation:
        """From the variables alone."""
        values = list(point[: self.size])
        true: set[str] = set()
        for name in self.kinds:
            if name in self._indices:
                values.append(self.value(self.terms[len(values)], values, true))
                continue
            for case in self.cases[name, True]:
                for fact in case:
                    if not (
                        self.conditions[fact].holds(values)
                        if isinstance(fact, Stated)
                        else (fact[0] in true) == fact[1]
                    ):
                        break
                else:
                    true.add(name)
                    break
        return Evaluation(values, true)

    def value(self, term: Term, values: Sequence[Any], true: set[str]) -> Any:
        pieces = [evaluate(terms, values) + constant for terms, constant in term.pieces]
        return (
            pieces[term.test not in true]
            if term.test
            else min(pieces)
            if term.kind == "min"
            else max(pieces)
        )

    def _opposites(self, fact: Fact) -> frozenset[Fact]:
        """The facts that plainly contradict this one."""
        due, found = [fact], set[Fact]()
        for own in due:
            if isinstance(own, tuple) and (opposite := (own[0], not own[1])) not in found:
                found.add(opposite)
                due += self.cases[own][0] if len(self.cases[own]) == 1 else ()
        return frozenset(found)
