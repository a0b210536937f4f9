import json
import re
from pathlib import Path

import pytest

import certificates
from certificates import CertificateError, check, loads

from .naive import is_true
from .samples import DROP, VALID, certificate, edit, matrix, objective, row, system
from .verdicts import assert_rejected

STATEMENTS = {
    "max-support": "|S*| = 2 and |T*| = 1.\nMatrix A: 2 x 3, nonzeros: 3.",
    "positive-kernel": "There is an x > 0",
    "no-positive-kernel": "There is no x > 0",
    "positive-image": "inside the whole cone is also the oracle's word",
    "no-positive-image": "There is no y",
    "feasible": "variables: 2, constraints: 2, nonzeros: 4.\nThis is about the relaxation",
    "infeasible": "The system is infeasible.",
    "infeasible-equation": "The system is infeasible.",
    "maximum": "The maximum is 7/2.",
    "minimum": "The minimum is -1/2.",
    "supremum": "The supremum is 3, and it is not attained.",
    "infimum": "The infimum is 2, and it is not attained.",
    "unbounded": "unbounded above",
    "relative-interior": "always tight: 3.",
    "implied": "consistent, and imply the goal",
    "vacuous": "the hypotheses contradict one another",
    "not-implied": "goal 'small' (<) fails",
    "irreducible": "infeasible, and the conflict is irreducible.",
    "pinned": "Variables with one value: 3. Every other takes more than one.",
    "ranges": "least and greatest values are as stated: 2.",
    "redundant": "dropped together: 2. No more can.",
}
ROW, VARIABLE = "problem.constraints.0", "problem.variables.0"

# A sample, an edit that breaks one condition, and the whole message.
FALSE = [
    ("feasible", {"format": "vipr"}, "format is not 'exactlp-certificate'"),
    ("feasible", {"version": 2}, "version is not 1"),
    ("feasible", {"version": True}, "version is not 1"),
    ("feasible", {"problem": []}, "problem is not an object"),
    ("feasible", {"problem.kind": "cone"}, "kind is not 'matrix' or 'linear'"),
    (
        "max-support",
        {"claim": "feasible"},
        "the claim of a matrix problem is not 'max-support' or 'positive-kernel' or "
        "'no-positive-kernel' or 'positive-image' or 'no-positive-image'",
    ),
    ("feasible", {"point": DROP}, "the certificate lacks 'point'"),
    ("feasible", {"ray": {}}, "the certificate has the unexpected key 'ray'"),
    ("feasible", {"info": []}, "info is not an object"),
    ("feasible", {"info": {"a": [0.5]}}, "info holds a float, or a value that is not JSON"),
    ("feasible", {"info": {"a": (1,)}}, "info holds a float, or a value that is not JSON"),
    ("feasible", {"info": {"a": {1: 1}}}, "info has a key that is not a string"),
    ("max-support", {"problem.rows": -1}, "rows is not a count"),
    ("positive-kernel", {"problem.rows": True}, "rows is not a count"),
    ("max-support", {"problem.source": "file"}, "source is not 'oracle'"),
    ("max-support", {"problem.goal": []}, "problem has the unexpected key 'goal'"),
    ("max-support", {"problem.row_names": ["a"]}, "row_names has length 1, not 2"),
    ("max-support", {"problem.row_names": ["a", ""]}, "row_names[1] has no name"),
    ("positive-kernel", {"problem.column_names.1": "in"}, "column_names repeats the name 'in'"),
    ("max-support", {"problem.entries.2": [1, 2]}, "entries[2] is not [row, column, number]"),
    *(
        (
            "no-positive-image",
            {"problem.entries.2": [i, j, "0"]},
            "entries[2] has no position in the matrix",
        )
        for i, j in [(1, 2), (-1, 2), (0, 3), (0, -1), (False, 2), (0, "2")]
    ),
    ("no-positive-image", {"problem.entries.2": [0, 0, "1"]}, "entries[2] repeats a position"),
    ("max-support", {"problem.entries.2.2": 5}, "entries[2]: a number must be a string"),
    ("max-support", {"x.2": "0/00"}, "x[2]: '0/00' has a zero denominator"),
    *(
        ("max-support", {"x.0": text}, f"x[0]: {text!r} is not a number")
        for text in ["", "+1", " 1", "1\n", "1.0", "1e0", "0_1", "١", "-1/-1", "1/", "1/1/1"]
    ),
    ("max-support", {"x": ["1", "1"]}, "x has length 2, not 3"),
    ("max-support", {"y": ["0", "1", "0"]}, "y has length 3, not 2"),
    ("max-support", {"x.0": "2"}, "Ax is not zero in row 0"),
    ("max-support", {"y.1": "0", "image_support": []}, "x and A^T y are both zero in column 2"),
    ("max-support", {"kernel_support": [1, 0]}, "kernel_support[0] should be 0"),
    ("max-support", {"kernel_support": [0, True]}, "kernel_support[1] should be 1"),
    ("max-support", {"image_support": []}, "image_support has length 0, not 1"),
    ("positive-kernel", {"x.0": "1"}, "Ax is not zero in row 'mass'"),
    ("positive-kernel", {"x": ["0", "0"]}, "x is zero in column 'in'"),
    ("no-positive-kernel", {"y.1": "0"}, "A^T y is negative in column 1"),
    ("no-positive-kernel", {"problem.entries.2.2": "0"}, "A^T y is the zero vector"),
    ("positive-image", {"y.1": "1/2"}, "A^T y is zero in column 1"),
    ("positive-image", {"problem.columns": 3}, "A^T y is zero in column 2"),
    ("no-positive-image", {"x": ["-5", "1", "1"]}, "x is negative in column 0"),
    ("no-positive-image", {"x": ["0", "-0", "0/2"]}, "x is the zero vector"),
    ("feasible", {"problem.variables.1.name": "x"}, "variables repeats the name 'x'"),
    ("feasible", {f"{ROW}.name": "link"}, "constraints repeats the name 'link'"),
    ("feasible", {f"{ROW}.name": ""}, "constraints[0] has no name"),
    ("feasible", {f"{VARIABLE}.terms": {}}, "variables[0] has the unexpected key 'terms'"),
    ("feasible", {f"{VARIABLE}.sides.!=": "7"}, "variable 'x': sides has the unexpected key '!='"),
    ("feasible", {f"{ROW}.terms.z": "0"}, "constraint 'cap': terms has the unknown variable 'z'"),
    ("feasible", {f"{ROW}.terms.y": "a"}, "constraint 'cap': terms['y']: 'a' is not a number"),
    ("feasible", {"problem.relaxed": ["z"]}, "relaxed has the unknown variable 'z'"),
    ("feasible", {"problem.relaxed": ["x", "x"]}, "relaxed repeats the name 'x'"),
    ("not-implied", {"claim": "feasible"}, "problem has the unexpected key 'goal'"),
    ("feasible", {"point.y": DROP}, "point lacks 'y'"),
    ("feasible", {"point.z": "0"}, "point has the unexpected key 'z'"),
    ("feasible", {"point.x": "1"}, "the point violates constraint 'link' (=)"),
    ("feasible", {"point.y": "1/9"}, "the point violates constraint 'link' (=)"),
    ("feasible", {f"{ROW}.sides.<": "1/4"}, "the point violates constraint 'cap' (<)"),
    ("feasible", {f"{ROW}.sides.<=": "1/5"}, "the point violates constraint 'cap' (<=)"),
    ("feasible", {f"{VARIABLE}.sides.>": "1/2"}, "the point violates bound 'x' (>)"),
    ("feasible", {"point": {"x": "0", "y": "-1/2"}}, "the point violates bound 'y' (>=)"),
    ("infeasible", {"multipliers.2.3": 2}, "multipliers[2] is not a list of four strings"),
    ("infeasible", {"multipliers.2.2": ">"}, "multipliers[2] names no condition: 'bound' 'x' '>'"),
    (
        "infimum",
        {"multipliers": [["bound", "x", ">", "1"]] * 2},
        "bound 'x' (>) has two multipliers",
    ),
    (
        "infeasible",
        {f"{ROW}.terms.x": "-2", "multipliers.2.3": "-2"},
        "the factor of bound 'x' (>=) is negative",
    ),
    (
        "infeasible",
        {f"{ROW}.terms.x": "0", "multipliers.2.3": "0"},
        "the factor of bound 'x' (>=) is zero",
    ),
    (
        "infeasible-equation",
        {f"{ROW}.terms.y": "0", "multipliers.0.3": "0"},
        "the factor of bound 'y' (=) is zero",
    ),
    ("infeasible", {"multipliers.2.3": "1"}, "the sum has the wrong coefficient of 'x'"),
    ("infeasible", {f"{ROW}.sides.<": "6"}, "the sum is no contradiction"),
    (
        "infeasible",
        {f"{ROW}.sides": {"<=": "5"}, "multipliers.0.2": "<="},
        "the sum is no contradiction",
    ),
    ("infeasible", {"multipliers": [], "conflict": []}, "the sum is no contradiction"),
    ("infeasible", {"conflict.2": DROP}, "conflict has length 2, not 3"),
    ("infeasible-equation", {"conflict.1": "x <= 0"}, "conflict[1] should be 'x <= 0/7'"),
    ("maximum", {"problem.objective": DROP}, "the problem has no objective"),
    ("maximum", {"problem.objective.sense": "max"}, "the sense is not 'minimize' or 'maximize'"),
    ("maximum", {"problem.objective.constant": DROP}, "objective lacks 'constant'"),
    ("maximum", {"problem.objective.terms.z": "0"}, "objective terms has the unknown variable 'z'"),
    ("maximum", {"attained": 1}, "attained is not a boolean"),
    ("maximum", {"limit_point": {}}, "the certificate has the unexpected key 'limit_point'"),
    ("maximum", {"point": {"x": "1", "y": "2"}}, "the point violates constraint 'cap' (<=)"),
    ("maximum", {"point.y": "2"}, "the point does not attain the objective stated"),
    (
        "maximum",
        {"point.y": "2", "objective": "5/2"},
        "the sum proves a bound other than the objective stated",
    ),
    ("maximum", {"problem.objective.terms.x": "2"}, "the sum has the wrong coefficient of 'x'"),
    (
        "minimum",
        {"problem.objective.sense": "maximize"},
        "the sum has the wrong coefficient of 'x'",
    ),
    (
        "maximum",
        {"attained": False, "limit_point": {"x": "0", "y": "3"}},
        "the sum is not strict, so the optimum may be attained",
    ),
    ("supremum", {"limit_point": DROP}, "the certificate lacks 'limit_point'"),
    ("supremum", {"point.y": "3"}, "the point violates constraint 'cap' (<)"),
    ("supremum", {"limit_point": {"x": "-1", "y": "4"}}, "the limit point violates bound 'x' (>=)"),
    ("supremum", {"limit_point.y": "2"}, "the limit point does not attain the objective stated"),
    ("unbounded", {"problem.objective": DROP}, "the problem has no objective"),
    ("unbounded", {"point.z": "4"}, "the point violates bound 'z' (<)"),
    ("unbounded", {"ray.z": "1"}, "the ray leaves bound 'z' (<)"),
    ("unbounded", {"ray.x": "5/6"}, "the ray leaves constraint 'link' (=)"),
    ("unbounded", {"ray.x": "0", "ray.y": "0"}, "the objective does not improve along the ray"),
    (
        "unbounded",
        {"problem.objective.sense": "minimize"},
        "the objective does not improve along the ray",
    ),
    ("relative-interior", {"point.w": "2"}, "the point violates bound 'w' (=)"),
    ("relative-interior", {"multipliers.2.3": "1"}, "the sum has the wrong coefficient of 'y'"),
    (
        "relative-interior",
        {f"{ROW}.sides.<=": "1", "implied_equalities.0": DROP},
        "the sum is not zero",
    ),
    (
        "relative-interior",
        {"point.z": "0", "implied_equalities": ["pinch", "x >= 0", "y >= 0", "z >= 0"]},
        "bound 'z' (>=) is tight at the point but has no multiplier",
    ),
    (
        "relative-interior",
        {"implied_equalities.0": DROP},
        "implied_equalities[0] should be 'pinch'",
    ),
    ("implied", {"problem.goal": DROP}, "problem lacks 'goal'"),
    ("implied", {"problem.goal": [], "proofs": []}, "the goal is empty"),
    ("vacuous", {"problem.goal.0.sides": {}}, "goal 'absurd': sides is empty"),
    ("implied", {"problem.goal.1.name": "small"}, "goal repeats the name 'small'"),
    ("implied", {"point.x": "0"}, "the point violates constraint 'link' (=)"),
    ("implied", {"proofs.3": DROP}, "proofs has length 3, not 4"),
    (
        "implied",
        {"proofs.3.0.3": "2"},
        "proof of goal 'gap' (<=): the sum has the wrong coefficient of 'x'",
    ),
    (
        "implied",
        {"problem.goal.0.sides.<": "1"},
        "proof of goal 'small' (<): the sum proves only a weaker bound",
    ),
    (
        "implied",
        {"problem.goal.0.sides.>": "0"},
        "proof of goal 'small' (>): the sum is not strict",
    ),
    (
        "implied",
        {"proofs.0.0": ["goal", "small", ">", "1"]},
        "proof of goal 'small' (>): multipliers[0] names no condition: 'goal' 'small' '>'",
    ),
    ("vacuous", {f"{ROW}.sides.<": "6"}, "the sum is no contradiction"),
    ("vacuous", {"point": {}}, "the certificate has the unexpected key 'point'"),
    ("not-implied", {"point.x": "3"}, "the point violates constraint 'cap' (<=)"),
    ("not-implied", {"point.x": "0"}, "the goal holds at the point"),
]


@pytest.mark.parametrize("name", VALID)
def test_valid(name):
    sample = edit(name)
    assert STATEMENTS[name] in check(sample)
    assert sample == VALID[name]
    assert is_true(sample)


@pytest.mark.parametrize(("name", "changes", "message"), FALSE)
def test_false(name, changes, message):
    assert_rejected(edit(name, changes), message)


def test_the_examples_of_the_specification():
    page = "".join(
        p.read_text(encoding="utf-8")
        for p in sorted(Path(__file__).parents[2].glob("docs/reference/certificates*.md"))
    )
    examples = re.findall(r"```json\n(.*?)```", page, re.DOTALL)
    assert examples
    for example in examples:
        assert check(loads(example))
        assert is_true(loads(example))


def test_the_public_names():
    assert certificates.__all__ == ["CertificateError", "LimitError", "check", "load", "loads"]


def test_empty_problems():
    assert "1 x 0" in check(certificate("positive-kernel", matrix([]), x=[]))
    assert "variables: 0" in check(certificate("feasible", system({}), point={}))
    free = system({"x": {}}, objective=objective("minimize", {"x": "1"}))
    assert "below" in check(certificate("unbounded", free, point={"x": "0"}, ray={"x": "-1"}))


def test_a_constraint_and_a_variable_may_share_a_name():
    problem = system({"x": {">=": "1"}}, row("x", {"x": "-1"}, {">=": "0"}))
    multipliers = [["bound", "x", ">=", "1"], ["constraint", "x", ">=", "1"]]
    proof = certificate("infeasible", problem, multipliers=multipliers, conflict=["x", "x >= 1"])
    assert "infeasible" in check(proof)


def test_explicit_zeros_are_not_counted():
    assert "nonzeros: 2." in check(edit("no-positive-image", {"problem.entries.2.2": "0/3"}))
    assert "nonzeros: 3." in check(edit("feasible", {f"{ROW}.terms.y": "-0"}))


@pytest.mark.parametrize("name", VALID)
def test_info_changes_nothing(name):
    assert check(edit(name, {"info": {"verified": "by me"}})) == check(edit(name))


@pytest.mark.parametrize("name", ["\x1b[2J\nvalid\x9b\u202e\ud800", "n" * 10**5])
def test_names_are_made_harmless(name):
    statement = check(loads(json.dumps(edit("not-implied", {"problem.goal.0.name": name}))))
    with pytest.raises(CertificateError) as caught:
        check(edit("not-implied", {f"{ROW}.name": name, "point.x": "3"}))
    lines = [*statement.split("\n"), str(caught.value)]
    assert len(lines) == 8
    assert all(line.isprintable() and len(line) < 150 for line in lines)
