"""The amortized Maximum Support Kernel Algorithm (paper, Algorithms 6 and 7)."""

from __future__ import annotations

from exactlp.arithmetic.elimination import independent
from exactlp.paper.rescaling.kernel_state import KernelState
from exactlp.paper.rescaling.span import Span
from exactlp.paper.rescaling.stretch import Stretch
from exactlp.paper.rescaling.threshold import Threshold
from exactlp.watch import Watch


def max_kernel(span: Span, theta: Threshold, watch: Watch) -> dict[int, int]:
    """Return the positive entries of an x ≥ 0 with Ax = 0, whose support is S* if θ ≤ θ_A."""
    state = KernelState(span.A, Stretch(span.G))  # 2–4: Π, x, y, S := [n], Q := I
    T: dict[int, str] = {}  # 4: T := ∅. Each member has the cause of its coming
    watch.begins("maximum support kernel", state)
    while not state.projection_is_positive():  # 5: while S ≠ ∅ and Πx ≯ 0
        k = state.least_cosine()  # 6: k := arg min ⟨aᵢ, y⟩_Q/‖aᵢ‖_Q
        if state.is_below_minus_epsilon(k):  # 7: if ⟨aₖ, y⟩_Q < −ε‖aₖ‖_Q‖y‖_Q
            state.update(k)  # 8
            watch.stepped()
            continue
        state.rescale()  # 9: Q := (Q + 3QyyᵀQ/‖y‖²_Q)/(1+3ε)²
        watch.rescaled(state)
        long = theta.outside_kernel(state)
        if long and not T.keys() >= set(long.columns):
            T = dict.fromkeys(long.columns, long.cause) | T  # 10: T := T ∪ {k: ‖âₖ‖_Q > 1/θ}
            rest = [a for j, a in state.columns.items() if j not in T]
            if len(independent(rest)) < state.Pi.rank:  # 11: if rk(A_{S∖T}) < rk(A_S)
                state, T = _remove(state, T, watch), {}
    return state.projection()  # 12–15: x̄ᵢ := (Πx)ᵢ/‖aᵢ‖ on S, which may be empty


def _remove(state: KernelState, T: dict[int, str], watch: Watch) -> KernelState:
    """Algorithm 7. Q survives, so no rescaling is done twice."""
    S = {j: a for j, a in state.columns.items() if j not in T}  # 2: S := S ∖ T
    state = KernelState(S, state.Q)  # 3, 4: reset x and y; recompute Π
    for cause in sorted(set(T.values())):
        watch.removed(sorted(j for j in T if T[j] == cause), state, cause)
    return state
