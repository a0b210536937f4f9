"""The routes from a program to its outcome, and the table that picks among them."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeAlias

from exactlp.errors import Stalled
from exactlp.model.options import Options
from exactlp.solvers.simplex.pivots import pivot_budget
from exactlp.solvers.simplex.program import Outcome, Program
from exactlp.solvers.simplex.solve import Patience, by_guess, by_pivots
from exactlp.solvers.traits import Traits, traits_of
from exactlp.watch import Watch

Route: TypeAlias = Callable[[Program, Options, Watch], Outcome]

_HASTY_PIVOTS = 4


def pivots(program: Program, options: Options, watch: Watch) -> Outcome:
    watch.uses("basis")
    return by_pivots(program, watch, _budget(program, options))


def basis(program: Program, options: Options, watch: Watch) -> Outcome:
    watch.uses("basis")
    return by_guess(program, watch, Patience(_budget(program, options)))


def hasty_basis(program: Program, options: Options, watch: Watch) -> Outcome:
    watch.uses("basis")
    return by_guess(program, watch, Patience(_HASTY_PIVOTS, is_hasty=True))


def central_path(program: Program, options: Options, watch: Watch) -> Outcome:
    watch.uses("central-path")
    from exactlp.solvers.central_path.solve import by_central_path

    return by_central_path(program, watch)


def working_set(program: Program, options: Options, watch: Watch) -> Outcome:
    from exactlp.solvers.working_set import by_working_set

    def solve_part(part: Program) -> Outcome:
        return _first_to_finish(part, options, watch, is_part=True)

    watch.uses("working-set")
    return by_working_set(program, solve_part, not options.no_floats, watch)


def solve_program(program: Program, options: Options, watch: Watch) -> Outcome:
    """Raises Stalled when no route is left."""
    return _first_to_finish(program, options, watch, is_part=False)


def choose_routes(traits: Traits, options: Options) -> list[Route]:
    if options.method == "central-path":
        return [central_path]
    if options.method == "basis":
        return [pivots if options.no_floats else basis]
    path: list[Route] = [central_path] if traits.fits_the_path else []
    table: list[tuple[bool, list[Route]]] = [
        (traits.is_lopsided, [working_set]),
        (options.no_floats, [pivots]),
        (traits.is_small, [pivots, central_path]),
        (traits.is_dense_and_hard, [*path, basis]),
        (traits.is_dense or traits.is_quick_on_the_path, [hasty_basis, *path, basis]),
    ]
    return next((routes for applies, routes in table if applies), [basis, *path])


def _first_to_finish(program: Program, options: Options, watch: Watch, is_part: bool) -> Outcome:
    if not (program.rows and program.columns) and options.method != "central-path":
        return pivots(program, options._replace(method="basis"), watch)
    traits = traits_of(program, not options.no_floats)
    *first, last = choose_routes(traits._replace(is_lopsided=False) if is_part else traits, options)
    for route in first:
        try:
            return route(program, options, watch)
        except Stalled:
            pass
    return last(program, options, watch)


def _budget(program: Program, options: Options) -> int | None:
    return pivot_budget(program) if options.method == "auto" else None
