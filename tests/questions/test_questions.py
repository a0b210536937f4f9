"""Pinned variables, ranges, redundancy and irreducible conflicts, against z3 and lrslib."""

import re
import subprocess
from fractions import Fraction
from random import Random

import pytest

import exactlp
from exactlp.solvers import affine_hull, redundancy
from exactlp.solvers.simplex import warm_start as warm
from tests.support import as_texts, run, small_system, z3_feasible

NEGATIONS = {"<": [">="], "<=": [">"], "=": ["<", ">"], ">=": ["<"], ">": ["<="]}


@pytest.fixture(params=range(60))
def rows(request, monkeypatch):
    monkeypatch.setattr(warm, "_PIVOTS_BEFORE_HIGHS", request.param % 2 * 300)
    monkeypatch.setattr(
        affine_hull, "_SPARE_BITS", request.param % 3
    )  # so that directions often miss
    monkeypatch.setattr(redundancy, "_LEAST_ROWS_FOR_SHOOTING", 1)
    return small_system(request.param)


def follows(row, given):
    return not any(z3_feasible([*given, (row[0], r, row[2])]) for r in NEGATIONS[row[1]])


def test_each_question_agrees_with_z3(rows):
    solver = exactlp.Solver(as_texts(rows), irreducible=True)
    ranges, values, dropped = solver.ranges(), solver.pinned().pinned, solver.redundant().redundant
    if not z3_feasible(rows):
        assert values is dropped is ranges.ranges is None
        assert "irreducible" in exactlp.verify(ranges)
        members = [rows[int(name[1:]) - 1] for name in ranges.conflict]
        assert all(z3_feasible(members[:k] + members[k + 1 :]) for k in range(len(members)))
        return
    for j, (name, ends) in enumerate(ranges.ranges.items()):
        unit = [int(k == j) for k in range(len(rows[0][0]))]
        for end, attained, beyond, sign in zip(ends, ranges.ends_attained[name], "<>", (1, -1)):
            if end is None:
                assert z3_feasible([*rows, (unit, beyond, -sign * 10**9)])
            else:
                assert not z3_feasible([*rows, (unit, beyond, end)])
                assert z3_feasible([*rows, (unit, beyond, end + Fraction(sign, 10**9))])
                assert z3_feasible([*rows, (unit, "=", end)]) == attained
        assert values.get(name) == (ends[0] if ends[0] == ends[1] else None)
    kept = [row for k, row in enumerate(rows, 1) if f"c{k}" not in dropped]
    assert all(follows(row, kept) for row in rows)
    assert not any(follows(row, kept[:k] + kept[k + 1 :]) for k, row in enumerate(kept))


def test_of_two_equal_rows_the_first_stays():
    rows = {"weak": "x <= 2", "a": "x <= 1", "y": "y >= 0", "b": "2 x <= 2", "c": "x <= 1"}
    assert exactlp.Solver(rows).redundant().redundant == ["weak", "b", "c"]


def test_a_reversible_reaction_is_pinned_by_linear_algebra():
    rows = ["a + b + c + d = 0", "a - b + c - d = 0", "a + 2 b - c + 2 d = 0", "e = b"]
    assert exactlp.Solver(rows).pinned().pinned == {"a": 0, "c": 0}


def test_one_point_serves_every_end_that_it_attains():
    chain = exactlp.Solver(["0 <= a <= b <= c <= d <= 1"]).ranges()
    assert set(chain.ranges.values()) == {(0, 1)} and len(chain.certificate["points"]) <= 3


def test_a_conflict_with_bounds_and_two_sides_is_proved_irreducible():
    solver = exactlp.Solver({"band": "1 < x + y < 2", "other": "y <= 7"}, irreducible=True)
    solver.set_bounds("x", 2, 9)
    solver.set_bounds("y", 0, None)
    found = solver.solve()
    assert found.conflict == ["band", "x >= 2", "y >= 0"] and len(found.certificate["points"]) == 3
    solver.set_bounds("x", 2, 1)
    assert len(solver.solve().certificate["points"]) == 2
    assert exactlp.feasible(["2 <= x <= 1"], irreducible=True).certificate["points"] == [{}]


@pytest.mark.parametrize("seed", range(3))
def test_as_many_rows_are_kept_as_by_redund(seed, tmp_path, program):
    random = Random(seed)
    rows = [[random.randint(1, 9), *(random.randint(-2, 2) for _ in range(4))] for _ in range(80)]
    lines = [
        "H-representation",
        "begin",
        "80 5 integer",
        *(" ".join(map(str, r)) for r in rows),
        "end",
    ]
    (tmp_path / "p.ine").write_text("\n".join(lines) + "\n")
    done = run("solve", "p.ine", "--redundant", "--reduced", "q.ine", cwd=tmp_path)
    assert done.returncode == 0, done.stderr

    def kept_by_redund(name):
        program("redund")  # called by its path, it would run lrs
        printed = subprocess.check_output(["redund", name], cwd=tmp_path, text=True)
        return int(re.search(r"(?m)^begin\n\s*(\d+) 5", printed)[1])

    kept = kept_by_redund("p.ine")
    assert f"q.ine ({kept} constraints)" in done.stdout and kept_by_redund("q.ine") == kept


@pytest.mark.parametrize(
    ("name", "text", "reduced"),
    [
        (
            "a.ineq",
            "max x - y/2 + 1\nband: -1 < x - 2 y <= 3/2\nx - 2 y < 9\n2*e1 - x = 0\n",
            "maximize x - 1/2*y + 1\nband: -1 < x - 2*y <= 3/2\nc3: 2*e1 - x = 0\n",
        ),
        (
            "a.ine",
            "linearity 1 2\nnonnegative\nbegin\n3 3 rational\n1 1 0\n1/2 -1 -1\n1 -1 0\nend\n",
            "H-representation\nlinearity 1 1\nnonnegative\nbegin\n1 3 rational\n1/2 -1 -1\nend\n",
        ),
    ],
)
def test_the_reduced_system(name, text, reduced, tmp_path):
    (tmp_path / name).write_text(text)
    assert run("solve", name, "--reduced", "-", cwd=tmp_path).stdout == reduced
    for target in (name, "b.ine" if name == "a.ineq" else "b.ineq"):
        assert run("solve", name, "--reduced", target, cwd=tmp_path).returncode == 2


def test_the_flags_print_and_show_their_answers(tmp_path):
    (tmp_path / "a.ineq").write_text("0 < x <= 1\ny = 2\nz >= x\nz > -1\nw - w <= 0\n")
    for flag, printed, shown in (
        ("--pinned", "pinned (1): y = 2\n", "pinned (1)\n  y  2\n"),
        (
            "--ranges",
            "0 < x <= 1\n2 <= y <= 2\n0 < z\nw is free\n",
            "not attained (2)\n  x  0\n  z  0\n",
        ),
        ("--redundant", "redundant (2): c4, c5\n", "redundant (2)\n  c4\n  c5\n"),
    ):
        assert printed in run("solve", "a.ineq", flag, cwd=tmp_path).stdout
        assert shown in run("show", "solution.json", cwd=tmp_path).stdout
    (tmp_path / "b.ineq").write_text("max x + y\np: 2 x + y <= 4\nq: x + 2 y <= 5\nr: x >= 0\n")
    run("solve", "b.ineq", cwd=tmp_path)
    shown = run("show", "solution.json", cwd=tmp_path).stdout
    assert (
        "duals (2)\n  p  1/3\n  q  1/3\n" in shown
        and "slacks (3)\n  p  0\n  q  0\n  r  1\n" in shown
    )


def test_rows_that_can_be_seen_from_inside_need_no_program(monkeypatch):
    monkeypatch.setattr(redundancy, "_LEAST_ROWS_FOR_SHOOTING", 1)
    monkeypatch.setattr(redundancy, "follows", None)
    octagon = [
        f"{a} x + {b} y <= {2 + abs(a * b)}" for a in (-1, 0, 1) for b in (-1, 0, 1) if a or b
    ]
    assert exactlp.Solver(octagon).redundant().redundant == []
