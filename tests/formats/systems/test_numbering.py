"""Equation numbers and list markers are labels, or the file is refused. They are never factors."""

import pytest

import exactlp
from tests.formats.views import constraints

ROWS = [({"x": 1, "y": 1}, {"<=": 4}), ({"x": 1, "y": -1}, {"<=": 2})]


@pytest.mark.parametrize(
    ("first", "second", "names"),
    [
        ("{}    (1)", "{}    (2)", "(1) (2)"),
        ("{} (3.1)", "{} (3.2)", "(3.1) (3.2)"),
        ("{},\t(7)", "{}.   (12)", "(7) (12)"),
        ("{} (a)", "{} (b)", "(a) (b)"),
        ("{} (iv)", "{} (v)", "(iv) (v)"),
        ("{}   (budget)", "{}   (crew-hours)", "(budget) (crew-hours)"),
        ("{}", "{}   (2)", "c1 (2)"),
        ("cap: {} (1)", "{} (2)", "cap (2)"),
        ("(1) {}", "(2) {}", "(1) (2)"),
        ("(C1) {}", "(C2) {}", "(C1) (C2)"),
        ("1. {}", "2. {}", "1 2"),
        ("1) {}", "5) {}", "1 5"),
        ("a. {}", "b. {}", "a b"),
        ("* {}", "• {}", "c1 c2"),
        ("- cap: {}", "- {}", "cap c2"),
    ],
)
def test_marks_are_labels(read, first, second, names):
    reading = read(f"{first.format('x + y <= 4')}\n{second.format('x - y <= 2')}\n", "a.ineq")
    assert constraints(reading.problem) == dict(zip(names.split(), ROWS))
    assert "are labels" in reading.details[0]


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("{}", "{} (3)"),
        ("{} (7)", "{} (3)"),
        ("{}(2)", "{}(3)"),
        ("{}", "{}    (x)"),
        ("{}", "3. {}"),
        ("(5) {}", "(3) {}"),
        ("- {}", "- {}"),
        ("1   {}", "2   {}"),
    ],
)
def test_a_flag_settles_the_rest(read, refusal, first, second):
    text = f"{first.format('x + y <= 4')}\n{second.format('x - y <= 2')}\n"
    assert "pass --row-labels for a mark, or --no-row-labels" in refusal(text, "a.ineq")
    assert list(constraints(read(text, "a.ineq", row_labels=True).problem).values()) == ROWS
    if "(x)" not in second:
        assert list(constraints(read(text, "a.ineq", row_labels=False).problem).values()) != ROWS


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("x <= 2(3)", [({"x": 1}, {"<=": 6})]),
        ("x <= 2 * (3)", [({"x": 1}, {"<=": 6})]),
        ("x <= 3 (y)\ny <= 1", [({"x": 1, "y": -3}, {"<=": 0}), ({"y": 1}, {"<=": 1})]),
        ("(2) x + (3) y <= 1", [({"x": 2, "y": 3}, {"<=": 1})]),
        ("2. x + 3. y <= 1.", [({"x": 2, "y": 3}, {"<=": 1})]),
        ("(x) + 1 <= 2", [({"x": 1}, {"<=": 1})]),
        ("- x <= 1\nx <= 1", [({"x": -1}, {"<=": 1}), ({"x": 1}, {"<=": 1})]),
        ("1 x <= 1\n2 x <= 1", [({"x": 1}, {"<=": 1}), ({"x": 2}, {"<=": 1})]),
    ],
)
def test_factors_stay_factors(read, text, rows):
    assert list(constraints(read(text, "a.ineq").problem).values()) == rows


def test_the_librarys_strings_follow_the_same_rule():
    assert exactlp.maximize("x", ["x + y <= 4  (1)", "x - y <= 2  (2)"]).objective == 3
    assert exactlp.feasible(["1. x < 0", "2. x > 0"]).conflict == ["1", "2"]
    with pytest.raises(exactlp.InputError, match=r"hypothesis 2, .* write `\*` for a product"):
        exactlp.prove("x <= 1", ["y <= 1", "x <= 2 (3)"])
