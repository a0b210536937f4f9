"""The problem that every route for a matrix solves."""

from __future__ import annotations

from collections.abc import Set
from typing import NamedTuple

from exactlp.model.options import Options
from exactlp.watch import Watch


class Cone(NamedTuple):
    """An integer matrix by sparse columns.

    A `free` column stands for an opposite pair: xⱼ takes any sign there, and aⱼ·y = 0.
    """

    rows: int
    columns: list[dict[int, int]]
    free: Set[int] = frozenset()

    def entries(self) -> int:
        return sum(map(len, self.columns))


class Task(NamedTuple):
    """`goal` is max-support, kernel or image. An x positive on a `decisive` column may end it."""

    options: Options
    watch: Watch
    goal: str = "max-support"
    decisive: Set[int] = frozenset()
