"""A cone that the caller knows only through a separation oracle."""

from __future__ import annotations

from collections.abc import Callable, Collection
from fractions import Fraction
from itertools import islice
from typing import Any, Literal

from exactlp.adapters.arrays import as_vector, at_place
from exactlp.arithmetic.numbers import Number, clear_denominators
from exactlp.arithmetic.vectors import Vector, dot, primitive, roundings, separates
from exactlp.errors import InputError, LimitReached, SolverFault, Stalled
from exactlp.formats.text.floats import FloatRule, Floats
from exactlp.library.request import new_watch
from exactlp.library.results import MatrixResult
from exactlp.model.matrix import Matrix
from exactlp.model.options import Options
from exactlp.model.proofs import Point
from exactlp.paper.rescaling.ellipsoid import Ellipsoid
from exactlp.paper.rescaling.goffin import is_shown_thinner
from exactlp.paper.rescaling.oracle import Cut, is_thinner_than, strict_conic_point
from exactlp.questions.supports import find_pair
from exactlp.sealing import seal
from exactlp.solvers.cones.oracle import by_long_steps, kept_cuts
from exactlp.watch import Watch

_TOO_THIN = "the cone is thinner than min_width, if it has an interior at all"
_CONTRADICTED = "the oracle accepted a point that one of its own cuts rules out"


def interior_point(
    oracle: Callable[[list[int]], Any],
    dimension: int,
    *,
    max_calls: int | None = None,
    time_limit: float | None = None,
    min_width: Any = None,
    floats: FloatRule | None = None,
    method: Literal["auto", "long-step", "rescale-image"] = "auto",
) -> MatrixResult:
    """An integer point `.y` inside a cone, or the proof `.x` that its cuts leave no interior.

    `oracle(v)` returns None if v is inside, and otherwise a vector a with a·v ≤ 0 that is
    positive on the whole interior. LimitReached is raised after `max_calls` or `time_limit`, or
    once the cone is proved thinner than `min_width`. `auto` takes long steps, and `rescale-image`
    is the paper's Algorithms 4 and 5.

    Examples:
        >>> def wedge(v):
        ...     return next((a for a in ([1, -2], [-1, 3]) if a[0] * v[0] + a[1] * v[1] <= 0), None)
        >>> wedge(interior_point(wedge, 2).y) is None
        True
    """
    rule = Floats(floats)
    if type(dimension) is not int or dimension < 1:
        raise InputError(f"the dimension must be a positive integer, not {dimension!r}")
    width = None if min_width is None else at_place(min_width, Floats("decimal"), "min_width")
    if width is not None and width <= 0:
        raise InputError("min_width must be positive")
    if method not in ("auto", "long-step", "rescale-image"):
        raise InputError(f"unknown method {method!r}; choose one of auto, long-step, rescale-image")
    watch = new_watch(time_limit)
    cuts = _Cuts(oracle, dimension, max_calls, width, rule, watch)
    try:
        parts = {"claim": "positive-image", "y": Point(cuts.shortened(cuts.find(method)))}
        used = list(cuts.recent)[-dimension - 1 :]
    except _Empty as empty:
        parts = {"claim": "no-positive-image", "x": Point(empty.weights.values())}
        used = list(empty.weights)
    watch.details["oracle_calls"] = cuts.calls
    return MatrixResult(seal(_matrix(dimension, used)._replace(source="oracle"), parts, watch))


def _matrix(dimension: int, cuts: Collection[Cut]) -> Matrix:
    return Matrix(dimension, [{i: v for i, v in enumerate(a) if v} for a in cuts])


class _Empty(Exception):
    def __init__(self, weights: dict[Cut, int]) -> None:
        self.weights = weights


class _Cuts:
    """Holds the oracle to its word and to the limits, and keeps its latest cuts."""

    def __init__(
        self,
        oracle: Callable[[list[int]], Any],
        dimension: int,
        max_calls: int | None,
        min_width: Number | None,
        floats: Floats,
        watch: Watch,
    ) -> None:
        self.recent: dict[Cut, None] = {}
        self.calls = 0
        self._oracle, self._dimension, self._floats = oracle, dimension, floats
        self._max_calls, self._min_width, self._watch = max_calls, min_width, watch

    def find(self, method: str) -> Vector:
        if method != "rescale-image":
            self._watch.uses("long-step")
            try:
                found = by_long_steps(self._ask, self._dimension, self._review_cuts, self._watch)
            except Stalled:
                if method != "auto":
                    raise
            else:
                if isinstance(found, list):
                    return found
                self._stop_if_empty(sorted(found))
                raise SolverFault("cuts with a positive dependency came out with an interior")
        self._watch.uses("rescale-image")
        return strict_conic_point(self._ask, self._dimension, self._review_ellipsoid, self._watch)

    def shortened(self, y: Vector) -> Vector:
        for v in roundings(y):
            is_candidate = v != y and self._may_call() and separates(v, list(self.recent))
            if is_candidate and not self._ask(v):
                return primitive(v)
        if not separates(y, list(self.recent)):
            raise InputError(_CONTRADICTED)
        return y

    def _ask(self, v: Vector) -> Cut | None:
        if not self._may_call():
            self._stop_if_empty(self.recent)
            raise LimitReached(f"no interior point was found in {self.calls} calls of the oracle")
        self._watch.tick()
        self.calls += 1
        reply = self._oracle(list(v))
        if reply is None:
            if not separates(v, list(self.recent)):
                raise InputError(_CONTRADICTED)
            return None
        cut = self._checked_cut(reply, v)
        if not any(cut):
            raise _Empty({cut: 1})
        self.recent[cut] = self.recent.pop(cut, None)
        surplus = len(self.recent) - kept_cuts(self._dimension, self._watch.rescalings)
        for old in list(islice(self.recent, max(surplus, 0))):
            del self.recent[old]
        return cut

    def _review_cuts(self, cuts: Collection[Cut]) -> None:
        width = self._min_width
        if width is not None and is_shown_thinner(list(cuts), Fraction(width), self._aside()):
            self._stop_if_empty(cuts)
            raise LimitReached(_TOO_THIN)

    def _review_ellipsoid(self, ellipsoid: Ellipsoid) -> None:
        width = self._min_width
        is_thin = width and is_thinner_than(ellipsoid, width.numerator, width.denominator)
        if is_thin or ellipsoid.t.bit_count() == 1:
            self._stop_if_empty(self.recent)
        if is_thin:
            raise LimitReached(_TOO_THIN)

    def _may_call(self) -> bool:
        return self._max_calls is None or self.calls < self._max_calls

    def _checked_cut(self, reply: Any, v: Vector) -> Cut:
        if isinstance(reply, bool):
            raise InputError(f"the oracle must return None or a vector, not {reply}")
        values = as_vector(reply, self._floats, "the oracle's vector")
        if len(values) != self._dimension:
            raise InputError(f"the oracle returned {len(values)} entries, not {self._dimension}")
        cut = tuple(primitive(clear_denominators(values)[0]))
        if dot(cut, v) > 0:
            raise InputError(
                f"the oracle's vector in call {self.calls} does not separate: "
                "a·v must be at most 0, and is positive"
            )
        return cut

    def _stop_if_empty(self, cuts: Collection[Cut]) -> None:
        if cuts:
            matrix = _matrix(self._dimension, cuts)
            x = find_pair(matrix, "image", Options(no_floats=True), self._aside()).x
            if any(x):
                raise _Empty({cut: weight for cut, weight in zip(cuts, x) if weight})

    def _aside(self) -> Watch:
        """The same clock, but not the same counters."""
        aside = Watch(self._watch.time_limit)
        aside.started = self._watch.started
        return aside
