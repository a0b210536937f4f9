"""What the long steps ask of approximate arithmetic. No proposal is trusted."""

from __future__ import annotations

from typing import NamedTuple, Protocol

from exactlp.arithmetic.vectors import Vector


class Step(NamedTuple):
    """An invertible integer matrix to rescale by."""

    rows: list[Vector]
    gain: int  # about log₂ of the factor by which it raises det R


class Nearest(NamedTuple):
    """The point of the unit columns' convex hull that is nearest to the origin."""

    direction: Vector | None  # the point with few digits, if it seems to separate
    weights: dict[int, int]  # on the columns as they are, not normalised


class Partition(NamedTuple):
    """A guess at the whole pair."""

    weights: dict[int, int]
    direction: Vector


class Proposer(Protocol):
    """An approximate view of nonzero integer columns."""

    def conditioning_step(self) -> Step | None:
        """A rescaling, if the rows are too near dependence for this arithmetic."""

    def nearest(self) -> Nearest: ...

    def split(self) -> Partition | None: ...

    def long_step(self) -> Step:
        """R^(-1/2) for R = I + Σ (xᵢ/δ)² b̂ᵢb̂ᵢᵀ, from the last nearest point."""
