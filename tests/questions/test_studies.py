"""Repair, questions at the optimum, sensitivity and several objectives."""

import re
import subprocess
from fractions import Fraction as F
from itertools import pairwise
from random import Random

import pytest

import exactlp
from exactlp import InputError, Solver
from exactlp.solvers.ranging import Ranging
from tests.support import as_texts, run, small_system, sum_text

WEAK = ("<=", "=", ">=", "<=", ">=")
TINY = F(1, 10**6)


@pytest.mark.parametrize("seed", range(40))
def test_a_repair_mends_the_system_and_no_less_will(seed):
    rows, random = small_system(seed, WEAK) + small_system(seed + 99, WEAK), Random(seed)
    weights = {f"c{i}": random.randint(1, 3) for i in range(1, len(rows) + 1)}
    found = Solver(as_texts(rows)).repair(weights)
    mended = [(t, r, b + found.changes.get(n, 0)) for n, (t, r, b) in zip(weights, rows)]
    assert exactlp.feasible(as_texts(mended))
    assert found.total == sum(weights[name] * abs(x) for name, x in found.changes.items())
    free = [f"{sum_text(t)} {r} {b} + d{i}" for i, (t, r, b) in enumerate(rows)]
    cost = " + ".join(f"{w}*abs(d{i})" for i, w in enumerate(weights.values()))
    assert found.total == exactlp.minimize(cost, free).objective


def test_what_must_stay_and_bounds():
    solver = Solver({"need": "x + y >= 9", "band": "1 <= y <= 2"})
    solver.set_bounds("x", 0, 4)
    assert solver.repair(keep="need").changes == {"band": 3}
    stuck = solver.repair(keep=["need", "band"])
    assert (stuck.claim, stuck.changes, stuck.conflict) == (
        "no-repair",
        None,
        ["need", "band", "x <= 4"],
    )
    for found in solver.repair(keep=["need", "band"], bounds=True), solver.repair({"x <= 4": 0.5}):
        assert (found.changes, found.point) == ({"x <= 4": 3}, {"x": 7, "y": 2})
    with pytest.raises(InputError, match="nearest that it has is need"):
        solver.repair(keep="neeed")
    with pytest.raises(InputError, match="must be positive"):
        solver.repair({"need": 0})


def test_a_repair_with_integers_formulas_and_strict_rows():
    assert Solver(["2 x = 1"], integers=["x"]).repair().total == 1
    assert Solver(["|x| >= 3", "x <= 1", "x >= -2"]).repair().changes == {"c3": -1}
    found = Solver(["x < 1", "x > 2"]).repair()
    assert (found.total, found.attained) == (1, False) and "a little more" in str(found)


def test_a_long_conflict_leads_with_what_matters(tmp_path):
    chain = [f"x{k} = x{k + 1}" for k in range(30)]
    (tmp_path / "p.ineq").write_text("\n".join([*chain, "need: 2 x30 >= 63/10", "cap: x0 <= 1"]))
    said = run("solve", "p.ineq", cwd=tmp_path).stdout
    assert "shortfall: need: 2 x30 >= 63/10 is missed by 43/10" in said
    assert said.index("cap: x0 <= 1") < said.index("conflict (32)")
    assert "c17: x16 - x17 = 0" in run("show", "solution.json", cwd=tmp_path).stdout
    said = run(
        "solve", "p.ineq", "--repair", "--weight", "need=1/3", "--keep", "c1,cap", cwd=tmp_path
    )
    assert "need: >= 63/10 becomes >= 2" in said.stdout
    assert run("verify", "solution.json", "--against", "p.ineq", cwd=tmp_path).returncode == 0
    assert "need  -43/10" in run("show", "solution.json", cwd=tmp_path).stdout


def bounded(seed):
    """Bounded, and often degenerate both ways."""
    random, rows = Random(seed), small_system(seed, WEAK)
    size = len(rows[0][0])
    costs, sense = (
        [random.randint(-2, 2) for _ in range(size)],
        random.choice(["minimize", "maximize"]),
    )
    box = [(random.choice([-3, -2, None]), random.choice([2, 3, None])) for _ in range(size)]

    def solver(rows=rows, costs=costs):
        own = Solver(as_texts(rows) + ["-5 <= v0 <= 5"] * (seed % 2))
        for j, ends in enumerate(box):
            own.set_bounds(f"v{j}", *ends)
        own.set_objective(sense, {f"v{j}": c for j, c in enumerate(costs)})
        return own

    return rows, costs, solver


@pytest.mark.parametrize("by_the_basis", [True, False])
@pytest.mark.parametrize("seed", range(90))
def test_each_interval_is_just_where_the_answer_stays(seed, by_the_basis, monkeypatch):
    if not by_the_basis:
        for name in ("_side_by_the_basis", "_cost_by_the_basis"):
            monkeypatch.setattr(Ranging, name, lambda *_: None)
    rows, costs, solver = bounded(seed)
    if (claim := solver().solve().claim) != "optimal":
        assert claim == "unbounded" or solver().sensitivity().sides is None
        return
    found = solver().sensitivity()

    def trials(ends):
        for end, way in zip(ends, (-1, 1)):
            yield from (
                [(way * 1000, True)] if end is None else [(end, True), (end + way * TINY, False)]
            )

    for i, (terms, relation, old) in enumerate(rows):
        for side, stays in trials(found.sides[f"c{i + 1}"]):
            best = solver(rows=[*rows[:i], (terms, relation, side), *rows[i + 1 :]]).solve()
            predicted = found.objective + found.duals.get(f"c{i + 1}", 0) * (side - old)
            assert (best.objective == predicted) == stays
    for j in range(len(costs)):
        for cost, stays in trials(found.costs[f"v{j}"]):
            changed = [*costs[:j], cost, *costs[j + 1 :]]
            value = sum(c * found.point[f"v{k}"] for k, c in enumerate(changed))
            assert (solver(costs=changed).solve().objective == value) == stays


def test_sensitivity_by_name_and_what_it_refuses():
    solver = Solver({"r1": "a + 2 b <= 10", "r2": "3 a + 2 b <= 17", "sign": "a >= 0"})
    with pytest.raises(InputError, match="needs an objective"):
        solver.sensitivity()
    solver.set_objective("maximize", "2 a + 7 b")
    found = solver.sensitivity(["r1", "a"])
    assert (found.sides, found.costs) == ({"r1": (None, 17)}, {"a": (None, F(7, 2))})
    with pytest.raises(InputError, match="no constraint or variable 'r3'"):
        solver.sensitivity("r3")
    solver.set_objective("maximize", "a")
    with pytest.raises(InputError, match="unbounded"):
        solver.sensitivity()
    solver.add("b > 0")
    with pytest.raises(InputError, match="is strict"):
        solver.sensitivity()


@pytest.mark.parametrize("seed", range(5))
def test_sensitivity_agrees_with_glpsol(seed, program, tmp_path):
    random = Random(seed)

    def total():
        return " + ".join(f"{random.randint(1, 99)} x{j}" for j in range(6))

    rows = "".join(f" r{i}: {total()} <= {random.randint(500, 999)}\n" for i in range(5))
    (tmp_path / "p.lp").write_text(f"Maximize\n f: {total()}\nSubject To\n{rows}End\n")
    command = [program("glpsol"), "--lp", "p.lp", "--ranges", "r.txt"]
    subprocess.run(command, cwd=tmp_path, capture_output=True)
    found, lines = (
        Solver(tmp_path / "p.lp").sensitivity(),
        (tmp_path / "r.txt").read_text().split("\n"),
    )
    compared = 0
    for line, below in pairwise(lines):
        if match := re.match(r" +\d+ (r\d +NU|x\d)", line):
            name = match[1][:2]
            ours, columns = (
                (found.sides, slice(66, 80)) if name[0] == "r" else (found.costs, slice(80, 94))
            )
            for end, text in zip(ours[name], (line[columns], below[columns])):
                compared += 1
                assert (
                    "Inf" in text
                    if end is None
                    else float(text if text.strip(" .") else 0) == pytest.approx(end, abs=1e-4)
                )
    assert compared > 12


@pytest.mark.parametrize("seed", range(40))
def test_ranges_at_the_optimum(seed):
    _, costs, solver = bounded(seed)
    if (best := solver().solve()).claim != "optimal":
        return
    f = sum_text(costs)
    sign = 1 if best.certificate["problem"]["objective"]["sense"] == "minimize" else -1
    for fraction in 1, F(1, 2):
        own = solver()
        own.add(f"{sign}*({f}) <= {sign * best.objective + (1 - fraction) * abs(best.objective)}")
        found = solver().ranges(at_optimum=fraction)
        assert (found.ranges, found.objective) == (own.ranges().ranges, best.objective)
    ends = solver().ranges(at_optimum=1).ranges.values()
    assert solver().pinned(at_optimum=1).unique == all(a == b is not None for a, b in ends)


def test_at_the_optimum_on_the_command_line(tmp_path):
    (tmp_path / "p.ineq").write_text("max x + y\nx + y <= 4\nx >= 0\ny >= 0\nx <= 3\n")

    def said(*flags):
        done = run("solve", "p.ineq", *flags, cwd=tmp_path)
        return done.stdout + done.stderr

    assert "the objective is ignored" in said("--ranges")
    assert "1 <= y <= 4" in (text := said("--ranges", "--at-optimum")) and "ignored" not in text
    assert (
        "held at its maximum 4"
        in run("verify", "solution.json", "--against", "p.ineq", cwd=tmp_path).stdout
    )
    assert "3/5 <= y <= 4" in said("--ranges", "--at-optimum", "0.9")
    assert "the optimum is not unique" in said("--pinned", "--at-optimum")
    assert "for --ranges and --pinned" in said("--at-optimum")
    assert "from 0 to 1" in said("--ranges", "--at-optimum", "90")
    assert "c1: 0 to no end" in said("--sensitivity")
    for flags, is_skipped in ([], False), (["--at-optimum"], False), (["--at-optimum"], True):
        assert ("skipped" in said("--ranges", *flags, "--output-dir", "out")) == is_skipped


@pytest.mark.parametrize("integers", [(), ["x"]])
def test_objectives_in_order(integers):
    solver = Solver(["x + y <= 9/2", "0 <= x <= 7/2", "0 <= y <= 4", "z >= x"], integers=integers)
    found = solver.maximize(["x + y", "x", ("minimize", "|z - 1| + |y|")])
    assert found.objectives == ([F(9, 2), 3, F(7, 2)] if integers else [F(9, 2), F(7, 2), F(7, 2)])
    assert (found.objective, found.duals, list(found.point)) == (F(9, 2), None, ["x", "y", "z"])
    assert solver.minimize(["|x - 1|", "|x + y - 9|"]).objectives == [0, F(9, 2)]
    assert solver.maximize(["x + y", "z"]).objectives == [F(9, 2), None]
    with pytest.raises(InputError, match="objective 1 is unbounded"):
        solver.maximize(["z", "x"])
    solver.add("y > 5")
    assert solver.maximize(["x", "y"]).claim == "infeasible"


@pytest.mark.parametrize("seed", range(25))
def test_an_irreducible_conflict_among_formulas(seed):
    random = Random(seed)

    def atom():
        return f"{random.choice('xy')} {random.choice(['<', '>='])} {random.randint(-2, 2)}"

    rows = {
        f"r{k}": random.choice([atom(), f"{atom()} or {atom()}", "|x - y| = 1"]) for k in range(16)
    }
    integers = ["x"] * (seed % 2)
    found = exactlp.feasible(rows, irreducible=True, integers=integers)
    assert bool(found) == bool(exactlp.feasible(rows, integers=integers))
    assert found or "irreducible" in exactlp.verify(found)
    for out in found.conflict or ():
        others = [rows[name] for name in found.conflict if name != out]
        assert exactlp.feasible([*others, "0 x <= 0"], integers=integers)


def test_frames():
    pytest.importorskip("pandas")
    solver = Solver({"p": "x + y <= 4", "q": "x <= 3", "r": "y >= 0"})
    solver.set_objective("maximize", "2 x + y")
    found = solver.sensitivity()
    assert found.to_frame().loc["x"].to_dict() == {
        "value": 3, "reduced_cost": 0, "least_cost": 1, "greatest_cost": None
    }  # fmt: skip
    assert found.to_frame("constraints")["dual"].to_dict() == {"p": 1, "q": 1, "r": 0}
    assert list(solver.ranges("y").to_frame().itertuples()) == [("y", 0, None)]
