"""Cones that are known by an oracle: calls, time and memory."""

from __future__ import annotations

import sys
from collections.abc import Callable
from math import isqrt
from random import Random

from benchmarks import running
from benchmarks.report import Run, row, table

_LIMIT = 300
_MOST_CALLS = 5000
_MOST_MEGABYTES = 100
_SECONDS = 10


def round_cone(size: int, inverse_width: int, seed: int) -> Callable[[list[int]], list[int] | None]:
    """The v within an angle of about 1/inverse_width from an axis, with cuts of over 200 bits."""
    random = Random(seed)
    axis = [random.randint(50_000, 150_000) * random.choice((1, -1)) for _ in range(size)]
    square = sum(a * a for a in axis)

    def oracle(v: list[int]) -> list[int] | None:
        along = sum(a * b for a, b in zip(axis, v))
        across = [square * b - along * a for a, b in zip(axis, v)]
        off = sum(w * w for w in across)
        if along <= 0 and not off:
            return axis
        if along > 0 and off * inverse_width**2 < along**2 * square:
            return None
        # The tangent plane, with ‖across‖/‖axis‖ rounded up, which keeps it valid.
        reach = isqrt((off << 400) // square) + 1
        return [reach * a - (inverse_width * w << 200) for a, w in zip(axis, across)]

    return oracle


def stable_matrix(size: int, seed: int) -> list[list[int]]:
    """Far from normal: triangular with a negative diagonal, in mixed coordinates."""
    random = Random(seed)
    A = [
        [-random.randint(1, 3) if i == j else random.randint(-3, 3) * (j > i) for j in range(size)]
        for i in range(size)
    ]
    for _ in range(size):
        i, j = random.sample(range(size), 2)
        A[i] = [a + b for a, b in zip(A[i], A[j])]
        for line in A:
            line[j] -= line[i]
    return A


def oracles(run: Run) -> None:
    table("cones known by an oracle", "cone", "dimension", "method", "calls", "s", "MB")
    for name, size, method in (
        ("round", 5, "long-step"),
        ("round", 5, "rescale-image"),
        ("round", 20, "long-step"),
        ("lyapunov", 6, "long-step"),
        ("lyapunov", 10, "long-step"),
    ):
        command = [sys.executable, "-m", __name__, name, str(size), method, str(run.seed)]
        timing = running.timed(command, _LIMIT)
        dimension, calls = map(int, timing.output.split()[-2:] or (0, 0))
        row(
            name,
            dimension,
            method,
            calls,
            timing.failure or timing.seconds,
            round(timing.megabytes),
        )
        if (name, size, method) == ("round", 5, "long-step"):
            holds = (
                not timing.failure and calls < _MOST_CALLS and timing.megabytes < _MOST_MEGABYTES
            )
            run.hold(holds, f"under {_MOST_CALLS} calls and {_MOST_MEGABYTES} MB")
        if (name, size) == ("lyapunov", 6):
            run.hold(timing.seconds < _SECONDS, f"21 dimensions in under {_SECONDS} s")


def _solve(name: str, size: int, method: str, seed: int) -> None:
    import exactlp

    if name == "round":
        oracle, dimension = round_cone(size, 10**9, seed), size
    else:
        from examples.lyapunov import lyapunov_cone

        oracle, dimension = lyapunov_cone(stable_matrix(size, seed)), size * (size + 1) // 2
    found = exactlp.interior_point(oracle, dimension, method=method)
    assert found and oracle(found.y) is None
    print(dimension, found.certificate["info"]["oracle_calls"])


if __name__ == "__main__":
    _solve(sys.argv[1], int(sys.argv[2]), sys.argv[3], int(sys.argv[4]))
