"""HiGHS's own branch and bound, on a second core. It only proposes values for the integers."""

from __future__ import annotations

from threading import Event, Thread
from typing import Any

from exactlp.solvers.simplex.highs import new_model
from exactlp.solvers.simplex.highs_import import bindings
from exactlp.solvers.simplex.incremental_highs import IncrementalHighs
from exactlp.watch import Watch

_MOST_NODES = 2000  # it finds its best point early, and spends the rest on a proof
_POLL_SECONDS = 0.02


class Proposal:
    def __init__(self, program: IncrementalHighs, integers: list[int], watch: Watch) -> None:
        core, self._watch = bindings(), watch
        self._highs = highs = new_model(mip_rel_gap=0.0, mip_max_nodes=_MOST_NODES)
        lp, kinds, whole = program.model(), core.HighsVarType, set(integers)
        lp.integrality_ = [
            kinds.kInteger if j in whole else kinds.kContinuous for j in range(program.columns)
        ]
        highs.passModel(lp)
        self._points: list[list[float]] = []
        self._news, self._is_cancelled, self.is_finished = Event(), False, False
        highs.setCallback(self._called_back, None)
        highs.startCallback(core.cb.kCallbackMipImprovingSolution)
        watch.threads.append(thread := Thread(target=self._solve))
        thread.start()

    def wait(self, seconds: float) -> None:
        """For a point, or for HiGHS to give up."""
        end = self._watch.elapsed() + seconds
        while not self._news.is_set() and self._watch.elapsed() < end:
            self._watch.wait(self._news, _POLL_SECONDS)

    def newest(self) -> list[float] | None:
        """Its best point, if that has not been given yet."""
        if not self._points:
            return None
        point = self._points.pop()
        self._points.clear()
        return point

    def cancel(self) -> None:
        """Each callback waits for the interpreter, so none is asked for until now."""
        self._is_cancelled = True
        if highs := self._highs:
            highs.startCallback(bindings().cb.kCallbackMipInterrupt)

    def _called_back(self, kind: int, text: str, output: Any, control: Any, data: object) -> None:
        if int(kind) == int(bindings().cb.kCallbackMipInterrupt):
            control.user_interrupt = self._is_cancelled
        else:
            self._points.append(list(map(float, output.mip_solution)))
            self._news.set()

    def _solve(self) -> None:
        try:
            self._highs.run()
            if (last := self._highs.getSolution()).value_valid:
                self._points.append(last.col_value)
        except Exception:  # no proposal is only a slower search
            pass
        self._highs, self.is_finished = None, True  # it holds the callback, which holds this
        self._news.set()
