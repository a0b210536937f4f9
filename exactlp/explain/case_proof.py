"""A tree of cases as a person would write it: each case with its sum."""

from __future__ import annotations

from collections.abc import Iterator

from certificates.formulas import Fact, Formulas
from certificates.system import Condition
from exactlp.arithmetic.numbers import Number, number_from_text, number_text, quotient
from exactlp.explain.derivation import Summand, as_text, summed
from exactlp.explain.notation import Plain
from exactlp.explain.replay import Step, replay
from exactlp.model.answer import Answer

_DEEPEST_INDENT = 20
_SOURCES = {"goal": "the goal is false", "objective": "a better value", "case": "this case"}


class CaseProof:
    def __init__(self, answer: Answer) -> None:
        self._certificate = answer.certificate
        self._system = Formulas(self._certificate["problem"])
        self.texts = self._system.words()[0]

    def lines(self) -> Iterator[str]:
        for step in replay(self._certificate, self._system):
            indent = "  " * min(step.depth, _DEEPEST_INDENT)
            if step.case:
                yield f"{indent[2:]}case {' and '.join(map(self._fact, step.case))}:"
            if "multipliers" in step.entry:
                summands = [self._summand(step, *item) for item in step.entry["multipliers"]]
                yield from (indent[2:] + line for line in as_text(summed(summands, upper=True)))
            elif not self._system.cases[fact := (step.entry["split"], step.entry["truth"])]:
                yield f"{indent}{self._fact(fact)} is never true"

    def _fact(self, fact: Fact) -> str:
        if not isinstance(fact, Condition):
            return Plain().name(self.texts[fact[0]] if fact[1] else f"not({self.texts[fact[0]]})")
        terms, value, plain = self._terms(fact), quotient(*fact.b), Plain()
        if fact.kind == "atom":
            return plain.condition(
                {n: number_text(a) for n, a in terms.items()}, fact.relation, number_text(value)
            )
        own = self.texts[fact.name]
        right = plain.terms({n: number_text(-a) for n, a in terms.items() if n != own})
        constant = (
            f" {'-' if value < 0 else '+'} {number_text(max(value, -value))}" if value else ""
        )
        return f"{plain.name(own)} = {number_text(value) if right == '0' else right + constant}"

    def _summand(self, step: Step, kind: str, name: str, relation: str, factor: str) -> Summand:
        condition = self._system.by_key[kind, name, relation]
        source = step.known[condition]
        while source.parent is not None:
            source = step.known[source.parent]
        if source.kind == "hypothesis":
            name = self._certificate["problem"]["formulas"][source.place]["name"]
        elif source.kind != "always":
            name = _SOURCES[source.kind]
        elif kind != "constraint":
            name = f"bound on {name}" if kind == "bound" else "by definition"
        return Summand(
            number_from_text(factor), self._terms(condition), relation, quotient(*condition.b), name
        )

    def _terms(self, condition: Condition) -> dict[str, Number]:
        return {
            self.texts.get(name) or str(name): quotient(*a) for name, a in condition.terms.items()
        }
