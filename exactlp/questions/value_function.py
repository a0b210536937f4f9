"""The optimum as a function of one right side: the shadow on that side and the values reached."""

from __future__ import annotations

from exactlp.errors import InputError
from exactlp.model.answer import Origin, Parts
from exactlp.model.options import Keep, Request
from exactlp.model.system import System
from exactlp.questions.naming import one_condition
from exactlp.questions.projection import Projection


class ValueFunction(Projection):
    @staticmethod
    def change(system: System, request: Request) -> Origin:
        if system.objective is None:
            raise InputError("a value function needs an objective, and the system has none")
        c = one_condition(system, *request.varied)
        return Origin(system, {"varied": [c.kind, c.name, c.relation]})

    @staticmethod
    def claimed(parts: Parts) -> Parts:
        return parts if "conflict" in parts else parts | {"claim": "value-function"}

    def solve(self) -> Parts:
        keep = Keep("only", list(self.problem.indices)[-2:], needs_vertices=True)
        self.request = self.request._replace(keep=keep)
        return super().solve()
