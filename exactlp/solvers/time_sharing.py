"""Share the time among routes, so that the first choice cannot be a cliff.

Each route keeps its state on a thread, and only one thread runs at a time. A route is paused where
it reads the clock, and the one that has had the least time goes on. The first route runs on the
caller's thread, so a solve that ends within its head start starts no thread at all.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextvars import copy_context
from math import inf
from threading import Condition, Event, Thread
from time import monotonic
from typing import Generic, NamedTuple, TypeVar

from exactlp.errors import Stalled
from exactlp.watch import Watch, current_turn

_Found = TypeVar("_Found", covariant=True)

_SLICE_SECONDS = 0.04  # that a route runs at least, before it may be paused
_LEAST_HEAD_START = 0.1  # seconds, in which the first route loads its libraries
LAST_RESORT = inf  # as an expected time: it runs only when all before it have stalled


class Entrant(NamedTuple, Generic[_Found]):
    """It joins in after its `expected` seconds, or when all before it have stalled."""

    run: Callable[[], _Found]
    expected: float = 0


def first_to_finish(entrants: Sequence[Entrant[_Found]], watch: Watch) -> _Found:
    """Raises Stalled if all of them do. Any other error of a route ends them all."""
    return entrants[0].run() if len(entrants) == 1 else _Race(entrants, watch).result()


class _Overtaken(BaseException):
    """Unwinds a route whose race is over. No handler of ordinary errors may catch it."""


class _Turn(Generic[_Found]):
    def __init__(self, race: _Race[_Found], entrant: Entrant[_Found], watch: Watch) -> None:
        self.race, self.entrant, self.display = race, entrant, watch.display
        self.used, self.is_started = 0.0, False

    def offer(self) -> float:
        return self.race.offer(self)

    def wait(self, event: Event, seconds: float) -> None:
        self.race.wait(self, event, seconds)


class _Race(Generic[_Found]):
    def __init__(self, entrants: Sequence[Entrant[_Found]], watch: Watch) -> None:
        self._watch, self._context, self._outer = watch, copy_context(), current_turn.get()
        self._live = [_Turn(self, entrant, watch) for entrant in entrants]
        self._running = self._live[0]
        self._began = self._since = monotonic()
        self._changed, self._is_over = Condition(), False
        self._found: list[_Found] = []
        self._error: BaseException | None = None
        self._threads: list[Thread] = []

    def result(self) -> _Found:
        try:
            while not (self._is_over or self._running.is_started):
                self._play(self._running, is_the_caller=True)
            with self._changed:
                self._changed.wait_for(lambda: self._is_over)
        finally:
            self._end()
            for thread in self._threads:
                thread.join()
        if self._found:
            return self._found[0]
        assert self._error is not None
        raise self._error

    def offer(self, turn: _Turn[_Found]) -> float:
        """Let others run if they have had less time, and return for how many seconds they did."""
        if self._is_over:
            raise _Overtaken
        # A route may hold a race of its own, whose clock stands still while it is paused.
        paused = self._outer.offer() if self._outer else 0.0
        self._began, self._since = self._began + paused, self._since + paused
        if monotonic() - self._since < _SLICE_SECONDS:
            return paused
        return paused + self._pause(turn, self._neediest())

    def wait(self, turn: _Turn[_Found], event: Event, seconds: float) -> None:
        """HiGHS leaves the interpreter free, so the others go on, and this one is not charged."""
        ready = self._ready()
        if (rest := seconds - self._pause(turn, ready[ready.index(turn) - 1])) > 0:
            self._outer.wait(event, rest) if self._outer else event.wait(rest)
            self._since = monotonic()

    def _ready(self) -> list[_Turn[_Found]]:
        """Charge the time so far, and list the routes that may run."""
        now = monotonic()
        self._running.used += now - self._since
        self._since, age = now, now - self._began - _LEAST_HEAD_START
        first, *others = self._live
        return [first, *(t for t in others if t.is_started or t.entrant.expected <= age)]

    def _neediest(self) -> _Turn[_Found]:
        return min(self._ready(), key=lambda turn: turn.used)

    def _pause(self, turn: _Turn[_Found], other: _Turn[_Found]) -> float:
        before = monotonic()
        if other is not turn:
            self._hand_over(other)
            with self._changed:
                self._changed.wait_for(lambda: self._running is turn or self._is_over)
        if self._is_over:
            raise _Overtaken
        return monotonic() - before

    def _hand_over(self, other: _Turn[_Found], may_stay: bool = False) -> None:
        """With `may_stay`, the caller's thread is free to run a route that has not started."""
        self._running.display, self._watch.display = self._watch.display, other.display
        with self._changed:
            self._running = other
            self._changed.notify_all()
        if not (other.is_started or may_stay):
            other.is_started = True
            thread = Thread(target=self._context.copy().run, args=(self._play, other))
            thread.start()
            self._threads.append(thread)

    def _play(self, turn: _Turn[_Found], is_the_caller: bool = False) -> None:
        turn.is_started, token = True, current_turn.set(turn)
        try:
            found = turn.entrant.run()
            if not self._is_over:
                self._found.append(found)
        except Stalled as stalled:
            self._live.remove(turn)
            if self._live and not self._is_over:
                self._hand_over(self._neediest(), is_the_caller)
                return
            self._error = self._error or stalled
        except BaseException as error:
            if not self._is_over:
                self._error = error
            elif is_the_caller and not isinstance(error, _Overtaken):
                raise  # Ctrl-C counts even while it unwinds
        finally:
            current_turn.reset(token)
        self._end()

    def _end(self) -> None:
        with self._changed:
            self._is_over = True
            self._changed.notify_all()
