import random
import re
import subprocess

import pytest

from exactlp.exports.coq.syntax import LEXICON
from tests.certificates.samples import VALID, certificate, edit, row, system
from tests.exports.cases import NAMES, SAMPLES, export, named, solved

CLOSED = "Closed under the global context"
REPORT = r"Print Assumptions (\w+)\."


@pytest.fixture
def coqc(program, tmp_path):
    def run(text):
        (tmp_path / "lemma.v").write_text(text, encoding="utf-8")
        command = [program("coqc"), "-noglob", "lemma.v"]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8")

    return run


def joined(certificates):
    """One file for many certificates, as starting Coq and proving the checker take a second."""
    texts = [export(c, "coq") for c in certificates]
    checker = re.search(r"Module Checker\..*End Checker\.", texts[0], re.DOTALL)[0]
    imports = re.search(r"Require Import.*?Q_scope\.", texts[0], re.DOTALL)[0]
    bodies = [text.replace(checker, "").replace(imports, "") for text in texts]
    lines, theorems = [imports, checker], []
    for i, body in enumerate(bodies):
        theorems += [f"Case{i}.{name}" for name in re.findall(REPORT, body)]
        lines += [f"Module Case{i}.", re.sub(REPORT, "", body), f"End Case{i}."]
    uses = "".join(f"let _ := {theorem} in " for theorem in theorems)
    return "\n".join([*lines, f"Definition every := {uses}I.", "Print Assumptions every."])


def assert_proved(coqc, text):
    result = coqc(text)
    assert (result.returncode, result.stderr) == (0, "")
    assert set(result.stdout.splitlines()) == {CLOSED}


def test_every_claim_and_edge_case_is_proved(coqc):
    assert_proved(coqc, joined(SAMPLES.values()))


def test_the_solvers_certificates_are_proved(coqc):
    assert_proved(coqc, joined(c for seed in range(4) for c in solved(seed)))


def test_awkward_names_are_proved(coqc):
    assert_proved(coqc, export(named(NAMES), "coq"))


def test_coq_takes_every_letter_that_is_kept(coqc):
    characters = [chr(code) for code in range(0x10000)]
    first = [c for c in characters if re.match(LEXICON.first, c)]
    later = "".join(c for c in characters if re.match(LEXICON.later, c))
    # Coq has one class of letters, so the long runs of Han and Hangul can share a name.
    names = [f"{c}1" for c in first if c < "一"] + [f"x{later}"]
    assert coqc("".join(f"Check fun {name} : nat => 0.\n" for name in names)).returncode == 0


def test_a_hundred_dense_constraints_are_proved(coqc):
    rng = random.Random(0)
    names = [f"x{j}" for j in range(20)]
    rows = [[rng.randint(-99, 99) for _ in names] for _ in range(99)]
    rows.append([-sum(column) for column in zip(*rows)])
    constraints = [
        row(f"c{i}", {name: f"{a}/7" for name, a in zip(names, coefficients)}, {">": "0"})
        for i, coefficients in enumerate(rows)
    ]
    dense = certificate(
        "infeasible",
        system({name: {} for name in names}, *constraints),
        multipliers=[["constraint", c["name"], ">", f"1/{3**200}"] for c in constraints],
        conflict=[c["name"] for c in constraints],
    )
    assert_proved(coqc, export(dense, "coq"))


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("infeasible", {"multipliers.2.3": "3"}),
        ("maximum", {"multipliers.0.3": "4"}),
        ("implied", {"proofs.3.0.3": "2"}),
        ("relative-interior", {"multipliers.1.3": "2"}),
        ("max-support", {"y.0": "1"}),
        ("unbounded", {"ray.y": "1"}),
    ],
)
def test_a_corrupted_number_fails(coqc, name, changes):
    result = coqc(export(edit(name, changes), "coq"))
    assert result.returncode != 0
    assert '"eq_refl" has type "true = true"' in " ".join(result.stderr.split())


@pytest.mark.parametrize(
    ("name", "statement"),
    [
        (
            "infeasible",
            "Definition constraints (x y : Q) : Prop := let budget_ := 2 * x + y < 5 in "
            "let need_ge := y >= 5 in let need_le := y <= 9 in let x_ge := x >= 0 in "
            r"budget_ /\ need_ge /\ need_le /\ x_ge.",
        ),
        ("infeasible", "forall x y : Q, ~ constraints x y."),
        ("maximum", "forall x y : Q, constraints x y -> x + y + (1 # 2) <= (7 # 2)."),
        ("maximum", r"exists x y : Q, constraints x y /\ x + y + (1 # 2) == (7 # 2)."),
        ("infimum", "forall x : Q, constraints x -> x > 2."),
        ("infimum", r"forall level : Q, 2 < level -> exists x : Q, constraints x /\ x < level."),
        ("unbounded", r"forall level : Q, exists x y z : Q, constraints x y z /\ x - 9 > level."),
        ("relative-interior", r"constraints x y z w /\ let z_ge := z > 0 in z_ge."),
        ("max-support", "kernel x1 x2 x3 -> let x3_sign := x3 == 0 in x3_sign."),
        ("not-implied", r"/\ ~ ( let small_ge := x >= 0 in let small_lt := x < 2 in"),
    ],
)
def test_the_statement_is_the_users_own(name, statement):
    assert statement in " ".join(export(VALID[name], "coq").split())


def test_nothing_is_searched_for_or_assumed():
    banned = r"\b(lra|lia|nia|nra|psatz|e?auto|tauto|intuition|firstorder|admit|Admitted|Axiom)\b"
    assert not re.search(banned, joined(VALID.values()))
