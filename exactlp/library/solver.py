"""Many questions about one system, which may be edited between them."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from os import PathLike
from typing import Any, Unpack

from exactlp.adapters.arrays import as_vector, at_place, name_of, sides_of
from exactlp.adapters.model_parts import package_of
from exactlp.adapters.models import kind_of
from exactlp.adapters.statements import Statements
from exactlp.arithmetic.numbers import Number
from exactlp.errors import InputError, LimitReached, warn
from exactlp.explain.notation import listed, printable
from exactlp.formats.reading import Reading
from exactlp.formats.systems.vocabulary import Vocabulary
from exactlp.formats.text.floats import Floats
from exactlp.library.files import Problem, problem_of, write_back
from exactlp.library.request import answer, as_requested, jobs_of, new_watch
from exactlp.library.result_types import result_of
from exactlp.library.results import LinearResult, ProofResult
from exactlp.library.settings import Settings, split_settings
from exactlp.library.shadows import Membership, Shadow, ValueFunction
from exactlp.library.studies import Repair, Sensitivity
from exactlp.model.answer import Answer
from exactlp.model.conditions import Objective, Row, Sense, Variable
from exactlp.model.options import Keep, Leeway, Request
from exactlp.model.system import Edit, System
from exactlp.questions.naming import index_of, kept_by, nearest, rows_named
from exactlp.questions.session import Session
from exactlp.watch import Watch

_MOST_HINTS = 3  # each takes a pass over all names
_GENERATED_NAME = re.compile(r"c([0-9]{1,18})(?:\.[0-9]+)?")


class Solver:
    """Keeps its basis between questions. Each result is about the system as it stood then.

    It takes what `exactlp.solve` takes for a linear system, or nothing. An edit is all or nothing,
    even under Ctrl-C. Each question takes a `time_limit` in seconds, in place of the solver's own.

    Examples:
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
        integers: Any = (),
        jobs: int = 1,
        atoms: bool = False,
        **settings: Unpack[Settings],
    ) -> None:
        options, self._floats = split_settings(method, settings)
        self._floats.chosen_in = "Solver(...) itself"
        self._request = Request(
            goal, options.settled(goal), time_limit, relax, irreducible, jobs=jobs_of(jobs)
        )
        is_empty = isinstance(problem, list | tuple | dict) and not problem
        with new_watch(time_limit):
            system = System() if is_empty else problem_of(problem, Floats(self._floats.rule))
        if not isinstance(system, System):
            raise InputError("a Solver takes a linear system, and this is a matrix")
        system = as_requested(system, self._request)
        self._edited = system._replace(definitions=system.definitions.copy())
        self._pending: Edit | None = None  # made, and perhaps not yet carried out
        self._session: Session | None = None
        self._vocabulary, self._takes_atoms = Vocabulary(self._edited.indices), atoms
        # In a file or a model the names are settled, so a new one is likely a slip.
        self._warns_of_names = isinstance(problem, str | PathLike | Problem) or kind_of(problem)
        self._model = problem if kind_of(problem) == "cvxpy" else None
        self._as_read = system.variables
        self._uncounted = len(system.rows) - len(system.constraints)  # in naming new rows
        self._highest = _highest_generated(system.rows)
        (statements := self._statements()).declare_integers(integers)
        self._make(statements.edit([]))

    def __repr__(self) -> str:
        system = self._system
        return f"<Solver; variables: {len(system.variables)}, constraints: {len(system.numbers)}>"

    def __getstate__(self) -> dict[str, Any]:
        """A copy finds its basis afresh: HiGHS's cannot be pickled."""
        return vars(self) | {"_session": None, "_model": None}

    def solve(self, *, time_limit: float | None = None) -> LinearResult:
        """As `exactlp.solve`: the optimum if the problem has an objective, or else a point."""
        result = self._question(self._request.goal, time_limit)
        write_back(self._model, result)
        return result

    @property
    def problem(self) -> Problem:
        """The system as it now stands, with its names and sizes, and `write`."""
        return Problem(Reading(self._floats.marked(self._system), "Solver", [], []))

    def minimize(self, f: Any, *, time_limit: float | None = None) -> LinearResult:
        """The least value of `f`: a string, a SymPy term, or coefficients by name.

        The claim is `optimal`, `unbounded` or `infeasible`. The problem's own objective stays.
        A list is optimised in order of priority, and in it `("maximize", g)` has its own sense.
        """
        return self._optimise("minimize", f, time_limit)

    def maximize(self, f: Any, *, time_limit: float | None = None) -> LinearResult:
        """The greatest value of `f`: a string, a SymPy term, or coefficients by name.

        The claim is `optimal`, `unbounded` or `infeasible`. The problem's own objective stays.
        A list is optimised in order of priority, and in it `("maximize", g)` has its own sense.
        """
        return self._optimise("maximize", f, time_limit)

    def prove(self, goal: Any, *, time_limit: float | None = None) -> ProofResult:
        """Whether a goal, or a list of them, holds at every feasible point.

        Args:
            goal: Strings or SymPy relations, which may use `or`, `!=`, abs, min and max.

        Returns:
            A result that is true if so, with `.multipliers`. If not, it has a `.counterexample`.
        """
        with self._watch(time_limit) as watch:
            statements = self._statements()
            return ProofResult(self._stated(statements, (), statements.goal(goal), watch))

    def pinned(self, *, time_limit: float | None = None, at_optimum: Any = None) -> LinearResult:
        """`.pinned` has the variables that take one value over the whole feasible set.

        With `at_optimum=1` it is over the optimal points, and `.unique` says if there is just one.
        """
        return self._question("pinned", time_limit, at_optimum=self._fraction(at_optimum))

    def ranges(
        self,
        names: Any = None,
        *,
        time_limit: float | None = None,
        jobs: int | None = None,
        at_optimum: Any = None,
    ) -> LinearResult:
        """Find the least and greatest value of the variables with these names, or of all.

        `.ranges` maps each name to `(least, greatest)`, with None for no bound. If the system is
        infeasible, that is the claim, and `.conflict` says why. `jobs` processes share the work.

        The objective is ignored, unless `at_optimum` is a fraction from 0 to 1. Then it may be
        worse than its optimum by (1 − at_optimum) times the optimum's size.

        Raises:
            LimitReached: At the time limit. Its `.partial` has the ranges found so far, and the
                next call goes on from them unless the system has been edited.
        """
        chosen = None if names is None else list(dict.fromkeys(map(self._index, _several(names))))
        jobs = self._request.jobs if jobs is None else jobs_of(jobs)
        return self._question(
            "ranges", time_limit, chosen=chosen, jobs=jobs, at_optimum=self._fraction(at_optimum)
        )

    def repair(
        self,
        weights: Mapping[Any, Any] | None = None,
        *,
        keep: Any = (),
        bounds: bool = False,
        time_limit: float | None = None,
    ) -> Repair:
        """The least total change of right sides that makes the system feasible.

        Args:
            weights: By name, the price of a unit of change, which is otherwise 1. A variable's
                name stands for its bounds, and lets them change.
            keep: The names of those that must stay.
            bounds: Let all bounds change too.
            time_limit: In seconds.

        Examples:
            >>> Solver({"need": "x >= 5", "cap": "2 x <= 4"}).repair().changes
            {'need': Fraction(-3, 1)}
        """
        prices = {
            name_of(n): at_place(w, self._floats, f"the weight of {n!r}")
            for n, w in (weights or {}).items()
        }
        return Repair(
            self._answer("repair", time_limit, leeway=Leeway(prices, _names(keep), bounds))
        )

    def sensitivity(self, names: Any = None, *, time_limit: float | None = None) -> Sensitivity:
        """An optimum, with the intervals of the named right sides and costs, or of all."""
        names = None if names is None else _names(names)
        return Sensitivity(self._answer("sensitivity", time_limit, names=names))

    def redundant(self, *, time_limit: float | None = None) -> LinearResult:
        """`.redundant` lists constraints that can all be dropped together. None is dropped."""
        return self._question("redundant", time_limit)

    def project(self, names: Any, *, time_limit: float | None = None) -> Shadow:
        """The shadow on these variables: what the system says of them alone.

        Raises:
            LimitReached: If the shadow or its proof passes a limit of docs/reference/projection.md.

        Examples:
            >>> Solver(["x <= t", "t < y", "t >= 0"]).project(["x", "y"]).inequalities
            ['y > 0', 'x - y < 0']
        """
        return self._shadow(Keep("only", _names(names)), time_limit)

    def eliminate(self, names: Any, *, time_limit: float | None = None) -> Shadow:
        """The shadow on all variables but these."""
        return self._shadow(Keep("all but", _names(names)), time_limit)

    def vertices(self, names: Any = None, *, time_limit: float | None = None) -> Shadow:
        """The shadow on these variables or on all, with its `.vertices` and `.rays`."""
        keep = Keep() if names is None else Keep("only", _names(names))
        return self._shadow(keep._replace(needs_vertices=True), time_limit)

    def contains(self, point: Any, *, time_limit: float | None = None) -> Membership:
        """Whether a point, as a sequence or by name, is in the hull that the solver was given."""
        system = self._system
        if isinstance(point, Mapping) and system.hull:
            by_name = {name_of(name): x for name, x in point.items()}
            if by_name.keys() != set(system.hull.coordinates):
                raise InputError(f"the point needs just {listed(list(system.hull.coordinates))}")
            point = [by_name[name] for name in system.hull.coordinates]
        values = as_vector(point, self._floats, "the point")
        return Membership(self._answer("contains", time_limit, point=values))

    def value_function(
        self, constraint: Any, side: str | None = None, *, time_limit: float | None = None
    ) -> ValueFunction:
        """The optimum of the solver's objective, as a function of one right side.

        Args:
            constraint: Its name; or a variable's, for a bound.
            side: Its relation, such as `"<="`, if it has two.
            time_limit: In seconds.
        """
        varied = name_of(constraint), side
        return ValueFunction(self._answer("value-function", time_limit, varied=varied))

    def set_objective(self, sense: Sense, f: Any) -> None:
        """Replace the solver's own objective. The sense is `"minimize"` or `"maximize"`."""
        if sense not in ("minimize", "maximize"):
            raise InputError(f"the sense is 'minimize' or 'maximize', not {sense!r}")
        objective = (statements := self._statements()).objectives(sense, f)
        edit = self._vetted(statements, [])
        self._warn_of_new_names(statements, "the objective has", "")
        statements.give_warnings()
        self._make(edit)
        self._edited = self._edited.aiming_at(objective)
        self._vocabulary.known = self._edited.indices

    def add(self, constraints: Any) -> list[str]:
        """Add all of these or none, and return their names. A new variable is free.

        They are strings, triples like `({"x": 2}, "<=", 5)`, or relations of SymPy, PuLP or
        Pyomo: one, a list, or a dict by name.
        """
        statements, system = self._statements(), self._system
        constraints = [constraints] if package_of(constraints) else constraints
        labels = list(map(str, constraints)) if isinstance(constraints, Mapping) else []
        first = 1 if labels else 1 + max(system.next_number - self._uncounted, self._highest)
        rows = statements.constraints(constraints, "constraint", "c", first)
        for name in (*(row.name for row in rows), *labels):
            if rows_named(system, name):
                raise InputError(f"the name {name!r} is repeated")
        edit = self._vetted(statements, rows)
        if self._warns_of_names:
            self._warn_of_new_names(
                statements, "the constraints have", "; add_variable declares one"
            )
        statements.give_warnings()
        self._make(edit)
        return [row.name for row in edit.rows.values() if row]

    def add_variable(
        self, name: Any, low: Any = None, high: Any = None, integer: bool = False
    ) -> None:
        """Declare a new variable. None is no bound."""
        if not (text := name_of(name)) or text[0] == "\0" or text in self._system.indices:
            raise InputError(
                f"the name {text!r} is {'repeated' if text.strip(chr(0)) else 'empty'}"
            )
        sides = sides_of(low, high, self._floats, text)
        variable = Variable(text, sides, False, bool(integer), bool(package_of(name)) and not sides)
        self._make(Edit({len(self._system.variables): variable}))

    def remove(self, name: Any) -> None:
        """Remove a constraint, with its parts `name.1`, `name.2`; or several, all or none."""
        doomed: dict[int, None] = {}
        for one in map(str, _several(name)):
            if not (found := rows_named(self._system, one)):
                raise InputError(f"there is no constraint {one!r}")
            if not doomed.keys().isdisjoint(found):
                raise InputError(f"the name {one!r} is repeated")
            doomed |= dict.fromkeys(found)
        self._make(Edit(rows=doomed))

    def set_bounds(self, name: Any, low: Any, high: Any) -> None:
        """Replace both bounds of a variable. None is no bound."""
        variable = self._system.variables[j := self._index(name)]
        sides = sides_of(low, high, self._floats, variable.name)
        self._make(Edit({j: Variable(variable.name, sides, integer=variable.integer)}))

    def _make(self, edit: Edit) -> None:
        self._pending = edit  # this one step makes it; whatever is interrupted later is redone
        self._carry_out(edit)

    def _carry_out(self, edit: Edit) -> None:
        system, session, self._session = self._edited, self._session, None
        system.apply(edit)
        if session:
            session.apply(edit)
        if None in edit.rows.values() and self._highest > system.next_number - self._uncounted:
            self._highest = _highest_generated(system.rows)
        self._highest = max(self._highest, _highest_generated(filter(None, edit.rows.values())))
        self._pending = None
        self._session = session

    @property
    def _system(self) -> System:
        if self._pending is not None:
            self._carry_out(self._pending)
        return self._edited

    def _optimise(self, sense: Sense, f: Any, limit: float | None) -> LinearResult:
        for name in f if isinstance(f, Mapping) and not package_of(f) else ():
            if package_of(name) not in ("pulp", "pyomo"):
                self._index(name)
        with self._watch(limit) as watch:
            statements = self._statements()
            return LinearResult(
                self._stated(statements, statements.objectives(sense, f), (), watch)
            )

    def _question(self, goal: str | None, limit: float | None, **asked: Any) -> LinearResult:
        result: LinearResult = result_of(self._answer(goal, limit, **asked))
        return result

    def _answer(self, goal: str | None, limit: float | None, **asked: Any) -> Answer:
        with self._watch(limit) as watch:
            request = self._request._replace(goal=goal, **asked)
            system = self._floats.marked(self._system)
            return (answer if system.hull else self._ask)(system, request, watch)

    def _fraction(self, given: Any) -> Number | None:
        if given is None or given is False:
            return None
        return 1 if given is True else at_place(given, self._floats, "at_optimum")

    def _shadow(self, keep: Keep, limit: float | None) -> Shadow:
        kept = [self._system.variables[j].name for j in kept_by(keep, self._system)]
        return Shadow(self._answer("project", limit, keep=keep), kept)

    def _stated(
        self, statements: Statements, f: Sequence[Objective], goal: Sequence[Row], watch: Watch
    ) -> Answer:
        """What the statements bring, such as new variables, serves this question alone."""
        brings = any(self._vetted(statements, []))
        self._warn_of_new_names(statements, "the question has", "")
        request = self._request._replace(
            goal=None, irreducible=self._request.irreducible and not goal
        )
        return (answer if brings else self._ask)(statements.system([], f, goal), request, watch)

    def _ask(self, system: System, request: Request, watch: Watch) -> Answer:
        """The session is put back only if the question ends at a point that it expects."""
        if system.formulas:
            return answer(system, request, watch)
        session, self._session = self._session, None
        if session:
            session.resume(system, watch)
        session = session or Session(system, request.options, watch)
        try:
            found = answer(system, request, watch, session)
        except LimitReached:
            self._session = session
            raise
        self._session = session
        return found

    def _watch(self, limit: float | None) -> Watch:
        (watch := new_watch(self._request.time_limit if limit is None else limit)).tick()
        return watch

    def _statements(self) -> Statements:
        return Statements(self._floats, self._system, self._vocabulary, self._takes_atoms)

    def _vetted(self, statements: Statements, rows: list[Row]) -> Edit:
        system, edit = self._system, statements.edit(rows)
        for name, given in statements.parts.declared.items():
            if (
                j := statements.indices[name]
            ) not in edit.variables and name not in system.idle_integers:
                known = system.variables[j], *self._as_read[j : j + 1]
                if not any((v.sides, v.integer) == (given.sides, given.integer) for v in known):
                    warn(f"the system has its own {name!r}, whose bounds and integrality count")
        if not statements.symbols.items() <= system.symbols.items():  # earlier results keep theirs
            system.symbols = {**system.symbols, **statements.symbols}
        system.atoms = statements.atoms
        return edit

    def _warn_of_new_names(self, statements: Statements, who_has: str, advice: str) -> None:
        if new := statements.new_names():
            hints = [name + nearest(name, self._system.indices) for name in new[:_MOST_HINTS]]
            hints += new[_MOST_HINTS:]
            names = listed(list(map(printable, hints)))
            warn(f"{who_has} variables that the system lacks: {names}{advice}")

    def _index(self, name: Any) -> int:
        return index_of(self._system, name_of(name))


def _highest_generated(rows: Iterable[Row]) -> int:
    """Among names like `c1` and `c2.1`, which a new row without a name must avoid."""
    matches = (_GENERATED_NAME.fullmatch(row.name) for row in rows)
    return max((int(match[1]) for match in matches if match), default=0)


def _names(given: Any) -> list[str]:
    return list(map(name_of, _several(given)))


def _several(names: Any) -> Iterable[Any]:
    is_one = package_of(names) and not isinstance(names, list)
    return (
        names if isinstance(names, Iterable) and not (isinstance(names, str) or is_one) else [names]
    )
