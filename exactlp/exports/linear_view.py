"""The claims about a linear system, as facts."""

from __future__ import annotations

from exactlp.exports.names import quoted
from exactlp.exports.questions_view import QUESTIONS, irreducible
from exactlp.exports.stated import Stated, optimum
from exactlp.exports.view import (
    Consequence,
    Contradiction,
    Counterexample,
    Fact,
    Json,
    Tightness,
    View,
    Witness,
    strictly,
)

_SOLVABLE = "The constraints have a solution."


def linear_view(certificate: Json) -> View:
    claim, source = certificate["claim"], certificate["problem"]
    problem = Stated(source)
    objective = problem.objective(source["objective"]) if "objective" in source else None
    if "point" not in certificate:
        facts = _refutation(problem, certificate)
    elif claim in QUESTIONS:
        facts = QUESTIONS[claim](problem, certificate)
    elif objective and claim in ("optimal", "unbounded"):
        facts = optimum(problem, objective, certificate)
    else:
        facts = _solution(problem, certificate)
    return View(claim, facts, caveats_of(source), objective)


def caveats_of(problem: Json) -> list[str]:
    names = [f"  {quoted(name)}" for name in problem.get("relaxed", ())]
    return names and [
        "The claim is about the relaxation: these variables are not held to integers.",
        *names,
    ]


def _refutation(problem: Stated, certificate: Json) -> list[Fact]:
    system, multipliers = problem.system, problem.multipliers(certificate["multipliers"])
    clash = Contradiction("infeasible", "The constraints have no solution.", system, multipliers)
    if certificate["claim"] == "infeasible":
        return [clash, *irreducible(problem, certificate)]
    meaning = "The goal follows, but only because the constraints contradict one another."
    return [clash, Consequence("implied", meaning, system, problem.goal, clash)]


def _solution(problem: Stated, certificate: Json) -> list[Fact]:
    system, point = problem.system, problem.vector(certificate["point"])
    match certificate["claim"]:
        case "feasible":
            return [Witness("feasible", _SOLVABLE, system, point)]
        case "not-implied":
            meaning = "Some solution fails the goal."
            return [Counterexample("not_implied", meaning, system, point, problem.goal)]
        case "implied":
            proofs = [problem.multipliers(proof) for proof in certificate["proofs"]]
            return [
                Consequence(
                    "implied", "Every solution meets the goal.", system, problem.goal, proofs
                ),
                Witness("consistent", _SOLVABLE, system, point),
            ]
    multipliers = problem.multipliers(certificate["multipliers"])
    tight = [i for i in sorted(multipliers) if system.conditions[i].relation != "="]
    loose = strictly(system, (i for i in range(len(system.conditions)) if i not in multipliers))
    always = "These inequalities are equations at every solution."
    somewhere = "Some solution leaves every other inequality slack."
    return [
        Tightness("implied_equalities", always, system, tight, multipliers),
        Witness("relative_interior", somewhere, system, point, loose),
    ]
