"""Prove that x' = Ax is stable: find an exact P ≻ 0 with AᵀP + PA ≺ 0.

These P form a cone with one constraint for every vector u, so an oracle describes it.
"""

from fractions import Fraction
from math import gcd, lcm

import numpy as np
from sympy import Matrix

import exactlp


def nonpositive_direction(form):
    """An integer u ≠ 0 with uᵀ·form·u ≤ 0, or None if there is none. By Gram–Schmidt."""
    conjugate = []
    for u in np.identity(len(form), dtype=object):
        for v, image in conjugate:
            u = u * (v @ image) - v * (u @ image)
            u //= gcd(*u)
        if u @ form @ u <= 0:
            return u
        conjugate.append((u, form @ u))
    return None


def symmetric(v, size):
    """The matrix with v as its lower triangle."""
    P, lower = np.zeros((size, size), dtype=object), np.tril_indices(size)
    P[lower] = P.T[lower] = v
    return P


def lyapunov_cone(A):
    """The oracle, for an integer matrix A."""
    A = np.array(A, dtype=object)

    def cut(u, w):
        """The coefficients of uᵀPw, as a linear function of the entries of P."""
        return (np.outer(u, w) + np.outer(w, u) - np.diag(u * w))[np.tril_indices(len(A))]

    def oracle(v):
        P = symmetric(v, len(A))
        if (u := nonpositive_direction(P)) is not None:
            return cut(u, u)
        if (u := nonpositive_direction(-A.T @ P - P @ A)) is not None:
            return cut(u, -A @ u)
        return None

    return oracle


def lyapunov_matrix(A):
    """P, or None if the cuts prove that there is none."""
    size, multiple = A.rows, lcm(*(entry.q for entry in A))  # a multiple of A has the same P
    oracle = lyapunov_cone([[int(multiple * entry) for entry in row] for row in A.tolist()])
    found = exactlp.interior_point(oracle, size * (size + 1) // 2, max_calls=100_000)
    return Matrix(symmetric(found.y, size)) if found else None


if __name__ == "__main__":
    A = Matrix([[0, 1, 0], [0, 0, 1], [-1, -2, Fraction(-3, 4)]])
    P = lyapunov_matrix(A)
    print("P =", P.tolist())
    print("P is positive definite:", P.is_positive_definite)
    print("A^T P + P A is negative definite:", (A.T * P + P * A).is_negative_definite)
