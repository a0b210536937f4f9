"""Shadows, against z3's quantifier elimination and against lrs."""

import json
import subprocess
import sys
from fractions import Fraction as F
from itertools import product
from random import Random

import pytest
import z3

import exactlp
from exactlp.solvers.projection import limits, solve
from tests.support import as_texts, run, z3_sum


def z3_row(terms, relation, value):
    gap = z3_sum(terms) - z3.RealVal(str(value))
    return {"<": gap < 0, "<=": gap <= 0, "=": gap == 0, ">=": gap >= 0, ">": gap > 0}[relation]


def z3_rows(shadow, size):
    if not shadow:
        return [z3.BoolVal(False)]
    return [
        z3_row([row["terms"].get(f"v{j}", 0) for j in range(size)], *side)
        for row in shadow.certificate["shadow"]
        for side in row["sides"].items()
    ]


def random_system(seed):
    """Mostly feasible, and often flat, unbounded or degenerate."""
    random = Random(seed)
    size, signs = random.randint(2, 5), random.choice(["<= <= <= =", "<= <", "<= <= < = <", "<="])
    point, rows = [random.randint(-1, 1) for _ in range(size)], []
    for _ in range(random.randint(1, 9)):
        terms = [random.choice((0, 0, 1, -1, 2, F(-3, 2))) for _ in range(size)]
        if rows and random.random() < 0.2:
            terms = [-a for a in random.choice(rows)[0]]
        relation = random.choice(signs.split())
        room = {"=": [0], "<": [0, 1, 2, 2], "<=": [0, 0, 1, 3]}[relation]
        value = sum(a * x for a, x in zip(terms, point)) + random.choice(room)
        flip = random.choice((1, -1))
        relation = relation if flip > 0 else relation.replace("<", ">")
        rows.append(([flip * a for a in terms], relation, flip * value))
    return size, rows, random.sample(range(size), random.randint(0, size))


@pytest.fixture(params=["generators", "elimination"])
def route(request, monkeypatch):
    chosen = getattr(solve, f"_by_{request.param}")
    monkeypatch.setattr(solve, "lifting", lambda *given: chosen(*given[:3]))
    return request.param


@pytest.mark.parametrize("seed", range(120))
def test_a_random_shadow_is_what_z3_finds(seed, route):
    size, rows, kept = random_system(seed)
    shadow = exactlp.Solver(as_texts(rows)).project([f"v{j}" for j in kept])
    formula = z3.And([z3_row(*row) for row in rows])
    if going := [z3.Real(f"v{j}") for j in range(size) if j not in kept]:
        formula = z3.Tactic("qe")(z3.Exists(going, formula)).as_expr()
    ours = z3_rows(shadow, size)
    assert z3.Solver().check(formula != z3.And(ours)) == z3.unsat
    for k, row in enumerate(ours):
        assert z3.Solver().check(z3.Not(row), *ours[:k], *ours[k + 1 :]) == z3.sat
    assert not shadow or route in shadow.certificate["info"]["method"]
    for text in shadow:
        assert exactlp.Solver(as_texts(rows)).prove(text)


def test_a_strict_row_may_take_one_corner(route):
    solver = exactlp.Solver(["x >= 0", "y >= 0", "0 < t <= x + y"])
    assert solver.eliminate("t").inequalities == ["x >= 0", "y >= 0", "x + y > 0"]


def test_flat_empty_and_everything(route):
    simplex = exactlp.Solver(["x + y + z + 0 t = 1", "x >= 0", "y >= 0", "z >= 0"])
    shadow = simplex.eliminate("t")
    assert shadow.equations == ["x + y + z = 1"]
    assert shadow.inequalities == ["x >= 0", "y >= 0", "z >= 0"]
    everything = simplex.project("t")
    assert everything and list(everything) == [] and exactlp.Solver(everything).solve()
    simplex.add("x > 1")
    empty = simplex.project("t")
    assert (empty.claim, list(empty)) == ("infeasible", ["0 >= 1"])
    assert not exactlp.solve(empty) and exactlp.prove("0 > 0", empty)


def test_a_shadow_is_given_back_with_awkward_names(tmp_path):
    shadow = exactlp.Solver(["'a b' <= t", "t < 2*e1 + 1/3"]).eliminate("t")
    assert exactlp.prove("'a b' < 2*e1 + 1", shadow) and not exactlp.prove("'a b' < 2*e1", shadow)
    shadow.write(tmp_path / "s.ineq")
    assert exactlp.Solver(tmp_path / "s.ineq").eliminate([]).inequalities == shadow.inequalities
    with pytest.raises(exactlp.InputError, match="cannot hold the strict row"):
        shadow.write(tmp_path / "s.ine")


def test_vertices_rays_and_lines():
    found = exactlp.Solver(["x > 0", "y >= 0", "x + y + 0 z >= 1/2"]).vertices()
    assert [(v["x"], v["y"]) for v in found.vertices] == [(0, F(1, 2)), (F(1, 2), 0)]
    rays = sorted(tuple(ray.values()) for ray in found.rays)
    assert rays == [(0, 0, -1), (0, 0, 1), (0, 1, 0), (1, 0, 0)]


def test_a_cube_is_proved_by_its_rows_and_its_polar_by_its_vertices():
    cube = exactlp.Solver([f"-1 <= x{j} <= 1" for j in range(6)]).vertices()
    corners = [list(v.values()) for v in cube.vertices]
    assert corners == list(map(list, product((-1, 1), repeat=6)))
    axes = [[s * (i == j) for j in range(6)] for i in range(6) for s in (1, -1)]
    polar = exactlp.Solver(exactlp.hull(axes)).vertices()
    proofs = [found.certificate["generators"] for found in (cube, polar)]
    assert [p["triangulates"] for p in proofs] == ["rows", "generators"]
    assert [len(p["simplices"]) for p in proofs] == [32, 32]


def test_what_is_refused():
    with pytest.raises(exactlp.InputError, match=r"no variable 'X'.*nearest that it has is x"):
        exactlp.Solver(["x < 0", "x > 0"]).project("X")
    with pytest.raises(exactlp.InputError, match="integer variables"):
        exactlp.Solver(["x <= y"], integers=["x"]).project("y")
    with pytest.raises(exactlp.InputError, match="linear constraints alone"):
        exactlp.Solver(["|x| <= y"]).project("y")
    with pytest.raises(exactlp.InputError, match="hull of points"):
        exactlp.Solver(["x <= y"]).contains([1, 2])


@pytest.mark.parametrize("what", limits._MOST)
def test_each_limit_ends_the_run(what, monkeypatch):
    monkeypatch.setitem(limits._MOST, what, 3)
    ball = [f"-t{j} <= x{j} <= t{j}" for j in range(4)] + ["t0 + t1 + t2 + t3 <= 1"]
    solver = exactlp.Solver(ball)
    if "pairs" in what:
        monkeypatch.setitem(limits._MOST, "simplices", 3)
    ask = solver.project if "pairs" in what else solver.vertices
    with pytest.raises(exactlp.LimitReached, match=f"over 3 {what}"):
        ask([f"x{j}" for j in range(4)])


@pytest.mark.parametrize("seed", range(20))
def test_a_value_function_is_the_optimum_at_each_side(seed):
    size, rows, _ = random_system(seed + 500)
    rows = [(terms, r + "=" * (r in "<>"), value) for terms, r, value in rows]
    sense, f = Random(seed).choice(["minimize", "maximize"]), "v0 - 2 v1 + 3"
    box = [f"-4 <= v{j} <= 4" for j in range(size)] * (seed % 3 > 0)
    solver = exactlp.Solver(as_texts(rows) + box)
    solver.set_objective(sense, f)
    function = solver.value_function("c1")
    assert exactlp.verify(function.certificate)
    for side in [F(k, 2) for k in range(-30, 31, 5)] + [b for b, _ in function.breakpoints]:
        changed = as_texts([(*rows[0][:2], side), *rows[1:]]) + box
        assert function(side) == getattr(exactlp, sense)(f, changed).objective


def test_a_straight_value_function_and_a_strict_one():
    solver = exactlp.Solver({"a": "x <= 1"})
    solver.set_objective("maximize", "2 x")
    line = solver.value_function("a")
    assert (line.breakpoints, line.slopes, line(3), line(-1)) == ([], [2], 6, -2)
    solver.add({"b": "x > 0"})
    assert list(map(solver.value_function("a"), (0, 1))) == [None, 2]


def test_breakpoints_and_slopes():
    solver = exactlp.Solver({"budget": "x + y <= 5", "x": "0 <= x <= 2", "y": "y >= 0"})
    with pytest.raises(exactlp.InputError, match="needs an objective"):
        solver.value_function("budget")
    solver.set_objective("maximize", "3 x + y")
    function = solver.value_function("budget")
    assert (function.breakpoints, function.slopes) == ([(0, 0), (2, 6)], [3, 1])
    assert function.domain == (0, None)
    with pytest.raises(exactlp.InputError, match="choose a side"):
        solver.value_function("x")
    assert solver.value_function("x", "<=").slopes == [2, 0]


POINTS = "V-representation\nbegin\n5 3 real\n1 0 0\n1 4 0\n1 0 4\n1 1 1\n0 -1 -1\nend\n"


def test_points_in_the_library():
    solver = exactlp.Solver(exactlp.hull([[0, 0], [4, 0], [0, 4], [1, 1]], [[-1, -1]], names="uv"))
    assert solver.redundant().redundant == ["p1", "p4"]
    assert solver.solve().inequalities == ["u - v >= -4", "u - v <= 4", "u + v <= 4"]
    inside, outside = solver.contains({"v": 1, "u": 3}), solver.contains([3, 2])
    assert (inside.weights, inside.separator) == ({"p2": F(3, 4), "p3": F(1, 4)}, None)
    assert not outside and solver.prove(outside.separator)
    assert not exactlp.feasible([outside.separator, "u = 3", "v = 2"])


def test_points_on_the_command_line(tmp_path):
    (tmp_path / "p.ext").write_text(POINTS)
    for flags, words in [
        (["--redundant"], "redundant (2): p1, p4"),
        (["--contains", "3,1"], "weights: p2 = 3/4, p3 = 1/4"),
        (["--contains", "3,5/2"], "separator: "),
        (["--reduced", "f.ine", "--plot", "f.svg"], "  x1 + x2 <= 4"),
        (["--vertices", "--reduced", "v.ext"], "rays (1):\n  (-1, -1)"),
    ]:
        assert words in run("solve", "p.ext", *flags, cwd=tmp_path).stdout
        assert run("verify", "solution.json", "--against", "p.ext", cwd=tmp_path).returncode == 0
    run("solve", "p.ext", "--contains", "9,9", "-o", "p.json", cwd=tmp_path)
    assert "'x1 = 9', 'x2 = 9'" in run("verify", "p.json", cwd=tmp_path).stdout
    assert "skipped" not in run("solve", "p.ext", "--output-dir", ".", cwd=tmp_path).stdout
    assert "<svg" in (tmp_path / "f.svg").read_text()
    again = [exactlp.Solver(tmp_path / name).vertices() for name in ("p.ext", "f.ine", "v.ext")]
    assert len({str([list(found), found.vertices, found.rays]) for found in again}) == 1


@pytest.mark.parametrize("seed", range(12))
def test_a_file_means_what_it_does_to_lrs(seed, program, tmp_path):
    """Each converts the file to the other representation."""
    random = Random(seed)
    kind, rows = "VH"[seed % 2], [[random.randint(-3, 3) for _ in range(4)] for _ in range(7)]
    for k, row in enumerate(rows):
        row[0] = abs(row[0]) if kind == "H" else int(k > 1 and seed % 3 > 0)
    body = "\n".join(" ".join(map(str, row)) for row in rows)
    head = f"name\n{kind}-representation\n" + "linearity 1 1\n" * (seed % 4 > 1)
    (tmp_path / "in.ine").write_text(f"{head}begin\n7 4 rational\n{body}\nend\n")
    subprocess.run([program("lrs"), "in.ine", "out.ine"], cwd=tmp_path, capture_output=True)
    given, theirs = (exactlp.Solver(tmp_path / name).vertices() for name in ("in.ine", "out.ine"))
    assert list(given) == list(theirs)


def test_the_project_line(tmp_path):
    body = "begin\n3 3 rational\n0 1 0\n0 0 1\n6 -2 -3\nend\n"
    for line in "project 1 2", "eliminate 1 1":
        (tmp_path / "p.ine").write_text(body + line)
        plain = run("solve", "p.ine", cwd=tmp_path).stdout
        assert "feasible:" in plain and "--project" in plain
        assert "  x2 >= 0\n  x2 <= 2\n" in run("solve", "p.ine", "--project", cwd=tmp_path).stdout
    assert "x2 <= 2" in run("show", "solution.json", cwd=tmp_path).stdout
    (tmp_path / "p.ine").write_text(body)
    done = run("solve", "p.ine", "--project", cwd=tmp_path)
    assert done.returncode == 2 and "p.ine: --project needs names" in done.stderr


def test_a_rerun_in_bulk_skips_only_the_same_shadow(tmp_path):
    (tmp_path / "p.ineq").write_text("0 <= x <= y <= 1\n")
    for name, is_skipped in ("x", False), ("x", True), ("y", False):
        done = run("solve", "p.ineq", "--project", name, "--output-dir", "out", cwd=tmp_path)
        assert ("skipped" in done.stdout) == is_skipped
        assert json.loads((tmp_path / "out" / "p.json").read_text())["kept"] == [name]


def test_the_known_counts(shared, tmp_path):
    folder = shared / "data" / "projection"
    for line in (folder / "EXPECTED.tsv").read_text().splitlines()[1:]:
        name, facets, equations = line.split()
        with (tmp_path / "p.ine").open("w") as stream:
            subprocess.run([sys.executable, folder / "generate.py", name], stdout=stream)
        done = run("solve", "p.ine", "--project", cwd=tmp_path)
        assert f"equations: {equations}, inequalities: {facets}." in done.stdout
