"""Each example runs, and its answer holds up against something else."""

import re
import subprocess
import sys
from ast import literal_eval
from importlib.resources import files
from itertools import pairwise, permutations

import pytest
from sympy import Matrix

import exactlp
from examples import lyapunov, separation
from tests.support import ROOT


def output_of(name, folder):
    command = [sys.executable, ROOT / "examples" / name]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True).stdout


def test_lyapunov(tmp_path):
    assert output_of("lyapunov.py", tmp_path).count("definite: True") == 2
    assert lyapunov.lyapunov_matrix(Matrix([[1, 1], [0, -1]])) is None


def test_second_order_cone(tmp_path):
    x, y, t = literal_eval(
        output_of("second_order_cone.py", tmp_path).splitlines()[0].split("=")[1].strip()
    )
    assert t > 0 and x * x + y * y < t * t and (5 * t - 3 * x - 4 * y) * 10**6 < t


def test_the_lemma_passes_coq(tmp_path, program):
    assert "sum:  4 b > 1" in output_of("lemma.py", tmp_path)
    done = subprocess.run([program("coqc"), "Lemma.v"], cwd=tmp_path, capture_output=True)
    assert done.returncode == 0 and b"Closed under the global context" in done.stdout


def test_the_schedule():
    conflict = exactlp.solve(ROOT / "examples" / "schedule.ineq").conflict
    assert conflict == ["opening", "after_mixing", "after_baking", "after_cooling", "van_leaves"]


def test_metabolism_agrees_with_cobra(tmp_path):
    cobra = pytest.importorskip("cobra")
    model = cobra.io.read_sbml_model(str(files("cobra.data") / "textbook.xml.gz"))
    blocked = cobra.flux_analysis.find_blocked_reactions(model, processes=1)
    assert blocked and output_of("metabolism.py", tmp_path).splitlines() == [
        f"blocked: {', '.join(r.id for r in model.reactions if r.id in blocked)}",
        "without a mass: none",
    ]


def test_the_cutting_planes_reach_the_shortest_tour(tmp_path):
    towns = literal_eval(
        re.search(r"TOWNS = (.*)", (ROOT / "examples" / "cutting_planes.py").read_text())[1]
    )
    tours = ([towns[0], *rest, towns[0]] for rest in permutations(towns[1:]))
    shortest = min(
        sum(abs(a - c) + abs(b - d) for (a, b), (c, d) in pairwise(tour)) for tour in tours
    )
    lines = output_of("cutting_planes.py", tmp_path).splitlines()
    assert len(lines) > 1 and lines[-1] == f"no tour is shorter than {shortest}"
    assert f"The minimum is {shortest}." in exactlp.verify(tmp_path / "tour_bound.json")


def test_separation(tmp_path):
    assert output_of("separation.py", tmp_path) == "separated rows: [2, 6, 7]\n"


@pytest.mark.parametrize("number", range(1, 19))
def test_separation_on_the_ppml_files(shared, number):
    records = separation.read_records(shared / "data" / "separation" / f"ppml_{number:02}.csv")
    known = [i for i, record in enumerate(records) if record["separated"] == "1"]
    assert separation.separated(records) == known
