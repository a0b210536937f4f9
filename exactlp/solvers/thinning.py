"""Another proof of the same inequality, from fewer conditions.

The proofs form a polyhedron. Minimising a weighted sum of the multipliers finds a sparse vertex of
it, and each further round makes the small multipliers dear, so that they drop out.
"""

from __future__ import annotations

from collections.abc import Collection, Mapping
from fractions import Fraction

from exactlp.arithmetic.numbers import Number, as_fraction, magnitude
from exactlp.errors import LimitReached
from exactlp.model.conditions import Condition, Constraint, Terms, Variable
from exactlp.model.options import Options
from exactlp.model.proofs import Sum
from exactlp.model.system import System
from exactlp.solvers.engine import Engine
from exactlp.solvers.shortening import shortened
from exactlp.watch import Watch

_ROUNDS = 5
_SHORT_BITS = 200  # a proof with such short numbers must not get long ones
_DEAREST = 1000  # the weight of a multiplier that is 0, where a large one has 1


def thinned(
    proof: Sum, target: Condition, system: System, watch: Watch, free: Collection[int] = ()
) -> Sum:
    """A conflict proves the target 0 > 0. The conditions that are `free` do not count.

    At the watch's time limit it returns the best so far.
    """
    if len(proof) < 2:
        return proof
    conditions = system.conditions()
    halves = [(key, half) for key, c in conditions.items() for half in c.halves()]
    sizes = [max(map(magnitude, half.terms.values()), default=1) for _, half in halves]
    engine = Engine(_proofs(proof, target, conditions, [h for _, h in halves]), Options(), watch)
    weights, best = [1] * len(halves), proof
    is_short = all(
        (w.numerator * w.denominator).bit_length() <= _SHORT_BITS for w in proof.values()
    )
    for _ in range(_ROUNDS):
        cost = {i: weights[i] * sizes[i] for i, (key, _) in enumerate(halves) if key not in free}
        try:
            found = engine.minimise(cost).point
        except LimitReached:
            break
        engine.is_warm, other = True, Sum()
        for (key, half), factor in zip(halves, found):
            if factor:
                other[key] = other.get(key, 0) + half.direction * conditions[key].direction * factor
        other = Sum({key: as_fraction(w) for key, w in other.items() if w})
        other = shortened(other, target, system) if is_short else other
        best = min(best, other, key=lambda factors: len(factors.keys() - set(free)))
        shares = [as_fraction(factor) * size for factor, size in zip(found, sizes)]
        used = sorted(filter(None, shares)) or [Fraction(1)]
        middle = used[len(used) // 2]
        if weights == (
            weights := [1 + round(_DEAREST * middle / (middle + 10 * s)) for s in shares]
        ):
            break
    return best


def _proofs(
    known: Sum, target: Condition, conditions: Mapping[int, Condition], halves: list[Condition]
) -> System:
    """With a multiplier for each of the halves."""
    columns: dict[int, Terms] = {j: {} for j in target.terms}
    for i, half in enumerate(halves):
        for j, a in half.terms.items():
            columns.setdefault(j, {})[i] = half.direction * a
    rows = [
        Constraint(str(j), terms, {"=": target.direction * target.terms.get(j, 0)})
        for j, terms in columns.items()
    ]

    def bounding(name: str, worths: list[Number], floor: Number) -> Constraint:
        return Constraint(name, {i: a for i, a in enumerate(worths) if a}, {">=": floor})

    def worth(c: Condition) -> Number:
        return c.direction * c.value + c.is_strict

    floor = target.direction * target.value
    rows.append(bounding("weak", [c.direction * c.value for c in halves], floor))
    if target.is_strict:  # it needs a margin or a strict condition, as the known proof has
        own = sum(as_fraction(w) * worth(conditions[key]) for key, w in known.items())
        rows.append(
            bounding("strict", list(map(worth, halves)), floor + as_fraction(own - floor) / 16)
        )
    return System((Variable(str(i), {">=": 0}) for i in range(len(halves))), rows)
