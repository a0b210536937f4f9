"""The problem that every route for a matrix solves."""

from __future__ import annotations

from collections.abc import Set
from typing import NamedTuple


class Cone(NamedTuple):
    """An integer matrix by sparse columns.

    A `free` column stands for an opposite pair: xⱼ takes any sign there, and aⱼ·y = 0.
    """

    rows: int
    columns: list[dict[int, int]]
    free: Set[int] = frozenset()

    def entries(self) -> int:
        return sum(map(len, self.columns))
