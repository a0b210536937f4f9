"""From a system with formulas to its claim and its proof."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from exactlp.arithmetic.numbers import as_fraction
from exactlp.model.answer import Parts
from exactlp.model.cases import Cases, Evaluation
from exactlp.model.conditions import evaluate
from exactlp.model.options import Options
from exactlp.model.proofs import Point, Ray, Split, Sum
from exactlp.model.system import System, number_of
from exactlp.search.asymptotic import parts_of
from exactlp.search.branch import Refutation
from exactlp.search.tree import Search
from exactlp.watch import Watch


def solve_by_cases(system: System, optimise: bool, options: Options, watch: Watch) -> Parts:
    """Its goal is proved, if it has one."""
    formulas = system.formulas
    assert formulas is not None
    f, goal = system.objective if optimise else None, formulas.goal
    search = Search(system, Cases(system, formulas), f, options, watch)
    refutation = search.run((Split(holds, True), name) for name, holds in formulas.assertions)
    if (best := search.best) is None:
        assert refutation is not None
        cited = {key for step in refutation.steps if isinstance(step, Sum) for key in step}
        conflict = system.labels(key for key in cited if system.member(number_of(key)))
        conflict += (name for name, _ in formulas.assertions if name in refutation.origins)
        claim = "implied" if goal else "infeasible"
        parts: Parts = {"claim": claim, "cases": refutation.steps, "conflict": conflict}
    elif f:
        parts = _optimum(system, search, best, refutation)
    elif not goal:
        parts = {"claim": "feasible", "point": _point(system, best.values)}
    elif goal in best.true and (refutation := search.run([(Split(goal, False), 0)])):
        parts = {
            "claim": "implied",
            "point": _point(system, best.values),
            "cases": refutation.steps,
        }
    else:
        parts = {"claim": "not-implied", "point": _point(system, (search.best or best).values)}
    watch.details["cases_tried"] = search.leaves
    return parts


def _optimum(system: System, search: Search, best: Evaluation, proof: Refutation | None) -> Parts:
    f = system.objective
    assert f is not None
    far, value, near = parts_of(evaluate(search.cost, best.values))
    point = _point(system, search.concrete(best, None if far or near else value).values)
    is_boolean = [variable.name in system.booleans for variable in system.variables]
    if proof is None:
        ray = Ray(0 if fixed else parts_of(x)[0] for fixed, x in zip(is_boolean, best.values))
        return {"claim": "unbounded", "point": point, "ray": ray}
    objective = as_fraction(f.sign * value + f.constant)
    parts = {"claim": "optimal", "objective": objective, "attained": not near, "point": point}
    limit = Point(
        p if fixed else parts_of(x)[1] for fixed, p, x in zip(is_boolean, point, best.values)
    )
    return parts | {"cases": proof.steps} | ({"limit_point": limit} if near else {})


def _point(system: System, values: Sequence[Any]) -> Point:
    """Without the terms, and with 0 or 1 for a Boolean."""
    pairs = zip(system.variables, values)
    return Point(int(x > 0) if variable.name in system.booleans else x for variable, x in pairs)
