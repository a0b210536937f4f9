"""solve and verify, as a person types them."""

import gzip
import json
import subprocess
import sys

import pytest

from benchmarks import generators
from exactlp.commands.app import app
from exactlp.model.options import INNER_NAMES, METHODS
from tests import support
from tests.support import ROOT, python, write_matrix

INTEGER_PROGRAM = "Maximize\n x\nSubject To\n cap: 2 x <= 3\nGeneral\n x\nEnd\n"


def saved(folder, name="solution.json"):
    return json.loads((folder / name).read_text())


def test_the_main_job(cli, tmp_path):
    solved = cli("solve", "matrix.txt", "--max-support")
    assert (solved.returncode, solved.stderr) == (0, "")
    for part in ("3 x 6", "S* (kernel): x1, x2, x3, x4, x5", "T* (image): x6", "solution.json"):
        assert part in solved.stdout
    assert saved(tmp_path)["kernel_support"] == [0, 1, 2, 3, 4]
    verified = cli("verify", "solution.json", "--against", "matrix.txt")
    assert verified.returncode == 0
    assert "|S*| = 5" in verified.stdout and "3 x 6" in verified.stdout


def test_python_dash_m():
    command = [sys.executable, "-m", "exactlp", "solve", "examples/matrix.txt", "-o", "-"]
    done = subprocess.run(command, cwd=ROOT, capture_output=True)
    assert json.loads(done.stdout)["image_support"] == [5]


@pytest.mark.parametrize(
    ("text", "flags", "claim"),
    [
        ("2 -3", ["--kernel"], "positive-kernel"),
        ("2 3", ["--kernel"], "no-positive-kernel"),
        ("2 3", ["--image"], "positive-image"),
        ("2 -3", ["--image"], "no-positive-image"),
        ("2 -3", ["--kernel", "--method", "coordinate-descent"], "positive-kernel"),
        ("maximize x\nx <= 1", [], "optimal"),
        ("maximize x\nx >= 1", [], "unbounded"),
        ("maximize x\nx >= 1", ["--feasibility"], "feasible"),
        ("x <= y\ny <= x", ["--interior"], "relative-interior"),
        ("x <= y\ny <= x", ["--max-support", "--no-floats"], "relative-interior"),
        ("x < y\ny <= x", ["--irreducible"], "infeasible"),
    ],
)
def test_each_goal_from_standard_input(cli, tmp_path, text, flags, claim):
    done = cli("solve", "-", "-o", "-", *flags, input=text + "\n")
    assert (done.returncode, json.loads(done.stdout)["claim"]) == (0, claim)
    assert not (tmp_path / "solution.json").exists()
    assert f"valid ({claim})" in cli("verify", "-", input=done.stdout).stdout


@pytest.mark.parametrize("method", sorted(set(METHODS) - {"auto", "coordinate-descent"}))
def test_the_named_method_is_the_one_that_runs(cli, method):
    assert f"method: {method} (" in cli("solve", "matrix.txt", "--method", method).stdout


def test_each_inner_method_takes_its_own_steps(cli, tmp_path):
    write_matrix(tmp_path / "a.txt", generators.nearly_degenerate(3, 8, 1, 12, 1).rows)
    runs = [cli("solve", "a.txt", "--inner", inner, "-o", "-") for inner in INNER_NAMES]
    assert len({json.loads(done.stdout)["info"]["steps"] for done in runs}) == len(INNER_NAMES)


def test_names_and_compression(cli, tmp_path):
    (tmp_path / "a.txt.gz").write_bytes(gzip.compress(b"1 -1 0\n0 0 1/2\n"))
    (tmp_path / "names").write_text("in\nout\nstuck\n")
    assert "T* (image): stuck" in cli("solve", "a.txt.gz", "--names", "names").stdout
    assert saved(tmp_path)["problem"]["column_names"] == ["in", "out", "stuck"]


def test_a_long_support_is_shortened(cli):
    done = cli("solve", "-", input="1 " * 500)
    assert "x1, x2" in done.stdout and "x400" not in done.stdout and len(done.stdout) < 800


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["solve", "ragged.txt"], "ragged.txt, line 2"),
        (["solve", "absent.txt"], "absent.txt"),
        (["solve", "."], "."),
        (["solve", "matrix.txt", "--kernel", "--image"], "one goal"),
        (["solve", "matrix.txt", "--interior"], "does not fit a matrix"),
        (["solve", "schedule.ineq", "--kernel"], "does not fit a linear system"),
        (["solve", "matrix.txt", "--method", "coordinate-descent"], "--kernel"),
        (["solve", "matrix.txt", "--method", "basis", "--inner", "wolfe"], "rescale-"),
        (["solve", "matrix.txt", "--time-limit", "nan"], "0 or more"),
        (["solve", "matrix.txt", "--plot", "run.gif"], ".png"),
        (["solve", "integer.lp", "--ranges"], "--relax"),
        (["verify", "absent.json"], "absent.json"),
        (["measure", "schedule.ineq"], "takes a matrix"),
        (["prove", "x * y < 1"], "x * y < 1"),
        (["frobnicate"], "No such command"),
    ],
)
def test_bad_input_and_usage(cli, tmp_path, arguments, message):
    (tmp_path / "ragged.txt").write_text("1 2 3\n4 5\n")
    (tmp_path / "integer.lp").write_text(INTEGER_PROGRAM)
    done = cli(*arguments)
    assert done.returncode == 2 and message in done.stderr and "Traceback" not in done.stderr
    assert not (tmp_path / "solution.json").exists()


def test_a_relaxation_says_so(cli, tmp_path):
    (tmp_path / "integer.lp").write_text(INTEGER_PROGRAM)
    assert "relaxation" in cli("solve", "integer.lp", "--relax").stdout
    assert saved(tmp_path)["objective"] == "3/2"
    assert "relaxation" in cli("verify", "solution.json").stdout


def test_a_conflict_is_a_sum_to_check_by_eye(cli, tmp_path):
    lines = cli("solve", "schedule.ineq").stdout.splitlines()
    assert "  sum:  0 < 0" in lines
    (tmp_path / "a.lp").write_text("Minimize\n x\nSubject To\n debt: x <= -1\nEnd\n")
    assert "default bound takes part: x >= 0" in cli("solve", "a.lp").stdout


def test_a_false_or_foreign_certificate_is_rejected(cli, tmp_path):
    cli("solve", "matrix.txt")
    (tmp_path / "other.txt").write_text((tmp_path / "matrix.txt").read_text().replace("-3", "-4"))
    foreign = cli("verify", "solution.json", "--against", "other.txt")
    assert foreign.returncode == 1 and "row 3, column 4" in foreign.stderr
    (tmp_path / "false.json").write_text(json.dumps(saved(tmp_path) | {"y": ["1", "1", "2"]}))
    for command in (["verify"], ["export", "--to", "smt2"]):
        false = cli(*command, "false.json")
        assert (false.returncode, false.stdout) == (1, "") and "rejected" in false.stderr


def test_verify_repeats_nothing_from_info(cli, tmp_path):
    cli("solve", "matrix.txt")
    (tmp_path / "a.json").write_text(json.dumps(saved(tmp_path) | {"info": {"method": "hearsay"}}))
    done = cli("verify", "a.json")
    assert done.returncode == 0 and "hearsay" not in done.stdout


def test_names_reach_the_terminal_as_text(cli, tmp_path):
    (tmp_path / "names").write_text("\x1b[2Jwipe\n[bold]b[/]\n\u202eturn\nd\ne\nf\n")
    done = cli("solve", "matrix.txt", "--names", "names")
    shown = done.stdout + done.stderr
    assert "wipe" in shown and "[bold]b[/]" in shown
    assert "\x1b" not in shown and "\u202e" not in shown


@pytest.mark.parametrize("flags", [[], ["--method", "rescale-image"]])
def test_a_small_problem_loads_no_large_library(tmp_path, flags):
    path = write_matrix(tmp_path / "a.txt", generators.planted(6, 16, 1).rows)
    arguments = ["solve", str(path), "-o", str(tmp_path / "a.json"), *flags]
    printed = python(
        f"import sys; from exactlp.commands.app import run; run({arguments!r}); "
        "print([m for m in sys.modules if m.startswith(('numpy', 'flint', 'highs', 'sympy'))])"
    )
    assert "|S*| = 8" in printed and printed.endswith("[]\n")


def test_the_help_has_every_flag_in_a_group(tmp_path):
    said = support.run("solve", "--help", cwd=tmp_path).stdout
    flags = [option.opts[-1] for option in app.get_command(None, "solve").params[1:]]
    assert [flag for flag in flags if f" {flag} " not in said.partition("Questions about")[2]] == []


def test_a_flag_with_no_value_may_stand_before_the_file(tmp_path):
    (tmp_path / "p.ine").write_text(
        "begin\n1 3 rational\n0 1 0\nend\nproject 1 1\nminimize 0 1 0\n"
    )
    assert "kept (1): x1" in support.run("solve", "--project", "p.ine", cwd=tmp_path).stdout
    assert (
        "held at" in support.run("solve", "--ranges", "--at-optimum", "p.ine", cwd=tmp_path).stdout
    )
