"""SBML, element by element, and against libSBML and cobra."""

import inspect
import re
from fractions import Fraction as F
from random import Random

import pytest

from exactlp.formats.metabolic.sbml_elements import DESCRIPTIVE, UNDERSTOOD
from tests.formats.views import bounds, constraints, objective

CORE = "http://www.sbml.org/sbml/level3/version1"
TOY = f"""<?xml version="1.0" encoding="UTF-8"?>
<sbml xmlns="{CORE}/core" xmlns:fbc="{CORE}/fbc/version3" level="3" version="1">
<model fbc:strict="false">
<listOfSpecies><species id="M_a" boundaryCondition="false" constant="false"/></listOfSpecies>
<listOfParameters><parameter id="zero" value="0"/><parameter id="cap" value="12"/>
<parameter id="two" value="2"/><parameter id="free" constant="false"/></listOfParameters>
<listOfReactions>
<reaction id="R_in" reversible="false" fbc:lowerFluxBound="zero" fbc:upperFluxBound="cap">
<listOfProducts><speciesReference id="s" species="M_a" stoichiometry="3"/></listOfProducts>
</reaction>
<reaction id="R_out__91__e__93__" fbc:lowerFluxBound="zero" fbc:upperFluxBound="two">
<listOfReactants><speciesReference species="M_a" stoichiometry="0.1"/></listOfReactants>
</reaction>
</listOfReactions>
<fbc:listOfObjectives fbc:activeObjective="o"><fbc:objective fbc:id="o" fbc:type="maximize">
<fbc:listOfFluxObjectives><fbc:fluxObjective fbc:reaction="R_in" fbc:coefficient="1"/>
</fbc:listOfFluxObjectives></fbc:objective></fbc:listOfObjectives>
</model></sbml>"""
FLUX = '<fbc:fluxObjective fbc:reaction="R_in" fbc:coefficient="1"/>'


def toy(more="", old="", new=""):
    assert old in TOY
    return TOY.replace(old, new).replace("</model>", f"{more}</model>")


def setting(symbol, math, tag="initialAssignment"):
    key, group = ("symbol", "InitialAssignments") if tag[0] == "i" else ("variable", "Rules")
    body = f'<math xmlns="http://www.w3.org/1998/Math/MathML">{math}</math>'
    element = f'<{tag} {key}="{symbol}">{body}</{tag}>'
    if tag == "eventAssignment":
        inner = f"<trigger/><listOfEventAssignments>{element}</listOfEventAssignments>"
        return f"<listOfEvents><event>{inner}</event></listOfEvents>"
    return f"<listOf{group}>{element}</listOf{group}>"


def user_constraint(*components):
    listed = "".join(f"<fbc:userDefinedConstraintComponent {own}/>" for own in components)
    return (
        '<fbc:listOfUserDefinedConstraints><fbc:userDefinedConstraint fbc:id="u" '
        'fbc:lowerBound="zero" fbc:upperBound="cap"><fbc:listOfUserDefinedConstraintComponents>'
        f"{listed}</fbc:listOfUserDefinedConstraintComponents></fbc:userDefinedConstraint>"
        "</fbc:listOfUserDefinedConstraints>"
    )


def test_the_toy(read):
    system = read(TOY).problem
    assert constraints(system) == {"a": ({"in": 3, "out[e]": F(-1, 10)}, {"=": 0})}
    assert bounds(system) == {"in": {">=": 0, "<=": 12}, "out[e]": {">=": 0, "<=": 2}}
    assert objective(system) == ("maximize", {"in": 1}, 0)


@pytest.mark.parametrize("tag", ["initialAssignment", "assignmentRule"])
@pytest.mark.parametrize(
    ("math", "value"),
    [
        ("<cn> 7 </cn>", 7),
        ('<cn type="rational">1<sep/>3</cn>', F(1, 3)),
        ('<cn type="e-notation">2.5<sep/>-1</cn>', F(1, 4)),
        ("<apply><divide/><ci>two</ci><cn>3</cn></apply>", F(2, 3)),
        ("<apply><minus/><cn>9</cn><apply><minus/><ci>two</ci></apply></apply>", 11),
        ("<apply><times/><ci>two</ci><apply><plus/><cn>1</cn><cn>.5</cn></apply></apply>", 3),
        ("<apply><power/><ci>two</ci><cn>-3</cn></apply>", F(1, 8)),
    ],
)
def test_an_assignment_sets_a_bound_or_a_coefficient(read, tag, math, value):
    system = read(toy(setting("cap", math, tag) + setting("s", math, tag))).problem
    assert bounds(system)["in"]["<="] == constraints(system)["a"][0]["in"] == value


def test_what_touches_no_flux_may_be_anything(read):
    more = setting("free", "<apply><sin/><csymbol/></apply>", "rateRule")
    assert read(toy(more)).problem == read(TOY).problem


def test_a_user_defined_constraint_may_have_a_variable_of_its_own(read):
    parts = (f'fbc:coefficient="two" fbc:variable="{v}"' for v in ("R_in", "free", "R_in"))
    system = read(toy(user_constraint(*parts))).problem
    assert constraints(system)["u"] == ({"in": 4, "free": 2}, {">=": 0, "<=": 12})
    assert bounds(system)["free"] == {}


def test_a_reaction_that_the_objective_lists_twice_counts_twice(read):
    assert objective(read(toy(old=FLUX, new=FLUX * 2)).problem)[1] == {"in": 2}


def test_no_bound_is_invented(read):
    reading = read(re.sub(r'fbc:\w+FluxBound="\w+"', "", TOY))
    assert bounds(reading.problem) == {"in": {">=": 0}, "out[e]": {}}
    assert "a bound is missing for 'R_in'" in reading.warnings[0]


def test_a_boundary_species_has_no_balance_and_no_exchange(read):
    text = toy(
        old="</listOfSpecies>", new='<species id="x" boundaryCondition="1"/></listOfSpecies>'
    )
    source = '<listOfReactants><speciesReference species="x" stoichiometry="1"/></listOfReactants>'
    assert (
        read(text.replace("<listOfProducts>", f"{source}<listOfProducts>")).problem
        == read(TOY).problem
    )


def test_level_2_has_its_bounds_in_kinetic_laws(read):
    law = "".join(
        f'<parameter id="{name}" value="{value}"/>'
        for name, value in (
            ("LOWER_BOUND", "-INF"),
            ("UPPER_BOUND", 4),
            ("OBJECTIVE_COEFFICIENT", 2),
        )
    )
    system = read(
        '<sbml xmlns="http://www.sbml.org/sbml/level2" level="2" version="1"><model>'
        '<listOfSpecies><species id="a"/></listOfSpecies><listOfReactions><reaction id="r">'
        '<listOfReactants><speciesReference species="a"/></listOfReactants>'
        f"<kineticLaw><listOfParameters>{law}</listOfParameters></kineticLaw>"
        "</reaction></listOfReactions></model></sbml>"
    ).problem
    assert (bounds(system), objective(system)[1]) == ({"r": {"<=": 4}}, {"r": 2})
    assert constraints(system)["a"][0] == {"r": -1}


def test_fbc_1_lists_its_bounds_and_the_tightest_counts(read):
    listed = "".join(
        f'<fbc:fluxBound fbc:reaction="R_in" fbc:operation="{operation}" fbc:value="{value}"/>'
        for operation, value in (("lessEqual", 5), ("lessEqual", 7), ("greaterEqual", 1))
    )
    system = read(toy(f"<fbc:listOfFluxBounds>{listed}</fbc:listOfFluxBounds>")).problem
    assert bounds(system)["in"] == {">=": 1, "<=": 5}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (toy(setting("cap", "<cn>1</cn>", "rateRule")), "line 18: <rateRule> changes 'cap'"),
        (toy(setting("s", "<cn>1</cn>", "eventAssignment")), "<eventAssignment> changes 's'"),
        (toy(setting("cap", "<apply><exp/><cn>1</cn></apply>")), "<exp> is not supported"),
        (toy(setting("cap", "<ci>cap</ci>")), "defined by itself"),
        (toy(setting("cap", "<ci>R_in</ci>")), "'R_in' is not a parameter"),
        (toy(setting("R_in", "<cn>1</cn>", "assignmentRule")), "'R_in' is a variable"),
        (toy(setting("M_a", "<cn>1</cn>", "rateRule")), "set its boundaryCondition"),
        (toy(setting("zero", "<infinity/>")), "no flux can meet"),
        (toy(user_constraint('fbc:coefficient="two" fbc:variable="cap"')), "neither a reaction"),
        (toy(user_constraint('fbc:variable="R_in" fbc:variable2="R_in"')), "quadratic"),
        (toy(old='"1"/>', new='"1" fbc:variableType="quadratic"/>'), "line 16: this <fluxObj"),
        (toy(old='Condition="false"', new='Condition="true"'), "exchange 'in' would limit nothing"),
        (toy(old='activeObjective="o"', new='activeObjective="p"'), "activeObjective"),
        (toy(old=' stoichiometry="3"'), "lacks its attribute stoichiometry"),
        (toy(old='"12"', new='"NaN"'), "'NaN' is not a number"),
        (toy(old='reversible="false"', new='gain="2"'), "attribute 'gain' of <reaction>"),
        (toy(old="R_out__91__e__93__", new="in"), "'in' is used twice"),
        (toy(f'<listOfPorts xmlns="{CORE}/comp/version1"/>'), "comp/version1, which is not read"),
        (toy("<annotation><fluxBalance/></annotation>"), "annotation holds <fluxBalance>"),
        (toy(old="<sbml ", new='<!DOCTYPE sbml [<!ENTITY a "b">]><sbml '), "DOCTYPE"),
    ],
    ids=lambda value: value[:30] if len(value) < 99 else "",
)
def test_refusals(refusal, text, cause):
    assert cause in refusal(text)


def test_each_element_that_libsbml_knows_is_read_or_describes_or_is_refused(refusal):
    libsbml = pytest.importorskip("libsbml")
    tags = {
        name[0].lower() + name[1:]
        for name, kind in vars(libsbml).items()
        if inspect.isclass(kind) and issubclass(kind, libsbml.SBase)
    }
    assert {"algebraicRule", "constraint", "userDefinedConstraint", "geneProduct"} < tags
    for tag in tags - DESCRIPTIVE - UNDERSTOOD.keys():
        for parent in ("model", "reaction", "fbc:objective"):
            text = TOY.replace(f"</{parent}>", f"<{tag}/></{parent}>")
            assert f"<{tag}> is not supported" in refusal(text)
    for group, tag in (("listOfRules", "algebraicRule"), ("listOfConstraints", "constraint")):
        assert f"<{tag}> is not supported" in refusal(toy(f"<{group}><{tag}/></{group}>"))


def random_network(cobra, random):
    model = cobra.Model("random")
    pool = [cobra.Metabolite(f"m{i}[c]", compartment="c") for i in range(5)]
    for j in range(8):
        lower = random.choice((0, -float("inf"), random.randint(-99, 9) / 10))
        reaction = cobra.Reaction(f"{j}r-{j}", "", "", lower, random.choice((float("inf"), 7.5)))
        model.add_reactions([reaction])
        chosen = random.sample(pool, random.randint(1, 4))
        reaction.add_metabolites({m: random.choice((-1, 1)) * random.random() for m in chosen})
    model.objective = {r: random.randint(1, 9) / 4 for r in random.sample(model.reactions, 3)}
    return model


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("writer", ["write_sbml_model", "save_json_model", "save_matlab_model"])
def test_each_row_has_the_value_that_cobra_gives_it(cobra, read, tmp_path, writer, seed):
    model = random_network(cobra, random := Random(seed))
    getattr(cobra.io, writer)(model, str(path := tmp_path / "model"))
    system = read(path.read_bytes()).problem
    point = {reaction.id: random.uniform(-9, 9) for reaction in model.reactions}
    halves = {r.id: point[r.id] for r in model.reactions} | {
        r.reverse_id: 0 for r in model.reactions
    }
    theirs = {row.name: row.expression for row in model.constraints} | {
        "": model.objective.expression
    }
    ours = {name: terms for name, (terms, _) in constraints(system).items()} | {
        "": objective(system)[1]
    }
    assert ours.keys() == theirs.keys()
    for name, expression in theirs.items():
        value = expression.subs({v: halves[v.name] for v in model.variables})
        assert sum(a * point[v] for v, a in ours[name].items()) == pytest.approx(float(value))
    for name, sides in bounds(system).items():
        ends = sides.get(">=", -float("inf")), sides.get("<=", float("inf"))
        assert tuple(map(float, ends)) == model.reactions.get_by_id(name).bounds
