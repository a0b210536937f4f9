"""The table of routes: which methods are tried on a cone or a program, and in what order.

A route loads what it needs when it runs, and raises Stalled to hand over to the next.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING, TypeAlias, TypeVar

from exactlp.arithmetic.vectors import primitive
from exactlp.errors import Stalled
from exactlp.model.options import PROGRAM_METHODS, Options
from exactlp.model.system import System
from exactlp.paper.rescaling.pair import Pair
from exactlp.solvers.cones import routes as for_cones
from exactlp.solvers.cones.cone import Cone, Task
from exactlp.watch import Watch

if TYPE_CHECKING:
    from exactlp.solvers.simplex.program import Outcome, Program
    from exactlp.solvers.traits import Traits

_Found = TypeVar("_Found")
Route: TypeAlias = Callable[["Program", Options, Watch], "Outcome"]

# From `python -m benchmarks thresholds routes`.
_SMALL_WORK = 40_000  # m·n·min(m, n), up to which integers finish before NumPy has loaded
_TINY_WORK = 2_000  # up to which presolve saves less than it costs
_DENSE = 0.15  # from this density long steps beat a basis
_FILLS_IN = 0.04  # and from this one, if the rows and columns are long enough to fill a basis in
_LONG_LINE = 8  # entries, on average
_LEAST_LONG_SIDE = 3000  # with fewer rows and columns, a working set saves nothing
_LEAST_RATIO = 40  # of the long side to the short one, for a working set


def cone_routes(cone: Cone, options: Options) -> list[Callable[[Cone, Task], Pair]]:
    is_small = options.no_floats or _work(cone.rows, len(cone.columns)) <= _SMALL_WORK
    long_steps = [for_cones.float_long_steps] * (not is_small) + [for_cones.integer_long_steps]
    is_sparse = not (is_small or _is_dense(cone.rows, len(cone.columns), cone.entries()))
    table = {
        "auto": [*[for_cones.basis] * is_sparse, *long_steps, for_cones.paper],
        "long-step": long_steps,
        "basis": [for_cones.basis],
        "central-path": [for_cones.central_path],
        "coordinate-descent": [for_cones.coordinate_steps],
    }
    return list(table.get(options.method, [for_cones.paper]))


def program_routes(traits: Traits, options: Options, is_lopsided: bool) -> list[Route]:
    path: list[Route] = [central_path] if traits.fits_the_path else []
    guess = partial(basis, is_packing=traits.is_wide_packing)
    table: list[tuple[bool, list[Route]]] = [
        (options.method == "central-path", [central_path]),
        (options.method == "basis", [pivots if options.no_floats else guess]),
        (is_lopsided and not traits.is_wide_and_boxed, [working_set]),
        (options.no_floats, [pivots]),
        (traits.is_small, [pivots, central_path]),
        (traits.is_dense_and_hard, [*path, guess]),
        (
            traits.is_dense or traits.is_quick_on_the_path,
            [partial(guess, is_hasty=True), *path, guess],
        ),
    ]
    return next((routes for applies, routes in table if applies), [guess, *path])


def suits_a_cone(system: System, options: Options) -> bool:
    """Long steps find a point soonest, unless it is large and sparse, tall, or wide."""
    rows, bounds = system.constraints, sum(len(variable.sides) for variable in system.variables)
    size, sides = len(system.variables), sum(len(row.sides) for row in rows)
    entries = sum((len(row.terms) + 1) * len(row.sides) for row in rows) + 2 * bounds
    shape = size + 1, sides + bounds
    is_quick = options.no_floats or _work(*shape) <= _SMALL_WORK or _is_dense(*shape, entries)
    return is_quick and not _is_lopsided(sides, size)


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


def solve_program(
    program: Program, options: Options, watch: Watch, is_part: bool = False
) -> Outcome:
    """Raises Stalled when no route is left."""
    from exactlp.solvers.traits import traits_of

    if not (program.rows and program.columns) and options.method != "central-path":
        return pivots(program, options._replace(method="basis"), watch)
    is_lopsided = not is_part and _is_lopsided(program.rows, len(program.columns))
    routes = program_routes(traits_of(program, not options.no_floats), options, is_lopsided)
    return _first_to_finish([partial(route, program, options, watch) for route in routes], watch)


def pivots(program: Program, options: Options, watch: Watch) -> Outcome:
    from exactlp.solvers.simplex.solve import by_pivots

    watch.uses("basis")
    return by_pivots(program, watch, _budget(program, options))


def basis(
    program: Program,
    options: Options,
    watch: Watch,
    is_packing: bool = False,
    is_hasty: bool = False,
) -> Outcome:
    from exactlp.solvers.simplex.solve import HASTY, Patience, by_guess

    watch.uses("basis")
    patience = HASTY if is_hasty else Patience(_budget(program, options))
    return by_guess(program, watch, patience, is_packing)


def central_path(program: Program, options: Options, watch: Watch) -> Outcome:
    from exactlp.solvers.central_path.solve import by_central_path

    watch.uses("central-path")
    return by_central_path(program, watch)


def working_set(program: Program, options: Options, watch: Watch) -> Outcome:
    from exactlp.solvers.working_set import by_working_set

    watch.uses("working-set")
    solve_part = partial(solve_program, options=options, watch=watch, is_part=True)
    return by_working_set(program, solve_part, not options.no_floats, watch)


def _pair(cone: Cone, task: Task) -> Pair:
    if not cone.columns:
        return Pair([], [0] * cone.rows)
    return _first_to_finish(
        [partial(r, cone, task) for r in cone_routes(cone, task.options)], task.watch
    )


def _first_to_finish(routes: Sequence[Callable[[], _Found]], watch: Watch) -> _Found:
    settled = watch.settled
    for route in routes[:-1]:
        with suppress(Stalled):
            return route()
        watch.settled = settled
    return routes[-1]()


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
