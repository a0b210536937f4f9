"""False shadows, each with all else made to fit."""

import copy
import json
from random import Random

import pytest

import exactlp
from certificates import CertificateError, check, load
from tests.support import ROOT

from .mutation import JUNK, slots
from .verdicts import accepts

FOLDER = ROOT / "tests" / "frozen" / "v1"
NAMES = [path.stem for path in FOLDER.glob("projection*.json")] + ["value-function"]
OTHERS = [
    *("repair", "no-repair", "sensitivity", "ranges-at-optimum", "pinned-at-optimum"),
    *(
        "optimal-in-order",
        "cases-optimal-in-order",
        "cases-irreducible",
        "contained",
        "not-contained",
    ),
]


def sample(name):
    return load(FOLDER / f"{name}.json")


def rejected(certificate, words):
    with pytest.raises(CertificateError, match=words):
        check(certificate)


def pentagon():
    corners = [[0, 0], [2, 0], [3, 2], [1, 3], [0, 2]]
    return copy.deepcopy(exactlp.solve(exactlp.hull(corners)).certificate)


@pytest.mark.parametrize("name", NAMES)
def test_a_facet_dropped(name):
    false = sample(name)
    for key in ("shadow", "proofs", "points"):
        false[key].pop()
    rejected(false, "names no condition")
    false["converse"] = [[] for _ in false["converse"]]
    rejected(false, "wrong coefficient")


@pytest.mark.parametrize("way", ["generators", "rows"])
def test_a_facet_dropped_from_the_generators_too(way):
    """Of a pentagon's corners, some are then not extreme, or some ridge lies in no row."""
    for k in range(5):
        false = pentagon()
        false["generators"]["rows"].pop(k)
        false["generators"]["triangulates"] = way
        rejected(false, "not extreme")


def test_a_vertex_dropped():
    false = pentagon()
    false["generators"]["vertices"].pop()
    false["generators"]["simplices"] = [[0, 1, 2], [0, 2, 3]]
    rejected(false, "is open")


def test_a_vertex_that_does_not_lift():
    false = pentagon()
    false["generators"]["vertices"][1]["x1"] = "9"
    rejected(false, r"vertices\[1\] violates")


@pytest.mark.parametrize("name", ["projection", "projection-by-rows", "projection-strict"])
def test_a_simplex_missing_or_doubled(name):
    for k, simplex in enumerate(sample(name)["generators"]["simplices"]):
        for edited, words in ([], "is open|no simplex"), ([simplex] * 2, "after the last"):
            false = sample(name)
            false["generators"]["simplices"][k : k + 1] = edited
            rejected(false, words)


def test_two_simplices_on_one_side_do_not_close_a_ridge():
    """Both triangulations of a square at once, and two halves that overlap."""
    square = exactlp.solve(exactlp.hull([[0, 0], [0, 1], [1, 0], [1, 1]])).certificate
    for simplices in [[0, 1, 2], [0, 1, 3], [0, 2, 3], [1, 2, 3]], [[0, 1, 2], [0, 1, 3]]:
        false = copy.deepcopy(square)
        false["generators"]["simplices"] = simplices
        rejected(false, "is open, or is covered twice")


def test_a_flat_simplex():
    false = sample("projection-by-rows")
    false["generators"]["simplices"] = [[0, 1, 2, 3]]
    rejected(false, "is flat|is open")


def test_no_generator_fills_nothing():
    false = copy.deepcopy(exactlp.Solver(["x = 0"]).vertices().certificate)
    false["generators"] |= {"vertices": [], "triangulates": "rows"}
    rejected(false, "is open")


def test_a_line_must_lift_both_ways():
    false = sample("projection-strict")
    false["generators"]["lines"][1] = false["generators"]["lines"][0]
    rejected(false, "opposite")


def test_a_pair_left_out():
    steps = sample("projection-by-elimination")["steps"]
    k = max(k for k, step in enumerate(steps) if "eliminate" in step)
    for at in range(len(steps[k]["proofs"])):
        false = sample("projection-by-elimination")
        false["steps"][k]["proofs"].pop(at)
        rejected(false, "a pair has no proof")
    false = sample("projection-by-elimination")
    false["steps"][k]["rows"].pop()
    rejected(false, "names no condition")


def test_a_kept_variable_may_not_be_eliminated():
    false = sample("projection-by-elimination")
    false["steps"].append({"eliminate": "a", "rows": [], "proofs": []})
    rejected(false, "is kept")


def test_a_row_that_is_needed_may_not_be_dropped():
    false = sample("projection-by-elimination")
    own = ["constraint", "c1", "<="]
    false["steps"].insert(0, {"drop": own, "proofs": [[[*own, "1"]]]})
    rejected(false, "names no condition")


@pytest.mark.parametrize("kept", [["x", "y"], ["x", "y", "u", "v"]], ids=["generators", "pairs"])
def test_a_strictness_lost(kept):
    """The whole proof for the closed system, passed off as one for the strict system."""
    closed = exactlp.Solver(["x <= t + 0 u + 0 v", "t <= y"]).project(kept).certificate
    false = copy.deepcopy(closed)
    false["problem"]["constraints"][1]["sides"] = {"<": "0"}
    false["point"]["y"] = str(int(false["point"]["y"]) + 1)
    for citation in (c for proof in false["proofs"] for c in proof if c[1] == "c2"):
        citation[2] = "<"
    rejected(false, "margin|not strict")


def test_a_row_to_spare_and_a_hidden_equation():
    false = sample("projection")
    false["shadow"].append(false["shadow"][0] | {"name": "again"})
    for key in ("proofs", "points"):
        false[key].append(false[key][0])
    rejected(false, "that row alone")
    false = sample("projection")
    false["inner_point"] = {"x": "0", "y": "0"}
    rejected(false, "tight at the inner point")


def test_a_value_function_is_of_the_side_that_it_names():
    for varied in ["constraint", "x", "<="], ["constraint", "budget", ">="]:
        rejected(sample("value-function") | {"varied": varied}, None)
    false = sample("value-function")
    false["problem"]["objective"]["sense"] = "minimize"
    rejected(false, None)


@pytest.mark.parametrize("name", NAMES + OTHERS)
def test_any_value_anywhere_gets_a_verdict(name):
    certificate, random = sample(name), Random(0)
    del certificate["info"]
    for parent, key in list(slots(certificate)):
        original = parent[key]
        parent[key] = 0.5
        assert not accepts(certificate)
        for parent[key] in random.sample(JUNK, 4):
            accepts(certificate)
        parent[key] = original


def row(name, terms, relation, side):
    return {"name": name, "terms": terms, "sides": {relation: side}}


def test_a_row_that_holds_the_whole_space_closes_no_ridge():
    false = pentagon()
    false["generators"]["rows"].append(row("all", {}, ">=", "0"))
    false["generators"]["simplices"].pop()
    rejected(false, "is open")


@pytest.mark.parametrize(
    ("relation", "words"), [("=", "leaves an equation"), (">=", "violates inequality")]
)
def test_generators_meet_their_rows(relation, words):
    false = pentagon()
    false["generators"]["rows"].append(row("more", {"x1": "1"}, relation, "1"))
    rejected(false, words)


def test_a_margin_cannot_hide_a_vertex():
    false = sample("projection-strict")
    false["generators"]["vertices"][0]["margin"] = "-1"
    rejected(false, "margin is negative")


def test_a_new_row_does_not_take_the_place_of_an_old_one():
    false = sample("projection-by-elimination")
    false["steps"][0]["rows"].append(row("c3", {}, "<=", "0"))
    rejected(false, "there already is")


def test_a_margin_is_positive():
    """Each row after the generators is made weak, and all proofs are made to fit."""
    strict = exactlp.Solver(["x <= t", "t < y"]).project(["x", "y"]).certificate
    weakened = {key: strict[key] for key in ("shadow", "steps", "converse")}
    text = json.dumps(weakened).replace('"<"', '"<="').replace('">"', '">="')
    rejected(strict | json.loads(text) | {"points": [{"x": "1"}]}, "not strict")
