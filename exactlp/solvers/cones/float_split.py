"""Guess all of S* at once, by following the central path in doubles."""

from __future__ import annotations

import numpy as np

from exactlp.solvers.cones.float_nearest import Floats
from exactlp.watch import Watch

_MOST_ITERATIONS = 60  # of the interior-point method
_CLEAR_RATIO = 1e6  # between a weight and its slack, at which a column's side is clear
_LEAST_GAP = 1e-15  # doubles can close it no further
_LEAST_CENTRING = 1e-3  # of Mehrotra's parameter, so that no step makes straight for the boundary
_TINY = 1e-300  # stands in for a divisor of 0


def central_pair(units: Floats, watch: Watch) -> tuple[Floats, Floats]:
    """x, s > 0 that tend to a strictly complementary pair: Ax = 0, s = Aᵀy, xs = 0.

    Mehrotra's predictor and corrector. The columns, given as rows, are rescaled at each iteration
    so that the normal matrix is the identity; left alone it is singular in doubles too soon.
    """
    x, s, image = np.ones(len(units)), np.ones(len(units)), np.zeros(len(units))
    for _ in range(_MOST_ITERATIONS):
        ratio, gap = x / s, x @ s / len(x)
        if gap < _LEAST_GAP or np.maximum(ratio, 1 / ratio).min() > _CLEAR_RATIO:
            break
        weighted = units * np.sqrt(ratio)[:, None]
        try:
            units = units @ np.linalg.inv(np.linalg.cholesky(weighted.T @ weighted)).T
        except np.linalg.LinAlgError:
            break
        dx, ds, _ = _newton(units, x, s, s - image, -x * s, 1.0)
        length = min(_room(x, dx), _room(s, ds), 1.0)
        centring = max((1 - length) ** 3, _LEAST_CENTRING)
        target = centring * gap - x * s - length * dx * ds
        dx, ds, change = _newton(units, x, s, s - image, target, 1 - centring)
        length = min(0.95 * min(_room(x, dx), _room(s, ds)), 1.0)
        x, s, image = x + length * dx, s + length * ds, image + length * change
        watch.stepped()
    return x, s


def _newton(
    units: Floats, x: Floats, s: Floats, excess: Floats, target: Floats, share: float
) -> tuple[Floats, Floats, Floats]:
    """dx, ds and Aᵀdy that remove this share of both residuals, with s dx + x ds = target."""
    change = units @ ((share * x + (target + share * x * excess) / s) @ units)
    ds = change - share * excess
    return (target - x * ds) / s, ds, change


def _room(values: Floats, direction: Floats) -> float:
    """The longest step that keeps the values nonnegative."""
    return float(1 / max((-direction / values).max(), _TINY))
