"""Optimise one objective after another, and hold each at its optimum."""

from __future__ import annotations

from collections.abc import Callable

from exactlp.arithmetic.numbers import Number, number_text
from exactlp.errors import CutShort, InputError, LimitReached
from exactlp.model.answer import Answer, Json, Origin, Parts
from exactlp.model.spelling import Speller, changed_system
from exactlp.model.system import System


def holding(system: System, fractions: list[Number], optimise: Callable[[System], Parts]) -> Origin:
    """The change that holds an objective for each fraction; or no change, if there is no point."""
    stages: list[Json] = []
    for k, fraction in enumerate(fractions, 1):
        problem = changed_system(Origin(system, {"held": stages}))
        try:
            parts = optimise(problem)
        except LimitReached as limit:
            cause = limit.cause if isinstance(limit, CutShort) else str(limit)
            raise LimitReached(f"{cause}, in finding optimum {k}") from None
        if parts["claim"] == "infeasible":
            return Origin(system, {})
        if not parts.get("attained"):
            which = f"objective {k}" if system.later_objectives else "the objective"
            cause = "is unbounded" if parts["claim"] == "unbounded" else "never reaches its best"
            raise InputError(f"{which} {cause}, so it cannot be held at an optimum")
        proof = Speller(problem).proof(Answer(problem, parts, {}))
        stages.append(
            {"fraction": number_text(fraction)} | {k: v for k, v in proof.items() if k != "claim"}
        )
    return Origin(system, {"held": stages})
