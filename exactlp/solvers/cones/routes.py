"""The routes from a cone to its complementary pair. Each loads what it needs when it runs."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from exactlp.arithmetic.numbers import Number, clear_denominators
from exactlp.arithmetic.vectors import Vector, primitive, scatter
from exactlp.model.options import PAPER_METHODS
from exactlp.paper.rescaling.pair import Pair
from exactlp.solvers.cones.cone import Cone, Task

if TYPE_CHECKING:
    from exactlp.solvers.simplex.program import Outcome, Program

_MOST_REPAIR_PIVOTS = 200  # beyond these, long steps are the better hope
_CELLS_PER_REPAIR_PIVOT = 2000  # the smaller the matrix, the cheaper the long steps that come next


def integer_long_steps(cone: Cone, task: Task) -> Pair:
    from exactlp.solvers.cones.long_steps import in_integers

    task.watch.uses("long-step")
    return _densely(cone, lambda columns: in_integers(columns, task.watch, task.decisive))


def float_long_steps(cone: Cone, task: Task) -> Pair:
    from exactlp.solvers.cones.long_steps import in_floats

    task.watch.uses("long-step")
    return _densely(cone, lambda columns: in_floats(columns, task.watch, task.decisive))


def paper(cone: Cone, task: Task) -> Pair:
    from exactlp.solvers.cones.paper import by_rescaling

    options, watch, goal, _ = task
    method = options.method if options.method in PAPER_METHODS else "rescale-image"
    # As the last resort it must not stall, and von Neumann's bound is proved after rounding.
    inner, threshold = options.inner or "von-neumann", options.threshold or "adaptive"
    watch.uses(method)
    return _densely(cone, lambda a: by_rescaling(a, method, inner, threshold, goal, watch))


def coordinate_steps(cone: Cone, task: Task) -> Pair:
    from exactlp.solvers.cones.paper import by_coordinate_descent

    task.watch.uses("coordinate-descent")
    return _densely(cone, lambda columns: by_coordinate_descent(columns, task.watch))


def basis(cone: Cone, task: Task) -> Pair:
    from exactlp.solvers.simplex.solve import Patience, by_pivots, optimum_by_guess

    task.watch.uses("basis")
    if task.options.no_floats:
        return _as_program(cone, lambda program: by_pivots(program, task.watch))
    most_pivots = min(_MOST_REPAIR_PIVOTS, cone.rows * len(cone.columns) // _CELLS_PER_REPAIR_PIVOT)
    patience = Patience(most_pivots, True) if task.options.method == "auto" else Patience()
    return _as_program(cone, lambda program: optimum_by_guess(program, task.watch, patience, False))


def central_path(cone: Cone, task: Task) -> Pair:
    from exactlp.solvers.central_path.solve import by_central_path

    task.watch.uses("central-path")
    return _as_program(cone, lambda program: by_central_path(program, task.watch))


def _as_program(cone: Cone, solve: Callable[[Program], Outcome]) -> Pair:
    """Maximise Σt subject to A(t + s) = 0, 0 ≤ t ≤ 1, s ≥ 0. Then x = t + s, and y is the dual."""
    from exactlp.solvers.simplex.program import Optimal, Program

    n, m = len(cone.columns), cone.rows
    signed = [j for j in range(n) if j not in cone.free]
    columns: list[dict[int, Number]] = [dict(a) for a in cone.columns]
    program = Program(
        m,
        columns + [columns[j] for j in signed],
        [*[0] * n, *[-1] * len(signed)],
        [*(None if j in cone.free else 0 for j in range(n)), *[0] * (len(signed) + m)],
        [*[None] * n, *[1] * len(signed), *[0] * m],
    )
    optimum = solve(program)
    assert isinstance(optimum, Optimal)  # 0 is feasible, and Σt is at most n
    x = optimum.point[:n]
    for j, t in zip(signed, optimum.point[n:]):
        x[j] += t
    y = [-value for value in optimum.multipliers[len(program.columns) :]]
    return Pair(primitive(clear_denominators(x)[0]), primitive(clear_denominators(y)[0]))


def _densely(cone: Cone, solve: Callable[[list[Vector]], Pair]) -> Pair:
    """Solve on dense columns, with the opposite of each free column put in."""
    m, n, free = cone.rows, len(cone.columns), sorted(cone.free)
    columns = [scatter(m, a, a.values()) for a in cone.columns]
    x, y = solve(columns + [[-entry for entry in columns[j]] for j in free])
    for j, weight in zip(free, x[n:]):
        x[j] -= weight
    return Pair(x[:n], y)
