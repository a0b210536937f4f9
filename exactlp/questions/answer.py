"""From a user's system and a goal to a checked certificate."""

from __future__ import annotations

from collections.abc import Sequence

from exactlp.arithmetic.numbers import number_text
from exactlp.model.conditions import Conflict, Point, evaluate_long
from exactlp.model.options import Options
from exactlp.model.system import Objective, System
from exactlp.questions.certify import Certifier
from exactlp.sealing import Checked
from exactlp.solvers.engine import Engine
from exactlp.watch import Watch


def answer_system(
    system: System, goal: str | None, irreducible: bool, options: Options, watch: Watch
) -> Checked:
    """`goal` is None for whatever the system itself asks."""
    options, certifier = options.settled(goal), Certifier.of(system, watch)
    engine = Engine(len(system.variables), certifier.conditions, options, watch)
    if goal in ("ranges", "redundant"):
        from exactlp.solvers.kept import Kept

        engine = Kept(system, options, watch)
        certifier.conditions = engine.conditions
    return answer_with(
        engine, certifier, goal or system.objective or "feasibility", irreducible, system
    )


def answer_with(
    engine: Engine,
    certifier: Certifier,
    goal: str | Objective,
    irreducible: bool,
    system: System | None = None,
    chosen: Sequence[int] | None = None,
) -> Checked:
    """`redundant` needs the system, and `ranges` may be of chosen variables only."""
    if isinstance(goal, Objective):
        return _optimise(engine, certifier, goal, irreducible)
    outcome = engine.interior() if goal in ("interior", "pinned") else engine.point()
    if isinstance(outcome, Conflict):
        return certifier.seal_conflict("infeasible", outcome.multipliers, irreducible)
    if goal == "feasibility":
        return certifier.seal("feasible", point=certifier.vector(outcome.values))
    if goal == "interior":
        return _seal_interior(certifier, outcome)
    if goal == "pinned":
        from exactlp.questions.pinned import answer_pinned

        return answer_pinned(engine, certifier, outcome)
    from exactlp.questions.ranges import answer_ranges
    from exactlp.questions.redundant import answer_redundant
    from exactlp.solvers.kept import Kept

    assert isinstance(engine, Kept)
    if goal == "ranges":
        return answer_ranges(
            engine, certifier, outcome, range(engine.size) if chosen is None else chosen
        )
    assert system is not None
    return answer_redundant(system, engine, certifier, outcome)


def _seal_interior(certifier: Certifier, inner: Point) -> Checked:
    tight = [k for k in inner.tight if certifier.conditions[k].relation != "="]
    return certifier.seal(
        "relative-interior",
        point=certifier.vector(inner.values),
        multipliers=certifier.multipliers(inner.tight if tight else {}),
        implied_equalities=certifier.labels(tight),
    )


def _optimise(
    engine: Engine, certifier: Certifier, objective: Objective, irreducible: bool
) -> Checked:
    from exactlp.solvers.optimise import Infimum, minimise
    from exactlp.solvers.simplex.program import Unbounded

    sense, terms, constant, _ = objective
    outcome = minimise(engine, terms if sense == "minimize" else {j: -c for j, c in terms.items()})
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
