"""Predictor and corrector steps on the homogeneous self-dual embedding, in doubles.

For min c·x subject to Ax + b ≥ 0, the embedding is

    s = Ax + bτ,   Aᵀz = cτ,   κ = −b·z − c·x,   with s, z, τ, κ ≥ 0.

τ and κ are kept as the last entries of s and z. In the limit either τ > 0, and (x, z)/τ is optimal,
or κ > 0, and z proves the program infeasible or x is a ray.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from exactlp.arithmetic.leading_limbs import Floats

_SHARE_OF_THE_ROOM = 0.98  # of the way to the boundary that a step goes
_WORST_CONDITION = 2.0**9  # of the weighted rows; the normal matrix squares it
_CLEAR_RATE = 0.2  # a slack or its dual that changes by a smaller share is staying
_MOST_CORRECTORS = 2  # Gondzio's, in one step
_CENTRAL_BAND = 5.0  # they pull each product to within this factor of the target
_SMALL_TRIANGLE = 48  # up to this order it is inverted whole, and not by halves
_AMPLE_ROOM = 0.9  # a step this long needs no corrector
_LEAST_GAIN = 1.02  # in the length of the step, for a corrector to be kept
_LEAST_CENTRING = 1e-4  # of Mehrotra's parameter, so that no step makes straight for the boundary
_SLOWEST_FALL = 1e-9  # keeps the room finite where nothing falls


class _Direction(NamedTuple):
    x: Floats
    s: Floats
    z: Floats
    room: float  # the longest step that keeps s and z nonnegative


class Iterate:
    """Starts at x = 0 and s = 1, for an A whose columns are far from dependent."""

    def __init__(self, a: Floats, b: Floats, c: Floats, z: Floats) -> None:
        self.a, self.b, self.c = a, b, c
        self.s, self.z = np.ones(len(z)), z
        self._x = np.zeros(len(c))
        self._change = np.eye(len(c))  # from the coordinates of `a` and `_x` to the given ones
        self._factorise()

    @property
    def gap(self) -> float:
        return float(self.s @ self.z) / len(self.s)

    @property
    def is_clear(self) -> bool:
        """Whether one of each pair s, z is heading straight for 0, and the other staying."""
        rates = np.abs(self._affine.s / self.s), np.abs(self._affine.z / self.z)
        return bool(np.minimum(*rates).max() < _CLEAR_RATE)

    def limit(self) -> tuple[list[int], bool]:
        """The rows whose slack seems to vanish, and whether τ seems to stay."""
        vanishing = self._affine.s / self.s < self._affine.z / self.z
        return np.flatnonzero(vanishing[:-1]).tolist(), not vanishing[-1]

    def recentring(self) -> Floats:
        """The change of (x, τ) that puts this point at (0, 1), and makes A/s orthonormal."""
        stretch = self._change @ self._whitening * np.sqrt(self.gap)
        return np.block([[stretch, (self._change @ self._x)[:, None]], [self._x * 0, self.s[-1]]])

    def advance(self) -> None:
        """Mehrotra's step, with Gondzio's corrections towards the centre."""
        s, z, affine = self.s, self.z, self._affine
        length = min(affine.room, 1.0)
        centring = max((1 - length) ** 3, _LEAST_CENTRING)
        centre = centring * self.gap
        target = centre - s * z - length * affine.s * affine.z
        best = self._direction(1 - centring, target)
        for _ in range(_MOST_CORRECTORS):
            if best.room > _AMPLE_ROOM:
                break
            trial = min(1.5 * best.room + 0.2, 1.0)
            products = (s + trial * best.s) * (z + trial * best.z)
            level = (1 - trial) * self.gap + trial * centre
            wanted = np.clip(products, level / _CENTRAL_BAND, level * _CENTRAL_BAND)
            target = target + np.maximum(wanted - products, -level * _CENTRAL_BAND) / trial
            if (other := self._direction(1 - centring, target)).room < _LEAST_GAIN * best.room:
                break
            best = other
        length = min(_SHARE_OF_THE_ROOM * best.room, 1.0)
        self._x = self._x + length * best.x
        self.s, self.z = s + length * best.s, z + length * best.z
        self._factorise()

    def _factorise(self) -> None:
        (s, tau), (z, kappa) = ((v[:-1], v[-1]) for v in (self.s, self.z))
        self._weights = z / s
        weighted = self.a * np.sqrt(self._weights)[:, None]
        lower = np.asarray(np.linalg.cholesky(weighted.T @ weighted), np.float64)
        self._whitening = triangular_inverse(lower).T
        if np.linalg.norm(lower) * np.linalg.norm(self._whitening) > _WORST_CONDITION * len(lower):
            self.a, self.c = self.a @ self._whitening, self.c @ self._whitening
            self._x, self._change = self._x @ lower, self._change @ self._whitening
            self._whitening = np.eye(len(lower))
        self._primal = self.a @ self._x + self.b * tau - s
        self._dual = z @ self.a - self.c * tau
        self._excess = -self.b @ z - self.c @ self._x - kappa
        self._per_tau = self._solve(-self.b, self.c)
        self._affine = self._direction(1.0, -self.s * self.z)

    def _solve(self, rows: Floats, costs: Floats) -> tuple[Floats, Floats]:
        """dx and dz with A dx + dz / weights = rows and Aᵀdz = costs."""
        dx = self._whitening @ (((self._weights * rows) @ self.a - costs) @ self._whitening)
        return dx, self._weights * (rows - self.a @ dx)

    def _direction(self, share: float, target: Floats) -> _Direction:
        """Newton's step that removes this share of the residuals, with s dz + z ds = target."""
        s, z, (x1, z1) = self.s, self.z, self._per_tau
        x0, z0 = self._solve(target[:-1] / z[:-1] - share * self._primal, -share * self._dual)
        wanted = target[-1] / s[-1] - share * self._excess + self.b @ z0 + self.c @ x0
        tau = wanted / (z1 @ (z1 / self._weights) + z[-1] / s[-1])
        dz = np.append(z0 + tau * z1, (target[-1] - z[-1] * tau) / s[-1])
        ds = (target - s * dz) / z
        fastest = max(-(ds / s).min(), -(dz / z).min(), _SLOWEST_FALL)
        return _Direction(x0 + tau * x1, ds, dz, float(1 / fastest))


def triangular_inverse(lower: Floats) -> Floats:
    """By halves. NumPy has no triangular solver, and its general inverse does six times the work.

    >>> triangular_inverse(np.tril(np.ones((99, 99))))[-1, -3:].tolist()
    [0.0, -1.0, 1.0]
    """
    if len(lower) <= _SMALL_TRIANGLE:
        return np.tril(np.linalg.inv(lower.T).T)
    half, inverse = len(lower) // 2, np.zeros_like(lower)
    inverse[:half, :half] = first = triangular_inverse(lower[:half, :half])
    inverse[half:, half:] = second = triangular_inverse(lower[half:, half:])
    inverse[half:, :half] = -second @ (lower[half:, :half] @ first)
    return inverse
