"""The state of the long steps on a cone: the columns that are still open, and their rescalings."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from typing import TYPE_CHECKING

from exactlp.arithmetic.elimination import Algebra
from exactlp.arithmetic.vectors import (
    Vector,
    Vectors,
    combine,
    longest,
    primitive,
    scatter,
    separates,
    transpose,
)
from exactlp.solvers.cones.proposer import Step

if TYPE_CHECKING:
    from exactlp.solvers.central_path.short_frame import ShortFrame

_SPARE_COLUMNS = 8  # most matrices show their full rank in a nearly square part


class Frame:
    """B = MA, where A holds the columns outside the span of `settled`, projected along it.

    M is kept as a list of factors. Ranks and separators are decided on A, so B is formed only as
    far as a proposer asks: in whole for integers, and to its leading bits for doubles.
    """

    guaranteed_growth = None

    def __init__(
        self, columns: Vectors, indices: Sequence[int], settled: Vectors, algebra: Algebra
    ) -> None:
        self._algebra = algebra
        self._projections: list[list[Vector]] = []
        self._steps: list[Vectors] = []
        self._whole: tuple[int, Vectors] | None = None  # B, after so many steps
        self._short: ShortFrame | None = None
        self._gain = 0
        self._dimension = len(columns[0])
        projected: Vectors = [columns[j] for j in indices]
        if settled:
            self._projections.append(algebra.null_space(settled, self._dimension))
            projected = algebra.products(self._projections[0], projected)
        self.flat = [j for j, b in zip(indices, projected) if not any(b)]
        self.indices = [j for j, b in zip(indices, projected) if any(b)]
        self.columns: Vectors = [b for b in projected if any(b)]

    def drop_dependent_rows(self) -> bool:
        """Whether there were any, before the first step. They would be stretched without end."""
        size = len(self.columns[0])
        if len(self._algebra.independent(self.columns[: size + _SPARE_COLUMNS])) == size:
            return False
        rows = transpose(self.columns)
        kept = self._algebra.independent(rows)
        if not 0 < len(kept) < size:
            return False
        self._projections.append([scatter(size, [i], [1]) for i in kept])
        self.columns = transpose([rows[i] for i in kept])
        self._whole = self._short = None
        return True

    def rescale(self, step: Step) -> None:
        self._steps.append(step.rows)
        self._gain += step.gain
        if self._short:
            self._short.rescale_exactly(step.rows)

    def whole(self) -> Vectors:
        done, columns = self._whole or (0, self.columns)
        for rows in self._steps[done:]:
            columns = self._algebra.products(rows, columns)
        self._whole = len(self._steps), columns
        return columns

    def short(self) -> ShortFrame:
        from exactlp.solvers.central_path.short_frame import ShortFrame

        if self._short is None:
            self._short = ShortFrame.of(self.columns)
            for rows in self._steps:
                self._short.rescale_exactly(rows)
        return self._short

    def separator(self, direction: Vector) -> Vector | None:
        """A y that is positive on every open column, if the direction is so on B."""
        return self._if_separating(direction, self.columns)

    def separator_beside(self, settled: set[int], direction: Vector) -> Vector | None:
        """A y near the direction that is zero on these open columns and positive on the others."""
        rest = [a for k, a in enumerate(self.columns) if k not in settled]
        if not rest:
            return [0] * self._dimension
        flat: Vectors = [self.columns[k] for k in settled]
        if self._steps:
            product = reduce(
                lambda m, rows: self._algebra.products(transpose(m), rows), self._steps
            )
            flat = self._algebra.products(product, flat)
        return self._if_separating(self._algebra.snap(flat, direction), rest)

    def potential(self) -> tuple[int, int]:
        return 1 << self._gain, 1

    def bit_length(self) -> int:
        if self._short:
            return self._short.bit_length()
        return max(map(longest, self.whole()), default=0)

    def _if_separating(self, direction: Vector, columns: Vectors) -> Vector | None:
        y = reduce(combine, reversed(self._steps), direction)
        if not separates(y, columns):
            return None
        return primitive(reduce(combine, reversed(self._projections), y))
