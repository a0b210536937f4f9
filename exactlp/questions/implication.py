"""Does the goal hold at every feasible point?"""

from __future__ import annotations

from exactlp.model.answer import Parts
from exactlp.model.conditions import Constraint
from exactlp.model.proofs import Point, Proof
from exactlp.questions.question import SystemQuestion
from exactlp.solvers.shortening import shortened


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
