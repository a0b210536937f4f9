"""exactlp as a solver of PuLP: `problem.solve(exactlp.pulp.Solver())`."""

from __future__ import annotations

from typing import Any

import pulp

from exactlp.adapters.pulp_model import rows_of
from exactlp.arithmetic.numbers import nearest_float
from exactlp.errors import LimitReached
from exactlp.library.files import solve
from exactlp.library.results import LinearResult

__all__ = ["Solver"]

_STATUSES = {
    "optimal": pulp.LpStatusOptimal,
    "feasible": pulp.LpStatusOptimal,
    "infeasible": pulp.LpStatusInfeasible,
    "unbounded": pulp.LpStatusUnbounded,
}


class Solver(pulp.LpSolver):  # type: ignore[misc]
    """Writes floats back, and keeps the exact result as `.exact`, here and on the problem.

    `mip=False` relaxes integer variables. Other keywords go to `exactlp.solve`.

    Attributes:
        name: What PuLP calls it.
        exact: The last `LinearResult`, or None.
    """

    name = "exactlp"

    def __init__(
        self, mip: bool = True, msg: bool = False, timeLimit: float | None = None, **settings: Any
    ) -> None:
        super().__init__(mip=mip, msg=msg, timeLimit=timeLimit)
        self._settings = settings
        self.exact: LinearResult | None = None

    def available(self) -> bool:
        """Always true: no outside program is needed."""
        return True

    def copy(self) -> Solver:
        """A solver with the same settings, and no result."""
        return Solver(self.mip, self.msg, self.timeLimit, **self._settings)

    def actualSolve(self, lp: Any, **_: Any) -> int:
        """Solve, write values, duals and slacks into the problem, and return PuLP's status."""
        self.exact = lp.exact = None
        try:
            self.exact = lp.exact = solve(
                lp, **{"time_limit": self.timeLimit, "relax": not self.mip} | self._settings
            )
        except LimitReached:
            status = pulp.LpStatusNotSolved
        else:
            status = _STATUSES[lp.exact.claim]
        if self.msg and self.exact is not None:
            print(self.exact)
        _write_back(lp, self.exact if status == pulp.LpStatusOptimal else None)
        lp.assignStatus(status)
        return int(status)

    actualResolve = actualSolve


def _write_back(lp: Any, result: LinearResult | None) -> None:
    """With CBC's signs. Without an optimum, no value of an earlier solve is left standing."""
    for variable in lp.variables():
        variable.varValue = result and nearest_float((result.point or {}).get(variable.name, 0))
        variable.dj = result and nearest_float((result.reduced_costs or {}).get(variable.name, 0))
    for name, row in rows_of(lp).items():
        row.pi = result and nearest_float((result.duals or {}).get(name, 0))
        row.slack = result and nearest_float(-row.sense * (result.slacks or {})[name])
