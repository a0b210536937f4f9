"""One question about a matrix or a system, whether it comes from a command or from a call."""

from __future__ import annotations

import numbers
from collections.abc import Callable, Iterable
from functools import cache, partial
from typing import TYPE_CHECKING, Any

from exactlp.errors import InputError, LimitReached
from exactlp.explain.notation import Plain
from exactlp.model.answer import Answer
from exactlp.model.conditions import Variable
from exactlp.model.matrix import Matrix
from exactlp.model.options import Request
from exactlp.model.system import System
from exactlp.questions.asking import ask
from exactlp.questions.question import CutShort
from exactlp.questions.table import entry_for, question_of
from exactlp.sealing import seal
from exactlp.watch import Watch

if TYPE_CHECKING:
    from exactlp.questions.session import Session


class PartlyAnswered(LimitReached):
    """Checking takes time, so it waits until the part is asked for."""

    def __init__(self, message: str, finish: Callable[[], Answer]) -> None:
        super().__init__(message)
        self.answer = cache(finish)

    def __reduce__(self) -> tuple[Any, ...]:
        return LimitReached, self.args

    @property
    def partial(self) -> Any:
        from exactlp.library.results import result_of

        return result_of(self.answer())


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
    check_request(problem, request)
    try:
        found = ask(problem, request, watch, session)
    except CutShort as cut:
        raise PartlyAnswered(
            str(cut), partial(seal, problem._replace(), cut.parts, watch)
        ) from None
    if problem.trusted_digits:
        from exactlp.library.rounding import rounding_warning

        if warning := rounding_warning(found, request, watch):
            found.info["warning"] = warning
    return found


def check_request(problem: Matrix | System, request: Request) -> None:
    entry = entry_for(problem, request.goal)
    if isinstance(problem, Matrix):
        if not problem.columns:
            raise InputError("the matrix has no columns")
        if request.irreducible:
            raise InputError("--irreducible is for a linear system, and this is a matrix")
    elif problem.formulas and (request.irreducible or not entry.takes_formulas):
        flag = "irreducible" if request.irreducible else request.goal
        raise InputError(
            f"--{flag} is for linear constraints alone, with no `or`, `!=`, abs, min or max"
        )
    else:
        refuse_integers(problem.variables, request)


def refuse_integers(variables: Iterable[Variable], request: Request) -> None:
    if not request.relax and (integers := [v.name for v in variables if v.integer]):
        raise InputError(
            f"integer variables are not supported ({Plain().names(integers)}); "
            "--relax solves the problem with them taken as real (relax=True; in PuLP, mip=False)"
        )


def answers(found: Answer, problem: Matrix | System, request: Request) -> bool:
    """Whether it answers this request. Its problem is compared elsewhere."""
    if found.claim == "infeasible":
        return not request.irreducible or "points" in found.parts
    return found.claim in entry_for(problem, request.goal).claims and question_of(
        found.claim
    ).is_whole(found)
