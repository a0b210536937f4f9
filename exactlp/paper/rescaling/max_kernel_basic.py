"""The Basic Maximum Support Kernel Algorithm (paper, section 4.1)."""

from __future__ import annotations

from exactlp.paper.rescaling.kernel import find_kernel_point
from exactlp.paper.rescaling.kernel_state import KernelState
from exactlp.paper.rescaling.span import Span
from exactlp.paper.rescaling.stretch import Stretch
from exactlp.paper.rescaling.threshold import RuledOut, Threshold
from exactlp.watch import Watch


def basic_max_kernel(span: Span, theta: Threshold, watch: Watch) -> dict[int, int]:
    """Return the positive entries of an x ≥ 0 with Ax = 0, whose support is S* if θ ≤ θ_A."""
    state = KernelState(span.A, Stretch(span.G))  # S := [n]
    watch.begins("basic maximum support kernel", state)
    while isinstance(outcome := find_kernel_point(state, theta, watch), RuledOut):
        S = {j: a for j, a in state.columns.items() if j not in outcome.columns}  # S := S ∖ {k}
        state = KernelState(S, Stretch(span.G))  # start afresh, from Q = I
        watch.removed(outcome.columns, state, outcome.cause)
    return outcome
