"""The errors that exactlp raises on purpose."""

import sys
import warnings
from typing import Any


class ExactLPError(Exception):
    """Base of every error below."""


class InputError(ExactLPError, ValueError):
    """The input or the request cannot be taken as given; the message says where and why."""


class LimitReached(ExactLPError):
    """A limit on time, calls, width or size ended the run before an answer."""

    @property
    def partial(self) -> Any:
        """A result with the ranges, bound or point found until then, or None. Reading checks it."""
        return None


class SolverFault(ExactLPError):
    """The checker rejected one of our own answers: a bug in exactlp, never a wrong result."""


class Stalled(LimitReached):
    """A route without a guarantee made no more progress. `auto` moves on to the next one."""


class CutShort(LimitReached):
    """A limit was reached, and these parts answer some of the question."""

    def __init__(self, cause: str, progress: str, parts: dict[str, Any]) -> None:
        super().__init__(cause + progress)
        self.cause, self.parts = cause, parts


class InputWarning(UserWarning):
    """The input was read exactly as written, but may not say what its author meant."""


def warn(message: str) -> None:
    """Give an InputWarning, placed at the line of the user's program that called exactlp."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").partition(".")[0] == "exactlp":
        frame, level = frame.f_back, level + 1
    warnings.warn(message, InputWarning, stacklevel=level)
