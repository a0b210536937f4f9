"""Find the ends of ranges on several processes. They are checked, like any others, afterwards."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ProcessPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool
from contextlib import suppress
from itertools import islice

from exactlp import process
from exactlp.errors import LimitReached
from exactlp.model.options import Options
from exactlp.model.proofs import Point
from exactlp.model.system import System
from exactlp.solvers.ends import End, Ends, Side
from exactlp.solvers.engine import Engine
from exactlp.watch import Watch

_given: list[tuple[System, Options, Point, Sequence[int]]] = []
_own: list[Ends] = []  # a worker keeps its basis and its points from batch to batch


def find_in_processes(
    ends: Ends, start: Point, chosen: Sequence[int], batches: Iterator[list[Side]], jobs: int
) -> Iterator[None]:
    """Fill `ends.found`, and yield after each batch. At the time limit, what is proved is kept."""
    engine, running = ends.engine, set[Future[dict[Side, End]]]()
    given = engine.system._replace(symbols={}), engine.options, start, chosen
    with ProcessPoolExecutor(jobs, initializer=_prepare, initargs=given) as pool:
        while True:
            missing = ([side for side in batch if side not in ends.found] for batch in batches)
            if engine.watch.remaining() != 0:
                for sides in islice(filter(None, missing), jobs - len(running)):
                    running.add(pool.submit(_find, sides, engine.watch.remaining()))
            if not running:
                return
            done, running = wait(running, return_when=FIRST_COMPLETED)
            for future in done:
                try:
                    ends.found |= future.result() | ends.found
                except BrokenProcessPool:
                    raise LimitReached("a worker died, most likely for lack of memory") from None
            yield


def _prepare(system: System, options: Options, start: Point, chosen: Sequence[int]) -> None:
    process.become_a_worker()
    _given[:] = [(system, options, start, chosen)]


def _find(sides: list[Side], seconds: float | None) -> dict[Side, End]:
    if not _own:  # here an error reaches the caller. In `_prepare` it would pass for a death
        [(system, options, start, chosen)] = _given
        (engine := Engine(system, options, Watch())).start_near(start, is_feasible=True)
        _own.append(Ends(engine, start, chosen, {}))
    [ends], known = _own, len(_own[0].found)
    with Watch(seconds) as ends.engine.watch, suppress(LimitReached):
        ends.find(sides)
    return dict(islice(ends.found.items(), known, None))
