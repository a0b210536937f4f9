"""CVXPY, gurobipy and highspy: each part is read as the tool means it, or refused."""

from fractions import Fraction as F

import highspy
import numpy as np
import pytest

import exactlp
from exactlp import InputError
from exactlp.adapters import cvxpy_model, cvxpy_terms, solver_models

cp, gp = map(pytest.importorskip, ("cvxpy", "gurobipy"))
pytestmark = pytest.mark.filterwarnings("ignore::UserWarning", "ignore::DeprecationWarning")
A = np.array([[1, -2, 0.5], [3, 0, -1]])
EXPRESSIONS = {
    "sums": lambda X, v: cp.sum(X, axis=0) - v + cp.sum(X) + cp.mean(v) + 2,
    "rows": lambda X, v: cp.sum(X, axis=1, keepdims=True) + X,
    "products": lambda X, v: A @ v + X @ A[0] + (v @ A.T) / 4 + cp.vdot(v, A[1]),
    "matrices": lambda X, v: A.T @ X @ A.T + 3 * X.T,
    "entrywise": lambda X, v: cp.multiply(A, X) - X / np.array([[1, 2, 4], [8, -1, 5]]),
    "slices": lambda X, v: cp.hstack([X[1, ::-1], v[[2, 0]], X[A > 0], X[0, 1]]),
    "stacks": lambda X, v: (
        cp.vstack([X, v]) + cp.diag(v) + cp.concatenate([X.T, X.T[:, :1]], axis=1)
    ),
    "reshape": lambda X, v: cp.reshape(X, (3, 2), order="F") - 2 * cp.reshape(X, (3, 2), order="C"),
    "triangles": lambda X, v: (
        cp.vec(cp.upper_tri(A.T @ X), order="F") + cp.diag(A.T @ X) + cp.trace(cp.diag(v))
    ),
    "spread": lambda X, v: (
        cp.broadcast_to(v, (2, 3)) + cp.cumsum(X, axis=1) - 3 * cp.cumsum(X, axis=0)
    ),
    "norms": lambda X, v: (
        cp.norm1(X, axis=0) + cp.norm(v, "inf") + cp.norm1(X) + cp.abs(v) + cp.tv(v)
    ),
    "extremes": lambda X, v: (
        cp.maximum(X, 1, -X / 2)
        + cp.pos(X)
        - cp.minimum(X, A)
        + cp.max(X)
        - cp.min(X, axis=0, keepdims=True)
    ),
}


@pytest.mark.parametrize("name", EXPRESSIONS)
def test_an_expression_has_the_value_that_cvxpy_gives_it(name):
    X, v = cp.Variable((2, 3), "X"), cp.Variable(3, "v")
    e = EXPRESSIONS[name](X, v)
    y, random = cp.Variable(e.shape, "y"), np.random.default_rng(len(name))
    fixed = [own == random.integers(-9, 9, own.shape) for own in (X, v)]
    result = exactlp.solve(cp.Problem(cp.Minimize(cp.sum(y)), [*fixed, y >= e]))
    assert y.value == pytest.approx(e.value) and "X[1,2]" in result.point


@pytest.mark.parametrize("sense", ["Minimize", "Maximize"])
def test_values_and_duals_are_written_back_with_cvxpys_signs(sense):
    x, price = cp.Variable(3, "x", bounds=[-9, 9]), cp.Parameter(value=0.5)
    rows = [A @ x <= [4, 5], cp.sum(x) == 1, cp.NonNeg(x[0] + 2), x[1] >= -3]
    problem = cp.Problem(getattr(cp, sense)(price * x[0] - x[1] + 3 * x[2] + 7), rows)
    problem.solve(solver="HIGHS")
    theirs = [problem.value, x.value, *(row.dual_value for row in rows)]
    x.value = None
    exactlp.Solver(problem).solve()
    ours = [problem.value, x.value, *(row.dual_value for row in rows)]
    assert all(a == pytest.approx(b) for a, b in zip(ours, theirs))
    impossible = cp.Problem(problem.objective, [*rows, x >= 5])
    assert "c5[" in " ".join(exactlp.solve(impossible).conflict)
    assert (impossible.status, x.value, rows[0].dual_value) == ("infeasible", None, None)


def test_a_fit_in_the_one_norm_and_integers():
    x = cp.Variable(name="x")
    problem = cp.Problem(
        cp.Minimize(cp.norm1(x * np.array([3, 3, 3]) - [1, 2, 7])), [cp.abs(x) <= 5]
    )
    assert exactlp.solve(problem).point == {"x": F(2, 3)}
    n, b = cp.Variable(name="n", integer=True, nonneg=True), cp.Variable(name="b", boolean=True)
    assert exactlp.solve(cp.Problem(cp.Maximize(n + 3 * b), [2 * n + b <= 4])).objective == 4


def descendants(kind):
    return {own for below in kind.__subclasses__() for own in (below, *descendants(below))}


def test_each_of_cvxpys_atoms_is_tried_or_refused():
    X, v, tried = cp.Variable((2, 3)), cp.Variable(3), set()
    due = [make(X, v) for make in EXPRESSIONS.values()]
    for e in due:
        tried.add(type(e).__name__)
        due += e.args
    reader = cvxpy_terms.Expressions(exactlp.formats.text.floats.Floats(), None)
    for kind in {own.__name__ for own in descendants(cp.atoms.atom.Atom)} - tried:
        with pytest.raises(InputError, match="is not supported"):
            reader._evaluated(kind, v, [])


def test_each_of_cvxpys_attributes_and_constraints_is_known_or_refused():
    for key in set(cp.Variable().attributes) - set(cvxpy_model.ATTRIBUTES):
        X = cp.Variable((2, 2), **{key: ([0], [0]) if key == "sparsity" else True})
        with pytest.raises(InputError, match=f"attribute {key}"):
            exactlp.solve(cp.Problem(cp.Minimize(0), [X == 0]))
    x = cp.Variable(2, "x")
    for row, words in [
        (cp.SOC(x[0], x), "SOC"),
        (cp.FiniteSet(x, [1, 2]), "FiniteSet"),
        (cp.norm2(x) <= 1, "Pnorm"),
        (x[0] * x[1] <= 1, "linear"),
        (x <= cp.Parameter(name="p"), "'p' has no value"),
        (x <= 1 / 3, "has been rounded"),
        (cp.Variable(2, "x") <= x, "both called"),
        (cp.Variable(2, integer=[(0,)]) <= 1, "list of entries"),
    ]:
        with pytest.raises(InputError, match=words):
            exactlp.solve(cp.Problem(cp.Minimize(0), [row]))


@pytest.fixture
def model():
    with gp.Env(params={"OutputFlag": 0}) as env, gp.Model(env=env) as own:
        x, n = own.addVar(lb=-gp.GRB.INFINITY, ub=2.5, name="x"), own.addVar(vtype="I", name="n")
        b = own.addVar(vtype="B", ub=7)
        own.addConstr(x + 2 * n + b <= 9.2, "cap")
        own.addRange(n - x, 0.5, 6, "cap")
        own.addConstr(x <= 1e30)
        own.setObjective(3 * x + 4 * n + 5 * b + 1.5, gp.GRB.MAXIMIZE)
        yield own


def test_a_gurobi_model(model):
    result = exactlp.solve(model)
    model.optimize()
    assert result.objective == pytest.approx(model.ObjVal) and result.point["C2"] == 1
    assert exactlp.Solver(model).problem.constraints == ["cap", "cap#2", "R2"]


GUROBI_PARTS = {
    "quadratic constraints": lambda m, x, n: m.addQConstr(x * x <= 1),
    "quadratic objective": lambda m, x, n: m.setObjective(x * n),
    "ordered sets": lambda m, x, n: m.addSOS(1, [x, n]),
    "general constraints": lambda m, x, n: m.addGenConstrAbs(n, x),
    "piecewise-linear": lambda m, x, n: m.setPWLObj(x, [0, 1], [0, 1]),
    "setObjectiveN": lambda m, x, n: m.setObjectiveN(x, 1),
    "scenarios": lambda m, x, n: setattr(m, "NumScenarios", 2),
    "semi-continuous": lambda m, x, n: m.addVar(1, 2, vtype="S"),
}


@pytest.mark.parametrize("words", GUROBI_PARTS)
def test_what_else_gurobi_holds_is_refused(words, model):
    model.update()
    GUROBI_PARTS[words](model, *model.getVars()[:2])
    with pytest.raises(InputError, match=words):
        exactlp.solve(model)


def test_each_thing_that_gurobi_counts_is_known():
    known = "Vars Constrs NZs BinVars IntVars Obj ObjPasses QCNZs Start"
    counted = {name for name in dir(gp.GRB.Attr) if name.startswith("Num")}
    assert counted - set(solver_models.GUROBI_REFUSALS) <= {f"Num{name}" for name in known.split()}


@pytest.fixture
def highs():
    own = highspy.Highs()
    own.silent()
    x, n = own.addVariable(-highspy.kHighsInf, 2.5, name="x"), own.addIntegral(name="n")
    own.addConstr(x + 2 * n <= 8.2, "cap")
    own.addRow(0.5, 6, 2, [0, 1], [-1, 1])
    own.setObjective(3 * x + 4 * n + 1.5, highspy.ObjSense.kMaximize)
    return own


def test_a_highs_model_by_rows_and_by_columns(highs):
    before = exactlp.solve(highs)
    highs.run()
    for given in highs, highs.getLp(), highs.getModel():
        assert exactlp.verify(before, against=given)
    assert before.objective == pytest.approx(highs.getObjectiveValue())


def test_what_else_highs_holds_is_refused(highs):
    fields = (
        "a_matrix_ col_cost_ col_lower_ col_names_ col_upper_ integrality_ is_moved_ is_scaled_"
    )
    fields += " model_name_ mods_ num_col_ num_row_ offset_ row_lower_"
    fields += " row_names_ row_upper_ scale_ sense_"
    assert {name for name in dir(highspy.HighsLp) if name[0] != "_"} <= set(fields.split())
    for name, kind in highspy.HighsVarType.__members__.items():
        (lp := highs.getLp()).integrality_ = [kind] * 2
        if name not in ("kContinuous", "kInteger"):
            with pytest.raises(InputError, match=name):
                exactlp.solve(lp)
    (lp := highs.getLp()).num_col_ = 3
    with pytest.raises(InputError, match="lengths"):
        exactlp.solve(lp)
    highs.passHessian(2, 1, 1, [0, 1], [0], [2.0])
    with pytest.raises(InputError, match="quadratic"):
        exactlp.solve(highs)


def test_another_tools_object_names_the_file_to_export():
    import z3

    for call in exactlp.solve, exactlp.Solver, lambda given: exactlp.prove("x > 0", given):
        with pytest.raises(InputError, match=r"z3.*model\.smt2"):
            call(z3.Solver())


def test_a_frames_index_names_the_rows():
    frame = pytest.importorskip("pandas").DataFrame([[3, 1], [1, 3]], index=["wood", "time"])
    assert exactlp.linprog([-1, -1], frame, [1, 1]).duals == {"wood": F(-1, 4), "time": F(-1, 4)}
