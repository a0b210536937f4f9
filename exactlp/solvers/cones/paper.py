"""From the paper's algorithms to a complementary pair.

Each of them finds one side. A certificate needs both, so the other side's full-support algorithm
then runs on the columns that are left. That also confirms a threshold above θ_A.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

from exactlp.arithmetic.vectors import Vector, Vectors, dot, scatter
from exactlp.errors import SolverFault
from exactlp.paper.first_order.dunagan_vempala import dunagan_vempala
from exactlp.paper.first_order.gram import FirstOrderMethod
from exactlp.paper.first_order.mirror_prox import mirror_prox
from exactlp.paper.first_order.perceptron import perceptron
from exactlp.paper.first_order.smoothed_perceptron import smoothed_perceptron
from exactlp.paper.first_order.von_neumann import von_neumann
from exactlp.paper.first_order.wolfe import wolfe
from exactlp.paper.rescaling.coordinate_descent import coordinate_descent
from exactlp.paper.rescaling.ellipsoid import Ellipsoid
from exactlp.paper.rescaling.image import find_image_point
from exactlp.paper.rescaling.image_state import ImageState
from exactlp.paper.rescaling.kernel import find_kernel_point
from exactlp.paper.rescaling.kernel_state import KernelState
from exactlp.paper.rescaling.max_image import max_image
from exactlp.paper.rescaling.max_image_basic import basic_max_image
from exactlp.paper.rescaling.max_kernel import max_kernel
from exactlp.paper.rescaling.max_kernel_basic import basic_max_kernel
from exactlp.paper.rescaling.measures import greedy_measures
from exactlp.paper.rescaling.pair import Pair
from exactlp.paper.rescaling.span import Span
from exactlp.paper.rescaling.stretch import Stretch
from exactlp.paper.rescaling.threshold import RuledOut, Threshold
from exactlp.solvers.cones.shortcuts import WithShortcuts, separator_near
from exactlp.watch import Watch

INNER_METHODS: dict[str, FirstOrderMethod] = {
    "von-neumann": von_neumann,
    "perceptron": perceptron,
    "dunagan-vempala": dunagan_vempala,
    "wolfe": wolfe,
    "smoothed-perceptron": smoothed_perceptron,
    "mirror-prox": mirror_prox,
}
_KERNEL_METHODS = {"rescale-kernel": max_kernel, "rescale-kernel-basic": basic_max_kernel}
_IMAGE_METHODS = {"rescale-image": max_image, "rescale-image-basic": basic_max_image}
_FIRST_INVERSE_THRESHOLD = 2**8  # the adaptive threshold starts at 1 over this


def by_rescaling(
    columns: Vectors, method: str, inner: str, threshold: str, goal: str, watch: Watch
) -> Pair:
    """For a full-support goal, one side of the pair may do."""
    run = _Run(columns, method, inner, watch)
    watch.details["threshold"] = threshold
    if method in _KERNEL_METHODS:
        attempts = [run.full_kernel] * (goal == "kernel") + [run.kernel_then_image]
    else:
        may_be_full = goal == "image" and all(map(any, columns))
        attempts = [run.full_image] * may_be_full + [run.image_then_kernel]
    for theta in _thresholds(columns, threshold, watch):
        for attempt in attempts:
            watch.settled = 0
            if pair := attempt(theta):
                return pair
    raise SolverFault("the pair could not be completed at the threshold θ_A")


def by_coordinate_descent(columns: Vectors, watch: Watch) -> Pair:
    """With no x > 0, y tends to a separator. It is made exact after n, 2n, 4n, … steps."""
    span = Span(columns)
    state, steps = KernelState(span.A, Stretch(span.G)), len(columns)
    while (x := coordinate_descent(state, steps, watch)) is None:
        if y := separator_near(state):
            return _pair(span, {}, y)
        steps *= 2
    return _pair(span, x, [])


def _thresholds(columns: Vectors, threshold: str, watch: Watch) -> Iterator[Threshold]:
    sparse = [{i: entry for i, entry in enumerate(a) if entry} for a in columns]
    inverse_theta = greedy_measures(sparse, len(columns[0]), watch).inverse_theta
    if threshold == "theta":
        yield Threshold(inverse_theta)
        return
    inverse = _FIRST_INVERSE_THRESHOLD
    while inverse < inverse_theta:
        yield WithShortcuts(inverse)
        inverse *= inverse
    yield WithShortcuts(inverse_theta)


class _Run:
    """Each attempt gives a pair, or None if θ rules out a column that it needs."""

    def __init__(self, columns: Vectors, method: str, inner: str, watch: Watch) -> None:
        self._span = Span(columns)
        self._method, self._inner_name, self._watch = method, inner, watch

    def kernel_then_image(self, theta: Threshold) -> Pair | None:
        span = self._span
        x = _KERNEL_METHODS[self._method](span, theta, self._watch)
        rest = {k: a for k, a in span.A.items() if k not in x}
        state = ImageState(rest, Ellipsoid(span.G, [span.A[k] for k in x]))
        if len(state.columns) < len(rest):
            return None
        y = self._image_point(state, theta) if rest else []
        return None if y is None else _pair(span, x, y)

    def image_then_kernel(self, theta: Threshold) -> Pair | None:
        span = self._span
        y = _IMAGE_METHODS[self._method](span, self._inner(), theta, self._watch)
        rest = {k: a for k, a in span.A.items() if not dot(a, y)}
        x = self._kernel_point(KernelState(rest, Stretch(span.G)), theta)
        return None if x is None else _pair(span, x, y)

    def full_kernel(self, theta: Threshold) -> Pair | None:
        x = self._kernel_point(self._whole_kernel, theta)
        return None if x is None else _pair(self._span, x, [])

    def full_image(self, theta: Threshold) -> Pair | None:
        y = self._image_point(self._whole_image, theta)
        return None if y is None else _pair(self._span, {}, y)

    @cached_property
    def _whole_kernel(self) -> KernelState:
        """Kept from one threshold to the next, as nothing has been removed from it."""
        return KernelState(self._span.A, Stretch(self._span.G))

    @cached_property
    def _whole_image(self) -> ImageState:
        return ImageState(self._span.A, Ellipsoid(self._span.G))

    def _inner(self) -> FirstOrderMethod:
        self._watch.details["inner"] = self._inner_name
        return INNER_METHODS[self._inner_name]

    def _kernel_point(self, state: KernelState, theta: Threshold) -> dict[int, int] | None:
        self._watch.begins("full support kernel", state)
        x = find_kernel_point(state, theta, self._watch)
        return None if isinstance(x, RuledOut) else x

    def _image_point(self, state: ImageState, theta: Threshold) -> Vector | None:
        self._watch.begins("full support image", state.ellipsoid)
        y = find_image_point(state, self._inner(), theta, self._watch)
        return None if isinstance(y, RuledOut) else y


def _pair(span: Span, x: dict[int, int], y: Vector) -> Pair:
    return Pair(scatter(len(span.A), x, x.values()), span.point(y))
