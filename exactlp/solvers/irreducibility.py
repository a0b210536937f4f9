"""Prove a conflict irreducible: for each member, a point where all the others hold."""

from __future__ import annotations

from exactlp.arithmetic.numbers import Number, as_fraction, quotient
from exactlp.model.conditions import Condition
from exactlp.model.proofs import Sum, Values, nonzeros
from exactlp.model.system import System, number_of
from exactlp.solvers.spanning import Equations
from exactlp.watch import Watch


def points_leaving_out(system: System, conflict: Sum, watch: Watch) -> list[Values]:
    """The multipliers are the only dependency of the members' terms. So any but one of them can
    take whatever values suit them, and the dependency gives the value of the last.
    """
    used = {key: system.condition(key) for key in sorted(conflict)}
    if len(set(map(number_of, used))) == 1 and used[min(used)].kind == "constraint":
        return [Values()]
    members = (
        system.member(number_of(k)) if c.kind == "constraint" else None for k, c in used.items()
    )
    values = [
        _inside([*row.conditions()] if row else [c]) for row, c in zip(members, used.values())
    ]
    weights = [as_fraction(conflict[key]) * c.direction for key, c in used.items()]
    excess = sum(weight * value for weight, value in zip(weights, values))
    equations, points = Equations([c.terms for c in used.values()], watch), []
    for out, weight in enumerate(weights):
        watch.tick()
        sides = {**dict(enumerate(values)), out: values[out] - excess / weight}
        points.append(nonzeros(equations.solution({}, sides).items()))
    return points


def _inside(sides: list[Condition]) -> Number:
    for side in sides:
        if not side.is_strict:
            return side.value
    if len(sides) == 1:
        return sides[0].value + sides[0].direction
    return quotient(sides[0].value + sides[1].value, 2)
