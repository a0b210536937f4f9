"""No route runs unwatched: a later one joins in, and each keeps its state while it is paused."""

import threading
from itertools import count
from random import Random
from threading import Event

import pytest

import exactlp
from benchmarks import everyday, everyday_programs, programs
from exactlp.errors import Stalled
from exactlp.solvers import routes, time_sharing
from exactlp.solvers.simplex import highs
from exactlp.solvers.simplex.incremental_highs import IncrementalHighs
from exactlp.solvers.time_sharing import LAST_RESORT, Entrant, first_to_finish
from exactlp.watch import Watch
from tests.support import as_texts, small_system


@pytest.fixture(autouse=True)
def eager(routes_in_turn, monkeypatch):
    monkeypatch.setattr(time_sharing, "_LEAST_HEAD_START", 0)
    monkeypatch.setattr(time_sharing, "_SLICE_SECONDS", 0)
    before = set(threading.enumerate())  # another test's thread may end meanwhile
    yield
    assert set(threading.enumerate()) <= before


@pytest.fixture
def watch():
    return Watch(60)


def spin(watch, until=lambda: False):
    while not until():
        watch.tick()
    return "done"


def stall():
    raise Stalled("no progress")


def test_a_route_that_never_ends_is_overtaken_and_unwound(watch):
    unwound = []

    def endless():
        try:
            spin(watch)
        except Exception:  # as a route might, around a library
            unwound.append("caught")
        finally:
            unwound.append("unwound")

    assert first_to_finish([Entrant(endless), Entrant(lambda: "second")], watch) == "second"
    assert unwound == ["unwound"]


def test_routes_take_turns_and_go_on_where_they_were(watch):
    log = []

    def route(name):
        watch.uses(name)
        for step in count():
            assert watch.method == name
            log.append((name, step))
            if name == "first" and log.count(("second", 50)):
                break
            watch.tick()
        return step

    steps = first_to_finish([Entrant(lambda n=n: route(n)) for n in ("first", "second")], watch)
    assert [step for name, step in log if name == "first"] == list(range(steps + 1))


def test_a_route_waits_for_its_expected_time_unless_those_before_it_stall(watch):
    steps = count()
    slow = Entrant(lambda: spin(watch, lambda: next(steps) > 1000))
    for expected in (30, LAST_RESORT):
        later = Entrant(lambda: "later", expected)
        assert first_to_finish([slow, later], watch) == "done"
        assert first_to_finish([Entrant(stall), Entrant(stall), later], watch) == "later"


def test_a_stall_on_either_thread_leaves_the_other_running(watch):
    stalled = []

    def quitter():
        spin(watch, lambda: "busy" in stalled)
        stalled.append("stalled")
        stall()

    def stayer():
        stalled.append("busy")
        return spin(watch, lambda: "stalled" in stalled)

    for order in ((quitter, stayer), (stayer, quitter)):
        stalled.clear()
        assert first_to_finish(list(map(Entrant, order)), watch) == "done"
    with pytest.raises(Stalled):
        first_to_finish([Entrant(stall)] * 3, watch)


@pytest.mark.parametrize("error", [KeyboardInterrupt, MemoryError, exactlp.LimitReached])
@pytest.mark.parametrize("position", [0, 1])
def test_any_other_error_ends_the_race(watch, error, position):
    started = []

    def failing():
        spin(watch, lambda: started)
        raise error

    entrants = [Entrant(lambda: started.append(1) or spin(watch))]
    entrants.insert(position, Entrant(failing))
    with pytest.raises(error):
        first_to_finish(entrants, watch)


def test_a_race_within_a_route_is_paused_and_ended_with_it(watch):
    seen = set()

    def endless(name):
        return Entrant(lambda: spin(watch, lambda: seen.add(name)))

    inner = Entrant(lambda: first_to_finish([endless("a"), endless("b")], watch))
    outer = Entrant(lambda: spin(watch, lambda: len(seen) == 2))
    assert first_to_finish([inner, outer], watch) == "done"


def test_others_run_while_one_waits_for_highs(watch):
    event = Event()

    def waiting():
        while not event.is_set():
            watch.wait(event, 0.001)
        return "woken"

    helper = Entrant(lambda: event.set() or spin(watch))
    assert first_to_finish([Entrant(waiting), helper], watch) == "woken"


def never(*arguments):
    spin(next(argument for argument in arguments if isinstance(argument, Watch)))


@pytest.mark.parametrize(
    ("stuck", "model", "winner"),
    [
        ("basis", lambda: programs.greedy_ratio(8), "central-path"),
        ("central_path", lambda: programs.tail_bound(12, 40), "basis"),
        ("working_set", lambda: programs.correct_rounding(1600, 3, 20, 1), ""),
        ("pivots", lambda: programs.code_bound(8, 3), ""),
    ],
)
def test_auto_outlives_any_one_route(monkeypatch, tmp_path, stuck, model, winner):
    path = model().write(tmp_path / "p.mps")
    known = exactlp.solve(path)
    monkeypatch.setattr(routes, stuck, never)
    found = exactlp.solve(path, time_limit=60)
    assert (found.claim, found.objective) == (known.claim, known.objective)
    assert winner in found.certificate["info"]["method"]


def test_a_point_is_sought_as_a_cone_and_as_a_program(monkeypatch):
    monkeypatch.setattr(
        "exactlp.solvers.homogenising.solve_cone", lambda c, task: never(task.watch)
    )
    assert exactlp.feasible(["x + y < 1", "x > 0", "y > 0"], time_limit=60).feasible


def test_a_solver_outlives_its_warm_start_and_remembers_what_won(monkeypatch, tmp_path):
    solver = exactlp.Solver(programs.greedy_ratio(8).write(tmp_path / "p.mps"), time_limit=60)
    monkeypatch.setattr(IncrementalHighs, "run", never)
    monkeypatch.setattr(highs, "guess_basis", never)
    name = next(iter(solver.solve().point))
    monkeypatch.setattr(routes, "basis", lambda *a: pytest.fail("it lost, and went first again"))
    monkeypatch.setattr("exactlp.solvers.traits.basis_seconds", lambda *a: 60)
    assert solver.minimize({name: 1}).claim == "optimal"
    assert solver.prove(f"{name} >= -1").holds


@pytest.mark.parametrize("seed", range(25))
def test_answers_are_the_same_however_the_routes_interleave(monkeypatch, seed):
    texts = as_texts(small_system(seed))
    known = exactlp.minimize("v0", texts, no_floats=True)
    monkeypatch.setattr("exactlp.solvers.traits.basis_seconds", lambda *a: 0)
    monkeypatch.setattr("exactlp.solvers.traits.dense_seconds", lambda *a: 0)
    solver = exactlp.Solver(texts)
    solver.solve()
    for found in (exactlp.minimize("v0", texts), solver.minimize("v0")):
        assert (found.claim, found.objective) == (known.claim, known.objective)


@pytest.mark.parametrize("change", everyday._CHANGES[1:5])
def test_a_change_of_form_keeps_the_optimum(tmp_path, change):
    model = everyday_programs.production_plan(4, 5, 1)
    known = exactlp.solve(model.write(tmp_path / "p.mps")).objective
    change(model, Random(1))
    assert exactlp.solve(model.write(tmp_path / "p.mps")).objective == known
