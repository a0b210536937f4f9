"""The simplest fraction for a float, and the warning that an answer hangs on rounding."""

import re
import warnings
from fractions import Fraction
from fractions import Fraction as F
from random import Random

import numpy as np
import pytest

import exactlp
from exactlp import InputError, InputWarning
from exactlp.adapters.scalars import exact
from exactlp.formats.text.floats import Floats
from tests.support import run

optimize = pytest.importorskip("scipy.optimize")
pytestmark = pytest.mark.filterwarnings("error::exactlp.InputWarning")


@pytest.mark.parametrize(
    ("value", "meant"),
    [
        *((1.1 * 3, "33/10"), (0.4 - 0.3, "1/10"), (1 - 0.99, "1/100"), (-37 / 140, "-37/140")),
        *((1.1e-20 * 3, "3.3e-20"), (1e22 / 3 * 3.3, "1.1e22"), (np.float32(1 / 3), "1/3")),
        *((1.000000000001, "1.000000000001"), (1 / 3 + 1e-13, repr(1 / 3 + 1e-13))),
        *((2**0.5, repr(2**0.5)), (1e15 + 1, "1000000000000001"), (0.333333, "0.333333")),
    ],
)
def test_the_simplest_fraction(value, meant):
    assert exact(value, Floats("simplest")) == F(meant)


def test_quotients_come_back_and_noise_is_left_alone():
    random, floats = Random(1), Floats("simplest")
    for _ in range(2000):
        p, q, noise = random.randint(-9999, 9999), random.randint(1, 99999), random.random()
        assert (exact(p / q, floats), exact(noise, floats)) == (F(p, q), F(repr(noise)))


def test_what_was_changed_is_reported(tmp_path):
    best = exactlp.linprog([-1], A_ub=[[1.1 * 3]], b_ub=[1 / 140], floats="simplest")
    assert best.fun == F(-1, 462) and "2 floats taken as the simplest" in repr(best)
    assert "3.3000000000000003 as 33/10" in repr(best)
    assert "as 1/3" in repr(exactlp.positive_kernel([[1 / 3, -1]], floats="simplest"))
    (tmp_path / "a.ineq").write_text("max x + y\nx <= 0.333333\ny <= 0.142857142857\n")
    done = run("solve", "a.ineq", "--floats", "simplest", cwd=tmp_path)
    assert "maximum is 10/21" in done.stdout and "0.333333 as 1/3" in done.stdout
    assert not done.stderr
    against = ["verify", "solution.json", "--against", "a.ineq"]
    assert [run(*against, *f, cwd=tmp_path).returncode for f in ([], ["--floats=simplest"])] == [
        1,
        0,
    ]
    assert exactlp.solve(tmp_path / "a.ineq", floats="simplest").objective == F(10, 21)
    with pytest.warns(InputWarning), pytest.raises(InputError, match="read already"):
        exactlp.solve(exactlp.read(tmp_path / "a.ineq"), floats="simplest")


def transport(draw):
    a, b, eye, ones = draw(4), draw(4), np.eye(4), np.ones(4)
    rows = np.vstack([np.kron(eye, ones), np.kron(ones, eye)])
    return {"c": draw(16), "A_eq": rows, "b_eq": np.r_[a / a.sum(), b / b.sum()]}


def stationary(draw, bounds=(0, None)):
    steps = draw((4, 4))
    balance = (steps / steps.sum(1, keepdims=True)).T - np.eye(4)
    total = {"c": -np.ones(4), "A_ub": [np.ones(4)], "b_ub": [1]}
    return total | {"A_eq": balance, "b_eq": np.zeros(4), "bounds": bounds}


def free_stationary(draw):
    return stationary(draw, (None, None))


def well_posed(draw):
    return {
        "bounds": (0, 3),
        "c": draw(5) - draw(5),
        "A_ub": draw((7, 5)) / 3 - draw((7, 5)),
        "b_ub": draw(7) - draw(7) / 3,
    }


@pytest.mark.parametrize("is_whole", [True, False])
@pytest.mark.parametrize("family", [transport, stationary, free_stationary, well_posed])
def test_it_warns_just_where_scipy_gets_another_answer(family, is_whole):
    wrong = 0
    for seed in range(12):
        random = np.random.default_rng(seed)
        program = family(
            lambda n, r=random: r.integers(1, 30, n) * 1.0 if is_whole else r.random(n)
        )
        theirs = optimize.linprog(**program)
        with warnings.catch_warnings(record=True, action="always") as seen:
            ours = exactlp.scipy.linprog(**program)
        is_wrong = (ours.status, ours.fun) != (theirs.status, pytest.approx(theirs.fun))
        assert len(seen) == is_wrong
        wrong += is_wrong
        for warning in seen:
            size = re.search(
                r"hangs on rounding: .* 'eq\d'.* by at most (\S+) ", str(warning.message)
            )
            assert 0 < float(size[1]) < 2e-15
            assert ("simplest" in str(warning.message)) == is_whole
        if is_whole:
            mended = exactlp.scipy.linprog(**program, floats="simplest")
            assert (mended.status, mended.fun) == (theirs.status, pytest.approx(theirs.fun))
    assert (wrong == 0) if family is well_posed else (wrong > 6)


THIRD = repr(1 / 3)


@pytest.mark.parametrize(
    ("call", "outcome"),
    [
        (lambda: exactlp.prove("3 x >= 1", [f"x >= {THIRD}"]), "makes the goal follow"),
        (lambda: exactlp.feasible(["x > 0.3", f"x < {0.1 + 0.2}"]), "makes the system infeasible"),
        (lambda: exactlp.feasible([f"|x| <= {THIRD}", "3 x >= 1"]), "makes the system feasible"),
        (lambda: exactlp.Solver([f"x <= {THIRD}", "3 x >= 1"]).pinned(), "the system feasible"),
        (lambda: exactlp.feasible(["x <= 0", f"x >= {0.1 + 0.2 - 0.3}"]), "by at most 5.6e-17"),
        (
            lambda: exactlp.positive_kernel([[1 / 3, -1], [1, -3]], floats="decimal"),
            "positive-kernel",
        ),
        (
            lambda: exactlp.maximize(f"{2**0.5} x - {2**0.5 - 2e-16} y", ["x = y", "x >= 0"]),
            "in 'the objective' by at most",
        ),
    ],
)
def test_each_kind_of_verdict_can_hang_on_rounding(call, outcome):
    with warnings.catch_warnings(record=True, action="always") as seen:
        call()
    assert re.search(f"hangs on rounding.*{outcome}", str(seen[-1].message))


def test_a_flat_objective_a_slow_chain_and_a_large_penalty():
    random = np.random.default_rng(0)
    rows, steps = random.random((2, 5)), np.eye(4) + 1e-5 * random.random((4, 4))
    balance = (steps / steps.sum(1, keepdims=True)).T - np.eye(4)
    for cost, a, b, bounds in (
        (rows.T @ random.random(2), rows, rows.sum(1), (None, None)),
        (-np.ones(4), balance, np.zeros(4), (0, 1)),
        ([-1, 0, 1e6], [[1 / 3, -1, 0], [1, -3, 0]], [0, 0], (0, 1)),
    ):
        program = {"A_eq": a, "b_eq": b, "bounds": bounds}
        with pytest.warns(InputWarning, match="gives the optimum") as seen:
            exactlp.scipy.linprog(cost, **program)
        stated = re.search(r"optimum (\S+);", str(seen[0].message))[1]
        assert float(stated) == pytest.approx(optimize.linprog(cost, **program).fun, rel=1e-4)


def test_a_real_gap_or_exact_numbers_get_no_warning():
    assert not exactlp.linprog([1], [[-1]], [-1 / 3 - 1e-9], bounds=(0, 1 / 3), floats="decimal")
    assert not exactlp.linprog([1], [[-3]], [-1], bounds=(0, F(THIRD)))


def test_the_command_warns_too(tmp_path):
    for name in "ab":
        (tmp_path / f"{name}.ineq").write_text(f"cap: x <= {THIRD}\n3 x >= 1\n")
    for files in (["a.ineq"], ["a.ineq", "b.ineq"]):
        done = run("solve", *files, cwd=tmp_path)
        assert done.stderr.count("hangs on rounding: changing the long floats in 'cap'") == len(
            files
        )


def test_a_side_that_a_float_solver_computed(cobra):
    from tests.adapters.test_cobra import TEXTBOOK

    model = cobra.io.read_sbml_model(TEXTBOOK)
    cobra.util.fix_objective_as_constraint(model, bound=0.8739215069684306, name="fixed")
    with pytest.warns(InputWarning, match="hangs on rounding: .* in 'fixed' by"):
        assert not exactlp.solve(model)


def test_the_drop_in_takes_1e20_for_no_bound_as_scipy_does():
    for program in ({"bounds": (0, 1e20)}, {"A_ub": [[1]], "b_ub": [1e30]}):
        ours = exactlp.scipy.linprog([-1], **program)
        assert ours.status == optimize.linprog([-1], **program).status == 3
        assert "as in SciPy" in ours.message
    assert exactlp.scipy.linprog([-1], bounds=(0, 10**20)).exact.fun == -(10**20)
    with pytest.warns(InputWarning, match="SciPy takes it for no bound"):
        assert exactlp.linprog([-1], bounds=(0, 1e20)).fun == -(10**20)


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_each_refusal_advises_what_works_in_its_tool():
    pulp, pyo = map(pytest.importorskip, ("pulp", "pyomo.environ"))
    problem, x = pulp.LpProblem(), pulp.LpVariable("x", 1 / 3)
    problem += x
    m = pyo.ConcreteModel()
    m.x = pyo.Var(bounds=(1 / 3, None))
    m.f = pyo.Objective(expr=m.x)
    exactlp.pyomo  # noqa: B018
    for advice, make, solve in (
        ("exactlp.pulp.Solver(", exactlp.pulp.Solver, problem.solve),
        ("SolverFactory(", lambda **k: pyo.SolverFactory("exactlp", **k), lambda s: s.solve(m)),
    ):
        with pytest.raises(InputError, match='floats="simplest" for 1/3') as caught:
            solve(make())
        assert advice in str(caught.value) and "Fraction" not in str(caught.value)
        solve(solver := make(floats="simplest"))
        assert solver.exact.objective == F(1, 3)
    with pytest.raises(InputError) as caught:
        exactlp.max_support([[2**0.5]])
    assert "simplest" not in str(caught.value)
    with pytest.raises(InputError, match=r"to Solver\(...\) itself"):
        exactlp.Solver().add_variable("x", 1 / 3)


def test_the_trial_of_last_digits_takes_gmps_numbers(shared):
    """A large program is solved in `mpq`, which `Fraction` does not mix with."""
    with warnings.catch_warnings(action="ignore"):
        solver = exactlp.Solver(shared / "data" / "flyspeck" / "hard_161847242261.lp.gz")
        best = solver.solve()
        terms = best.certificate["problem"]["objective"]["terms"]
        solver.add([({name: Fraction(a) for name, a in terms.items()}, ">", best.objective)])
        assert solver.solve().claim == "infeasible"
