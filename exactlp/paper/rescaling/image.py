"""The Full Support Image Algorithm (paper, Algorithm 3)."""

from __future__ import annotations

from exactlp.arithmetic.vectors import Vector
from exactlp.paper.first_order.gram import FirstOrderMethod, Separating
from exactlp.paper.rescaling.image_state import ImageState
from exactlp.paper.rescaling.threshold import RuledOut, Threshold
from exactlp.watch import Watch


def find_image_point(
    state: ImageState, inner: FirstOrderMethod, theta: Threshold, watch: Watch
) -> Vector | RuledOut:
    """Return y with Aᵀy > 0, or a column that θ rules out. The state starts from Q = R = I.

    Invariant: the ellipsoid holds every y with Aᵀy ≥ 0 and ‖y‖ ≤ 1. Each rescaling raises det R
    by 16/9, so there are O(m log 1/ρ_A) of them. A later call goes on where this one stopped.
    """
    if not state.columns:
        return [0] * state.ellipsoid.dimension
    inverse_epsilon = state.ellipsoid.inverse_epsilon
    found = inner(state.gram(), inverse_epsilon, watch)  # 1: (x, y) from von Neumann(A, Q, ε)
    while not isinstance(found, Separating):  # 2: while AᵀQy ≯ 0
        state.rescale(found.weights)  # 3: R := (R + Σ xᵢaᵢaᵢᵀ/‖aᵢ‖²_Q)/(1+ε); Q := R⁻¹
        watch.rescaled(state.ellipsoid)
        if short := theta.outside_image(state):  # section 4.2: ‖âₖ‖_Q < θ
            return short
        found = inner(state.gram(), inverse_epsilon, watch)  # 4
    return state.image_point(found.weights)  # return Qy
