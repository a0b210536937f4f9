"""Text that could pass for something else: quantifiers, two relations, look-alike numbers."""

import warnings
from fractions import Fraction as F

import pytest

import exactlp
from exactlp import InputError, InputWarning
from tests.formats.views import constraints
from tests.support import run

pytestmark = pytest.mark.filterwarnings("error::exactlp.InputWarning")


def row(text):
    [found] = exactlp.feasible([text]).certificate["problem"]["constraints"]
    return found["terms"], found["sides"]


@pytest.mark.parametrize(
    "label",
    [
        *("forall t", "Forall(t)", "for all t", "FOR EACH t", "for-every t", "\\forall t", "∀t"),
        *("all_t", "forallt", "all reals", "int x"),
        *("∃ t", "exists! t", "there is a t", "forall", "forall_t", "all t", "any t in R", "A t"),
        *("! [t]", "t in R", "t ∈ ℝ", "für alle t", "some t", "if t", "forall (t : R), x", "EX t"),
    ],
)
def test_a_quantifier_is_never_a_label(label, refusal):
    with pytest.raises(InputError, match="quantifier"):
        exactlp.prove(f"{label}: x <= t", ["x <= t"])
    assert "quantifier" in refusal(f"x <= 1\n{label}: x <= t\n", "a.ineq")


@pytest.mark.parametrize("text", ["forall t, x <= t", "∀ t. x <= t", "x <= t for all t"])
def test_nor_is_it_called_anything_else(text):
    with pytest.raises(InputError, match="is a quantifier"):
        exactlp.feasible([text])


@pytest.mark.parametrize("label", ["all", "all goods", "bound on x", "existing", "'forall t'", "A"])
def test_other_labels_stay(label):
    assert exactlp.feasible([f"{label}: x < x + 0*t"]).conflict == [label]


def test_an_objective_hides_nothing_in_its_label(refusal):
    assert "quantifier" in refusal("max forall t: x - t\nx <= 1", "a.ineq")
    assert "optimum of an optimum" in refusal("min max t: x - t\nx <= 1", "a.ineq")


@pytest.mark.parametrize(
    "text",
    [
        *("x >= 0 y >= 0", "x >= 2  y >= 0", "x <= 1 y <= 1", "x = -1 y = 2", "x >= 2\ty >= 0"),
        *("x >= 2\n- y >= 0", "x >= 0 -y >= 0", "x <= 3   - y <= 2", "x >= 1.0 (y + z) >= 0"),
        *("x >= 5  +y >= 1", "x >= 0 +y >= 0"),
        *("x >= 0 |y| <= 1", "z <= x <= 5  y <= 3", "2 x >= 0 y + 2 z >= 1", "x >= y + 1 z >= 0"),
    ],
)
def test_two_relations_on_a_line_are_refused(text):
    with pytest.raises(InputError, match="end of one relation and the start of the next"):
        exactlp.feasible([text])


@pytest.mark.parametrize("text", ["x >= 2 y >= 0", "x <= 3 -y <= 2", "-t <= 1 x + 0 y <= t"])
def test_a_chain_that_could_be_two_relations_warns(text, read):
    with pytest.warns(InputWarning, match="read as the middle of a chain"):
        exactlp.feasible([text])
    assert "line 2" in read(f"\n{text}", "a.ineq").warnings[0]


@pytest.mark.parametrize(
    "text", ["0 <= 1 x <= 5", "x >= 0*y >= 0", "x <= 2y <= 3", "x <= 3 - y <= z", "x <= (1 y) <= z"]
)
def test_a_plain_chain_does_not(text):
    assert exactlp.feasible([text])


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("4⁻¹", "1/4"),
        ("2³", "8"),
        ("-2²", "-4"),
        ("1/2²", "1/4"),
        ("(1 + 2)²", "9"),
        ("0x1.8p+1", "3"),
        ("-0X.8P-2", "-1/8"),
        ((0.1).hex(), str(F(0.1))),
    ],
)
def test_numbers(text, value):
    assert row(f"x¹ <= {text}") == ({"x": "1"}, {"<=": value})


def test_hexadecimal_floats_in_lp_files(read, refusal):
    text = "Minimize\n obj: y\nSubject To\n c: 0x1.8p+1 y >= -0x1p-1\nEnd\n"
    assert constraints(read(text, "a.lp").problem) == {"c": ({"y": 3}, {">=": F(-1, 2)})}
    assert "hexadecimal" in refusal(text.replace("obj: y", "obj: x1p"), "a.lp")
    assert "hexadecimal" in refusal("x1p >= 0\ny <= 0x1p+1", "a.ineq")


@pytest.mark.parametrize(
    ("goal", "holds"),
    [
        *(
            (r"x >= 1 /\ x <= 2", True),
            (r"x < 1 \/ x > 1", False),
            (r"x < 0 /\ False \/ True", True),
        ),
        *(("True", True), ("False", False), ("x > 2 -> (False)", True), ("¬⊥", True)),
    ],
)
def test_connectives_and_truths(goal, holds):
    assert exactlp.prove(goal, ["1 <= x <= 2"]).holds == holds


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ("x <= pi", "'pi' is read as a variable"),
        ("x <= 0x1F", "0 times a variable"),
        ("x <= 1.0D3", "1.0 times a variable"),
        ("`a-b` <= 1 and a-b >= 2", "where it has no quotes"),
        ("0x1 + x1 <= x", None),
        ("x <= 0.333333", "rounded float"),
        ("x <= 1e3 and True", None),
    ],
)
def test_strings_get_the_warnings_of_a_file(given, words, read):
    with warnings.catch_warnings(record=True, action="always") as seen:
        exactlp.prove("x <= 4", [given])
    for messages in ([str(w.message) for w in seen], read(given, "a.ineq").warnings):
        assert [words in message for message in messages] == [True] * bool(words)
    assert all(w.filename == __file__ for w in seen)


@pytest.mark.parametrize(("goal", "read_as"), [("2 >= 2x", "2 x <= 2"), ("|x| < 0", "abs(x) < 0")])
def test_prove_prints_the_goal_as_it_read_it(goal, read_as, tmp_path):
    done = run("prove", goal, "--given", "x <= 1", "x <= pi", cwd=tmp_path)
    assert f"\nGoal: {read_as}\n" in done.stdout and "'pi' is read as a variable" in done.stderr


@pytest.mark.parametrize("text", ["f(x) <= 1", "x mod 2 = 1", "New York <= 1", "Floor[x] <= 1"])
def test_what_is_unknown_is_not_called_nonlinear(text):
    with pytest.raises(InputError) as caught:
        exactlp.feasible([text])
    assert "linear" not in str(caught.value)


def test_smtlib_is_tokenised_as_it_stands(read, refusal):
    script = """(declare-const |a-b| Real)(declare-const |a−b| Real) ; no\u2028(assert false)
        (assert\xa0(< |a-b| |a−b| −1))(check-sat)"""
    rows = constraints(read(script, "a.smt2").problem).values()
    assert [terms for terms, _ in rows] == [{"a-b": 1, "a−b": -1}, {"a−b": 1}]
    assert "carriage return" in refusal(script.replace("\u2028", "\r"), "a.smt2")


@pytest.mark.parametrize(
    ("name", "text"),
    [("a.ineq", "x >= 1\n# no\u2028x <= 0"), ("a.lp", "Min x\n\\ no\x85st x >= 1\nEnd")],
)
def test_a_line_separator_in_a_comment_is_refused(refusal, name, text):
    assert refusal(text, name).startswith(", line 2: the line separator")
