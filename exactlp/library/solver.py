"""Many questions about one system, which may be edited between them."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from os import PathLike
from typing import Any, Literal, Unpack

from exactlp.adapters.arrays import name_of, sides_of
from exactlp.adapters.model_parts import package_of
from exactlp.adapters.models import kind_of
from exactlp.adapters.statements import Statements
from exactlp.errors import InputError, warn
from exactlp.explain.notation import listed, printable
from exactlp.formats.systems.vocabulary import Vocabulary
from exactlp.formats.text.floats import Floats
from exactlp.library.files import Problem, problem_of
from exactlp.library.request import Request, answer, check_request, new_watch, with_remarks
from exactlp.library.results import LinearResult, ProofResult
from exactlp.library.settings import Settings, split_settings
from exactlp.model.formulas import Row, roots_of
from exactlp.model.system import Constraint, Objective, System, Variable
from exactlp.questions.answer import answer_with
from exactlp.questions.edited import EditedSystem
from exactlp.questions.implication import prove_with
from exactlp.sealing import Checked
from exactlp.watch import Watch

_MOST_HINTS = 3  # each takes a pass over all names


class Solver:
    """Keeps its basis between questions. Each result is about the system as it stood then.

    >>> solver = Solver({"p": "2 x + y <= 4", "q": "x + 2 y <= 5"})
    >>> solver.maximize("x + y").duals
    {'p': Fraction(1, 3), 'q': Fraction(1, 3)}
    >>> solver.set_bounds("x", None, 0)
    >>> solver.prove("x + y < 3").holds
    True
    """

    def __init__(
        self,
        problem: Any = (),
        method: str = "auto",
        time_limit: float | None = None,
        *,
        goal: str | None = None,
        relax: bool = False,
        irreducible: bool = False,
        **settings: Unpack[Settings],
    ) -> None:
        options, self._floats = split_settings(method, settings)
        self._floats.chosen_in = "Solver(...) itself"
        self._request = Request(goal, options.settled(goal), time_limit, relax, irreducible)
        is_empty = isinstance(problem, list | tuple | dict) and not problem
        with new_watch(time_limit) as watch:
            system = System([], []) if is_empty else problem_of(problem, Floats(self._floats.rule))
        if not isinstance(system, System):
            raise InputError("a Solver takes a linear system, and this is a matrix")
        check_request(system, self._request)
        self._system = EditedSystem(system, self._request.options, watch)
        self._numbered = len(system.constraints)
        self._vocabulary = Vocabulary(self._system.indices)
        self._symbols = dict(system.symbols)
        # In a file or a model the names are settled, so a new one is likely a slip.
        self._warns_of_names = isinstance(problem, str | PathLike | Problem) or kind_of(problem)
        self._undeclared = (
            set() if self._warns_of_names else {v.name for v in system.variables if not v.sides}
        )
        self._as_read = system.variables
        self._idle_integers = system.idle_integers

    def __repr__(self) -> str:
        system = self._system
        return f"<Solver; variables: {len(system.variables)}, constraints: {len(system.rows)}>"

    def solve(self, *, time_limit: float | None = None) -> LinearResult:
        """As `exactlp.solve`: the optimum if the problem has an objective, or else a point."""
        goal = "interior" if self._request.goal == "max-support" else self._request.goal
        return self._question(goal or self._system.objective or "feasibility", time_limit)

    def minimize(self, f: Any, *, time_limit: float | None = None) -> LinearResult:
        """`f` is a string, a SymPy term, or coefficients by name. It serves this call alone."""
        return self._optimise("minimize", f, time_limit)

    def maximize(self, f: Any, *, time_limit: float | None = None) -> LinearResult:
        return self._optimise("maximize", f, time_limit)

    def prove(self, goal: Any, *, time_limit: float | None = None) -> ProofResult:
        with self._watching(time_limit) as watch:
            statements = self._statements()
            if not (targets := statements.constraints(goal, "goal", "goal")):
                raise InputError("there is no goal")
            if system := self._apart(statements, None, targets):
                return ProofResult(
                    answer(
                        system, self._request._replace(goal=None, irreducible=False), watch, targets
                    )
                )
            rows = [row for row in targets if isinstance(row, Constraint)]
            checked = prove_with(self._system.kept, self._system.certifier(None, rows), rows)
            return ProofResult(self._finished(checked, None, rows, None, watch))

    def pinned(self, *, time_limit: float | None = None) -> LinearResult:
        """`.pinned` has the variables that take one value over the whole feasible set."""
        return self._question("pinned", time_limit)

    def ranges(self, names: Any = None, *, time_limit: float | None = None) -> LinearResult:
        """`.ranges` has the least and greatest value of these variables, or of all."""
        chosen = None if names is None else list(dict.fromkeys(map(self._index, _several(names))))
        return self._question("ranges", time_limit, chosen)

    def redundant(self, *, time_limit: float | None = None) -> LinearResult:
        """`.redundant` lists constraints that can all be dropped together. None is dropped."""
        return self._question("redundant", time_limit)

    def add(self, constraints: Any) -> list[str]:
        """Add all of these or none, and return their names. A new variable is free."""
        statements, rows = self._statements(), self._system.rows
        constraints = [constraints] if package_of(constraints) else constraints
        first = 1 if isinstance(constraints, Mapping) else self._free_number()
        new = statements.constraints(constraints, "constraint", "c", first)
        for row in new:
            if row.name in rows or self._parts(row.name):
                raise InputError(f"the name {row.name!r} is repeated")
        for name in constraints if isinstance(constraints, Mapping) else ():
            if str(name) in rows or self._parts(str(name)):
                raise InputError(f"the name {str(name)!r} is repeated")
        new += [row for row in statements.assumptions() if row.name not in rows]
        brought = self._brought(statements, None, new)
        if self._warns_of_names:
            self._warn_of_new_names(brought, "; add_variable declares one")
        statements.give_warnings()
        for variable in brought:
            self._system.set_variable(variable)
        self._undeclared.update(v.name for v in statements.new_variables())
        self._undeclared.difference_update(statements.parts.declared)
        self._symbols = self._symbols | statements.symbols if statements.symbols else self._symbols
        for row in new:
            self._system.add(row)
        self._numbered += len(new)
        return [row.name for row in new]

    def add_variable(
        self, name: Any, low: Any = None, high: Any = None, integer: bool = False
    ) -> None:
        """Declare a new variable. None is no bound. An integer one needs `relax=True`."""
        if not (text := name_of(name)) or text[0] == "\0" or text in self._system.indices:
            raise InputError(
                f"the name {text!r} is {'repeated' if text.strip(chr(0)) else 'empty'}"
            )
        sides = sides_of(low, high, self._floats, text)
        variable = Variable(text, sides, integer=bool(integer))
        check_request(System([variable], []), self._request)
        self._system.set_variable(variable)
        if package_of(name) and not sides:
            self._undeclared.add(text)

    def remove(self, name: Any) -> None:
        """Remove a constraint, with its parts `name.1`, `name.2`; or several, all or none."""
        doomed: dict[str, None] = {}
        for one in map(str, _several(name)):
            found = [one] if one in self._system.rows else self._parts(one)
            if not found:
                raise InputError(f"there is no constraint {one!r}")
            if not doomed.keys().isdisjoint(found):
                raise InputError(f"the name {one!r} is repeated")
            doomed |= dict.fromkeys(found)
        for one in doomed:
            self._system.remove(one)

    def set_bounds(self, name: Any, low: Any, high: Any) -> None:
        """Replace both bounds of a variable. None is no bound."""
        variable = self._system.variables[self._index(name)]
        sides = sides_of(low, high, self._floats, variable.name)
        self._system.set_variable(variable._replace(sides=sides, default_lower=False))
        self._undeclared.discard(variable.name)

    def _optimise(
        self, sense: Literal["minimize", "maximize"], f: Any, limit: float | None
    ) -> LinearResult:
        for name in f if isinstance(f, Mapping) and not package_of(f) else ():
            if package_of(name) not in ("pulp", "pyomo"):
                self._index(name)
        with self._watching(limit) as watch:
            statements = self._statements()
            objective = statements.objective(sense, f)
            if system := self._apart(statements, objective, ()):
                return LinearResult(answer(system, self._request._replace(goal=None), watch))
            return self._ask(objective, watch)

    def _question(
        self, goal: str | Objective, limit: float | None, chosen: Sequence[int] | None = None
    ) -> LinearResult:
        with self._watching(limit) as watch:
            return self._ask(goal, watch, chosen)

    def _ask(
        self, goal: str | Objective, watch: Watch, chosen: Sequence[int] | None = None
    ) -> LinearResult:
        system, irreducible = self._system, self._request.irreducible
        objective = goal if isinstance(goal, Objective) else system.objective
        named = goal if isinstance(goal, str) else None
        if goal == "redundant" or system.has_formulas or (objective and objective.defined):
            request = self._request._replace(goal=named)
            return LinearResult(answer(self._marked(system.now(objective)), request, watch))
        certifier = system.certifier(objective)
        checked = answer_with(system.kept, certifier, goal, irreducible, chosen=chosen)
        return LinearResult(self._finished(checked, objective, (), named, watch))

    def _finished(
        self,
        checked: Checked,
        objective: Objective | None,
        goal: Sequence[Row],
        named: str | None,
        watch: Watch,
    ) -> Checked:
        """With what the reading has to say of an answer from the kept basis."""
        system = self._marked(self._system.reading)
        if system.trusted_digits:  # only then are its rows needed
            system = self._marked(self._system.now(objective))
        return with_remarks(checked, system, goal, self._request._replace(goal=named), watch)

    def _marked(self, system: System) -> System:
        return self._floats.marked(system._replace(symbols=self._symbols))

    @contextmanager
    def _watching(self, limit: float | None) -> Iterator[Watch]:
        with new_watch(self._request.time_limit if limit is None else limit) as watch:
            watch.tick()
            self._system.kept.watch = watch
            try:
                yield watch
            except (KeyboardInterrupt, MemoryError):  # either may have struck in mid-update
                self._system = EditedSystem(
                    self._system.now(self._system.objective), self._request.options, watch
                )
                self._vocabulary = Vocabulary(self._system.indices)
                raise

    def _statements(self) -> Statements:
        return Statements(self._floats, self._vocabulary, self._system.definitions)

    def _apart(
        self, statements: Statements, objective: Objective | None, goal: Sequence[Row]
    ) -> System | None:
        """The system for one question that needs cases, or brings variables or signs of its own."""
        system = self._system
        signs = [row for row in statements.assumptions() if row.name not in system.rows]
        brought = self._brought(statements, objective, goal)
        self._warn_of_new_names(brought, "")
        statements.give_warnings()
        self._symbols = self._symbols | statements.symbols if statements.symbols else self._symbols
        if not (brought or signs or system.has_formulas or roots_of(goal)):
            return None
        return self._marked(system.now(objective, goal, brought, signs))

    def _brought(
        self, statements: Statements, objective: Objective | None, rows: Sequence[Row]
    ) -> list[Variable]:
        """The variables that are new, or that only now show their bounds or their integrality."""
        system = self._system
        declared = statements.parts.declared
        brought = {name: declared[name] for name in declared.keys() & self._undeclared}
        for name in (declared.keys() & system.indices.keys()) - brought.keys():
            j = system.indices[name]
            known = [system.variables[j], *self._as_read[j : j + 1]]
            if name not in self._idle_integers and not any(
                (v.sides, v.integer) == (declared[name].sides, declared[name].integer)
                for v in known
            ):
                warn(f"the system has its own {name!r}, whose bounds and integrality count")
        if self._idle_integers:
            roots = [*roots_of(rows), *(objective.defined if objective else ())]
            used = {statements.indices[name] for name in system.definitions.variables_in(roots)}
            used.update(
                *(
                    part.terms
                    for part in (*rows, objective)
                    if isinstance(part, Constraint | Objective)
                )
            )
            for name in self._idle_integers:
                if (j := system.indices[name]) in used and not system.variables[j].integer:
                    brought[name] = system.variables[j]._replace(integer=True)
        variables = [*brought.values(), *statements.new_variables()]
        check_request(System(variables, []), self._request)
        return variables

    def _warn_of_new_names(self, variables: Sequence[Variable], advice: str) -> None:
        if new := [v.name for v in variables if v.name not in self._system.indices]:
            hints = [name + self._nearest(name) for name in new[:_MOST_HINTS]] + new[_MOST_HINTS:]
            what = "the constraints have" if advice else "the question has"
            names = listed(list(map(printable, hints)))
            warn(f"{what} variables that the system lacks: {names}{advice}")

    def _nearest(self, name: str) -> str:
        from difflib import get_close_matches

        folded = {known.casefold(): known for known in self._system.indices}
        found = get_close_matches(name.casefold(), folded, 1, 0)
        return f" (the nearest that it has is {folded[found[0]]})" if found else ""

    def _index(self, name: Any) -> int:
        if (text := name_of(name)) not in self._system.indices:
            raise InputError(f"there is no variable {text!r}{self._nearest(text)}")
        return self._system.indices[text]

    def _parts(self, name: str) -> list[str]:
        if f"{name}.1" not in self._system.rows and f"{name}.2" not in self._system.rows:
            return []
        pattern = re.compile(rf"{re.escape(name)}\.[0-9]+")
        return list(filter(pattern.fullmatch, self._system.rows))

    def _free_number(self) -> int:
        """From which `c1`, `c2`, ... have never been taken."""
        taken = (re.fullmatch(r"c([0-9]{1,18})(?:\.[0-9]+)?", name) for name in self._system.rows)
        return 1 + max(self._numbered, *(int(match[1]) for match in taken if match), 0)


def _several(names: Any) -> Iterable[Any]:
    is_one = package_of(names) and not isinstance(names, list)
    return (
        names if isinstance(names, Iterable) and not (isinstance(names, str) or is_one) else [names]
    )
