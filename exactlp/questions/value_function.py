"""The optimum as a function of one right side: the shadow on that side and the values reached."""

from __future__ import annotations

from exactlp.errors import InputError
from exactlp.model.answer import Parts
from exactlp.model.options import Keep
from exactlp.questions.naming import one_condition
from exactlp.questions.projection import Projection


class ValueFunction(Projection):
    def solve(self) -> Parts:
        if self.problem.objective is None:
            raise InputError("a value function needs an objective, and the system has none")
        c = one_condition(self.problem, *self.request.varied)
        changed = self.on_a_changed_problem({"varied": [c.kind, c.name, c.relation]})
        names = list(changed.problem.indices)[-2:]
        changed.request = self.request._replace(keep=Keep("only", names, needs_vertices=True))
        if (first := changed.first_solve()).is_conflict:  # for every side, so for the given one
            return self.conflict(self.first_solve().multipliers)
        self.problem, self.origin = changed.problem, changed.origin
        return changed.complete(first) | {"claim": "value-function"}
