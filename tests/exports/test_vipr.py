import pytest

from exactlp.arithmetic.numbers import number_from_text
from exactlp.errors import InputError
from tests.certificates.samples import VALID, edit
from tests.exports.cases import NAMES, SAMPLES, export, named, solved
from tests.exports.vipr_checker import Rejected, check

STATED = [
    "infeasible-equation",
    "maximum",
    "minimum",
    "no-variables",
    "no-objective-terms",
    "constant-objective",
    "long-numbers",
]


def assert_proved(certificate):
    proved = check(export(certificate, "vipr"))
    if certificate["claim"] == "infeasible":
        assert proved == "infeas"
    else:
        assert proved == (number_from_text(certificate["objective"]),) * 2


@pytest.mark.parametrize("name", STATED)
def test_infeasibility_and_optima_are_proved(name):
    assert_proved(SAMPLES[name])


def test_the_solvers_certificates_are_proved():
    claims = set()
    for seed in range(30):
        for certificate in solved(seed, ("<=", "<=", ">=", ">=", "=")):
            if certificate["claim"] in ("infeasible", "optimal"):
                assert_proved(certificate)
                claims.add(certificate["claim"])
    assert claims == {"infeasible", "optimal"}


def test_awkward_names_stay_distinct_tokens():
    assert_proved(named(NAMES))


def test_the_file_is_the_users_problem():
    assert export(VALID["minimum"], "vipr").splitlines()[1:] == [
        *("VER 1.0", "VAR 2", "x", "y", "INT 0", "OBJ min", "2  0 -1  1 2", "CON 3 2"),
        *("x_ge G 0  1  0 1", "y_ge G 0  1  1 1", "link E 1/2  2  0 1  1 -1"),
        *("RTP range -1/2 -1/2", "SOL 1", "best 1  0 1/2", "DER 1"),
        "optimum G -1/2  OBJ  { lin 2  1 1  2 -1 } -1",
    ]


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("infeasible-equation", {"multipliers.0.3": "2"}),
        ("maximum", {"multipliers.0.3": "4"}),
        ("maximum", {"objective": "4"}),
        ("minimum", {"point.y": "1"}),
    ],
)
def test_a_corrupted_number_is_rejected(name, changes):
    with pytest.raises(Rejected):
        check(export(edit(name, changes), "vipr"))


@pytest.mark.parametrize("name", [name for name in SAMPLES if name not in STATED])
def test_the_rest_is_refused_with_a_reason(name):
    claim = SAMPLES[name]["claim"]
    reason = "no strict inequalities" if claim in ("infeasible", "optimal") else "states only"
    with pytest.raises(InputError, match=f"claim {claim} to vipr: .*{reason}"):
        export(SAMPLES[name], "vipr")
