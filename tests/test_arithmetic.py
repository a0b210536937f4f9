"""Exact linear algebra against SymPy and against its own definition."""

import math
from fractions import Fraction
from random import Random

import pytest
import sympy
from gmpy2 import mpq

from exactlp.arithmetic import array_algebra, elimination, flint_algebra, sparse_solve
from exactlp.arithmetic.fixed_point import exp_negative, unit_vector
from exactlp.arithmetic.lifting import Lifting
from exactlp.arithmetic.limbs import LimbVectors, suits_limbs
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


def edgy_vectors(random, count, size, bits):
    """Entries at and beside the powers of two where a limb carries or changes sign."""

    def entry():
        near = (1 << random.randint(0, bits)) + random.randint(-1, 1)
        return random.choice((-1, 0, 1, 1)) * random.choice((near, random.getrandbits(bits)))

    return [[entry() for _ in range(size)] for _ in range(count)]


@pytest.mark.parametrize("bits", [1, 14, 15, 16, 31, 64, 300, 2500])
@pytest.mark.parametrize("size", [1, 7, 40])
def test_limb_products_are_exact(bits, size):
    random = Random(bits * size)
    exact = edgy_vectors(random, 60, size, bits)
    limbs = LimbVectors.of(exact)
    for factor_bits in (1, 58, 127):
        assert list(limbs) == exact and limbs[2:9] == exact[2:9]
        for vector, floats, shift in zip(exact, *limbs.approximate()):
            errors = (abs(Fraction(f) * 2**shift - a) for f, a in zip(floats, vector))
            assert max(errors) * 2**48 <= max(map(abs, vector))
        rows = edgy_vectors(random, size, size, factor_bits)
        limbs, exact = limbs.times(rows), [apply(rows, v) for v in exact]
    assert list(limbs) == exact


def test_limb_products_of_the_largest_limbs():
    lowest = -sum(2**15 << 16 * k for k in range(7))
    vectors = [[lowest] * 5000, [-lowest - 1] * 5000]
    assert list(LimbVectors.of(vectors).times(vectors)) == [apply(vectors, v) for v in vectors]


def test_limbs_show_a_vector_that_a_product_made_zero():
    limbs = LimbVectors.of([[2**70, -(2**70)], [1, 2]])
    assert [0, 0] not in limbs and [1, 2] in limbs
    assert [0, 0] in limbs.times([[1, 1], [3, 3]])


def test_one_long_entry_does_not_pad_the_others():
    rows, vectors = [[1, 2], [3, 4]], [[1, 1]] * 20 + [[1, 2**5000]]
    assert not suits_limbs(rows, vectors)
    assert array_algebra.products(rows, vectors) == [apply(rows, v) for v in vectors]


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
    b = {i: mpq(i - 7, 3) for i in rows}
    x, scale = solver.solve(b, transposed=False)
    assert all(sum(v * x[j] for j, v in row.items()) == b[i] * scale for i, row in rows.items())
    y, scale = solver.solve(b, transposed=True)
    assert all(sum(row.get(j, 0) * y[i] for i, row in rows.items()) == b[j] * scale for j in rows)


def test_an_unlucky_prime_is_not_taken_for_singularity(monkeypatch):
    monkeypatch.setattr(sparse_solve, "_BASE_WORK", -(10**9))
    rows = {0: {0: 1, 1: 1}, 1: {0: 1, 1: 1 + flint_algebra.PRIME}}
    x, scale = sparse_solve.factorise(rows, [0, 1], mpq, True, int).solve({1: 1}, False)
    assert (x, scale) == ({0: -1, 1: 1}, flint_algebra.PRIME)
    with pytest.raises(sparse_solve.Singular):
        sparse_solve.factorise({0: {0: 1, 1: 2}, 1: {0: 2, 1: 4}}, [0, 1], mpq, True, int)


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
