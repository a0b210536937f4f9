"""One question about a matrix or a system, whether it comes from a command or from a call."""

from __future__ import annotations

import numbers
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from exactlp.errors import InputError
from exactlp.explain.notation import Plain
from exactlp.model.formulas import Row
from exactlp.model.matrix import Matrix
from exactlp.model.options import Options
from exactlp.model.system import System
from exactlp.sealing import Checked, Json
from exactlp.watch import Watch

_MATRIX_CLAIMS = {
    None: ("max-support",),
    "max-support": ("max-support",),
    "kernel": ("positive-kernel", "no-positive-kernel"),
    "image": ("positive-image", "no-positive-image"),
}
_SYSTEM_CLAIMS: dict[str | None, tuple[str, ...]] = {
    None: ("optimal", "unbounded", "infeasible"),
    "feasibility": ("feasible", "infeasible"),
    "interior": ("relative-interior", "infeasible"),
    "max-support": ("relative-interior", "infeasible"),
    **{question: (question, "infeasible") for question in ("pinned", "ranges", "redundant")},
}


class Request(NamedTuple):
    goal: str | None = None
    options: Options = Options()
    time_limit: float | None = None
    relax: bool = False
    irreducible: bool = False


def new_watch(time_limit: float | None) -> Watch:
    if time_limit is not None and not (isinstance(time_limit, numbers.Real) and time_limit >= 0):
        raise InputError(f"the time limit must be a number of seconds, not {time_limit!r}")
    return Watch(None if time_limit is None else float(time_limit))


def answer(
    problem: Matrix | System, request: Request, watch: Watch | None = None, goal: Sequence[Row] = ()
) -> Checked:
    """Given a `goal`, it is proved from the system."""
    if watch is None:
        with new_watch(request.time_limit) as own:
            return answer(problem, request, own, goal)
    check_request(problem, request)
    return with_remarks(_answer(request, problem, goal, watch), problem, goal, request, watch)


def with_remarks(
    checked: Checked, problem: Matrix | System, goal: Sequence[Row], request: Request, watch: Watch
) -> Checked:
    """Add to its `info` how the problem was read, and whether the answer hangs on rounding."""
    checked.symbols, info = getattr(problem, "symbols", {}), checked.answer["info"]
    if problem.note:
        info["note"] = problem.note
    if problem.trusted_digits:
        from exactlp.library.rounding import rounding_warning

        is_verdict = isinstance(problem, Matrix) or request.goal is None
        options = Options(no_floats=request.options.no_floats)
        solve = partial(_answer, Request(request.goal if is_verdict else "feasibility", options))
        if warning := rounding_warning(checked.answer, problem, goal, solve, watch):
            info["warning"] = warning
    return checked


def _answer(
    request: Request, problem: Matrix | System, goal: Sequence[Row], watch: Watch
) -> Checked:
    if isinstance(problem, Matrix):
        from exactlp.questions.supports import answer_matrix

        return answer_matrix(problem, request.goal or "max-support", request.options, watch)
    if goal:
        from exactlp.questions.implication import answer_implication

        return answer_implication(problem, goal, request.options, watch)
    if problem.formulas:
        from exactlp.search.answer import answer_by_cases

        return answer_by_cases(problem, request.goal is None, request.options, watch)
    from exactlp.questions.answer import answer_system

    question = "interior" if request.goal == "max-support" else request.goal
    return answer_system(problem, question, request.irreducible, request.options, watch)


def check_request(problem: Matrix | System, request: Request) -> None:
    is_matrix = isinstance(problem, Matrix)
    kind, goals = ("a matrix", _MATRIX_CLAIMS) if is_matrix else ("a linear system", _SYSTEM_CLAIMS)
    if request.goal not in goals:
        choices = ", ".join(filter(None, goals))
        raise InputError(f"the goal {request.goal} does not fit {kind}; its goals are {choices}")
    if isinstance(problem, Matrix):
        if not problem.columns:
            raise InputError("the matrix has no columns")
        if request.irreducible:
            raise InputError("--irreducible is for a linear system, and this is a matrix")
    elif problem.formulas and (request.irreducible or request.goal not in (None, "feasibility")):
        flag = "irreducible" if request.irreducible else request.goal
        raise InputError(
            f"--{flag} is for linear constraints alone, with no `or`, `!=`, abs, min or max"
        )
    elif not request.relax and (integers := [v.name for v in problem.variables if v.integer]):
        raise InputError(
            f"integer variables are not supported ({Plain().names(integers)}); "
            "--relax solves the problem with them taken as real (relax=True; in PuLP, mip=False)"
        )


def answers(certificate: Json, problem: Matrix | System, request: Request) -> bool:
    """Whether a valid certificate answers this request. Its problem is compared elsewhere."""
    if isinstance(problem, Matrix):
        return certificate["claim"] in _MATRIX_CLAIMS[request.goal]
    if request.irreducible and "conflict" in certificate:
        return "points" in certificate
    if "ranges" in certificate and len(certificate["ranges"]) < len(problem.variables):
        return False
    goal = request.goal or (None if problem.objective else "feasibility")
    return certificate["claim"] in _SYSTEM_CLAIMS[goal]
