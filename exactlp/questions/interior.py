"""A point in the relative interior, and the inequalities that are always tight."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from exactlp.model.answer import Answer, Parts
from exactlp.model.proofs import Proof, Sum
from exactlp.questions.question import SystemQuestion

if TYPE_CHECKING:
    from exactlp.explain.listing import Section
    from exactlp.explain.notation import Plain
    from exactlp.exports.statements import Statement


class Interior(SystemQuestion):
    def first_solve(self) -> Proof:
        return self.engine.interior()

    def complete(self, first: Proof) -> Parts:
        tight = [k for k in first.multipliers if self.problem.condition(k).relation != "="]
        return {
            "claim": "relative-interior",
            "point": first.point,
            "multipliers": first.multipliers if tight else Sum(),
            "implied_equalities": self.problem.labels(tight),
        }

    @staticmethod
    def summary(answer: Answer, notation: Plain) -> list[str]:
        return [notation.counted("implied equalities", answer.parts["implied_equalities"])]

    @staticmethod
    def listing(answer: Answer) -> Iterator[Section]:
        yield "implied equalities", [(name, "") for name in answer.parts["implied_equalities"]]

    @staticmethod
    def statements(answer: Answer) -> Iterator[Statement]:
        from exactlp.exports.statements import Statement, ZeroSum, hypotheses_of, tightness

        given, multipliers = hypotheses_of(answer), answer.parts["multipliers"]
        tight = [key for key in sorted(multipliers) if given.conditions[key].relation != "="]
        meaning = "These inequalities are equations at every solution."
        yield tightness("implied_equalities", meaning, given, ZeroSum(tight, multipliers))
        loose = given.strictly(key for key in given.conditions if key not in multipliers)
        meaning = "Some solution leaves every other inequality slack."
        yield Statement("relative_interior", meaning, given, answer.parts["point"], loose)
