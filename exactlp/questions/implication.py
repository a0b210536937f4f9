"""A goal follows from hypotheses exactly when each of its negations conflicts with them."""

from __future__ import annotations

from collections.abc import Sequence

from exactlp.model.conditions import Conflict, Point, constraint_conditions
from exactlp.model.formulas import Row
from exactlp.model.options import Options
from exactlp.model.system import Constraint, System
from exactlp.questions.certify import Certifier
from exactlp.sealing import Checked
from exactlp.solvers.engine import Engine
from exactlp.solvers.shortening import shortened
from exactlp.watch import Watch


def answer_implication(
    hypotheses: System, rows: Sequence[Row], options: Options, watch: Watch
) -> Checked:
    if hypotheses.formulas:
        from exactlp.search.answer import answer_by_cases

        return answer_by_cases(hypotheses, False, options, watch)
    goal = [row for row in rows if isinstance(row, Constraint)]
    certifier = Certifier.of(hypotheses, watch, goal)
    engine = Engine(len(hypotheses.variables), certifier.conditions, options.settled(None), watch)
    return prove_with(engine, certifier, goal)


def prove_with(engine: Engine, certifier: Certifier, goal: Sequence[Constraint]) -> Checked:
    witness = engine.point()
    if isinstance(witness, Conflict):
        return certifier.seal_conflict("implied", witness.multipliers, is_irreducible=True)
    proofs = []
    for condition in constraint_conditions(goal):
        for target in condition.halves():
            if isinstance(found := engine.decide(target, witness), Point):
                return certifier.seal("not-implied", point=certifier.vector(found.values))
            proofs.append(certifier.multipliers(shortened(found, target, engine.conditions)))
    return certifier.seal("implied", point=certifier.vector(witness.values), proofs=proofs)
