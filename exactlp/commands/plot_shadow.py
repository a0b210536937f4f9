"""The picture of a shadow on two variables. Floats here are for the eye only."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from io import BytesIO
from itertools import pairwise

from matplotlib.figure import Figure

from exactlp.arithmetic.numbers import Number, nearest_float
from exactlp.model.answer import Answer
from exactlp.model.conditions import Condition
from exactlp.questions.projection import generators_of, shadow_of

_Corners = list[Sequence[Number]]


def draw_shadow(answer: Answer, kept: Sequence[str], picture_format: str) -> bytes:
    """What a strict row takes away is dashed or hollow. An unbounded shadow runs off the edge."""
    figure = Figure(figsize=(6, 4.5), dpi=110, layout="constrained")
    axes, found = figure.subplots(), generators_of(answer)
    assert found is not None
    rows = [c for row in shadow_of(answer, kept).constraints for c in row.conditions()]
    share = Fraction(1, 2 if found.rays or found.lines else 20)
    (left, right), (low, high) = (_view([v[j] for v in found.vertices], share) for j in (0, 1))
    corners: _Corners = [(left, low), (right, low), (right, high), (left, high)]
    for c in rows:
        for half in c.halves():
            corners = _clipped(corners, half)
    if corners:
        axes.fill(*_floats(corners), color="C0", alpha=0.25, lw=0)
    else:
        axes.text(0.5, 0.5, "the shadow is empty", ha="center", transform=axes.transAxes)
    for edge in pairwise([*corners, *corners[:1]]):
        if tight := [c for c in rows if not any(map(c.slack, edge))]:
            axes.plot(*_floats(edge), "--" if any(c.is_strict for c in tight) else "-", color="C0")
    for vertex in found.vertices if not found.lines else ():
        fill = "C0" if all(c.holds(vertex) for c in rows) else "white"
        axes.plot(*_floats([vertex]), "o", color="C0", markerfacecolor=fill, ms=4)
    x, y = _floats([(left, low), (right, high)])
    axes.set(xlim=x, ylim=y)
    axes.set_xlabel(kept[0], parse_math=False)
    axes.set_ylabel(kept[1], parse_math=False)
    axes.grid(alpha=0.25)
    figure.savefig(picture := BytesIO(), format=picture_format)
    return picture.getvalue()


def _view(values: Sequence[Fraction], share: Fraction) -> tuple[Number, Number]:
    least, greatest = min(values, default=0), max(values, default=0)
    room = share * (greatest - least) or max(least, -least, 1)
    return least - room, greatest + room


def _clipped(corners: _Corners, c: Condition) -> _Corners:
    kept: _Corners = []
    for start, end in pairwise([*corners, *corners[:1]]):
        a, b = c.slack(start), c.slack(end)
        kept += [start] * (a >= 0)
        if a * b < 0:
            kept.append([x + (y - x) * Fraction(a) / (a - b) for x, y in zip(start, end)])
    return kept


def _floats(points: Sequence[Sequence[Number]]) -> list[list[float]]:
    return [list(map(nearest_float, axis)) for axis in zip(*points)]
