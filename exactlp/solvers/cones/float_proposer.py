"""Proposals for the long steps in doubles."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from exactlp.arithmetic.vectors import Vector, shortest_rounding
from exactlp.solvers.cones.float_nearest import RESOLUTION, Floats, nearest_point
from exactlp.solvers.cones.float_split import central_pair
from exactlp.solvers.cones.frame import Frame
from exactlp.solvers.cones.proposer import Nearest, Partition, Step
from exactlp.watch import Watch

_STEP_BITS = 10  # kept of a rescaling, when it is rounded to integers
_WORST_CONDITION = 1e6  # of the columns. A worse one is stretched away first
_DEEPEST_STRETCH = 2.0**-48  # doubles cannot see a thinner direction
_WEIGHT_BITS = 30  # kept of each weight, when it is rounded to an integer
_CLEAR_MARGIN = 2.0**-44  # a direction that separates by more is worth an exact test


class FloatProposer:
    def __init__(self, frame: Frame, watch: Watch) -> None:
        self._watch = watch
        values, shifts = frame.short().doubles(with_tiny_entries=True)
        exponents = np.frexp(np.abs(values).max(axis=1))[1]
        values = np.ldexp(values, -exponents[:, None])
        self._norms = np.linalg.norm(values, axis=1)  # times 2^exponent
        self._exponents = exponents + shifts
        self._units: Floats = values / self._norms[:, None]

    def conditioning_step(self) -> Step | None:
        """Make the rows orthonormal, as far as doubles see them."""
        units = self._units
        eigenvalues = np.linalg.eigvalsh(units.T @ units)
        if eigenvalues[0] * _WORST_CONDITION**2 > eigenvalues[-1]:
            return None
        row_exponents = np.frexp(np.maximum(np.abs(units).max(axis=0), 2.0**-900))[1]
        triangle = np.linalg.qr(np.ldexp(units, -row_exponents), mode="r")
        _, singular, axes = np.linalg.svd(triangle)
        singular = np.pad(singular / singular[0], (0, len(axes) - len(singular)))
        rows, gain = _integer_step(axes, np.maximum(singular, _DEEPEST_STRETCH))
        shifts = (row_exponents.max() - row_exponents).tolist()
        return Step([[a << shift for a, shift in zip(row, shifts)] for row in rows], gain)

    def nearest(self) -> Nearest:
        self._members, self._weights, point = nearest_point(self._units, self._watch)
        self._distance = float(np.linalg.norm(point))
        separating = self._distance > RESOLUTION and (self._units @ point).min() > 0
        direction = None
        if separating:
            direction = _integers(point, 60)
            direction = shortest_rounding(direction, self._separates_clearly) or direction
        return Nearest(direction, self._column_weights(self._members, self._weights))

    def split(self) -> Partition | None:
        with np.errstate(all="ignore"):
            x, s = central_pair(self._units, self._watch)
        inside = x > s
        if not np.isfinite(x * s).all() or not inside.any():
            return None
        heaviest = np.argsort(-x * inside)[: inside.sum()]
        y: Floats = np.zeros(self._units.shape[1])
        if not inside.all():
            y += np.linalg.lstsq(
                self._units.T @ self._units, (s * ~inside) @ self._units, rcond=None
            )[0]
        return Partition(self._column_weights(heaviest.tolist(), x[heaviest]), _integers(y, 40))

    def long_step(self) -> Step:
        terms = self._units[self._members] * self._weights[:, None]
        _, singular, axes = np.linalg.svd(terms / max(self._distance, RESOLUTION))
        singular = np.pad(singular, (0, len(axes) - len(singular)))
        return _integer_step(axes, np.sqrt(1 + singular**2))

    def _separates_clearly(self, direction: Vector) -> bool:
        v = np.array(direction, np.float64)
        return bool((self._units @ v).min() > _CLEAR_MARGIN * np.linalg.norm(v))

    def _column_weights(self, members: Sequence[int], weights: Floats) -> dict[int, int]:
        """Turn weights on the unit columns into integer weights on the columns themselves."""
        mantissas, exponents = np.frexp(weights / self._norms[members])
        exponents = exponents - self._exponents[members]
        integers = np.ldexp(mantissas, _WEIGHT_BITS).astype(np.int64).tolist()
        shifts = (exponents - exponents.min()).tolist()
        return {k: value << shift for k, value, shift in zip(members, integers, shifts)}


def _integers(v: Floats, bits: int) -> Vector:
    integers: Vector = np.rint(v / (np.abs(v).max() or 1) * 2.0**bits).astype(np.int64).tolist()
    return integers


def _integer_step(axes: Floats, widths: Floats) -> Step:
    """The matrix that divides each axis by its width, scaled and rounded."""
    stretch = widths.max() / widths
    rows = np.rint(axes * (stretch * 2**_STEP_BITS)[:, None]).astype(np.int64).tolist()
    return Step(rows, int(2 * np.log2(widths / widths.min()).sum()))
