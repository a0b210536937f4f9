"""Ask HiGHS for a basis. Its verdict only chooses which certificate to look for first."""

from __future__ import annotations

from collections.abc import Callable
from threading import Event, Lock, Thread
from typing import Any, Literal, NamedTuple, TypeAlias

from exactlp.solvers.simplex.doubles import Doubles
from exactlp.solvers.simplex.highs_import import bindings
from exactlp.solvers.simplex.program import Basis
from exactlp.watch import Watch

_POLL_SECONDS = 0.04  # between looks at the clock
_SIMPLEX_HEAD_START = 0.08  # seconds; after it the interior-point method runs on a second core
_MOST_COLUMNS_WITHOUT_NUMPY = 12_000  # setting more costs one by one outlasts loading NumPy
_ITERATIONS_PER_VARIABLE = 50  # of the simplex method, beyond which it is cycling
_MOST_IPM_ITERATIONS = 300  # beyond which it has stalled
_PRIMAL_SIMPLEX = 4  # HiGHS's code for that strategy
AS_GIVEN = {
    "small_matrix_value": 1e-12,
    "primal_feasibility_tolerance": 1e-9,
    "dual_feasibility_tolerance": 1e-9,
}
# Scaling by the entries would undo the units. Devex pricing is cheaper where solves fill in.
_IN_UNITS = {"simplex_scale_strategy": 0, "simplex_dual_edge_weight_strategy": 1}


Verdict: TypeAlias = Literal["optimal", "infeasible", "unbounded", "no optimum"]
VERDICTS: dict[str, Verdict] = {
    "kOptimal": "optimal",
    "kInfeasible": "infeasible",
    "kUnbounded": "unbounded",
    "kUnboundedOrInfeasible": "no optimum",
}


class Guess(NamedTuple):
    basis: Basis | None
    verdict: Verdict | None


def guess_basis(
    doubles: Doubles,
    watch: Watch,
    start: Basis | None = None,
    presolve: bool = True,
    meanwhile: Callable[[], object] = lambda: None,
) -> Guess:
    """HiGHS runs on its own thread, so that this one can keep the clock and take Ctrl-C.

    The first verdict ends the race, and so does any end of the simplex method.
    """
    if bindings() is None:
        return Guess(None, None)
    finished = Event()
    runs: list[_Run] = []
    try:
        runs.append(_Run(doubles, "simplex", presolve, start, finished, watch))
        second_due = watch.elapsed() + _SIMPLEX_HEAD_START
        is_race = start is None and not doubles.is_in_units
        while runs[0].guess is None:
            if is_race and len(runs) == 1 and watch.elapsed() >= second_due:
                runs.append(_Run(doubles, "ipm", not doubles.suits_primal, None, finished, watch))
            meanwhile()
            watch.wait(finished, _POLL_SECONDS)
            finished.clear()
            watch.stage = f"HiGHS, {' and '.join(run.progress() for run in runs)} iterations"
            if (guess := runs[-1].guess) and guess.verdict and runs[0].guess is None:
                return guess
        return runs[0].guess
    except (RuntimeError, ValueError, ImportError, OSError):
        return Guess(None, None)
    finally:
        for run in runs:
            run.cancel()


def new_model(**options: object) -> Any:
    highs = bindings()._Highs()
    for name, value in {"output_flag": False, "threads": 1, **options}.items():
        highs.setOptionValue(name, value)
    return highs


def iteration_limit(variables: int) -> int:
    """More than a sound run needs."""
    return min(_ITERATIONS_PER_VARIABLE * (variables + 100), 2**31 - 1)


def set_basis(highs: Any, basis: Basis, columns: int, rows: int, is_alien: bool) -> None:
    """HiGHS mends an alien basis if it is incomplete, at some cost."""
    status, start = bindings().HighsBasisStatus, bindings().HighsBasis()
    codes = [status.kUpper if k in basis.at_upper else status.kLower for k in range(columns + rows)]
    for k in basis.basic:
        codes[k] = status.kBasic
    start.col_status, start.row_status = codes[:columns], codes[columns:]
    start.valid, start.alien = not is_alien, is_alien
    highs.setBasis(start)


class _Run:
    def __init__(
        self,
        doubles: Doubles,
        solver: str,
        presolve: bool,
        start: Basis | None,
        finished: Event,
        watch: Watch,
    ) -> None:
        self._core = bindings()
        self.guess: Guess | None = None
        self._finished, self._is_cancelled, self._lock = finished, False, Lock()
        self._iterations = {"simplex": 0} if solver == "simplex" else {"interior-point": 0}
        options: dict[str, object] = {**(_IN_UNITS if doubles.is_in_units else AS_GIVEN)}
        if doubles.suits_primal:
            options["simplex_strategy"] = _PRIMAL_SIMPLEX
        if (seconds := watch.remaining()) is not None:
            options["time_limit"] = seconds
        self._highs = highs = new_model(
            solver=solver,
            presolve="on" if presolve else "off",
            simplex_iteration_limit=iteration_limit(len(doubles.lower)),
            ipm_iteration_limit=_MOST_IPM_ITERATIONS,
            **options,
        )
        self._load(doubles)
        if start is not None:
            set_basis(highs, start, len(doubles.cost), doubles.rows, is_alien=False)
        highs.setCallback(self._called_back, None)
        thread = Thread(target=self._solve)
        thread.start()
        watch.threads.append(thread)

    def progress(self) -> str:
        """The count at the last callback. Callbacks need the interpreter, so few are asked for."""
        self._ask_for_callback()
        return " and ".join(f"{count:,} {method}" for method, count in self._iterations.items())

    def cancel(self) -> None:
        self._is_cancelled = True
        self._ask_for_callback()

    def _ask_for_callback(self) -> None:
        with self._lock:
            if self.guess is None:
                self._highs.startCallback(self._core.cb.kCallbackSimplexInterrupt)
                self._highs.startCallback(self._core.cb.kCallbackIpmInterrupt)

    def _called_back(self, kind: int, text: str, output: Any, control: Any, data: object) -> None:
        kinds = self._core.cb
        is_simplex = int(kind) == int(kinds.kCallbackSimplexInterrupt)
        count = output.simplex_iteration_count if is_simplex else output.ipm_iteration_count
        if count > 0:
            method = "simplex" if is_simplex else "interior-point"
            self._iterations = {**self._iterations, method: count}  # another thread reads it
        with self._lock:
            control.user_interrupt = self._is_cancelled
            if not self._is_cancelled:
                self._highs.stopCallback(kinds.HighsCallbackType(kind))

    def _load(self, doubles: Doubles) -> None:
        n = len(doubles.cost)
        if n > _MOST_COLUMNS_WITHOUT_NUMPY:
            lp = self._core.HighsLp()
            lp.num_col_, lp.col_cost_ = n, doubles.cost
        else:  # the costs are the one field that can only be set whole through NumPy
            for j, cost in enumerate(doubles.cost):
                self._highs.addVar(0.0, 0.0)
                if cost:
                    self._highs.changeColCost(j, cost)
            lp = self._highs.getLp()
        lp.num_row_ = doubles.rows
        lp.col_lower_, lp.row_lower_ = doubles.lower[:n], doubles.lower[n:]
        lp.col_upper_, lp.row_upper_ = doubles.upper[:n], doubles.upper[n:]
        matrix = lp.a_matrix_
        matrix.start_, matrix.index_, matrix.value_ = (
            doubles.starts,
            doubles.indices,
            doubles.values,
        )
        if self._highs.passModel(lp) == self._core.HighsStatus.kError:
            raise ValueError("HiGHS refused the model")

    def _solve(self) -> None:
        try:
            self._highs.run()
            guess = self._read()
        except Exception:  # a failed guess is only a slow route
            guess = Guess(None, None)
        with self._lock:
            self.guess = guess
            del self._highs  # it holds the callback, which holds this: a cycle that Python misses
        self._finished.set()

    def _read(self) -> Guess:
        found, status = self._highs.getBasis(), self._core.HighsBasisStatus
        verdict = VERDICTS.get(self._highs.getModelStatus().name)
        if not found.valid or self._is_cancelled:
            return Guess(None, verdict)
        codes = list(map(int, found.col_status + found.row_status))
        basic, at_upper = (
            frozenset(k for k, code in enumerate(codes) if code == wanted)
            for wanted in (int(status.kBasic), int(status.kUpper))
        )
        return Guess(Basis(basic, at_upper), verdict)
