"""A Pyomo model as a system."""

from __future__ import annotations

from typing import Any

import pyomo.environ as pyomo

from exactlp.adapters.pyomo_terms import Expressions
from exactlp.errors import InputError
from exactlp.formats.text.floats import Floats
from exactlp.model.conditions import Constraint, Objective
from exactlp.model.system import System

UNDERSTOOD = """
    Block BuildAction BuildCheck Constraint ContinuousSet Expression Objective Param Port RangeSet
    Set SetOf Suffix Var
"""
# Suffixes that are sent to a solver to guide it, and leave the problem as it is.
_HINTS = """
    dual rc slack urc lrc scaling_factor priority direction sstatus status lazy
    ipopt_zL_in ipopt_zU_in ipopt_zL_out ipopt_zU_out
"""
_SOS_SUFFIXES = ("sosno", "ref", "sos", "sosref")
_ADVICE = {
    **dict.fromkeys(("DerivativeVar", "Integral"), "; apply a dae discretisation first"),
    **dict.fromkeys(("Disjunct", "Disjunction"), "; apply a gdp transformation first"),
    "Arc": "; apply network.expand_arcs first",
}


class PyomoReader(Expressions):
    def __init__(self, model: Any, floats: Floats) -> None:
        _check_components(model)
        if any(part.ctype.__name__ == "ContinuousSet" for part in model.component_objects()):
            floats = floats.of_tool("pyomo", "simplest")  # it is Pyomo that rounded 1 / step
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
            terms, constant = self.sum(f.expr, f"the objective {f.name!r}")
            objective = Objective("minimize" if f.is_minimizing() else "maximize", terms, constant)
        variables = list(map(self.declaration, range(len(self.variables))))
        if len({variable.name for variable in variables}) < len(variables):
            raise InputError("two variables have one name, so some belong to another model")
        idle = (v for j, v in enumerate(self.variables) if j not in self.used and not v.fixed)
        integers = {variable.name for variable in idle if variable.is_integer()}
        domains = {id(variable.domain) for variable in self.variables}
        is_open = id(pyomo.PositiveReals) in domains or id(pyomo.NegativeReals) in domains
        note = "PositiveReals and NegativeReals include 0, as for Pyomo's solvers" * is_open
        self.system = System(variables, rows, objective)._replace(note=note, idle_integers=integers)

    def _row(self, constraint: Any) -> Constraint:
        place = f"the constraint {constraint.name!r}"
        lower, body, upper = constraint.to_bounded_expression()
        terms, constant = self.sum(body, place)
        sides = self.sides(lower, upper, place)
        return Constraint(constraint.name, terms, {r: side - constant for r, side in sides.items()})


def _check_components(model: Any) -> None:
    if not hasattr(model, "component_data_objects") or not hasattr(model, "parent_component"):
        raise InputError("this is not a Pyomo ConcreteModel")
    if not model.parent_component().is_constructed():
        raise InputError("this Pyomo model is abstract; pass what `create_instance` returns")
    if model.is_indexed() or not model.active:
        state = "indexed; pass one of its blocks" if model.is_indexed() else "not active"
        raise InputError(f"the block {model.name!r} is {state}")
    for part in model.component_objects(active=True):
        if (kind := part.ctype.__name__) not in UNDERSTOOD.split():
            raise InputError(
                f"{part.name!r} is a Pyomo {kind}, which is not supported{_ADVICE.get(kind, '')}"
            )
        if kind == "Suffix" and len(part):
            if part.local_name in _SOS_SUFFIXES:
                raise InputError(
                    f"the suffix {part.name!r} gives special ordered sets (SOS), "
                    "which are not supported"
                )
            if part.export_enabled() and part.local_name not in _HINTS.split():
                raise InputError(
                    f"the suffix {part.name!r} is meant for the solver, and is not known here; "
                    "make it Suffix.LOCAL if it does not change the problem"
                )
