"""Share one tree among workers. Subtrees are proved apart, and their lists of steps are joined."""

from __future__ import annotations

from collections.abc import Iterator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, Future, wait
from contextlib import contextmanager, suppress
from itertools import count
from time import time
from typing import Any, NamedTuple

from exactlp import process
from exactlp.arithmetic.numbers import Number
from exactlp.errors import LimitReached
from exactlp.model.cases import Cases, Evaluation
from exactlp.model.conditions import evaluate
from exactlp.model.options import Request
from exactlp.model.proofs import Split, Tree
from exactlp.recursion import finish
from exactlp.search.asymptotic import parts_of
from exactlp.search.branch import Refutation, is_a_step
from exactlp.search.examiner import Found
from exactlp.search.tree import Search
from exactlp.watch import Watch

_SECONDS_ALONE = 1.0  # a shorter search is over before workers would have started
_SUBTREES_PER_WORKER = 32  # most are small, and a few are most of the work
_POLL_SECONDS = 0.1
_GRACE_SECONDS = 2.0  # for workers to close their cases at a limit


class _Outcome(NamedTuple):
    steps: Tree | None  # None if a point has ended the search
    best: Evaluation | None
    level: tuple[Number, bool] | None
    leaves: int
    limit: list[LimitReached]


class _Subtree:
    """All that a worker needs to stand where the search stood. To Dask it is one opaque object."""

    def __init__(self, search: Search, depth: int) -> None:
        branch, strong, examiner = search.branch, search.strong, search.examiner
        self.problem = search.system._replace(symbols={}), search.incumbent.f, search.options
        self.facts = [
            (
                fact,
                origin,
                branch.conditions[fact] if isinstance(fact, int) and is_a_step(fact) else None,
            )
            for fact, origin in branch.known.items()
        ]
        self.rows, self.wanted, self.done = set(branch.rows), examiner.wanted, set(examiner.done)
        self.aim = (strong.aim, strong.goal_key) if strong.guide else None
        self.gains = strong.guide.gains if strong.guide else None
        self.uses_lattices, self.depth = examiner.integrality.uses_lattices, depth
        self.first_number, self.bound = (
            next(branch.numbers),
            strong.guide.bound if strong.guide else float("-inf"),
        )
        self.level: tuple[Number, bool] | None = None
        self.deadline: float | None = None
        self.most_leaves = 0

    def __call__(self) -> _Outcome:
        system, f, options = self.problem
        assert system.formulas is not None
        with Watch() as watch:
            search = Search(system, Cases(system, system.formulas), f, options, watch)
            self._restore(search)
            watch.time_limit = self.deadline and max(self.deadline - time(), 0) + watch.elapsed()
            try:
                steps = finish(search.explore(self.depth)).steps
            except Found:
                steps = None
        incumbent = search.incumbent
        return _Outcome(steps, incumbent.best, incumbent.level, search.leaves, search.limit)

    def _restore(self, search: Search) -> None:
        branch, examiner = search.branch, search.examiner
        for fact, origin, condition in self.facts:
            if isinstance(fact, Split) or condition is None:
                branch.learn([fact], origin)
            else:
                branch.assume(fact, condition)
        for key in branch.rows.keys() - self.rows:
            branch.shelve(key)
        branch.numbers, search.most_leaves = count(self.first_number), self.most_leaves
        examiner.wanted, examiner.done = self.wanted, set(self.done)
        examiner.integrality.uses_lattices, examiner.is_thorough = self.uses_lattices, True
        if self.level:
            search.incumbent.cut_off(*self.level)
        if self.aim:
            search.strong.aim, search.strong.goal_key = self.aim
            search.strong.follow()
            assert search.strong.guide is not None and self.gains is not None
            search.strong.guide.gains = self.gains


class Delegation:
    """While the search runs, a deep case is only noted. `joined` then has those proved."""

    def __init__(self, search: Search, request: Request) -> None:
        self._search, self._request = search, request
        self._depth = (_SUBTREES_PER_WORKER * request.jobs).bit_length()
        self._outcomes: dict[_Subtree, _Outcome] = {}
        search.delegate = self._noted

    def joined(self, refutation: Refutation) -> Refutation | None:
        """None if a worker has found a point that ends the search."""
        steps: list[Any] = refutation.steps
        if not (subtrees := [step for step in steps if isinstance(step, _Subtree)]):
            return refutation
        search = self._search
        try:
            if not search.limit:
                with self._executor() as executor:
                    self._prove(subtrees, executor)
        except (LimitReached, BrokenExecutor) as error:
            died = LimitReached("a worker died, most likely for lack of memory")
            search.stop(error if isinstance(error, LimitReached) else died)
        except Found:
            return None
        for subtree in (subtree for subtree in subtrees if subtree not in self._outcomes):
            self._take(subtree, self._updated(subtree)())  # which only closes it
        whole = (self._outcomes[s].steps or [] if isinstance(s, _Subtree) else [s] for s in steps)
        return refutation._replace(steps=[step for part in whole for step in part])

    def _noted(self, depth: int) -> Refutation | None:
        search = self._search
        if depth < self._depth or search.watch.elapsed() < _SECONDS_ALONE:
            return None
        placeholder: Any = _Subtree(search, depth)
        return Refutation([placeholder], set(search.branch.known.values()))

    def _prove(self, subtrees: list[_Subtree], executor: Executor) -> None:
        """A few at a time, so that later ones get the better cutoff that earlier ones find."""
        search, waiting = self._search, subtrees[::-1]
        running: dict[Future[_Outcome], _Subtree] = {}
        try:
            while running or (waiting and not search.limit):
                while waiting and len(running) <= self._request.jobs and not search.limit:
                    subtree = self._updated(waiting.pop())
                    running[executor.submit(subtree)] = subtree
                done = wait(running, _POLL_SECONDS, FIRST_COMPLETED).done
                search.watch.tick()
                for future in done:
                    self._take(running.pop(future), future.result())
                left = [*waiting, *running.values()]
                search.report(len(left), min((s.bound for s in left), default=float("-inf")))
        except LimitReached:
            for future in wait(running, _GRACE_SECONDS).done:
                with suppress(BrokenExecutor, LimitReached):
                    self._take(running[future], future.result())
            raise
        finally:
            for future in running:
                future.cancel()

    def _updated(self, subtree: _Subtree) -> _Subtree:
        search = self._search
        seconds = 0 if search.limit else search.watch.remaining()
        subtree.level, subtree.deadline = (
            search.incumbent.level,
            None if seconds is None else time() + seconds,
        )
        subtree.most_leaves = search.most_leaves - search.leaves
        return subtree

    def _take(self, subtree: _Subtree, outcome: _Outcome) -> None:
        search, incumbent = self._search, self._search.incumbent
        self._outcomes[subtree] = outcome
        search.leaves += outcome.leaves
        points = filter(None, (incumbent.best, outcome.best))
        best = min(points, key=lambda p: parts_of(evaluate(incumbent.cost, p.values)), default=None)
        incumbent.best = outcome.best if outcome.steps is None else best
        if outcome.steps is None:
            raise Found
        if outcome.level:
            incumbent.cut_off(*outcome.level)
        if outcome.limit and not search.limit:
            search.watch.tick()  # so that a time limit is told as the user gave it
            search.stop(
                search.too_many_cases() if search.leaves > search.most_leaves else outcome.limit[0]
            )

    @contextmanager
    def _executor(self) -> Iterator[Executor]:
        if self._request.executor:
            yield self._request.executor
            return
        from concurrent.futures import ProcessPoolExecutor
        from multiprocessing import active_children

        others = set(active_children())
        with ProcessPoolExecutor(self._request.jobs, initializer=process.become_a_worker) as pool:
            try:
                yield pool
            finally:  # a pool would wait for subtrees that no longer matter
                for worker in set(active_children()) - others:
                    worker.kill()
