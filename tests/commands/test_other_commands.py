"""prove, export, measure, traces, help and completion."""

import json
import os
from fractions import Fraction
from itertools import pairwise

import pytest
import z3

from benchmarks import generators
from tests.support import write_matrix


@pytest.mark.parametrize(
    ("arguments", "status", "shown"),
    [
        (["x + y <= 2", "--given", "x <= 1", "y <= 1"], 0, "sum:  x + y <= 2"),
        (["--given", "-x < 0", "--given=y > x", "-o", "solution.json", "-y < 0"], 0, "implied"),
        (["x < 1", "--given", "x <= 1"], 1, "counterexample: x = 1"),
        (["y = 7", "--given", "x < 0", "x > 0"], 0, "contradict"),
    ],
)
def test_prove(cli, arguments, status, shown):
    done = cli("prove", *arguments)
    assert done.returncode == status and shown in done.stdout
    assert cli("verify", "solution.json").returncode == 0


def test_export(cli, tmp_path):
    cli("solve", "schedule.ineq")
    solver = z3.Solver()
    solver.from_string(cli("export", "solution.json", "--to", "smt2").stdout)
    assert len(solver.assertions()) == 7 and solver.check() == z3.unsat
    assert cli("export", "solution.json", "--to", "coq", "-o", "Plan.v").returncode == 0
    assert "Theorem infeasible" in (tmp_path / "Plan.v").read_text()
    refused = cli("export", "solution.json", "--to", "vipr", "-o", "plan.vipr")
    assert refused.returncode == 2 and "strict" in refused.stderr
    assert not (tmp_path / "plan.vipr").exists()


def test_measure(cli):
    done = cli("measure", "-", "--json", "--precision", "40", input="1 0 1\n0 1 1\n")
    values = json.loads(done.stdout)
    lower, upper = map(Fraction, values.pop("rho_interval"))
    assert lower**2 <= Fraction(1, 2) <= upper**2 and upper - lower < Fraction(1, 2**40)
    assert values == {
        "rank": 2,
        "basis": [0, 2],
        "delta_squared": "2",
        "theta": "1/8",
        "encoding_length": 10,
        "rho_sign": 1,
    }
    assert "rho: zero" in cli("measure", "matrix.txt").stdout


@pytest.mark.parametrize("method", ["rescale-image", "rescale-kernel"])
def test_trace_and_plot(cli, tmp_path, method):
    write_matrix(tmp_path / "a.txt", generators.planted(4, 8, 1).rows)
    flags = ["--method", method, "--threshold", "theta", "--trace", "t.jsonl", "--plot", "p.png"]
    certificate = json.loads(cli("solve", "a.txt", "-o", "-", *flags).stdout)
    lines = list(map(json.loads, (tmp_path / "t.jsonl").read_text().splitlines()))
    assert sum(line["event"] == "rescaling" for line in lines) == certificate["info"]["rescalings"]
    other_side = certificate["kernel_support" if "image" in method else "image_support"]
    assert sorted(j for line in lines for j in line["columns"]) == other_side
    assert {line["cause"] for line in lines if line["columns"]} == {"threshold"}
    assert (lines[-1]["removed_by_threshold"], lines[-1]["removed_by_shortcut"]) == (4, 0)
    for before, line in pairwise(lines):
        if line["event"] == "rescaling" and line["algorithm"] == before["algorithm"]:
            growth = line["log2_potential"] - before["log2_potential"]
            assert growth >= line["log2_guaranteed_growth"]
    assert (tmp_path / "p.png").read_bytes().startswith(b"\x89PNG")


def test_the_output_says_what_removed_the_columns(cli, tmp_path):
    write_matrix(tmp_path / "a.txt", generators.planted(4, 8, 0).rows)
    done = cli("solve", "a.txt", "--kernel", "--inner", "wolfe")
    assert "0 by the threshold (adaptive), 4 by exact shortcuts" in done.stdout
    assert done.stderr.count("warning: --inner wolfe is not used") == 1


def test_a_run_without_rescalings_still_has_a_plot(cli, tmp_path):
    assert cli("solve", "matrix.txt", "--plot", "p.svg").returncode == 0
    assert "<svg" in (tmp_path / "p.svg").read_text()


@pytest.mark.parametrize("command", ["", "solve", "verify", "prove", "export", "measure"])
def test_help_shows_examples(cli, command):
    done = cli(*command.split(), "--help")
    assert done.returncode == 0 and f"exactlp {command}" in done.stdout.partition("Examples:")[2]


@pytest.mark.parametrize(
    ("words", "offered"),
    [
        ("exactlp ver", "plain,verify"),
        ("exactlp solve --method long", "plain,long-step"),
        ("exactlp prove --giv", "plain,--given"),
        ("exactlp solve mat", "file,mat"),
    ],
)
def test_completion(cli, words, offered):
    asked = {"COMP_WORDS": words, "COMP_CWORD": str(words.count(" "))}
    done = cli(env=os.environ | asked | {"_EXACTLP_COMPLETE": "bash_complete"})
    assert done.stdout.split() == [offered]
