"""Shrink a conflict until no member can go, by linear algebra alone.

The terms of a conflict's members are dependent. If the multipliers are their only dependency, any
proper subset is independent, and so feasible. Otherwise the multipliers lie between two sparser
ones, and one of those is a contradiction too.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from math import gcd

from exactlp.arithmetic.echelon import Echelon
from exactlp.arithmetic.numbers import Number, clear_denominators, integer_column
from exactlp.model.conditions import Condition
from exactlp.watch import Watch

_Combination = dict[int, int]
Conditions = Mapping[int, Condition]
"""By key: at least those of the conflict."""


def whole_multipliers(multipliers: Mapping[int, Number]) -> _Combination:
    return _primitive(dict(zip(multipliers, map(int, clear_denominators(multipliers.values())[0]))))


def irreducible(
    conditions: Conditions, multipliers: Mapping[int, Number], watch: Watch
) -> _Combination:
    current = whole_multipliers(multipliers)
    dependencies = _dependencies(conditions, list(current), watch)
    while len(dependencies) > 1:
        ends = next(filter(None, (_ends(current, other) for other in dependencies)))
        smaller = min((end for end in ends if _contradicts(conditions, end)), key=len)
        for gone in current.keys() - smaller.keys():
            dependencies = _without(dependencies, gone)
        current = smaller
        watch.tick()
    return current


def _dependencies(conditions: Conditions, members: list[int], watch: Watch) -> list[_Combination]:
    """A basis of the combinations of the members' slacks that are constant."""
    span = Echelon(cost=Counter(j for k in members for j in conditions[k].terms))
    found = []
    members = sorted(members, key=lambda k: len(conditions[k].terms))
    for place, k in enumerate(members):
        terms, factor = integer_column(conditions[k].terms)
        if rest := span.add({**terms, ~place: conditions[k].direction * factor}):
            found.append({members[~key]: value for key, value in rest.items()})
        watch.tick()
    return found


def _ends(current: _Combination, other: _Combination) -> list[_Combination]:
    """Move along ±other until a first factor reaches 0. Empty if the two are parallel."""
    ends = []
    for sign in (1, -1):
        top, bottom = None, 1  # the largest sign · other / current
        for k, factor in current.items():
            rate = sign * other.get(k, 0) * (1 if factor > 0 else -1)
            if top is None or rate * bottom > top * abs(factor):
                top, bottom = rate, abs(factor)
        ends.append(_sum(top or 0, current, -sign * bottom, other))
    return ends if all(ends) else []


def _contradicts(conditions: Conditions, combination: _Combination) -> bool:
    excess: Number = sum(
        factor * conditions[k].direction * conditions[k].value for k, factor in combination.items()
    )
    return excess > 0 or (excess == 0 and any(conditions[k].is_strict for k in combination))


def _without(dependencies: list[_Combination], member: int) -> list[_Combination]:
    pivot = min((d for d in dependencies if member in d), key=len, default=None)
    if pivot is None:
        return dependencies
    return [
        _sum(pivot[member], d, -d[member], pivot) if member in d else d
        for d in dependencies
        if d is not pivot
    ]


def _sum(a: int, u: _Combination, b: int, v: _Combination) -> _Combination:
    total = {k: a * u.get(k, 0) + b * v.get(k, 0) for k in u | v}
    return _primitive({k: value for k, value in total.items() if value})


def _primitive(combination: _Combination) -> _Combination:
    divisor = gcd(*combination.values())
    return {k: value // divisor for k, value in combination.items()}
