"""The oracle model (paper, Algorithms 4 and 5): an interior point of a cone known by its cuts."""

from __future__ import annotations

from collections.abc import Callable
from math import isqrt
from typing import TypeAlias

from exactlp.arithmetic.vectors import (
    Vector,
    apply,
    as_mpz,
    dot,
    identity,
    leading_bits,
    longest,
    primitive,
)
from exactlp.paper.first_order.combination import ratio
from exactlp.paper.first_order.von_neumann import nearest_on_segment
from exactlp.paper.rescaling.ellipsoid import Ellipsoid
from exactlp.watch import Watch

Cut: TypeAlias = tuple[int, ...]
Oracle: TypeAlias = Callable[[Vector], Cut | None]
"""SO: None for a point of the interior; otherwise a nonzero cut a with a·v ≤ 0."""


def strict_conic_point(
    oracle: Oracle, dimension: int, after_rescaling: Callable[[Ellipsoid], None], watch: Watch
) -> Vector:
    """Algorithm 5, the Strict Conic Feasibility Algorithm: O(m log 1/ρ_Σ) rescalings.

    If the interior is empty it ends only when `after_rescaling`, the oracle or the watch raises.
    """
    E = Ellipsoid(identity(dimension))  # 1: Q := R := I
    watch.begins("strict conic feasibility", E)
    origin = [0] * dimension
    if (first := oracle(origin)) is None:  # line 1 of Algorithm 4, whose answer never changes
        return origin
    found = oracle_von_neumann(oracle, first, E, watch)  # 1
    while isinstance(found, dict):  # 2: while Qy is not in the interior
        E.rescale(as_mpz(list(found)), list(found.values()))  # 3: R := (R + Σ …)/(1+ε)
        watch.rescaled(E)
        after_rescaling(E)
        found = oracle_von_neumann(oracle, first, E, watch)  # 4
    return found  # 5: return Qy


def oracle_von_neumann(
    oracle: Oracle, first: Cut, E: Ellipsoid, watch: Watch
) -> Vector | dict[Cut, int]:
    """Algorithm 4: a point Qy of the interior, or weights x on cuts with ‖y‖_Q ≤ ε."""
    y = _Combination(first, E)  # 1: N := {k}; xₖ := 1; y := aₖ/‖aₖ‖_Q
    while not y.is_short():  # 2: while ‖y‖_Q > ε
        query = y.rounded_Qy()
        if (a := oracle(query)) is None:  # 3: if SO(Qy) returns YES
            return query
        y.move_towards(a)  # 6–8: λ as in Algorithm 2; y := (1 − λ)y + λaₖ/‖aₖ‖_Q
        watch.stepped()
    return y.x


class _Combination:
    """y = Σ xᵢaᵢ/‖aᵢ‖_Q / Σ xᵢ. The unit cuts are rounded, and y follows from them exactly."""

    def __init__(self, cut: Cut, E: Ellipsoid) -> None:
        self._E, self._one = E, E.determinant << 2 * E.bits  # the squared norm of a unit cut
        self.x: dict[Cut, int] = {}
        self._total, self._y = 0, [0] * E.dimension
        self._add(cut, self._unit(cut), 1 << E.bits)

    def is_short(self) -> bool:
        bound = self._one // self._E.inverse_epsilon**2 - (self._one >> self._E.bits // 2)
        return self._square <= bound * self._total**2

    def rounded_Qy(self) -> Vector:
        """Rounded, or the digits of cuts and queries would feed on each other."""
        bits = self._E.bit_length() + self._E.dimension.bit_length()
        return primitive([int(entry) for entry in leading_bits(self._Qy, bits)])

    def move_towards(self, cut: Cut) -> None:
        unit, scale = self._unit(cut), self._one * self._total
        step = nearest_on_segment(
            ratio(self._square, scale * self._total), ratio(dot(unit, self._Qy), scale)
        )
        self._add(cut, unit, int(self._total * step / (1 - step)))

    def _add(self, cut: Cut, unit: Vector, weight: int) -> None:
        self.x[cut] = self.x.get(cut, 0) + weight
        self._total += weight
        self._y = [a + weight * b for a, b in zip(self._y, unit)]
        self._Qy = apply(self._E.adjugate, self._y)
        self._square = dot(self._y, self._Qy)

    def _unit(self, cut: Cut) -> Vector:
        shift = longest(cut) + self._E.bits
        factor = isqrt((self._one << 2 * shift) // self._E.square(cut))
        return [entry * factor >> shift for entry in cut]


def is_thinner_than(E: Ellipsoid, numerator: int, denominator: int) -> bool:
    """Whether E(R) is too small for a cone of this width w: it would hold a ball of w/(1+w)."""
    above, below = E.potential()
    power = 2 * E.dimension
    return bool(above * numerator**power > below * (numerator + denominator) ** power)
