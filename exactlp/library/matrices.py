"""The three questions about a matrix."""

from __future__ import annotations

from typing import Any, Unpack

from exactlp.library.files import matrix_of
from exactlp.library.request import answer, new_watch
from exactlp.library.results import MatrixResult
from exactlp.library.settings import Settings, split_settings
from exactlp.model.options import Request


def max_support(
    A: Any, method: str = "auto", time_limit: float | None = None, **settings: Unpack[Settings]
) -> MatrixResult:
    """The largest supports of an x ≥ 0 with Ax = 0 and of an Aᵀy ≥ 0, with both vectors.

    Examples:
        >>> pair = max_support([[1, -1, 0], [0, 0, 5]])
        >>> pair.x, pair.y, pair.kernel_support, pair.image_support
        ([1, 1, 0], [0, 1], [0, 1], [2])
    """
    return _ask(A, "max-support", method, time_limit, settings)


def positive_kernel(
    A: Any, method: str = "auto", time_limit: float | None = None, **settings: Unpack[Settings]
) -> MatrixResult:
    """An x > 0 with Ax = 0, or else a y with Aᵀy ≥ 0 and Aᵀy ≠ 0.

    Examples:
        >>> positive_kernel([[2, -3]]).x
        [3, 2]
    """
    return _ask(A, "kernel", method, time_limit, settings)


def positive_image(
    A: Any, method: str = "auto", time_limit: float | None = None, **settings: Unpack[Settings]
) -> MatrixResult:
    """A y with Aᵀy > 0, or else an x ≥ 0 with x ≠ 0 and Ax = 0.

    Examples:
        >>> positive_image([[2, -3]]).feasible
        False
    """
    return _ask(A, "image", method, time_limit, settings)


def _ask(
    given: Any, goal: str, method: str, time_limit: float | None, settings: Settings
) -> MatrixResult:
    options, floats = split_settings(method, settings)
    with new_watch(time_limit) as watch:
        return MatrixResult(answer(matrix_of(given, floats), Request(goal, options), watch))
