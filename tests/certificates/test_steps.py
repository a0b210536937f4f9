"""Trees with dichotomies and remainders: true ones pass, and each false step is named."""

from copy import deepcopy

import pytest

import certificates


def problem(variables, rows, integers, **more):
    return {
        "kind": "linear",
        "variables": [{"name": name, "sides": sides} for name, sides in variables.items()],
        "constraints": [{"name": f"r{k}", "terms": t, "sides": s} for k, (t, s) in enumerate(rows)],
        "definitions": [],
        "formulas": [],
        "integers": integers,
        **more,
    }


def certificate(claim, own, **proof):
    return {"format": "exactlp-certificate", "version": 1, "claim": claim, "problem": own, **proof}


# 1: 2x − 2y = 1. The dichotomy makes 2: x − y ≥ 1, and 3: x − y ≤ 0.
PARITY = certificate(
    "infeasible",
    problem({"x": {}, "y": {}}, [({"x": "2", "y": "-2"}, {"=": "1"})], ["x", "y"]),
    conflict=["r0"],
    cases=[
        {"whole": {"x": "1", "y": "-1"}, "relation": "<=", "value": "0"},
        {"sum": "1 -1 2 2"},
        {"sum": "1 1 3 2"},
    ],
)
# 0: x > 2. 1: x/2 + w/3 ≤ 5/4, whose whole slack is 15/2 − 3x − 2w. 2: w ≥ 0. Then 3: x ≤ 2.
MAXIMUM = certificate(
    "optimal",
    problem(
        {"x": {}, "w": {">=": "0"}},
        [({"x": "1/2", "w": "1/3"}, {"<=": "5/4"})],
        ["x"],
        objective={"sense": "maximize", "terms": {"x": "1"}, "constant": "0"},
    ),
    objective="2",
    attained=True,
    point={"x": "2", "w": "1/2"},
    cases=[{"sum": "1 1", "bounds": [["x", "<=", "2"]]}, {"sum": "0 1"}],
)
# The lemma makes 3: x > 5/2, and 4: x ≤ 5/2. The split makes 5: x ≥ 3, and 6: x ≤ 2.
BY_A_LEMMA = MAXIMUM | {
    "cases": [
        {"lemma": {"x": "1"}, "relation": "<=", "value": "5/2"},
        {"sum": "1 1 3 3"},
        {"whole": {"x": "1"}, "relation": "<=", "value": "2"},
        {"sum": "4 1 5 1"},
        {"sum": "0 1 6 1"},
    ]
}
BOUND = {key: value for key, value in MAXIMUM.items() if key != "attained"} | {
    "claim": "bound",
    "bound": "2",
    "objective": "1",
    "point": {"x": "1", "w": "0"},
}
UNBOUNDED = certificate(
    "unbounded",
    problem({"x": {}}, [], ["x"], objective=MAXIMUM["problem"]["objective"]),
    point={"x": "0"},
    ray={"x": "1"},
)
# With x real, the supremum of x < 1 is 1, and is not attained.
APPROACHED = certificate(
    "optimal",
    problem({"x": {"<": "1"}, "n": {}}, [], ["n"], objective=MAXIMUM["problem"]["objective"]),
    objective="1",
    attained=False,
    point={"x": "0", "n": "0"},
    limit_point={"x": "1", "n": "0"},
    cases=[{"sum": "0 1 1 1"}],
)


def changed(original, *path_and_value):
    *path, key, value = path_and_value
    holder = copy = deepcopy(original)
    for step in path:
        holder = holder[step]
    holder[key] = value
    return copy


@pytest.mark.parametrize(
    ("true", "words"),
    [
        (PARITY, "Integer variables (2): 'x', 'y'."),
        (MAXIMUM, "Integer variables (1): 'x'. Every other is real."),
        (BY_A_LEMMA, "The maximum is 2."),
        (BOUND, "The objective is never above 2. A feasible point has the value 1."),
        (UNBOUNDED, "unbounded above"),
        (APPROACHED, "The supremum is 1"),
    ],
)
def test_a_true_proof_passes(true, words):
    assert words in certificates.check(true) and "over the reals" not in certificates.check(true)


FALSE = [
    (PARITY, ("problem", "integers", ["x"]), "splits on 'y', which is no integer"),
    (PARITY, ("problem", "integers", ["x", "z"]), "unknown variable 'z'"),
    (PARITY, ("problem", "relaxed", ["x"]), "unexpected key 'relaxed'"),
    (PARITY, ("cases", 0, "whole", {"x": "1/2", "y": "-1/2"}), "coefficient of 'x' is not whole"),
    (PARITY, ("cases", 0, "value", "1/4"), "value is not whole"),
    (PARITY, ("cases", 0, "relation", "="), "its relation is not"),
    (PARITY, ("cases", 0, "value", "1"), r"cases\[2\]: its sum is no contradiction"),
    (
        PARITY,
        ("cases", 0, {"lemma": {"x": "1", "y": "-1"}, "relation": "<=", "value": "0"}),
        "no contra",
    ),
    (PARITY, ("cases", 2, "sum", "1 -1 2 2"), "condition 2, which is not known there"),
    (PARITY, ("cases", 1, "sum", "1 1 3 2"), "condition 3, which is not known there"),
    (PARITY, ("cases", 1, "sum", "0 1"), "condition 0, which is not known there"),
    (PARITY, ("cases", 1, "sum", "1 -1 2 1"), "no bound absorbs what its sum leaves on 'x'"),
    (PARITY, ("cases", 1, "sum", "1 1 2 -2"), "is negative"),
    (PARITY, ("cases", 1, "sum", ""), "no contradiction"),
    (PARITY, ("cases", PARITY["cases"][:2]), "a case is missing"),
    (PARITY, ("conflict", []), "conflict has length 0"),
    *(
        (PARITY, ("cases", 1, "sum", text), "not pairs")
        for text in ("1 -1 2", "1 -1 2 2 ", "1 -1 2 2/1", "1 -1 2 ２", "1 -1  2 2", "1 -1 2 2\n")
    ),
    (MAXIMUM, ("cases", 0, "bounds", [["x", "<=", "1"]]), "only a weaker bound on 'x'"),
    (MAXIMUM, ("cases", 0, "bounds", [["x", ">=", "0"]]), "does not bound 'x' on that side"),
    (PARITY, ("cases", 0, {"sum": "1 1", "bounds": [["x", ">=", "0"]]}), "what it leaves on 'y'"),
    (MAXIMUM, ("cases", 0, "bounds", [["x", "<="]]), "not a name, a relation and a number"),
    (MAXIMUM, ("problem", "integers", []), "only a weaker bound on 'x'"),
    (MAXIMUM, ("problem", "variables", 1, "sides", {}), "no bound absorbs what it leaves on 'w'"),
    (MAXIMUM, ("problem", "variables", 1, "sides", {">=": "-1"}), "only a weaker bound"),
    (MAXIMUM, ("point", {"x": "3/2", "w": "0"}), "the point is not whole in 'x'"),
    (BY_A_LEMMA, ("cases", 1, "sum", "4 1"), "condition 4, which is not known there"),
    (BY_A_LEMMA, ("cases", 4, "sum", "5 1"), "condition 5, which is not known there"),
    (BY_A_LEMMA, ("cases", 0, "value", "9/4"), r"cases\[1\]: its sum is no contradiction"),
    (BY_A_LEMMA, ("cases", 4, "sum", "6 1"), "no contradiction"),
    (BOUND, ("bound", "3/2"), "no contradiction"),
    (BOUND, ("objective", "2"), "not that of the point"),
    (UNBOUNDED, ("ray", {"x": "1/2"}), "the ray is not whole in 'x'"),
    (APPROACHED, ("problem", "integers", ["x"]), "the way to the limit point moves 'x'"),
    (APPROACHED, ("problem", "variables", 0, "sides", {"<=": "1"}), "no contradiction"),
]


@pytest.mark.parametrize(("true", "change", "cause"), FALSE)
def test_a_false_proof_is_rejected(true, change, cause):
    with pytest.raises(certificates.CertificateError, match=cause):
        certificates.check(changed(true, *change))


def test_a_bound_is_forgotten_with_its_branch():
    """x ≥ 3 is known only in the first case, so it cannot absorb anything in the second."""
    split = {"whole": {"x": "1"}, "relation": "<=", "value": "2"}
    false = MAXIMUM | {"cases": [split, {"sum": "1 1"}, {"sum": "1 1"}]}
    with pytest.raises(certificates.CertificateError, match=r"cases\[2\]: its sum is no contra"):
        certificates.check(false)
