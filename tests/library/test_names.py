"""In a question to a system, an existing name wins, and a new one warns."""

import warnings
from fractions import Fraction

import pytest

import exactlp
from exactlp import InputError, InputWarning
from tests.support import run

pytestmark = pytest.mark.filterwarnings("error::exactlp.InputWarning")
NAMES = [
    *("3OAR140", "x[New York]", "a-b", "a + b", "2e1", "EX_glc(e)", "PGK:forward", "or", "inf"),
    *("x['a,b']", "y.1", "a−b", "x²", "log[a]", "forall t", "it's", 'q"', "2a", "#1", "True"),
]


def solver_with(*names):
    solver = exactlp.Solver()
    for k, name in enumerate(names, 1):
        solver.add_variable(name, 0, k)
    return solver


@pytest.mark.parametrize("name", NAMES)
def test_a_name_can_be_typed_as_it_is_and_as_it_is_printed(name):
    solver = solver_with("a", "b", *NAMES)
    top = NAMES.index(name) + 3
    assert solver.maximize(f"2 {name} - a").objective == 2 * top
    proof = solver.prove(f"cap: {name} <= {top}")
    [printed] = [line[6:] for line in repr(proof).splitlines() if line.startswith("Goal: ")]
    assert proof and solver.prove(printed).multipliers == proof.multipliers
    solver.add(f"{name}=0")
    assert solver.maximize(f"`{name}`").objective == 0


def test_a_name_wins_only_as_a_whole():
    solver = solver_with("a", "b", "a-b", "b2", "x[1,New York]")
    assert [solver.maximize(f).objective for f in ("a-b", "a - b", "a-b2", "3a-b")] == [3, 1, 1, 9]
    assert solver.maximize("x[1, New York]").objective == 5


def test_no_name_starts_within_a_number():
    solver = solver_with("PG", "2PG")
    assert [solver.maximize(f).objective for f in ("2PG", "0.2PG", "12PG")] == [
        2,
        Fraction(1, 5),
        12,
    ]


def test_a_name_that_is_a_number():
    solver = solver_with("7", "x")
    assert [solver.maximize(f).objective for f in ("7", "7 x", "`7` + 7e0")] == [1, 14, 8]
    with pytest.raises(InputError, match="7 is a number, and a variable's name too"):
        solver.add("x <= 7")


def test_quotes_work_in_a_file_and_are_written_back(tmp_path):
    (tmp_path / "a.ineq").write_text("\"a # b\" <= 1 # why\n`a # b` <= 2\n'\\x41\\n' >= 0\n")
    assert run("solve", "a.ineq", "--reduced", "b.ineq", cwd=tmp_path).returncode == 0
    assert list(exactlp.solve(tmp_path / "b.ineq").point) == ["a # b", "A\n"]


def test_a_new_name_warns_with_the_nearest(tmp_path):
    (path := tmp_path / "a.ineq").write_text("EX_glc__D_e >= -10\nEX_o2_e >= -20\n")
    solver = exactlp.Solver(path)
    for call in (solver.prove, solver.add):
        with pytest.warns(InputWarning, match=r"EX_glc_D_e \(the nearest .* EX_glc__D_e\)"):
            call("EX_glc_D_e >= -5")
    solver.add_variable("spare", high=2)
    solver.add("spare >= EX_o2_e")
    assert solver.maximize("EX_o2_e").objective == 2
    assert exactlp.Solver(["x >= 0"]).add("y >= x")


def test_a_warning_that_is_an_error_adds_nothing(tmp_path):
    (path := tmp_path / "a.ineq").write_text("x >= 0\n")
    solver = exactlp.Solver(path)
    with warnings.catch_warnings(action="error"), pytest.raises(InputWarning):
        solver.add("x + y >= 1")
    assert repr(solver) == "<Solver; variables: 1, constraints: 1>"


def test_declaring_a_variable():
    solver = solver_with("x")
    with pytest.raises(InputError, match="repeated"):
        solver.add_variable("x")
    solver.add_variable("n", 0, "1/2", integer=True)
    assert solver.maximize("n").objective == 0
    (relaxed := exactlp.Solver(relax=True)).add_variable("n", 0, "1/2", integer=True)
    assert relaxed.maximize("n").certificate["problem"]["relaxed"] == ["n"]


def test_a_proof_from_a_file_is_verified_against_it(tmp_path):
    (tmp_path / "a.lp").write_text("Maximize\n x\nSubject To\n c: x + y(1) <= 4\nEnd\n")
    (tmp_path / "b.lp").write_text("Maximize\n x\nSubject To\n c: x + y(1) <= 3\nEnd\n")
    goal, given = "x <= 3", ["--given", "y(1) >= 1"]
    assert run("prove", goal, "--from", "a.lp", *given, cwd=tmp_path).returncode == 0
    for status, file, *rest in (
        (0, "a.lp", goal, *given),
        (1, "a.lp", goal),
        (1, "b.lp", goal, *given),
        (1, "a.lp", "x <= 2", *given),
    ):
        done = run("verify", "solution.json", "--against", file, "--goal", *rest, cwd=tmp_path)
        assert done.returncode == status, done.stderr
    proof = exactlp.prove("|x| <= 4", path := tmp_path / "a.lp")
    assert exactlp.verify(proof, path, goal="|x| <= 4") and exactlp.verify(proof, path)
