"""One question about a matrix or a system, whether it comes from a command or from a call."""

from __future__ import annotations

import numbers
from collections.abc import Callable
from functools import cache, partial
from typing import TYPE_CHECKING, Any, TypeVar, cast

from exactlp.errors import CutShort, InputError, LimitReached
from exactlp.explain.notation import Plain
from exactlp.model.answer import Answer
from exactlp.model.matrix import Matrix
from exactlp.model.options import Request
from exactlp.model.system import System
from exactlp.questions.asking import ask, held_fractions
from exactlp.questions.table import entry_for, question_of
from exactlp.sealing import seal
from exactlp.watch import Watch

if TYPE_CHECKING:
    from exactlp.questions.session import Session

_Problem = TypeVar("_Problem", bound=Matrix | System)


class PartlyAnswered(LimitReached):
    """Checking takes time, so it waits until the part is asked for."""

    def __init__(self, message: str, finish: Callable[[], Answer]) -> None:
        super().__init__(message)
        self.answer = cache(finish)

    def __reduce__(self) -> tuple[Any, ...]:
        return LimitReached, self.args

    @property
    def partial(self) -> Any:
        from exactlp.library.result_types import result_of

        return result_of(self.answer())


def jobs_of(given: Any) -> int:
    if type(given) is not int or given < 1:
        raise InputError(f"jobs must be a positive integer, not {given!r}")
    return given


def new_watch(time_limit: float | None) -> Watch:
    if time_limit is not None and not (isinstance(time_limit, numbers.Real) and time_limit >= 0):
        raise InputError(f"the time limit must be a number of seconds, not {time_limit!r}")
    return Watch(None if time_limit is None else float(time_limit))


def answer(
    problem: Matrix | System,
    request: Request,
    watch: Watch | None = None,
    session: Session | None = None,
) -> Answer:
    """Its `info` has a warning if it hangs on rounding."""
    if watch is None:
        with new_watch(request.time_limit) as own:
            return answer(problem, request, own)
    problem = as_requested(problem, request)
    try:
        found = ask(problem, request, watch, session)
    except CutShort as cut:
        raise PartlyAnswered(
            str(cut), partial(seal, problem._replace(), cut.parts, watch)
        ) from None
    if problem.trusted_digits and not found.origin:
        from exactlp.library.rounding import rounding_warning

        if warning := rounding_warning(found, request, watch):
            found.info["warning"] = warning
    return found


def as_requested(problem: _Problem, request: Request) -> _Problem:
    """Relaxed, if that is asked for. Raises InputError if the request does not fit the problem."""
    entry = entry_for(problem, request.goal)
    if isinstance(problem, Matrix):
        if not problem.columns:
            raise InputError("the matrix has no columns")
        if request.irreducible:
            raise InputError("--irreducible is for a linear system, and this is a matrix")
        return problem
    if request.relax and not problem.is_relaxed:
        problem = cast(_Problem, problem._replace(is_relaxed=True))
    assert isinstance(problem, System)
    if problem.hull and request.goal == "redundant":
        from exactlp.formats.systems.hulls import polar

        return cast(_Problem, polar(problem.hull))
    if request.at_optimum is not None:
        if entry.name not in ("ranges", "pinned"):
            raise InputError("--at-optimum is for --ranges and --pinned")
        if problem.objective is None:
            raise InputError("--at-optimum needs an objective, and the system has none")
        if not 0 <= request.at_optimum <= 1:
            raise InputError("the fraction of the optimum must be from 0 to 1")
    if problem.later_objectives and entry.name in ("sensitivity", "value-function"):
        raise InputError(f"{entry.name} is for one objective, and the system has several")
    if problem.formulas and not entry.takes_formulas:
        flag = entry.name
        if names := [problem.variables[j].name for j in problem.integers]:
            raise InputError(
                f"--{flag} is a question over the reals, and there are integer variables "
                f"({Plain().names(names)}); --relax takes them as real (relax=True)"
            )
        raise InputError(
            f"--{flag} is for linear constraints alone, with no `or`, `!=`, abs, min or max"
        )
    return problem


def answers(found: Answer, problem: Matrix | System, request: Request) -> bool:
    """Whether it answers this request. Its problem is compared elsewhere."""
    is_mixed = isinstance(problem, System) and any(v.integer for v in problem.variables)
    if is_mixed and found.system.is_relaxed != request.relax:
        return False
    if found.claim == "infeasible":
        return not request.irreducible or "points" in found.parts
    entry = entry_for(problem, request.goal)
    wanted = held_fractions(entry, problem, request) if isinstance(problem, System) else []
    if [fraction for fraction, _ in found.held] != wanted:
        return False
    return found.claim in entry.claims and question_of(found.claim).fits(found, request)
