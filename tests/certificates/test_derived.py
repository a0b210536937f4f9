"""False claims about changed problems, and false intervals."""

from fractions import Fraction
from random import Random

import pytest

import exactlp
from tests.certificates.test_projection import rejected, sample
from tests.questions.test_studies import bounded

from .verdicts import accepts


@pytest.mark.parametrize(
    ("name", "claim"),
    [
        ("repair", "optimal"),
        ("no-repair", "infeasible"),
        ("not-contained", "infeasible"),
        ("contained", "feasible"),
    ],
)
def test_a_claim_about_a_changed_problem_does_not_pass_for_a_plain_one(name, claim):
    rejected(sample(name) | {"claim": claim}, "does not fit the claim")


def test_a_repair_is_of_the_sides_and_weights_stated():
    for k in range(len(sample("repair")["elastic"])):
        false = sample("repair")
        false["elastic"].pop(k)
        rejected(false, None)
    false = sample("repair")
    false["elastic"][0][3] = "0"
    rejected(false, "not positive")
    false = sample("repair")
    false["elastic"].append(false["elastic"][0])
    rejected(false, "repeats")


@pytest.mark.parametrize(
    "name", ["ranges-at-optimum", "optimal-in-order", "cases-optimal-in-order"]
)
def test_only_a_proved_optimum_is_held(name):
    false = sample(name)
    false["held"][0]["objective"] = "1"
    rejected(false, r"held\[0\]")
    for fraction in "2", "-1":
        false = sample(name)
        false["held"][0]["fraction"] = fraction
        rejected(false, "fraction")


def test_the_last_objective_is_the_one_optimised():
    false = sample("optimal-in-order")
    [first] = false.pop("held")
    del first["fraction"]
    rejected(false | first, "each objective but the last")


def test_a_member_to_spare():
    false = sample("cases-irreducible")
    false["members"].append(["constraint", "c4"])
    false["points"].append(false["points"][0])
    rejected(false, r"points\[")
    false = sample("cases-irreducible")
    false["points"].pop()
    rejected(false, "a point for each")


def test_a_point_may_not_replace_bounds():
    false = sample("contained")
    false["at"]["p1"] = false["point"]["p1"]
    rejected(false, "free variable")


@pytest.mark.parametrize("seed", range(60))
def test_no_other_interval_passes(seed):
    """An end is moved, with its vectors stretched to fit; or is replaced by another's proof."""
    if bounded(seed)[2]().solve().claim != "optimal":
        return
    certificate, random = bounded(seed)[2]().sensitivity().certificate, Random(seed)
    problem = certificate["problem"]
    present = {row["name"]: row["sides"] for row in problem["constraints"]}
    places = [
        (k, n, own, e)
        for k in ("sides", "costs")
        for n, own in certificate[k].items()
        for e in ("least", "greatest")
    ]
    for key, name, own, which in places:
        end = own[which]
        old = Fraction(
            present[name][own["relation"]]
            if key == "sides"
            else problem["objective"]["terms"].get(name, 0)
        )
        scaled = "move" if key == "sides" else "weights"
        change = Fraction(end["value"]) - old if "value" in end else -1 if which == "least" else 1
        falses = [
            {k: v for k, v in end.items() if k != "value"},
            end | {"value": str(old + change)},
        ]
        for factor in Fraction(1, 2), 2:
            stretched = (
                {scaled: [end[scaled][0], str(Fraction(end[scaled][1]) * factor)]}
                if scaled in end
                else {}
            )
            falses.append(end | stretched | {"value": str(old + change * factor)})
        for *_, other, side in random.choices(places, k=6):
            falses += [other[side], other[side] | {"value": str(old + change / 2)}]
        for own[which] in falses:
            if own[which].get("value") != end.get("value"):
                assert not accepts(certificate)
        own[which] = end


def test_an_interval_is_around_the_present_value_and_of_the_side_with_the_dual():
    false = sample("sensitivity")
    false["sides"]["r"]["least"] = {"value": "99"}
    rejected(false, "present value")
    solver = exactlp.Solver({"q": "1 <= x <= 3"})
    solver.set_objective("maximize", "x")
    false = solver.sensitivity().certificate
    false["sides"]["q"]["relation"] = ">="
    rejected(false, "on the other side")


@pytest.mark.parametrize("name", ["sensitivity", "value-function"])
def test_a_claim_about_one_objective_of_several(name):
    false = sample(name)
    false["problem"]["later_objectives"] = [{"sense": "minimize", "terms": {}, "constant": "0"}]
    rejected(false, "has several")


def test_sides_meet_only_when_one_moves_inwards():
    solver = exactlp.Solver({"c": "3 <= x <= 3"})
    solver.set_objective("minimize", "x")
    false = solver.sensitivity().certificate
    false["problem"]["constraints"][0]["sides"] = {">=": "3", "<=": "3"}
    false["multipliers"] = [["constraint", "c", ">=", "1"]]
    false["sides"] = {"c": {"relation": ">=", "least": {"value": "3"}, "greatest": {"value": "3"}}}
    rejected(false, "do not stop")


def test_what_an_end_does_not_need_is_still_well_formed():
    false = sample("sensitivity")
    false["sides"]["q"]["greatest"] = {"weights": [99, "1"]}
    rejected(false, "not an index")
