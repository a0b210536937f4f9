"""The amortized Maximum Support Image Algorithm (paper, Algorithm 8)."""

from __future__ import annotations

from exactlp.arithmetic.vectors import Vector
from exactlp.paper.first_order.gram import FirstOrderMethod, Separating
from exactlp.paper.rescaling.ellipsoid import Ellipsoid
from exactlp.paper.rescaling.image_state import ImageState
from exactlp.paper.rescaling.span import Span
from exactlp.paper.rescaling.threshold import Threshold
from exactlp.watch import Watch


def max_image(span: Span, inner: FirstOrderMethod, theta: Threshold, watch: Watch) -> Vector:
    """Return y with Aᵀy ≥ 0, whose support is T* if θ ≤ θ_A.

    R survives each removal, restricted to the smaller subspace, so no rescaling is done twice.
    """
    E = Ellipsoid(span.G)  # 2: Q := R := U := I
    state = ImageState(span.A, E)  # 2: T := [n]
    watch.begins("maximum support image", E)
    while state.columns:  # 3: while T ≠ ∅
        found = inner(state.gram(), E.inverse_epsilon, watch)  # 4: von Neumann(A, Q, ε)
        if isinstance(found, Separating):  # 5: if AᵀQy > 0
            return state.image_point(found.weights)  # 5: return UQy
        state.rescale(found.weights)  # 6: R := (R + Σ xᵢaᵢaᵢᵀ/‖aᵢ‖²_Q)/(1+ε); Q := R⁻¹
        watch.rescaled(E)
        while short := theta.outside_image(state):  # 7: while some k in T has ‖âₖ‖_Q < θ
            watch.removed(state.remove(short.columns), E, short.cause)  # 8: Remove(k)
    return [0] * E.dimension  # return 0
