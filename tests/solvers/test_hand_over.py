"""A bad proposal costs time, never correctness."""

from fractions import Fraction
from math import factorial
from random import Random

import pytest
from gmpy2 import mpq

import exactlp
from benchmarks import generators
from exactlp.arithmetic.flint_algebra import PRIME
from exactlp.solvers.cones import float_proposer
from exactlp.solvers.cones import long_steps as cones
from exactlp.solvers.cones.proposer import Nearest, Partition, Step
from exactlp.solvers.simplex import highs, pivots, refinement
from exactlp.solvers.simplex.program import Basis
from tests.support import as_texts, small_system, sparse_rows, sum_text


class Rubbish:
    def __init__(self, frame, watch):
        columns = frame.columns
        self.random = Random(watch.rescalings)
        self.m, self.n = len(columns[0]), len(columns)

    def vector(self):
        return [self.random.randint(-1, 1) for _ in range(self.m)]

    def weights(self):
        return {
            j: self.random.randint(-5, 5) for j in range(self.n) if self.random.random() < 0.6
        } or {0: 1}

    def conditioning_step(self):
        return None

    def nearest(self):
        return Nearest(self.vector(), self.weights())

    def split(self):
        return Partition(self.weights(), self.vector())

    def long_step(self):
        return Step([self.vector() for _ in range(self.m - 1)] + [[0] * self.m], 0)


def rubbish_basis(doubles, watch, *rest):
    random, count = Random(watch.pivots), len(doubles.lower)
    picks = (frozenset(random.sample(range(count), random.randint(0, count))) for _ in "bu")
    return highs.Guess(Basis(*picks), random.choice(["optimal", "optimal", "infeasible", None]))


def test_rubbish_floats_hand_over_to_integers(monkeypatch):
    monkeypatch.setattr(float_proposer, "FloatProposer", Rubbish)
    monkeypatch.setattr("exactlp.solvers.routes._SMALL_WORK", 0)
    pair = exactlp.max_support(generators.planted(8, 24, 1).rows, "long-step")
    assert len(pair.kernel_support) == 12


@pytest.mark.parametrize("seed", range(5))
def test_the_last_resort_is_the_paper(monkeypatch, seed):
    monkeypatch.setattr(cones, "IntegerProposer", Rubbish)
    monkeypatch.setattr(float_proposer, "FloatProposer", Rubbish)
    rows = generators.planted(6, 16, seed).rows
    pair = exactlp.max_support(rows)
    assert len(pair.kernel_support) == 8
    assert pair.certificate["info"]["method"] == "long-step, rescale-image"
    with pytest.raises(exactlp.LimitReached):
        exactlp.max_support(rows, "long-step")


@pytest.mark.parametrize("seed", range(30))
def test_a_rubbish_basis_is_repaired(monkeypatch, seed):
    rows, texts = sparse_rows(12, 25, seed), as_texts(small_system(seed, ("<=", ">=", "=")))
    support, least = exactlp.max_support(rows).kernel_support, exactlp.minimize("v0", texts)
    monkeypatch.setattr(highs, "guess_basis", rubbish_basis)
    assert exactlp.max_support(rows, "basis").kernel_support == support
    repaired = exactlp.minimize("v0", texts, "basis")
    assert (repaired.claim, repaired.objective) == (least.claim, least.objective)


def test_auto_leaves_a_basis_that_is_too_far_off(monkeypatch):
    rows = sparse_rows(300, 700, 1)
    support = exactlp.max_support(rows).kernel_support
    monkeypatch.setattr(highs, "guess_basis", lambda *a: highs.Guess(None, None))
    monkeypatch.setattr("exactlp.solvers.cones.routes._MOST_REPAIR_PIVOTS", 0)
    monkeypatch.setattr("exactlp.solvers.cones.presolve.Presolved.reduce", lambda self: None)
    pair = exactlp.max_support(rows)
    assert pair.kernel_support == support
    assert (
        "basis" in pair.certificate["info"]["method"]
        and "long-step" in pair.certificate["info"]["method"]
    )


@pytest.mark.parametrize("stage", ["_load", "_read"])
def test_a_failing_highs_only_slows_the_answer(monkeypatch, stage):
    def fail(*arguments):
        raise RuntimeError("HiGHS is broken")

    monkeypatch.setattr(highs._Run, stage, fail)
    assert exactlp.maximize("x + y", ["2 x + y <= 4", "x + 2 y <= 5"], "basis").objective == 3


def test_a_matrix_that_is_singular_modulo_our_prime(monkeypatch):
    monkeypatch.setattr("exactlp.solvers.routes._SMALL_WORK", 0)
    rows = [[1, -1, 1, -1], [1 + PRIME, -1, 1, -1], [0, 0, 0, 0]]
    assert exactlp.max_support(rows).kernel_support == [1, 2, 3]


def test_long_floats_solve_what_is_singular_in_doubles(monkeypatch):
    """On the points 0..d, x^d is within d!/2^d of a polynomial of lower degree, and no nearer."""
    degree, finish = 30, pivots.pivot_to_the_end
    monkeypatch.setattr(
        "exactlp.solvers.simplex.solve.pivot_to_the_end", lambda start, _: finish(start, 0)
    )
    bands = [
        f"-t <= {' + '.join(f'{x**k} c{k}' for k in range(degree))} - {x**degree} <= t"
        for x in range(degree + 1)
    ]
    assert exactlp.minimize("t", bands, "basis").objective == Fraction(factorial(degree), 2**degree)


@pytest.mark.parametrize("base_work", [-(10**9), 10**9], ids=["lifting", "elimination"])
@pytest.mark.parametrize("field", [Fraction, mpq])
@pytest.mark.parametrize("seed", range(4))
def test_each_field_works_with_each_exact_solver(monkeypatch, seed, field, base_work):
    """Left alone, the tests would never use Fraction, as they have loaded gmpy2."""
    rows = generators.uniform(8, 6, seed).rows
    texts = [f"-1/3 <= {sum_text(row)} <= {k}.5" for k, row in enumerate(rows)]
    least = exactlp.minimize("v0 + v1/7", texts, no_floats=True).objective
    monkeypatch.setattr("exactlp.solvers.simplex.vertex.field_for", lambda entries: field)
    monkeypatch.setattr("exactlp.arithmetic.sparse_solve._BASE_WORK", base_work)
    assert (
        len(exactlp.max_support(generators.planted(8, 24, seed).rows, "basis").kernel_support) == 12
    )
    assert exactlp.minimize("v0 + v1/7", texts, "basis").objective == least
    for repair in ("by_magnifying", "by_long_floats"):
        monkeypatch.setattr(refinement, repair, lambda vertex, *rest: vertex)
    monkeypatch.setattr(highs, "guess_basis", rubbish_basis)
    assert exactlp.minimize("v0 + v1/7", texts, "basis").objective == least
