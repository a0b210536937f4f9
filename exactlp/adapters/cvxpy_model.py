"""A CVXPY problem as a system in its own variables, and the answer written back into it."""

from __future__ import annotations

from collections.abc import Mapping
from math import inf
from typing import Any

import numpy as np

from exactlp.adapters.arrays import sides_of
from exactlp.adapters.cvxpy_terms import Expressions, entry_names
from exactlp.arithmetic.numbers import Number, nearest_float
from exactlp.errors import InputError
from exactlp.formats.systems.declarations import Declaration
from exactlp.formats.text.floats import Floats
from exactlp.formats.text.names import named_constraints, without_repeats
from exactlp.model.conditions import Sense, Variable
from exactlp.model.formulas import Definitions, Indices
from exactlp.model.system import System

RELATIONS = {"Inequality": "<=", "NonPos": "<=", "NonNeg": ">=", "Equality": "=", "Zero": "="}
ATTRIBUTES = ("nonneg", "nonpos", "boolean", "integer", "bounds")
_SENSES: dict[str, Sense] = {"Minimize": "minimize", "Maximize": "maximize"}


def cvxpy_system(problem: Any, floats: Floats) -> System:
    variables = [own for v in problem.variables() for own in _variables(v, floats)]
    indices, definitions = Indices(), Definitions()
    for variable in variables:
        if variable.name in indices:
            raise InputError(f"two variables are both called {variable.name!r}")
        indices.declare([variable.name])
    expressions, statements = Expressions(floats, definitions), []
    for c, names in zip(problem.constraints, _row_names(problem)):
        try:
            if (relation := RELATIONS.get(type(c).__name__)) is None:
                raise InputError(f"{type(c).__name__} is not supported")
            for name, (terms, constant) in zip(names, expressions.entries(c.expr)):
                statements.append(
                    (name, definitions.placed([(terms, {relation: -constant})], indices))
                )
        except InputError as error:
            raise InputError(f"the constraint {names[0].partition('[')[0]!r}: {error}") from None
    try:
        [f] = expressions.entries(problem.objective.expr)
    except InputError as error:
        raise InputError(f"the objective: {error}") from None
    objective = definitions.objective(_SENSES[type(problem.objective).__name__], f, indices)
    return System(variables, named_constraints(statements, "c"), objective, definitions)


def _row_names(problem: Any) -> list[list[str]]:
    labels = [getattr(c, "label", None) or f"c{k}" for k, c in enumerate(problem.constraints, 1)]
    return [
        entry_names(name, c.shape) for name, c in zip(without_repeats(labels), problem.constraints)
    ]


def _variables(v: Any, floats: Floats) -> list[Variable]:
    given = {
        key: value
        for key, value in v.attributes.items()
        if value is not None and value is not False
    }
    for key, value in given.items():
        if key not in ATTRIBUTES or (key != "bounds" and value is not True):
            listed = " with a list of entries" * (key in ATTRIBUTES)
            raise InputError(
                f"{v.name()!r} has the attribute {key}{listed}, which is not supported"
            )
    ends = [-inf, inf] if "bounds" not in given else list(v.bounds)
    if any(hasattr(end, "is_constant") or hasattr(end, "toarray") for end in ends):
        raise InputError(
            f"the bounds of {v.name()!r} are not plain numbers; state them as constraints"
        )
    lower, upper = (np.broadcast_to(end, v.shape).ravel() for end in ends)
    variables = []
    for name, low, high in zip(entry_names(v.name(), v.shape), lower, upper):
        low, high = (
            max(low, 0) if "nonneg" in given else low,
            min(high, 0) if "nonpos" in given else high,
        )
        own = Variable(name, sides_of(low, high, floats, repr(name)), integer="integer" in given)
        variables.append(Declaration([], True).applied_to(own) if "boolean" in given else own)
    return variables


def write_back(
    problem: Any,
    claim: str,
    optimum: Number | None,
    point: Mapping[str, Number] | None,
    duals: Mapping[str, Number] | None,
) -> None:
    """As floats, with CVXPY's signs. Nothing of an earlier solve is left standing."""

    def array(values: Mapping[str, Number], names: list[str], shape: Any) -> Any:
        return np.array([nearest_float(values.get(name, 0)) for name in names]).reshape(shape)

    sense = 1 if type(problem.objective).__name__ == "Minimize" else -1
    for v in problem.variables():
        is_known = point is not None and claim == "optimal"
        v.save_value(
            array(point or {}, entry_names(v.name(), v.shape), v.shape) if is_known else None
        )
    for c, names in zip(problem.constraints, _row_names(problem)):
        sign = sense if type(c).__name__ == "NonNeg" else -sense
        c.dual_variables[0].save_value(
            None if duals is None else sign * array(duals, names, c.shape) + 0.0
        )
    problem._status = claim
    problem._value = (
        nearest_float(optimum)
        if optimum is not None
        else sense * (inf if claim == "infeasible" else -inf)
    )
