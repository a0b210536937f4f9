"""Coordinate descent with finite convergence (paper, section 2): Algorithm 1 with no rescaling."""

from __future__ import annotations

from exactlp.paper.rescaling.kernel_state import KernelState
from exactlp.watch import Watch


def coordinate_descent(state: KernelState, most_steps: int, watch: Watch) -> dict[int, int] | None:
    """Return x > 0 with Ax = 0, which takes O(log(n/|ρ_A|)/ρ_A²) steps if there is one.

    A later call goes on where this one stopped.
    """
    steps = 0
    while not state.projection_is_positive():  # while Πx ≯ 0
        k = state.least_cosine()  # k := arg min âⱼᵀŷ
        if steps == most_steps or state.z[k] >= 0:
            return None
        state.update(k)  # even if âₖᵀŷ ≥ −ε
        steps += 1
        watch.stepped()
    return state.projection()
