"""What a system's formulas mean: the cases of each, and their values at a point.

A *fact* is a condition's key, or a definition with a truth value. Terms such as |x| are further
variables. The tables of cases are the checker's, so a proof and its check count them alike.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple, TypeAlias

from certificates.formulas import CONNECTIVES, FAILS, HOLDS, TERMS
from exactlp.arithmetic.numbers import Number
from exactlp.model.conditions import Condition, Linear, Objective, Terms, evaluate
from exactlp.model.formulas import Definition, Formulas
from exactlp.model.proofs import Split
from exactlp.model.system import FIRST_BOUND, System, key_of

Fact: TypeAlias = Split | int

BETTER = FIRST_BOUND - 1  # the number of the condition that the objective beats some value
_FIRST_CASE = FIRST_BOUND // 2  # the numbers of cases follow those of all rows
FIRST_STEP = FIRST_BOUND * 3 // 4  # and those of the conditions that a tree makes follow them


class Evaluation(NamedTuple):
    values: list[Any]  # of the variables and then the terms: numbers, or asymptotic ones
    true: set[str]

    def holds(self, fact: Split) -> bool:
        return (fact.name in self.true) == fact.truth


class Cases:
    def __init__(self, system: System, formulas: Formulas) -> None:
        self.formulas, self.size = formulas, len(system.variables)
        self.definitions = {definition.name: definition for definition in formulas.definitions}
        self.columns = dict(system.indices)  # of the variables and the terms, by name
        self.conditions: dict[int, Condition] = {}  # of the atoms and the pieces
        self.of: dict[Fact, list[list[Fact]]] = {}  # where a fact holds, so does one of its cases
        self.pieces: dict[str, list[tuple[Terms, Number]]] = {}  # of each term
        self.always: list[Fact] = []
        self.operands: dict[str, list[str]] = {}  # the formulas among a definition's arguments
        self.expressions: dict[str, list[tuple[Terms, Number]]] = {}  # and the others
        for definition in formulas.definitions:
            self._define(*definition)

    def indexed(self, expression: Linear) -> tuple[Terms, Number]:
        return {self.columns[name]: a for name, a in expression[0].items() if a}, expression[1]

    def costs(self, f: Objective) -> Terms:
        return f.terms | self.indexed((dict(f.defined), 0))[0]

    def better(self, f: Objective, value: Number, is_strict: bool) -> Condition:
        """The condition that f beats this value; or, if not strict, is at least as good."""
        relation = ("<" if f.sense == "minimize" else ">") + "=" * (not is_strict)
        return Condition(self.costs(f), relation, value - f.constant, "objective")

    def atom(self, definition: Definition) -> Condition:
        """The comparison that it makes. Its relation may be `!=`."""
        [(terms, constant)] = self.expressions[definition.name]
        return Condition(terms, definition.kind, -constant)

    def closure(self, facts: Iterable[Fact]) -> list[Fact]:
        """These, and the facts of the only case of any that has just one."""
        due, seen = list(facts), {}
        for fact in due:
            if fact not in seen:
                seen[fact] = True
                due += self.of[fact][0] if len(self.of.get(fact, ())) == 1 else ()
        return list(seen)

    def evaluate(self, point: Sequence[Any]) -> Evaluation:
        """From the variables alone."""
        found = Evaluation(list(point[: self.size]), set())

        def holds(fact: Fact) -> bool:
            if isinstance(fact, Split):
                return found.holds(fact)
            return self.conditions[fact].holds(found.values)

        for name, definition in self.definitions.items():
            if name in self.pieces:
                found.values.append(self.value(definition, found.values, found.true))
            elif any(all(map(holds, case)) for case in self.of[Split(name, True)]):
                found.true.add(name)
        return found

    def value(self, term: Definition, values: Sequence[Any], true: set[str]) -> Any:
        pieces = [evaluate(terms, values) + constant for terms, constant in self.pieces[term.name]]
        if term.kind == "ite":
            return pieces[term.of[0] not in true]
        return min(pieces) if term.kind == "min" else max(pieces)

    def _define(self, name: str, kind: str, of: Sequence[str | Linear]) -> None:
        parts = [argument for argument in of if isinstance(argument, str)]
        pieces = [self.indexed(argument) for argument in of if not isinstance(argument, str)]
        self.operands[name], self.expressions[name] = parts, pieces
        if kind in TERMS:
            self._define_term(name, kind, pieces + [_negated(*pieces[0])] * (kind == "abs"), parts)
        elif kind in FAILS:
            [(terms, constant)] = pieces
            for truth, signs in (True, HOLDS.get(kind, [kind])), (False, FAILS[kind]):
                atoms = (Condition(terms, sign, -constant, "atom", name) for sign in signs)
                self.of[Split(name, truth)] = [[self._key(atom)] for atom in atoms]
        else:
            ks = range(1, len(parts) + 1)
            each, none = [[k] for k in ks], [[-k] for k in ks]
            table = CONNECTIVES | {"and": ([[*ks]], none), "or": (each, [[-k for k in ks]])}
            for truth, cases in zip((True, False), table[kind]):
                self.of[Split(name, truth)] = [
                    [Split(parts[abs(k) - 1], k > 0) for k in c] for c in cases
                ]

    def _define_term(self, name: str, kind: str, pieces: list[Any], test: list[str]) -> None:
        self.columns[name], self.pieces[name] = len(self.columns), pieces
        cases = self.of[Split(name, True)] = []
        self.always.append(Split(name, True))
        for i, (terms, constant) in enumerate(pieces, 1):
            gap = {self.columns[name]: 1} | _negated(terms, constant)[0]
            equal = Condition(gap, "=", constant, f"piece {i}", name)
            cases.append([*(Split(formula, i == 1) for formula in test), self._key(equal)])
            if kind != "ite":
                self.always.append(self._key(equal.with_relation("<=" if kind == "min" else ">=")))

    def _key(self, condition: Condition) -> int:
        self.conditions[key := key_of(_FIRST_CASE + len(self.conditions), condition.relation)] = (
            condition
        )
        return key


def _negated(terms: Terms, constant: Number) -> tuple[Terms, Number]:
    return {j: -a for j, a in terms.items()}, -constant
