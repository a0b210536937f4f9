"""Von Neumann's algorithm (paper, Algorithm 2): at most ⌈1/ε²⌉ steps."""

from __future__ import annotations

from fractions import Fraction

from exactlp.paper.first_order.combination import Combination
from exactlp.paper.first_order.gram import Gram, Outcome, Separating, Short
from exactlp.watch import Watch


def von_neumann(gram: Gram, inverse_epsilon: int, watch: Watch) -> Outcome:
    y = Combination(gram)  # 1: x := e₁; y := â₁
    while not y.is_short(inverse_epsilon):  # 2: while ‖y‖ > ε
        if (k := y.violated()) is None:  # 3: if ⟨aᵢ, y⟩ > 0 for all i; 5: else select k
            return Separating(y.x)
        step = nearest_on_segment(y.square, y.product(k))  # 6: λ
        y.move_towards(k, step)  # 7: x := (1 − λ)x + λeₖ; y := (1 − λ)y + λâₖ
        watch.stepped()
    return Short(y.x)  # 8


def nearest_on_segment(square: Fraction, product: Fraction) -> Fraction:
    """λ = ⟨y − âₖ, y⟩/‖y − âₖ‖², from ‖y‖² and ⟨âₖ, y⟩."""
    return (square - product) / (square - 2 * product + 1)
