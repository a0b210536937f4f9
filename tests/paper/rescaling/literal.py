"""The paper's algorithms once more, typed from its text in long decimals, with its square roots.

Nothing here comes from exactlp. Each function adds to a `Log` what it does. Run them at DIGITS.
"""

from decimal import Decimal
from itertools import combinations
from math import prod

import numpy as np

DIGITS = 120
ZERO, ONE = Decimal("1e-90"), Decimal(1)


class Log:
    def __init__(self):
        self.events, self.steps = [], 0

    def rescaled(self, determinant):
        self.events.append(("rescaling", self.steps, float(determinant.ln() / Decimal(2).ln())))

    def removed(self, columns):
        self.events.append(("removal", self.steps, sorted(columns)))


def product(u, v, Q=None):
    return u @ v if Q is None else u @ Q @ v


def norm(v, Q=None):
    return product(v, v, Q).sqrt()


def vector(entries):
    return np.array([Decimal(entry) for entry in entries])


def eye(m):
    return np.identity(m, dtype=object) * ONE


def side_by_side(vectors):
    return np.array(list(vectors)).T


def inverse(R):
    both, m = np.hstack([R, eye(len(R))]), len(R)
    for i in range(m):
        pivot_row = both[i] / both[i, i]
        both = both - np.outer(both[:, i], pivot_row)
        both[i] = pivot_row
    return both[:, m:]


def det(R):
    return R[0, 0] * det(R[1:, 1:] - np.outer(R[1:, 0], R[0, 1:]) / R[0, 0]) if len(R) else ONE


def orthonormal(vectors):
    basis = []
    for v in vectors:
        rest = v / norm(v)
        for u in basis:
            rest -= product(u, rest) * u
        if norm(rest) > ZERO:
            basis.append(rest / norm(rest))
    return basis


def columns_of(rows):
    return {j: vector(a) for j, a in enumerate(zip(*rows))}


def with_full_row_rank(A):
    W = side_by_side(orthonormal(A.values()))
    return {j: W.T @ a for j, a in A.items()}


def theta_of(A):
    m = len(A[0])
    subsets = (B for size in range(1, m + 1) for B in combinations(A.values(), size))
    delta = max(prod(map(norm, B)) for B in subsets if len(orthonormal(B)) == len(B))
    return 1 / (m * delta) ** 2


def kernel_projection(A):
    B = side_by_side(orthonormal(row for row in side_by_side(A.values()) if norm(row) > ZERO))
    return eye(len(A)) - B @ B.T


def restricted_determinant(Q, A):
    W = side_by_side(orthonormal(A.values()))
    return det(W.T @ Q @ W)


def algorithm_1(given, theta, log):
    """With the test of section 4.1. Returns the index that it rules out, or None."""
    A = {j: a / norm(a) for j, a in given.items()}
    m = len(next(iter(A.values())))
    epsilon, M, t = ONE / (11 * m), eye(m), 0
    Pi, x = kernel_projection(A), dict.fromkeys(A, 1)
    y = sum(A.values())
    while not min(Pi @ vector(x.values())) > ZERO:
        k = min(A, key=lambda j: product(A[j], y) / norm(A[j]))
        a = A[k]
        if product(a / norm(a), y / norm(y)) < -epsilon:
            x[k] -= product(a, y) / norm(a) ** 2
            y -= product(a / norm(a), y) * a / norm(a)
            log.steps += 1
        else:
            T = eye(m) + np.outer(y / norm(y), y / norm(y))
            A, y, M, t = {j: T @ a for j, a in A.items()}, 2 * y, T @ M, t + 1
            log.rescaled(restricted_determinant(M.T @ M / (1 + 3 * epsilon) ** (2 * t), given))
            for k, a in A.items():
                if norm(a) / (1 + 3 * epsilon) ** t > 1 / theta:
                    return k
    return None


def basic_kernel(A, theta, log):
    S = dict(A)
    while S and (k := algorithm_1(S, theta, log)) is not None:
        del S[k]
        log.removed([k])


def algorithm_6(given, theta, log):
    S = {j: a / norm(a) for j, a in given.items()}
    m = len(S[0])
    epsilon, T, Q = ONE / (11 * m), set(), eye(m)
    Pi, x, y = kernel_projection(S), dict.fromkeys(S, 1), sum(S.values())
    while S and not min(Pi @ vector(x.values())) > ZERO:
        k = min(S, key=lambda i: product(S[i], y, Q) / norm(S[i], Q))
        a = S[k]
        if product(a, y, Q) < -epsilon * norm(a, Q) * norm(y, Q):
            x[k] -= product(a, y, Q) / norm(a, Q) ** 2
            y -= product(a, y, Q) / norm(a, Q) ** 2 * a
            log.steps += 1
            continue
        Q = (Q + 3 * np.outer(Q @ y, Q @ y) / norm(y, Q) ** 2) / (1 + 3 * epsilon) ** 2
        log.rescaled(restricted_determinant(Q, S))
        T |= {k for k in S if norm(S[k], Q) > 1 / theta}
        if len(orthonormal(a for j, a in S.items() if j not in T)) < len(orthonormal(S.values())):
            log.removed(T)
            S, T = {j: a for j, a in S.items() if j not in T}, set()
            if S:
                Pi, x = kernel_projection(S), dict.fromkeys(S, 1)
                y = sum(S.values())


def von_neumann_step(y, a, Q, total, epsilon):
    step = product(y - a, y, Q) / norm(y - a, Q) ** 2
    return 1 - step, step


def perceptron_step(y, a, Q, total, epsilon):
    return 1, 1


def dunagan_vempala_step(y, a, Q, total, epsilon):
    return 1, max(-product(a, y, Q), epsilon)


STEPS = {
    "von-neumann": von_neumann_step,
    "perceptron": perceptron_step,
    "dunagan-vempala": dunagan_vempala_step,
}


def algorithm_2(A, Q, epsilon, step, log):
    """With any update y := αy + βâₖ of section 1.2. Returns x, or None if AᵀQy > 0."""
    units = {i: a / norm(a, Q) for i, a in A.items()}
    duals = {i: Q @ a for i, a in units.items()}
    first = next(iter(A))
    x, y = {i: Decimal(i == first) for i in A}, units[first]
    while norm(y, Q) > epsilon * sum(x.values()):
        k = min(A, key=lambda i: duals[i] @ y)
        if product(A[k], y, Q) > ZERO:
            return None
        alpha, beta = step(y, units[k], Q, sum(x.values()), epsilon)
        x = {i: alpha * x[i] + beta * (i == k) for i in A}
        y = alpha * y + beta * units[k]
        log.steps += 1
    return {i: weight / sum(x.values()) for i, weight in x.items()}


def rescaled(R, A, x, epsilon):
    Q = inverse(R)
    return sum((x[i] / norm(a, Q) ** 2 * np.outer(a, a) for i, a in A.items()), R) / (1 + epsilon)


def without(A, k):
    """Algorithm 9: WᵀA less its zero columns, and W."""
    r = len(A[k])
    basis = orthonormal([A[k], *eye(r)])[1:]
    if not basis:
        return {}, None
    W = side_by_side(basis)
    return {i: W.T @ a for i, a in A.items() if norm(W.T @ a) > ZERO}, W


def first_short(A, R, theta):
    return next((k for k, a in A.items() if norm(a / norm(a), inverse(R)) < theta), None)


def algorithm_3(A, theta, step, log):
    """With the test of section 4.2. Returns the index that it rules out, or None."""
    m = len(next(iter(A.values())))
    epsilon, R = ONE / (11 * m), eye(m)
    while (x := algorithm_2(A, inverse(R), epsilon, step, log)) is not None:
        R = rescaled(R, A, x, epsilon)
        log.rescaled(det(R))
        if (k := first_short(A, R, theta)) is not None:
            return k
    return None


def basic_image(A, theta, step, log):
    while A and (k := algorithm_3(A, theta, step, log)) is not None:
        rest = without(A, k)[0]
        log.removed(A.keys() - rest.keys())
        A = rest


def algorithm_8(A, theta, step, log):
    m = len(A[0])
    epsilon, R = ONE / (11 * m), eye(m)
    while A and (x := algorithm_2(A, inverse(R), epsilon, step, log)) is not None:
        R = rescaled(R, A, x, epsilon)
        log.rescaled(det(R))
        while (k := first_short(A, R, theta)) is not None:
            rest, W = without(A, k)
            log.removed(A.keys() - rest.keys())
            A, R = rest, W.T @ R @ W if rest else None


def algorithm_5(oracle, m, log):
    """With Algorithm 4 inside. The oracle takes and gives lists."""
    epsilon, R = ONE / (11 * m), eye(m)
    while True:
        Q, k = inverse(R), tuple(oracle([0] * m))
        A, x = {k: vector(k)}, {k: ONE}
        y = A[k] / norm(A[k], Q)
        while norm(y, Q) > epsilon:
            if (cut := oracle(list(Q @ y))) is None:
                return
            k = tuple(cut)
            A[k] = vector(k)
            unit = A[k] / norm(A[k], Q)
            step = product(y - unit, y, Q) / norm(y - unit, Q) ** 2
            x = {i: (1 - step) * x.get(i, 0) + step * (i == k) for i in A}
            y = (1 - step) * y + step * unit
            log.steps += 1
        R = rescaled(R, A, x, epsilon)
        log.rescaled(det(R))
