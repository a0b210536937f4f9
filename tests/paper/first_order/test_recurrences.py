"""The accelerated inner methods, against their recurrences typed in plain vectors."""

from itertools import islice
from math import log, sqrt
from random import Random

import numpy as np
import pytest

from exactlp.arithmetic.fixed_point import unit_vector
from exactlp.paper.first_order.mirror_prox import mirror_prox
from exactlp.paper.first_order.smoothed_perceptron import smoothed_perceptron
from exactlp.paper.first_order.unit_columns import unit_gram
from exactlp.paper.first_order.wolfe import corrals
from exactlp.watch import Watch

BITS, STEPS = 80, 40


def columns(seed, size=3, count=7, lift=9):
    """Most lie on one side, so that y grows until the unit ball stops it."""
    random = Random(seed)
    whole = [
        [random.randint(-9, 9) + lift * (i == 0) or 1 for i in range(size)] for _ in range(count)
    ]
    units = np.array(whole) / np.linalg.norm(whole, axis=1, keepdims=True)
    return unit_gram([unit_vector(a, BITS) for a in whole], BITS), units


def softmin(values):
    weights = np.exp(min(values) - values)
    return weights / weights.sum()


def typed_smoothed_perceptron(A):
    y, mu = np.full(len(A), 1 / len(A)), 2.0
    x = softmin(A @ (y @ A) / mu)
    for k in range(STEPS):
        yield from (y, x)
        theta = 2 / (k + 3)
        y = (1 - theta) * (y + theta * x) + theta**2 * softmin(A @ (y @ A) / mu)
        mu *= 1 - theta
        x = (1 - theta) * x + theta * softmin(A @ (y @ A) / mu)


def typed_mirror_prox(A):
    eta = sqrt(2 * len(A).bit_length() * log(2))
    losses, y, x_sum, y_sum = np.zeros((4, len(A)))

    def projected(weights):
        return weights / max(1, np.linalg.norm(weights @ A))

    for _ in range(STEPS):
        x_ahead, y_ahead = softmin(losses + eta * A @ (y @ A)), projected(y + softmin(losses) / eta)
        losses, y = losses + eta * A @ (y_ahead @ A), projected(y + x_ahead / eta)
        x_sum, y_sum = x_sum + x_ahead, y_sum + y_ahead
        yield from (y_sum, x_sum)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    ("method", "typed"),
    [(smoothed_perceptron, typed_smoothed_perceptron), (mirror_prox, typed_mirror_prox)],
)
def test_each_iterate_is_tested_and_is_the_typed_one(method, typed, seed):
    (gram, A), seen = columns(seed), []
    gram.outcome = lambda x, _: seen.append(np.array(x, float) / gram.one) or len(seen) >= 2 * STEPS
    method(gram, 100, Watch())
    assert np.array(seen) == pytest.approx(np.array(list(typed(A))), abs=1e-9)


def typed_wolfe(A):
    members, weights = [0], np.ones(1)
    while True:
        yield members, weights
        y = weights @ A[members]
        if min(A @ y) > y @ y - 1e-12:
            return
        members, weights = [*members, int(np.argmin(A @ y))], np.append(weights, 0)
        while True:
            affine = np.linalg.solve(A[members] @ A[members].T + 1, np.ones(len(members)))
            if min(affine := affine / affine.sum()) > 0:
                break
            length, leaving = min(
                (w / (w - a), i) for i, (w, a) in enumerate(zip(weights, affine)) if a <= 0
            )
            weights = np.delete(weights + length * (affine - weights), leaving)
            members = members[:leaving] + members[leaving + 1 :]
        weights = affine


def test_wolfes_corrals_are_the_typed_ones():
    dropped = 0
    for seed in range(60):
        gram, A = columns(seed, size=12, count=80, lift=6)
        typed = list(typed_wolfe(A))
        ours = list(islice(corrals(gram, Watch()), len(typed)))
        assert [c.members for c in ours] == [members for members, _ in typed]
        assert np.array(ours[-1].weights, float) / gram.one == pytest.approx(typed[-1][1], abs=1e-8)
        dropped += len(typed) - len(typed[-1][0])
    assert dropped > 50
