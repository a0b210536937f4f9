import re

import pytest
import z3

from tests.certificates.samples import VALID, edit
from tests.exports.cases import NAMES, SAMPLES, export, named, solved


def statuses(text):
    return re.findall(r"^\(set-info :status (\w+)\)$", text, re.MULTILINE)


def answers(text):
    context = z3.Context()
    return z3.Z3_eval_smtlib2_string(context.ref(), text).split()


def assert_confirmed(certificate):
    text = export(certificate, "smt2")
    assert answers(text) == statuses(text) != []


@pytest.mark.parametrize("name", SAMPLES)
def test_z3_confirms_every_claim_and_edge_case(name):
    assert_confirmed(SAMPLES[name])


@pytest.mark.parametrize("seed", range(15))
def test_z3_confirms_the_solvers_certificates(seed):
    for certificate in solved(seed):
        assert_confirmed(certificate)


def test_awkward_names_stay_distinct_symbols():
    assert_confirmed(named(NAMES))


def test_only_a_letter_with_digits_goes_without_the_ending():
    text = export(named(["unit price", "цена", "piand", "x12"]), "smt2")
    declared = [line.partition(" ")[2] for line in text.splitlines() if "declare-fun" in line]
    assert declared[:4] == [f"{s} () Real)" for s in ("|unit price_|", "|цена_|", "piand_", "x12")]


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("infeasible", {"problem.constraints.0.sides.<": "6"}),
        ("feasible", {"problem.constraints.0.sides.<": "0"}),
        ("maximum", {"objective": "3"}),
        ("maximum", {"objective": "4"}),
        ("supremum", {"objective": "2"}),
        ("supremum", {"objective": "4"}),
        ("unbounded", {"problem.variables.1.sides": {"<": "7"}}),
        ("unbounded", {"problem.variables.2.sides": {"<": "4", ">": "4"}}),
        ("relative-interior", {"multipliers": []}),
        ("implied", {"problem.goal.0.sides.<": "1"}),
        ("not-implied", {"problem.goal.0.sides.<": "3"}),
        ("max-support", {"kernel_support": [0], "image_support": [1, 2]}),
    ],
)
def test_z3_disputes_a_false_claim(name, changes):
    text = export(edit(name, changes), "smt2")
    found = answers(re.sub(r"\(set-info :status \w+\)", "", text))
    assert len(found) == len(statuses(text))
    assert found != statuses(text)


def test_numbers_are_standard_terms():
    assert "(= (+ x (* (- 1) y)) (/ 1 2))" in export(VALID["minimum"], "smt2")
