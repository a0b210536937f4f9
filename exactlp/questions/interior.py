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
