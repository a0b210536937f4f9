"""Exact linear algebra against SymPy and against its own definition."""

import math
from fractions import Fraction
from random import Random

import pytest
import sympy
from gmpy2 import mpq

from benchmarks import generators
from exactlp.arithmetic import array_algebra, elimination, flint_algebra, sparse_solve
from exactlp.arithmetic.dense_solve import Dense
from exactlp.arithmetic.fixed_point import exp_negative, unit_vector
from exactlp.arithmetic.lifting import Lifting
from exactlp.arithmetic.numbers import number_from_text, number_text
from exactlp.arithmetic.vectors import apply, transpose
from tests.support import small_matrix


@pytest.mark.parametrize("algebra", [elimination, flint_algebra, array_algebra])
@pytest.mark.parametrize("seed", range(20))
def test_dense_algebra(algebra, seed):
    rows = small_matrix(seed)
    n, pivots = len(rows[0]), list(sympy.Matrix(rows).rref()[1])
    assert algebra.independent(transpose(rows)) == pivots
    basis = algebra.null_space(rows, n)
    assert len(basis) == n - len(pivots) == sympy.Matrix(basis).rank()
    assert not any(map(any, algebra.products(rows, basis)))
    guess = list(range(1, n + 1))
    snapped = algebra.snap(rows, guess)
    assert not any(apply(rows, snapped))
    ratios = {Fraction(snapped[j], guess[j]) for j in range(n) if j not in pivots}
    assert len(ratios) <= 1 and all(ratio > 0 for ratio in ratios)


@pytest.mark.parametrize("seed", range(20))
def test_independence_without_flint(seed):
    random = Random(seed)
    vectors = [[random.getrandbits(90) - 2**89 for _ in range(9)] for _ in range(1 + seed % 8)]
    assert array_algebra.independent_modulo_prime(vectors)
    dependent = apply(transpose(vectors), range(-3, len(vectors) - 3))
    vectors.insert(random.randrange(len(vectors)), dependent)
    assert not array_algebra.independent_modulo_prime(vectors)


def sparse_square(seed, size=40):
    random = Random(seed)
    rows = {i: {i: mpq(random.randint(1, 999), 1000)} for i in range(size)}
    for _ in range(3 * size):
        rows[random.randrange(size)][random.randrange(size)] = mpq(random.randint(1, 10**6), 7)
    return rows


@pytest.mark.parametrize("work", [0, 10**9], ids=["lifting", "rational"])
@pytest.mark.parametrize("seed", range(6))
def test_sparse_solves_in_both_directions(monkeypatch, work, seed):
    monkeypatch.setattr(sparse_solve, "_BASE_WORK", work)
    monkeypatch.setattr(sparse_solve, "_WORK_PER_ENTRY", 0)
    rows = sparse_square(seed, 40 + 30 * seed)
    solver = sparse_solve.factorise({i: dict(r) for i, r in rows.items()}, rows, mpq, True, int)
    assert isinstance(solver._rest._rest, Lifting) == (work == 0)
    assert solves_both_ways(solver, rows)


def solves_both_ways(solver, rows):
    b = {i: mpq(i - 7, 3) for i in rows}
    (x, scale), (y, multiple) = solver.solve(b, False), solver.solve(b, True)
    return all(
        sum(v * x[j] for j, v in rows[k].items()) == b[k] * scale
        and sum(row.get(k, 0) * y[i] for i, row in rows.items()) == b[k] * multiple
        for k in rows
    )


@pytest.mark.parametrize("least_dense", [10**9, 0], ids=["lifting", "dense"])
def test_an_unlucky_prime_is_not_taken_for_singularity(monkeypatch, least_dense):
    monkeypatch.setattr(sparse_solve, "_BASE_WORK", -(10**9))
    monkeypatch.setattr(sparse_solve, "_LEAST_DENSE_ENTRIES", least_dense)
    first = generators.uniform(7, 8, 1).rows

    def square(gap):
        last = [a + b + gap * (j == 0) for j, (a, b) in enumerate(zip(first[0], first[1]))]
        return {i: dict(enumerate(row)) for i, row in enumerate([*first, last])}

    solver = sparse_solve.factorise(square(flint_algebra.PRIME), range(8), mpq, True, int)
    assert solves_both_ways(solver, square(flint_algebra.PRIME))
    with pytest.raises(sparse_solve.Singular) as singular:
        sparse_solve.factorise(square(0), range(8), mpq, True, int)
    assert len(singular.value.rows) == len(singular.value.columns) == 1


def test_a_dense_core_goes_to_flint():
    entries = generators.uniform(25, 25, 1).rows
    rows = {i: {j: mpq(a, i + j + 1) for j, a in enumerate(r) if a} for i, r in enumerate(entries)}
    solver = sparse_solve.factorise({i: dict(r) for i, r in rows.items()}, rows, mpq, True, int)
    assert isinstance(solver._rest._rest, Dense) and solves_both_ways(solver, rows)


@pytest.mark.parametrize("t", [0, 0.001, 0.6931, 1, 7.5, 30, 500])
def test_fixed_point_exponential(t):
    assert abs(exp_negative(int(t * 2**40), 40) - math.exp(-t) * 2**40) <= 40


def test_unit_vectors_at_any_size():
    for scale in (1, 10**500):
        u = unit_vector([3 * scale, -4 * scale], 60)
        assert abs(5 * u[0] - 3 * 2**60) <= 10 and abs(5 * u[1] + 4 * 2**60) <= 10


def test_numbers_of_any_length_round_trip():
    value = Fraction(-(7**9000), 11**6000)
    assert number_from_text(number_text(value)) == value
