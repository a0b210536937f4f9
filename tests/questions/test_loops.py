"""Ranges and knock-outs: the answers of fresh solves, with few programs."""

import json
import pickle
from fractions import Fraction
from random import Random

import pytest

import exactlp
from exactlp.solvers import ends
from exactlp.solvers.simplex.warm_start import WarmStart
from exactlp.watch import Watch
from tests.support import run


def network(seed, size=40):
    """Pathways with branches and dead ends, fed at the first metabolite."""
    random = Random(seed)
    rows = [{"uptake": 1}, *({} for _ in range(size))]
    bounds = {"uptake": (0, 10)}
    for k in range(size + size // 2):
        head = k + 1 if k < size else random.randint(0, size + size // 2)
        tail = random.randint(max(head - 4, 0), head - 1) if k < size else random.randint(0, size)
        rows[tail][f"v{k}"] = -random.choice((1, 1, 2))
        if head <= size and head != tail:
            rows[head][f"v{k}"] = random.choice((1, 1, Fraction(3, 2)))
        bounds[f"v{k}"] = random.choice(((0, 1000), (0, 1000), (0, None), (-1000, 1000)))
    return [(row, "=", 0) for row in rows], bounds


def solver_of(rows, bounds, **settings):
    solver = exactlp.Solver(rows, **settings)
    for name, pair in bounds.items():
        solver.set_bounds(name, *pair)
    return solver


@pytest.fixture
def programs(monkeypatch):
    """Grows by one for each program that is solved."""
    calls = []
    for name in ("solve", "lower_bound"):
        counted = lambda *a, own=getattr(WarmStart, name): calls.append(1) or own(*a)  # noqa: B008, E731
        monkeypatch.setattr(WarmStart, name, counted)
    return calls


@pytest.mark.parametrize("seed", range(4))
def test_ranges_are_those_of_separate_solves(seed):
    rows, bounds = network(seed)
    found, alone = solver_of(rows, bounds).ranges().ranges, solver_of(rows, bounds)
    for name in bounds:
        assert found[name] == (alone.minimize(name).objective, alone.maximize(name).objective)


def test_an_end_is_passed_along_a_pathway(programs):
    pathway = [({f"v{k}": 2, f"v{k + 1}": 3 * (-1) ** k}, "=", k % 2) for k in range(30)]
    found = exactlp.Solver([*pathway, "0 <= v0 + w <= 5", "w = 1"]).ranges().ranges
    assert found["v0"] == (-1, 4) and len(programs) <= 5


@pytest.mark.parametrize("as_rows", [True, False])
def test_a_box_takes_two_points(as_rows):
    names = [f"x{j}" for j in range(60)]
    rows = (
        [f"-3 <= -2 {name} <= -1" for name in names] if as_rows else [" + ".join(names) + " >= 0"]
    )
    solver = solver_of(rows, {} if as_rows else dict.fromkeys(names, (0.5, 1.5)))
    found = solver.ranges()
    assert set(found.ranges.values()) == {(Fraction(1, 2), Fraction(3, 2))}
    assert len(found.certificate["points"]) == 2


def test_jobs_share_the_work(programs, tmp_path):
    rows, bounds = network(1, 80)
    alone = solver_of(rows, bounds).ranges().ranges
    needed = len(programs)
    assert solver_of(rows, bounds).ranges(jobs=2).ranges == alone
    assert len(programs) - needed < needed / 4
    with pytest.raises(exactlp.InputError, match="jobs must be a positive integer"):
        exactlp.Solver(rows).ranges(jobs=0)
    (tmp_path / "p.ineq").write_text(
        "".join(f"0 <= x{j} + x{j + 1} - y <= {j}\n" for j in range(70))
    )
    assert run("solve", "p.ineq", "--ranges", "--jobs", 2, cwd=tmp_path).returncode == 0
    assert len(json.loads((tmp_path / "solution.json").read_text())["ranges"]) == 72


TIME_IS_UP_IN_THE_SECOND_BATCH = """
from exactlp.solvers.ends import Ends
find, batches = Ends.find, []
def late(ends, sides):
    batches.append(sides)
    if len(batches) == 2:
        ends.engine.watch.time_limit = 0
    find(ends, sides)
"""


def test_a_limit_keeps_what_is_proved_and_the_next_call_goes_on(monkeypatch, programs):
    rows, bounds = network(2, 60)
    whole, solver, patch = solver_of(rows, bounds).ranges().ranges, solver_of(rows, bounds), {}
    needed = len(programs)
    exec(TIME_IS_UP_IN_THE_SECOND_BATCH, patch)
    monkeypatch.setattr(ends.Ends, "find", patch["late"])
    with pytest.raises(exactlp.LimitReached, match=r"with \d+ of 91 ranges found") as limit:
        solver.ranges(time_limit=60)
    assert 32 <= len(limit.value.partial.ranges) < 91
    assert limit.value.partial.ranges.items() <= whole.items()
    assert exactlp.verify(limit.value.partial)
    assert pickle.loads(pickle.dumps(limit.value)).partial is None
    before = len(programs)
    assert solver.ranges().ranges == whole and len(programs) - before < needed - 5
    patch["batches"].clear()
    with pytest.raises(exactlp.LimitReached):
        solver.ranges(time_limit=60)
    solver.set_bounds("uptake", 0, 1)
    assert solver.ranges().ranges == solver_of(rows, bounds | {"uptake": (0, 1)}).ranges().ranges


def test_the_command_saves_the_part_and_shows_progress(monkeypatch, tmp_path, capsys):
    from exactlp.commands import app, solve_one

    path, saved, patch, watch = tmp_path / "p.ineq", tmp_path / "part.json", {}, Watch()
    path.write_text("".join(f"0 <= x{j} + x{j + 1} <= {j}\nx{j} >= -1\n" for j in range(70)))
    exec(TIME_IS_UP_IN_THE_SECOND_BATCH, patch)
    monkeypatch.setattr(ends.Ends, "find", patch["late"])
    monkeypatch.setattr(solve_one, "new_watch", lambda limit: watch)
    assert app.run(["solve", str(path), "--ranges", "-o", str(saved)]) == 3
    assert "32 of 71 ranges found" in capsys.readouterr().err
    assert "as stated: 32." in exactlp.verify(saved, against=path)
    assert solve_one._status(None, watch)[1:] == (32, 71)


@pytest.mark.parametrize("seed", range(4))
def test_only_a_flux_that_is_used_needs_a_program_to_knock_it_out(seed, programs):
    rows, bounds = network(seed)
    solver, f = solver_of(rows, bounds), {f"v{k}": k for k in range(40, 60) if bounds[f"v{k}"][1]}
    used, found = sum(map(bool, solver.maximize(f).point.values())), {}
    for name, pair in bounds.items():
        solver.set_bounds(name, 0, 0)
        found[name] = solver.maximize(f).objective
        solver.set_bounds(name, *pair)
    assert len(programs) <= used + 1 + sum(low < 0 for low, _ in bounds.values())
    for name, best in found.items():
        assert solver_of(rows, bounds | {name: (0, 0)}).maximize(f).objective == best


def test_an_old_optimum_falls_with_what_it_rests_on():
    solver = exactlp.Solver({"top": "x + y <= 4", "idle": "x <= 9", "flat": "y = 1"})
    optima = [solver.maximize("x").objective]
    for edit in (
        lambda: solver.remove("top"),
        lambda: solver.add({"top": "x + y <= 3"}),
        lambda: solver.set_bounds("x", None, 1),
        lambda: solver.set_bounds("x", None, Fraction(3, 2)),
        lambda: solver.add("x < 3/2"),
    ):
        edit()
        optima.append((best := solver.maximize("x")).objective)
    assert optima == [3, 9, 2, 1, Fraction(3, 2), Fraction(3, 2)] and not best.attained
