"""When the maximum-support algorithms give a column up (paper, Lemmas 4.2 and 4.5)."""

from __future__ import annotations

from typing import NamedTuple

from exactlp.paper.rescaling.image_state import ImageState
from exactlp.paper.rescaling.kernel_state import KernelState


class RuledOut(NamedTuple):
    """Columns outside the support that an algorithm seeks."""

    columns: list[int]
    cause: str = "threshold"


class Threshold:
    """θ. What it rules out is right if θ ≤ θ_A."""

    def __init__(self, inverse: int) -> None:
        self.inverse = inverse

    def outside_kernel(self, state: KernelState, limit: int | None = None) -> RuledOut | None:
        """The k with ‖âₖ‖_Q > 1/θ, or the first few."""
        long = [k for k, (top, bottom) in state.lengths() if top > bottom * self.inverse**2]
        return RuledOut(long[:limit]) if long else None

    def outside_image(self, state: ImageState) -> RuledOut | None:
        """The first k with ‖âₖ‖_Q < θ."""
        short = (k for k, (top, bottom) in state.lengths() if top * self.inverse**2 < bottom)
        return next((RuledOut([k]) for k in short), None)
