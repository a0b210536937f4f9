"""Wolfe's algorithm in doubles, on an updated orthogonal factorisation."""

from __future__ import annotations

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from exactlp.watch import Watch

Floats: TypeAlias = NDArray[np.float64]

RESOLUTION = 1e-13  # doubles cannot tell a shorter vector from 0
"""The distance below which doubles cannot tell the nearest point from the origin."""

_CYCLES_PER_ROW = 20  # of Wolfe's method, before its point is taken as it is
_TINY = 1e-300  # stands in for a divisor of 0


class _Span:
    """An orthonormal basis of some columns, and the least-squares residual of the last axis.

    Row i of `basis` is the combination `mix[i]` of the columns. `mix` need not be triangular, so a
    column leaves by one reflection.
    """

    def __init__(self, dimension: int) -> None:
        self.size = 0
        self.basis = np.zeros((dimension, dimension))
        self.mix = np.zeros((dimension, dimension))

    def add(self, column: Floats) -> bool:
        k = self.size
        basis = self.basis[:k]
        along = basis @ column
        rest = column - along @ basis
        rest -= (basis @ rest) @ basis  # twice, as once loses the digits that matter here
        length = np.sqrt(rest @ rest)
        if k == len(column) or not length > RESOLUTION / 10:
            return False
        self.basis[k] = rest / length
        self.mix[k, :k] = along @ self.mix[:k, :k] / -length
        self.mix[:k, k] = 0
        self.mix[k, k] = 1 / length
        self.size += 1
        return True

    def drop(self, position: int) -> None:
        """Remove a column. The last column takes its position."""
        k = self.size
        mirror = self.mix[:k, position].copy()
        mirror[-1] += np.copysign(np.sqrt(mirror @ mirror), mirror[-1])
        scaled = mirror[:, None] * (2 / (mirror @ mirror))
        self.basis[:k] -= scaled * (mirror @ self.basis[:k])
        self.mix[:k, :k] -= scaled * (mirror @ self.mix[:k, :k])
        self.mix[:k, position] = self.mix[:k, k - 1]
        self.size -= 1

    def coefficients(self) -> Floats:
        return self.basis[: self.size, -1] @ self.mix[: self.size, : self.size]

    def residual(self) -> Floats:
        basis = self.basis[: self.size]
        residual: Floats = basis[:, -1] @ basis
        residual[-1] -= 1
        residual -= (basis @ residual) @ basis
        return residual


def nearest_point(units: Floats, watch: Watch) -> tuple[list[int], Floats, Floats]:
    """The corral, its weights and the point, for unit vectors given as rows.

    It stops early at a point that separates with a quarter of the best margin.
    """
    count, dimension = units.shape
    lifted = np.hstack([units, np.ones((count, 1))])
    span = _Span(dimension + 1)
    members: list[int] = []
    weights, point, entering = np.zeros(0), units[0], [0]
    batch = 1 + dimension // 24
    for _ in range(_CYCLES_PER_ROW * (dimension + 5)):
        added = [k for k in entering if k not in members and span.add(lifted[k])]
        if not added:
            break
        before = point @ point
        members += added
        weights = _minor_cycles(span, members, np.append(weights, np.zeros(len(added))))
        point = span.residual()[:-1]
        square, products = point @ point, units @ point
        watch.stepped()
        if square < RESOLUTION**2 or 4 * products.min() > square:
            break
        # Several columns enter at once, which saves pricing; one alone guarantees progress.
        widest = np.argsort(products)[: batch if square < before else 1]
        entering = [k for k in widest.tolist() if 2 * products[k] < square]
    return members, weights, point


def _minor_cycles(span: _Span, members: list[int], weights: Floats) -> Floats:
    while True:
        target = span.coefficients()
        blocking = np.flatnonzero(target <= 0)
        if not len(blocking):
            return target
        ratios = weights[blocking] / np.maximum(weights[blocking] - target[blocking], _TINY)
        leaving = int(blocking[ratios.argmin()])
        weights = np.maximum(weights + ratios.min() * (target - weights), 0)
        span.drop(leaving)
        weights[leaving], members[leaving] = weights[-1], members[-1]
        weights = weights[:-1]
        members.pop()
