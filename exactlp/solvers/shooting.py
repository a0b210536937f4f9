"""Find constraints that are needed, with no program: look from inside at each one in turn."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import ceil, log2

import numpy as np

from exactlp.arithmetic.numbers import Number
from exactlp.arithmetic.screening import Screen, doubles
from exactlp.model.conditions import Condition
from exactlp.model.proofs import Point
from exactlp.watch import Watch

_MOST_CELLS = 10**6  # of the dense matrix of normals
_TIGHT = 1e-11  # a relative slack, up to which a corner guides the aim at a condition


def points_beyond_one(
    conditions: Sequence[Condition],
    inner: Point,
    watch: Watch,
    corners: Sequence[Sequence[Number]] = (),
) -> Iterator[tuple[int, Point]]:
    """Positions of conditions, each with a point where it alone fails.

    It looks along the normal; or, better, at the middle of the `corners` that lie on the condition.
    Those have one more entry, which is 1 for a vertex and 0 for a ray.
    """
    gaps = [c.slack(inner) for c in conditions]
    if len(conditions) * len(inner) > _MOST_CELLS or not all(gaps):
        return
    normals = [{j: c.direction * entry for j, entry in c.terms.items()} for c in conditions]
    floors = [c.direction * c.value for c in conditions]
    screen = Screen(normals, False, floors, [None] * len(floors))
    dense = np.zeros((len(normals), len(inner)))
    for line, normal in zip(dense, normals):
        line[list(normal)] = doubles(normal.values())
    slacks, start, seen = doubles(gaps), doubles(inner), np.array(list(map(doubles, corners)))
    for k, normal in enumerate(normals):
        watch.tick()
        with np.errstate(all="ignore"):
            back = dense[k]
            if corners:
                row = np.append(back, -doubles([floors[k]]))
                total = seen[abs(seen @ row) <= _TIGHT * (abs(seen) @ abs(row))].sum(axis=0)
                back = start - total[:-1] / total[-1]
            nearness = dense @ back / slacks
            own, nearness[k] = nearness[k], 0
            gap = 1 / max(nearness.max(), own / 2) - 1 / own
        if gap > 0 and own > 0 and np.isfinite(gap):
            unit = Fraction(2) ** (ceil(log2(gap)) - 3)
            length = unit * (Fraction(1 / own) // unit + 2)
            way = dict(enumerate(map(Fraction, back))) if corners else normal
            point = Point(x - length * way.get(j, 0) for j, x in enumerate(inner))
            suspects = screen.excesses(point, False)[1]
            if [i for i in suspects if conditions[i].slack(point) <= 0] == [k]:
                yield from [(k, point)] * (not conditions[k].holds(point))
