import pytest

from certificates import check

from .naive import is_true
from .samples import DROP, VALID, edit, row
from .verdicts import assert_rejected

ROW = "problem.constraints.0"
LOW, HIGH = "the lower end of 'x': ", "the upper end of 'x': "
RAY = "the upper end of 'y': "
SMALL = "proof of constraint 'small' (<): "

# A sample, an edit that breaks one condition, and the whole message.
FALSE = [
    ("irreducible", {f"{ROW}.sides.<": "6"}, "the sum is no contradiction"),
    ("irreducible", {"points.2": DROP}, "points has length 2, not 3"),
    ("irreducible", {"points": [{"y": "5"}, {}, {}, {}]}, "points has length 4, not 3"),
    ("irreducible", {"points.1": []}, "points[1] is not an object"),
    ("irreducible", {"points.1.z": "0"}, "points[1] has the unexpected key 'z'"),
    ("irreducible", {"points.0": {}}, "points[0] violates constraint 'need' (>=)"),
    # A member has all of its sides, even those with no multiplier.
    ("irreducible", {"points.0.y": "10"}, "points[0] violates constraint 'need' (<=)"),
    ("irreducible", {"points.1.x": "-1"}, "points[1] violates bound 'x' (>=)"),
    ("irreducible", {"points.2.x": "0"}, "points[2] violates constraint 'budget' (<)"),
    (
        "vacuous",
        {"points": VALID["irreducible"]["points"]},
        "the certificate has the unexpected key 'points'",
    ),
    ("pinned", {"point.w": "-1"}, "the point violates bound 'w' (>=)"),
    ("pinned", {"other_point.w": "-1"}, "the other point violates bound 'w' (>=)"),
    ("pinned", {"other_point.x": DROP}, "other point lacks 'x'"),
    ("pinned", {"multipliers.2.3": "1"}, "the sum has the wrong coefficient of 'y'"),
    ("pinned", {f"{ROW}.sides.<=": "1"}, "the sum is not zero"),
    ("pinned", {"multipliers.1.3": "-1"}, "the factor of bound 'x' (>=) is negative"),
    ("pinned", {"proofs.0.0.1": "w"}, "proofs[0] uses an inequality that may be slack"),
    ("pinned", {"multipliers": []}, "proofs[0] uses an inequality that may be slack"),
    (
        "pinned",
        {"proofs.0.0": ["bound", "w", ">=", "-1"]},
        "the factor of bound 'w' (>=) is negative",
    ),
    ("pinned", {"proofs.0.0.3": "0"}, "the factor of bound 'x' (>=) is zero"),
    ("pinned", {"proofs.0": DROP}, "proofs[0] does not pin exactly one more variable"),
    (
        "pinned",
        {"proofs.1": [["bound", "x", ">=", "1"]]},
        "proofs[1] does not pin exactly one more variable",
    ),
    (
        "pinned",
        {"problem.constraints.1.terms": {"z": "0"}, "problem.constraints.1.sides.=": "0"},
        "proofs[2] does not pin exactly one more variable",
    ),
    ("pinned", {"pinned.z": DROP}, "pinned lacks 'z'"),
    ("pinned", {"pinned.w": "0"}, "pinned has the unexpected key 'w'"),
    ("pinned", {"pinned.z": "1"}, "'z' is pinned at another value"),
    ("pinned", {"other_point.w": "0/3"}, "the two points agree in 'w'"),
    ("pinned", {"proofs.2": DROP, "pinned.z": DROP}, "the two points agree in 'z'"),
    ("ranges", {"point.y": "0"}, "the point violates constraint 'above' (>=)"),
    ("ranges", {"ranges.z": []}, "ranges has the unknown variable 'z'"),
    ("ranges", {"ranges.x.1": DROP}, "the range of 'x' does not have two ends"),
    ("ranges", {"ranges.x.0.attained": DROP}, "the lower end of 'x' lacks 'attained'"),
    ("ranges", {"ranges.y.1.point": 0}, "the upper end of 'y' has the unexpected key 'point'"),
    ("ranges", {"ranges.x.1.point": True}, "the index in the upper end of 'x' is not an integer"),
    *(
        ("ranges", {"ranges.x.0.point": k}, "an end uses a point that is not in points")
        for k in (-3, 3)
    ),
    ("ranges", {"ranges.y": DROP}, "no end uses points[2]"),
    ("ranges", {"points.0.y": "0"}, "the points[0] violates constraint 'above' (>=)"),
    ("ranges", {"ranges.x.1.attained": True}, "the points[1] violates bound 'x' (<)"),
    ("ranges", {"ranges.x.0.attained": 1}, LOW + "attained is not a boolean"),
    (
        "ranges",
        {"ranges.x.0.multipliers.0.3": "2"},
        LOW + "the sum has the wrong coefficient of 'x'",
    ),
    (
        "ranges",
        {"ranges.x.0.objective": "-1"},
        LOW + "the sum proves a bound other than the objective stated",
    ),
    (
        "ranges",
        {"points.0": {"x": "1", "y": "2"}},
        LOW + "the point does not attain the objective stated",
    ),
    (
        "ranges",
        {"ranges.x.0.attained": False},
        LOW + "the sum is not strict, so the optimum may be attained",
    ),
    ("ranges", {"points.1.y": "2"}, HIGH + "the limit point violates constraint 'above' (>=)"),
    ("ranges", {"points.1.x": "1"}, HIGH + "the limit point does not attain the objective stated"),
    ("ranges", {"points.2.x": "1/2"}, RAY + "the ray leaves bound 'x' (<)"),
    ("ranges", {"points.2": {}}, RAY + "the objective does not improve along the ray"),
    (
        "ranges",
        {"ranges.y.0": {"ray": 2}},
        "the lower end of 'y': the objective does not improve along the ray",
    ),
    ("redundant", {"point.x": "0"}, "the point violates constraint 'link' (=)"),
    ("redundant", {"redundant": ["again", "small"]}, "redundant[0] should be 'small'"),
    ("redundant", {"redundant": ["small", "again", "x"]}, "redundant has length 3, not 2"),
    ("redundant", {"redundant.1": "small"}, "redundant repeats the name 'small'"),
    ("redundant", {"proofs.2": DROP}, "proofs has length 2, not 3"),
    ("redundant", {f"{ROW}.sides.<": "1"}, SMALL + "the sum proves only a weaker bound"),
    ("redundant", {f"{ROW}.sides.<": "2"}, SMALL + "the sum is not strict"),
    (
        "redundant",
        {"proofs.0": [["constraint", "small", "<", "1"]]},
        SMALL + "the sum uses a constraint that is dropped",
    ),
    # Twins prove one another, but cannot both go.
    (
        "redundant",
        {
            "redundant": ["link", "again"],
            "proofs": [
                [["constraint", name, "=", factor]]
                for name, factor in [
                    ("again", "1/2"),
                    ("again", "-1/2"),
                    ("link", "2"),
                    ("link", "-2"),
                ]
            ],
        },
        "proof of constraint 'link' (>=): the sum uses a constraint that is dropped",
    ),
    ("redundant", {"points.1": DROP}, "points has length 1, not 2"),
    # It violates nothing; another constraint; a second constraint; a bound as well.
    *(
        (
            "redundant",
            {"points.1": point},
            "the point for 'link' does not violate that constraint alone",
        )
        for point in [{"x": "1/2"}, {"x": "7/2", "y": "3"}, {"x": "9"}, {"x": "-1"}]
    ),
]

# Edits that the specification allows.
TRUE = [
    ("irreducible", {"problem.variables.1.sides": {">": "99"}}),  # not a member, so it may fail
    ("pinned", {"proofs.2.0.3": "-7/3", "pinned.x": "-0/5"}),
    ("ranges", {"ranges": {}, "points": []}),
    ("ranges", {"ranges.y.1.ray": 0, "points.2": DROP}),  # one vector as a point and as a ray
    ("redundant", {ROW: row("small", {"x": "1"}, {}), "proofs.0": DROP}),
]


@pytest.mark.parametrize(("name", "changes", "message"), FALSE)
def test_false(name, changes, message):
    assert_rejected(edit(name, changes), message)


@pytest.mark.parametrize(("name", "changes"), TRUE)
def test_true(name, changes):
    assert check(edit(name, changes))
    assert is_true(edit(name, changes))
