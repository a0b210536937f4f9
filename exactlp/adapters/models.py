"""The models of other tools. No tool is imported until one of its objects appears."""

from __future__ import annotations

import re
import sys
from typing import Any

from exactlp.errors import InputError
from exactlp.formats.text.floats import Floats
from exactlp.model.system import System

# The oldest releases whose models are read.
LOWEST_VERSIONS = {"pulp": ("PuLP", (2, 2)), "pyomo": ("Pyomo", (6, 8))}
_MODELS = {
    ("cobra", "Model"),
    ("pulp", "LpProblem"),
    *(("pyomo", name) for name in ("Block", "BlockData", "_BlockData", "IBlock")),
    ("cvxpy", "Problem"),
    ("gurobipy", "Model"),
    *(("highspy", name) for name in ("Highs", "_Highs", "HighsLp", "HighsModel")),
}
# Tools whose models are not read, by their package, and how each writes a file that is.
_OTHERS = {
    "amplpy": ("AMPL", 'ampl.write("mmodel") writes model.mps'),
    "coptpy": ("COPT", 'model.write("model.lp")'),
    "cplex": ("CPLEX", 'model.write("model.lp")'),
    "cylp": ("CyLP", 'simplex.writeMps("model.mps")'),
    "docplex": ("DOcplex", 'model.export_as_lp("model.lp")'),
    "linopy": ("linopy", 'model.to_file("model.lp")'),
    "mip": ("Python-MIP", 'model.write("model.lp")'),
    "mosek": ("MOSEK", 'task.writedata("model.mps")'),
    "optlang": ("optlang", "the text of model.to_lp(), as model.lp"),
    "ortools": ("OR-Tools", "its MPS export, as model.mps"),
    "picos": ("PICOS", 'problem.write_to_file("model.lp")'),
    "pyoptinterface": ("PyOptInterface", 'model.write("model.lp")'),
    "pyscipopt": ("PySCIPOpt", 'model.writeProblem("model.mps")'),
    "xpress": ("Xpress", 'problem.write("model", "lp")'),
    "z3": ("z3", "the text of solver.sexpr(), as model.smt2"),
}


def kind_of(given: Any) -> str | None:
    classes = {(str(c.__module__).partition(".")[0], c.__name__) for c in type(given).__mro__}
    return next((own[0] for own in classes if own in _MODELS or own[0] in _OTHERS), None)


def check_version(package: str) -> None:
    """Of a package that is loaded."""
    if package in LOWEST_VERSIONS:
        title, lowest = LOWEST_VERSIONS[package]
        found = str(sys.modules[package].__version__)
        if tuple(map(int, re.findall(r"[0-9]+", found)[:2])) < lowest:
            wanted = ".".join(map(str, lowest))
            raise InputError(f"exactlp needs {title} {wanted} or later, and this is {found}")


def system_of(model: Any, floats: Floats) -> System:
    check_version(kind := kind_of(model) or "")
    if kind in _OTHERS:
        title, how = _OTHERS[kind]
        raise InputError(f"exactlp does not read objects of {title}; pass it a file instead: {how}")
    if kind == "cvxpy":
        from exactlp.adapters.cvxpy_model import cvxpy_system

        return cvxpy_system(model, floats)
    if kind in ("gurobipy", "highspy"):
        from exactlp.adapters.solver_models import gurobi_system, highs_system

        return (gurobi_system if kind == "gurobipy" else highs_system)(model, floats)
    if kind == "cobra":
        from exactlp.adapters.cobra_model import flux_system

        return flux_system(model, floats)
    if kind == "pulp":
        from exactlp.adapters.pulp_model import pulp_system

        return pulp_system(model, floats)
    from exactlp.adapters.pyomo_model import PyomoReader

    return PyomoReader(model, floats).system
