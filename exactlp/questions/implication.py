"""Does the goal hold at every feasible point?"""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from exactlp.model.answer import Answer, Parts
from exactlp.model.conditions import Constraint
from exactlp.model.proofs import Point, Proof
from exactlp.questions.question import SystemQuestion
from exactlp.solvers.shortening import shortened

if TYPE_CHECKING:
    from exactlp.exports.statements import Statement


class Implication(SystemQuestion):
    def complete(self, first: Proof) -> Parts:
        if self.engine.takes_programs():
            self.engine.is_warm = True
        proofs = []
        for row in self.problem.goal:
            assert isinstance(row, Constraint)
            for target in row.inequalities():
                if isinstance(found := self.engine.decide(target, first.point), Point):
                    return {"claim": "not-implied", "point": found}
                proofs.append(shortened(found, target, self.problem))
        return {"claim": "implied", "point": first.point, "proofs": proofs}

    @staticmethod
    def statements(answer: Answer) -> Iterator[Statement]:
        from exactlp.exports.statements import (
            Counterexample,
            Statement,
            Sums,
            by_cases,
            goal_of,
            hypotheses_of,
            solvable,
            unsolvable,
        )

        parts, given, goal = answer.parts, hypotheses_of(answer), goal_of(answer.system)
        if "conflict" in parts:
            yield unsolvable(given, answer)
            if "multipliers" in parts:
                meaning = (
                    "The goal follows, but only because the constraints contradict one another."
                )
                yield Statement("implied", meaning, given, parts["multipliers"], goal)
        elif answer.claim == "implied":
            proof = by_cases(answer) or Sums(parts["proofs"])
            yield Statement("implied", "Every solution meets the goal.", given, proof, goal)
            yield solvable("consistent", given, parts["point"])
        else:
            point = Counterexample(parts["point"])
            yield Statement("not_implied", "Some solution fails the goal.", given, point, goal)
