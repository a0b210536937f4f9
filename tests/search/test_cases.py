"""Formulas and piecewise linear terms, against z3, and how much search they take."""

from fractions import Fraction
from itertools import combinations
from random import Random

import pytest
import sympy
import z3

import exactlp
from exactlp import InputError
from exactlp.search import tree as search
from exactlp.solvers.simplex import warm_start as warm
from tests.search.formulas import is_satisfiable, problem
from tests.support import run

TRIANGLE = "|x + y| <= |x| + |y|"


def at(point):
    return [z3.Real(name) == z3.RealVal(str(value)) for name, value in point.items()]


def tried(result):
    return result.certificate["info"]["cases_tried"]


@pytest.mark.parametrize("seed", range(120))
def test_random_formulas_agree_with_z3(seed, monkeypatch):
    monkeypatch.setattr(warm, "_PIVOTS_BEFORE_HIGHS", seed % 2 * 300)
    given, (goal, target), (f, cost) = problem(Random(seed))
    texts, hypotheses = zip(*given)
    found, proof, least = (
        exactlp.feasible(texts),
        exactlp.prove(goal, texts),
        exactlp.minimize(f, texts),
    )
    assert found.feasible == least.feasible == is_satisfiable(*hypotheses)
    assert proof.holds != is_satisfiable(*hypotheses, z3.Not(target))
    if not found:
        assert not is_satisfiable(
            *(hypotheses[int(name[1:].split(".")[0]) - 1] for name in found.conflict)
        )
        return
    assert is_satisfiable(*hypotheses, *at(found.point))
    assert proof.holds or is_satisfiable(*hypotheses, z3.Not(target), *at(proof.counterexample))
    if least.claim == "unbounded":
        assert is_satisfiable(*hypotheses, cost < -(10**9))
    else:
        gap = cost - z3.RealVal(str(least.objective))
        assert not is_satisfiable(*hypotheses, gap < 0) and is_satisfiable(
            *hypotheses, 10**9 * gap < 1
        )
        assert is_satisfiable(*hypotheses, gap == 0) == least.attained
        assert exactlp.maximize(f"-({f})", texts).objective == -least.objective


def test_sympy_gives_the_same_as_the_text_that_it_prints():
    x, y, z = sympy.symbols("x y z", real=True)
    ramp = sympy.Piecewise((0, x < 0), (x, x < 1), (1, True))
    for goal, holds in (
        (abs(x + y) <= abs(x) + abs(y), True),
        (abs(abs(x) - 2 * abs(y / 2)) < abs(x - y), False),
        (sympy.Eq(sympy.Max(x, y) + sympy.Min(x, y), x + y), True),
        (sympy.Eq(2 * ramp, 2 * sympy.Max(0, sympy.Min(x, 1))), True),
        (sympy.Or(x > 0, y > 0, x + y <= 0), True),
        (sympy.Not(sympy.And(x > y, y > z, z > x)), True),
        (sympy.Implies(sympy.Ne(x, y), abs(x - y) > 0), True),
        (sympy.Implies(abs(x - y) >= z, sympy.Ne(x, y)), False),
        (sympy.Equivalent(abs(x) < y, sympy.And(x < y, -x < y)), True),
        (sympy.ITE(x > 0, 2 * x > y, y > 0), False),
    ):
        assert exactlp.prove(goal).holds == exactlp.prove(str(goal)).holds == holds, goal
    assert exactlp.prove(sympy.Xor(x > 0, y > 0, z > 0), [x > 1, y > 1, z > 1])
    t = sympy.Symbol("t", nonzero=True)
    assert exactlp.prove(sympy.Ne(x, y), [sympy.Eq(x + t, y)])
    for bad, message in (
        (sympy.Piecewise((1, x > 0)) <= y, "must end with"),
        (x * abs(y) <= 1, "nonlinear"),
    ):
        with pytest.raises(InputError, match=message):
            exactlp.feasible([bad])


@pytest.mark.parametrize(
    ("text", "same"),
    [
        ("2|x| - |y - 1| <= 3", "2*abs(x) - abs(y - 1) <= 3"),
        ("||x| - 2|y|| <= |x - 2| + 1", "abs(abs(x) - 2*abs(y)) <= abs(x - 2) + 1"),
        ("x < 1 | |y| > 3", "x < 1 or abs(y) > 3"),
        ("x < 1 || y > 2 && x > 5", "x < 1 or (y > 2 and x > 5)"),
        ("not x < 1 and y ≠ 2 ∨ y = 7", "((not (x < 1)) and y != 2) or y = 7"),
        ("x > 1 or y > 1 implies x <= 2", "Implies(Or(x > 1, y > 1), x <= 2)"),
        ("Max[x, 2 y, 1] <= Abs[y - 1]", "max(x, 2 y, 1) <= abs(y - 1)"),
        ("x <= |y|   (2)", "x <= abs(y)"),
        ("abs(-2) x <= min(1, 3)", "2 x <= 1"),
    ],
)
def test_spellings(text, same):
    assert exactlp.prove(text, [same]) and exactlp.prove(same, [text])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("x > 0 => y > 0", "could mean `>=` or `implies`"),
        ("x < 0 <- y < 0", "could be an arrow"),
        ("x <= min(y, 1,000)", "'1,000' could be one number or two"),
        ("x > 0 xor y < 0", "`xor` is not supported"),
        ("x != y != z", "in a chain"),
        ("x > 0 -> y > 0 -> z > 0", "two arrows need brackets"),
        ("x |y| <= 1", "expected"),
        ("|x| * |y| <= 1", "a term such as abs or max.* is nonlinear"),
        ("max(x) <= 1", "two or more"),
        ("max[1] <= 1", "'max' is a function"),
        ("|x <= 1", "expected '|'"),
        ("Piecewise((x, x > 0)) <= 1", "must end with"),
    ],
)
def test_what_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        exactlp.feasible([text])


def test_convex_uses_need_no_search():
    size = " + ".join(f"|v{j} - {j}|" for j in range(30))
    assert tried(exactlp.prove("v7 + v8 <= 16", [f"{size} <= 1"])) == 1
    best = exactlp.minimize("max(x, y, 3 - x - y)", {"near": "|x - 4| <= 2", "low": "y >= -5"})
    assert (best.objective, tried(best), best.duals) == (2, 1, {"near": -1})
    assert tried(exactlp.prove(f"|{' + '.join(f'v{j} - {j}' for j in range(30))}| <= {size}")) == 2


def test_disequalities_need_no_search(monkeypatch):
    rows = [f"v{a} != v{b}" for a, b in combinations(range(25), 2)] + [
        f"0 <= v{j} <= 1" for j in range(25)
    ]
    splits = []
    split = search.Search._split
    monkeypatch.setattr(
        search.Search, "_split", lambda *arguments: splits.append(1) or split(*arguments)
    )
    assert len(set(exactlp.feasible(rows).point.values())) == 25 and not splits
    found = exactlp.feasible([*rows, "a: v3 <= v9", "b: v9 <= v3"])
    assert len(found.conflict) == 3 and len(splits) == 1


def test_splits_that_a_conflict_does_not_use_are_jumped_over():
    idle = [f"v{j} >= 1 or v{j} <= -1" for j in range(20)]
    found = exactlp.feasible([*idle, "wide: x > 5 or x < -5 or x = 9", "narrow: |x| <= 1"])
    assert (
        found.conflict == ["wide", "narrow"]
        and tried(found) == 3 == len(found.certificate["cases"]) - 1
    )


def test_the_limit_on_cases(monkeypatch):
    monkeypatch.setattr(search, "MOST_LEAVES", 50)
    odd = [
        *(f"v{j} = 0 or v{j} = 2" for j in range(9)),
        " + ".join(f"v{j}" for j in range(9)) + " = 9",
    ]
    with pytest.raises(exactlp.LimitReached, match="more than 50 cases"):
        exactlp.feasible(odd)


def test_a_solver_takes_formulas_and_gives_them_up():
    solver = exactlp.Solver({"box": "-3 <= x <= 2"})
    assert solver.maximize("|x|").objective == 3 and solver.prove("|x| <= 3")
    solver.add({"gap": "x <= -1 or x >= 1/2"})
    assert solver.minimize("|x|").point == {"x": Fraction(1, 2)}
    with pytest.raises(InputError, match="--ranges is for linear constraints alone"):
        solver.ranges()
    solver.set_bounds("x", 0, Fraction(1, 3))
    assert solver.solve().conflict == ["x >= 0", "x <= 1/3", "gap"]
    solver.remove("gap")
    assert "definitions" not in solver.ranges().certificate["problem"]


def test_a_proof_prints_as_its_cases(tmp_path):
    done = run("prove", TRIANGLE, cwd=tmp_path)
    assert done.stdout.count("sum:  0 < 0") == 2 and "\ncase abs(x + y) = -x - y:\n" in done.stdout
    assert "  case abs(x + y) = x + y:" in run("show", "solution.json", cwd=tmp_path).stdout
    (tmp_path / "a.ineq").write_text("maximize |x| + y\nband: |x - 1| <= 2\ny <= 1\n")
    assert "The maximum is 4." in run("solve", "a.ineq", cwd=tmp_path).stdout
    assert run("prove", "x + y <= 3", "--from", "a.ineq", cwd=tmp_path).returncode == 1
    assert (
        run("prove", "x + y <= 3", "--from", "a.ineq", "--given", "y <= 0", cwd=tmp_path).returncode
        == 0
    )


def test_a_certificate_is_tied_to_its_formulas():
    given = ["x > 1 or y > 1", "|z| <= 1"]
    proof = exactlp.prove("max(x, y) > z", given)
    assert exactlp.verify(proof, goal="Max[x, y] > z", given=given[::-1])
    for goal, hypotheses in (
        ("min(x, y) > z", given),
        ("max(x, y) > z", given[:1]),
        ("x > z", ["z <= 1"]),
    ):
        with pytest.raises(exactlp.CertificateError, match="another lemma"):
            exactlp.verify(proof, goal=goal, given=hypotheses)
    found = exactlp.feasible(given)
    assert exactlp.verify(found, against=given)
    for other in (["x > 1 or y >= 1", given[1]], [given[0], "|z| <= 2"], ["x + y + z > 1"]):
        with pytest.raises(exactlp.CertificateError, match="another problem"):
            exactlp.verify(found, against=other)


def test_a_variable_may_be_named_like_a_definition():
    odd = sympy.Symbol("#1")
    assert exactlp.prove(abs(odd) >= odd) and not exactlp.prove(abs(odd) <= odd)
