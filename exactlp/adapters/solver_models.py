"""The models of gurobipy and highspy, which hold arrays of doubles."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from exactlp.adapters.arrays import at_place, sides_of
from exactlp.errors import InputError
from exactlp.formats.systems.declarations import Declaration
from exactlp.formats.text.floats import Floats
from exactlp.formats.text.names import without_repeats
from exactlp.model.conditions import Constraint, Objective, Sides, Terms, Variable
from exactlp.model.system import System
from exactlp.watch import read_item

_INFINITY = 1e20  # from this size both solvers take a side for none
GUROBI_REFUSALS = {
    "NumQConstrs": "quadratic constraints",
    "NumQNZs": "a quadratic objective",
    "NumSOS": "special ordered sets",
    "NumGenConstrs": "general constraints, such as indicators",
    "NumNLConstrs": "nonlinear constraints",
    "IsNLP": "nonlinear parts",
    "NumPWLObjVars": "a piecewise-linear objective",
    "IsMultiObj": "objectives from setObjectiveN",
    "NumScenarios": "scenarios",
}


def gurobi_system(model: Any, floats: Floats) -> System:
    """Pending changes are applied first, as they are before Gurobi solves or writes it."""
    model.update()
    for attribute, words in GUROBI_REFUSALS.items():
        if getattr(model, attribute, 0):
            raise InputError(f"the model has {words}, which exactlp does not support")
    columns, constraints, variables, rows = model.getVars(), model.getConstrs(), [], []
    for name, v in zip(_names([v.VarName for v in columns], "C"), columns):
        if v.VType not in "CIB":
            raise InputError(f"{name!r} is semi-continuous or semi-integer, which is not supported")
        variable = Variable(name, _sides(v.LB, v.UB, floats, name), integer=v.VType != "C")
        variables.append(Declaration([], True).applied_to(variable) if v.VType == "B" else variable)
    for name, c in zip(_names([c.ConstrName for c in constraints], "R"), constraints):
        row = model.getRow(c)
        entries = [(row.getVar(k).index, row.getCoeff(k)) for k in range(row.size())]
        low, high = {"<": (None, c.RHS), ">": (c.RHS, None), "=": (c.RHS, c.RHS)}[c.Sense]
        rows.append(_row(name, entries, low, high, floats))
    costs = [v.Obj for v in columns]
    return System(variables, rows, _objective(model.ModelSense < 0, costs, model.ObjCon, floats))


def highs_system(given: Any, floats: Floats) -> System:
    if hasattr(given, "getModel"):
        if getattr(given, "getNumLinearObjectives", int)():
            raise InputError(
                "the model has objectives from addLinearObjective, which exactlp does not support"
            )
        given = given.getModel()
    if hasattr(given, "hessian_") and any(given.hessian_.value_):
        raise InputError("the model has a quadratic objective, which exactlp does not support")
    lp = getattr(given, "lp_", given)
    n, m, matrix = lp.num_col_, lp.num_row_, lp.a_matrix_
    kinds = [kind.name for kind in lp.integrality_] or ["kContinuous"] * n
    columns = lp.col_names_ or [""] * n, kinds, lp.col_lower_, lp.col_upper_, lp.col_cost_
    lines = lp.row_names_ or [""] * m, lp.row_lower_, lp.row_upper_
    if matrix.format_.name not in ("kColwise", "kRowwise"):
        raise InputError(f"the matrix has the format {matrix.format_.name}, which is not supported")
    by_rows, index, values = matrix.format_.name == "kRowwise", matrix.index_, matrix.value_
    starts = matrix.start_ if values else [0] * ((m if by_rows else n) + 1)
    is_whole = len(starts) == (m if by_rows else n) + 1 and starts[-1] <= min(
        len(index), len(values)
    )
    if not is_whole or {*map(len, columns)} != {n} or {*map(len, lines)} != {m}:
        raise InputError("the lengths of the model's arrays do not fit num_col_ and num_row_")
    variables, entries = [], [list[tuple[int, float]]() for _ in range(m)]
    for name, kind, low, high in zip(_names(columns[0], "c"), *columns[1:4]):
        if kind not in ("kContinuous", "kInteger"):
            raise InputError(f"{name!r} has the type {kind}, which is not supported")
        variables.append(
            Variable(name, _sides(low, high, floats, name), integer=kind == "kInteger")
        )
    for outer, (start, end) in enumerate(pairwise(starts)):
        for inner, value in zip(index[start:end], values[start:end]):
            if not 0 <= inner < (n if by_rows else m):
                raise InputError(f"the matrix has the index {inner}, which is out of range")
            entries[outer if by_rows else inner].append((inner if by_rows else outer, value))
    rows = [
        _row(name, own, low, high, floats)
        for name, own, low, high in zip(_names(lines[0], "r"), entries, *lines[1:])
    ]
    return System(
        variables, rows, _objective(lp.sense_.name == "kMaximize", columns[4], lp.offset_, floats)
    )


def _names(given: Sequence[str], prefix: str) -> list[str]:
    return without_repeats([name or f"{prefix}{k}" for k, name in enumerate(given)])


def _sides(low: Any, high: Any, floats: Floats, name: str) -> Sides:
    ends = (None if b is None or sign * b >= _INFINITY else b for sign, b in ((-1, low), (1, high)))
    return sides_of(next(ends), next(ends), floats, repr(name))


def _row(
    name: str, entries: list[tuple[int, float]], low: Any, high: Any, floats: Floats
) -> Constraint:
    read_item()
    if len(dict(entries)) < len(entries):
        raise InputError(f"the constraint {name!r} has a variable twice")
    terms: Terms = {j: at_place(a, floats, f"the constraint {name!r}") for j, a in entries if a}
    sides = _sides(low, high, floats, name)
    return Constraint(name, terms, {"=": sides[">="]} if low == high and len(sides) == 2 else sides)


def _objective(
    is_maximum: bool, costs: Sequence[float], constant: float, floats: Floats
) -> Objective | None:
    terms = {j: at_place(c, floats, "the objective") for j, c in enumerate(costs) if c}
    f = Objective(
        "maximize" if is_maximum else "minimize",
        terms,
        at_place(constant, floats, "the objective's constant"),
    )
    return f if f.terms or f.constant else None
