"""Many questions about one system, which may be edited between them."""

from __future__ import annotations

import re
import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from math import inf
from typing import Any, Literal, Unpack

from exactlp.errors import InputError, InputWarning
from exactlp.library.arrays import at_place, name_of
from exactlp.library.files import problem_of
from exactlp.library.models.parts import package_of
from exactlp.library.request import Request, answer, check_request, new_watch
from exactlp.library.results import LinearResult, ProofResult
from exactlp.library.settings import Settings, split_settings
from exactlp.library.statements import Statements
from exactlp.linear.answer import answer_with
from exactlp.linear.model import Constraint, Objective, System, Variable
from exactlp.logic.definitions import Row, roots_of
from exactlp.logic.edited import EditedSystem
from exactlp.logic.implication import answer_implication, prove_with
from exactlp.logic.notation import Plain
from exactlp.watch import Watch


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
        self._request = Request(goal, options.settled(goal), time_limit, relax, irreducible)
        is_empty = isinstance(problem, list | tuple | dict) and not problem
        system = System([], []) if is_empty else problem_of(problem, self._floats)
        if not isinstance(system, System):
            raise InputError("a Solver takes a linear system, and this is a matrix")
        check_request(system, self._request)
        self._system = EditedSystem(system, self._request.options, new_watch(time_limit))
        self._numbered = len(system.constraints)

    def __repr__(self) -> str:
        system = self._system
        return f"<Solver; variables: {len(system.variables)}, constraints: {len(system.rows)}>"

    def solve(self, *, time_limit: float | None = None) -> LinearResult:
        """As `exactlp.solve`: the optimum if the problem has an objective, or else a point."""
        goal = "interior" if self._request.goal == "max-support" else self._request.goal
        return self._ask(goal or self._system.objective or "feasibility", time_limit)

    def minimize(self, f: Any, *, time_limit: float | None = None) -> LinearResult:
        """`f` is a string, a SymPy term, or coefficients by name. It serves this call alone."""
        return self._optimise("minimize", f, time_limit)

    def maximize(self, f: Any, *, time_limit: float | None = None) -> LinearResult:
        return self._optimise("maximize", f, time_limit)

    def prove(self, goal: Any, *, time_limit: float | None = None) -> ProofResult:
        statements = self._statements()
        if not (targets := statements.constraints(goal, "goal", "goal")):
            raise InputError("there is no goal")
        with self._watching(time_limit) as watch:
            if system := self._apart(statements, None, targets):
                return ProofResult(
                    answer_implication(system, targets, self._request.options, watch)
                )
            rows = [row for row in targets if isinstance(row, Constraint)]
            return ProofResult(
                prove_with(self._system.kept, self._system.certifier(None, rows), rows)
            )

    def pinned(self, *, time_limit: float | None = None) -> LinearResult:
        """`.pinned` has the variables that take one value over the whole feasible set."""
        return self._ask("pinned", time_limit)

    def ranges(self, names: Any = None, *, time_limit: float | None = None) -> LinearResult:
        """`.ranges` has the least and greatest value of these variables, or of all."""
        chosen = None if names is None else list(dict.fromkeys(map(self._index, _several(names))))
        return self._ask("ranges", time_limit, chosen)

    def redundant(self, *, time_limit: float | None = None) -> LinearResult:
        """`.redundant` lists constraints that can all be dropped together. None is dropped."""
        return self._ask("redundant", time_limit)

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
        for name in list(statements.indices)[len(self._system.variables) :]:
            self._system.set_variable(Variable(name, {}))
        for row in new:
            self._system.add(row)
        self._numbered += len(new)
        return [row.name for row in new]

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
        sides = {
            relation: at_place(end, self._floats, f"the {word} bound of {variable.name}")
            for relation, word, end, missing in (
                (">=", "lower", low, -inf),
                ("<=", "upper", high, inf),
            )
            if end is not None and end != missing
        }
        self._system.set_variable(variable._replace(sides=sides, default_lower=False))

    def _optimise(
        self, sense: Literal["minimize", "maximize"], f: Any, limit: float | None
    ) -> LinearResult:
        for name in f if isinstance(f, Mapping) and not package_of(f) else ():
            self._index(name)
        statements = self._statements()
        objective = statements.objective(sense, f)
        system = self._apart(statements, objective, ())
        return self._afresh(system, None, limit) if system else self._ask(objective, limit)

    def _ask(
        self, goal: str | Objective, limit: float | None, chosen: Sequence[int] | None = None
    ) -> LinearResult:
        system, irreducible = self._system, self._request.irreducible
        objective = goal if isinstance(goal, Objective) else system.objective
        if goal == "redundant" or system.has_formulas or (objective and objective.defined):
            return self._afresh(
                system.now(objective), goal if isinstance(goal, str) else None, limit
            )
        with self._watching(limit):
            return LinearResult(
                answer_with(
                    system.kept, system.certifier(objective), goal, irreducible, chosen=chosen
                )
            )

    def _afresh(self, system: System, goal: str | None, limit: float | None) -> LinearResult:
        with self._watching(limit) as watch:
            return LinearResult(answer(system, self._request._replace(goal=goal), watch))

    @contextmanager
    def _watching(self, limit: float | None) -> Iterator[Watch]:
        with new_watch(self._request.time_limit if limit is None else limit) as watch:
            watch.tick()
            self._system.kept.watch = watch
            watch.details |= {"note": self._system.note} if self._system.note else {}
            try:
                yield watch
            except (KeyboardInterrupt, MemoryError):  # either may have struck in mid-update
                self._system = EditedSystem(
                    self._system.now(self._system.objective), self._request.options, watch
                )
                raise

    def _statements(self) -> Statements:
        return Statements(self._floats, self._system.indices, self._system.definitions)

    def _apart(
        self, statements: Statements, objective: Objective | None, goal: Sequence[Row]
    ) -> System | None:
        """The system for one question that needs cases, or brings variables or signs of its own."""
        system = self._system
        signs = [row for row in statements.assumptions() if row.name not in system.rows]
        if len(statements.indices) == len(system.variables) and not (
            signs or system.has_formulas or roots_of(goal)
        ):
            return None
        if new := list(statements.indices)[len(system.variables) :]:
            message = f"the question has variables that the system lacks: {Plain().names(new)}"
            warnings.warn(message, InputWarning, stacklevel=3 if goal else 4)
        return system.now(objective, goal, [Variable(name, {}) for name in new], signs)

    def _index(self, name: Any) -> int:
        if (text := name_of(name)) not in self._system.indices:
            raise InputError(f"there is no variable {text!r}")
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
