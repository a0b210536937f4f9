from fractions import Fraction as F

import pytest

from tests.formats.views import bounds, constraints, objective


def lp(rows="", tail="", goal="x"):
    return f"Minimize\n {goal}\nSubject To\n {rows}\n{tail}\nEnd\n"


@pytest.mark.parametrize(
    ("row", "terms", "sides"),
    [
        ("2x + .5 y - z >= -1e1", {"x": 2, "y": F(1, 2), "z": -1}, {">=": -10}),
        ("x \\ why\n + 3/4\n y\n =<\n 2", {"x": 1, "y": F(3, 4)}, {"<=": 2}),
        ("x + x + 0 y + 3 = 5", {"x": 2}, {"=": 2}),
        ("-5 <= x - - y <= 5", {"x": 1, "y": 1}, {">=": -5, "<=": 5}),
        ("5 >= 2 * x >= -inf", {"x": 2}, {"<=": 5}),
        ("a[1,2] + b(3).c => 0", {"a[1,2]": 1, "b(3).c": 1}, {">=": 0}),
        ("bin - end <= 1", {"bin": 1, "end": -1}, {"<=": 1}),
        ("0 >= -1", {}, {">=": -1}),
        (">= 1", {}, {">=": 1}),
    ],
)
def test_constraints(read, row, terms, sides):
    assert constraints(read(lp(row)).problem) == {"c1": (terms, sides)}


@pytest.mark.parametrize(
    ("tail", "sides", "default_lower", "integer"),
    [
        ("", {">=": 0}, True, False),
        ("BOUNDS\n x <= 4", {">=": 0, "<=": 4}, True, False),
        ("Bound x Free", {}, False, False),
        ("bounds\n x free\n x < 4", {"<=": 4}, False, False),
        ("bounds\n -Infinity <= x <= -1", {"<=": -1}, False, False),
        ("bounds\n inf >= x >= 1", {">=": 1}, False, False),
        ("bounds\n -1e30 <= x", {}, False, False),
        ("bounds\n x = 2", {"=": 2}, False, False),
        ("Generals\n x", {">=": 0}, True, True),
        ("bin x", {">=": 0, "<=": 1}, False, True),
        ("bounds\n x = 0\nBinaries\n x\nsemi-continuous", {"=": 0}, False, True),
    ],
)
def test_bounds(read, tail, sides, default_lower, integer):
    reading = read(lp(tail=tail))
    assert [v[:4] for v in reading.problem.variables] == [("x", sides, default_lower, integer)]
    assert reading.warnings == []


def test_objective_and_names(read):
    system = read("MAX cost: 2 + 3 x - 0.5\nst\n x <= 1\n c1: x <= 2 st: y <= 3\nend").problem
    assert objective(system) == ("maximize", {"x": 3}, F(3, 2))
    assert list(constraints(system)) == ["c1_", "c1", "st"]


def test_plain_rows_and_bounds_are_read_as_any_others(read):
    """A row whose terms have a `*`, and a bound with a sign, take the general path."""
    rows = [f"r{i}: {i} x - 3/4 y + {i}.5 z {('<=', '>=', '=')[i % 3]} -{i}" for i in range(9)]
    plain = lp("\n ".join(rows), "Bounds\n 1 <= x <= 2\n 0.5 <= y <= 7", "x + y + z")
    general = plain.replace(" z ", " * z ").replace("<= 7", "<= +7").replace("<= 2", "<= +2")
    assert read(plain).problem == read(general).problem


def test_warnings(read):
    reading = read("min\nst\n x < 1\n x > 0\nbounds\n y <= 1\n y <= -2\n", "a.lp")
    assert [row.sides for row in reading.problem.constraints] == [{"<=": 1}, {">=": 0}]
    assert bounds(reading.problem)["y"] == {">=": 0, "<=": -2}
    causes = [
        "line 3: `<` means `<=`",
        "line 7: this bound",
        "no End",
        "line 7: 'y' has a negative",
    ]
    assert [cause in text for cause, text in zip(causes, reading.warnings)] == [True] * 4


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("x <= 1", "1: expected Minimize or Maximize"),
        (lp(goal="x y"), "2: expected +, - or Subject To"),
        (lp(goal="x + [ x ^ 2 ] / 2"), "2: quadratic"),
        (lp("x * y <= 1"), "4: a product after a variable"),
        (lp("b = 1 -> x <= 1"), "4: indicator"),
        (lp("x >= 2 y\n + z <= 3"), "4: expected the end of the line: only a number"),
        (lp("x >= y"), "4: expected a number"),
        (lp("2 <= x\n - y <= 3"), "5: a number may stand left of the terms only in a range"),
        (lp("2 <= x >= 3"), "4: a range is written"),
        (lp("x + <= 1"), "4: expected a number or a variable"),
        (lp("1,5 x <= 1"), "4: expected +, - or a relation"),
        (lp(tail="bounds\n x >= inf"), "6: no value can meet"),
        (lp(tail="semis\n x"), "6: semi-continuous"),
        (lp(tail="SOS\n s: S1:: x:1"), "6: SOS"),
        (lp(tail="Lazy Constraints\n x <= 1"), "6: lazy constraints"),
        (lp(tail="Maximize\n x"), "6: the objective comes first"),
        (lp("2 bin <= 1", "general\n x\n bin\n y"), "7: 'bin' could be a variable or a section"),
        (lp() + "x <= 1", "6: there is more after End"),
    ],
    ids=lambda value: "" if "\n" in value else value,
)
def test_refusals(refusal, text, message):
    assert refusal(text, "a.lp").startswith(f", line {message}")
