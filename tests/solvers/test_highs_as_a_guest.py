"""HiGHS runs inside the user's program, and leaves its threads and imports as they were."""

import threading

import pytest

import exactlp
from benchmarks import programs
from tests.support import python

SOLVE = "import exactlp; print(exactlp.max_support([[1, -1, 2], [0, 3, 1]], method='basis').claim)"


@pytest.mark.parametrize("limit", [0.6, None])
def test_no_thread_outlives_a_call(tmp_path, limit):
    path = programs.greedy_ratio(150 if limit else 50).write(tmp_path / "a.mps")
    problem, before = exactlp.read(path), set(threading.enumerate())
    try:
        claim = exactlp.solve(problem, "basis", limit).claim
    except exactlp.LimitReached:
        claim = None
    assert claim == (None if limit else "optimal")
    assert set(threading.enumerate()) <= before


def test_the_users_imports_stay_whole():
    after = "import highspy._core; print(highspy._core.HighsLp.__name__, highspy.Highs().version())"
    assert python(f"{SOLVE}; {after}").split()[:2] == ["max-support", "HighsLp"]


def test_a_failed_import_is_warned_of_with_its_cause():
    script = f"""
import sys, warnings
sys.modules["highspy._core"] = None
with warnings.catch_warnings(record=True) as caught:
    {SOLVE}
print(*(w.message for w in caught))
"""
    claim, warning = python(script).splitlines()
    assert claim == "max-support"
    assert "HiGHS cannot be loaded" in warning and "highspy._core" in warning


def test_a_solver_neither_minds_nor_fixes_the_callers_thread_count():
    code = """
import exactlp, highspy
from exactlp.solvers.simplex import warm_start as warm
def own(threads):
    highs = highspy.Highs()
    highs.silent(), highs.setOptionValue("threads", threads), highs.addVar(0, 1)
    return highs.run().name
solver = exactlp.Solver(["x + y <= 2", "x - y <= 1", "x >= 0"])
solver.solve()
warm._PIVOTS_BEFORE_HIGHS, warm.Layout.program = 0, None  # so only HiGHS can answer
print(solver.maximize("x").objective, own(3), solver.maximize("y").objective, own(3))
"""
    assert python(code) == "3/2 kOk 2 kOk\n"


@pytest.mark.parametrize("threads", [1, 2])
def test_a_solver_within_a_callback_leaves_the_callers_run_alone(threads):
    code = f"""
import exactlp, highspy, random
from exactlp.solvers.simplex import warm_start as warm
warm._PIVOTS_BEFORE_HIGHS = 0
random.seed(1)
highs, answers = highspy.Highs(), set()
highs.silent(), highs.setOptionValue("threads", {threads})
x = [highs.addBinary() for _ in range(30)]
for _ in range(4):
    highs.addConstr(sum(random.randint(1, 99) * v for v in x) <= 700)
def ask(event):
    answers.add(exactlp.Solver(["x + y <= 2", "x - y <= 1"]).maximize("x").objective)
highs.cbMipImprovingSolution += ask
highs.maximize(sum(random.randint(1, 99) * v for v in x))
print(highs.getModelStatus().name, *answers)
"""
    assert python(code) == "kOptimal 3/2\n"
