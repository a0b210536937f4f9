"""What was proved is shown: the goal by `verify`, and the whole answer by `show`."""

import csv
import io
import json
import subprocess
import sys

import pytest

import exactlp
from tests.support import ROOT

GOAL, GIVEN = "x + y <= 2", ["x <= 1", "-2 y >= -2"]


@pytest.fixture
def lemma(tmp_path):
    exactlp.prove(GOAL, GIVEN).save(tmp_path / "lemma.json")
    return tmp_path / "lemma.json"


def test_both_checkers_print_the_lemma(cli, lemma):
    command = [sys.executable, "-m", "certificates", lemma]
    alone = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    for done in (cli("verify", lemma), alone):
        assert done.stdout.endswith("Goal: x + y <= 2\nGiven: x <= 1\nGiven: -2 y >= -2\n")


def test_the_goal_is_never_cut_and_many_hypotheses_are_counted():
    total = " + ".join(f"v{k}" for k in range(300))
    statement = exactlp.verify(exactlp.prove(f"{total} <= 0", [f"v{k} <= 0" for k in range(300)]))
    assert statement.endswith(f"Goal: {total} <= 0\nGiven: too much to list; conditions: 300")
    assert exactlp.verify(exactlp.prove("0 <= 1")).endswith("Goal: 0 <= 1\nGiven: nothing")


def test_a_name_cannot_pose_as_a_goal():
    import sympy

    posing = sympy.Symbol("x + y")
    assert "Goal: 'x + y' <= 2" in exactlp.verify(exactlp.prove(posing <= 2, [posing <= 1]))


def test_verify_takes_the_lemma_in_any_order(cli, lemma):
    for arguments in (
        [lemma, "--goal", GOAL, "--given", *GIVEN],
        ["--given", *GIVEN, lemma, "--goal", GOAL],
    ):
        done = cli("verify", *arguments)
        assert (done.returncode, done.stdout.splitlines()[-1]) == (
            0,
            "These are your goal and your hypotheses.",
        )
    other = cli("verify", lemma, "--goal", "-x <= 2", "--given", *GIVEN)
    assert other.returncode == 1 and "another lemma: it has the goal x + y <= 2" in other.stderr
    assert cli("verify", lemma, "--given", *GIVEN).returncode == 2
    assert cli("verify", lemma, "--goal", "x <=").returncode == 2


def test_spelling_does_not_count(lemma):
    assert exactlp.verify(lemma, goal="4 >= 2y + 2x", given={"b": "y <= 1", "a": "x/3 <= 1/3"})
    assert exactlp.verify(exactlp.prove("x = 1", ["x = 1"]), goal="1 <= x <= 1", given="x = 1")


@pytest.mark.parametrize(
    ("goal", "given", "cause"),
    [
        ("x + y < 2", GIVEN, "it has the goal"),
        ("x + y >= 2", GIVEN, "it has the goal"),
        ("x + y <= 1", GIVEN, "it has the goal"),
        ("x + z <= 2", GIVEN, "it has the goal"),
        ("x + y = 2", GIVEN, "it lacks the goal"),
        (GOAL, GIVEN[:1], "it has the hypothesis -2 y >= -2"),
        (GOAL, (), "it has the hypothesis x <= 1"),
        (GOAL, [*GIVEN, "x >= 0"], "it lacks the hypothesis x >= 0"),
    ],
)
def test_another_lemma_is_rejected(lemma, goal, given, cause):
    with pytest.raises(exactlp.CertificateError, match=cause):
        exactlp.verify(lemma, goal=goal, given=given)


def test_only_a_proof_passes(lemma):
    for result, cause in (
        (exactlp.prove(GOAL), "counterexample"),
        (exactlp.feasible(GOAL), "no goal"),
    ):
        with pytest.raises(exactlp.CertificateError, match=cause):
            exactlp.verify(result, goal=GOAL)
    hidden = exactlp.prove("x <= 1", ["x <= 1"]).certificate
    hidden["problem"]["variables"][0]["sides"] = {"<=": "5"}
    with pytest.raises(exactlp.CertificateError, match="it has the hypothesis x <= 5"):
        exactlp.verify(hidden, goal="x <= 1", given="x <= 1")


def test_show_lists_what_solve_cuts(cli, tmp_path):
    names = [f"reaction_{k}_{'n' * 90}" for k in range(30)]
    (tmp_path / "m.csv").write_text(",".join(names) + "\n" + ",".join(["1"] * 30) + "\n")
    assert "the whole answer: exactlp show solution.json" in cli("solve", "m.csv").stdout
    assert "exactlp show" not in cli("solve", "matrix.txt", "-o", "small.json").stdout
    shown = cli("show", "solution.json").stdout
    assert "\n".join(["S* (0)", "", "T* (30)", *(f"  {name}" for name in names)]) in shown


def test_names_stay_text_in_a_spreadsheet(cli, tmp_path):
    names = ["=1+1", "-a", "@b", "007", "SEPT2", "a,b", "plain"]
    import pandas as pd

    exactlp.max_support(pd.DataFrame([[1] * 7], columns=names)).save(tmp_path / "a.json")
    rows = list(csv.DictReader(io.StringIO(cli("show", "a.json", "--csv").stdout)))
    listed = [row["name"] for row in rows if row["part"] == "T*"]
    assert listed == [*(f"'{name}" for name in names[:5]), *names[5:]]


@pytest.mark.parametrize(
    "path", sorted((ROOT / "tests/frozen/v1").glob("*.json")), ids=lambda p: p.stem
)
def test_every_claim_is_shown_with_its_numbers(path):
    import certificates
    from exactlp.questions.asking import listed as sections
    from exactlp.sealing import unseal

    certificate = certificates.load(path)
    listed = dict(sections(unseal(certificate)))
    assert listed
    for key in {"x", "y", "ray"} & certificate.keys():
        values = certificate[key]
        assert [value for _, value in listed[key]] == list(
            values if key in "xy" else values.values()
        )


def test_show_checks_first(cli, lemma):
    certificate = json.loads(lemma.read_text())
    certificate["problem"]["goal"][0]["sides"] = {"<=": "1"}
    lemma.write_text(json.dumps(certificate))
    done = cli("show", lemma)
    assert (done.returncode, done.stdout) == (1, "")


def test_help_says_what_the_supports_are(cli):
    assert "S* holds the columns that can be positive" in " ".join(
        cli("solve", "--help").stdout.split()
    )
