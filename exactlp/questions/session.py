"""What is kept between questions about one system: the solver's basis, and the checker's work."""

from __future__ import annotations

from typing import Any

from certificates.incremental import Incremental
from exactlp.model.conditions import Constraint
from exactlp.model.options import Options
from exactlp.model.spelling import Recent, Speller
from exactlp.model.system import Edit, System
from exactlp.solvers.engine import Engine
from exactlp.watch import Watch


class Session:
    """All of it can be rebuilt from the system, so an interrupted one is thrown away."""

    def __init__(self, system: System, options: Options, watch: Watch) -> None:
        self.engine = Engine(system, options, watch)
        self.checker: Incremental | None = None  # the first answer gets the plain one
        self.recent: Recent = {}
        self.unfinished: dict[str, Any] = {}  # by question, until the next edit

    def resume(self, system: System, watch: Watch) -> None:
        """Get ready for a further question."""
        self.engine.watch, self.engine.is_warm = watch, True
        if self.checker is None:
            checker = Incremental()
            _tell(checker, system, Edit(dict(enumerate(system.variables)), dict(system.numbered())))
            self.checker = checker

    def apply(self, edit: Edit) -> None:
        system = self.engine.system
        removed = [row.name for number in edit.rows if (row := system.member(number))]
        self.engine.apply(edit)
        self.unfinished.clear()
        if self.checker is not None:
            for name in removed:
                self.checker.remove(name)
            _tell(self.checker, system, edit)


def _tell(checker: Incremental, system: System, edit: Edit) -> None:
    speller = Speller(system)
    for variable in speller.variables(edit.variables.values()):
        checker.put("variables", variable)
    for row in speller.rows(row for row in edit.rows.values() if isinstance(row, Constraint)):
        checker.put("constraints", row)
