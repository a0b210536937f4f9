"""Prove a conflict irreducible: for each member, a point where all the others hold."""

from __future__ import annotations

from exactlp.arithmetic.numbers import Number, as_fraction, quotient
from exactlp.model.conditions import Condition, Conditions, Multipliers, keyed
from exactlp.model.system import Terms
from exactlp.solvers.spanning import Equations
from exactlp.watch import Watch


def points_leaving_out(conditions: Conditions, conflict: Multipliers, watch: Watch) -> list[Terms]:
    """The multipliers are the only dependency of the members' terms. So any but one of them can
    take whatever values suit them, and the dependency gives the value of the last.
    """
    used = [conditions[k] for k in sorted(conflict)]
    if len({c.name for c in used}) == 1 and all(c.kind == "constraint" for c in used):
        return [{}]
    sides: dict[str, list[Condition]] = {c.name: [] for c in used if c.kind == "constraint"}
    for _, c in keyed(conditions):
        if c.kind == "constraint" and c.name in sides:
            sides[c.name].append(c)
    values = [_inside(sides[c.name] if c.kind == "constraint" else [c]) for c in used]
    weights = [as_fraction(conflict[k]) * conditions[k].direction for k in sorted(conflict)]
    excess = sum(weight * value for weight, value in zip(weights, values))
    equations, points = Equations([c.terms for c in used], watch), []
    for out, weight in enumerate(weights):
        watch.tick()
        points.append(
            equations.solution({}, {**dict(enumerate(values)), out: values[out] - excess / weight})
        )
    return points


def _inside(sides: list[Condition]) -> Number:
    for side in sides:
        if not side.is_strict:
            return side.value
    if len(sides) == 1:
        return sides[0].value + sides[0].direction
    return quotient(sides[0].value + sides[1].value, 2)
