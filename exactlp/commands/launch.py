"""Start the command line in a child process, and wait for it.

Python handles a signal only between bytecodes, and one call to FLINT can last minutes. So the child
lets Ctrl-C and its alarm kill it outright, and this process turns that into a message and a status.
"""

import gc
import os
import signal
import sys

from exactlp import process
from exactlp.commands import supervision

_ALLOCATIONS_PER_COLLECTION = 2_000_000  # the work makes millions of containers and few cycles


def main() -> None:
    process.is_ours = True
    gc.set_threshold(_ALLOCATIONS_PER_COLLECTION)
    # A second BLAS thread spins between calls, and costs more than it gives at these sizes.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if not hasattr(os, "fork"):
        sys.exit(_run())
    stops = {signal.SIGINT, signal.SIGTERM, signal.SIGHUP}
    signal.pthread_sigmask(signal.SIG_BLOCK, stops)
    lifeline, held_end = os.pipe()
    child = os.fork()
    if not child:
        os.close(held_end)
        _be_the_child(lifeline, stops)
    received: list[int] = []

    def pass_on(number: int, frame: object) -> None:
        """A search may outlive one Ctrl-C, to save what it has proved. It does not outlive two."""
        os.kill(child, signal.SIGKILL if received and number == signal.SIGINT else number)
        received.append(number)

    for stop in stops:
        if stop == signal.SIGINT or signal.getsignal(stop) != signal.SIG_IGN:
            signal.signal(stop, pass_on)
    signal.pthread_sigmask(signal.SIG_UNBLOCK, stops)
    code = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    os._exit(code if code >= 0 else _report_death(received[0] if received else -code))


def _be_the_child(lifeline: int, stops: set[signal.Signals]) -> None:
    supervision.is_supervised, status = True, 4
    try:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
        signal.signal(signal.SIGALRM, signal.SIG_DFL)
        signal.pthread_sigmask(signal.SIG_UNBLOCK, stops)
        process.die_with(lifeline)
        status = _run()
    except BaseException:
        sys.excepthook(*sys.exc_info())
    finally:
        os._exit(status)  # all output is flushed, and freeing a large heap takes long


def _run() -> int:
    from exactlp.commands.app import run

    return run(sys.argv[1:])


def _report_death(number: int) -> int:
    from contextlib import suppress

    causes: dict[int, tuple[int, str]] = {
        signal.SIGINT: (130, "interrupted"),
        signal.SIGTERM: (128 + number, "terminated"),
        signal.SIGHUP: (128 + number, "terminated"),
        signal.SIGALRM: (3, "the time limit was reached"),
    }
    if supervision.died_of_memory(number):
        causes[number] = 3, "the solver was killed, most likely for lack of memory"
    status, message = causes.get(number, (4, f"a fault in exactlp or a library: signal {number}"))
    restore_terminal = "\r\x1b[2K\x1b[?25h" if os.isatty(2) else ""
    with suppress(OSError):
        os.write(2, f"{restore_terminal}exactlp: {message}\n".encode())
    return status
