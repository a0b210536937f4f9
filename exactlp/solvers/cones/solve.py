"""Pick the routes for a cone, and go on to the next when one stalls."""

from __future__ import annotations

from exactlp.arithmetic.vectors import primitive
from exactlp.errors import Stalled
from exactlp.model.options import PROGRAM_METHODS, Options
from exactlp.paper.rescaling.pair import Pair
from exactlp.solvers.cones import routes
from exactlp.solvers.cones.cone import Cone
from exactlp.solvers.cones.routes import Route, Task

# From `python -m benchmarks thresholds`.
_SMALL_WORK = 40_000  # m·n·min(m, n), up to which integers finish before NumPy has loaded
_TINY_WORK = 2_000  # up to which presolve saves less than it costs
_DENSE = 0.15
_FILLS_IN = 0.04  # from this density a basis fills in, if the rows and columns are long
_LONG_LINE = 8


def solve_cone(cone: Cone, task: Task) -> Pair:
    """The pair in coprime `int`s; for a full-support goal or decisive columns, perhaps a part."""
    options, shape = task.options, (cone.rows, len(cone.columns))
    worthwhile = _work(*shape) > _TINY_WORK and not _is_dense(*shape, cone.entries())
    # A named method gets the matrix as it is, but for the free columns that it cannot take.
    reduces = options.method == "auto" and worthwhile
    exact_and_dense = options.method not in PROGRAM_METHODS and (
        options.no_floats or options.method not in ("auto", "long-step")
    )
    if reduces or (cone.free and exact_and_dense):
        pair = _presolved(cone, task, reduces, exact_and_dense)
    else:
        pair = _first_to_finish(cone, task)
    return Pair(*(primitive(list(map(int, vector))) for vector in pair))


def suits_long_steps(rows: int, columns: int, entries: int) -> bool:
    return _work(rows, columns) <= _SMALL_WORK or _is_dense(rows, columns, entries)


def choose_routes(cone: Cone, options: Options) -> list[Route]:
    exact: list[Route] = [routes.integer_long_steps]
    shape = cone.rows, len(cone.columns)
    small = options.no_floats or _work(*shape) <= _SMALL_WORK
    long_steps = exact if small else [routes.float_long_steps, *exact]
    match options.method:
        case "auto" if small or _is_dense(*shape, cone.entries()):
            return [*long_steps, routes.paper]
        case "auto":
            return [routes.basis, *long_steps, routes.paper]
        case "long-step":
            return long_steps
        case "basis":
            return [routes.basis]
        case "central-path":
            return [routes.central_path]
        case "coordinate-descent":
            return [routes.coordinate_steps]
        case _:
            return [routes.paper]


def _work(rows: int, columns: int) -> int:
    return rows * columns * min(rows, columns)


def _is_dense(rows: int, columns: int, entries: int) -> bool:
    long_lines = entries >= _LONG_LINE * max(rows, columns)
    return entries >= (_FILLS_IN if long_lines else _DENSE) * rows * columns


def _first_to_finish(cone: Cone, task: Task) -> Pair:
    if not cone.columns:
        return Pair([], [0] * cone.rows)
    *first, last = choose_routes(cone, task.options)
    settled = task.watch.settled
    for route in first:
        try:
            return route(cone, task)
        except Stalled:
            task.watch.settled = settled
    return last(cone, task)


def _presolved(cone: Cone, task: Task, reduces: bool, eliminates_free: bool) -> Pair:
    from exactlp.solvers.cones.presolve import Presolved

    presolved = Presolved(cone, task.watch)
    if reduces:
        presolved.reduce()
    if eliminates_free:
        presolved.eliminate_free_columns()
    blocks = list(presolved.blocks(split=reduces))
    task.watch.settled += len(cone.columns) - sum(len(block.columns) for block in blocks)
    whole = Task(task.options, task.watch)  # undoing the steps takes a complete pair
    return presolved.restore((block, _first_to_finish(block.cone, whole)) for block in blocks)
