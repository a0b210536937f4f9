"""A PuLP problem as a system."""

from __future__ import annotations

from math import inf
from typing import Any

from exactlp.errors import InputError
from exactlp.library.arrays import at_place
from exactlp.linear.model import Constraint, Objective, Sides, System, Terms, Variable

_RELATIONS = {-1: "<=", 0: "=", 1: ">="}
_DUMMY = "__dummy"  # which PuLP puts into an empty objective


def rows_of(problem: Any) -> dict[str, Any]:
    """By name. From version 3.3 the public mapping warns, and its list lacks generated names."""
    return dict(problem._constraints if hasattr(problem, "_constraints") else problem.constraints)


def pulp_system(problem: Any, floats: str | None) -> System:
    if problem.sos1 or problem.sos2:
        raise InputError("the problem has special ordered sets, which are not linear")
    indices: dict[str, int] = {}
    variables = []
    for v in problem.variables():
        if v.name in indices:
            raise InputError(f"two variables are both called {v.name!r}")
        if v.name != _DUMMY:
            indices[v.name] = len(indices)
            sides = sides_of(v.lowBound, v.upBound, floats, f"a bound of {v.name!r}")
            variables.append(
                Variable(v.name, sides, integer=v.cat != "Continuous" and not is_fixed_whole(sides))
            )

    def terms(expression: Any, place: str) -> Terms:
        own = ((v.name, value) for v, value in expression.items() if v.name != _DUMMY)
        exact = (
            (indices[n], at_place(value, floats, f"{place}, the coefficient of {n!r}"))
            for n, value in own
        )
        return {j: value for j, value in exact if value}

    rows = []
    for name, row in rows_of(problem).items():
        place = f"the constraint {name!r}"
        side = at_place(-row.constant, floats, f"{place}, its right side")
        rows.append(Constraint(name, terms(row, place), {_RELATIONS[row.sense]: side}))
    if (f := problem.objective) is None:
        return System(variables, rows)
    constant = at_place(f.constant, floats, "the objective's constant")
    cost = terms(f, "the objective")
    return System(
        variables,
        rows,
        Objective("maximize" if problem.sense == -1 else "minimize", cost, constant),
    )


def sides_of(lower: Any, upper: Any, floats: str | None, place: str) -> Sides:
    ends = ((">=", lower, -inf), ("<=", upper, inf))
    return {r: at_place(end, floats, place) for r, end, no in ends if end is not None and end != no}


def is_fixed_whole(sides: Sides) -> bool:
    return len(sides) == 2 and sides[">="] == sides["<="] and sides[">="].denominator == 1
