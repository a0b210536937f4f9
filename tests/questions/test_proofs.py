"""Implications, and SymPy as input."""

from fractions import Fraction

import pytest
import sympy
from sympy import And, Eq, Rational, Symbol, symbols

import exactlp
from tests.support import as_texts, small_system, z3_feasible

x, y, z = symbols("x y z")
NEGATED = {"<": [">="], "<=": [">"], "=": ["<", ">"], ">=": ["<"], ">": ["<="]}


@pytest.mark.parametrize("seed", range(150))
def test_implication_agrees_with_z3(seed):
    *given, (terms, relation, value) = rows = small_system(seed)
    result = exactlp.prove(as_texts(rows)[-1], as_texts(given))
    assert result.holds == all(
        not z3_feasible([*given, (terms, r, value)]) for r in NEGATED[relation]
    )
    assert (result.conflict is None) == z3_feasible(given)
    assert (result.counterexample is None) == result.holds
    assert result.claim in str(result) and result._repr_latex_().count(
        "{"
    ) == result._repr_latex_().count("}")


def test_sympy_goals():
    assert exactlp.prove(x + y <= 2, given=[x <= 1, y <= 1]).holds
    assert exactlp.prove(And(x < z, Eq(z, 2 * y)), given=[x < y, y >= 0, "z = 2 y"]).holds
    assert exactlp.prove(2 * (x - y) / 3 <= 0.1, given=x - y <= Rational(3, 20)).holds
    assert exactlp.prove((x + 1) ** 2 - x**2 > 0, given=[x >= 0]).holds
    failed = exactlp.prove(x + y < 2, given=[x <= 1, y <= 1])
    assert not failed and failed.counterexample[x] == failed.counterexample["y"] == 1
    assert x in failed.counterexample and failed.counterexample.get(z) is None


def test_sympy_in_feasible_and_optimisation():
    assert exactlp.feasible([x + y < 1, "x >= 1/3"]).point[x] >= Fraction(1, 3)
    assert exactlp.maximize(x / 3 + 1, {"cap": x <= 2}).objective == Fraction(5, 3)
    v = sympy.IndexedBase("v")
    assert exactlp.feasible([v[1, 2] > 0, "v[1, 2] < 0"]).conflict == ["c1", "c2"]
    assert exactlp.solve([x < 0, x > 0]).claim == "infeasible"


@pytest.mark.parametrize(
    ("assumption", "relation"),
    [
        ("positive", ">"),
        ("nonnegative", ">="),
        ("negative", "<"),
        ("nonpositive", "<="),
        ("zero", "="),
    ],
)
def test_signs_are_named_hypotheses(assumption, relation):
    p = Symbol("p", **{assumption: True})
    result = exactlp.prove(f"x {relation} 0", given=[Eq(x, p)])
    assert result.holds and f"p is {assumption}" in str(result)


def test_contradictory_hypotheses_are_reported():
    result = exactlp.prove(y > 7, given={"low": x < 0, "high": x >= 0, "idle": z > 1})
    assert result.holds and result.conflict == ["low", "high"]
    assert "contradict" in str(result) and "0 < 0" in str(result)


@pytest.mark.parametrize(
    ("hypothesis", "message"),
    [
        (x * y <= 1, r"x\*y is nonlinear"),
        (1 / x <= 1, "nonlinear"),
        (sympy.sqrt(2) * x <= 1, r"sqrt\(2\) is not a rational"),
        (x <= sympy.pi, "pi is not a rational"),
        (x <= sympy.oo, "not a rational"),
        (x <= 1 / 3, "has been rounded"),
        (x == 1, r"Write Eq\(a, b\)"),
        (x + 1, "not a relation"),
        (Symbol("n", even=True) < x, "even"),
        (Symbol("n", irrational=True) < x, "irrational"),
        (Symbol("x", real=True) < x, "two different symbols"),
        (sympy.IndexedBase("v")[Symbol("i")] < 1, "symbolic index"),
    ],
)
def test_what_is_not_linear_is_refused_by_name(hypothesis, message):
    with pytest.raises(exactlp.InputError, match=message):
        exactlp.prove(x <= 1, given=[hypothesis])


def test_the_derivation():
    result = exactlp.prove("x + y < 3", given=["a: 2 x <= 2", "b: y < 2"])
    assert str(result).splitlines()[-4:] == [
        "  1/2 * ( 2 x <= 2  )   a",
        "    1 * ( y < 2     )   b",
        "  -------------------",
        "  sum:    x + y < 3",
    ]
    assert r"\tfrac{1}{2} \times{} & (2 x \le 2) & \mathrm{a}" in result._repr_latex_()
