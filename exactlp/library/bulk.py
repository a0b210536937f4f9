"""Many problems, on any executor. What comes back from elsewhere is checked again here."""

from __future__ import annotations

from collections.abc import Iterable
from concurrent.futures import Executor, Future
from typing import Any, Unpack

import certificates
from exactlp.errors import SolverFault
from exactlp.formats.text.floats import Floats
from exactlp.library.against import check_against
from exactlp.library.files import problem_of
from exactlp.library.request import answer, answers, as_requested, new_watch
from exactlp.library.result_types import result_of
from exactlp.library.settings import Settings, split_settings
from exactlp.model.answer import Answer, Json
from exactlp.model.matrix import Matrix
from exactlp.model.options import Request
from exactlp.model.system import System
from exactlp.sealing import unseal


def solve_many(
    problems: Iterable[Any],
    executor: Executor | None = None,
    *,
    method: str = "auto",
    time_limit: float | None = None,
    goal: str | None = None,
    relax: bool = False,
    irreducible: bool = False,
    **settings: Unpack[Settings],
) -> list[Any]:
    """`solve` for each problem, in order. One that fails leaves its exception in the list.

    Files are read here, so the executor's workers need no access to them. For Dask, pass
    `client.get_executor()`.

    Examples:
        >>> [type(item).__name__ for item in solve_many([[[1, -1]], ["x < 1"], ["x * x < 1"]])]
        ['MatrixResult', 'LinearResult', 'InputError']
    """
    options, floats = split_settings(method, settings)
    request = Request(goal, options, time_limit, relax, irreducible)
    results: list[Any] = []
    sent: list[tuple[int, Matrix | System, Future[Json]]] = []
    try:
        for position, given in enumerate(problems):
            try:
                with new_watch(time_limit) as watch:
                    problem = problem_of(given, Floats(floats.rule))
                    if executor is None:
                        results.append(result_of(answer(problem, request, watch)))
                    else:
                        sent.append((position, problem, send(executor, problem, request)))
                        results.append(None)
            except Exception as error:
                results.append(error)
        for position, problem, future in sent:
            try:
                results[position] = result_of(receive(future, problem, request))
            except Exception as error:
                results[position] = error
    finally:
        for *_, future in sent:
            future.cancel()
    return results


def send(executor: Executor, problem: Matrix | System, request: Request) -> Future[Json]:
    as_requested(problem, request)
    return executor.submit(_Job(problem, request))


def receive(future: Future[Json], problem: Matrix | System, request: Request) -> Answer:
    certificate = future.result()
    try:
        found = unseal(certificate)
        check_against(found.given, problem)
    except certificates.CertificateError as error:
        raise SolverFault(f"a worker's certificate was rejected: {error}") from error
    if not answers(found, problem, request):
        raise SolverFault("a worker answered another question")
    if isinstance(problem, System):
        found.system.symbols = problem.symbols
    return found


class _Job:
    """One opaque object: Dask would search plain arguments for tasks, entry by entry."""

    def __init__(self, problem: Matrix | System, request: Request) -> None:
        self.problem, self.request = problem, request

    def __call__(self) -> Json:
        return answer(self.problem, self.request).certificate
