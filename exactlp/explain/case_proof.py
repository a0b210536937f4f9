"""A tree of cases as a person would write it: each case with its sum."""

from __future__ import annotations

from collections.abc import Iterator
from typing import cast

from certificates.formulas import Formulas
from exactlp.arithmetic.numbers import Number, number_text
from exactlp.explain.derivation import Summand, as_text, summed
from exactlp.explain.notation import Plain
from exactlp.explain.replay import Reason, replay
from exactlp.model.answer import Answer
from exactlp.model.conditions import Assertion, Condition
from exactlp.model.proofs import Split

_DEEPEST_INDENT = 20
_ORIGINS = {"goal": "the goal is false", "objective": "a better value", "case": "this case"}


class CaseProof:
    """Words for an answer about formulas. `texts` has each definition's, by its name."""

    def __init__(self, answer: Answer) -> None:
        self._answer, self._cases = answer, answer.cases
        # By position: until it is spelled, a definition has a name of its own.
        words = Formulas(answer.certificate["problem"]).words()[0]
        self.texts = dict(zip(self._cases.definitions, words.values()))
        self._columns = [self.texts.get(name, name) for name in self._cases.columns]

    def lines(self) -> Iterator[str]:
        for depth, case, split, summands, dichotomy in replay(self._answer):
            indent = "  " * min(depth, _DEEPEST_INDENT)
            if case:
                yield f"{indent[2:]}case {' and '.join(map(self._fact, case))}:"
            if dichotomy:
                continue
            if split is None:
                total = summed([self._summand(*summand) for summand in summands], upper=True)
                yield from (indent[2:] + line for line in as_text(total))
            elif not self._cases.of[split.fact]:
                yield f"{indent}{self._fact(cast(Split, split.fact))} is never true"

    def _fact(self, fact: Split | Condition) -> str:
        plain = Plain()
        if isinstance(fact, Split):
            text = self.texts[fact.name]
            return plain.name(text if fact.truth else f"not({text})")
        terms, relation, value, kind, name = fact
        if not kind.startswith("piece"):
            left = {self._columns[j]: number_text(a) for j, a in terms.items()}
            return plain.condition(left, relation, number_text(value))
        own = self._cases.columns[name]
        right = plain.terms(
            {self._columns[j]: number_text(-a) for j, a in terms.items() if j != own}
        )
        constant = (
            f" {'-' if value < 0 else '+'} {number_text(max(value, -value))}" if value else ""
        )
        piece = number_text(value) if right == "0" else right + constant
        return f"{plain.name(self.texts[name])} = {piece}"

    def _summand(self, factor: Number, c: Condition, reason: Reason) -> Summand:
        if isinstance(reason.origin, Assertion):
            source = reason.origin.name
        else:
            stated = {"constraint": c.name, "bound": f"bound on {c.name}"}
            source = _ORIGINS.get(reason.origin) or stated.get(c.kind, "by definition")
        terms = {self._columns[j]: a for j, a in c.terms.items()}
        return Summand(factor, terms, c.relation, c.value, source)
