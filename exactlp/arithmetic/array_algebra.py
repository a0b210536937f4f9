"""The long steps' `elimination.Algebra` for large matrices: NumPy where it is quicker, else FLINT.

A thin cone is rescaled and separated here without FLINT ever being loaded.
"""

from __future__ import annotations

import numpy as np

from exactlp.arithmetic import flint_algebra
from exactlp.arithmetic.flint_algebra import null_space, products, snap
from exactlp.arithmetic.vectors import Vectors

__all__ = ["independent", "null_space", "products", "snap"]

_PRIME = 2**31 - 19  # a difference of two products fits in 64 bits
_MOST_SIZE_WITHOUT_FLINT = 128  # up to which a few eliminations cost less than loading it


def independent(vectors: Vectors) -> list[int]:
    if vectors and len(vectors[0]) <= _MOST_SIZE_WITHOUT_FLINT:
        first = vectors[: len(vectors[0])]
        if independent_modulo_prime(first):
            return list(range(len(first)))
    return flint_algebra.independent(vectors)


def independent_modulo_prime(vectors: Vectors) -> bool:
    """Yes is a proof over the integers too.

    >>> independent_modulo_prime([[1, 2], [3, 4]]), independent_modulo_prime([[1, 2], [2, 4]])
    (True, False)
    """
    rest = np.array([[entry % _PRIME for entry in v] for v in vectors], np.int64)
    while len(rest):
        first, rest = rest[0], rest[1:]
        pivot = first.argmax()
        if not first[pivot]:
            return False
        rest = (rest * first[pivot] - np.outer(rest[:, pivot], first)) % _PRIME
    return True
