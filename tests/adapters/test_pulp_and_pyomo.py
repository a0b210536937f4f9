"""Models of PuLP and Pyomo, read directly and solved through their own conventions."""

from fractions import Fraction
from random import Random

import pytest

import exactlp
from exactlp import InputError

pulp = pytest.importorskip("pulp")
pyo = pytest.importorskip("pyomo.environ")
pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")


def numbers(seed):
    """A program that is feasible and bounded, and has one dual."""
    random = Random(seed)
    rows = [
        (
            [random.randint(-99, 99) / 10 for _ in range(4)],
            relation,
            sign * random.randint(1, 99) / 10,
        )
        for relation, sign in (("<=", 1), (">=", -1), ("<=", 1), ("=", 0))
    ]
    return rows, [random.randint(-99, 99) / 10 for _ in range(4)], random.choice((1, -1))


def related(left, relation, right):
    return (
        left <= right if relation == "<=" else left >= right if relation == ">=" else left == right
    )


def in_pulp(seed):
    rows, cost, sense = numbers(seed)
    problem, x = pulp.LpProblem("p", sense), [pulp.LpVariable(f"x_{j}", -3, 2.5) for j in range(4)]
    problem += pulp.lpDot(cost, x) + 7
    for k, (terms, relation, side) in enumerate(rows):
        problem += related(pulp.lpDot(terms, x), relation, side), f"row{k}" if k else None
    return problem


def in_pyomo(seed):
    rows, cost, sense = numbers(seed)
    m = pyo.ConcreteModel()
    m.x, m.rows = pyo.Var(range(4), bounds=(-3, 2.5)), pyo.ConstraintList()
    m.f = pyo.Objective(expr=sum(c * m.x[j] for j, c in enumerate(cost)) + 7, sense=sense)
    for terms, relation, side in rows:
        m.rows.add(related(sum(a * m.x[j] for j, a in enumerate(terms)), relation, side))
    m.dual, m.rc = pyo.Suffix(direction=pyo.Suffix.IMPORT), pyo.Suffix(direction=pyo.Suffix.IMPORT)
    return m


@pytest.mark.parametrize("seed", range(6))
def test_pulp_gets_back_what_cbc_gives_it(seed):
    def written(solver):
        problem = in_pulp(seed)
        assert problem.solve(solver) == problem.status == pulp.LpStatusOptimal
        rows, x = problem.constraints.values(), problem.variables()
        return [
            pulp.value(problem.objective),
            *(v for r in rows for v in (r.pi, r.slack)),
            *(w for v in x for w in (v.varValue, v.dj)),
        ]

    ours = exactlp.pulp.Solver()
    assert written(ours) == pytest.approx(written(pulp.PULP_CBC_CMD(msg=False)), abs=1e-5)
    assert ours.exact.objective == exactlp.solve(in_pyomo(seed)).objective
    assert exactlp.verify(ours.exact, against=in_pulp(seed))


@pytest.mark.parametrize("seed", range(6))
def test_pyomo_gets_back_what_glpk_gives_it(seed, program):
    def written(solver):
        m = in_pyomo(seed)
        assert pyo.check_optimal_termination(solver.solve(m))
        return [
            pyo.value(m.f),
            *(m.dual[r] for r in m.rows.values()),
            *(w for v in m.x.values() for w in (v.value, m.rc[v])),
        ]

    assert exactlp.pyomo and program("glpsol")
    assert written(pyo.SolverFactory("exactlp")) == pytest.approx(
        written(pyo.SolverFactory("glpk")), abs=1e-7
    )


def test_pulp_statuses_and_refusals():
    problem, x, n = pulp.LpProblem("p"), pulp.LpVariable("x"), pulp.LpVariable("n", 0, 1, "Integer")
    problem += x + n <= 1
    solver = exactlp.pulp.Solver(mip=False)
    assert problem.solve(solver) == pulp.LpStatusOptimal and list(problem.exact.point) == ["n", "x"]
    assert exactlp.solve(problem).certificate["problem"]["integers"] == ["n"]
    n.bounds(1, 1)
    problem.setObjective(x + 0)
    assert problem.solve(exactlp.pulp.Solver()) == pulp.LpStatusUnbounded and x.varValue is None
    problem += x / 3 >= 1, "third"
    with pytest.raises(InputError, match=r"constraint 'third', the coefficient of 'x'.*floats="):
        exactlp.solve(problem)
    assert problem.solve(exactlp.pulp.Solver(floats="decimal")) == pulp.LpStatusInfeasible
    assert "third" in problem.exact.conflict
    assert (
        problem.solve(exactlp.pulp.Solver(timeLimit=0, floats="binary")) == pulp.LpStatusNotSolved
    )
    problem += pulp.LpVariable("x") >= 0
    with pytest.raises(InputError, match="both called 'x'"):
        exactlp.solve(problem, floats="decimal")


def test_pyomo_expressions_are_evaluated_exactly():
    m = pyo.ConcreteModel()
    m.p, m.q = pyo.Param(initialize=0.1, mutable=True), pyo.Param(initialize=3, mutable=True)
    m.x, m.k = (
        pyo.Var(domain=pyo.NonNegativeReals, bounds=(-m.p, None)),
        pyo.Var(domain=pyo.Integers),
    )
    m.k.fix(2)
    m.part = pyo.Block()
    m.part.e = pyo.Expression(expr=m.p * m.q * m.x + m.p + 0.2)
    m.part.c = pyo.Constraint(expr=(m.p, m.k * m.part.e / m.q**2, 1))
    m.off = pyo.Constraint(expr=m.x**2 <= 0)
    m.off.deactivate()
    m.f = pyo.Objective(expr=-(m.k - m.x) + 2 * m.k, sense=pyo.maximize)
    best = exactlp.solve(m)
    assert best.point == {"x": 14, "k": 2} and best.duals == {"part.c": 15} and m.x.value is None
    m.p.set_value(Fraction(1, 3))
    assert exactlp.Solver(m).ranges([m.x]).ranges[m.x] == (Fraction(29, 30), Fraction(119, 30))


@pytest.mark.parametrize(
    ("part", "message"),
    [
        (
            lambda m: pyo.Constraint(expr=m.x[0] * m.x[1] <= 1),
            r"'extra': x\[0\]\*x\[1\] is nonlinear",
        ),
        (lambda m: pyo.Constraint(expr=abs(m.x[0]) <= 1), "'extra': abs.* of constants only"),
        (
            lambda m: pyo.Constraint(expr=pyo.sqrt(m.p) * m.x[0] <= 1),
            "sqrt.* is not supported",
        ),
        (lambda m: pyo.Constraint(expr=m.x[0] / (m.p - 2) <= 1), "divides by zero"),
        (
            lambda m: pyo.Constraint(expr=m.x[0] / 3 <= 1),
            r"'extra', the coefficient of 'x\[0\]'.*floats=",
        ),
        (lambda m: pyo.Constraint(expr=m.x[0] <= m.unset), "unset has no value"),
        (lambda m: pyo.Objective(expr=m.x[0]), "both 'f' and 'extra' are active"),
        (lambda m: pyo.SOSConstraint(var=m.x, sos=1), "'extra' is a Pyomo SOSConstraint"),
    ],
)
def test_pyomo_refusals(part, message):
    m = in_pyomo(0)
    m.p, m.unset = pyo.Param(initialize=2, mutable=True), pyo.Param(mutable=True)
    m.extra = part(m)
    with pytest.raises(InputError, match=message):
        exactlp.solve(m)


def test_pyomo_statuses():
    m, solver = in_pyomo(0), exactlp.pyomo.Solver()
    results = solver.solve(m, load_solutions=False)
    assert m.x[0].value is None
    m.solutions.load_from(results)
    assert m.x[0].value == float(solver.exact.point["x[0]"])
    assert solver.solve(m, timelimit=0).solver.termination_condition == "maxTimeLimit"
    m.never = pyo.Constraint(expr=m.x[0] >= 9)
    assert (
        solver.solve(m).solver.termination_condition == "infeasible"
        and "never" in solver.exact.conflict
    )
    with pytest.raises(InputError, match="abstract"):
        exactlp.solve(pyo.AbstractModel())


def test_a_question_may_use_the_models_own_parts():
    problem, a = pulp.LpProblem("p"), pulp.LpVariable("a", 0, 9)
    problem += a <= 4
    m = pyo.ConcreteModel()
    m.a = pyo.Var(bounds=(0, 4))
    for model, x in ((problem, a), (m, m.a)):
        solver = exactlp.Solver(model)
        assert solver.maximize(x + 7).objective == exactlp.maximize(x + 7, model).objective == 11
        assert solver.prove(2 * x <= 8) and not solver.prove(x >= 1)
        solver.add(x + 1 >= 2)
        assert solver.minimize(x).objective == 1 and solver.ranges(x).ranges[x] == (1, 4)
        solver.add({"pin": 2 * x == 3})
        assert solver.pinned().pinned == {"a": Fraction(3, 2)}
        with pytest.raises(InputError, match="is not an expression"):
            solver.minimize(x <= 1)
    assert solver.prove(pyo.inequality(1, m.a, 2, strict=True)) and not solver.prove(m.a < 1.5)
