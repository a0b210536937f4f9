"""Seeded models with awkward names, written by the real tools, and read back as they were."""

import subprocess
from collections import Counter
from fractions import Fraction
from math import inf
from random import Random
from typing import NamedTuple

import pytest

from exactlp.errors import InputError
from exactlp.formats.reading import ReadOptions, read_problem

NAMES = """
    x y1 wind-north 2pg 3pg 1_floor e1 E12 e f[a:b] g(1,2) x/2 a.b free end End inf bounds st min
    bin RHS MARKER N n_1 a+b p:q it's #4 $y 5e3x %z né x*y a=b OBJ subject general
""".split()  # noqa: SIM905
SEEDS = range(60)
ENDS = [-inf, -3, -0.5, 0, 0, 1, 2.25, 1e6, inf, inf]


class Model(NamedTuple):
    """Variable j is known by its cost j + 1, whatever a writer does to its name."""

    sense: str
    constant: float
    variables: list  # name, lower, upper
    rows: list  # name, coefficients, lower, upper


def interval(random):
    while True:
        lower, upper = sorted(random.choices(ENDS, k=2))
        if lower != inf and upper != -inf:
            return lower, upper


def random_model(seed, has_ranges=True, names=NAMES):
    random = Random(seed)
    variables = [(name, *interval(random)) for name in random.sample(names, random.randint(1, 9))]
    rows = []
    for name in random.sample(names, random.randint(1, 5)):
        terms = {j: random.choice((1, -1, 2, -0.125, 30)) for j in range(len(variables))}
        lower, upper = interval(random)
        if lower != upper and (not has_ranges or (lower, upper) == (-inf, inf)):
            lower, upper = random.choice(((-inf, 7), (-2, inf)))
        chosen = random.sample(sorted(terms), random.randint(1, len(terms)))
        rows.append((name, {j: terms[j] for j in chosen}, lower, upper))
    sense = random.choice(("minimize", "maximize"))
    return Model(sense, random.choice((0, 10, -2.5)), variables, rows)


def ends(sides):
    return sides.get(">=", sides.get("=", -inf)), sides.get("<=", sides.get("=", inf))


def half_spaces(rows):
    found = Counter()
    for terms, lower, upper in rows:
        for sign, end in ((-1, lower), (1, upper)):
            if abs(end) != inf and terms:
                found[frozenset((j, sign * a) for j, a in terms.items()), sign * end] += 1
    return found


def assert_read_as_written(path, model, **options):
    """Writers add a variable fixed at 1 for a constant, and a slack for a range."""
    system = read_problem(path, ReadOptions(**options)).problem
    costs, constant = system.objective.terms, system.objective.constant
    own, slacks = {}, {}
    for k, variable in enumerate(system.variables):
        if variable.name == "ONE_VAR_CONSTANT":
            constant += costs.get(k, 0)
        elif k in costs:
            own[k] = costs[k] - 1
        else:
            slacks[k] = ends(variable.sides)
    rows = []
    for row in system.constraints:
        lower, upper = ends(row.sides)
        for k in slacks.keys() & row.terms.keys():
            assert row.terms[k] == -1
            lower, upper = lower + slacks[k][0], upper + slacks[k][1]
        rows.append(({own[k]: a for k, a in row.terms.items() if k in own}, lower, upper))
    assert (system.objective.sense, constant) == (model.sense, model.constant)
    assert {own[k]: ends(system.variables[k].sides) for k in own} == {
        j: (lower, upper) for j, (_, lower, upper) in enumerate(model.variables)
    }
    assert half_spaces(rows) == half_spaces(row[1:] for row in model.rows)
    return [system.variables[k].name for k in sorted(own, key=own.get)]


def finite(end):
    return None if abs(end) == inf else end


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
@pytest.mark.parametrize("suffix", ["lp", "mps"])
def test_pulp(tmp_path, suffix):
    pulp = pytest.importorskip("pulp")
    path, refused = tmp_path / f"model.{suffix}", 0
    for seed in SEEDS:
        names = [name for name in NAMES if name != "OBJ"]  # its objective's
        model = random_model(seed, False, names)._replace(constant=0)  # PuLP writes none
        problem = pulp.LpProblem("a", pulp.LpMaximize if model.sense == "maximize" else 1)
        new = getattr(problem, "add_variable", pulp.LpVariable)
        x = [new(name, finite(lower), finite(upper)) for name, lower, upper in model.variables]
        problem += pulp.lpSum((j + 1) * v for j, v in enumerate(x))
        for name, terms, lower, upper in model.rows:
            left = pulp.lpSum(a * x[j] for j, a in terms.items())
            row = (
                left == lower
                if lower == upper
                else left >= lower
                if upper == inf
                else left <= upper
            )
            problem += row, name
        (problem.writeLP if suffix == "lp" else problem.writeMPS)(path)
        try:
            read_names = assert_read_as_written(path, model)
        except InputError as error:  # x*y beside x and y
            assert "--dialect pulp" in str(error)
            read_names, refused = assert_read_as_written(path, model, dialect="pulp"), refused + 1
        assert read_names == [v.name for v in x]
    assert refused <= 2


@pytest.mark.parametrize("suffix", ["lp", "mps"])
def test_pyomo(tmp_path, suffix):
    pyomo = pytest.importorskip("pyomo.environ")
    path = tmp_path / f"model.{suffix}"
    for seed in SEEDS:
        model, written = (
            random_model(seed, names=[n for n in NAMES if n.isascii() and n not in ("a+b", "a=b")]),
            pyomo.ConcreteModel(),
        )
        x = [pyomo.Var(bounds=(finite(low), finite(high))) for _, low, high in model.variables]
        for (name, _, _), variable in zip(model.variables, x):
            written.add_component(name, variable)
        cost = sum((j + 1) * v for j, v in enumerate(x)) + model.constant
        written.goal = pyomo.Objective(expr=cost, sense=getattr(pyomo, model.sense))
        for name, terms, lower, upper in model.rows:
            row = finite(lower), sum(a * x[j] for j, a in terms.items()), finite(upper)
            written.add_component(f"row {name}", pyomo.Constraint(expr=row))
        written.write(str(path), io_options={"symbolic_solver_labels": True})
        assert_read_as_written(path, model)


def by_highs(model, path):
    import highspy

    highs = highspy.Highs()
    highs.silent()
    for j, (name, lower, upper) in enumerate(model.variables):
        highs.addCol(j + 1, lower, upper, 0, [], [])
        highs.passColName(j, name)
    for i, (name, terms, lower, upper) in enumerate(model.rows):
        highs.addRow(lower, upper, len(terms), list(terms), list(terms.values()))
        highs.passRowName(i, name)
    highs.changeObjectiveOffset(model.constant)
    highs.changeObjectiveSense(getattr(highspy.ObjSense, f"k{model.sense.title()}"))
    highs.writeModel(str(path))


@pytest.mark.parametrize("suffix", ["lp", "mps"])
def test_highs(tmp_path, suffix):
    for seed in SEEDS:
        by_highs(random_model(seed), tmp_path / f"model.{suffix}")
        assert_read_as_written(tmp_path / f"model.{suffix}", random_model(seed))


def in_glpks_own_format(model):
    def sides(lower, upper):
        if lower == upper:
            return f"s {lower}"
        kind = "fuld"[2 * (lower != -inf) + (upper != inf)]
        return " ".join([kind, *(str(end) for end in (lower, upper) if abs(end) != inf)])

    count = sum(len(row[1]) for row in model.rows)
    yield f"p lp {model.sense[:3]} {len(model.rows)} {len(model.variables)} {count}"
    for j, (name, lower, upper) in enumerate(model.variables, 1):
        yield from (f"j {j} {sides(lower, upper)}", f"n j {j} {name}", f"a 0 {j} {j}")
    for i, (name, terms, lower, upper) in enumerate(model.rows, 1):
        yield from (f"i {i} {sides(lower, upper)}", f"n i {i} {name}")
        yield from (f"a {i} {j + 1} {a}" for j, a in terms.items())
    yield from (f"a 0 0 {model.constant}", "e")


@pytest.mark.parametrize("flag", ["--wlp", "--wfreemps", "--wmps"])
def test_glpk(tmp_path, program, flag):
    own, path = tmp_path / "model.glp", tmp_path / ("model.lp" if flag == "--wlp" else "model.mps")
    for seed in SEEDS:
        model = random_model(seed, names=[name for name in NAMES if name.isascii()])
        own.write_text("\n".join(in_glpks_own_format(model)) + "\n")
        command = [program("glpsol"), "--glp", own, "--check", flag, path]
        subprocess.run(command, check=True, capture_output=True)
        assert_read_as_written(path, model, sense=None if flag == "--wlp" else model.sense)


def test_the_comparison_can_fail(tmp_path):
    model = random_model(1)
    by_highs(model, tmp_path / "model.lp")
    name, terms, lower, upper = model.rows[0]
    for other in (
        model._replace(constant=model.constant + 1),
        model._replace(variables=[("x", Fraction(1, 7), inf), *model.variables[1:]]),
        model._replace(rows=[(name, terms, lower - 1, upper + 1), *model.rows[1:]]),
    ):
        with pytest.raises(AssertionError):
            assert_read_as_written(tmp_path / "model.lp", other)
