"""This process: whose it is, and how it ends with its parent."""

import os
import signal

is_ours = False  # it is the command line's own, and so holds no program of a user


def die_with(descriptor: int) -> None:
    """End this process when the other end of a pipe closes, so that no work outlives its caller."""
    from _thread import start_new_thread

    def wait() -> None:
        os.read(descriptor, 1)
        os._exit(130)

    start_new_thread(wait, ())


def become_a_worker() -> None:
    """In a child of `multiprocessing`: Ctrl-C kills it outright, and so does its parent's end."""
    from multiprocessing import parent_process

    signal.signal(signal.SIGINT, signal.SIG_DFL)
    if (parent := parent_process()) is not None and os.name == "posix":
        die_with(parent.sentinel)
