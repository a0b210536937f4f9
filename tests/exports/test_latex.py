"""Proofs for a paper and for a notebook, and cores with few rows."""

import subprocess

import pytest

import exactlp
from tests.exports.cases import NAMES, SAMPLES, by_cases, export, named, solved


def test_every_claim_compiles_with_amsmath_alone(program, tmp_path):
    wide = " + ".join(f"{k + 1} x{k}" for k in range(20))
    others = [
        exactlp.prove(f"{wide} <= 1", [f"{wide} <= 0"]),
        exactlp.prove("x^2*y + f(α) >= 0", ["y*x*x >= 0", "f(α) > 0"], atoms=True),
        exactlp.maximize("x", [f"{3**99} x <= 1"]),
    ]
    certificates = [*SAMPLES.values(), *solved(0), *by_cases(range(8)), named(NAMES)]
    texts = [export(c, "latex") for c in certificates] + [
        exactlp.export(r, "latex") for r in others
    ]
    notebooks = [r._repr_latex_() for r in (*others, exactlp.prove("|x| + |y| >= |x + y|"))]
    body = "\n\n".join(texts + notebooks)
    document = (
        rf"\documentclass{{article}}\usepackage{{amsmath}}\begin{{document}}{body}\end{{document}}"
    )
    (tmp_path / "p.tex").write_text(document, encoding="utf-8")
    command = [program("pdflatex"), "-halt-on-error", "-interaction=nonstopmode", "p.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace")
    assert done.returncode == 0, done.stdout[-1500:]
    assert "Missing character" not in (tmp_path / "p.log").read_text(errors="replace")


def test_the_hypotheses_used_the_multipliers_and_the_sum():
    result = exactlp.prove("x1 + y < 3", ["a: 2 x1 <= 2", "idle: z <= 1", "b: y < 2"])
    text = " ".join(exactlp.export(result, "latex").split())
    assert "For all real $x_{1}$, $y$ with" in text and "idle" not in text
    assert r"\tfrac{1}{2} \times{} & (2 x_{1} \le 2) && \quad \mathrm{a}" in text
    assert r"\text{sum: } & x_{1} + y < 3" in text


def test_a_long_hypothesis_is_wrapped_and_the_power_of_a_call_is_raised():
    wide = " + ".join(f"x{k}" for k in range(20)) + " + f(y)^2"
    text = exactlp.export(exactlp.prove(f"{wide} <= 1", [f"{wide} <= 0"], atoms=True), "latex")
    assert max(part.count("x_") for part in text.split("with")[1].split(r"\\")) < 14
    assert r"\mathit{f(y)}^{2}" in text


def test_cases_are_a_list_and_a_notebook_shows_them_too():
    result = exactlp.prove("|x + y| <= |x| + |y|")
    case = r"\lvert x + y \rvert = -x - y"
    assert rf"\item[Case 2.] ${case}$" in exactlp.export(result, "latex")
    assert rf"\textbf{{Case 2: }} {case}" in result._repr_latex_()
    assert "mathtt" not in result._repr_latex_()


def test_names_and_numbers_stay_distinct_and_whole():
    text = exactlp.export(exactlp.prove("x1 <= x_1", [f"x1 + {7**80} <= x_1"]), "latex")
    assert r"\mathrm{x1}" in text and r"\mathrm{x\_1}" in text
    assert str(7**80) in text.replace(r"\allowbreak ", "")


@pytest.mark.parametrize("relation", ["<=", "<"])
def test_the_core_looks_for_few_rows(relation):
    """The certificate goes the long way round, and one row would do."""
    rows = {f"step{k}": f"x{k} {relation} x{k + 1}" for k in range(6)}
    result = exactlp.prove(f"x0 {relation} x6", rows)
    certificate = exactlp.prove(
        f"x0 {relation} x6", rows | {"jump": f"x0 {relation} x6"}
    ).certificate
    certificate["proofs"] = result.certificate["proofs"]
    assert "step" in exactlp.export(certificate, "latex")
    for target in ("latex", "lean"):
        text = exactlp.export(certificate, target, core=True)
        assert "jump" in text and "step0" not in text
