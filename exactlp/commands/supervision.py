"""How a working process is ended from outside: by an alarm, or for lack of memory."""

import os
import signal

_ALARM_GRACE_SECONDS = 0.25  # the solver's own check of the clock gets the first chance
_LONGEST_ALARM_SECONDS = 1e8  # the system's timer refuses much more
is_supervised = False


def set_alarm(seconds: float | None) -> None:
    """Have this process killed after so long, or call that off. Only under a waiting parent."""
    if is_supervised:
        delay = (
            0 if seconds is None else min(seconds, _LONGEST_ALARM_SECONDS) + _ALARM_GRACE_SECONDS
        )
        signal.setitimer(signal.ITIMER_REAL, delay)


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
