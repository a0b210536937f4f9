"""Refutations of what is false at a point, or along a line. So one checker serves for ∃ too."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from exactlp.arithmetic.numbers import Number, quotient
from exactlp.exports.reflection.formulas import (
    Comparison,
    Defined,
    Function,
    combined,
    negation,
    substituted,
)
from exactlp.exports.reflection.tableau import Clash, Known, Leaf, Step, Summands, cut, split
from exactlp.exports.statements import CONSTANT
from exactlp.model.conditions import Terms


class Falsifier:
    """Each variable is replaced by its sum in `values`. What remains, known facts must absorb."""

    def __init__(self, values: Mapping[int, Terms]) -> None:
        self.steps: list[Step] = []
        self._values = values
        self._absorbers: list[tuple[int, Known]] = []  # the last is tried first
        self._numbers: dict[int, Number] = {CONSTANT: 1}  # of the functions
        self._atoms: dict[Defined, Known] = {}

    def learn(self, column: int, known: Known) -> None:
        self._absorbers.append((column, known))

    def settle(self, meanings: Mapping[Function | Defined, Known]) -> None:
        """Prove the value of each function and atom, in a lemma."""
        for definition, meaning in meanings.items():
            if isinstance(definition, Function):
                self._settle_function(definition, meaning)
                continue
            truth = self._holds(Known(definition.body, True, None))
            self.steps.append(step := cut(definition if truth else negation(definition)))
            self._atoms[definition] = step.cases[0].opened()
            self.refute(meaning)
            self._atoms[definition] = step.cases[1].opened()

    def prove_positive(self, f: Function, meaning: Known) -> Known:
        """For a min of two sums that are positive."""
        fails, holds = (lemma := cut(Comparison({f.column: 1}, ">", 0))).cases
        self.steps += [lemma, step := split(list(meaning.conjuncts())[2])]
        for case in step.cases:
            self.learn(f.column, case)
            self.refute(fails)
            self._absorbers.pop()
        return holds

    def refute(self, false: Known) -> None:
        due = [false]
        while due:
            kind, _ = (known := due.pop()).shape()
            if kind == "or":
                self.steps.append(step := split(known))
                due += reversed(step.cases)
            elif kind == "and":
                left, right = known.sides()
                due.append(right if self._holds(left) else left)
            elif kind == "atom":
                atom = known.opened().formula
                assert isinstance(atom, Defined)
                other = self._atoms[atom]
                self.steps.append(Clash(other, known) if other.truth else Clash(known, other))
            else:
                self.steps.append(Leaf(self._absorbed(known)))

    def _settle_function(self, f: Function, meaning: Known) -> None:
        """In each of its cases it equals a piece, and something that is known fails there."""
        pieces = list(map(self._value, f.arguments))
        pieces += [-pieces[0]] * (f.kind == "abs")
        value = min(pieces) if f.kind == "min" else max(pieces)
        if f.test:
            value = pieces[not self._holds(Known(f.test, True, None))]
        fails, holds = (lemma := cut(Comparison({f.column: 1}, "=", value))).cases
        *bounds, either = meaning.conjuncts()
        self.steps += [lemma, step := split(either)]
        for case, self._numbers[f.column] in zip(step.cases, pieces):
            *test, equal = case.sides() if f.test else [case]
            self.learn(f.column, equal)
            self.refute(self._first_false([*test, *bounds, fails]))
            self._absorbers.pop()
        self._numbers[f.column] = value
        self.learn(f.column, holds)

    def _first_false(self, facts: Iterable[Known]) -> Known:
        *firsts, last = facts
        return next((known for known in firsts if not self._holds(known)), last)

    def _value(self, terms: Terms) -> Number:
        return sum(a * self._numbers[j] for j, a in substituted(terms, self._values).items())

    def _holds(self, known: Known) -> bool:
        kind, parts = known.shape()
        if parts:
            truths = (self._holds(Known(*part, None)) for part in parts)
            return all(truths) if kind == "and" else any(truths)
        if isinstance(atom := known.opened().formula, Defined):
            return self._atoms[atom].truth == known.opened().truth
        c = known.comparison()
        slack = self._value(c.slack())
        return kind == "true" or (
            "=" in c.relation if slack == 0 else slack > 0 and c.relation != "="
        )

    def _absorbed(self, known: Known) -> Summands:
        c = known.comparison()
        rest = substituted(c.slack(), self._values)
        sign = -1 if c.relation == "=" and self._value(rest) > 0 else 1
        summands: Summands = [(sign, known)]
        rest = combined([(sign, rest)])
        for j, absorber in reversed(self._absorbers):
            if j in rest:
                own = substituted((c := absorber.comparison()).slack(), self._values)
                factor = quotient(
                    -rest[j].numerator * own[j].denominator, rest[j].denominator * own[j].numerator
                )
                if factor > 0 or c.relation == "=":
                    summands.append((factor, absorber))
                    rest = combined([(1, rest), (factor, own)])
        return summands
