"""What the flags run, against the literal algorithms: every step count, potential and removal."""

import math
from decimal import localcontext
from random import Random

import pytest

from benchmarks import generators
from exactlp.adapters.arrays import as_matrix
from exactlp.arithmetic.vectors import dot, transpose
from exactlp.formats.text.floats import Floats
from exactlp.model.options import Options, Request
from exactlp.paper.rescaling.oracle import strict_conic_point
from exactlp.questions.asking import ask
from exactlp.watch import Watch
from tests.paper.rescaling import literal

AMORTIZED = {"rescale-kernel": literal.algorithm_6, "rescale-image": literal.algorithm_8}
BASIC = {"rescale-kernel-basic": literal.basic_kernel, "rescale-image-basic": literal.basic_image}


@pytest.fixture(autouse=True)
def long_decimals():
    with localcontext(prec=literal.DIGITS):
        yield


class FirstAlgorithm(Watch):
    """Logs as `literal` does, until the algorithm for the other side starts."""

    def __init__(self):
        super().__init__(listener=self.note)
        self.events, self.starts, self.final_steps = [], 0, None

    def note(self, watch, event):
        self.starts += event.kind == "start"
        if self.starts == 2 and self.final_steps is None:
            self.final_steps = self.steps
        if self.starts == 1 and event.kind == "rescaling":
            top, bottom = map(int, event.state.potential())
            self.events.append((event.kind, self.steps, math.log2(top) - math.log2(bottom)))
        if self.starts == 1 and event.kind == "removal":
            self.events.append((event.kind, self.steps, sorted(event.columns)))

    def assert_follows(self, log):
        for ours, theirs in zip(self.events, log.events, strict=True):
            assert ours[:2] == theirs[:2]
            is_removal = ours[0] == "removal"
            assert ours[2] == (theirs[2] if is_removal else pytest.approx(theirs[2], abs=1e-6))
        assert (self.steps if self.final_steps is None else self.final_steps) == log.steps


def ours(rows, goal, method, inner=None):
    watch = FirstAlgorithm()
    ask(as_matrix(rows, Floats()), Request(goal, Options(method, inner, "theta")), watch)
    return watch


def degenerate(seed):
    """Three columns surround 0 in a plane, and three more lie on one side of it."""
    random = Random(seed)
    u, v = ([random.randint(1, 6), s * random.randint(1, 6), 0] for s in (1, -1))
    columns = [u, v, [-2 * a - b for a, b in zip(u, v)]]
    columns += [[*random.sample(range(-6, 7), 2), random.randint(1, 4)] for _ in range(3)]
    random.shuffle(columns)
    first, second, third = transpose(columns)
    return [first, [a + b for a, b in zip(second, third)], [a - b for a, b in zip(first, third)]]


def with_dependent_row(rows):
    return [[3 * a - b for a, b in zip(rows[0], rows[1])], *rows]


def thin(seed, sign):
    return generators.nearly_degenerate(3, 7, seed, 7, sign).rows


def literal_input(rows):
    A = literal.columns_of(rows)
    return literal.with_full_row_rank(A), literal.theta_of(A)


@pytest.mark.parametrize("method", [*AMORTIZED, *BASIC])
@pytest.mark.parametrize("seed", [1, 2])
def test_the_maximum_support_algorithms_step_by_step(method, seed):
    rows = with_dependent_row(degenerate(seed)) if seed % 2 else degenerate(seed)
    step = [literal.von_neumann_step] * ("image" in method)
    (AMORTIZED | BASIC)[method](*literal_input(rows), *step, log := literal.Log())
    assert {kind for kind, *_ in log.events} == {"rescaling", "removal"}
    ours(rows, "max-support", method).assert_follows(log)


@pytest.mark.parametrize("seed", range(4))
def test_algorithm_1_step_by_step(seed):
    rows = with_dependent_row(thin(seed, -1)) if seed % 2 else thin(seed, -1)
    log = literal.Log()
    assert literal.algorithm_1(*literal_input(rows), log) is None and log.events
    ours(rows, "kernel", "rescale-kernel").assert_follows(log)


@pytest.mark.parametrize("inner", literal.STEPS)
@pytest.mark.parametrize("seed", range(2))
def test_algorithms_2_and_3_step_by_step(inner, seed):
    rows = with_dependent_row(thin(seed, 1)) if seed % 2 else thin(seed, 1)
    log = literal.Log()
    assert literal.algorithm_3(*literal_input(rows), literal.STEPS[inner], log) is None
    assert log.events
    ours(rows, "image", "rescale-image", inner).assert_follows(log)


@pytest.mark.parametrize("seed", range(3))
def test_algorithms_4_and_5_step_by_step(seed):
    columns = list(map(tuple, transpose(thin(seed, 1))))

    def oracle(v):
        return next((a for a in columns if dot(a, v) <= 0), None)

    literal.algorithm_5(oracle, 3, log := literal.Log())
    strict_conic_point(oracle, 3, lambda ellipsoid: None, watch := FirstAlgorithm())
    assert log.events
    watch.assert_follows(log)
