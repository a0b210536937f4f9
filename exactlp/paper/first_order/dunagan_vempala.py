"""Dunagan–Vempala steps (paper, section 1.2) as an inner method: at most 2/ε² steps."""

from __future__ import annotations

from exactlp.paper.first_order.combination import Combination, ratio
from exactlp.paper.first_order.gram import Gram, Outcome, Separating, Short
from exactlp.watch import Watch


def dunagan_vempala(gram: Gram, inverse_epsilon: int, watch: Watch) -> Outcome:
    y, epsilon = Combination(gram), ratio(1, inverse_epsilon)
    while not y.is_short(inverse_epsilon):
        if (k := y.violated()) is None:
            return Separating(y.x)
        beta = -y.product(k) * y.weight  # α = 1 and β = −⟨âₖ, Âx⟩
        # β tends to 0 as y nears the cone's boundary, where y neither separates nor is short.
        y.add(k, max(beta, epsilon))
        watch.stepped()
    return Short(y.x)
