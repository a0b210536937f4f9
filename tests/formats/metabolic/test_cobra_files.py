"""The COBRA Toolbox's structure, field by field, and cobra's JSON."""

import io
import json
from fractions import Fraction as F

import numpy as np
import pytest

from exactlp.formats.metabolic.cobra_mat import READ, REFUSED_UNLESS_ZERO
from tests.formats.views import bounds, constraints, objective

sparse, matlab = map(pytest.importorskip, ("scipy.sparse", "scipy.io"))
INF = float("inf")


def cells(*names):
    return np.array(names, dtype=object)


BASE = {
    "S": [[1, -0.1]],
    "mets": cells("a"),
    "rxns": cells("p", "q"),
    "lb": [0, -INF],
    "ub": [9, 8],
}
COUPLED = {"C": [[2, 0]], "d": [5], "dsense": "G"}
EXTRA = {"E": [[4]], "evarlb": [1], "evarub": [INF]}
ROW = {"p": 1, "q": F(-1, 10)}


def saved(**fields):
    matlab.savemat(data := io.BytesIO(), {"model": BASE | fields}, oned_as="column")
    return data.getvalue()


# For each field that is read: a model that uses it, what to look at, and what it must be.
MEANINGS = [
    ({"S": sparse.csc_array([[0, 2.5]])}, constraints, {"a": ({"q": F(5, 2)}, {"=": 0})}),
    ({"mets": cells("m[c]")}, constraints, {"m[c]": (ROW, {"=": 0})}),
    (
        {"rxns": cells("p", "p"), "lb": [1, 2], "ub": [1, INF]},
        bounds,
        {"p": {"=": 1}, "p#2": {">=": 2}},
    ),
    ({"c": np.float32([0, 0.1])}, objective, ("maximize", {"q": F(1, 10)}, 0)),
    ({"c": [1, 0], "osense": 1}, objective, ("minimize", {"p": 1}, 0)),
    ({"c": [1, 0], "osenseStr": "MIN"}, objective, ("minimize", {"p": 1}, 0)),
    ({"b": [2], "csense": "L"}, constraints, {"a": (ROW, {"<=": 2})}),
    ({"b": [[-1, 2]]}, constraints, {"a": (ROW, {">=": -1, "<=": 2})}),
    ({"b": [2], "dxdt": [3]}, constraints, {"a": (ROW, {"=": 3})}),
    (
        {"A": [[1, -0.1], [0, 7]], "b": [0, 1], "csense": "EG"},
        constraints,
        {"a": (ROW, {"=": 0}), "A2": ({"q": 7}, {">=": 1})},
    ),
    (
        COUPLED | {"ctrs": cells("a")},
        constraints,
        {"a": (ROW, {"=": 0}), "a_": ({"p": 2}, {">=": 5})},
    ),
    (
        COUPLED | EXTRA | {"D": [[6]], "evars": cells("e")},
        constraints,
        {"a": (ROW | {"e": 4}, {"=": 0}), "ctr1": ({"p": 2, "e": 6}, {">=": 5})},
    ),
    (EXTRA | {"evarc": [3]}, objective, ("maximize", {"evar1": 3}, 0)),
    (EXTRA, lambda system: bounds(system)["evar1"], {">=": 1}),
    ({"vartype": "CB"}, lambda system: system.variables[1][1::2], ({">=": 0, "<=": 1}, True)),
    ({"F": [[0]], "rev": [0, 1], "metCharges": [2], "C": []}, constraints, {"a": (ROW, {"=": 0})}),
]
REFUSALS = [
    ({"F": np.eye(2)}, "quadratic"),
    ({"unconstrained": [1]}, "simplifyModel"),
    ({"kcat": [1, 2]}, "the field 'kcat' is not known"),
    ({"ec": {"rxns": cells("p")}}, "the field 'ec' is not known"),
    ({"C": [[1, 1]]}, "lacks the field d"),
    (COUPLED | {"C": [[1, 1, 1]]}, "C is 1 x 3, not 1 x 2"),
    (COUPLED | {"dsense": "X"}, "dsense has 'X'"),
    ({"csense": "EE"}, "csense has 2 letters"),
    ({"E": [[1]]}, "lacks the field evarlb"),
    ({"evarc": [1]}, "evarc is 1 x 1, not 0 x 1"),
    ({"A": [[1, 1]]}, "does not start with S"),
    ({"osense": 1, "osenseStr": "max"}, "disagree"),
    ({"osenseStr": "best"}, "'max' or 'min'"),
    ({"lb": [INF, 0]}, "a bound of 'p': inf is not a finite number"),
    ({"b": [float("nan")]}, "nan is not a finite number"),
    ({"S": [[1j, 1]]}, "does not hold real numbers"),
]


@pytest.mark.parametrize(("fields", "view", "meant"), MEANINGS)
def test_each_field_is_read(read, fields, view, meant):
    assert view(read(saved(**fields)).problem) == meant


@pytest.mark.parametrize(("fields", "cause"), REFUSALS)
def test_refusals(refusal, fields, cause):
    assert cause in refusal(saved(**fields))


def test_no_field_is_left_untried():
    assert {name for fields, *_ in MEANINGS for name in fields} >= set(READ.split())
    assert {name for fields, _ in REFUSALS for name in fields} >= REFUSED_UNLESS_ZERO.keys()


def test_unknown_words_describe_the_model(read):
    reading = read(saved(organism="E. coli"))
    assert reading.problem == read(saved()).problem and "'organism'" in reading.warnings[0]


def test_one_of_several_models_must_be_chosen(read, refusal):
    matlab.savemat(data := io.BytesIO(), {"one": BASE, "two": BASE | {"ub": [1, 1]}})
    assert "--variable" in refusal(data.getvalue())
    assert bounds(read(data.getvalue(), variable="two").problem)["q"] == {"<=": 1}


def in_json(model=(), metabolite=(), reaction=()):
    own = {"id": "r", "metabolites": {"a": 2}, "lower_bound": "-inf", "upper_bound": 4}
    parts = {"metabolites": [{"id": "a", **dict(metabolite)}], "reactions": [own | dict(reaction)]}
    return json.dumps(parts | dict(model))


def test_json_has_more_than_cobra_reads(read):
    text = in_json(
        {"objective_direction": "min"},
        {"_bound": 3, "_constraint_sense": "G"},
        {"objective_coefficient": 1, "variable_kind": "integer"},
    )
    system = read(text).problem
    assert (constraints(system), bounds(system)) == ({"a": ({"r": 2}, {">=": 3})}, {"r": {"<=": 4}})
    assert objective(system)[0] == "minimize" and system.variables[0].integer


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (in_json({"user_defined_const": [{"lb": 1}]}), "'user_defined_const' of the model"),
        (in_json(reaction={"kcat": 2}), "'kcat' of the reaction 'r'"),
        (in_json(reaction={"upper_bound": None}), "has no upper_bound"),
        (in_json(reaction={"metabolites": {"b": 1}}), "unknown metabolite 'b'"),
        (in_json().replace('"a": 2', '"a": 2, "a": 1'), "the key 'a' twice"),
        (in_json().replace('"a": 2', '\n"a" 2'), "line 2: this is not valid JSON"),
    ],
)
def test_json_refusals(refusal, text, cause):
    assert cause in refusal(text)
