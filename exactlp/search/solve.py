"""From a system with formulas or integers to its claim and its proof."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from exactlp.arithmetic.numbers import Number, as_fraction
from exactlp.errors import CutShort, LimitReached
from exactlp.model.answer import Answer, Parts
from exactlp.model.cases import Cases
from exactlp.model.conditions import Assertion, evaluate
from exactlp.model.formulas import Formulas
from exactlp.model.options import Request
from exactlp.model.proofs import Point, Ray, Split
from exactlp.model.system import System, number_of
from exactlp.search.asymptotic import parts_of
from exactlp.search.branch import Refutation
from exactlp.search.components import components
from exactlp.search.tree import Search
from exactlp.watch import Watch

_LEAST_FORMULAS_IN_PARTS = 12  # with fewer, one search is as quick


def solve_by_cases(system: System, optimise: bool, request: Request, watch: Watch) -> Parts:
    """Its goal is proved, if it has one. A limit raises CutShort if something is proved by then."""
    formulas = system.formulas
    assert formulas is not None
    f, goal, cases = system.objective if optimise else None, formulas.goal, Cases(system, formulas)
    search = Search(system, cases, f, request.options, watch)
    incumbent, refutation, assertions = search.incumbent, None, formulas.assertions
    if f is None and len(assertions) >= _LEAST_FORMULAS_IN_PARTS:
        point, assertions = _by_parts(system, cases, request, watch)
        incumbent.best = None if point is None else cases.evaluate(point)
    try:
        if incumbent.best is None or goal:
            search.assume((Split(holds, True), name) for name, holds in assertions)
        if incumbent.best is None:
            refutation = _run(search, request)
    except LimitReached as limit:
        if incumbent.best is None:
            raise
        raise CutShort(str(limit), "; a feasible point was found", _feasible(search)) from None
    finally:
        watch.details["cases_tried"] = search.leaves
    if f and (incumbent.best or incumbent.level):
        return _optimum(search, refutation)
    if incumbent.best is None:
        assert refutation is not None
        return _conflict(system, cases, refutation, watch)
    if not goal:
        return _feasible(search)
    refutation, parts = None, _feasible(search)
    if goal in incumbent.best.true:
        search.assume([(denial := Split(goal, False), 0)])
        refutation = _run(search, request, denial)
    watch.details["cases_tried"] = search.leaves
    if refutation:
        return parts | {"claim": "implied", "cases": refutation.steps}
    return _feasible(search) | {"claim": "not-implied"}


def _run(search: Search, request: Request, denial: Split | None = None) -> Refutation | None:
    if request.jobs == 1 and request.executor is None:
        return search.run(denial)
    from exactlp.search.delegation import Delegation

    delegation = Delegation(search, request)
    return (refutation := search.run(denial)) and delegation.joined(refutation)


def _by_parts(
    system: System, cases: Cases, request: Request, watch: Watch
) -> tuple[list[Any] | None, Sequence[Assertion]]:
    """A point and all formulas; or else no point, and formulas that are enough to search."""
    point: list[Any] = [0] * cases.size
    if len(parts := list(components(system, cases))) == 1:
        return None, cases.formulas.assertions
    for columns, part in parts:
        formulas = part.formulas or Formulas((), ())
        search = Search(part, Cases(part, formulas), None, request.options, watch)
        search.assume((Split(holds, True), name) for name, holds in formulas.assertions)
        if search.run() or search.incumbent.best is None:
            return None, formulas.assertions
        for j, value in zip(columns, search.incumbent.best.values):
            point[j] = value
    return point, cases.formulas.assertions


def _conflict(system: System, cases: Cases, refutation: Refutation, watch: Watch) -> Parts:
    from exactlp.explain.replay import conditions_used

    formulas = cases.formulas
    names = [name for name, _ in formulas.assertions if name in refutation.origins]
    parts: Parts = {
        "claim": "implied" if formulas.goal else "infeasible",
        "cases": refutation.steps,
    }
    used = conditions_used(Answer(system, parts, {}))
    return parts | {
        "conflict": system.labels(k for k in used if system.member(number_of(k))) + names
    }


def _feasible(search: Search) -> Parts:
    assert search.incumbent.best is not None
    values = search.examiner.concrete(search.incumbent.best).values
    return {"claim": "feasible", "point": _point(search.system, values)}


def _optimum(search: Search, proof: Refutation | None) -> Parts:
    system, incumbent = search.system, search.incumbent
    f, best = incumbent.f, incumbent.best
    assert f is not None
    steps = proof and [*incumbent.first_steps(), *proof.steps]

    def objective(cost: Number) -> Number:
        return as_fraction(f.sign * cost + f.constant)

    far, value, near = parts_of(evaluate(incumbent.cost, best.values)) if best else (0, 0, 0)
    if proof and incumbent.level and (best is None or incumbent.level < (value, near > 0)):
        parts: Parts = {"claim": "bound", "bound": objective(incumbent.level[0]), "cases": steps}
        if best:
            values = search.examiner.concrete(best).values
            parts |= {"objective": objective(evaluate(incumbent.cost, values))}
            parts |= {"point": _point(system, values)}
        raise CutShort(str(search.limit[0]), "; a bound was proved", parts)
    assert best is not None
    point = _point(system, search.examiner.concrete(best, None if far or near else value).values)
    is_boolean = [variable.name in system.booleans for variable in system.variables]
    if proof is None:
        ray = Ray(0 if fixed else parts_of(x)[0] for fixed, x in zip(is_boolean, best.values))
        return {"claim": "unbounded", "point": point, "ray": ray}
    parts = {
        "claim": "optimal",
        "objective": objective(value),
        "attained": not near,
        "point": point,
    }
    limit = Point(
        p if fixed else parts_of(x)[1] for fixed, p, x in zip(is_boolean, point, best.values)
    )
    return parts | {"cases": steps} | ({"limit_point": limit} if near else {})


def _point(system: System, values: Sequence[Any]) -> Point:
    """Without the terms, and with 0 or 1 for a Boolean."""
    pairs = zip(system.variables, values)
    return Point(int(x > 0) if variable.name in system.booleans else x for variable, x in pairs)
