"""Proofs by cases, `--core` and `--reals`, as Coq and z3 see them."""

import re
import subprocess
from fractions import Fraction
from random import Random

import pytest
import z3

import exactlp
from exactlp import InputError, export
from tests.exports.cases import NAMES, SAMPLES, by_cases, cores, named, solved
from tests.exports.test_coq import CLOSED, coqc  # noqa: F401

AXIOMS_OF_R = {
    "ClassicalDedekindReals.sig_forall_dec",
    "FunctionalExtensionality.functional_extensionality_dep",
}


def in_one_file(texts):
    """Loading Coq, the shared lemmas and each report of assumptions takes a second."""
    shared = re.compile(
        r"Require Import.*?_scope\.|Module (Checker|OverR|Cases)\..*?End \1\.", re.DOTALL
    )
    lines, theorems = [match[0] for match in shared.finditer(texts[0])], []
    for i, text in enumerate(texts):
        theorems += [f"Case{i}.{name}" for name in re.findall(r"Print Assumptions (\w+)\.", text)]
        lines += [
            f"Module Case{i}.",
            re.sub(r"Print Assumptions \w+\.", "", shared.sub("", text)),
            f"End Case{i}.",
        ]
    uses = "".join(f"let _ := {theorem} in " for theorem in theorems)
    return "\n".join([*lines, f"Definition every := {uses}I.", "Print Assumptions every."])


def assumptions(done):
    assert (done.returncode, done.stderr) == (0, "")
    return set(re.findall(r"(?m)^(\S+)\s+:", done.stdout)) or set(done.stdout.splitlines())


@pytest.mark.parametrize("reals", [False, True])
def test_coq_proves_cases(coqc, reals):  # noqa: F811
    certificates = by_cases(range(12))
    texts = [export(c, "coq", reals=reals) for c in certificates] + list(
        cores(certificates, "coq", reals=reals)
    )
    assert assumptions(coqc(in_one_file(texts))) == (AXIOMS_OF_R if reals else {CLOSED})


def test_coq_proves_every_claim_over_the_reals(coqc):  # noqa: F811
    short = [c for name, c in SAMPLES.items() if name != "long-numbers"]
    certificates = [
        *short,
        *solved(0),
        named([*NAMES, "R", "IZR", "PI"]),
        exactlp.minimize("x", [f"3 x >= -{7**99}"]).certificate,
    ]
    texts = [export(c, "coq", reals=True) for c in certificates] + list(
        cores(short, "coq", reals=True)
    )
    assert all(" : Q" not in text.partition("Part 3")[2] for text in texts)
    assert assumptions(coqc(in_one_file(texts))) == AXIOMS_OF_R


@pytest.mark.parametrize("reals", [False, True])
@pytest.mark.parametrize(
    "lemma", [("x + y <= 2", ["x <= 1", "y <= 1"]), ("|x| <= 2", ["x <= 2", "x >= -2"])]
)
def test_coq_rejects_a_false_statement(coqc, lemma, reals):  # noqa: F811
    text = export(exactlp.prove(*lemma), "coq", core=True, reals=reals)
    assert "<= 2" in text and coqc(text.replace(" <= 2", " <= 1")).returncode != 0


def test_the_core_keeps_only_what_is_used():
    for goal in ("x <= 2", "|x| <= 2"):
        given = {
            "low": "-1 <= x",
            "top": "-9 <= x <= 1",
            "idle": "x + spare <= 9",
            "far": "|spare| >= 3",
        }
        text = export(exactlp.prove(goal, given), "coq", core=True)
        assert (
            "top" in text
            and "spare" not in text
            and "idle" not in text
            and text.count("Theorem") == 1
        )
    with pytest.raises(InputError, match="the claim feasible is neither"):
        export(exactlp.feasible(["x > 0"]), "coq", core=True)
    with pytest.raises(InputError, match="--reals is for coq"):
        export(exactlp.feasible(["x > 0"]), "smt2", reals=True)
    with pytest.raises(InputError, match="vipr cannot state"):
        export(exactlp.feasible(["|x| < 0"]), "vipr")


def test_z3_and_our_own_reader_agree_with_each_check(tmp_path):
    certificates = [*by_cases(range(25)), *solved(1), *solved(2), named(NAMES), *SAMPLES.values()]
    texts = [export(c, "smt2") for c in certificates] + list(cores(certificates, "smt2"))
    for script in (
        part for text in texts for part in text.split("(push 1)") if "(check-sat)" in part
    ):
        script = script.partition("\n(pop 1)")[0]
        status = re.search(r"\n\(set-info :status (\w+)\)", script)[1]
        solver = z3.Solver()
        solver.from_string(script)
        (path := tmp_path / "check.smt2").write_text(script, encoding="utf-8")
        assert str(solver.check()) == status == ("sat" if exactlp.solve(path) else "unsat"), script


def test_a_weaker_bound_gets_short_multipliers():
    random, size = Random(0), 14
    rows = [
        " + ".join(f"{random.randint(1, 10**6)}/{10**6} v{j}" for j in range(size)) + " <= 1"
        for _ in range(60)
    ]
    rows += [f"-9 <= v{j} <= 9" for j in range(size)]
    f = " + ".join(f"v{j}" for j in range(size))
    best = exactlp.maximize(f, rows)
    weak, tight = (
        exactlp.prove(f"{f} <= {bound}", rows)
        for bound in (round(best.objective, 3) + Fraction(1, 500), best.objective)
    )
    assert max(v.denominator for v in weak.multipliers.values()) <= 10**16
    assert max(v.denominator for v in tight.multipliers.values()) > 10**40


def test_the_core_of_a_flyspeck_program_passes_coq(shared, program, tmp_path):
    with pytest.warns(exactlp.InputWarning):
        found = exactlp.solve(shared / "data" / "flyspeck" / "hard_86506100695.lp.gz")
    (tmp_path / "core.v").write_text(export(found, "coq", core=True))
    assert (
        subprocess.check_output([program("coqc"), "core.v"], cwd=tmp_path, text=True).strip()
        == CLOSED
    )


def test_an_optimum_by_cases_is_stated_as_the_objective_was():
    found = exactlp.minimize("|x - 1| + 2", ["x >= 3"])
    assert "(assert (not (>= (+ t1 2) 4)))" in export(found, "smt2")
    assert "  Qabs (x - 1) + 2 == 4." in export(found, "coq")
