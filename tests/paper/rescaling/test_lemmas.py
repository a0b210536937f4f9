"""The paper's claims, on real runs with the rounding in place. See docs/explanation/paper.md."""

import math
from fractions import Fraction
from itertools import pairwise, permutations
from random import Random

import mpmath
import numpy as np
import pytest
import sympy
from scipy.spatial import ConvexHull, HalfspaceIntersection

import exactlp
from benchmarks import generators
from exactlp.arithmetic.vectors import apply, as_mpz, combine, dot, identity, primitive, transpose
from exactlp.paper.first_order.gram import ERROR, Separating
from exactlp.paper.first_order.von_neumann import von_neumann
from exactlp.paper.rescaling.ellipsoid import Ellipsoid
from exactlp.paper.rescaling.image import find_image_point
from exactlp.paper.rescaling.image_state import ImageState
from exactlp.paper.rescaling.kernel import find_kernel_point
from exactlp.paper.rescaling.kernel_state import KernelState
from exactlp.paper.rescaling.max_image import max_image
from exactlp.paper.rescaling.max_image_basic import basic_max_image
from exactlp.paper.rescaling.max_kernel import max_kernel
from exactlp.paper.rescaling.max_kernel_basic import basic_max_kernel
from exactlp.paper.rescaling.span import Span
from exactlp.paper.rescaling.stretch import Stretch
from exactlp.paper.rescaling.threshold import Threshold
from exactlp.solvers.cones.paper import INNER_METHODS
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
    state, steps = KernelState(dict(enumerate(columns)), Stretch(identity(3))), 0
    epsilon = Fraction(1, 33)

    def square():  # from x itself, in units of a weight that the step leaves alone
        y = combine(state.x, state.A)
        My = apply(state.Q.MM, y)
        assert (state.y, state.y_squared, state.z) == (y, dot(y, My), apply(state.A, My))
        assert state.Pi_x == state.Pi.times(state.x) and not any(combine(state.Pi_x, state.A))
        return [Fraction(int(dot(y, My)), int(weight) ** 2) for weight in state.x]

    while not state.projection_is_positive():
        before = square()
        if state.is_below_minus_epsilon(k := state.least_cosine()):
            state.update(k)
            ratio = max(after / old for after, old in zip(square(), before))
            assert ratio <= 1 - epsilon**2 * (1 - Fraction(1, 4**state.Q.bits))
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
    state = ImageState(dict(enumerate(columns)), Ellipsoid(identity(4)))
    a = mpmath.matrix([[int(v) for v in column] for column in columns]).T
    with mpmath.workprec(300):
        while True:
            watch = Watch()
            outcome = INNER_METHODS[name](state.gram(), 44, watch)
            assert watch.steps <= STEP_BOUNDS[name](44, 10)
            assert min(outcome.weights) >= 0
            if isinstance(outcome, Separating):
                break
            f = a.T * mpmath.matrix([list(map(int, r)) for r in state.ellipsoid.R]) ** -1 * a
            x = mpmath.matrix(
                [int(w) / mpmath.sqrt(f[i, i]) for i, w in enumerate(outcome.weights)]
            )
            assert (x.T * f * x)[0] * 44**2 <= int(sum(outcome.weights)) ** 2
            state.rescale(outcome.weights)
    assert min(apply(columns, state.image_point(outcome.weights))) > 0
    assert state.ellipsoid.t > 0


@pytest.mark.parametrize("name", INNER_METHODS)
def test_det_r_grows_by_sixteen_ninths(name):
    rows = generators.planted(3, 7, 1).rows
    watch, log = watching(lambda event: fraction(event.state.potential()))
    max_image(Span(transpose(rows)), INNER_METHODS[name], theta_of(rows), watch)
    assert log[0] == ("start", 1) and min(growth_factors(log)) >= Fraction(16, 9)


def test_the_potential_is_det_r():
    ellipsoid = Ellipsoid(identity(2))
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
        ratios = (fraction((dot(z, apply(event.state.R, z)), dot(z, z))) for z in points)
        return max(ratios) / fraction(event.state.divisor())

    watch, log = watching(worst)
    max_image(Span(transpose(rows)), von_neumann, theta_of(rows), watch)
    assert len(log) > 20 and max(value for _, value in log) <= 1


def area_of_p(state):
    """The area of conv(Â) ∩ −conv(Â), in the plane."""
    with mpmath.workprec(300):
        M = mpmath.cholesky(mpmath.matrix([list(map(int, row)) for row in state.Q.MM])).T
        points = np.array([list(map(float, M * mpmath.matrix(list(map(int, a))))) for a in state.A])
    facets = ConvexHull(points / np.linalg.norm(points, axis=1)[:, None]).equations
    both = np.vstack([facets, facets * [-1, -1, 1]])
    return ConvexHull(HalfspaceIntersection(both, np.zeros(2)).intersections).volume


@pytest.mark.parametrize("seed", SEEDS)
def test_the_area_of_p_grows_by_three_halves(seed):
    columns = columns_of(generators.nearly_degenerate(2, 6, seed, 20, -1).rows)
    state = KernelState(dict(enumerate(columns)), Stretch(identity(2)))
    watch, log = watching(lambda event: area_of_p(event.state))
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
        Q = event.state.Q
        longest = max(Fraction(int(dot(a, apply(Q.MM, a))), 4**Q.bits) for a in points)
        return longest / fraction(Q.divisor()) / total**2, fraction(event.state.potential())

    watch, log = watching(measure)
    max_kernel(Span(transpose(rows)), theta_of(rows), watch)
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
        algorithm(Span(transpose(rows)), threshold, watch)
        wanted, bound = set(range(n)) - kernel, m + m * (4 * bits + 1) / math.log2(3 / 2)
    else:
        algorithm(Span(transpose(rows)), von_neumann, threshold, watch)
        wanted, bound = kernel, m * (4 * bits + 2 + math.log2(n + 1)) / math.log2(16 / 9)
    assert {j for _, columns in log for j in columns} == wanted
    assert 0 < watch.rescalings <= bound * (n if "basic" in algorithm.__name__ else 1)


@pytest.mark.parametrize("bits", [10, 40])
@pytest.mark.parametrize("seed", SEEDS)
def test_full_support_rescalings_are_bounded_by_rho(seed, bits):
    m = 3
    image, kernel = (generators.nearly_degenerate(m, 8, seed, bits, s).rows for s in (1, -1))
    watch = Watch()
    state = ImageState(dict(enumerate(columns_of(image))), Ellipsoid(identity(m)))
    find_image_point(state, von_neumann, NEVER, watch)
    rho = exactlp.measures(image).rho_interval[1]
    assert 0 < watch.rescalings <= m * math.log(2 / rho, 4 / 3)
    watch = Watch()
    find_kernel_point(
        KernelState(dict(enumerate(columns_of(kernel))), Stretch(identity(m))), NEVER, watch
    )
    rho = exactlp.measures(kernel).rho_interval[1]
    assert 0 < watch.rescalings <= m * math.log(1 / rho, 3 / 2)


def nearly_equal_rows(sign):
    """Well conditioned, as long as the third row is there."""
    big = 1 << 80
    u, v = ([1, -1, 1, -1], [1, 1, 1, 2]) if sign > 0 else ([9, -3, 7, -5, 0], [-5, -6, -1, 8, -5])
    return [[big * a for a in u], [big * a + b for a, b in zip(u, v)], [big * b for b in v]]


@pytest.mark.parametrize("sign", [1, -1])
def test_the_bounds_hold_with_dependent_rows_in_any_order(sign):
    counts = set()
    solve, method = (exactlp.positive_kernel, "rescale-kernel")
    if sign > 0:
        solve, method = (exactlp.positive_image, "rescale-image")
    for rows in permutations(nearly_equal_rows(sign)):
        result = solve(list(rows), method, threshold="theta")
        assert result.feasible
        counts.add(result.certificate["info"]["rescalings"])
    rho = exactlp.measures(list(rows)).rho_interval[1]
    assert len(counts) == 1
    assert max(counts) <= 2 * (math.log(2 / rho, 4 / 3) if sign > 0 else math.log(1 / rho, 3 / 2))


@pytest.mark.parametrize(("side", "allowed"), [("kernel", 21), ("image", 13)])
def test_the_bounds_hold_on_the_shared_matrices(shared, side, allowed):
    path = shared / "cases" / "paper" / f"dependent_rows_{side}.txt"
    rows = [line.split() for line in path.read_text().splitlines()]
    for order in permutations(rows):
        result = exactlp.max_support(list(order), f"rescale-{side}", threshold="theta")
        assert result.certificate["info"]["rescalings"] <= allowed


@pytest.mark.parametrize("seed", range(12))
def test_r_is_rounded_down(seed):
    random, m = Random(seed), 3
    columns = [[random.randint(-99, 99) for _ in range(m)] for _ in range(4)]
    ellipsoid = Ellipsoid(identity(m))
    for _ in range(3):
        x = [random.randint(1, 10**6) for _ in columns]
        exact = R = sympy.Matrix([list(map(int, row)) for row in ellipsoid.R])
        for weight, a in zip(x, map(sympy.Matrix, columns)):
            exact += sympy.Rational(weight, sum(x)) * a * a.T / a.dot(R.solve(a))
        ellipsoid.rescale(as_mpz(columns), x)
        lost = exact - sympy.Matrix([list(map(int, row)) for row in ellipsoid.R])
        for form in (lost, (2 * m + 1) * sympy.eye(m) - lost):
            assert all(form[:k, :k].det() > 0 for k in range(1, m + 1))


@pytest.mark.parametrize("seed", SEEDS)
def test_the_cosines_are_within_the_stated_error(seed):
    columns = columns_of(generators.nearly_degenerate(4, 10, seed, 30, 1).rows)
    state = ImageState(dict(enumerate(columns)), Ellipsoid(identity(4)))
    for _ in range(10):
        state.rescale(von_neumann(state.gram(), 44, Watch()).weights)
    gram, x = state.gram(), [Random(seed + j).randint(0, 1 << 70) for j in range(10)]
    assert gram.one >= 65536 * 44**6
    with mpmath.workprec(400):
        a = mpmath.matrix([list(map(int, column)) for column in columns]).T
        f = a.T * mpmath.matrix([list(map(int, r)) for r in state.ellipsoid.R]) ** -1 * a
        for i in range(10):
            true = [gram.one * f[i, j] / mpmath.sqrt(f[i, i] * f[j, j]) for j in range(10)]
            assert max(abs(int(g) - t) for g, t in zip(gram.column(i), true)) <= ERROR
            assert abs(int(gram.times(x)[i]) - mpmath.fdot(true, x)) <= ERROR * sum(x)
