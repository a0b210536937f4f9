from fractions import Fraction as F

import pytest
from hypothesis import given
from hypothesis import strategies as st

from exactlp.errors import InputError
from exactlp.formats.text.number import parse_number


@pytest.mark.parametrize(
    ("text", "value"),
    {
        "007": 7, "+3": 3, "−3": -3, "-0.0": 0, "6/3": 2, "3/-4": F(-3, 4), ".5": F(1, 2),
        "-.5": F(-1, 2), "5.": 5, "0.1": F(1, 10), "1E3": 1000, "25e-1": F(5, 2), "1.5D+2": 150,
    }.items(),
)  # fmt: skip
def test_spellings(text, value):
    parsed = parse_number(text)
    assert (parsed, type(parsed)) == (value, type(value))


@pytest.mark.parametrize(
    "text", ["", "1 2", "-", ".", "e5", "1e", "1_000", "٣", "0x1", "1/2/3", "--1", "1d3", ".-5"]
)
def test_other_text_is_not_a_number(text):
    with pytest.raises(InputError, match="is not a number"):
        parse_number(text)


@pytest.mark.parametrize(
    ("text", "cause"),
    [("-inf", "not a finite"), ("NaN", "not a finite"), ("1/0", "by zero"), ("1e-10001", "limit")],
)
def test_causes(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_number(text)


def test_numbers_may_be_longer_than_python_allows():
    assert parse_number("-" + "9" * 100_000) == 1 - 10**100_000
    with pytest.raises(InputError, match="100,000 digits"):
        parse_number("9" * 100_001)


@given(st.decimals(allow_nan=False, allow_infinity=False) | st.fractions())
def test_printed_numbers_come_back(value):
    assert parse_number(str(value)) == F(value)
