"""The programs of proofs take the route that suits them, and show it."""

import json
from fractions import Fraction
from math import comb, factorial
from random import Random
from threading import Event

import pytest

import exactlp
from benchmarks import programs
from benchmarks.model import Model
from exactlp.arithmetic.screening import Screen
from exactlp.solvers.simplex import highs
from exactlp.solvers.simplex.program import Program
from exactlp.solvers.simplex.rounding import Rounding
from exactlp.solvers.traits import condition_bits
from exactlp.watch import Watch
from tests.support import python, run


@pytest.fixture
def solve(tmp_path):
    return lambda model, **settings: exactlp.solve(model.write(tmp_path / "p.mps"), **settings)


def info(result):
    return result.certificate["info"]


def test_a_perfect_code_meets_delsartes_bound(solve):
    golay, hamming = solve(programs.code_bound(23, 7)), solve(programs.code_bound(63, 3))
    assert (1 - golay.objective, 1 - hamming.objective) == (2**12, 2**57)
    assert info(solve(programs.code_bound(100, 20)))["method"] == "central-path"


def test_a_steiner_system_meets_the_constant_weight_bound(solve):
    bound = solve(programs.constant_weight_bound(24, 8, 8), method="central-path")
    assert 1 - bound.objective == comb(24, 5) // comb(8, 5)


def test_the_path_goes_far_below_a_double(solve):
    """On the points 0..d, x^d is within d!/2^d of a polynomial of lower degree, and no nearer."""
    model, degree = Model({"t": 1}, free=True), 40
    for x in (Fraction(k, degree) for k in range(degree + 1)):
        powers = {f"c{k}": x**k for k in range(degree)}
        model.add(powers | {"t": 1}, ">=", x**degree)
        model.add(powers | {"t": -1}, "<=", x**degree)
    best = solve(model)
    assert best.objective == Fraction(factorial(degree), (2 * degree) ** degree)
    assert info(best)["method"] == "central-path" and info(best)["rescalings"] > 1


@pytest.mark.parametrize(
    ("model", "method"),
    [
        (lambda: programs.tail_bound(20, 60), "central-path"),
        (lambda: programs.mixed_array_bound(8, 5, 4), "basis"),
        (lambda: programs.sphere_packing(11, 60), "central-path"),
        (lambda: programs.correct_rounding(1600, 4, 26, 1), "working-set, central-path"),
        (lambda: programs.local_polytope(7, 1), "working-set, basis"),
        (lambda: programs.factorial_splitting(600, 200), "basis"),
        (lambda: programs.shearer(6), "basis"),
        (lambda: programs.greedy_ratio(10), "basis"),
        (lambda: programs.bilinear_relaxation(150, 200, 1), "basis"),
    ],
)
def test_each_family_takes_its_route(solve, model, method):
    assert info(solve(model(), time_limit=60))["method"] == method


@pytest.mark.parametrize(("most", "is_priced"), [(None, True), (1, False)])
def test_boxed_columns_get_no_working_set(most, is_priced):
    random = Random(1)
    costs, *rows = ([random.randint(1, 99) for _ in range(3000)] for _ in range(4))
    found = exactlp.linprog(costs, A_eq=rows, b_eq=[sum(r) // 2 for r in rows], bounds=(0, most))
    assert found.success and ("working-set" in info(found)["method"]) == is_priced


@pytest.mark.parametrize("is_packing", [True, False])
def test_only_a_wide_packing_skips_presolve(solve, monkeypatch, is_packing):
    presolves, raced, start = {}, Event(), highs._Run.__init__

    def record(run, doubles, solver, presolve, *others):
        presolves.setdefault(solver, presolve)
        if solver == "ipm":
            raced.set()
        start(run, doubles, solver, presolve, *others)

    def simplex_waits_for_the_race(run, solve=highs._Run._solve):
        raced.wait(10)
        solve(run)

    model = programs.factorial_splitting(3000, 1000)
    if not is_packing:
        model.add({"x1000": 1, "x1001": 1}, ">=", 1)
    monkeypatch.setattr(highs._Run, "__init__", record)
    monkeypatch.setattr(highs._Run, "_solve", simplex_waits_for_the_race)
    monkeypatch.setattr(highs, "_SIMPLEX_HEAD_START", 0)
    assert solve(model, time_limit=60).objective < 0
    assert presolves == {"simplex": not is_packing, "ipm": not is_packing}


@pytest.mark.parametrize("no_floats", [False, True])
def test_pivots_have_a_budget(solve, no_floats):
    best = solve(programs.squashed_cube(20), no_floats=no_floats, time_limit=60)
    assert best.objective == -(5**20)
    assert info(best)["steps"] < 2**20 // 100
    assert ("long-step" in info(best)["method"]) == no_floats


def test_no_floats_loads_no_float_library():
    code = """
import sys, exactlp
rows = [[k % 97 + 1, k % 89 + 1] for k in range(4000)]
found = exactlp.linprog([-1, -1], rows, [1] * 4000, no_floats=True)
print(found.certificate["info"]["method"], {"numpy", "highspy._core"} & set(sys.modules))
"""
    assert python(code) == "working-set, basis set()\n"


def test_the_condition_estimate_sees_through_units():
    def bits(entry):
        columns = [{i: entry(i, j) for i in range(50)} for j in range(12)]
        return condition_bits(Program(50, columns, [], [], []))

    random = Random(1)
    assert bits(lambda i, j: random.randint(1, 99) * 10 ** (i % 7 + j % 5)) < 12
    assert bits(lambda i, j: (i + 50) ** j) > 26
    assert bits(lambda i, j: (i * i + j // 2) % 7) < 12  # repeated columns are no ill condition


def test_the_trace_and_limits_of_the_path(tmp_path):
    programs.best_polynomial(14, 60).write(tmp_path / "p.mps")
    flags = ("solve", "p.mps", "--method", "central-path")
    assert run(*flags, "--trace", "t.jsonl", cwd=tmp_path).returncode == 0
    records = list(map(json.loads, (tmp_path / "t.jsonl").read_text().splitlines()))
    assert {r["algorithm"] for r in records[-2:]} == {"central path"}
    assert records[-1]["log2_potential"] > records[-2]["log2_potential"] + 10
    assert run(*flags, "--time-limit", "0", cwd=tmp_path).returncode == 3
    refused = run(*flags, "--no-floats", cwd=tmp_path)
    assert refused.returncode == 2 and "central-path" in refused.stderr


class Stages(Watch):
    seen = ()

    def __setattr__(self, name, value):
        if name == "stage":
            self.seen += (value,)
        super().__setattr__(name, value)


def test_any_verdict_ends_the_race_and_progress_counts_iterations(monkeypatch):
    released, solve, watch = Event(), highs._Run._solve, Stages(60)

    def simplex_never_ends(run):
        if "simplex" in run._iterations:
            run._highs.run()
            released.wait()
        solve(run)

    model = programs.shearer(8)
    rows = [{int(name[1:]) - 1: a for name, a in terms.items() if a} for terms, *_ in model.rows]
    lower, upper = [None] * 255 + [0] * (len(rows) - 1) + [None], [None] * (254 + len(rows)) + [-1]
    doubles = Rounding(Program.of_rows(rows, [0] * 255, lower, upper)).whole()
    with Watch() as alone:
        interior_point = highs._Run(doubles, "ipm", True, None, Event(), alone)
    if interior_point.guess.verdict is None:
        pytest.skip("needs a HiGHS whose interior-point method settles this program")
    monkeypatch.setattr(highs._Run, "_solve", simplex_never_ends)
    monkeypatch.setattr(highs, "_POLL_SECONDS", 0.001)
    try:
        assert highs.guess_basis(doubles, watch).verdict == "infeasible"
    finally:
        released.set()
    assert watch.seen[-1].startswith("HiGHS, ") and " 0 simplex" not in watch.seen[-1]
    assert "interior-point iterations" in watch.seen[-1]


@pytest.mark.parametrize("scale", [1, 10**200, 10**400, Fraction(1, 10**400)])
@pytest.mark.parametrize("seed", range(5))
def test_screening_never_clears_a_line_that_fails(seed, scale):
    random = Random(seed)
    vector = [Fraction(random.randint(-(10**30), 10**30), 7 * 10**29) for _ in range(6)]
    lines = [
        {j: Fraction(random.randint(-99, 99), 7) * scale for j in range(6)} for _ in range(300)
    ]
    gaps = [random.choice((-1, 1)) * Fraction(1, 10 ** random.randint(3, 25)) for _ in lines]
    lower = [sum(a * vector[j] for j, a in r.items()) + g * scale for r, g in zip(lines, gaps)]
    suspects = set(Screen(lines, False, lower, [None] * 300).excesses(vector, False)[1])
    assert suspects >= {k for k, gap in enumerate(gaps) if gap > 0}
    assert scale != 1 or suspects.isdisjoint(k for k, gap in enumerate(gaps) if gap < -1e-9)
