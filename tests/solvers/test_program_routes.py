"""Every route for programs, forced through every outcome, against z3."""

from collections import Counter
from fractions import Fraction
from random import Random

import pytest

import exactlp
from exactlp.errors import Stalled
from exactlp.solvers import routes, working_set
from exactlp.solvers.simplex import highs, refinement, units
from tests.support import z3_feasible

OUTCOMES = {"optimal", "infeasible", "unbounded"}
FAR = 10**200


def program(seed, rows, columns):
    """Degenerate, with every kind of bound, and with dependent rows and columns."""
    random = Random(seed)
    point = [random.randint(-2, 2) for _ in range(columns)]
    matrix = [[random.choice((0, 1, -1, 2, -3)) for _ in point] for _ in range(rows)]
    if seed % 3 == 0:
        matrix[-1] = [2 * a - b for a, b in zip(matrix[0], matrix[rows // 2])]
    if seed % 4 == 0:
        for row in matrix:
            row[-1] = -row[0]
    kinds = random.choice(["ffflu", "flubx", "lllub", "b", "f", "l"])
    bounds = [
        (
            x - random.randint(0, 2) if kind in "lb" else x if kind == "x" else None,
            x + random.randint(0, 2) if kind in "ub" else x if kind == "x" else None,
        )
        for x, kind in ((x, random.choice(kinds)) for x in point)
    ]
    equations = random.choice((0, 0, 1, min(rows, columns) // 2))
    sides = [
        sum(a * x for a, x in zip(row, point)) + (i >= equations) * random.choice((0, 0, 1, 3))
        for i, row in enumerate(matrix)
    ]
    if seed % 5 == 0:
        matrix.append([-a - b for a, b in zip(matrix[0], matrix[-1])])
        sides.append(-sides[0] - sides[-1] - 1)
    if seed % 7 == 0:  # a ray, unless a bound or an equation blocks it
        matrix[equations:] = [[-abs(row[0]), *row[1:]] for row in matrix[equations:]]
    return [random.randint(-2, 2) for _ in point], matrix, sides, equations, bounds


def as_given(seed, cost, matrix, sides, equations, bounds):
    return cost, matrix, sides, equations, bounds


def in_wild_units(seed, cost, matrix, sides, equations, bounds):
    random = Random(seed)
    scales, weights = ([Fraction(10) ** random.randint(-15, 15) for _ in v] for v in (cost, sides))
    return (
        [c * s for c, s in zip(cost, scales)],
        [[a * s * w for a, s in zip(row, scales)] for row, w in zip(matrix, weights)],
        [b * w for b, w in zip(sides, weights)],
        equations,
        [tuple(b and b / s for b in pair) for pair, s in zip(bounds, scales)],
    )


def nearly_parallel(seed, cost, matrix, sides, equations, bounds):
    """In coordinates in which no column differs from the first by more than 10^-25."""
    n = len(cost)
    for j, pair in enumerate(bounds):
        for sign, bound in zip((-1, 1), pair):
            if bound is not None:
                matrix = [*matrix, [sign * (k == j) for k in range(n)]]
                sides = [*sides, sign * bound]

    def changed(row):
        return [row[0] + Fraction(a, 10**25) * (j > 0) for j, a in enumerate(row)]

    return changed(cost), list(map(changed, matrix)), sides, equations, [(None, None)] * n


def solve_and_compare(problem, **settings):
    """Returns the claim and the routes that ran."""
    cost, matrix, sides, equations, bounds = problem
    blocks = matrix[equations:], sides[equations:], matrix[:equations], sides[:equations]
    found = exactlp.linprog(cost, *(part or None for part in blocks), bounds, **settings)
    rows = [(a, "=" if i < equations else "<=", b) for i, (a, b) in enumerate(zip(matrix, sides))]
    for j, pair in enumerate(bounds):
        unit = [int(k == j) for k in range(len(cost))]
        rows += [(unit, r, b) for r, b in zip((">=", "<="), pair) if b is not None]
    claim = found.certificate["claim"]
    if claim == "optimal":
        assert z3_feasible([*rows, (cost, "=", found.fun)])
        assert not z3_feasible([*rows, (cost, "<", found.fun)])
    else:
        assert z3_feasible([*rows, (cost, "<", -FAR)] if claim == "unbounded" else rows) == (
            claim == "unbounded"
        )
    return claim, found.certificate["info"]["method"]


def run_all(shape, disguise=as_given, count=36, **settings):
    """The routes that ran, once every outcome has been met."""
    results = [
        solve_and_compare(disguise(seed, *program(seed, *shape)), **settings)
        for seed in range(count)
    ]
    assert {claim for claim, _ in results} == OUTCOMES
    return Counter(method for _, method in results)


@pytest.mark.parametrize("disguise", [as_given, in_wild_units, nearly_parallel])
@pytest.mark.parametrize("shape", [(2, 2), (9, 4), (3, 9), (7, 7)], ids=str)
def test_the_central_path(shape, disguise):
    assert set(run_all(shape, disguise, method="central-path")) == {"central-path"}


def test_the_central_path_needs_no_repair(monkeypatch):
    """Or exact pivots could be doing its work, on programs this small."""
    monkeypatch.setattr("exactlp.solvers.central_path.solve._MOST_REPAIR_PIVOTS", 0)
    run_all((9, 4), in_wild_units, method="central-path")
    run_all((3, 9), nearly_parallel, method="central-path")


@pytest.mark.parametrize("seed", [9, 39, 90])
def test_faces_rays_and_conflicts_whose_vertices_are_far_out(seed):
    problem = nearly_parallel(seed, *program(seed, 3, 40))
    assert solve_and_compare(problem, method="central-path", time_limit=20)[1] == "central-path"


@pytest.mark.parametrize("disguise", [as_given, in_wild_units])
@pytest.mark.parametrize("no_floats", [False, True])
@pytest.mark.parametrize("shape", [(30, 3), (3, 30)], ids=str)
def test_working_sets(monkeypatch, shape, no_floats, disguise):
    monkeypatch.setattr("exactlp.solvers.routes._LEAST_LONG_SIDE", 0)
    monkeypatch.setattr("exactlp.solvers.routes._LEAST_RATIO", 5)
    monkeypatch.setattr("exactlp.solvers.traits._MOSTLY_BOXED", 2)
    monkeypatch.setattr(working_set, "_LEAST_LINES", 2)
    monkeypatch.setattr(working_set, "_LINES_PER_DIMENSION", 0)
    methods = run_all(shape, disguise, no_floats=no_floats)
    assert all(method.startswith("working-set") for method in methods)


@pytest.mark.parametrize("shape", [(9, 4), (4, 9)], ids=str)
def test_wide_scales(monkeypatch, shape):
    monkeypatch.setattr(units, "_WIDEST_BOUNDS", -1)
    assert set(run_all(shape, in_wild_units, method="basis")) == {"basis"}


@pytest.mark.parametrize("disguise", [in_wild_units, nearly_parallel])
def test_long_floats_leave_few_exact_pivots(monkeypatch, disguise):
    mended = []

    def by_long_floats(vertex, sizes, original=refinement.by_long_floats):
        found = original(vertex, sizes)
        mended.append(not hasattr(found, "slopes") or not found.violated or not found.faults)
        mended[-1] |= not mended[-1] and not found.improving(found.slopes)
        return found

    monkeypatch.setattr(units, "spans_many_orders", lambda program: True)
    monkeypatch.setattr(highs, "guess_basis", lambda *arguments: highs.Guess(None, None))
    monkeypatch.setattr(refinement, "by_long_floats", by_long_floats)
    run_all((8, 5), disguise, method="basis")
    assert len(mended) > 20 and all(mended)


@pytest.mark.parametrize("no_floats", [False, True])
def test_the_last_resort(monkeypatch, no_floats):
    def stall(*arguments):
        raise Stalled("as the test asks")

    for route in ("pivots", "basis", "central_path"):
        monkeypatch.setattr(routes, route, stall)
    methods = run_all((5, 3), no_floats=no_floats)
    assert all(set(method.split(", ")) <= {"long-step", "presolve"} for method in methods)
    with pytest.raises(exactlp.LimitReached, match="as the test asks"):
        exactlp.minimize("x", ["x + y >= 1", "y <= 0"], method="central-path")
