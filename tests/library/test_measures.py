"""Δ_A, θ_A and Goffin's measure."""

import math
from fractions import Fraction
from itertools import combinations
from random import Random

import pytest
import sympy

import exactlp
from benchmarks import generators
from exactlp.arithmetic.flint_algebra import PRIME
from exactlp.paper.rescaling import goffin
from tests.support import reference_kernel_support, small_matrix


@pytest.mark.parametrize("seed", range(25))
def test_delta_against_brute_force(seed):
    rows = [row[:7] for row in small_matrix(seed)]
    a, found = sympy.Matrix(rows), exactlp.measures(rows)
    sets = (list(s) for k in range(a.rank() + 1) for s in combinations(range(a.cols), k))
    volumes = (math.prod(a[:, j].dot(a[:, j]) for j in s) for s in sets if a[:, s].rank() == len(s))
    assert found.delta_squared == max(volumes)
    assert found.rank == a.rank() == a[:, found.basis].rank() == len(found.basis)
    assert found.theta == Fraction(1, a.rows**2 * found.delta_squared)
    assert found.encoding_length == sum(1 + math.ceil(math.log2(abs(v) + 1)) for v in a)


@pytest.mark.parametrize("size", [2, 60], ids=["sparse elimination", "FLINT"])
def test_rank_is_not_taken_modulo_the_prime(size):
    rows = generators.uniform(size, size, 1).rows
    rows[-1] = [rows[0][0] + PRIME, *rows[0][1:]]
    assert exactlp.measures(rows).rank == size
    rows[-1] = rows[0]
    assert exactlp.measures(rows).rank == size - 1


def rho_in_the_plane(columns):
    """From the widest gap between the columns' angles."""
    angles = sorted(math.atan2(y, x) for x, y in columns)
    widest = max(b - a for a, b in zip(angles, [*angles[1:], angles[0] + 2 * math.pi]))
    return -math.cos(widest / 2)


@pytest.mark.parametrize("seed", range(40))
def test_interval_holds_rho_in_the_plane(seed):
    random = Random(seed)
    columns = [(random.randint(-30, 30) or 1, random.randint(-30, 30)) for _ in range(4)]
    found, rho = exactlp.measures(list(zip(*columns)), precision=30), rho_in_the_plane(columns)
    lower, upper = found.rho_interval
    assert found.rho_sign == (rho > 1e-12) - (rho < -1e-12)
    assert lower - 1e-12 <= abs(rho) <= upper + 1e-12
    assert rho <= 0 or upper - lower <= lower / 2**30
    assert not found.rho_sign or abs(rho) >= found.theta


@pytest.mark.parametrize("seed", range(30))
def test_rho_is_at_least_theta_which_is_at_least_two_to_the_minus_4l(seed):
    rows = small_matrix(seed)
    found, support = exactlp.measures(rows), reference_kernel_support(rows)
    assert found.rho_sign == (1 if not support else -1 if len(support) == len(rows[0]) else 0)
    assert found.theta >= Fraction(1, 2 ** (4 * found.encoding_length))
    if found.rho_sign and found.rank:
        assert found.theta <= found.rho_interval[0] <= found.rho_interval[1] <= 1


def test_a_thin_cone_to_many_bits():
    width = 2**300  # ρ² = 1 / (width² + 1)
    lower, upper = exactlp.measures([[width, -width], [1, 1]], precision=200).rho_interval
    assert lower**2 <= Fraction(1, width**2 + 1) <= upper**2 and upper - lower <= lower / 2**200


def test_too_few_bits_are_doubled_until_the_interval_is_narrow(monkeypatch):
    monkeypatch.setattr(goffin, "_SPARE_BITS", -150)
    lower, upper = exactlp.measures([[5, -7, 1], [1, 2, 9]], precision=200).rho_interval
    assert 0 <= upper - lower <= lower / 2**200


def test_fractions_and_the_zero_matrix():
    assert exactlp.measures([["1/2"], ["1/3"]]).delta_squared == 3**2 + 2**2
    zero = exactlp.measures([[0, 0]])
    assert (zero.rank, zero.delta_squared, zero.rho_interval) == (0, 1, None)
