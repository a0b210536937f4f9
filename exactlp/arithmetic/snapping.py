"""Turn an approximate vector into an exact one that settles columns at once."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from exactlp.arithmetic.elimination import snap
from exactlp.arithmetic.vectors import Vector, Vectors, apply, transpose


def exact_dependency(columns: Mapping[int, Sequence[int]], guess: Mapping[int, int]) -> list[int]:
    """The support of an x ≥ 0 with Ax = 0 near the guess, heaviest columns first; or []."""
    support = list(guess)
    while support:
        x = snap(transpose([columns[j] for j in support]), [guess[j] for j in support])
        if min(x) >= 0:
            return [j for j, weight in zip(support, x) if weight]
        support = [j for j, weight in zip(support, x) if weight >= 0]
    return []


def exact_separator(columns: Vectors, guess: Vector, flat: set[int]) -> Vector | None:
    """A y near the guess with Aᵀy ≥ 0, Aᵀy ≠ 0, that is orthogonal to the `flat` columns."""
    while True:
        y = snap([columns[j] for j in sorted(flat)], guess)
        slack = apply(columns, y)
        if min(slack) >= 0:
            return y if any(slack) else None
        flat = flat | {j for j, value in enumerate(slack) if value < 0}
