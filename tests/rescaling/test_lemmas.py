"""The paper's claims, on real runs with the rounding in place. See docs/algorithms.md."""

import math
from fractions import Fraction
from itertools import pairwise
from random import Random

import mpmath
import numpy as np
import pytest
import sympy
from scipy.spatial import ConvexHull, HalfspaceIntersection

import exactlp
from benchmarks import generators
from exactlp.arithmetic.vectors import apply, as_mpz, combine, dot, primitive, transpose
from exactlp.first_order.gram import Separating
from exactlp.first_order.von_neumann import von_neumann
from exactlp.rescaling.ellipsoid import Ellipsoid
from exactlp.rescaling.guaranteed import INNER_METHODS
from exactlp.rescaling.image import find_image_point
from exactlp.rescaling.image_state import ImageState
from exactlp.rescaling.kernel import find_kernel_point
from exactlp.rescaling.kernel_state import KernelState
from exactlp.rescaling.max_image import max_image
from exactlp.rescaling.max_image_basic import basic_max_image
from exactlp.rescaling.max_kernel import max_kernel
from exactlp.rescaling.max_kernel_basic import basic_max_kernel
from exactlp.rescaling.pair import Threshold
from exactlp.rescaling.stretch import Stretch
from exactlp.watch import Watch
from tests.support import reference_kernel_support

NEVER = Threshold(1 << 5000)
SEEDS = range(4)


def columns_of(rows):
    return as_mpz(transpose(rows))


def fraction(pair):
    return Fraction(int(pair[0]), int(pair[1]))


def watching(record):
    """A watch that keeps (kind, record(event)) for every event."""
    log = []
    return Watch(listener=lambda watch, event: log.append((event.kind, record(event)))), log


def growth_factors(log):
    return [b[1] / a[1] for a, b in pairwise(log) if b[0] == "rescaling"]


def theta_of(rows):
    return Threshold(exactlp.measures(rows).theta.denominator)


@pytest.mark.parametrize("seed", SEEDS)
def test_each_dunagan_vempala_step_shortens_y(seed):
    columns = columns_of(generators.nearly_degenerate(3, 8, seed, 8, -1).rows)
    state, steps = KernelState(dict(enumerate(columns)), Stretch(3)), 0
    epsilon = Fraction(1, 33)

    def square():  # from x itself, in units of a weight that the step leaves alone
        y = combine(state.x, state.stretched)
        assert dot(y, y) == state.square
        return [Fraction(int(dot(y, y)), int(weight) ** 2) for weight in state.x]

    while state.positive_projection() is None:
        before = square()
        if state.step(33):
            ratio = max(after / old for after, old in zip(square(), before))
            assert ratio <= 1 - epsilon**2 * (1 - Fraction(1, 2**40))
            steps += 1
        else:
            state.rescale()
    assert steps > 10


STEP_BOUNDS = {
    "von-neumann": lambda e, n: e**2,
    "perceptron": lambda e, n: e**2,
    "dunagan-vempala": lambda e, n: 2 * e**2,
    "wolfe": lambda e, n: e**2,
    "smoothed-perceptron": lambda e, n: math.ceil(2 * math.sqrt(2 * math.log(n)) * e),
    "mirror-prox": lambda e, n: math.ceil(math.sqrt(2 * math.log(2 * n)) * e),
}


@pytest.mark.parametrize("name", INNER_METHODS)
@pytest.mark.parametrize("seed", range(3))
def test_inner_methods_keep_their_promise_within_their_step_bound(name, seed):
    columns = columns_of(generators.nearly_degenerate(4, 10, seed, 6, 1).rows)
    state = ImageState(dict(enumerate(columns)), Ellipsoid(4))
    a = mpmath.matrix([[int(v) for v in column] for column in columns]).T
    with mpmath.workprec(300):
        while True:
            watch = Watch()
            outcome = INNER_METHODS[name](state.gram(), 44, watch)
            assert watch.steps <= STEP_BOUNDS[name](44, 10)
            assert min(outcome.weights) >= 0
            if isinstance(outcome, Separating):
                break
            f = a.T * mpmath.matrix([list(map(int, r)) for r in state.ellipsoid.matrix]) ** -1 * a
            x = mpmath.matrix(
                [int(w) / mpmath.sqrt(f[i, i]) for i, w in enumerate(outcome.weights)]
            )
            assert (x.T * f * x)[0] * 44**2 <= int(sum(outcome.weights)) ** 2
            state.rescale(outcome.weights)
    assert min(apply(columns, state.image_point(outcome.weights))) > 0
    assert state.ellipsoid.rescalings > 0


@pytest.mark.parametrize("name", INNER_METHODS)
def test_det_r_grows_by_sixteen_ninths(name):
    rows = generators.planted(3, 7, 1).rows
    watch, log = watching(lambda event: fraction(event.state.potential()))
    max_image(columns_of(rows), 3, INNER_METHODS[name], theta_of(rows), watch)
    assert log[0] == ("start", 1) and min(growth_factors(log)) >= Fraction(16, 9)


def test_the_potential_is_det_r():
    ellipsoid = Ellipsoid(2)
    ellipsoid.rescale(as_mpz([[3, 4]]), [1])
    assert math.isclose(fraction(ellipsoid.potential()), 2 / (1 + 1 / 22) ** 2, rel_tol=1e-12)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_ellipsoid_holds_the_image_cone_through_rescalings_and_removals(seed):
    rows, random = generators.planted(4, 8, seed).rows, Random(seed)
    columns, pair = transpose(rows), exactlp.max_support(rows)
    span = sympy.Matrix([columns[j] for j in pair.kernel_support]).nullspace()
    span = [primitive([int(v * sympy.ilcm(*(u.q for u in s))) for v in s]) for s in span]
    tried = (combine([random.randint(-99, 99) for _ in span], span) for _ in range(300))
    points = [pair.y, *(z for z in tried if min(apply(columns, z)) >= 0 and any(z))]

    def worst(event):  # ‖z‖²_R over ‖z‖²
        ratios = (fraction((dot(z, apply(event.state.matrix, z)), dot(z, z))) for z in points)
        return max(ratios) / fraction(event.state.scale())

    watch, log = watching(worst)
    max_image(columns_of(rows), 4, von_neumann, theta_of(rows), watch)
    assert len(log) > 20 and max(value for _, value in log) <= 1


def area_of_p(stretched):
    """The area of conv(Â) ∩ −conv(Â), in the plane."""
    points = np.array([[float(v) for v in b] for b in stretched])
    facets = ConvexHull(points / np.linalg.norm(points, axis=1)[:, None]).equations
    both = np.vstack([facets, facets * [-1, -1, 1]])
    return ConvexHull(HalfspaceIntersection(both, np.zeros(2)).intersections).volume


@pytest.mark.parametrize("seed", SEEDS)
def test_the_area_of_p_grows_by_three_halves(seed):
    columns = columns_of(generators.nearly_degenerate(2, 6, seed, 20, -1).rows)
    state = KernelState(dict(enumerate(columns)), Stretch(2))
    watch, log = watching(lambda event: area_of_p(event.state.stretched))
    watch.begins("kernel", state)
    find_kernel_point(state, NEVER, watch)
    assert len(log) > 5 and min(growth_factors(log)) >= 1.5


@pytest.mark.parametrize("seed", SEEDS)
def test_the_kernel_ellipsoid_holds_p_and_shrinks_by_two_thirds(seed):
    rows = generators.planted(4, 8, seed).rows
    columns, x = transpose(rows), exactlp.max_support(rows).x
    # xⱼaⱼ / Σ xᵢ‖aᵢ‖ is in conv(Â), and so is its negative: it is a point of P_A.
    total = sum(weight * (math.isqrt(dot(a, a)) + 1) for weight, a in zip(x, columns))
    points = [[weight * v for v in a] for weight, a in zip(x, columns) if weight]

    def measure(event):
        stretch = event.state.stretch
        longest = max(int(dot(b, b)) for b in map(stretch.apply, points))
        return longest / fraction(stretch.scale()) / total**2, fraction(event.state.potential())

    watch, log = watching(measure)
    max_kernel(columns_of(rows), 4, theta_of(rows), watch)
    assert len(log) > 20 and max(norm for _, (norm, _) in log) <= 1
    assert min(growth_factors([(kind, det) for kind, (_, det) in log])) >= Fraction(9, 4)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("algorithm", [max_kernel, basic_max_kernel, max_image, basic_max_image])
def test_theta_removes_exactly_the_other_side_within_the_bound(algorithm, seed):
    rows = generators.planted(4, 8, seed).rows
    kernel, threshold = set(reference_kernel_support(rows)), theta_of(rows)
    m, n, bits = 4, 8, math.log2(threshold.inverse)
    watch, log = watching(lambda event: event.columns)
    if "kernel" in algorithm.__name__:
        algorithm(columns_of(rows), m, threshold, watch)
        wanted, bound = set(range(n)) - kernel, m + m * (4 * bits + 1) / math.log2(3 / 2)
    else:
        algorithm(columns_of(rows), m, von_neumann, threshold, watch)
        wanted, bound = kernel, m * (4 * bits + 2 + math.log2(n + 1)) / math.log2(16 / 9)
    assert {j for _, columns in log for j in columns} == wanted
    assert 0 < watch.rescalings <= bound * (n if "basic" in algorithm.__name__ else 1)


@pytest.mark.parametrize("bits", [10, 40])
@pytest.mark.parametrize("seed", SEEDS)
def test_full_support_rescalings_are_bounded_by_rho(seed, bits):
    m = 3
    image, kernel = (generators.nearly_degenerate(m, 8, seed, bits, s).rows for s in (1, -1))
    watch = Watch()
    state = ImageState(dict(enumerate(columns_of(image))), Ellipsoid(m))
    find_image_point(state, von_neumann, NEVER, watch)
    rho = exactlp.measures(image).rho_interval[1]
    assert 0 < watch.rescalings <= m * math.log(2 / rho, 4 / 3)
    watch = Watch()
    find_kernel_point(KernelState(dict(enumerate(columns_of(kernel))), Stretch(m)), NEVER, watch)
    rho = exactlp.measures(kernel).rho_interval[1]
    assert 0 < watch.rescalings <= m * math.log(1 / rho, 3 / 2)
