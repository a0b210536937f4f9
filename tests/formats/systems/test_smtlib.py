"""SMT-LIB, against the standard's rules and against z3's reading."""

import csv
from fractions import Fraction
from random import Random

import pytest
import z3

import exactlp
from tests.search.formulas import problem

DECLARED = "(declare-const x Real)(declare-fun |y| () Real)(declare-const p Bool)\n"


@pytest.fixture
def solve(tmp_path):
    def run(text, name="a.smt2"):
        (tmp_path / name).write_text(text)
        return exactlp.solve(tmp_path / name)

    return run


def by_z3(text):
    solver = z3.Solver()
    solver.from_string(text)
    return solver.check() == z3.sat


@pytest.mark.parametrize(
    "claim",
    [
        "(= (- 10 3 2) 5)",
        "(= (/ 12 3 2) (* 0.5 2 2))",
        "(= (- x) (* x (- 1)) (/ x -1))",
        "(=> (< 0 x y 1) (< x 1))",
        "(=> false false false)",
        "(xor true true true)",
        "(not (distinct 1 2 1))",
        "(not (distinct p (not p) true))",
        "(= (= p false) (not p) (ite p false true))",
        "(= |x| x (as x R))",
        "(let ((x y) (y x)) (let ((z (- x y))) (let ((y x)) (= 0 (- x y) (- z z)))))",
        "(=> (= x 1) (and (let ((x 2)) (let ((x 3) (y x)) (= y 2))) (= x 1)))",
        "(=> (= x 1) (let ((x 5)) (= (shifted x) 6)))",
        "(>= (size (shifted y)) (+ x y))",
        "(= (! (> x 0) :named big) big)",
    ],
)
def test_what_the_standard_makes_true(claim, solve):
    functions = "(define-sort R () Real)(define-fun shifted ((a R)) Real (+ a x))"
    functions += "(define-fun size ((x Real)) Real (ite (< x 0) (- x) x))"
    for text, status in ((claim, True), (f"(not {claim})", False)):
        script = f"{DECLARED}{functions}(assert {text})(check-sat)"
        assert solve(script).feasible == by_z3(script) == status


@pytest.mark.parametrize("seed", range(60))
def test_random_scripts_as_z3_writes_them(seed, solve):
    given, goal, _ = problem(Random(seed))
    p, q = z3.Bools("p q")
    solver = z3.Solver()
    solver.add(*(f for _, f in given), p == goal[1], z3.Xor(p, q), z3.Implies(q, z3.Real("x") > 0))
    found = solve(solver.to_smt2(), "script")
    assert found.feasible == (solver.check() == z3.sat)
    if found:
        assert {found.point["p"], found.point["q"]} == {0, 1}
        solver.add(p == bool(found.point["p"]))
        assert (
            solver.check(*(z3.Real(n) == z3.RealVal(str(v)) for n, v in found.point.items()))
            == z3.sat
        )


def test_names_comments_strings_and_an_objective(solve):
    start = f'; a ) comment\n(set-info :source "a "" ) ;")(set-info :a |(\n|){DECLARED}'
    start += "(assert (! (< 0 x 2) :named |in range|))(assert (! (or p (>= y 3)) :named either))"
    best = solve(
        f"{start}(assert (<= y (ite p x 1)))(maximize (+ x y))(check-sat)(get-model)(exit) (("
    )
    assert (best.objective, best.attained, best.point["p"]) == (4, False, 1)
    clash = solve(f"{start}(check-sat-assuming ((not p) (< y x)))")
    assert clash.conflict == ["in range.2", "c4", "either", "c3"]
    assert solve(f"{DECLARED}(assert (not (< x 0.1)))(minimize x)(check-sat)").duals == {"c1": 1}
    assert solve(f"{DECLARED}(assert (= x 0.1))(check-sat)").point["x"] == Fraction(1, 10)


def test_depth_and_sharing(solve):
    deep = "(not " * 20_000 + "(> " + "(+ 1 " * 20_000 + "x" + ")" * 20_000 + " x)" + ")" * 20_000
    assert not solve(f"{DECLARED}(assert (not {deep}))(check-sat)")
    lets = "(let ((a (> x 0)) (t x)) " + "(let ((a (or a a)) (t (+ t t))) " * 200
    found = solve(f"{DECLARED}(assert {lets}(and a (= t 1)){')' * 201})(check-sat)")
    assert (
        found.point["x"] == Fraction(1, 2**200)
        and len(found.certificate["problem"]["definitions"]) == 201
    )
    twice = "".join(
        f"(define-fun f{k + 1} ((a Real)) Real (+ (f{k} a) (f{k} a)))" for k in range(100)
    )
    assert solve(
        f"{DECLARED}(define-fun f0 ((a Real)) Real a){twice}(assert (= (f100 x) 1))(check-sat)"
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("(declare-const n Int)(assert (= (mod 7 n) 1))", "nonlinear"),
        ("(declare-const n Int)(assert (= (div n 0) 1))", "division by zero"),
        ("(assert (forall ((z Real)) (> z x)))", "quantifiers"),
        ("(assert (> (* x y) 0))", "nonlinear"),
        ("(assert (> (/ 1 x) 0))", "nonlinear"),
        ("(assert (> (/ x 0) 0))", "division by zero"),
        ("(check-sat)(assert false)", "'assert' would be left out"),
        ("(push 1)(assert false)(pop 2)", "more levels than were pushed"),
        ("(assert-soft p)", "the command 'assert-soft'"),
        ("(declare-fun f (Real) Real)", "uninterpreted functions"),
        ("(declare-const x Real)", "'x' already has a meaning"),
        ("(assert (> z 0))", "'z' is neither a number nor a declared symbol"),
        ("(assert (> x 1e3))", "'1e3' is neither"),
        ("(assert x)", "expected a Bool, found a Real"),
        ("(assert (= x p))", "arguments of one sort"),
        ("(assert (not p p))", "takes 1 argument, not 2"),
        ("(assert (let ((a 1) (a 2)) p))", "distinct names"),
        ("(define-fun f ((a Real)) Real (f a))(assert (> (f x) 0))", "'f' is no function"),
        ("(assert (> x 0)", "never closed"),
        ("(assert |p)", "never closed"),
        (")", "closes nothing"),
    ],
)
def test_refusals(text, message, solve):
    with pytest.raises(exactlp.InputError, match=rf"a\.smt2, line 2: .*{message}"):
        solve(DECLARED + text)


def test_the_public_files(shared):
    with open(shared / "data" / "smtlib" / "EXPECTED.tsv") as stream:
        expected = {row[0]: row[1] == "sat" for row in list(csv.reader(stream, delimiter="\t"))[1:]}
    assert len(expected) == 57
    assert {
        name: bool(exactlp.solve(shared / "data" / "smtlib" / name)) for name in expected
    } == expected
