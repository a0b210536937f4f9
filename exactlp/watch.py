"""Limits, counters and events: the bookkeeping that stays out of the algorithms' loops."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextvars import ContextVar
from time import monotonic
from typing import TYPE_CHECKING, NamedTuple, Protocol

from exactlp.errors import LimitReached

if TYPE_CHECKING:
    from threading import Event as Signal
    from threading import Thread

_STEPS_PER_CLOCK_CHECK = 16  # so that reading the clock costs little
_ITEMS_PER_CLOCK_CHECK = 256  # the same for readers


class Turn(Protocol):
    """A route's place among those that share the time."""

    def offer(self) -> float:
        """Let the others run if it is their turn, and return for how many seconds they did."""

    def wait(self, event: Signal, seconds: float) -> None:
        """Let the others run until the event, or for about this long."""


_current: ContextVar[Watch | None] = ContextVar("watch", default=None)
latest_search: list[str] = []  # how far a search over cases has come, for a display of progress
current_turn: ContextVar[Turn | None] = ContextVar("turn", default=None)


def check_clock() -> None:
    """Raise LimitReached if the time of the library call that is under way is up."""
    if (watch := _current.get()) is not None:
        watch.tick()


def read_item() -> None:
    """Readers call this for each line, row or term, so that a call's time limit covers them."""
    if (watch := _current.get()) is not None:
        watch.items += 1
        if not watch.items % _ITEMS_PER_CLOCK_CHECK:
            watch.tick()


class Rescaling(Protocol):
    """What an algorithm's current rescaling shows to a listener."""

    @property
    def guaranteed_growth(self) -> tuple[int, int] | None:
        """The least factor, as a fraction, by which a rescaling raises the potential."""

    def potential(self) -> tuple[int, int]:
        """The potential, as a fraction."""

    def bit_length(self) -> int:
        """The length of the longest number in the rescaling."""


class Event(NamedTuple):
    kind: str  # "start", "rescaling" or "removal"
    algorithm: str
    state: Rescaling
    columns: Sequence[int] = ()
    cause: str | None = None  # of a removal: "threshold" or "shortcut"


class Watch:
    """Follows one run. The clock may stop it or choose among its routes, but settles no answer."""

    def __init__(
        self,
        time_limit: float | None = None,
        listener: Callable[[Watch, Event], None] | None = None,
    ) -> None:
        self.time_limit = time_limit
        self.listener = listener
        self.started = monotonic()
        self.methods: list[str] = []
        self.method, self.stage = "presolve", ""  # what runs now, for a display of progress
        self.algorithm = ""
        self.progress: tuple[str, int, int] | None = None  # of what, how many, and out of how many
        self.steps = self.rescalings = self.pivots = self.settled = self.items = 0
        self.details: dict[str, str | int] = {}  # what else a route has to say in `info`
        self.removals = {"threshold": 0, "shortcut": 0}  # columns, over all attempts
        self.threads: list[Thread] = []  # told to stop, and perhaps not yet ended

    def __enter__(self) -> Watch:
        self._token = _current.set(self)
        return self

    def __exit__(self, *error: object) -> None:
        """A call of the library leaves no thread behind."""
        _current.reset(self._token)
        for thread in self.threads:
            thread.join()

    def elapsed(self) -> float:
        return monotonic() - self.started

    def remaining(self) -> float | None:
        """The time limit for the rest of the call."""
        return None if self.time_limit is None else max(self.time_limit - self.elapsed(), 0.0)

    def tick(self) -> None:
        """Raise LimitReached if the time is up. Here a route may be paused for another."""
        if self.time_limit is not None and self.elapsed() >= self.time_limit:
            raise LimitReached(f"the time limit of {self.time_limit:g} s was reached")
        if (turn := current_turn.get()) is not None:
            turn.offer()

    def wait(self, event: Signal, seconds: float) -> None:
        """For work on another thread, but not much longer than this."""
        turn = current_turn.get()
        turn.wait(event, seconds) if turn else event.wait(seconds)
        self.tick()

    @property
    def display(self) -> tuple[str, str, str, int]:
        """What belongs to the route that is running, and is put aside while it is paused."""
        return self.method, self.stage, self.algorithm, self.settled

    @display.setter
    def display(self, saved: tuple[str, str, str, int]) -> None:
        self.method, self.stage, self.algorithm, self.settled = saved

    def uses(self, method: str) -> None:
        self.tick()
        self.method, self.stage = method, ""
        if method not in self.methods:
            self.methods.append(method)

    def stepped(self) -> None:
        self.steps += 1
        if not self.steps % _STEPS_PER_CLOCK_CHECK:
            self.tick()

    def pivoted(self) -> None:
        self.pivots += 1
        self.tick()

    def begins(self, algorithm: str, state: Rescaling) -> None:
        self.algorithm = algorithm
        self._tell(Event("start", algorithm, state))

    def rescaled(self, state: Rescaling) -> None:
        self.rescalings += 1
        self._tell(Event("rescaling", self.algorithm, state))

    def removed(self, columns: Sequence[int], state: Rescaling, cause: str | None = None) -> None:
        self.settled += len(columns)
        if cause:
            self.removals[cause] += len(columns)
        self._tell(Event("removal", self.algorithm, state, columns, cause))

    def summary(self) -> dict[str, str | int]:
        """The `info` of a certificate."""
        removals = {f"removed_by_{cause}": count for cause, count in self.removals.items()}
        return {
            "method": ", ".join(self.methods) or "presolve",
            "rescalings": self.rescalings,
            "steps": self.steps + self.pivots,
            **self.details,
            **(removals if "threshold" in self.details else {}),
        }

    def _tell(self, event: Event) -> None:
        if self.listener is not None:
            self.listener(self, event)
        self.tick()
