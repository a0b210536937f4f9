"""An edit is all or nothing wherever it is interrupted, and costs what it brings."""

import copy
import pickle
import sys
from itertools import count

import pytest

import exactlp
from exactlp import Solver
from tests.support import ROOT

ROWS = {"p": "2 x + y <= 4", "q": "x + 2 y <= 5", "band": "-9 <= x <= y <= 9"}
EDITS = {
    "add": lambda s: s.add(["x + z <= 1", "z >= 1/2", "y < 2"]),
    "remove": lambda s: s.remove(["p", "band"]),
    "set_bounds": lambda s: s.set_bounds("x", None, 0),
    "add_variable": lambda s: s.add_variable("w", 1, 2),
    "a question": lambda s: s.prove("x + y < 3"),
}


def used():
    solver = Solver(ROWS)
    solver.maximize("x + y"), solver.minimize("x + y")
    return solver


def lines_run(action, stop=None):
    """Count the lines of exactlp that run, and raise KeyboardInterrupt at the line `stop`."""
    counter = count(1)

    def trace(frame, event, _):
        if not frame.f_globals["__name__"].startswith(("exactlp", "certificates")):
            return None
        if frame.f_code.co_name in ("__enter__", "__exit__"):  # the clock's, which no edit has
            return None
        if event == "line" and next(counter) == stop:
            raise KeyboardInterrupt
        return trace

    before = sys.gettrace()
    sys.settrace(trace)
    try:
        action()
    finally:
        sys.settrace(before)
    return next(counter) - 1


def state(solver):
    """From the kept basis and from a fresh one, each passed by the full checker too."""
    best, spare = solver.maximize("x + y"), solver.redundant()
    exactlp.verify(best), exactlp.verify(spare)
    problem = spare.certificate["problem"]
    assert problem.items() <= best.certificate["problem"].items()
    return problem, best.claim, best.objective, spare.redundant, solver.add("x <= 99")


@pytest.mark.parametrize("name", EDITS)
def test_an_interrupt_leaves_all_or_nothing(name):
    edit, solver = EDITS[name], used()
    edit(used())  # so that nothing is left to import
    total = lines_run(lambda: edit(solver))
    ends, seen = (state(used()), state(solver)), set()
    for stop in {*range(1, total, total // 150 + 1), *range(max(total - 30, 1), total)}:
        solver = used()
        try:
            lines_run(lambda: edit(solver), stop)  # noqa: B023
        except KeyboardInterrupt:
            seen.add(ends.index(state(solver)))
    assert seen == ({0} if name == "a question" else {0, 1})


@pytest.mark.parametrize("clone", [lambda s: pickle.loads(pickle.dumps(s)), copy.deepcopy])
def test_a_used_solver_and_its_results_can_be_copied(clone, monkeypatch):
    monkeypatch.setattr("exactlp.solvers.simplex.warm_start._PIVOTS_BEFORE_HIGHS", 0)
    solver = used()
    result, twin = clone(solver.maximize("x + y")), clone(solver)
    assert result.duals == twin.maximize("x + y").duals and exactlp.verify(result)
    twin.add("|x| <= 1/2")
    assert twin.maximize("x + y").objective < solver.maximize("x + y").objective == 3


def test_an_unnamed_add_costs_the_same_however_many_came_before():
    solver, costs = used(), []
    for k in range(1, 600):
        add = lambda: solver.add(f"v{k} + x <= {k}")  # noqa: B023, E731
        costs.append(lines_run(add)) if k in (301, 599) else add()
    assert costs[0] == costs[1]


def test_a_removed_name_is_free_again():
    solver = Solver(["x >= 0"])
    solver.add({"c100": "x <= 1"})
    assert solver.add("x <= 2") == ["c101"]
    solver.remove(["c100", "c101"])
    assert solver.add("x <= 3") == ["c4"]


def test_solvers_of_one_problem_are_apart():
    problem = exactlp.read(ROOT / "examples" / "schedule.ineq")
    before, one = exactlp.solve(problem).certificate["problem"], Solver(problem)
    one.remove(one.solve().conflict)
    one.add_variable("fresh", 0, 1)
    assert Solver(problem).solve().certificate["problem"] == before
