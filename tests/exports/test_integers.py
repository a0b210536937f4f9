"""Proofs with dichotomies and lemmas, in the eyes of Coq, z3 and a VIPR checker."""

import subprocess

import pytest
import z3

import exactlp
from benchmarks import integer_programs as families
from exactlp.search import tree
from tests.exports import vipr_checker
from tests.search.test_integers import relu_network


def cut_short(path):
    with pytest.raises(exactlp.LimitReached) as limit:
        exactlp.solve(families.knapsacks(14, 3, 1).write(path), max_cases=2)
    return limit.value.partial


ROWS = ["3 x + 5 y <= 22", "7 x - 2 y <= 11", "x >= 0", "y >= 0", "w/2 = x - 1/3"]
LINEAR = {
    "parity": lambda _: exactlp.feasible(["2 x - 2 Z = 1"], integers=["x", "Z"]),
    "strip": lambda _: exactlp.feasible(["3 x - 21 y = s", "1 <= s <= 2"], integers=["x", "y"]),
    "whole objective": lambda _: exactlp.maximize("4 x + 2 y + 7", ROWS, integers=["x", "y"]),
    "real objective": lambda _: exactlp.minimize("1/2 - y - w", ROWS, integers=["x", "y"]),
    "knapsacks": lambda path: exactlp.solve(families.knapsacks(10, 2, 3).write(path)),
    "lot sizing": lambda path: exactlp.solve(families.lot_sizing(5, 1).write(path)),
}
OTHERS = {
    "lemma": lambda _: exactlp.prove("x + 1 <= y", ["x < y", "x = x"], integers=["x", "y"]),
    "counterexample": lambda _: exactlp.prove("x >= 0", ["x = y", "y < -2"], integers=["x", "y"]),
    "cases": lambda _: exactlp.prove("|x| >= 1", ["x != 0"], integers=["x"]),
    "bound": cut_short,
    "hulls": lambda _: exactlp.maximize(*relu_network(1, 3)),
}


@pytest.fixture(autouse=True)
def strengthened(monkeypatch):
    monkeypatch.setattr(tree, "_PLAIN_SPLITS", 0)


@pytest.mark.parametrize("name", LINEAR)
def test_vipr(tmp_path, name):
    result = LINEAR[name](tmp_path / "p.mps")
    text = exactlp.export(result, "vipr")
    assert vipr_checker.check(text) == ((result.objective,) * 2 if result else "infeas")
    count, *rest = text.split("\nINT ")[1].split("\n")
    real = text.replace(f"INT {count}\n" + "".join(f"{j}\n" for j in rest[: int(count)]), "INT 0\n")
    with pytest.raises(vipr_checker.Rejected):
        vipr_checker.check(real)


@pytest.mark.parametrize("name", LINEAR | OTHERS)
def test_smt2(tmp_path, name):
    text = exactlp.export((LINEAR | OTHERS)[name](tmp_path / "p.mps"), "smt2")
    context = z3.Context()
    wanted = [line.split()[-1][:-1] for line in text.splitlines() if ":status" in line]
    assert z3.Z3_eval_smtlib2_string(context.ref(), text).split() == wanted
    logic = {
        "hulls": "LRA",
        **dict.fromkeys(("strip", "whole objective", "real objective", "lot sizing"), "LIRA"),
    }
    assert f"QF_{logic.get(name, 'LIA')})" in text


@pytest.mark.parametrize(
    ("name", "flags"),
    [
        *((name, {}) for name in LINEAR | OTHERS),
        *((name, {"reals": True}) for name in ("real objective", "counterexample", "cases")),
        *((name, {"core": True}) for name in ("strip", "knapsacks")),
    ],
    ids=str,
)
def test_coq(tmp_path, program, name, flags):
    text = exactlp.export((LINEAR | OTHERS)[name](tmp_path / "p.mps"), "coq", **flags)
    (tmp_path / "p.v").write_text(text, encoding="utf-8")
    done = subprocess.run([program("coqc"), "p.v"], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert "reals" in flags or "Axioms" not in done.stdout
    assert name == "hulls" or ": Z" in text.partition("Part 2")[0]
