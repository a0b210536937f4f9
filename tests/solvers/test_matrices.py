"""Every route gives the one partition, on any matrix."""

from fractions import Fraction
from math import gcd
from random import Random

import pytest

import exactlp
from benchmarks import generators
from exactlp.adapters.arrays import as_matrix
from exactlp.arithmetic.vectors import transpose
from exactlp.errors import Stalled
from exactlp.formats.text.floats import Floats
from exactlp.library.request import answer
from exactlp.model.options import (
    INNER_NAMES,
    METHODS,
    PAPER_METHODS,
    PROGRAM_METHODS,
    Options,
    Request,
)
from exactlp.solvers.cones import routes
from exactlp.solvers.cones.cone import Cone
from exactlp.solvers.cones.paper import INNER_METHODS
from exactlp.solvers.cones.presolve import Presolved
from exactlp.watch import Watch
from tests.support import python, reference_kernel_support, small_matrix, sparse_rows

PAIR_METHODS = [method for method in METHODS if method != "coordinate-descent"]
SETTINGS = [
    *({"method": method} for method in PAIR_METHODS),
    *({"method": "rescale-image", "inner": inner} for inner in INNER_NAMES),
    {"method": "basis", "no_floats": True},
    {"no_floats": True},
]


def cone_of(rows, free=frozenset()):
    return Cone(len(rows), [{i: v for i, v in enumerate(a) if v} for a in transpose(rows)], free)


def assert_complementary(rows, pair, free=()):
    assert not any(sum(a * v for a, v in zip(row, pair.x)) for row in rows)
    for j, column in enumerate(transpose(rows)):
        slack = sum(a * v for a, v in zip(column, pair.y))
        assert slack == 0 if j in free else min(slack, pair.x[j]) == 0 < max(slack, pair.x[j])


@pytest.mark.parametrize("seed", range(40))
def test_all_routes_agree_with_z3(seed):
    rows = small_matrix(seed)
    expected = reference_kernel_support(rows)
    for settings in SETTINGS:
        pair = exactlp.max_support(rows, **settings)
        assert pair.kernel_support == expected, settings
        assert gcd(*pair.x) <= 1 and gcd(*pair.y) <= 1
    assert_complementary(
        rows, routes.float_long_steps(cone_of(rows), routes.Task(Options(), Watch()))
    )


@pytest.mark.parametrize("seed", range(30))
def test_full_support_goals_certify_yes_and_no(seed):
    rows = small_matrix(seed)
    support = reference_kernel_support(rows)
    for method in METHODS:
        assert exactlp.positive_kernel(rows, method).feasible == (len(support) == len(rows[0]))
    for method in PAIR_METHODS:
        assert exactlp.positive_image(rows, method).feasible == (not support)


@pytest.mark.parametrize("method", PAPER_METHODS)
@pytest.mark.parametrize("seed", range(6))
def test_theta_to_the_letter(method, seed):
    rows = small_matrix(seed) if seed else generators.planted(4, 8, 0).rows
    pair = exactlp.max_support(rows, method, threshold="theta")
    assert pair.kernel_support == reference_kernel_support(rows)


@pytest.mark.parametrize("seed", range(40))
def test_partition_survives_permutation_scaling_and_row_operations(seed):
    random, rows = Random(seed), small_matrix(seed)
    order = random.sample(range(len(rows[0])), len(rows[0]))
    scales = [Fraction(random.randint(1, 10**9), random.randint(1, 10**9)) for _ in order]
    changed = [[row[j] * scale for j, scale in zip(order, scales)] for row in rows]
    for _ in range(6):
        i, k, factor = (
            random.randrange(len(rows)),
            random.randrange(len(rows)),
            random.randint(1, 99),
        )
        changed[i] = [-factor * a + (i != k) * b for a, b in zip(changed[i], changed[k])]
    expected = exactlp.max_support(rows).kernel_support
    for method in ("auto", "basis", "rescale-image"):
        assert (
            sorted(order[j] for j in exactlp.max_support(changed, method).kernel_support)
            == expected
        )


@pytest.mark.parametrize("method", PAIR_METHODS)
@pytest.mark.parametrize(
    ("rows", "support"),
    [
        ([[0]], [0]),
        ([[0, 0], [0, 0]], [0, 1]),
        ([[5]], []),
        ([[1], [-2], [0]], []),
        ([[1, 0, -1, 2]], [0, 1, 2, 3]),
        ([["1/3", "-0.5", 0], ["2/3", -1, 0], [0, 0, "1e-40"]], [0, 1]),
        ([[10**5000, -1, 0], [0, 0, 1]], [0, 1]),
    ],
)
def test_edge_shapes(rows, support, method):
    assert exactlp.max_support(rows, method).kernel_support == support


@pytest.mark.parametrize("method", PAIR_METHODS)
def test_no_rows(method):
    import numpy as np

    pair = exactlp.max_support(np.zeros((0, 2), dtype=int), method)
    assert (pair.kernel_support, pair.y) == ([0, 1], [])


@pytest.mark.parametrize("no_floats", [False, True])
@pytest.mark.parametrize(
    "known",
    [
        generators.layered(24, 96, 5),
        generators.moment(20, 120, 5),
        generators.thin_image(20, 120, 5, 300),
        generators.thin_kernel(20, 120, 5, 1200),
        generators.nearly_degenerate(20, 120, 5, 200, 1),
        generators.nearly_degenerate(20, 120, 5, 200, -1),
    ],
    ids=["layered", "moment", "thin image", "thin kernel", "just image", "just kernel"],
)
def test_long_steps_alone_solve_hard_dense_families(known, no_floats):
    watch = Watch()
    route = routes.integer_long_steps if no_floats else routes.float_long_steps
    pair = route(cone_of(known.rows), routes.Task(Options(), watch))
    assert_complementary(known.rows, pair)
    assert sum(map(bool, pair.x)) == known.kernel_support_size


@pytest.mark.parametrize("method", ["rescale-kernel", "rescale-image"])
@pytest.mark.parametrize("sign", [1, -1])
def test_adaptive_threshold_recovers_from_removing_too_much(method, sign):
    known = generators.nearly_degenerate(3, 8, 1, 40, sign)
    assert len(exactlp.max_support(known.rows, method).kernel_support) == known.kernel_support_size


@pytest.mark.parametrize("seed", range(150))
def test_presolve_restores_a_complementary_pair(seed):
    random = Random(seed)
    rows = sparse_rows(12, random.randint(8, 30), seed) if seed % 2 else small_matrix(seed)
    rows = [[*row, 3 * row[0], -2 * row[-1], row[0]] for row in rows] if seed % 3 else rows
    free = {j for j in range(len(rows[0])) if random.random() < 0.1}
    presolved = Presolved(cone_of(rows, free), Watch())
    presolved.reduce()
    if seed % 5 == 0:
        presolved.eliminate_free_columns()
    task = routes.Task(Options(), Watch())
    blocks = [(b, routes.integer_long_steps(b.cone, task)) for b in presolved.blocks(split=True)]
    assert_complementary(rows, presolved.restore(blocks), free)


@pytest.mark.parametrize("seed", range(4))
def test_sparse_networks_agree_across_routes(seed):
    rows = sparse_rows(70, 150, seed)
    supports = [exactlp.max_support(rows, m).kernel_support for m in ("auto", "basis", "long-step")]
    assert supports[0] == supports[1] == supports[2]


@pytest.mark.parametrize("method", [m for m in METHODS if m != "auto"])
def test_the_named_method_is_the_one_that_runs(method):
    assert exactlp.positive_kernel([[1, -1]], method).certificate["info"]["method"] == method


def test_naming_an_inner_method_runs_it(monkeypatch):
    calls, wolfe = [], INNER_METHODS["wolfe"]
    monkeypatch.setitem(INNER_METHODS, "wolfe", lambda *a: calls.append(a) or wolfe(*a))
    assert (
        exactlp.max_support([[1, 2]], inner="wolfe").certificate["info"]["method"]
        == "rescale-image"
    )
    assert calls
    assert tuple(INNER_METHODS) == INNER_NAMES


@pytest.mark.parametrize("name", INNER_METHODS)
def test_each_name_stands_for_its_own_inner_method(name):
    assert INNER_METHODS[name].__name__ == name.replace("-", "_")


@pytest.mark.parametrize("method", PAPER_METHODS)
def test_removals_are_counted_by_their_cause(method):
    rows = generators.planted(4, 8, 0).rows
    literal = exactlp.max_support(rows, method, threshold="theta").certificate["info"]
    assert (literal["removed_by_threshold"], literal["removed_by_shortcut"]) == (4, 0)
    quick = exactlp.max_support(rows, method).certificate["info"]
    assert (quick["removed_by_threshold"], quick["removed_by_shortcut"]) == (0, 4)
    assert (literal["threshold"], quick["threshold"]) == ("theta", "adaptive")
    assert "threshold" not in exactlp.max_support(rows).certificate["info"]


@pytest.mark.parametrize("method", PAPER_METHODS)
def test_each_event_names_its_algorithm_and_its_cause(method):
    events, rows = [], generators.planted(4, 8, 0).rows
    watch = Watch(listener=lambda _, event: events.append((event, event.state.potential())))
    answer(as_matrix(rows, Floats()), Request(options=Options(method, threshold="theta")), watch)
    _, algorithm, *basic = method.split("-")
    name = " ".join([*basic, "maximum support", algorithm])
    own = [event for event, _ in events if event.algorithm == name]
    assert events[0][0].algorithm == name and {e.cause for e in own if e.kind == "removal"} == {
        "threshold"
    }


def test_an_inner_method_that_the_kernel_algorithm_has_no_use_for():
    with pytest.warns(exactlp.InputWarning, match="--inner wolfe is not used by rescale-kernel"):
        result = exactlp.positive_kernel([[1, -2]], inner="wolfe")
    assert "inner" not in result.certificate["info"]


def test_the_last_resort_takes_von_neumann_steps(monkeypatch):
    def stall(cone, task):
        raise Stalled

    monkeypatch.setattr(routes, "integer_long_steps", stall)
    monkeypatch.setattr(routes, "float_long_steps", stall)
    info = exactlp.max_support(generators.planted(4, 8, 0).rows).certificate["info"]
    assert (info["method"], info["inner"]) == ("rescale-image", "von-neumann")


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"method": "simplex"}, "unknown method 'simplex'"),
        ({"inner": "newton"}, "unknown inner method"),
        ({"method": "basis", "inner": "wolfe"}, "belong to the rescale"),
        ({"method": "coordinate-descent"}, "only finds positive kernel"),
        ({"time_limit": -1}, "time limit must be"),
    ],
)
def test_bad_settings(settings, message):
    with pytest.raises(exactlp.InputError, match=message):
        exactlp.max_support([[1]], **settings)


def test_exact_routes_load_no_float_library():
    loaded = python(f"""
import sys, exactlp
from benchmarks import generators
rows = generators.planted(6, 16, 1).rows
for settings in {[s for s in SETTINGS if s.get("method") not in PROGRAM_METHODS]}:
    assert len(exactlp.max_support(rows, **settings).kernel_support) == 8
assert not exactlp.positive_kernel(rows, "coordinate-descent")
assert exactlp.max_support(generators.planted(30, 90, 1).rows, no_floats=True)
assert exactlp.minimize("x", ["x > 1", "x + y <= 3"]).objective == 1
print(sorted({{"numpy", "scipy", "flint", "highspy", "highspy._core", "sympy"}} & set(sys.modules)))
""")
    assert loaded == "[]\n"


def test_a_wrong_vector_never_leaves(monkeypatch):
    monkeypatch.setattr(routes, "integer_long_steps", lambda cone, task: ([1, 2], [0]))
    with pytest.raises(exactlp.SolverFault, match="Ax is not zero"):
        exactlp.max_support([[1, -1]])
