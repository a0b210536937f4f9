"""The oracle model."""

import math
from fractions import Fraction

import pytest

import exactlp
from benchmarks import generators
from exactlp.arithmetic.vectors import dot, transpose


def oracle_of(columns, calls=None):
    def oracle(v):
        assert all(type(entry) is int for entry in v)
        if calls is not None:
            calls.append(v)
        return next((a for a in columns if dot(a, v) <= 0), None)

    return oracle


def thin(bits, seed=1):
    return transpose(generators.nearly_degenerate(3, 8, seed, bits, 1).rows)


@pytest.mark.parametrize("seed", range(4))
def test_a_thin_cone_within_the_bounds(seed):
    columns = thin(30, seed)
    result = exactlp.interior_point(oracle_of(columns), 3)
    assert result.feasible and all(dot(a, result.y) > 0 for a in columns)
    info, rho = result.certificate["info"], exactlp.measures(transpose(columns)).rho_interval[1]
    assert 0 < info["rescalings"] <= 3 * math.log(2 / rho, 4 / 3)
    assert info["steps"] <= (info["rescalings"] + 1) * 33**2
    assert "oracle's word" in exactlp.verify(result)


@pytest.mark.parametrize(
    "columns", [[[1, 0, 0], [-1, 0, 0]], [[0, 0, 0]], transpose(generators.planted(3, 8, 1).rows)]
)
def test_cuts_that_leave_no_interior_are_a_proof(columns):
    result = exactlp.interior_point(oracle_of(columns), 3)
    assert (result.claim, result.y) == ("no-positive-image", None) and any(result.x)


def test_the_whole_space():
    assert exactlp.interior_point(lambda v: None, 2).y == [0, 0]


def test_limits():
    calls = []
    with pytest.raises(exactlp.LimitReached, match="in 25 calls"):
        exactlp.interior_point(oracle_of(thin(60), calls), 3, max_calls=25)
    assert len(calls) == 25
    with pytest.raises(exactlp.LimitReached, match="time limit"):
        exactlp.interior_point(oracle_of(thin(60)), 3, time_limit=0)
    with pytest.raises(exactlp.LimitReached, match="thinner"):
        exactlp.interior_point(oracle_of(thin(60)), 3, min_width=Fraction(1, 1000))
    rho = exactlp.measures(transpose(thin(20))).rho_interval[0]
    assert exactlp.interior_point(oracle_of(thin(20)), 3, min_width=rho).feasible


@pytest.mark.parametrize(
    ("oracle", "message"),
    [
        (lambda v: [1, 0], "does not separate"),
        (lambda v: [1], "1 entries, not 2"),
        (lambda v: False, "None or a vector"),
        (lambda v: [1 / 3, 0], "has been rounded"),
    ],
)
def test_a_faulty_oracle(oracle, message):
    with pytest.raises(exactlp.InputError, match=message):
        exactlp.interior_point(oracle, 2)
