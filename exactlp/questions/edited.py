"""A system under edits, of which the solver and the checker each keep their own copy."""

from __future__ import annotations

from collections.abc import Sequence

from exactlp.model.formulas import Definitions, Row
from exactlp.model.options import Options
from exactlp.model.system import Constraint, Objective, System, Variable
from exactlp.questions.certify import Certifier, Speller
from exactlp.sealing.session import Session
from exactlp.solvers.kept import Kept
from exactlp.watch import Watch


class EditedSystem:
    def __init__(self, system: System, options: Options, watch: Watch) -> None:
        self.objective = system.objective
        self.reading = System([], [], note=system.note, trusted_digits=system.trusted_digits)
        self.variables: list[Variable] = []
        self.indices: dict[str, int] = {}
        self.rows: dict[str, Row] = {}
        self.definitions = Definitions()
        self.kept, self._session = Kept(System([], []), options, watch), Session()
        self._names: list[str] = []
        self._members: dict[str, int] = {}
        self._relaxed: dict[str, None] = {}
        for variable in system.variables:
            self.set_variable(variable)
        self._booleans = system.formulas.booleans if system.formulas else ()
        if system.formulas:
            self.definitions.adopt(system.formulas)
        for row in system.constraints:
            self.add(row)
        for assertion in system.formulas.assertions if system.formulas else ():
            self.add(assertion)

    def now(
        self,
        objective: Objective | None,
        goal: Sequence[Row] = (),
        variables: Sequence[Variable] = (),
        rows: Sequence[Row] = (),
    ) -> System:
        """With these further rows and variables. A variable replaces the one of its name."""
        by_name = (
            {variable.name: variable for variable in (*self.variables, *variables)}
            if variables
            else {}
        )
        system = self.definitions.system(
            list(by_name.values() or self.variables), [*self.rows.values(), *rows], objective, goal
        )
        return system._replace(
            formulas=system.formulas and system.formulas._replace(booleans=self._booleans),
            note=self.reading.note,
            trusted_digits=self.reading.trusted_digits,
        )

    def set_variable(self, variable: Variable) -> None:
        self._session.put("variables", *Speller(()).variables([variable]))
        if variable.integer:
            self._relaxed[variable.name] = None
        if (j := self.indices.setdefault(variable.name, len(self._names))) < len(self._names):
            self.variables[j] = variable
            self.kept.set_bounds(j, variable)
        else:
            self._names.append(variable.name)
            self.variables.append(variable)
            self.kept.add_variable(variable)

    def add(self, row: Row) -> None:
        if isinstance(row, Constraint):
            self._session.put("constraints", *Speller(self._names).rows([row]))
            self._members[row.name] = self.kept.add(row)
        self.rows[row.name] = row

    def remove(self, name: str) -> None:
        if isinstance(self.rows.pop(name), Constraint):
            self._session.remove(name)
            self.kept.remove(self._members.pop(name))

    @property
    def has_formulas(self) -> bool:
        return len(self.rows) > len(self._members)

    def certifier(self, objective: Objective | None, goal: Sequence[Constraint] = ()) -> Certifier:
        question = Speller(self._names).question(objective, goal, list(self._relaxed))
        return Certifier(
            self.kept.conditions, self._names, lambda: question, self.kept.watch, self._session
        )
