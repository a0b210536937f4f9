"""The part of S* that the long steps have found, and the vector that proves it."""

from __future__ import annotations

from collections.abc import Mapping

from exactlp.arithmetic.elimination import Algebra
from exactlp.arithmetic.vectors import Vector, Vectors, primitive, scatter, transpose


class Dependencies:
    """An x with Ax = 0 that is positive on its keys."""

    def __init__(self, columns: Vectors, algebra: Algebra) -> None:
        self.x: dict[int, int] = {}
        self._columns = columns
        self._algebra = algebra

    def vector(self) -> Vector:
        return scatter(len(self._columns), self.x, self.x.values())

    def spanning_columns(self) -> Vectors:
        return [self._columns[j] for j in self.x]

    def others(self) -> list[int]:
        return [j for j in range(len(self._columns)) if j not in self.x]

    def absorb(self, guess: Mapping[int, int]) -> list[int]:
        """Add the columns of an exact dependency near the guess, if it is nonnegative.

        The columns already here may take any sign in it: a multiple of x makes up for that.
        """
        indices = [*self.x, *guess]
        rows = transpose([self._columns[j] for j in indices])
        z = dict(zip(indices, self._algebra.snap(rows, [0] * len(self.x) + [*guess.values()])))
        if any(z[j] < 0 for j in guess):
            return []
        added = [j for j in guess if z[j]]
        if added:
            lift = 1 + max([0, *(-z[j] // weight for j, weight in self.x.items())])
            joined = {j: lift * self.x.get(j, 0) + z[j] for j in [*self.x, *added]}
            self.x = dict(zip(joined, primitive(list(joined.values()))))
        return added
