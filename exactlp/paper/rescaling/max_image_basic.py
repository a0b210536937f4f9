"""The Basic Maximum Support Image Algorithm (paper, section 4.2)."""

from __future__ import annotations

from exactlp.arithmetic.vectors import Vector
from exactlp.paper.first_order.gram import FirstOrderMethod
from exactlp.paper.rescaling.ellipsoid import Ellipsoid
from exactlp.paper.rescaling.image import find_image_point
from exactlp.paper.rescaling.image_state import ImageState
from exactlp.paper.rescaling.span import Span
from exactlp.paper.rescaling.threshold import RuledOut, Threshold
from exactlp.watch import Watch


def basic_max_image(span: Span, inner: FirstOrderMethod, theta: Threshold, watch: Watch) -> Vector:
    """Return y with Aᵀy ≥ 0, whose support is T* if θ ≤ θ_A."""
    state = ImageState(span.A, Ellipsoid(span.G))
    watch.begins("basic maximum support image", state.ellipsoid)
    while isinstance(outcome := find_image_point(state, inner, theta, watch), RuledOut):
        gone = state.remove(outcome.columns)  # A' := WᵀA, less its zero columns
        afresh = Ellipsoid(span.G, state.ellipsoid.removed)  # recurse on A', from R = I
        state = ImageState(state.columns, afresh)
        watch.removed(gone, afresh, outcome.cause)
    return outcome
