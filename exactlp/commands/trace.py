"""--trace and --plot: a record of each rescaling and removal. Floats here are for the eye only."""

from __future__ import annotations

import json
from math import log2
from typing import Any

from exactlp.commands.output import deliver
from exactlp.formats.detection import written_extension
from exactlp.watch import Event, Watch


class Recorder:
    def __init__(self, trace: str | None, plot: str | None) -> None:
        self._trace, self._plot = trace, plot
        self._records: list[dict[str, Any]] = []

    def __call__(self, watch: Watch, event: Event) -> None:
        growth = event.state.guaranteed_growth
        self._records.append(
            {
                "event": event.kind,
                "algorithm": event.algorithm,
                "rescalings": watch.rescalings,
                "steps": watch.steps,
                "log2_potential": _log2(event.state.potential()),
                "log2_guaranteed_growth": growth and _log2(growth),
                "bits": int(event.state.bit_length()),
                "columns": list(event.columns),
                "cause": event.cause,
                **{f"removed_by_{cause}": count for cause, count in watch.removals.items()},
            }
        )

    def write(self) -> None:
        if self._trace is not None:
            lines = (json.dumps(r) + "\n" for r in self._records if r["event"] != "start")
            deliver(self._trace, "".join(lines).encode())
        if self._plot is not None:
            from exactlp.commands.plot import draw_potential

            deliver(self._plot, draw_potential(self._records, written_extension(self._plot)))


def _log2(fraction: tuple[int, int]) -> float:
    return round(log2(int(fraction[0])) - log2(int(fraction[1])), 4)
