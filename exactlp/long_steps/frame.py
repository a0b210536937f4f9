"""The exact state of the long steps: the columns that are still open, as now rescaled."""

from __future__ import annotations

from collections.abc import Sequence

from exactlp.arithmetic.elimination import Algebra
from exactlp.arithmetic.vectors import (
    Vector,
    Vectors,
    combine,
    longest,
    primitive,
    scatter,
    separates,
    shortest_rounding,
    transpose,
)
from exactlp.long_steps.proposer import Step

_SPARE_COLUMNS = 8  # most matrices show their full rank in a nearly square part


class Frame:
    """B = MA for the columns outside the span of `settled`. M is kept as a list of factors."""

    guaranteed_growth = None

    def __init__(
        self, columns: Vectors, indices: Sequence[int], settled: Vectors, algebra: Algebra
    ) -> None:
        self._algebra = algebra
        self._factors: list[list[Vector]] = []
        self._gain = 0
        self._dimension = len(columns[0])
        projected: Vectors = [columns[j] for j in indices]
        if settled:
            self._factors.append(algebra.null_space(settled, self._dimension))
            projected = algebra.products(self._factors[0], projected)
        self.flat = [j for j, b in zip(indices, projected) if not any(b)]
        self.indices = [j for j, b in zip(indices, projected) if any(b)]
        self.columns: Vectors = [b for b in projected if any(b)]

    def drop_dependent_rows(self) -> bool:
        """Whether there were any. They would be stretched without end, and to no purpose."""
        size = len(self.columns[0])
        if len(self._algebra.independent(self.columns[: size + _SPARE_COLUMNS])) == size:
            return False
        rows = transpose(self.columns)
        kept = self._algebra.independent(rows)
        if not 0 < len(kept) < size:
            return False
        self._factors.append([scatter(size, [i], [1]) for i in kept])
        self.columns = transpose([rows[i] for i in kept])
        return True

    def rescale(self, step: Step) -> None:
        self._factors.append(step.rows)
        self._gain += step.gain
        self.columns = self._algebra.products(step.rows, self.columns)

    def separator(self, direction: Vector) -> Vector | None:
        """A short y that is positive on every open column, if the direction is."""
        short = shortest_rounding(direction, lambda v: separates(v, self.columns))
        return None if short is None else self._in_given_rows(short)

    def separator_beside(self, settled: set[int], direction: Vector) -> Vector | None:
        """A y near the direction that is zero on these open columns and positive on the others."""
        rest = [b for k, b in enumerate(self.columns) if k not in settled]
        if not rest:
            return [0] * self._dimension
        y = self._algebra.snap([self.columns[k] for k in settled], direction)
        return self._in_given_rows(y) if separates(y, rest) else None

    def potential(self) -> tuple[int, int]:
        return 1 << self._gain, 1

    def bit_length(self) -> int:
        return max(map(longest, self.columns), default=0)

    def _in_given_rows(self, y: Vector) -> Vector:
        for factor in reversed(self._factors):
            y = combine(y, factor)
        return primitive(y)
