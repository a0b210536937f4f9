"""Each part that another tool's objects can hold is read right, or refused."""

import pickle
import warnings
from fractions import Fraction as F
from random import Random

import pytest

import exactlp
from exactlp import InputError
from tests.adapters.test_cobra import TEXTBOOK

pulp, pyo = map(pytest.importorskip, ("pulp", "pyomo.environ"))
pytestmark = pytest.mark.filterwarnings(
    "ignore::DeprecationWarning", "ignore:.*variables that the system lacks"
)
INF = float("inf")


def small(**variable):
    m = pyo.ConcreteModel()
    m.x = pyo.Var(**variable or {"bounds": (2, 5)})
    m.f = pyo.Objective(expr=m.x)
    return m


def value_in(row, point):
    return float(sum(F(a) * F(point[name]) for name, a in row["terms"].items()))


def test_each_of_pyomos_components():
    from pyomo import dae, gdp, mpec, network
    from pyomo.core.base.component import ModelComponentFactory

    def derivative(m):
        m.t = dae.ContinuousSet(bounds=(0, 1))
        m.y = pyo.Var(m.t)
        return dae.DerivativeVar(m.y)

    def integral(m):
        m.t = dae.ContinuousSet(bounds=(0, 1))
        return dae.Integral(m.t, wrt=m.t, rule=lambda m, t: m.x)

    def piecewise(m):
        m.y = pyo.Var()
        return pyo.Piecewise(m.y, m.x, pw_pts=[2, 3, 5], pw_constr_type="EQ", f_rule=[0, 4, 1])

    harmless = {
        "Set",
        "VarList",
        "ConstraintList",
        "Expression",
        "ObjectiveList",
        "Block",
        "Suffix",
    }
    harmless |= {"Var", "Constraint", "Model", "ConcreteModel", "Param", "Port", "RangeSet"}
    harmless |= {"BuildAction", "BuildCheck", "ContinuousSet"}
    special = {
        "BuildAction": lambda m: pyo.BuildAction(rule=lambda m: None),
        "BuildCheck": lambda m: pyo.BuildCheck(rule=lambda m: True),
        "ContinuousSet": lambda m: dae.ContinuousSet(bounds=(0, 1)),
        "Objective": lambda m: pyo.Objective(expr=-m.x),
        "SOSConstraint": lambda m: pyo.SOSConstraint(rule=lambda m: [m.x], sos=1),
        "Model": lambda m: pyo.ConcreteModel(),
        "DerivativeVar": derivative,
        "Integral": integral,
        "Piecewise": piecewise,
    }
    assert gdp and mpec and network  # importing them has registered their components
    for name in set(ModelComponentFactory) - {"AbstractModel"}:
        m = small()
        m.part = special[name](m) if name in special else ModelComponentFactory.get_class(name)()
        if name in harmless:
            assert exactlp.solve(m).objective == 2, name
        else:
            with pytest.raises(InputError, match="'part"):
                exactlp.solve(m)


def test_each_of_pyomos_domains():
    from pyomo.core.base.set import GlobalSets

    own = [
        pyo.RangeSet(2, 6),
        pyo.RangeSet(0, 6, 2),
        pyo.RangeSet(0.5, 2, 0),
        pyo.Set(initialize=[1, 3]),
    ]
    for domain in own:
        domain.construct()
    read = 0
    for domain in [*GlobalSets.values(), *own]:
        try:
            m = small(domain=domain)
            result = exactlp.Solver(m, relax=True).ranges()
        except (InputError, ValueError, TypeError):
            continue
        read += 1
        lower, upper, step = domain.get_interval()
        assert result.ranges["x"] == (lower, upper), domain
        assert step == ("relaxed" in result.certificate["problem"]), domain
    assert read >= 15


def test_each_of_pyomos_nodes():
    from pyomo.core.expr import numeric_expr, relational_expr

    m, read = small(), set()
    m.p, m.q = (pyo.Param(initialize=value, mutable=True) for value in (-3, 2))
    kinds = {
        name: kind
        for module in (numeric_expr, relational_expr)
        for name, kind in vars(module).items()
        if isinstance(kind, type) and issubclass(kind, numeric_expr.ExpressionBase)
    }
    for name, kind in kinds.items():
        for arguments in ((m.p,), (m.x,), (m.p, m.q), (m.p, m.x), (m.x, m.q), (m.x, m.x)):
            try:
                node = kind(list(arguments) if "Sum" in name or "Linear" in name else arguments)
                assert node.nargs() == len(arguments)
                assert not name.startswith("NPV") or all(a is not m.x for a in arguments)
                assert "Monomial" not in name or (arguments[0] is m.p and arguments[1] is m.x)
                m.x.value = 5
                theirs = pyo.value(node)
            except Exception:  # not with these arguments
                continue
            try:
                ours = exactlp.minimize(node, [m.x == 5]).objective
            except InputError:
                continue
            assert ours == pytest.approx(theirs), (name, arguments)
            read.add(name)
    assert len(read) > 14 and "InequalityExpression" not in read


def random_term(random, m, depth):
    if not depth:
        return random.choice((m.x[0], m.x[1], m.x[2], m.p, m.fixed, m.e, 1.5))
    a, b = (random_term(random, m, depth - 1) for _ in range(2))
    return random.choice((a + b, a - 2 * b, -a, m.p * a, a / m.p**2, m.fixed * a, abs(m.p) * b))


@pytest.mark.parametrize("seed", range(8))
def test_each_row_has_the_value_that_pyomo_gives_it(seed):
    random, m = Random(seed), pyo.ConcreteModel()
    m.x, m.fixed = pyo.Var(range(3)), pyo.Var()
    m.fixed.fix(0.5)
    m.p, m.rows = pyo.Param(initialize=-1.25, mutable=True), pyo.ConstraintList()
    m.e = pyo.Expression(expr=m.x[0] - 3 * m.x[2] + 1)
    for _ in range(6):
        a, b = (random_term(random, m, 3) + random.choice(m.x) for _ in range(2))
        m.rows.add(random.choice((a <= b, a == b, a >= m.p, (m.p, a, 4))))
    m.f = pyo.Objective(expr=random_term(random, m, 3) + m.x[1])
    problem = exactlp.solve(m).certificate["problem"]
    for variable in m.x.values():
        variable.value = random.uniform(-5, 5)
    point = {variable.name: variable.value for variable in (*m.x.values(), m.fixed)}
    for row, theirs in zip(problem["constraints"], m.rows.values(), strict=True):
        value, sides = value_in(row, point), {r: float(F(b)) for r, b in row["sides"].items()}
        lower, upper = sides.get(">=", sides.get("=", -INF)), sides.get("<=", sides.get("=", INF))
        assert (value - lower, upper - value) == pytest.approx((theirs.lslack(), theirs.uslack()))
    f = problem["objective"]
    assert value_in(f, point) + F(f["constant"]) == pytest.approx(pyo.value(m.f))


@pytest.mark.parametrize("seed", range(8))
def test_each_row_has_the_value_that_pulp_gives_it(seed):
    random, model = Random(seed), pulp.LpProblem()
    x = [pulp.LpVariable(f"x{j}") for j in range(3)]

    def total():
        return (
            pulp.lpSum(random.randint(-9, 9) / 4 * random.choice([*x, 1]) for _ in range(5)) + x[0]
        )

    model += total()
    for _ in range(5):
        model += random.choice((total() <= total(), total() == 3, total() >= x[1]))
    model.extend((total() == 2).makeElasticSubProblem(penalty=2, proportionFreeBound=0.25))
    problem = exactlp.solve(model).certificate["problem"]
    for variable in model.variables():
        variable.varValue = random.uniform(-5, 5)
    point = {variable.name: variable.varValue for variable in model.variables()}
    for row, theirs in zip(problem["constraints"], model.constraints.values(), strict=True):
        [(relation, side)] = row["sides"].items()
        assert value_in(row, point) - F(side) == pytest.approx(theirs.value())
        assert relation == pulp.LpConstraintSenses[theirs.sense]
    f = problem["objective"]
    assert value_in(f, point) + F(f["constant"]) == pytest.approx(model.objective.value())


@pytest.mark.parametrize(
    "edit",
    [
        lambda m: m.x.setlb(INF),
        lambda m: (m.x.setub(-INF), setattr(m.x, "domain", pyo.UnitInterval)),
        lambda m: (m.x.setlb(INF), setattr(m.x, "domain", pyo.NonNegativeReals)),
        lambda m: m.add_component("c", pyo.Constraint(expr=m.x <= -INF)),
    ],
)
def test_an_infinite_bound_on_the_wrong_side(edit):
    edit(m := small())
    with pytest.raises(InputError, match="on the side where no value meets it"):
        exactlp.solve(m)


@pytest.mark.parametrize(
    ("name", "cause"), [("sosno", "SOS"), ("penalty", "not known"), ("dual", "")]
)
def test_suffixes(name, cause):
    m = small()
    m.add_component(name, suffix := pyo.Suffix(direction=pyo.Suffix.EXPORT))
    assert exactlp.solve(m)
    suffix[m.x] = 1
    if cause:
        with pytest.raises(InputError, match=cause):
            exactlp.solve(m)
    else:
        assert exactlp.solve(m)


def test_a_block_is_solved_and_an_unused_variable_keeps_its_value():
    m = small()
    m.b = pyo.Block()
    m.b.y, m.b.idle = pyo.Var(), pyo.Var(initialize=7)
    m.b.c, m.b.f = pyo.Constraint(expr=m.b.y <= m.x), pyo.Objective(expr=-m.b.y)
    m.b.dual = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    exactlp.pyomo.Solver().solve(m.b)
    assert (m.b.y.value, m.x.value, m.b.idle.value, m.b.dual[m.b.c]) == (5, 5, 7, -1)
    m.b.deactivate()
    with pytest.raises(InputError, match="not active"):
        exactlp.solve(m.b)


@pytest.mark.parametrize("scheme", ["finite_difference", "collocation"])
def test_a_discretised_model(scheme, program):
    from pyomo import dae

    m = pyo.ConcreteModel()
    m.t = dae.ContinuousSet(bounds=(0, 1))
    m.y, m.u = pyo.Var(m.t), pyo.Var(m.t, bounds=(0, 1))
    m.dy = dae.DerivativeVar(m.y)
    m.law = pyo.Constraint(m.t, rule=lambda m, t: m.dy[t] == m.u[t] - m.y[t])
    m.area = dae.Integral(m.t, wrt=m.t, rule=lambda m, t: m.y[t])
    m.y[0].fix(0)
    m.f = pyo.Objective(expr=-m.area)
    pyo.TransformationFactory(f"dae.{scheme}").apply_to(m, nfe=7)
    (solver := exactlp.pyomo.Solver()).solve(m)
    pyo.SolverFactory("glpk", executable=program("glpsol")).solve(m)
    assert solver.exact.objective == pytest.approx(pyo.value(m.f))


def in_a_question(tool):
    """A model with x in [0, 8], and two variables that it does not use."""
    if tool == "pulp":
        model, x = pulp.LpProblem(), pulp.LpVariable("x", 0, 8)
        model += x
        return model, x, pulp.LpVariable("spare", 1, 2), pulp.LpVariable("n", 0, 1, "Integer")
    m, spare = small(bounds=(0, 8)), pyo.Var(bounds=(1, 2), name="spare")
    m.n = pyo.Var(domain=pyo.Binary)
    spare.construct()
    return m, m.x, spare, m.n


@pytest.mark.parametrize("tool", ["pulp", "pyomo"])
def test_a_variable_first_met_in_a_question_brings_its_declaration(tool):
    model, x, spare, n = in_a_question(tool)
    assert exactlp.maximize(x + spare, model).objective == 10
    assert exactlp.prove(x + spare >= 1) and not exactlp.feasible([x + spare <= 0.5])
    solver = exactlp.Solver(model)
    solver.add("x + spare <= 3")
    solver.add(x + spare >= 0)
    assert solver.maximize(x).objective == 2
    assert solver.maximize(n).objective == 1 and not exactlp.feasible([2 * n == 1])
    solver.add(2 * n == 1)
    assert solver.solve().claim == "infeasible"
    (relaxed := exactlp.Solver(model, relax=True)).add(2 * n == 1)
    assert relaxed.solve().certificate["problem"]["relaxed"] == ["n"]


def test_another_variable_of_the_same_name_warns():
    model, x, *_ = in_a_question("pulp")
    (solver := exactlp.Solver(model)).set_bounds(x, 0, 5)
    with warnings.catch_warnings(
        record=True, action="always", category=exactlp.InputWarning
    ) as seen:
        assert solver.maximize(x).objective == solver.maximize(pulp.LpVariable("x", 0, 2)).objective
    assert ["its own 'x'" in str(warning.message) for warning in seen] == [True]


def test_an_idle_integer_is_one_by_name_too():
    (solver := exactlp.Solver(in_a_question("pyomo")[0])).add("|2 n - 1| <= 0")
    assert solver.solve().claim == "infeasible"


@pytest.mark.parametrize("tool", ["pulp", "pyomo"])
def test_an_old_version_is_named(tool, monkeypatch):
    monkeypatch.setattr(f"{tool}.__version__", "1.6.0")
    with pytest.raises(InputError, match=r"needs \w+ \d\.\d or later, and this is 1\.6\.0"):
        exactlp.solve(in_a_question(tool)[0])


@pytest.mark.parametrize("interface", ["gurobi", "glpk"])
def test_a_two_sided_row_survives_a_copy(cobra, interface):
    pytest.importorskip("gurobipy")
    model = cobra.io.read_sbml_model(TEXTBOOK)
    model.solver = interface
    flux = model.reactions.EX_glc__D_e.flux_expression
    model.add_cons_vars(model.problem.Constraint(-flux, lb=2, ub=8.5, name="band"))
    best = exactlp.solve(model)
    assert best.objective == pytest.approx(model.slim_optimize())
    for other in (model.copy(), pickle.loads(pickle.dumps(model))):
        assert exactlp.verify(best, against=other)
    if interface == "gurobi":
        model.solver.problem.addSOS(1, model.solver.problem.getVars()[:2])
        with pytest.raises(InputError, match="special ordered sets"):
            exactlp.solve(model)


NEAR = 1 + F(1, 10**20)  # so that [[1, -1], [NEAR, -1]] is singular in doubles alone


def algebraic_matrices():
    import flint
    import sympy
    from sympy.polys.matrices import DomainMatrix

    sage = pytest.importorskip("sage.all__sagemath_modules")
    rows = [[1, -1], [NEAR, -1]]
    whole = [[int(a * 10**20) for a in row] for row in rows]
    domain = DomainMatrix.from_Matrix(sympy.Matrix(rows))
    exact = [sage.matrix(sage.QQ, rows, sparse=sparse) for sparse in (False, True)]
    exact += [sage.matrix(sage.ZZ, whole), list(exact[0]), flint.fmpz_mat(whole)]
    exact += [flint.fmpq_mat(flint.fmpz_mat(whole)) / 10**20, domain, domain.rep, domain.to_dense()]
    exact += [domain.to_ddm(), domain.to_list()]
    residues = [sage.matrix(sage.Zmod(7), whole), flint.nmod_mat(whole, 7)]
    residues.append(DomainMatrix.from_list(whole, sympy.GF(7)))
    return exact, [*residues, [flint.fmpz_poly([1, 2])], sage.matrix(sage.RDF, [[1 / 3]])]


def test_nothing_exact_passes_through_a_float():
    exact, others = algebraic_matrices()
    for matrix in exact:
        assert not exactlp.positive_kernel(matrix), type(matrix)
        assert exactlp.solve(matrix).kernel_support == []
        with pytest.raises(exactlp.CertificateError):
            exactlp.verify(exactlp.positive_kernel([[1, -1], [1, -1]]), against=matrix)
        for linprog in (exactlp.linprog, exactlp.scipy.linprog):
            assert linprog([-1, 0], A_eq=matrix, b_eq=[0, 0], bounds=(0, 1)).fun == 0, type(matrix)
    for matrix in others:
        with pytest.raises(InputError):
            exactlp.max_support(matrix)


def test_sages_vectors_and_scalars():
    sage = pytest.importorskip("sage.all__sagemath_modules")
    near, tenth = sage.QQ(NEAR), sage.RR(0.1)
    program = sage.vector([-near, -sage.QQ(1)]), [[sage.ZZ(1), sage.RDF(0)]], sage.vector([near])
    bounds = [(0, sage.Infinity), (0, tenth)]
    assert exactlp.linprog(*program, bounds=bounds).fun == -(NEAR**2) - F(1, 10)
    assert exactlp.scipy.linprog(*program, bounds=(0, 2)).exact.fun == -(NEAR**2) - 2
    assert exactlp.minimize({"x": near}, ["x >= 1"]).objective == NEAR


@pytest.mark.parametrize("is_bound", [False, True])
def test_a_pyomo_side_that_divides_by_zero(is_bound):
    m = pyo.ConcreteModel()
    m.p = pyo.Param(initialize=1, mutable=True)
    m.x = pyo.Var(bounds=(0, 1 / m.p if is_bound else None))
    m.c = pyo.Constraint(expr=m.x <= (1 if is_bound else 1 / m.p))
    m.p = 0
    with pytest.raises(exactlp.InputError, match="divides by zero"):
        exactlp.solve(m)
