"""Live progress on a terminal, for work that lasts. A pipe gets none."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

_QUIET_SECONDS = 1.0  # a shorter run shows no progress
_REFRESH_SECONDS = 0.1  # between updates of the display


@contextmanager
def live(status: Callable[[], tuple[str, int, int | None]]) -> Iterator[None]:
    """While the block runs, show what `status` returns: words, work done, and work in all."""
    if sys.stderr is None or not sys.stderr.isatty():
        yield
        return
    from threading import Event, Thread
    from time import monotonic

    finished, started = Event(), monotonic()

    def show() -> None:
        if finished.wait(_QUIET_SECONDS):
            return
        from rich.console import Console
        from rich.progress import BarColumn, Progress, SpinnerColumn, TextColumn

        with Progress(
            SpinnerColumn(),
            BarColumn(bar_width=16),
            TextColumn("{task.description}", markup=False),
            console=Console(stderr=True),
            transient=True,
            auto_refresh=False,
            redirect_stdout=False,
            redirect_stderr=False,
        ) as progress:
            task = progress.add_task("", total=None)
            while not finished.is_set():
                words, done, total = status()
                words += f", {monotonic() - started:.0f} s"
                progress.update(task, description=words, completed=done, total=total, refresh=True)
                finished.wait(_REFRESH_SECONDS)

    thread = Thread(target=show, daemon=True)
    thread.start()
    try:
        yield
    finally:
        finished.set()
        thread.join()
