"""Run one job for each of many files, and sum them up. No job's failure stops another."""

from __future__ import annotations

from collections import Counter, deque
from collections.abc import Callable, Iterator, Sequence
from multiprocessing import Pipe, Process
from multiprocessing.connection import Connection, wait
from time import monotonic
from typing import Any, NamedTuple, TypeAlias

from exactlp.commands.output import say
from exactlp.commands.progress import live
from exactlp.commands.status import FAULT, LIMIT, explain
from exactlp.commands.supervision import died_of_memory
from exactlp.explain.notation import printable
from exactlp.formats.text.wording import counted
from exactlp.process import become_a_worker

_GRACE_SECONDS = 0.5  # for a worker to stop itself at the limit, before it is killed
_POLL_SECONDS = 0.1  # between looks at the workers' clocks


class Row(NamedTuple):
    path: str
    status: int
    verdict: str
    detail: str = ""
    seconds: float = 0.0
    warnings: Sequence[str] = ()


Job: TypeAlias = Callable[[str], Row]


def guarded(job: Job, path: str) -> Row:
    started = monotonic()
    try:
        row = job(path)
    except Exception as error:
        status, message = explain(error)
        row = _failure(path, status, message.removeprefix("rejected: "))
    return row._replace(seconds=monotonic() - started)


def in_processes(
    job: Job, paths: Sequence[str], jobs: int, time_limit: float | None = None
) -> Iterator[Row]:
    """A worker that dies or overstays is replaced. A process pool would lose its whole queue."""
    waiting = deque(paths)
    busy: dict[Connection[Any, Any], _Worker] = {}
    try:
        while waiting or busy:
            while waiting and len(busy) < jobs:
                worker = _Worker(job)
                busy[worker.pipe] = worker.given(waiting.popleft())
            ready = wait(list(busy), _POLL_SECONDS)
            for pipe, worker in list(busy.items()):
                late = time_limit is not None and worker.age() > time_limit + _GRACE_SECONDS
                if pipe in ready or late:
                    yield worker.row() if pipe in ready else worker.overdue()
                    if waiting and not pipe.closed:
                        worker.given(waiting.popleft())
                    else:
                        busy.pop(pipe).stop()
    finally:
        for worker in busy.values():
            worker.stop()


def tabulate(paths: Sequence[str], finishing: Iterator[Row]) -> int:
    """Print the table in the order given. The status is the highest of any file."""
    rows: dict[str, Row] = {}
    with live(lambda: (f"{len(rows)}/{len(paths)} files", len(rows), len(paths))):
        for row in finishing:
            rows[row.path] = row
    ordered = [rows[path] for path in paths]
    say(*(f"warning: {text}" for row in ordered for text in row.warnings), error=True)
    cells = [("file", "result", "seconds", "")]
    cells += [(printable(r.path), r.verdict, f"{r.seconds:.2f}", r.detail) for r in ordered]
    left, middle = (max(len(line[k]) for line in cells) for k in (0, 1))
    say(*(f"{a:<{left}}  {b:<{middle}}  {c:>7}  {d}".rstrip() for a, b, c, d in cells))
    counts = Counter(verdict for row in ordered for verdict in row.verdict.split(", "))
    say(f"{counted(len(paths), 'file')}: {', '.join(f'{n} {v}' for v, n in counts.items())}")
    return max(row.status for row in ordered)


def _failure(path: str, status: int, message: str) -> Row:
    return Row(
        path, status, {1: "rejected", 2: "bad input", 3: "limit"}.get(status, "fault"), message
    )


class _Worker:
    def __init__(self, job: Job) -> None:
        self.pipe, far_end = Pipe()
        self._process = Process(target=_serve, args=(job, far_end), daemon=True)
        self._process.start()
        far_end.close()

    def given(self, path: str) -> _Worker:
        self._path, self._started = path, monotonic()
        self.pipe.send(path)
        return self

    def age(self) -> float:
        return monotonic() - self._started

    def row(self) -> Row:
        try:
            row: Row = self.pipe.recv()
        except (EOFError, OSError):
            self.stop()
            status, message = FAULT, f"its process died (status {self._process.exitcode})"
            if died_of_memory(-(self._process.exitcode or 0)):
                status, message = LIMIT, f"{message}, most likely for lack of memory"
            return _failure(self._path, status, message)._replace(seconds=self.age())
        return row

    def overdue(self) -> Row:
        self.stop()
        return _failure(self._path, LIMIT, "the time limit was reached")._replace(
            seconds=self.age()
        )

    def stop(self) -> None:
        self._process.kill()
        self._process.join()
        self.pipe.close()


def _serve(job: Job, pipe: Connection[Any, Any]) -> None:
    become_a_worker()
    while True:
        pipe.send(guarded(job, pipe.recv()))
