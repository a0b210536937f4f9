"""A tree of cases as a person would write it: each case with its sum."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import cast

from certificates.formulas import Formulas
from exactlp.arithmetic.numbers import Number, number_text
from exactlp.explain.derivation import Line, Summand, as_text, summed
from exactlp.explain.notation import Plain
from exactlp.explain.replay import Reason, Summands, replay
from exactlp.model.answer import Answer
from exactlp.model.cases import Cases
from exactlp.model.conditions import Assertion, Condition
from exactlp.model.proofs import Split

_DEEPEST_INDENT = 20
_ORIGINS = {"goal": "the goal is false", "objective": "a better value", "case": "this case"}


class CaseWords:
    """Facts and sums, from the text of each definition by its name, and of each column."""

    def __init__(
        self, cases: Cases, texts: Mapping[str, str], columns: Mapping[int, str], notation: Plain
    ) -> None:
        self.texts, self._cases, self._columns, self._notation = texts, cases, columns, notation

    def fact(self, fact: Split | Condition) -> str:
        notation = self._notation
        if isinstance(fact, Split):
            return (notation.name if fact.truth else notation.negation)(self.texts[fact.name])
        terms, relation, value, kind, name = fact
        if not kind.startswith("piece"):
            left = {self._columns[j]: number_text(a) for j, a in terms.items()}
            return notation.condition(left, relation, number_text(value))
        own = self._cases.columns[name]
        right = notation.terms(
            {self._columns[j]: number_text(-a) for j, a in terms.items() if j != own}
        )
        size = notation.number(number_text(max(value, -value)))
        constant = f" {'-' if value < 0 else '+'} {size}" if value else ""
        piece = notation.number(number_text(value)) if right == "0" else right + constant
        return f"{notation.name(self.texts[name])} = {piece}"

    def never(self, split: Reason) -> str:
        """A formula that has no case."""
        return self.fact(cast(Split, split.fact))

    def total(self, summands: Summands) -> list[Line]:
        return summed([self._summand(*summand) for summand in summands], upper=True)

    def _summand(self, factor: Number, c: Condition, reason: Reason) -> Summand:
        if isinstance(reason.origin, Assertion):
            source = reason.origin.name
        else:
            stated = {"constraint": c.name, "bound": f"bound on {c.name}"}
            source = _ORIGINS.get(reason.origin) or stated.get(c.kind, "by definition")
        terms = {self._columns[j]: a for j, a in c.terms.items()}
        return Summand(factor, terms, c.relation, c.value, source)


class CaseProof(CaseWords):
    """Of an answer about formulas, in the checker's words."""

    def __init__(self, answer: Answer) -> None:
        self._answer, cases = answer, answer.cases
        # By position: until it is spelled, a definition has a name of its own.
        words = Formulas(answer.certificate["problem"]).words()[0]
        texts = dict(zip(cases.definitions, words.values()))
        columns = {j: texts.get(name, name) for name, j in cases.columns.items()}
        super().__init__(cases, texts, columns, Plain())

    def lines(self) -> Iterator[str]:
        for depth, case, split, summands, dichotomy in replay(self._answer):
            indent = "  " * min(depth, _DEEPEST_INDENT)
            if case:
                yield f"{indent[2:]}case {' and '.join(map(self.fact, case))}:"
            if dichotomy:
                continue
            if split is None:
                yield from (indent[2:] + line for line in as_text(self.total(summands)))
            elif not self._cases.of[split.fact]:
                yield f"{indent}{self.never(split)} is never true"
