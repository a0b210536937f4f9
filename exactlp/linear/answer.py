"""From a user's system and a goal to a checked certificate."""

from __future__ import annotations

from exactlp.arithmetic.numbers import number_text
from exactlp.cone.problem import Options
from exactlp.linear.certify import Certifier
from exactlp.linear.conditions import Conflict, evaluate_long
from exactlp.linear.feasibility import find_interior_point, find_point
from exactlp.linear.model import Objective, System
from exactlp.sealing import Checked
from exactlp.watch import Watch


def answer_system(
    system: System, goal: str | None, irreducible: bool, options: Options, watch: Watch
) -> Checked:
    """`goal` is feasibility, interior, or None for whatever the system itself asks."""
    options, size = options.settled(goal), len(system.variables)
    certifier = Certifier(system, watch)
    if goal is None and system.objective is not None:
        return _optimise(certifier, size, system.objective, irreducible, options, watch)
    find = find_interior_point if goal == "interior" else find_point
    outcome = find(size, certifier.conditions, options, watch)
    if isinstance(outcome, Conflict):
        return certifier.seal_conflict("infeasible", outcome.multipliers, irreducible)
    point = certifier.vector(outcome.values)
    if goal != "interior":
        return certifier.seal("feasible", point=point)
    tight = [k for k in outcome.tight if certifier.conditions[k].relation != "="]
    return certifier.seal(
        "relative-interior",
        point=point,
        multipliers=certifier.multipliers(outcome.tight if tight else {}),
        implied_equalities=certifier.labels(tight),
    )


def _optimise(
    certifier: Certifier,
    size: int,
    objective: Objective,
    irreducible: bool,
    options: Options,
    watch: Watch,
) -> Checked:
    from exactlp.basis.program import Unbounded
    from exactlp.linear.optimise import Infimum, minimise

    sense, terms, constant = objective
    cost = terms if sense == "minimize" else {j: -entry for j, entry in terms.items()}
    outcome = minimise(size, certifier.conditions, cost, options, watch)
    if isinstance(outcome, Conflict):
        return certifier.seal_conflict("infeasible", outcome.multipliers, irreducible)
    point = certifier.vector(outcome.point)
    if isinstance(outcome, Unbounded):
        return certifier.seal("unbounded", point=point, ray=certifier.vector(outcome.ray))
    best, limit = outcome.point, {}
    if isinstance(outcome, Infimum):
        best, limit = outcome.limit_point, {"limit_point": certifier.vector(outcome.limit_point)}
    return certifier.seal(
        "optimal",
        objective=number_text(evaluate_long(terms, best) + constant),
        attained=not limit,
        point=point,
        multipliers=certifier.multipliers(outcome.multipliers),
        **limit,
    )
