"""The table of routes: which methods are tried on a cone or a program, and in what order.

A route loads what it needs when it runs, and raises Stalled to drop out. The table can misjudge, so
each later route joins in once the others have had about as long as it is expected to take.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, TypeAlias

from exactlp.arithmetic.vectors import primitive
from exactlp.model.options import PROGRAM_METHODS, Options
from exactlp.model.system import System
from exactlp.paper.rescaling.pair import Pair
from exactlp.solvers.cones import routes as for_cones
from exactlp.solvers.cones.cone import Cone, Task
from exactlp.solvers.expected_time import basis_seconds, dense_seconds
from exactlp.solvers.time_sharing import LAST_RESORT, Entrant, first_to_finish
from exactlp.watch import Watch

if TYPE_CHECKING:
    from exactlp.solvers.simplex.program import Outcome, Program
    from exactlp.solvers.traits import Traits

Route: TypeAlias = Callable[["Program", Options, Watch], "Outcome"]
ConeRoute: TypeAlias = Callable[[Cone, Task], Pair]

# From `python -m benchmarks thresholds routes`.
_SMALL_WORK = 40_000  # m·n·min(m, n), up to which integers finish before NumPy has loaded
_TINY_WORK = 2_000  # up to which presolve saves less than it costs
_DENSE = 0.15  # from this density long steps beat a basis
_FILLS_IN = 0.04  # and from this one, if the rows and columns are long enough to fill a basis in
_LONG_LINE = 8  # entries, on average
_LEAST_LONG_SIDE = 3000  # with fewer rows and columns, a working set saves nothing
_LEAST_RATIO = 40  # of the long side to the short one, for a working set


def cone_routes(cone: Cone, options: Options) -> list[tuple[ConeRoute, float]]:
    """Each with the seconds that it is expected to take."""
    m, n = cone.rows, len(cone.columns)
    is_small = options.no_floats or _work(m, n) <= _SMALL_WORK
    in_floats = for_cones.float_long_steps, dense_seconds(n, min(m, n))
    in_integers = for_cones.integer_long_steps, LAST_RESORT
    long_steps: list[tuple[ConeRoute, float]] = [in_integers]
    if not options.no_floats:
        long_steps = [in_integers, in_floats] if is_small else [in_floats, in_integers]
    by_basis, paper = (for_cones.basis, basis_seconds(cone.entries(), min(m, n))), for_cones.paper
    is_sparse = not (is_small or _is_dense(m, n, cone.entries()))
    first = [by_basis, *long_steps] if is_sparse else long_steps
    table: dict[str, list[tuple[ConeRoute, float]]] = {
        "auto": [*first, (paper, LAST_RESORT)],
        "long-step": long_steps,
        "basis": [by_basis],
        "central-path": [(for_cones.central_path, 0)],
        "coordinate-descent": [(for_cones.coordinate_steps, 0)],
    }
    return table.get(options.method, [(paper, 0)])


def program_routes(
    traits: Traits, options: Options, is_lopsided: bool
) -> list[tuple[Route, float]]:
    """Each with the seconds that it is expected to take."""
    path = [(central_path, traits.path_seconds)] * (traits.path_seconds < LAST_RESORT)
    guess = basis, traits.basis_seconds
    exact: list[tuple[Route, float]] = [(pivots, 0)]
    whole: list[tuple[Route, float]] = [*path, guess] if traits.suits_the_path else [guess, *path]
    after_pricing = [(route, seconds + traits.pricing_seconds) for route, seconds in whole]
    table: list[tuple[bool, list[tuple[Route, float]]]] = [
        (options.method == "central-path", [(central_path, 0)]),
        (options.method == "basis", exact if options.no_floats else [guess]),
        (
            is_lopsided and traits.suits_a_working_set,
            [(working_set, 0), *([] if options.no_floats else after_pricing)],
        ),
        (options.no_floats, exact),
        (traits.is_small, [*exact, *path, guess]),
    ]
    found = next((routes for applies, routes in table if applies), whole)
    return (
        [(near_bounds, 0), *found] if traits.has_far_bounds and options.method == "auto" else found
    )


def point_routes(system: System, options: Options) -> tuple[bool, float]:
    """Whether a point is sought as a cone before a program, and how long the second may take.

    Long steps find it soonest, unless the system is large and sparse, tall, or wide.
    """
    rows, bounds = system.constraints, sum(len(variable.sides) for variable in system.variables)
    size, sides = len(system.variables), sum(len(row.sides) for row in rows)
    entries = sum((len(row.terms) + 1) * len(row.sides) for row in rows) + 2 * bounds
    m, n = size + 1, sides + bounds
    is_quick = options.no_floats or _work(m, n) <= _SMALL_WORK or _is_dense(m, n, entries)
    is_a_cone = is_quick and not _is_lopsided(sides, size)
    seconds = basis_seconds(entries, min(m, n)) if is_a_cone else dense_seconds(n, m)
    return is_a_cone, LAST_RESORT if options.no_floats else seconds


def solve_cone(cone: Cone, task: Task) -> Pair:
    """The pair in coprime `int`s; for a full-support goal or decisive columns, perhaps a part."""
    (options, watch, *_), shape = task, (cone.rows, len(cone.columns))
    # A named method gets the matrix as it is, but for the free columns that it cannot take.
    is_sparse = _work(*shape) > _TINY_WORK and not _is_dense(*shape, cone.entries())
    reduces = options.method == "auto" and is_sparse
    is_exact = options.no_floats or options.method not in ("auto", "long-step")
    eliminates_free = is_exact and options.method not in PROGRAM_METHODS
    if reduces or (cone.free and eliminates_free):
        from exactlp.solvers.cones.presolve import Presolved

        presolved = Presolved(cone, watch)
        if reduces:
            presolved.reduce()
        if eliminates_free:
            presolved.eliminate_free_columns()
        blocks = list(presolved.blocks(split=reduces))
        watch.settled += len(cone.columns) - sum(len(block.columns) for block in blocks)
        whole = Task(options, watch)  # undoing the steps takes a complete pair
        pair = presolved.restore((block, _pair(block.cone, whole)) for block in blocks)
    else:
        pair = _pair(cone, task)
    return Pair(*(primitive(list(map(int, vector))) for vector in pair))


class ProgramSolver:
    """Solves programs that are alike, so the route that finished the last one goes first."""

    def __init__(self, options: Options, is_for_parts: bool = False) -> None:
        self._options, self._is_for_parts = options, is_for_parts
        self._winner: Route | None = None

    def solve(self, program: Program, watch: Watch) -> Outcome:
        """Raises Stalled when no route is left."""
        from exactlp.solvers.traits import traits_of

        options, shape = self._options, (program.rows, len(program.columns))
        if not all(shape) and options.method != "central-path":
            return pivots(program, options._replace(method="basis"), watch)
        is_lopsided = not self._is_for_parts and _is_lopsided(*shape)
        routes = program_routes(traits_of(program, not options.no_floats), options, is_lopsided)
        routes.sort(key=lambda pair: pair[0] is not self._winner)

        def take(route: Route) -> tuple[Route, Outcome]:
            return route, route(program, options, watch)

        entrants = [Entrant(partial(take, route), seconds) for route, seconds in routes]
        self._winner, outcome = first_to_finish(entrants, watch)
        return outcome


def pivots(program: Program, options: Options, watch: Watch) -> Outcome:
    from exactlp.solvers.simplex.solve import by_pivots

    watch.uses("basis")
    return by_pivots(program, watch, _budget(program, options))


def basis(program: Program, options: Options, watch: Watch) -> Outcome:
    from exactlp.solvers.simplex.solve import Patience, by_guess

    watch.uses("basis")
    return by_guess(program, watch, Patience(_budget(program, options)))


def central_path(program: Program, options: Options, watch: Watch) -> Outcome:
    from exactlp.solvers.central_path.solve import by_central_path

    watch.uses("central-path")
    return by_central_path(program, watch)


def near_bounds(program: Program, options: Options, watch: Watch) -> Outcome:
    from exactlp.solvers.far_bounds import without_far_bounds

    return without_far_bounds(program, partial(ProgramSolver(options).solve, watch=watch))


def working_set(program: Program, options: Options, watch: Watch) -> Outcome:
    from exactlp.solvers.working_set import by_working_set

    watch.uses("working-set")
    solve_part = partial(ProgramSolver(options, is_for_parts=True).solve, watch=watch)
    return by_working_set(program, solve_part, not options.no_floats, watch)


def _pair(cone: Cone, task: Task) -> Pair:
    if not cone.columns:
        return Pair([], [0] * cone.rows)
    routes = cone_routes(cone, task.options)
    return first_to_finish(
        [Entrant(partial(r, cone, task), cost) for r, cost in routes], task.watch
    )


def _budget(program: Program, options: Options) -> int | None:
    from exactlp.solvers.simplex.pivots import pivot_budget

    return pivot_budget(program) if options.method == "auto" else None


def _work(rows: int, columns: int) -> int:
    return rows * columns * min(rows, columns)


def _is_dense(rows: int, columns: int, entries: int) -> bool:
    long_lines = entries >= _LONG_LINE * max(rows, columns)
    return entries >= (_FILLS_IN if long_lines else _DENSE) * rows * columns


def _is_lopsided(rows: int, columns: int) -> bool:
    """Whether there are so many rows, or columns, that few of them can matter."""
    short, long = sorted((rows, columns))
    return short > 0 and long >= max(_LEAST_LONG_SIDE, _LEAST_RATIO * short)
