"""Questions about constraints that are written as strings or in SymPy."""

from __future__ import annotations

from os import PathLike
from typing import Any, Literal, Unpack

from exactlp.adapters.models import kind_of
from exactlp.adapters.statements import Statements
from exactlp.library.files import Problem
from exactlp.library.request import answer, new_watch
from exactlp.library.results import LinearResult, ProofResult
from exactlp.library.settings import Settings, split_settings
from exactlp.model.options import Request


def feasible(
    constraints: Any,
    method: str = "auto",
    time_limit: float | None = None,
    *,
    interior: bool = False,
    irreducible: bool = False,
    integers: Any = (),
    **settings: Unpack[Settings],
) -> LinearResult:
    """A point that satisfies all constraints, or those that conflict. Variables are free.

    Args:
        constraints: Strings, SymPy relations or triples like `({"x": 2}, "<=", 5)`, in a list or
            by name.
        method: A route of docs/explanation/routes.md. `auto` chooses by the shape.
        time_limit: In seconds, after which LimitReached is raised.
        interior: Find a point of the relative interior, and the `.implied_equalities`.
        irreducible: Prove that no member of a conflict can go.
        integers: The variables that must be whole, by name or as symbols.
        settings: `inner`, `threshold`, `no_floats`, `floats` and `max_cases`, as those flags.

    Examples:
        >>> feasible(["3 x = 1", "y > x"]).point["x"]
        Fraction(1, 3)
        >>> feasible(["a: x <= y", "b: y <= x", "c: x < 9"], interior=True).implied_equalities
        ['a', 'b']
    """
    options, floats = split_settings(method, settings)
    request = Request("interior" if interior else "feasibility", options, None, False, irreducible)
    with new_watch(time_limit) as watch:
        (statements := Statements(floats)).declare_integers(integers)
        system = statements.system(statements.constraints(constraints, "constraint", "c"))
        return LinearResult(answer(system, request, watch))


def minimize(
    f: Any,
    constraints: Any = (),
    method: str = "auto",
    time_limit: float | None = None,
    *,
    integers: Any = (),
    **settings: Unpack[Settings],
) -> LinearResult:
    """Find the least value of `f` subject to the constraints. Variables are free.

    Args:
        f: A string, a SymPy term, or coefficients by name; or a list, in order of priority.
        constraints: As for `feasible`; or a `Problem` or a model.
        method: A route of docs/explanation/routes.md. `auto` chooses by the shape.
        time_limit: In seconds, after which LimitReached is raised.
        integers: The variables that must be whole, by name or as symbols.
        settings: `inner`, `threshold`, `no_floats`, `floats` and `max_cases`, as those flags.

    Returns:
        A result whose claim is `optimal`, with `.objective` and `.point`; `unbounded`, with `.ray`;
        or `infeasible`, with `.conflict`.

    Examples:
        >>> least = minimize("x + 1", ["2 x > 1"])
        >>> least.objective, least.attained
        (Fraction(3, 2), False)
    """
    return _optimise("minimize", f, constraints, method, time_limit, integers, settings)


def maximize(
    f: Any,
    constraints: Any = (),
    method: str = "auto",
    time_limit: float | None = None,
    *,
    integers: Any = (),
    **settings: Unpack[Settings],
) -> LinearResult:
    """Find the greatest value of `f` subject to the constraints. Variables are free.

    Args:
        f: A string, a SymPy term, or coefficients by name; or a list, in order of priority.
        constraints: As for `feasible`; or a `Problem` or a model.
        method: A route of docs/explanation/routes.md. `auto` chooses by the shape.
        time_limit: In seconds, after which LimitReached is raised.
        integers: The variables that must be whole, by name or as symbols.
        settings: `inner`, `threshold`, `no_floats`, `floats` and `max_cases`, as those flags.

    Returns:
        A result whose claim is `optimal`, with `.objective` and `.point`; `unbounded`, with `.ray`;
        or `infeasible`, with `.conflict`.

    Examples:
        >>> maximize("x + y", ["x <= 1"]).claim
        'unbounded'
    """
    return _optimise("maximize", f, constraints, method, time_limit, integers, settings)


def prove(
    goal: Any,
    given: Any = (),
    method: str = "auto",
    time_limit: float | None = None,
    *,
    integers: Any = (),
    atoms: bool = False,
    **settings: Unpack[Settings],
) -> ProofResult:
    """Whether the goal holds at every point that satisfies the hypotheses.

    Those may also be the constraints and bounds of a `Problem` or a model. Variables are real, but
    for those among `integers`. With `atoms`, terms such as `x*y` and `f(x)` are unknowns, and a
    failure means only that the goal does not follow linearly.

    Examples:
        >>> prove("x + y <= 2", given=["x <= 1", "y <= 1"]).holds
        True
        >>> prove("x < 1", given=["x <= 1"]).counterexample
        {'x': Fraction(1, 1)}
    """
    options, floats = split_settings(method, settings)
    with new_watch(time_limit) as watch:
        if _is_a_whole(given):
            from exactlp.library.solver import Solver

            solver = Solver(given, method, time_limit, integers=integers, atoms=atoms, **settings)
            return solver.prove(goal, time_limit=watch.remaining())
        (statements := Statements(floats, atoms=atoms)).declare_integers(integers)
        hypotheses = statements.constraints(given, "hypothesis", "h")
        system = statements.system(hypotheses, (), statements.goal(goal))
        return ProofResult(answer(system, Request(None, options), watch))


def _is_a_whole(given: Any) -> bool:
    return isinstance(given, Problem | PathLike) or kind_of(given) is not None


def _optimise(
    sense: Literal["minimize", "maximize"],
    f: Any,
    constraints: Any,
    method: str,
    time_limit: float | None,
    integers: Any,
    settings: Settings,
) -> LinearResult:
    options, floats = split_settings(method, settings)
    with new_watch(time_limit) as watch:
        if _is_a_whole(constraints):
            from exactlp.library.solver import Solver

            solver = Solver(constraints, method, time_limit, integers=integers, **settings)
            ask = solver.minimize if sense == "minimize" else solver.maximize
            return ask(f, time_limit=watch.remaining())
        (statements := Statements(floats)).declare_integers(integers)
        objective = statements.objectives(sense, f)
        rows = statements.constraints(constraints, "constraint", "c")
        return LinearResult(
            answer(statements.system(rows, objective), Request(None, options), watch)
        )
