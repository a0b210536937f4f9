import re
from fractions import Fraction as F

import pytest

from exactlp.errors import InputError
from exactlp.formats.systems import ineq
from exactlp.formats.systems.expression import Context
from exactlp.formats.systems.vocabulary import Vocabulary
from exactlp.formats.text.number import Numbers
from exactlp.model.formulas import Definitions
from tests.formats.views import bounds, constraints, objective


def context():
    return Context(Numbers(), Definitions(), Vocabulary(), lambda kind, message: None)


def parse_expression(text):
    return ineq.parse_expression(text, context())


def parse_relations(text):
    return ineq.parse_relations(text, context())


@pytest.mark.parametrize(
    ("text", "coefficients", "constant"),
    [
        ("2 x + 2x + 2*x + x*2", {"x": 8}, 0),
        ("3/4 y - x/2 + 1/2x", {"y": F(3, 4), "x": 0}, 0),
        ("2(x - y) - (1 - x)/2", {"x": F(5, 2), "y": -2}, F(-1, 2)),
        ("-x*-2 + -0.1 + 1e2y", {"x": 2, "y": 100}, F(-1, 10)),
        ("-2^2 + 10**-2 x", {"x": F(1, 100)}, -4),
        ("α − 2·β₁ + x_1 + x[1, 2] + x[1,2]", {"α": 1, "β₁": -2, "x_1": 1, "x[1,2]": 2}, 0),
        ("e\u0301 + \xe9 + y' + z_{1}", {"é": 2, "y'": 1, "z_{1}": 1}, 0),
        ("gamma[1] + max + Flow[u]", {"gamma[1]": 1, "max": 1, "Flow[u]": 1}, 0),
        ("0*x + 7", {"x": 0}, 7),
    ],
)
def test_expressions(text, coefficients, constant):
    parsed = parse_expression(text)
    assert repr(parsed) == repr((coefficients, constant))


@pytest.mark.parametrize(
    ("text", "relations"),
    [
        ("x + 1 =< 2 y", [({"x": 1, "y": -2}, {"<=": -1})]),
        ("3 ≥ x", [({"x": 1}, {"<=": 3})]),
        ("x == x", [({"x": 0}, {"=": 0})]),
        ("0 < 1", [({}, {"<": 1})]),
        ("3 > x + 1 => 1", [({"x": 1}, {">=": 0, "<": 2})]),
        ("1 <= x <= 1", [({"x": 1}, {"=": 1})]),
        ("2 <= x <= 1", [({"x": 1}, {">=": 2, "<=": 1})]),
        ("1 <= x >= 2", [({"x": 1}, {">=": 1}), ({"x": 1}, {">=": 2})]),
        ("1 = x <= 2", [({"x": 1}, {"=": 1}), ({"x": 1}, {"<=": 2})]),
        ("x < 1 and y > 2", [({"x": 1}, {"<": 1}), ({"y": 1}, {">": 2})]),
        ("((x + 1)/2 < 1) & Eq(y, 2)", [({"x": F(1, 2)}, {"<": F(1, 2)}), ({"y": 1}, {"=": 2})]),
    ],
)
def test_relations(text, relations):
    assert parse_relations(text) == (None, relations)


def test_what_sympy_prints():
    sympy = pytest.importorskip("sympy")
    x, y = sympy.symbols("x y")
    _, relations = parse_relations(str((-3 * x / 4 + y / 7 < 0.5) & sympy.Eq(x, 2)))
    assert len(relations) == 2
    assert ({"x": F(-3, 4), "y": F(1, 7)}, {"<": F(1, 2)}) in relations
    assert ({"x": 1}, {"=": 2}) in relations


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("x y <= 1", "product of 'x' and 'y' is nonlinear"),
        ("1/x <= 1", "dividing by 'x' is nonlinear"),
        ("x**2 <= 1", "nonlinear"),
        ("x² <= 1", "nonlinear"),
        ("x <= Log[2]", "'Log' is a function"),
        ("x <= sqrt{2}", "'sqrt' is a function"),
        ("exp[u] <= 3", "'exp' is a function"),
        ("max x subject to c: x <= 1", "--format lp"),
        ("__import__('os') <= 1", "is no function that is known"),
        ("2^(1/2) x <= 1", "fractional power"),
        ("x/(1 - 1) <= 1", "division by zero"),
        ("x <= 6/2(1 + 2)", "ambiguous"),
        ("x <= 1,000", "unexpected ','"),
        ("x <= 1_000", "without '_'"),
        ("1 1/2 x <= 1", "found '1'"),
        ("½ x <= 1", "neither a number nor"),
        ("2e1 + e1 <= 1", "could be one number or a multiple of the variable 'e1'"),
        ("2e+1 <= e", "could be one number or a multiple of the variable 'e'"),
        ("x < oo", "infinity"),
        ("x + y", "a relation such as <="),
        ("x <=", "found the end"),
        ("(x <= 1", "expected ')'"),
        ("x <= 1: y", "':' belongs after a name"),
        ("maximize z = x", "an objective stands on a line of its own"),
    ],
)
def test_refusals(text, cause):
    with pytest.raises(InputError, match=re.escape(cause)):
        parse_relations(text)


def test_a_file(read):
    text = "# plan\nsubject to\n0 w <= 1\nc1: x >= 1;\ncap 2: 0 <= x <= y  # chain\nx < y < 4\n"
    system = read(text, "a.ineq").problem
    assert list(constraints(system)) == ["c1_", "c1", "cap 2.1", "cap 2.2", "c4.1", "c4.2"]
    assert constraints(system)["c1_"] == ({}, {"<=": 1})
    assert bounds(system) == {"w": {}, "x": {}, "y": {}}
    assert system.objective is None


@pytest.mark.parametrize("start", ["maximize", "MAX:", "Maximise gain:", "gain: maximize"])
def test_objectives(read, start):
    system = read(f"{start} 2x + 1\nmax: x <= 1\n", "a.ineq").problem
    assert objective(system) == ("maximize", {"x": 2}, 1)
    assert list(constraints(system)) == ["max"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("# nothing", ": there are no constraints"),
        ("min x\nmax x", ", line 2: a second objective"),
        ("a: x < 1\na: x < 2", ", line 2: the constraint name 'a' is used twice"),
        ("e1 > 0\nx < 2e1", ", line 2: '2e1' could be one number"),
    ],
)
def test_bad_files(refusal, text, message):
    assert refusal(text, "a.ineq").startswith(message)
