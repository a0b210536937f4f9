"""Is there a point?"""

from __future__ import annotations

from exactlp.model.answer import Parts
from exactlp.model.proofs import Proof
from exactlp.questions.question import SystemQuestion


class Feasibility(SystemQuestion):
    def complete(self, first: Proof) -> Parts:
        return {"claim": "feasible", "point": first.point}
