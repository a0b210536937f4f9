"""The Dask cluster of `--scheduler`. Dask reruns a dead worker's tasks."""

from __future__ import annotations

from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager
from typing import NamedTuple

from exactlp.errors import InputError
from exactlp.library.bulk import receive, send
from exactlp.library.request import answer
from exactlp.model.answer import Answer
from exactlp.model.matrix import Matrix
from exactlp.model.options import Request
from exactlp.model.system import System
from exactlp.watch import Watch

_CONNECT_SECONDS = 10  # to wait for the scheduler
_TASKS_PER_THREAD = 2  # in flight, so that none idles while a result is checked


class Cluster(NamedTuple):
    executor: Executor
    in_flight: int
    shares_a_tree: bool  # or else each problem goes to one worker, whole

    def answer(
        self, problem: Matrix | System, request: Request, watch: Watch | None = None
    ) -> Answer:
        if self.shares_a_tree and isinstance(problem, System) and problem.formulas:
            shared = request._replace(jobs=self.in_flight, executor=self.executor)
            return answer(problem, shared, watch)
        return receive(send(self.executor, problem, request), problem, request)


@contextmanager
def connected(address: str, jobs: int, shares_a_tree: bool) -> Iterator[Cluster]:
    try:
        from distributed import Client
    except ImportError:
        raise InputError("--scheduler needs Dask: install exactlp with its `dask` extra") from None
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"--scheduler {address}: {error}") from None
    with client:
        in_flight = max(jobs, _TASKS_PER_THREAD * sum(client.nthreads().values()))
        yield Cluster(client.get_executor(pure=False), in_flight, shares_a_tree)
