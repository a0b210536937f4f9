"""Inputs that are easily taken for another problem."""

import csv
import json
import shlex
import subprocess
import sys

import pytest

from tests.conftest import SHARED
from tests.support import run

FOLDER = SHARED / "cases" / "meant"


def cases():
    if not FOLDER.is_dir():
        return [pytest.param({}, marks=pytest.mark.skip("needs the data in ../shared"))]
    with (FOLDER / "EXPECTED.tsv").open(newline="") as stream:
        rows = csv.DictReader(stream, delimiter="\t", quoting=csv.QUOTE_NONE)
        return [pytest.param(row, id=row["file"]) for row in rows]


@pytest.mark.parametrize("case", cases())
def test_each_file_gets_the_meant_answer_or_a_refusal_that_it_allows(case, tmp_path):
    words = [case["file"] if word == "FILE" else word for word in shlex.split(case["command"])]
    done = run(*words, "-o", path := tmp_path / "answer.json", cwd=FOLDER)
    if done.returncode == 2:
        assert case["refusal"] != "no" and "Traceback" not in done.stderr, done.stderr
        return
    certificate = json.loads(path.read_text())
    assert str(done.returncode) in case["status"].split()
    assert (certificate["claim"], certificate.get("objective", "-")) == (
        case["claim"],
        case["objective"],
    )


def test_each_call_gets_the_meant_answer(shared):
    for package in ("cobra", "gurobipy", "pulp", "pyomo", "sage"):
        pytest.importorskip(package)
    done = subprocess.run([sys.executable, FOLDER / "calls.py"], capture_output=True, text=True)
    assert "ok " in done.stdout and "WRONG" not in done.stdout, done.stdout + done.stderr
