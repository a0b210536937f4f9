"""cobra's models and files, against cobra itself."""

import gzip
from fractions import Fraction
from importlib.resources import files

import pytest

import exactlp
from tests.support import python, run

pytest.importorskip("cobra")
TEXTBOOK = str(files("cobra.data") / "textbook.xml.gz")


@pytest.fixture(scope="module")
def loaded(cobra):
    return cobra.io.read_sbml_model(TEXTBOOK)


@pytest.fixture
def model(loaded):
    return loaded.copy()


def blocked(model):
    return {name for name, flux in exactlp.Solver(model).pinned().pinned.items() if flux == 0}


def agrees(model):
    before, ours = model.solver.to_json(), exactlp.solve(model)
    assert model.solver.to_json() == before
    assert float(ours.objective) == pytest.approx(model.slim_optimize(), abs=1e-7)
    return ours


def test_the_variables_are_the_reactions(model):
    best = agrees(model)
    assert list(best.point) == [reaction.id for reaction in model.reactions]
    assert best.point[model.reactions.ATPM] == Fraction("8.39")
    assert set(best.duals) <= {metabolite.id for metabolite in model.metabolites}
    assert exactlp.verify(best, against=TEXTBOOK)


def test_a_reversible_reaction_can_be_blocked(model, cobra):
    model.remove_reactions(["EX_ac_e"])
    assert model.reactions.ACKr.reversibility and "ACKr" in blocked(model)
    assert blocked(model) == set(cobra.flux_analysis.find_blocked_reactions(model, processes=1))


@pytest.mark.parametrize("interface", ["glpk", "scipy"])
def test_what_the_user_added_counts(model, interface):
    model.solver, r, seen = interface, model.reactions, set()
    spare = model.problem.Variable("spare", lb=0, ub=1.5)
    for edit in (
        lambda: model.add_cons_vars(
            model.problem.Constraint(
                r.PGI.flux_expression - 2 * r.PFK.flux_expression, lb=-9, name="mine"
            )
        ),
        lambda: model.add_cons_vars(
            [
                spare,
                model.problem.Constraint(
                    r.PGK.forward_variable + r.PGK.reverse_variable - spare + 1,
                    ub=12,
                    name="enzyme",
                ),
            ]
        ),
        lambda: (
            setattr(model.constraints["atp_c"], "ub", 9)
            or setattr(model.constraints["atp_c"], "lb", -2)
        ),
        lambda: setattr(r.EX_o2_e.reverse_variable, "ub", 7.5),
        lambda: setattr(
            model,
            "objective",
            model.problem.Objective(r.PYK.flux_expression - spare, direction="min"),
        ),
    ):
        edit()
        seen.add(agrees(model).objective)
    assert len(seen) >= 4 and {"spare", "PGK:forward", "PGK:reverse"} < set(
        exactlp.solve(model).point
    )


def test_an_integer_variable_counts(model):
    switch = model.problem.Variable("switch", type="binary")
    model.add_cons_vars([switch, model.problem.Constraint(2 * switch, lb=1, ub=1, name="half")])
    assert exactlp.solve(model).claim == "infeasible"
    assert "relaxation" in repr(exactlp.solve(model, relax=True))


def test_a_long_float_is_its_decimal_even_in_a_copy(model):
    model.reactions.PGI.add_metabolites({"h_c": 1 / 3})
    model.reactions.PGI.upper_bound = 200 / 3
    for result in (exactlp.solve(model), exactlp.Solver(model.copy()).solve()):
        problem = result.certificate["problem"]
        row, variable = (
            next(r for r in problem[key] if r["name"] == name)
            for key, name in (("constraints", "h_c"), ("variables", "PGI"))
        )
        assert Fraction(row["terms"]["PGI"]) == Fraction("0.3333333333333333")
        assert Fraction(variable["sides"]["<="]) == Fraction(repr(200 / 3))
        assert "note: 2 long floats taken as the decimal" in repr(result)


def test_mass_consistency(model):
    consistent = exactlp.mass_consistency(model)
    assert (
        consistent
        and min(consistent.masses.values()) > 0
        and "as biomass 'Biomass" in repr(consistent)
    )
    model.reactions.PGI.add_metabolites({"f6p_c": 1})  # one sugar now turns into two
    assert "f6p_c" in exactlp.mass_consistency(model).massless
    assert exactlp.mass_consistency(model, ["PGI", model.reactions.PFK])
    with pytest.raises(exactlp.InputError, match="no reaction 'nope'"):
        exactlp.mass_consistency(model, ["nope"])


@pytest.mark.parametrize(
    ("name", "writer"),
    [("m.xml", "write_sbml_model"), ("m.json", "save_json_model"), ("m.mat", "save_matlab_model")],
)
def test_each_file_holds_the_model(model, name, writer, cobra, tmp_path):
    getattr(cobra.io, writer)(model, str(path := tmp_path / name))
    assert exactlp.solve(path).objective == exactlp.solve(model).objective
    assert exactlp.mass_consistency(path)
    path.write_bytes(path.read_bytes()[:-3000])
    with pytest.raises(exactlp.InputError, match=name):
        exactlp.read(path)


def test_the_command_lists_blocked_reactions_and_massless_metabolites(model, cobra, tmp_path):
    done = run("solve", TEXTBOOK, "--pinned", cwd=tmp_path)
    listed = done.stdout.partition("blocked reactions (8): ")[2].splitlines()[0]
    assert set(listed.split(", ")) == blocked(model) and not done.stderr
    model.reactions.PGI.add_metabolites({"f6p_c": 1})
    (tmp_path / "m.json.gz").write_bytes(gzip.compress(cobra.io.to_json(model).encode()))
    done = run("solve", "m.json.gz", "--mass-consistency", cwd=tmp_path)
    assert "f6p_c" in done.stdout.partition("cannot have a positive mass")[2]


def test_only_a_matlab_file_needs_the_extra():
    code = f"""
import sys, exactlp
exactlp.Solver(["x <= 1"]).solve(), exactlp.check(["x <= 1"], [0]), exactlp.read({TEXTBOOK!r})
print({{"cobra", "pulp", "pyomo", "scipy"}} & set(sys.modules))
sys.modules["scipy.io"] = None
try: exactlp.read({str(files("cobra.data") / "mini.mat")!r})
except exactlp.InputError as error: print(error)
"""
    printed = python(code)
    assert printed.startswith("set()") and "`cobra` extra" in printed


def test_a_question_may_use_a_reaction_but_not_its_halves(model):
    solver, reaction = exactlp.Solver(model), model.reactions.PGI
    assert solver.minimize(reaction).objective == solver.ranges(reaction).ranges["PGI"][0] < 0
    with pytest.raises(exactlp.InputError, match="write the reaction's id"):
        solver.minimize(reaction.flux_expression)
    assert abs(exactlp.check(model, model.optimize()).gap) < 1e-9
