"""The flags of `solve` that depend on what was read: --reduced and --plot."""

from __future__ import annotations

from importlib.util import find_spec

from exactlp.commands.output import check_destination, deliver, say
from exactlp.errors import InputError
from exactlp.formats.detection import written_extension
from exactlp.formats.reading import Reading
from exactlp.formats.text.wording import counted
from exactlp.model.answer import Answer
from exactlp.model.options import Request
from exactlp.model.system import System
from exactlp.questions.table import entry_for


def check_pictures(trace: str | None, plot: str | None, inputs: list[str | None]) -> None:
    for path in (trace, plot):
        if path is not None:
            check_destination(path, inputs)
    if plot is not None and written_extension(plot) not in ("png", "svg", "pdf"):
        raise InputError(f"{plot}: a plot's name ends in .png, .svg or .pdf")
    if plot is not None and find_spec("matplotlib") is None:
        raise InputError("--plot needs matplotlib: install exactlp with its `plot` extra")


class Extras:
    def __init__(self, path: str, reading: Reading, reduced: str | None, plot: str | None) -> None:
        self.reading, self._path, self._reduced, self._plot = reading, path, reduced, plot
        self.kept: list[str] | None = None  # if a shadow is asked for

    def request(self, request: Request) -> Request:
        """With all that these flags need. What does not fit is refused before any work is done."""
        try:
            return self._fitted(request)
        except InputError as error:
            raise InputError(f"{self._path}: {error}") from None

    def _fitted(self, request: Request) -> Request:
        problem, reduced = self.reading.problem, self._reduced
        if entry_for(problem, request.goal).name == "project" and isinstance(problem, System):
            return self._for_a_shadow(problem, request)
        if reduced is None:
            return request
        if (format := self.reading.format) not in ("ine", "ineq"):
            raise InputError(f"--reduced is for .ine and .ineq files, and this is {format}")
        if isinstance(problem, System) and problem.hull:
            raise InputError("for the extreme points alone, use --vertices --reduced NAME.ext")
        if written_extension(reduced) in {"ine", "ineq", "ext", "lp", "mps", "smt2"} - {format}:
            raise InputError(
                f"{reduced}: the reduced system keeps the format, so name it .{format}"
            )
        return request._replace(goal="redundant")

    def _for_a_shadow(self, system: System, request: Request) -> Request:
        from exactlp.questions.naming import kept_by
        from exactlp.questions.projection import shadow_format

        self.kept = [system.variables[j].name for j in kept_by(request.keep, system)]
        if self._plot is not None and len(self.kept) != 2:
            raise InputError(f"--plot draws a shadow on two variables, not on {len(self.kept):,}")
        if self._reduced is not None and shadow_format(self._reduced) == "ext":
            return request._replace(keep=request.keep._replace(needs_vertices=True))
        return request

    def write(self, checked: Answer, aside: bool) -> None:
        if self._plot is not None and self.kept is not None:
            from exactlp.commands.plot_shadow import draw_shadow

            deliver(self._plot, draw_shadow(checked, self.kept, written_extension(self._plot)))
        if (path := self._reduced) is None:
            return
        if self.kept is not None:
            from exactlp.questions.projection import shadow_text

            text, words = shadow_text(checked, self.kept, path), f"shadow: {path}"
        elif checked.claim == "redundant":
            from exactlp.formats.writers import system_text

            dropped = set(checked.parts["redundant"])
            rows = [row for row in checked.system.constraints if row.name not in dropped]
            text = system_text(checked.system._replace(rows=rows), self.reading.format)
            words = f"reduced system: {path} ({counted(len(rows), 'constraint')})"
        else:
            say(f"{path} is not written, as the system is infeasible", error=aside)
            return
        deliver(path, text.encode())
        say(*[words] * (path != "-"), error=aside)
