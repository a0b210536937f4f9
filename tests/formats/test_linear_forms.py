from copy import deepcopy
from fractions import Fraction

import pytest

from exactlp.errors import InputError
from exactlp.formats.linear_forms import LinearForms, Refused
from exactlp.formats.text.number import Numbers

X, Y = ({"x": 2}, 1), ({"y": 1}, 0)


def number(value):
    return {}, value


def test_arithmetic_leaves_its_arguments_alone():
    forms, before = LinearForms(), deepcopy((X, Y))
    assert forms.sum([X, Y, X], [1, -1, 1]) == ({"x": 4, "y": -1}, 2)
    assert forms.sum([X], [-1]) == ({"x": -2}, -1)
    assert forms.compared(X, Y) == ({"x": 2, "y": -1}, -1)
    assert forms.product(number(3), [X, number(5)]) == ({"x": 30}, 15)
    assert forms.quotient(X, number(-2)) == ({"x": -1}, Fraction(-1, 2))
    assert forms.power(X, number(1)) == X
    assert forms.power(number(Fraction(-2, 3)), number(-3)) == number(Fraction(-27, 8))
    assert before == (X, Y)


@pytest.mark.parametrize(("keeps_zeros", "left"), [(True, {"x": 0}), (False, {})])
def test_a_variable_that_cancels(keeps_zeros, left):
    forms = LinearForms(keeps_zeros=keeps_zeros)
    assert forms.sum([X, X], [1, -1]) == forms.scaled(X, 0) == (left, 0)


@pytest.mark.parametrize(
    ("operation", "left", "right", "message"),
    [
        ("product", X, [number(0), Y], "the product of 'x' and 'y' is nonlinear"),
        ("quotient", X, Y, "dividing by 'y' is nonlinear"),
        ("quotient", X, number(0), "division by zero"),
        ("power", X, number(0), "a power with 'x' is nonlinear"),
        ("power", number(2), Y, "a power with 'y' is nonlinear"),
        ("power", number(4), number(Fraction(1, 2)), "a fractional power"),
        ("power", number(0), number(-1), "division by zero"),
    ],
)
def test_refusals(operation, left, right, message):
    with pytest.raises(Refused, match=message):
        getattr(LinearForms(), operation)(left, right)


def test_only_powers_are_limited_without_a_budget():
    huge = number(10**60_000)
    assert LinearForms().product(huge, [huge]) == number(10**120_000)
    with pytest.raises(InputError, match="more than 100,000 digits"):
        LinearForms(budget=Numbers()).product(huge, [huge])
    with pytest.raises(InputError, match="more than 100,000 digits"):
        LinearForms().power(number(2), number(10**12))


@pytest.mark.parametrize("huge", [number(10**60_000), ({"x": 10**60_000}, 0)])
def test_copies_count_against_the_budget_where_asked(huge):
    def copy_often(forms):
        for _ in range(400):
            forms.sum([Y, huge])

    copy_often(LinearForms(budget=Numbers()))
    with pytest.raises(InputError, match="digits in all"):
        copy_often(LinearForms(budget=Numbers(), counts_copies=True))
