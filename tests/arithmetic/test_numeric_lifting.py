"""Exact solutions from HiGHS's factors, against rational elimination."""

from fractions import Fraction
from random import Random

import pytest

from exactlp.arithmetic.sparse_solve import factorise
from exactlp.solvers.simplex.guided_solve import GuidedFactors


def tick():
    pass


def guided(rows, afresh=lambda: pytest.fail("doubles should have sufficed")):
    return GuidedFactors(rows, sorted(rows), Fraction, tick, afresh)


def values(solved):
    return {key: Fraction(x) / solved[1] for key, x in solved[0].items()}


@pytest.mark.parametrize("transposed", [False, True])
@pytest.mark.parametrize("digits", [1, 12, 400], ids=lambda d: f"a side of {d} digits")
@pytest.mark.parametrize("seed", range(4))
def test_it_agrees_with_elimination(seed, digits, transposed):
    random, keys = Random(seed), range(3, 100, 3)

    def number(digits):
        return Fraction(random.randint(1, 10**digits) * random.choice((-1, 1)), 10 ** (seed % 3))

    rows = {i: {j: number(seed + 1) for j in {i, *random.sample(keys, 4)}} for i in keys}
    b = {i: number(digits) for i in random.sample(keys, 9)}
    exact = factorise({i: dict(row) for i, row in rows.items()}, keys, Fraction, False, tick)
    factors = guided(rows)
    assert factors.is_sound
    assert values(factors.solve(b, transposed)) == values(exact.solve(b, transposed))


@pytest.mark.parametrize(
    "entry",
    [lambda i, j: i + j + 1, lambda i, j: Fraction(1, i + j + 1), lambda i, j: 3 ** (i * j + 40)],
    ids=["singular", "Hilbert's", "too long"],
)
def test_a_matrix_beyond_doubles_is_declined(entry):
    assert not guided({i: {j: entry(i, j) for j in range(14)} for i in range(14)}).is_sound


def test_a_wrong_proposal_is_caught(monkeypatch):
    rows = {0: {0: 2, 1: 1}, 1: {0: 1, 1: 3}}
    factors = guided(rows, lambda: factorise(rows, [0, 1], Fraction, False, tick))
    monkeypatch.setattr("exactlp.solvers.simplex.guided_solve.lift", lambda *a: ([3, -1], 4))
    assert values(factors.solve({0: 1}, False)) == {0: Fraction(3, 5), 1: Fraction(-1, 5)}
