"""The oracle model."""

import math
from fractions import Fraction
from functools import partial

import pytest

import exactlp
from benchmarks import generators, oracles
from exactlp.arithmetic.vectors import dot, transpose
from exactlp.errors import Stalled

both_methods = pytest.mark.parametrize("method", ["long-step", "rescale-image"])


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
    result = exactlp.interior_point(oracle_of(columns), 3, method="rescale-image")
    assert result.feasible and all(dot(a, result.y) > 0 for a in columns)
    info, rho = result.certificate["info"], exactlp.measures(transpose(columns)).rho_interval[1]
    assert 0 < info["rescalings"] <= 3 * math.log(2 / rho, 4 / 3)
    assert info["steps"] <= (info["rescalings"] + 1) * 33**2
    assert "oracle's word" in exactlp.verify(result)


@pytest.mark.parametrize(
    "columns", [[[1, 0, 0], [-1, 0, 0]], [[0, 0, 0]], transpose(generators.planted(3, 8, 1).rows)]
)
@both_methods
def test_cuts_that_leave_no_interior_are_a_proof(columns, method):
    result = exactlp.interior_point(oracle_of(columns), 3, method=method)
    assert (result.claim, result.y) == ("no-positive-image", None) and all(result.x)


@both_methods
def test_the_whole_space(method):
    assert exactlp.interior_point(lambda v: None, 2, method=method).y == [0, 0]


@both_methods
def test_limits(method):
    calls, solve = [], partial(exactlp.interior_point, dimension=3, method=method)
    with pytest.raises(exactlp.LimitReached, match="in 3 calls"):
        solve(oracle_of(thin(60), calls), max_calls=3)
    assert len(calls) == 3
    with pytest.raises(exactlp.LimitReached, match="time limit"):
        solve(oracle_of(thin(60)), time_limit=0)
    with pytest.raises(exactlp.LimitReached, match="thinner"):
        solve(oracle_of(thin(60)), min_width=Fraction(1, 1000))
    rho = exactlp.measures(transpose(thin(20))).rho_interval[0]
    assert solve(oracle_of(thin(20)), min_width=rho).feasible


@pytest.mark.parametrize("seed", range(40))
def test_long_steps_agree_with_the_matrix(seed):
    known = generators.nearly_degenerate(5, 60, seed, 10 * seed, 1 if seed % 2 else -1)
    rows = known.rows if seed % 3 else generators.planted(4, 40, seed).rows
    columns, calls = transpose(rows), []
    result = exactlp.interior_point(oracle_of(columns, calls), len(rows), method="long-step")
    assert result.feasible == exactlp.positive_image(rows).feasible
    assert not result or all(dot(a, result.y) > 0 for a in columns)
    assert result.certificate["info"]["oracle_calls"] == len(calls)


@pytest.mark.parametrize("seed", range(3))
def test_a_thin_round_cone_takes_few_calls_and_keeps_few_cuts(seed):
    oracle = oracles.round_cone(5, 10**9, seed)
    result = exactlp.interior_point(oracle, 5, max_calls=500)
    assert oracle(result.y) is None and result.certificate["problem"]["columns"] <= 6
    assert result.certificate["info"]["method"] == "long-step"


def test_a_cone_that_is_a_ray_ends_at_min_width():
    def oracle(v):  # y > rx for every rational r < √2, and y < rx for every r > √2
        x, y = v
        if x <= 0:
            return [1, 0]
        slope = Fraction(y, x)
        return [slope, -1] if slope > 0 and slope**2 > 2 else [-max(slope, 1), 1]

    with pytest.raises(exactlp.LimitReached, match="thinner"):
        exactlp.interior_point(oracle, 2, min_width="1e-30", max_calls=10_000)


def test_auto_hands_over_and_a_named_method_does_not(monkeypatch):
    def stall(*arguments):
        raise Stalled("no progress")

    monkeypatch.setattr("exactlp.library.oracle.by_long_steps", stall)
    found = exactlp.interior_point(oracle_of(thin(5)), 3)
    assert found.certificate["info"]["method"] == "long-step, rescale-image"
    with pytest.raises(exactlp.LimitReached):
        exactlp.interior_point(oracle_of(thin(5)), 3, method="long-step")
    with pytest.raises(exactlp.InputError, match="unknown method"):
        exactlp.interior_point(oracle_of(thin(5)), 3, method="basis")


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
