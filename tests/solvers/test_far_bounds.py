"""Huge bounds are left out at first, and count all the same."""

import pytest

import exactlp
from exactlp.solvers.far_bounds import far_bounds
from exactlp.solvers.simplex.program import Program

HUGE = 10**30
CHAIN = [f"x{k} - x{k + 1} <= 1" for k in range(40)]


def test_only_loose_bounds_of_one_variable_are_far():
    rows = [{0: 1}, {0: 1, 1: 1}, {1: 2}]
    program = Program.of_rows(rows, [0, 0], [-HUGE, 0, None, None, 5], [9, HUGE, HUGE, HUGE, None])
    assert far_bounds(program) == [(0, -1), (1, 1), (2, 1)]
    program.lower[-1] = HUGE // 1000  # now the solution itself is huge
    assert far_bounds(program) == []


@pytest.mark.parametrize("as_a_row", [True, False])
@pytest.mark.parametrize(
    ("more", "greatest"),
    [(["x40 <= 2"], 42), ([], HUGE), ([f"x40 + x39 <= {4 * HUGE}"], HUGE), (["x0 < x0"], None)],
    ids=["idle", "holds a ray", "cuts off the optimum", "infeasible"],
)
def test_a_far_bound_counts(more, greatest, as_a_row):
    solver = exactlp.Solver([*CHAIN, *more])
    solver.add(f"2 x0 <= {2 * HUGE}") if as_a_row else solver.set_bounds("x0", None, HUGE)
    assert solver.maximize("x0").objective == greatest
