"""The functions of `elimination.Algebra` in FLINT, for large matrices.

Ranks are taken modulo a prime, so `independent` may miss a vector. The other results are exact.
"""

from __future__ import annotations

from collections.abc import Sequence
from random import Random
from typing import Any

from exactlp.arithmetic.vectors import Vector, Vectors, dot, identity, primitive, scatter

PRIME = 2**59 - 55  # small enough for FLINT to add many products before it reduces


def pivot_columns(matrix: Any) -> list[int]:
    """The first independent columns of an `nmod_mat` or an `fmpz_mat`."""
    reduced, *_, rank = matrix.rref()
    pivots: list[int] = []
    for j in range(matrix.ncols()):
        if len(pivots) < rank and reduced[len(pivots), j]:
            pivots.append(j)
    return pivots


def _matrix(rows: Vectors) -> Any:
    from flint import fmpz_mat  # an easy problem is solved before FLINT is ever needed

    return fmpz_mat(list(rows))


def _column(entries: Sequence[int]) -> Any:
    return _matrix([entries]).transpose()


def _modular(matrix: Any) -> Any:
    from flint import nmod_mat

    return nmod_mat(matrix, PRIME)


def _rows(matrix: Any) -> list[Vector]:
    entries, width = list(map(int, matrix.entries())), matrix.ncols()
    return [entries[i * width : (i + 1) * width] for i in range(matrix.nrows())]


def products(rows: Vectors, vectors: Vectors) -> list[Vector]:
    if not rows or not vectors:
        return [[] for _ in vectors]
    return _rows(_matrix(vectors) * _matrix(rows).transpose())


def independent(vectors: Vectors) -> list[int]:
    if not vectors or not vectors[0]:
        return []
    return pivot_columns(_modular(_matrix(vectors)).transpose())


def certainly_independent(vectors: Vectors) -> list[int]:
    """As `independent`, but confirmed over the integers."""
    guess = independent(vectors)
    # Independence modulo a prime is a proof. Only a skipped vector needs one.
    if guess == list(range(min(len(vectors), len(vectors[0])))):
        return guess
    last = guess[-1] + 1 if len(guess) == len(vectors[0]) else len(vectors)
    return pivot_columns(_matrix(vectors[:last]).transpose())


def null_space(rows: Vectors, size: int) -> list[Vector]:
    if not rows:
        return identity(size)
    basis, nullity = _matrix(rows).nullspace()
    return [primitive(v) for v in _rows(basis.transpose())[:nullity]]


def snap(rows: Vectors, guess: Sequence[int]) -> Vector:
    """As `elimination.snap`, with one p-adic solve. Zero if the prime hid a part of the rank."""
    size = len(guess)
    matrix = _matrix(rows)
    modular = _modular(matrix)
    pivots = pivot_columns(modular)
    if len(pivots) == size:
        return [0] * size
    kept, solved = list(guess), [0] * size
    for j in pivots:
        kept[j] = 0
    scale = 1
    if pivots:
        full_rank = len(pivots) == len(rows)
        chosen = range(len(rows)) if full_rank else pivot_columns(modular.transpose())
        residual = matrix * _column(kept)
        square = _matrix([[rows[i][j] for j in pivots] for i in chosen])
        solution, scale = square.solve(_column([-residual[i, 0] for i in chosen])).numer_denom()
        solved = scatter(size, pivots, map(int, solution.entries()))
    result = [int(scale) * a + b for a, b in zip(kept, solved)]
    return primitive(result) if (matrix * _column(result)).is_zero() else [0] * size


def in_span(vectors: Vectors, spanning: Vectors) -> list[bool]:
    """Which vectors lie in the span of the others. A "yes" is only very likely."""
    if not vectors or not spanning:
        return [not any(v) for v in vectors]
    kernel, _ = _modular(_matrix(spanning)).nullspace()
    random = Random(0)
    mixture = _modular(_column([random.randrange(PRIME) for _ in range(kernel.ncols())]))
    normal = list(map(int, (kernel * mixture).entries()))
    return [not dot(v, normal) % PRIME for v in vectors]
