"""A PuLP problem as a system."""

from __future__ import annotations

from typing import Any

from exactlp.adapters.arrays import at_place, sides_of
from exactlp.errors import InputError
from exactlp.formats.text.floats import Floats
from exactlp.model.conditions import Constraint, Objective, Terms, Variable
from exactlp.model.system import System
from exactlp.watch import read_item

RELATIONS = {-1: "<=", 0: "=", 1: ">="}
_DUMMY = "__dummy"  # which PuLP puts into an empty objective


def rows_of(problem: Any) -> dict[str, Any]:
    """By name. From version 3.3 the public mapping warns, and its list lacks generated names."""
    return dict(problem._constraints if hasattr(problem, "_constraints") else problem.constraints)


def pulp_system(problem: Any, floats: Floats) -> System:
    if problem.sos1 or problem.sos2:
        raise InputError("the problem has special ordered sets, which are not supported")
    if problem.sense not in (1, -1):
        raise InputError(f"the problem's sense is {problem.sense!r}, not LpMinimize or LpMaximize")
    floats = floats.of_tool("pulp")
    indices: dict[str, int] = {}
    variables = []
    for v in problem.variables():
        if v.name in indices:
            raise InputError(f"two variables are both called {v.name!r}")
        if v.name != _DUMMY:
            indices[v.name] = len(indices)
            variables.append(pulp_variable(v, floats))

    def terms(expression: Any, place: str) -> Terms:
        own = ((v.name, value) for v, value in expression.items() if v.name != _DUMMY)
        exact = (
            (indices[n], at_place(value, floats, f"{place}, the coefficient of {n!r}"))
            for n, value in own
        )
        return {j: value for j, value in exact if value}

    rows = []
    for name, row in rows_of(problem).items():
        read_item()
        place = f"the constraint {name!r}"
        if row.sense not in RELATIONS:
            raise InputError(f"{place} has the sense {row.sense!r}, which PuLP does not define")
        side = at_place(-row.constant, floats, f"{place}, its right side")
        rows.append(Constraint(name, terms(row, place), {RELATIONS[row.sense]: side}))
    if (f := problem.objective) is None:
        return System(variables, rows)
    constant = at_place(f.constant, floats, "the objective's constant")
    cost = terms(f, "the objective")
    return System(
        variables,
        rows,
        Objective("maximize" if problem.sense == -1 else "minimize", cost, constant),
    )


def pulp_variable(variable: Any, floats: Floats) -> Variable:
    """PuLP keeps a binary variable as an integer one with bounds."""
    name, kind = variable.name, variable.cat
    if kind not in ("Continuous", "Integer", "Binary"):
        raise InputError(f"{name!r} has the category {kind!r}, which PuLP does not define")
    sides = sides_of(variable.lowBound, variable.upBound, floats, repr(name))
    is_fixed_whole = len(sides) == 2 and sides[">="] == sides["<="] and sides[">="].denominator == 1
    return Variable(name, sides, integer=kind != "Continuous" and not is_fixed_whole)
