"""The two ways in which a working process is ended from outside: an alarm, and a closed pipe."""

import os
import signal

_ALARM_GRACE_SECONDS = 0.25  # the solver's own check of the clock gets the first chance
_LONGEST_ALARM_SECONDS = 1e8
is_supervised = False


def set_alarm(seconds: float | None) -> None:
    """Have this process killed after so long, or call that off. Only under a waiting parent."""
    if is_supervised:
        delay = (
            0 if seconds is None else min(seconds, _LONGEST_ALARM_SECONDS) + _ALARM_GRACE_SECONDS
        )
        signal.setitimer(signal.ITIMER_REAL, delay)


def die_with(descriptor: int) -> None:
    """End this process when the other end of a pipe closes, so that no work outlives its caller."""
    from _thread import start_new_thread

    def wait() -> None:
        os.read(descriptor, 1)
        os._exit(130)

    start_new_thread(wait, ())
