"""Integers count wherever they are declared."""

from fractions import Fraction

import numpy as np
import pytest
import scipy.optimize
import sympy

import exactlp
import exactlp.scipy
from tests.support import run

LP = "Maximize\n obj: x + y\nSubject To\n r: 2 x + 2 y <= 3\nGeneral\n x y\nEnd\n"
FILES = {
    "p.lp": LP,
    "p.ineq": "maximize x + y\nr: 2 x + 2 y <= 3\ninteger x, y\n",
    "q.ineq": "binary x 'y 1'  # both\nmaximize x + 'y 1'\nr: 2 x + 2 'y 1' <= 3\n",
    "p.smt2": "(declare-const x Int)(declare-const y Int)(assert (<= (* 2 (+ x y)) 3))"
    "(maximize (+ x y))(check-sat)",
}


@pytest.mark.parametrize("name", FILES)
def test_in_a_file(tmp_path, name):
    (path := tmp_path / name).write_text(FILES[name])
    whole, relaxed = exactlp.solve(path), exactlp.solve(path, relax=True)
    assert (whole.objective, relaxed.objective) == (1, Fraction(3, 2))
    assert "Integer variables (2)" in exactlp.verify(whole, against=path)
    assert "about the relaxation" in exactlp.verify(relaxed, against=path)
    assert whole.duals is None and relaxed.duals


def test_in_the_library():
    x, y = sympy.symbols("x y", integer=True, nonnegative=True)
    assert exactlp.maximize(x + y, [2 * x + 2 * y <= 3]).objective == 1
    assert exactlp.minimize("x", ["2 x >= 1"], integers=["x"]).objective == 1
    assert exactlp.minimize("x[1,2]", ["2 x[1,2] >= 1", "integer x[1,2]"]).objective == 1
    assert not exactlp.feasible(["0 < x < 1"], integers="x")
    assert exactlp.prove("x + 1 <= y", ["x < y"], integers=sympy.symbols("x y"))
    assert not exactlp.prove("x + 1 <= y", ["x < y"], integers=["x"])
    assert exactlp.prove("|x| >= 1", ["x != 0"], integers=["x"])


def test_in_a_solver():
    solver = exactlp.Solver(["2 x + 2 y <= 3", "y >= 0"], integers=["y"])
    assert solver.maximize("x + y").objective == Fraction(3, 2)
    solver.add("integer x")
    assert solver.maximize("x + y").objective == 1
    solver.add_variable("n", 0, 5, integer=True)
    solver.add("3 n <= 2 + x")
    assert solver.maximize("n").objective == 1 and solver.prove("x <= 1")
    for question in (solver.ranges, solver.pinned, solver.redundant):
        with pytest.raises(exactlp.InputError, match=r"over the reals, and .*\(x, y, n\)"):
            question()


def test_in_pulp_and_pyomo():
    pulp, pyo = pytest.importorskip("pulp"), pytest.importorskip("pyomo.environ")
    problem = pulp.LpProblem("p", pulp.LpMaximize)
    make = getattr(problem, "add_variable", pulp.LpVariable)
    x, y = make("x", 0, cat="Integer"), make("y", cat="Binary")
    problem += x + 3 * y
    problem += 2 * x + 2 * y <= 5
    assert problem.solve(exactlp.pulp.Solver()) == 1 and (x.value(), y.value()) == (1, 1)
    model = pyo.ConcreteModel()
    model.x = pyo.Var(domain=pyo.NonNegativeIntegers)
    model.row, model.f = pyo.Constraint(expr=2 * model.x >= 3), pyo.Objective(expr=model.x)
    exactlp.pyomo.Solver().solve(model)
    assert model.x.value == 2


@pytest.mark.parametrize("seed", range(12))
def test_both_linprogs_and_milp_agree_with_scipy(seed):
    random = np.random.default_rng(seed)
    c, a, b = random.integers(-9, 9, 5), random.integers(-9, 9, (3, 5)), random.integers(-9, 30, 3)
    kinds = random.integers(0, 2, 5) if seed % 2 else 1
    given = {"A_ub": a, "b_ub": b, "bounds": (-3, 4), "integrality": kinds}
    expected = scipy.optimize.linprog(c, **given)
    for found in (exactlp.linprog(c, **given), exactlp.scipy.linprog(c, **given)):
        assert (found.status, found.fun) == (expected.status, pytest.approx(expected.fun))
    one = a, b - seed, b
    for constraints in (
        one,
        [one],
        scipy.optimize.LinearConstraint(*one),
        [(a[k], -np.inf, b[k]) for k in range(3)],
    ):
        given = {"integrality": kinds, "bounds": (-3, [4] * 5), "constraints": constraints}
        expected, found = scipy.optimize.milp(c, **given), exactlp.scipy.milp(c, **given)
        assert (found.status, found.fun) == (expected.status, pytest.approx(expected.fun))
        assert found.keys() >= expected.keys() and found.mip_gap in (0, None)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: exactlp.feasible(["x > 0"], integers=["z"]), "'z' is declared an integer, and no"),
        (
            lambda: exactlp.feasible(["x > 0", "integer 2 x"]),
            "takes names of variables, and '2' is",
        ),
        (lambda: exactlp.feasible(["x > 0", "integer x + y"]), "takes names of variables"),
        (lambda: exactlp.feasible(["x > 0", "integer x-y"]), "takes names of variables"),
        (lambda: exactlp.prove("integer x", ["x = 1"]), "a goal cannot be"),
        (lambda: exactlp.feasible([sympy.Symbol("n", even=True) > 0]), "n is assumed to be even"),
        (lambda: exactlp.linprog([1], integrality=2), r"2 \(semi-continuous\) is not supported"),
        (lambda: exactlp.scipy.milp([1], integrality=3), r"3 \(semi-integer\) is not supported"),
        (lambda: exactlp.feasible(["x > 0"], max_cases=0), "max_cases must be a positive"),
    ],
)
def test_bad_declarations_are_refused(call, cause):
    with pytest.raises(exactlp.InputError, match=cause):
        call()


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("p.ineq", "x >= 0\ninteger x, z\n", "line 2: 'z' is declared, and no other line has it"),
        (
            "p.smt2",
            "(declare-const r Real)\n(assert (= (div r 2) 1))",
            "line 2: 'div' needs .* Int",
        ),
        ("p.smt2", "(declare-const n Int)\n(assert (= (mod n 0) 1))", "line 2: division by zero"),
        ("p.smt2", "(declare-const n Int)\n(assert (= (mod 7 n) 1))", "line 2: .* nonlinear"),
        (
            "p.smt2",
            "(declare-const n Int)\n(define-const h Int (/ n 2))",
            "line 2: expected an Int",
        ),
    ],
)
def test_bad_files_are_refused(tmp_path, name, text, cause):
    (tmp_path / name).write_text(text)
    with pytest.raises(exactlp.InputError, match=cause):
        exactlp.read(tmp_path / name)


def test_the_commands(tmp_path):
    lemma = "x + 1 <= y", "--given", "x < y"
    assert run("prove", *lemma, cwd=tmp_path).returncode == 1
    assert run("prove", *lemma, "--integer", "x", "y", cwd=tmp_path).returncode == 0
    verify = "verify", "solution.json", "--goal", *lemma
    assert run(*verify, "--integer", "x,y", cwd=tmp_path).returncode == 0
    assert "takes 'y' for an integer" in run(*verify, "--integer", "x", cwd=tmp_path).stderr
    (tmp_path / "p.lp").write_text(LP)
    for text, status in (("x 1\ny 0\n", 0), ("x 1.5\ny 0\n", 1)):
        (tmp_path / "p.sol").write_text(text)
        done = run("check", "p.lp", "p.sol", cwd=tmp_path)
        assert done.returncode == status and "The maximum is 1." in done.stdout
    assert "proof by cases" in run("show", "solution.json", cwd=tmp_path).stdout
    bulk = "solve", "p.lp", "--output-dir", "out"
    assert "(relaxation)" in run(*bulk, "--relax", cwd=tmp_path).stdout
    assert "(checked)" in run(*bulk, cwd=tmp_path).stdout  # and not skipped, as if it were that


def test_a_proof_over_the_reals_serves_for_integers():
    real = exactlp.prove("x <= 2", ["x <= 1"])
    assert exactlp.verify(real, goal="x <= 2", given=["x <= 1"], integers=["x"])


@pytest.mark.parametrize(
    "line",
    [
        *("0 <= x <= 10 integer", "x >= 0 Integer", "0 <= x <= 1 binary", "x = integer"),
        *("int x", "general x y", "x integer", "x, y integer", "integer x >= 0"),
        *("x in Z", "x ∈ ℤ", "x in {0, 1}"),
    ],
)
def test_another_way_to_declare_is_shown_the_right_one(line):
    with pytest.raises(exactlp.InputError, match="on a line of their own, as `integer x, y`"):
        exactlp.maximize("x", ["2 x <= 5", line])


def test_a_variable_may_be_named_like_a_kind():
    assert exactlp.maximize("x", ["x <= 10 'integer'", "integer <= 2"]).objective == 20
    with pytest.warns(exactlp.InputWarning, match="'int' is read as a variable"):
        assert exactlp.maximize("x", ["x <= 10 int", "int <= 2"]).objective == 20


def test_a_goal_about_an_objective_that_is_not_there():
    with pytest.raises(exactlp.InputError, match="the system has none"):
        exactlp.Solver(["x <= 1"]).prove("objective <= 1")
    assert exactlp.prove("objective <= 1", ["objective <= 0"])
