"""A tree as VIPR's derivations: `asm` and `uns` for a split, `rnd` and `lin` for a lemma or leaf.

VIPR has no strict inequality. So a subtree under the denial of a lemma derives that lemma, and the
whole tree derives the bound on the objective in place of refuting a better value.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from exactlp.arithmetic.numbers import Number, quotient
from exactlp.errors import InputError
from exactlp.explain.replay import Step
from exactlp.exports.statements import CONSTANT
from exactlp.model.cases import BETTER
from exactlp.model.conditions import REVERSED, Condition
from exactlp.model.proofs import Dichotomy
from exactlp.model.system import number_of
from exactlp.recursion import Call, finish

ABSURD = Condition({}, ">=", 1)


class Derivation(NamedTuple):
    condition: Condition
    rule: str
    arguments: Mapping[int, Number] | Sequence[int] = ()  # constraints by index, perhaps weighted


class _Target(NamedTuple):
    """What a subtree derives, and the number of the strict condition that denies it."""

    condition: Condition
    denied: int


class Deriver:
    def __init__(
        self, steps: Sequence[Step], places: Mapping[int, int], bound: Condition | None
    ) -> None:
        """`places` has the index of each stated condition. With no bound, it derives absurdity."""
        self._steps, self._next = steps, 0
        self._places, self._first, self._bound = dict(places), len(places), bound
        self._cutoff = -1
        self.derivations: list[Derivation] = []
        last = finish(self._subtree(_Target(bound or ABSURD, BETTER)))
        if last != self._first + len(self.derivations) - 1:
            self._add(bound or ABSURD, "lin", {last: 1})

    def _subtree(self, target: _Target) -> Call[int]:
        step, self._next = self._steps[self._next], self._next + 1
        if (made := step.dichotomy) is None:
            return self._by_sum(step, target)
        (fails, denial), (holds, condition) = made.cases().items()
        if not made.is_whole:
            self._places[holds] = yield self._subtree(_Target(condition, made.number))
        elif self._is_a_rounding(self._steps[self._next], made, target):
            leaf, self._next = self._steps[self._next], self._next + 1
            self._places[holds] = self._by_sum(leaf, _Target(condition, made.number), "rnd")
        else:
            arguments = []
            for key, case in ((fails, denial), (holds, condition)):
                self._places[key] = self._add(case, "asm")
                arguments += [(yield self._subtree(target)), self._places[key]]
            return self._add(target.condition, "uns", arguments)
        last: int = yield self._subtree(target)
        return last

    def _is_a_rounding(self, step: Step, made: Dichotomy, target: _Target) -> bool:
        numbers = {number_of(key) for key, _, _ in _keyed(step)}
        return made.number in numbers and target.denied not in numbers

    def _by_sum(self, leaf: Step, target: _Target, rule: str = "lin") -> int:
        summands = list(_keyed(leaf))
        own = next((factor for key, _, factor in summands if number_of(key) == target.denied), 0)
        sign = target.condition.direction if own else 1
        weights: dict[int, Number] = {}
        for key, c, factor in summands:
            if number_of(key) != target.denied:
                place = self._place(key)
                weights[place] = weights.get(place, 0) + quotient(
                    sign * c.direction * factor, own or 1
                )
        if constant := self._bound and self._bound.terms.get(CONSTANT):
            # A better value is stated without the objective's constant, and VIPR's bound with it.
            is_final = own and target.denied == BETTER
            weights[self._places[CONSTANT]] = constant * (
                bool(is_final) - weights.get(self._cutoff, 0)
            )
        if rule == "rnd" and all(
            c.relation == "=" for k, c, _ in summands if number_of(k) != target.denied
        ):
            # An equation has no side to round to, so it is first weakened to an inequality.
            value = sum(
                weights[self._place(k)] * c.value for k, c, _ in summands if c.relation == "="
            )
            weights = {self._add(target.condition._replace(value=value), "lin", weights): 1}
        if own:
            return self._add(target.condition, rule, weights)
        excess = sum(c.direction * factor * c.value for _, c, factor in summands)
        if excess <= 0:
            raise InputError(
                "cannot export to vipr: a lemma needs a strict inequality; use coq or smt2"
            )
        return self._add(ABSURD, "lin", {k: quotient(w, excess) for k, w in weights.items()})

    def _place(self, key: int) -> int:
        """Within a lemma, VIPR's own cutoff from the best solution stands in for a better value."""
        if number_of(key) != BETTER:
            return self._places[key]
        assert self._bound is not None
        if self._cutoff < 0:
            self._cutoff = self._add(
                self._bound.with_relation(REVERSED[self._bound.relation]), "sol"
            )
        return self._cutoff

    def _add(
        self, c: Condition, rule: str, arguments: Mapping[int, Number] | Sequence[int] = ()
    ) -> int:
        self.derivations.append(Derivation(c, rule, arguments))
        return self._first + len(self.derivations) - 1


def _keyed(step: Step) -> Iterator[tuple[int, Condition, Number]]:
    for factor, c, reason in step.summands:
        assert isinstance(reason.fact, int)
        yield reason.fact, c, factor
