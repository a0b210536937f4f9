"""Beyond the paper: an exact vector rules columns out long before the threshold does."""

from __future__ import annotations

from exactlp.arithmetic.snapping import exact_dependency, exact_separator
from exactlp.arithmetic.vectors import Vector, apply, dot, leading_bits
from exactlp.paper.rescaling.image_state import ImageState
from exactlp.paper.rescaling.kernel_state import KernelState
from exactlp.paper.rescaling.threshold import RuledOut, Threshold


class WithShortcuts(Threshold):
    def outside_kernel(self, state: KernelState, limit: int | None = None) -> RuledOut | None:
        if y := separator_near(state):
            return RuledOut([k for k, a in state.columns.items() if dot(a, y)], "shortcut")
        return super().outside_kernel(state, limit)

    def outside_image(self, state: ImageState) -> RuledOut | None:
        if dependent := exact_dependency(dict(zip(state.columns, state.A)), state.last_y):
            return RuledOut(dependent, "shortcut")
        return super().outside_image(state)


def separator_near(state: KernelState) -> Vector | None:
    """An exact v near Qy with Aᵀv ≥ 0 and Aᵀv ≠ 0, if one is found."""
    Qy, columns = apply(state.Q.MM, state.y), list(state.columns.values())
    cosines = state.cosines()
    worst = min(cosines)
    flat = {j for j, cosine in enumerate(cosines) if cosine <= -worst}
    short = exact_separator(columns, leading_bits(Qy, state.Q.bit_length()), flat)
    return short or (Qy if worst >= 0 and any(cosines) else None)
