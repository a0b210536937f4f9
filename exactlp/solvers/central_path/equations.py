"""Eliminate equations: a basis of their null space, to as many bits as the frame keeps."""

from __future__ import annotations

import numpy as np
from gmpy2 import context, get_exp, mpfr, mul_2exp

from exactlp.arithmetic.leading_limbs import Factor
from exactlp.arithmetic.vectors import Vectors, longest
from exactlp.errors import Stalled
from exactlp.watch import Watch

_GUARD_BITS = 32  # kept beyond those wanted, for rounding to eat
_MOST_ATTEMPTS = 8  # at finding a precision that outlasts the cancellation


class NullSpace:
    """The last coordinate, τ, stays free. So do all but one other for each equation.

    The exact basis has entries as long as all the equations together, and the frame has no use
    for most of their bits.
    """

    def __init__(self, equations: Vectors, watch: Watch) -> None:
        self._equations, self._watch = equations, watch
        self._pivots: list[int] = []
        self._cancelled = max(map(longest, equations))  # a first guess
        self._known: dict[int, Factor] = {}

    def factor(self, bits: int) -> Factor:
        """Its columns are the basis. Whatever `bits` is, they are the same vectors."""
        if bits not in self._known:
            size = len(self._equations[0])
            reduced = self._reduced(bits)
            free = sorted(set(range(size)).difference(self._pivots))
            with context(precision=bits + _GUARD_BITS):
                rows = [[-int(mul_2exp(a, bits)) for a in row] for row in reduced[:, free]]
            self._known[bits] = Factor.substituting(dict(zip(self._pivots, rows)), bits)
        return self._known[bits]

    def _reduced(self, bits: int) -> np.ndarray:
        for _ in range(_MOST_ATTEMPTS):
            with context(precision=bits + self._cancelled + _GUARD_BITS):
                reduced, pivots, cancelled = self._eliminate()
            if cancelled <= self._cancelled:
                self._pivots = pivots
                return reduced
            self._cancelled = 2 * min(cancelled, bits + self._cancelled + _GUARD_BITS)
        raise Stalled("the equations are too nearly dependent to eliminate")

    def _eliminate(self) -> tuple[np.ndarray, list[int], int]:
        """Gauss and Jordan's method. The smallest pivot tells how many bits have cancelled."""
        rows = np.array([list(map(mpfr, row)) for row in self._equations], object)
        sizes = [longest(row[:-1]) for row in self._equations]
        live, pivots, cancelled = list(range(rows.shape[1])), [], 0
        for i, row in enumerate(rows):
            j = self._pivots[i] if self._pivots else max(live[:-1], key=lambda k: abs(row[k]))
            if not row[j]:
                return rows, [], 1 << 62
            cancelled = max(cancelled, sizes[i] - get_exp(row[j]))
            live.remove(j)
            pivots.append(j)
            row[live] = unit = row[live] / row[j]
            others = [h for h in np.flatnonzero(rows[:, j]).tolist() if h != i]
            rows[np.ix_(others, live)] -= np.outer(rows[others, j], unit)
            self._watch.tick()
        return rows, pivots, cancelled
