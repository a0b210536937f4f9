"""The perceptron (paper, section 1.2): at most ⌈1/ε²⌉ steps."""

from __future__ import annotations

from exactlp.paper.first_order.combination import Combination
from exactlp.paper.first_order.gram import Gram, Outcome, Separating, Short
from exactlp.watch import Watch


def perceptron(gram: Gram, inverse_epsilon: int, watch: Watch) -> Outcome:
    y = Combination(gram)
    while not y.is_short(inverse_epsilon):
        if (k := y.violated()) is None:
            return Separating(y.x)
        y.add(k, 1)  # α = β = 1
        watch.stepped()
    return Short(y.x)
