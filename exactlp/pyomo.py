"""exactlp as a solver of Pyomo. Importing this registers `SolverFactory("exactlp")`."""

from __future__ import annotations

from importlib.metadata import version
from typing import Any

from pyomo.common.collections import Bunch
from pyomo.core.base.PyomoModel import ModelSolutions
from pyomo.core.expr.symbol_map import SymbolMap
from pyomo.opt import (
    Solution,
    SolutionStatus,
    SolverFactory,
    SolverResults,
    SolverStatus,
    TerminationCondition,
)

from exactlp.adapters.models import check_version
from exactlp.adapters.pyomo_model import PyomoReader
from exactlp.arithmetic.numbers import nearest_float
from exactlp.errors import LimitReached
from exactlp.formats.reading import Reading
from exactlp.formats.text.floats import Floats
from exactlp.library.files import Problem, solve
from exactlp.library.request import new_watch
from exactlp.library.results import LinearResult

__all__ = ["Solver"]

_CONDITIONS = {
    "optimal": TerminationCondition.optimal,
    "feasible": TerminationCondition.optimal,
    "infeasible": TerminationCondition.infeasible,
    "unbounded": TerminationCondition.unbounded,
}
_WITHOUT_EFFECT = (
    "keepfiles",
    "symbolic_solver_labels",
    "report_timing",
    "solver_io",
    "warmstart",
    "suffixes",
)


class Solver:
    """Loads floats into the model, and keeps the exact result as `.exact`.

    Attributes:
        name: What `SolverFactory` knows it by.
        options: Keywords of `exactlp.solve`, for every solve.
        exact: The last `LinearResult`, or None.
    """

    name = "exactlp"

    def __init__(self, options: dict[str, Any] | None = None, **settings: Any) -> None:
        self.options = Bunch(**(options or {}) | settings)
        self.exact: LinearResult | None = None

    def __enter__(self) -> Solver:
        return self

    def __exit__(self, *error: object) -> None:
        """There is nothing to release."""

    def available(self, exception_flag: bool = True) -> bool:
        """Always true: no outside program is needed."""
        return True

    def license_is_valid(self) -> bool:
        """Always true: no licence is needed."""
        return True

    def version(self) -> tuple[int, ...]:
        """exactlp's version."""
        return tuple(map(int, version("exactlp").split(".")))

    def solve(
        self,
        model: Any,
        tee: bool = False,
        load_solutions: bool = True,
        timelimit: float | None = None,
        options: dict[str, Any] | None = None,
        **settings: Any,
    ) -> Any:
        """Solve a concrete model, and return Pyomo's `SolverResults`.

        `tee` prints the answer, and `timelimit` is in seconds. Other keywords, and `options`, go to
        `exactlp.solve`.
        """
        settings = {"time_limit": timelimit, **self.options, **(options or {}), **settings}
        settings = {key: value for key, value in settings.items() if key not in _WITHOUT_EFFECT}
        self.exact, results = None, SolverResults()
        results.solver.name = self.name
        check_version("pyomo")
        floats, limit = Floats(settings.pop("floats", None)), settings.pop("time_limit")
        try:
            with new_watch(limit) as watch:
                reader = PyomoReader(model, floats)
            problem = Problem(Reading(floats.marked(reader.system), "Pyomo", [], []))
            self.exact = exact = solve(problem, time_limit=watch.remaining(), **settings)
        except LimitReached as error:
            results.solver.status, results.solver.message = SolverStatus.aborted, str(error)
            results.solver.termination_condition = TerminationCondition.maxTimeLimit
            return results
        if tee:
            print(exact)
        condition = results.solver.termination_condition = _CONDITIONS[exact.claim]
        results.solver.status = TerminationCondition.to_solver_status(condition)
        if exact.objective is not None:
            results.problem.lower_bound = results.problem.upper_bound = nearest_float(
                exact.objective
            )
        if condition == TerminationCondition.optimal:
            _add_solution(results, reader, exact)
            if load_solutions:
                # A block has no store of solutions of its own.
                getattr(model, "solutions", ModelSolutions(model)).load_from(results)
                results.solution.clear()
        return results


def _add_solution(results: Any, reader: PyomoReader, exact: LinearResult) -> None:
    """Pyomo copies `Dual` and `Rc` into the model's suffixes, if it has them."""
    solution, symbols = Solution(), SymbolMap()
    solution.status, solution._cuid = SolutionStatus.optimal, False
    point, costs, duals = exact.point or {}, exact.reduced_costs or {}, exact.duals or {}
    for j, variable in enumerate(reader.variables):
        if j in reader.used and not variable.fixed:
            symbols.addSymbol(variable, name := variable.name)
            solution.variable[name] = {
                "Value": nearest_float(point[name]),
                "Rc": nearest_float(costs.get(name, 0)),
            }
    for constraint in reader.constraints:
        symbols.addSymbol(constraint, name := constraint.name)
        solution.constraint[name] = {"Dual": nearest_float(duals.get(name, 0))}
    results.solution.insert(solution)
    results._smap = symbols


SolverFactory.register("exactlp", doc="Exact linear programming, with a certificate")(Solver)
