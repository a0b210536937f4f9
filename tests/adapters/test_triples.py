"""Constraints as (coefficients, relation, number)."""

from fractions import Fraction

import pytest
import sympy

import exactlp


@pytest.mark.parametrize("sign", ["<=", ">=", "<", ">", "=", "==", "!="])
def test_a_triple_is_the_string(sign):
    as_text = exactlp.feasible([f"2 x - 0.1 y + 0 z {sign} 5/3"]).certificate["problem"]
    triple = {"x": 2, sympy.Symbol("y"): -0.1, "z": 0}, sign, Fraction(5, 3)
    for given in (triple, [triple], [list(triple)], {"c1": triple}):
        assert exactlp.feasible(given).certificate["problem"] == as_text
        assert exactlp.solve(given).certificate["problem"] == as_text


def test_triples_are_goals_and_edits_too():
    solver = exactlp.Solver(["y >= 1"])
    assert solver.add(({"x": 2, "y": 3}, "<=", 5)) == ["c2"]
    assert solver.prove(({"x": 1}, "<=", 1)).holds and not solver.prove(({"x": 1}, "<", 1)).holds
    assert exactlp.prove(({"x": 1}, ">", 0), given=({"x": 3}, "=", "1/3")).holds


@pytest.mark.parametrize(
    ("triple", "cause"),
    [
        (({"x": 1}, "<="), "three parts"),
        (({"x": 1}, "<=", 1, 2), "three parts"),
        (({"x": 1}, "=<", 1), "the relation '=<' is none of"),
        (({"x": 1}, 0, 1), "the relation '0' is none of"),
        (({"x": 1}, "<=", "y"), "'y' is not a number"),
        (({"x": None}, "<=", 1), "not a rational number"),
        (({"": 1}, "<=", 1), "name is empty"),
        (({2 * sympy.Symbol("x"): 1}, "<=", 1), "not a variable"),
    ],
)
def test_anything_else_is_refused(triple, cause):
    with pytest.raises(exactlp.InputError, match=f"constraint 2, .*{cause}"):
        exactlp.feasible(["x >= 0", triple])


def test_a_key_that_looks_like_an_expression_gets_a_warning():
    with pytest.warns(
        exactlp.InputWarning, match="constraint 1: the key 'x \\+ y' is taken as one"
    ):
        exactlp.feasible([({"x + y": 1}, "<=", 1)])
