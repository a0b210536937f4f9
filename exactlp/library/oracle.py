"""A cone that the caller knows only through a separation oracle."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, Literal

from exactlp.arithmetic.numbers import Number, clear_denominators
from exactlp.arithmetic.vectors import Vector, dot, primitive, roundings, separates
from exactlp.cone.answer import matrix_json, texts
from exactlp.cone.matrix import Matrix
from exactlp.errors import InputError, LimitReached
from exactlp.library.arrays import as_vector, at_place
from exactlp.library.request import new_watch
from exactlp.library.results import MatrixResult
from exactlp.library.scalars import check_float_rule
from exactlp.long_steps.cones import in_integers
from exactlp.rescaling.ellipsoid import Ellipsoid
from exactlp.rescaling.oracle import Cut, is_thinner_than, strict_conic_point
from exactlp.sealing import seal
from exactlp.watch import Watch


def interior_point(
    oracle: Callable[[list[int]], Any],
    dimension: int,
    *,
    max_calls: int | None = None,
    time_limit: float | None = None,
    min_width: Any = None,
    floats: Literal["decimal", "binary"] | None = None,
) -> MatrixResult:
    """An integer point `.y` inside a cone, or the proof `.x` that its cuts leave no interior.

    `oracle(v)` returns None if v is inside, and otherwise a vector a with a·v ≤ 0 that is
    positive on the whole interior. LimitReached is raised after `max_calls` or `time_limit`, or
    once the cone is proved thinner than `min_width`.

    >>> def wedge(v):
    ...     return next((a for a in ([1, -2], [-1, 3]) if a[0] * v[0] + a[1] * v[1] <= 0), None)
    >>> wedge(interior_point(wedge, 2).y) is None
    True
    """
    check_float_rule(floats)
    if type(dimension) is not int or dimension < 1:
        raise InputError(f"the dimension must be a positive integer, not {dimension!r}")
    width = None if min_width is None else at_place(min_width, "decimal", "min_width")
    if width is not None and width <= 0:
        raise InputError("min_width must be positive")
    watch = new_watch(time_limit)
    watch.uses("strict-conic-feasibility")
    session = _Session(oracle, dimension, max_calls, width, floats, watch)
    try:
        y = session.shortened(strict_conic_point(session.ask, dimension, session.review, watch))
        claim, proof = "positive-image", {"y": texts(y)}
    except _Empty as empty:
        claim, proof = "no-positive-image", {"x": texts(empty.x)}
    columns: list[dict[int, Number]] = [{i: v for i, v in enumerate(a) if v} for a in session.cuts]
    problem = matrix_json(Matrix(dimension, columns)) | {"source": "oracle"}
    return MatrixResult(seal(claim, problem, proof, watch))


class _Empty(Exception):
    def __init__(self, x: Vector) -> None:
        self.x = x


class _Session:
    """Holds the oracle to its word, and keeps its cuts."""

    def __init__(
        self,
        oracle: Callable[[list[int]], Any],
        dimension: int,
        max_calls: int | None,
        min_width: Number | None,
        floats: str | None,
        watch: Watch,
    ) -> None:
        self.cuts: dict[Cut, None] = {}
        self._oracle, self._dimension, self._floats = oracle, dimension, floats
        self._max_calls, self._min_width, self._watch = max_calls, min_width, watch
        self._calls = self._cuts_reviewed = 0

    def ask(self, v: Vector) -> Cut | None:
        if not self._may_call():
            self._stop_if_empty()
            raise LimitReached(f"no interior point was found in {self._calls} calls of the oracle")
        self._watch.tick()
        self._calls += 1
        reply = self._oracle(list(v))
        if reply is None:
            if not separates(v, list(self.cuts)):
                raise InputError("the oracle accepted a point that one of its own cuts rules out")
            return None
        cut = self._checked_cut(reply, v)
        self.cuts[cut] = None
        if not any(cut):
            self._stop_if_empty()
        return cut

    def review(self, ellipsoid: Ellipsoid) -> None:
        if ellipsoid.rescalings.bit_count() == 1:
            self._stop_if_empty()
        width = self._min_width
        if width is not None and is_thinner_than(ellipsoid, width.numerator, width.denominator):
            self._stop_if_empty()
            raise LimitReached("the cone is thinner than min_width, if it has an interior at all")

    def shortened(self, y: Vector) -> Vector:
        for v in roundings(y):
            if v != y and self._may_call() and separates(v, list(self.cuts)) and not self.ask(v):
                return primitive(v)
        if not separates(y, list(self.cuts)):
            raise InputError("the oracle accepted a point that one of its own cuts rules out")
        return y

    def _may_call(self) -> bool:
        return self._max_calls is None or self._calls < self._max_calls

    def _checked_cut(self, reply: Any, v: Vector) -> Cut:
        if isinstance(reply, bool):
            raise InputError(f"the oracle must return None or a vector, not {reply}")
        values = as_vector(reply, self._floats, "the oracle's vector")
        if len(values) != self._dimension:
            raise InputError(f"the oracle returned {len(values)} entries, not {self._dimension}")
        cut = tuple(primitive(clear_denominators(values)[0]))
        if dot(cut, v) > 0:
            raise InputError(
                f"the oracle's vector in call {self._calls} does not separate: "
                "a·v must be at most 0, and is positive"
            )
        return cut

    def _stop_if_empty(self) -> None:
        if len(self.cuts) > self._cuts_reviewed:
            self._cuts_reviewed = count = len(self.cuts)
            aside = Watch(self._watch.time_limit)  # the same clock, but not the same counters
            aside.started = self._watch.started
            x = in_integers(list(self.cuts), aside, decisive=set(range(count))).x
            if any(x):
                raise _Empty(primitive(x))
