"""Features together. Each pair works, or is refused by name."""

import subprocess
from importlib.resources import files

import pytest

import exactlp
from exactlp.commands.app import run as in_process
from tests.support import ROOT, run

BASE = "max x + y\nx + 2 y <= 7\n3 x + y <= 9\nx >= 0\ny >= 0\n"
PROBLEMS = {
    "plain.ineq": BASE,
    "strict.ineq": BASE + "x + y < 4",
    "empty.ineq": BASE + "x >= 5",
    "open.ineq": "max x + y\nx >= 0\n",
    "whole.ineq": BASE + "integer x",
    "both.ineq": BASE + "integer x\nx <= 1 or y <= 1",
    "neither.ineq": BASE + "integer x\n|2 x - 1| < 1",
    "two.smt2": "(declare-const x Real)(declare-const y Real)(assert (<= 0 x y 3))"
    "(maximize x)(minimize y)(check-sat)",
    "points.ext": "V-representation\nbegin\n3 3 integer\n1 0 0\n1 1 0\n0 1 1\nend\n",
    "matrix.txt": "1 -1 0\n0 0 1\n",
}
QUESTIONS = [
    *(
        "",
        "--irreducible",
        "--repair",
        "--repair --relax --irreducible",
        "--sensitivity",
        "--sensitivity --no-floats",
    ),
    *(
        "--ranges --at-optimum 1/2",
        "--pinned --at-optimum --relax",
        "--eliminate y",
        "--vertices --relax",
    ),
    *(
        "--contains 1,1",
        "--redundant",
        "--vertices --method rescale-image",
        "--sensitivity --method long-step",
    ),
]


@pytest.mark.parametrize("name", PROBLEMS)
def test_each_question_of_each_kind_of_problem(name, tmp_path, monkeypatch, capfd):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("warnings.showwarning", print)
    (tmp_path / name).write_text(PROBLEMS[name])
    for flags in QUESTIONS:
        status = in_process(["solve", name, *flags.split()])
        assert status in (0, 2), (flags, capfd.readouterr().err)
        if status == 0:
            assert in_process(["verify", "solution.json", "--against", name]) == 0, flags
            assert in_process(["show", "solution.json", "--csv"]) == 0, flags
            for target in ("lean", "coq", "latex", "smt2", "vipr"):
                for core in [], ["--core"]:
                    status = in_process(["export", "solution.json", "--to", target, *core])
                    assert status in (0, 2), (flags, target, capfd.readouterr().err)
            assert in_process(["solve", name, *flags.split(), "--output-dir", "all"]) == 0, flags


@pytest.mark.parametrize(
    "name", ["repair", "projection-strict", "cases-optimal-in-order", "cases-irreducible"]
)
def test_lean_accepts_the_export(name, program, tmp_path):
    text = exactlp.export(ROOT / "tests" / "frozen" / "v1" / f"{name}.json", "lean")
    (path := tmp_path / "Lemma.lean").write_text(text, encoding="utf-8")
    done = subprocess.run([program("lean"), path], capture_output=True, text=True)
    assert done.returncode == 0 and "sorryAx" not in done.stdout, done.stdout


def test_a_projection_of_a_pulp_model_prints_and_typesets():
    pulp = pytest.importorskip("pulp")
    model = pulp.LpProblem("plan", pulp.LpMaximize)
    x, y = model.add_variable("x", 0), model.add_variable("y", 1)
    model += x + y
    model += 2 * x + y <= 5, "cap"
    solver = exactlp.Solver(model)
    assert (
        solver.project(x).inequalities == solver.eliminate([y]).inequalities == ["x >= 0", "x <= 2"]
    )
    for result in (
        solver.vertices(),
        solver.repair(),
        solver.sensitivity(),
        solver.value_function("cap"),
    ):
        assert result.claim in result._repr_latex_() and str(result).startswith(result.claim)


def test_ranges_of_a_model_on_two_processes():
    pytest.importorskip("cobra")
    model = exactlp.read(files("cobra.data") / "textbook.xml.gz")
    assert exactlp.Solver(model).ranges(jobs=2).ranges == exactlp.Solver(model).ranges().ranges


def test_what_would_be_ignored_is_refused(tmp_path):
    (path := tmp_path / "p.smt2").write_text(PROBLEMS["two.smt2"])
    solver = exactlp.Solver({"a[0]": "x >= 2", "a[1]": "x <= 1", "near": "|x - y| <= 1"})
    assert solver.repair(keep="a").claim == "no-repair"
    for call, words in [
        (lambda: exactlp.check(path, [3, 3]), "has several"),
        (lambda: solver.repair({"near": 1}), "formulas stay"),
        (lambda: solver.repair({"a[0]": 1}, keep="a"), "kept too"),
        (lambda: solver.maximize([1, 2]), "costs by name"),
    ]:
        with pytest.raises(exactlp.InputError, match=words):
            call()


def test_one_refused_question_does_not_end_a_script(tmp_path):
    script = "(declare-const x Real)(push)(maximize x)(minimize x)(check-sat)(pop)(check-sat)"
    (tmp_path / "p.smt2").write_text(script)
    done = run("solve", "p.smt2", cwd=tmp_path)
    assert done.returncode == 2 and "question 1: p.smt2: objective 1 is unbounded" in done.stderr
    assert exactlp.verify(tmp_path / "solution.2.json")


def test_glpk_takes_an_integers_bounds_and_sensitivity_shows_its_duals(tmp_path):
    solver = exactlp.Solver({"cap": "n + y <= 9"})
    solver.set_objective("maximize", "2 n + 2 y")
    assert "cap: no end to no end (dual 2)" in str(solver.sensitivity())
    solver.add_variable("m", "-1/2", "7/2", integer=True)
    with pytest.warns(exactlp.InputWarning, match="rounded inwards"):
        solver.problem.write(tmp_path / "p.lp")
    assert " 0 <= m <= 3\n" in (tmp_path / "p.lp").read_text()
