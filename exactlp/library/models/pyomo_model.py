"""A Pyomo model as a system."""

from __future__ import annotations

from math import inf
from typing import Any

import pyomo.environ as pyomo

from exactlp.errors import InputError
from exactlp.library.models.pyomo_terms import Expressions
from exactlp.linear.model import Constraint, Objective, Sides, System, Variable

_UNDERSTOOD = """
    Block BuildAction BuildCheck Constraint Expression Objective Param Port RangeSet Set SetOf
    Suffix Var
"""


class PyomoReader(Expressions):
    def __init__(self, model: Any, floats: str | None) -> None:
        if not hasattr(model, "component_data_objects") or not hasattr(model, "parent_component"):
            raise InputError("this is not a Pyomo ConcreteModel")
        if not model.parent_component().is_constructed():
            raise InputError("this Pyomo model is abstract; pass what `create_instance` returns")
        for part in model.component_objects(active=True):
            if (kind := part.ctype.__name__) not in _UNDERSTOOD.split():
                raise InputError(f"{part.name!r} is a Pyomo {kind}, which is not linear")
        super().__init__(floats)
        for variable in model.component_data_objects(pyomo.Var, active=True):
            self._index(variable)
        self.constraints = list(model.component_data_objects(pyomo.Constraint, active=True))
        rows = list(map(self._row, self.constraints))
        objectives = list(model.component_data_objects(pyomo.Objective, active=True))
        if len(objectives) > 1:
            raise InputError(
                f"both {objectives[0].name!r} and {objectives[1].name!r} are active objectives"
            )
        objective = None
        for f in objectives:
            terms, constant = self._sum(f.expr, f"the objective {f.name!r}")
            objective = Objective("minimize" if f.is_minimizing() else "maximize", terms, constant)
        variables = [self._variable(j, variable) for j, variable in enumerate(self.variables)]
        if len({variable.name for variable in variables}) < len(variables):
            raise InputError("two variables have one name, so some belong to another model")
        self.system = System(variables, rows, objective)

    def _row(self, constraint: Any) -> Constraint:
        place = f"the constraint {constraint.name!r}"
        lower, body, upper = constraint.to_bounded_expression()
        terms, constant = self._sum(body, place)
        sides = self._sides(lower, upper, place)
        return Constraint(constraint.name, terms, {r: side - constant for r, side in sides.items()})

    def _variable(self, j: int, variable: Any) -> Variable:
        place = f"the variable {variable.name!r}"
        if variable.fixed:  # as in Pyomo's own writers, its bounds no longer count
            self._place = place
            return Variable(variable.name, {"=": self._value(variable)})
        if not (variable.is_continuous() or variable.is_integer()):
            raise InputError(f"{place} has a domain that is no interval")
        sides = self._sides(variable.lower, variable.upper, place)
        return Variable(variable.name, sides, integer=j in self._used and variable.is_integer())

    def _sides(self, lower: Any, upper: Any, place: str) -> Sides:
        sides = {}
        for relation, end, missing in ((">=", lower, -inf), ("<=", upper, inf)):
            if end is not None and pyomo.value(end, exception=False) != missing:
                sides[relation] = self._constant(self._sum(end, place), end)
        return {"=": sides[">="]} if len(sides) == 2 and sides[">="] == sides["<="] else sides
