"""Find constraints that are needed, with no program: look from inside along each one's normal."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from math import ceil, log2

import numpy as np

from exactlp.arithmetic.screening import Screen, doubles
from exactlp.model.proofs import Point
from exactlp.solvers.engine import Engine

_MOST_CELLS = 10**6  # of the dense matrix of normals


def points_beyond_one(engine: Engine) -> Iterator[tuple[int, Point]]:
    """Keys of conditions, each with a point where it alone fails."""
    by_key, size = engine.system.conditions(), len(engine.system.variables)
    keys, conditions = list(by_key), list(by_key.values())
    if len(keys) * size > _MOST_CELLS:
        return
    if any(c.relation == "=" or c.is_strict for c in conditions):
        return
    inner = engine.interior()
    if inner.is_conflict or inner.multipliers:
        return
    normals = [{j: c.direction * entry for j, entry in c.terms.items()} for c in conditions]
    screen = Screen(normals, False, [c.direction * c.value for c in conditions], [None] * len(keys))
    dense = np.zeros((len(keys), size))
    for line, normal in zip(dense, normals):
        line[list(normal)] = doubles(normal.values())
    slacks = doubles([c.slack(inner.point) for c in conditions])
    for k, normal in enumerate(normals):
        engine.watch.tick()
        with np.errstate(all="ignore"):
            nearness = dense @ dense[k] / slacks
            own, nearness[k] = nearness[k], 0
            gap = 1 / max(nearness.max(), own / 2) - 1 / own
        if gap > 0 and np.isfinite(gap):
            unit = Fraction(2) ** (ceil(log2(gap)) - 3)
            length = unit * (Fraction(1 / own) // unit + 2)
            point = Point(x - length * normal.get(j, 0) for j, x in enumerate(inner.point))
            suspects = screen.excesses(point, False)[1]
            if [i for i in suspects if not conditions[i].holds(point)] == [k]:
                yield keys[k], point
