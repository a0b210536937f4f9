"""Multipliers with few digits, where the bound to be proved leaves room.

Rounding them leaves a small coefficient on each variable, which that variable's own bound takes up.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping

from exactlp.arithmetic.numbers import Number, as_fraction
from exactlp.model.conditions import Condition
from exactlp.model.proofs import Sum
from exactlp.model.system import System

_SHORT_BITS = 100  # a proof with no longer denominator is left as it is
_DIGITS = (3, 5, 7, 10, 14, 20)  # the decimal places to try, in turn


def shortened(proof: Sum, target: Condition, system: System) -> Sum:
    """Another proof of the target, or the same. A conflict proves the target 0 > 0."""
    if all(factor.denominator.bit_length() <= _SHORT_BITS for factor in proof.values()):
        return proof
    bounds = _tightest_bounds(conditions := system.conditions())
    rows = {k: as_fraction(f) for k, f in proof.items() if len(conditions[k].terms) != 1}
    for digits in _DIGITS:
        rounded = {k: short for k, factor in rows.items() if (short := round(factor, digits))}
        if found := _mended(Sum(rounded), target, conditions, bounds):
            return found
    return proof


def _mended(
    proof: Sum,
    target: Condition,
    conditions: Mapping[int, Condition],
    bounds: Mapping[tuple[int, bool], int],
) -> Sum | None:
    rest: dict[int, Number] = defaultdict(
        int, {j: target.direction * a for j, a in target.terms.items()}
    )
    for k, factor in proof.items():
        for j, entry in conditions[k].terms.items():
            rest[j] -= factor * conditions[k].direction * entry
    for j, coefficient in rest.items():
        if coefficient:
            if (k := bounds.get((j, coefficient > 0), -1)) < 0:
                return None
            proof[k] = as_fraction(coefficient) / (conditions[k].direction * conditions[k].terms[j])
    proved = sum(
        factor * conditions[k].direction * conditions[k].value for k, factor in proof.items()
    )
    return proof if proved > target.direction * target.value else None


def _tightest_bounds(conditions: Mapping[int, Condition]) -> dict[tuple[int, bool], int]:
    """By variable, and whether it is from below."""
    found: dict[tuple[int, bool], tuple[Number, int]] = {}
    for k, condition in conditions.items():
        for half in condition.halves() if len(condition.terms) == 1 else ():
            [(j, entry)] = half.terms.items()
            side, level = (
                (j, half.direction * entry > 0),
                half.direction * as_fraction(half.value) / max(entry, -entry),
            )
            found[side] = max(found.get(side, (level, k)), (level, k))
    return {side: k for side, (_, k) in found.items()}
