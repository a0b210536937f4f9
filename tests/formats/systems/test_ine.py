from fractions import Fraction as F

import pytest

from tests.formats.views import bounds, constraints, objective

BODY = "begin\n2 3 rational\n1 -1/2\n0\n-4 1 1\nend\n"


def test_rows_linearity_and_objective(read):
    head = "maximize the title\n* comment\nH-representation\nlinearity 1 2\nnonnegative\n"
    reading = read(f"{head}{BODY}MAXIMIZE\n5 0 2\nproject 1 1\n")
    assert constraints(reading.problem) == {
        "c1": ({"x1": F(-1, 2)}, {">=": -1}),
        "c2": ({"x1": 1, "x2": 1}, {"=": 4}),
    }
    assert bounds(reading.problem) == {"x1": {">=": 0}, "x2": {">=": 0}}
    assert objective(reading.problem) == ("maximize", {"x2": 2}, 5)
    assert reading.notes == ["`project` is what the flag --project takes, given no names"]


def test_variables_are_free_whatever_a_title_says(read):
    assert bounds(read("nonnegative orthant\n" + BODY).problem) == {"x1": {}, "x2": {}}


def test_options_after_end_count(read):
    reading = read(BODY + "nonnegative\nlinearity 1 1\n")
    assert reading.problem == read("nonnegative\nlinearity 1 1\n" + BODY).problem
    assert "lrs skips it" in reading.warnings[0]


def test_the_output_of_lrs_has_no_row_count(read):
    assert read(BODY.replace("2 3 r", "***** 3 r")).problem == read(BODY).problem


def test_the_output_of_redund_lists_rows_after_the_end(read):
    tail = "*Input had 9 rows and 3 columns\n* 7 redundant row(s) found:\n 3 4 5\n 6 7 8 9\n"
    reading = read(f"\n*redund:lrslib v.7.1\nH-representation\n{BODY}{tail}*done\n")
    assert (reading.problem, reading.details) == (read(BODY).problem, ["lrslib's output"])


def test_surplus_rows_may_only_repeat_nonnegative(read, refusal):
    text = BODY.replace("end", "0 0 1\nend")
    assert refusal(text) == ", line 1: declares 2 rows, but holds 3; correct the count"
    reading = read("nonnegative\n" + text)
    assert len(reading.problem.constraints) == 2
    assert "declares 2 rows, but holds 3" in reading.warnings[0]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1 2 3", "no `begin`"),
        (BODY[:-4], "no `end`"),
        ("V-representation\n" + BODY, "row 2 must start with 1 for a point"),
        ("V-representation\nlinearity 1 1\n" + BODY, "row 1 is a point"),
        ("V-representation\nH-representation\n" + BODY, "line 2: this is called both"),
        (BODY + "V-representation", "line 7: `V-representation` belongs before"),
        (BODY + "project 1 3", "line 7: `project` lists column 3"),
        (BODY + "hull", "line 7: `hull` makes this a V-representation"),
        ("HULL\n" + BODY, "line 1: `hull`"),
        (BODY.replace("end", "end hull"), "line 6: `hull`"),
        (BODY.replace(" rational", ""), "expected the size line"),
        (BODY.replace("2 3", "3 3"), "line 2: 3 rows of 3 need 9 numbers, but there are 6"),
        ("linearity 2 1\n" + BODY, "line 1: `linearity` takes a count"),
        ("linearity 1 3\n" + BODY, "line 1: `linearity` lists row 3"),
        ("linearity 1 1\n" + BODY + "linearity 1 2", "line 8: a second `linearity`"),
        (BODY + "minimize 1 2", "line 7: `minimize` needs 3 numbers"),
        (BODY + "minimize 1 2 3\nmaximize 1 2 3", "line 8: a second objective"),
        (BODY + "1 2 3", "line 7: there are more rows after `end`"),
        (BODY + BODY, "line 7: there are more rows after `end`"),
        (BODY + "strict_inequality", "line 7: 'strict_inequality' is not supported"),
    ],
    ids=lambda value: "" if "\n" in value else value,
)
def test_refusals(refusal, text, cause):
    assert cause in refusal(text, "a.ine")
