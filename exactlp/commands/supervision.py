"""How a working process is ended from outside: by an alarm, or for lack of memory."""

import os
import signal
from collections.abc import Iterator
from contextlib import contextmanager

TYPE_CHECKING = False  # as typing's, without the cost of importing it
if TYPE_CHECKING:
    from exactlp.watch import Watch

_ALARM_GRACE_SECONDS = 0.25  # the solver's own check of the clock gets the first chance
_LONGEST_ALARM_SECONDS = 1e8  # the system's timer refuses much more
_WINDING_UP_SECONDS = 5  # for a search to close its open cases after the limit
is_supervised = False


def set_alarm(seconds: float | None) -> None:
    """Have this process killed after so long, or call that off. Only under a waiting parent."""
    if is_supervised:
        delay = (
            0 if seconds is None else min(seconds, _LONGEST_ALARM_SECONDS) + _ALARM_GRACE_SECONDS
        )
        signal.setitimer(signal.ITIMER_REAL, delay)


@contextmanager
def winding_up(watch: "Watch", has_cases: bool) -> Iterator[list[int]]:
    """Let a search close its open cases at the time limit or at Ctrl-C. The list tells of that."""
    interrupts: list[int] = []

    def interrupt(number: int, frame: object) -> None:
        if not interrupts:  # a terminal and the waiting parent may both send it
            watch.time_limit = 0
            interrupts.append(number)

    if not (has_cases and is_supervised):
        yield interrupts
        return
    if (seconds := watch.remaining()) is not None:
        set_alarm(seconds + _WINDING_UP_SECONDS)
    before = signal.signal(signal.SIGINT, interrupt)
    try:
        yield interrupts
    finally:
        signal.signal(signal.SIGINT, before)


def died_of_memory(signal_number: int) -> bool:
    """FLINT and GMP abort when an allocation fails, which takes a limit on memory.

    Without one the kernel promises whatever is asked, and kills the process when that runs out.
    """
    if os.name != "posix" or signal_number != signal.SIGABRT:
        return os.name == "posix" and signal_number == signal.SIGKILL
    import resource

    limits = (resource.getrlimit(kind)[0] for kind in (resource.RLIMIT_AS, resource.RLIMIT_DATA))
    try:
        with open("/proc/sys/vm/overcommit_memory") as setting:
            promises_all = setting.read().strip() != "2"
    except OSError:
        promises_all = True
    return not promises_all or any(limit != resource.RLIM_INFINITY for limit in limits)
