"""The Full Support Kernel Algorithm (paper, Algorithm 1)."""

from __future__ import annotations

from exactlp.paper.rescaling.kernel_state import KernelState
from exactlp.paper.rescaling.threshold import RuledOut, Threshold
from exactlp.watch import Watch


def find_kernel_point(
    state: KernelState, theta: Threshold, watch: Watch
) -> dict[int, int] | RuledOut:
    """Return x > 0 with Ax = 0, or a column that θ rules out. Lines 1 and 2 made the state.

    An update shortens y by √(1 − ε²); a rescaling doubles y and raises the volume of P_A by 3/2,
    so there are O(m log 1/|ρ_A|) of them. A later call goes on where this one stopped.
    """
    while not state.projection_is_positive():  # 3: while Πx ≯ 0
        k = state.least_cosine()  # 4: k := arg min âⱼᵀŷ
        if state.is_below_minus_epsilon(k):  # 5: if âₖᵀŷ < −ε
            state.update(k)  # 6: x := x − (aₖᵀy/‖aₖ‖²)eₖ; y := y − (âₖᵀy)âₖ
            watch.stepped()
        else:
            state.rescale()  # 8: A := (I + ŷŷᵀ)A; y := 2y
            watch.rescaled(state)
            if long := theta.outside_kernel(state, limit=1):  # section 4.1: ‖âₖ‖_Q > 1/θ
                return long
    return state.projection()  # return Πx
