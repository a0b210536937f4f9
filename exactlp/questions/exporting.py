"""From a checked answer to its text for another tool."""

from __future__ import annotations

from exactlp.exports.targets import exported
from exactlp.model.answer import Answer, Parts
from exactlp.model.conditions import Condition, Constraint
from exactlp.model.proofs import Sum
from exactlp.questions.table import question_of
from exactlp.sealing import seal
from exactlp.watch import Watch

_SECONDS = 10  # to look for a proof with fewer rows


def export_text(answer: Answer, target: str, core: bool, reals: bool) -> str:
    if (
        core
        and not answer.origin
        and answer.claim in ("infeasible", "optimal", "implied")
        and "cases" not in answer.parts
    ):
        with Watch(_SECONDS) as watch:
            parts = _with_few_rows(answer, watch)
        answer = seal(answer.problem, parts, Watch())
    return exported(answer, question_of(answer.claim).statements, target, core, reals)


def _with_few_rows(answer: Answer, watch: Watch) -> Parts:
    from exactlp.solvers.conflict import whole_multipliers
    from exactlp.solvers.thinning import thinned

    parts, system, f = answer.parts, answer.system, answer.system.objective
    if "conflict" in parts:
        found = thinned(parts["multipliers"], Condition({}, ">", 0), system, watch)
        whole = Sum(whole_multipliers(found))
        return {"claim": answer.claim, "multipliers": whole, "conflict": system.labels(whole)}
    if answer.claim == "optimal" and f:
        relation = (">" if f.sense == "minimize" else "<") + "=" * parts["attained"]
        bound = Condition(f.terms, relation, parts["objective"] - f.constant)
        return parts | {"multipliers": thinned(parts["multipliers"], bound, system, watch)}
    targets = (c for row in system.goal if isinstance(row, Constraint) for c in row.inequalities())
    proofs: list[Sum] = []
    for proof, target in zip(parts["proofs"], targets):
        proofs.append(thinned(proof, target, system, watch, set().union(*proofs)))
    return parts | {"proofs": proofs}
