"""ε; and Δ_A and θ_A, from the greedy basis of the column matroid (paper, section 1.1)."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import chain
from math import prod
from typing import NamedTuple

from exactlp.arithmetic.echelon import Echelon
from exactlp.arithmetic.vectors import dot, scatter
from exactlp.watch import Watch

# With fewer nonzeros, sparse elimination is used and FLINT is not loaded.
_LEAST_DENSE_ENTRIES = 2000
_DENSE_SHARE = 10  # FLINT also needs more than 1/10 of the entries to be nonzero


def inverse_epsilon(m: int) -> int:
    """ε := 1/(11m)."""
    return 11 * max(m, 1)


class GreedyMeasures(NamedTuple):
    basis: list[int]
    delta_squared: int
    inverse_theta: int


def greedy_measures(
    columns: Sequence[Mapping[int, int]], rows: int, watch: Watch, use_flint: bool = False
) -> GreedyMeasures:
    """Take the longest columns first, and keep each that is independent of those kept.

    A nonzero integer column has norm at least 1, so a basis attains the maximum in Δ_A.
    """
    squares = [dot(a.values(), a.values()) for a in columns]
    order = sorted(range(len(columns)), key=lambda j: -squares[j])
    ordered = [columns[j] for j in order]
    entries = sum(map(len, columns))
    if use_flint and entries > max(_LEAST_DENSE_ENTRIES, rows * len(columns) // _DENSE_SHARE):
        from exactlp.arithmetic.flint_algebra import certainly_independent

        kept = certainly_independent([scatter(rows, a, a.values()) for a in ordered])
    else:
        kept = _independent(ordered, rows, watch)
    basis = sorted(order[position] for position in kept)
    delta_squared = int(prod(squares[j] for j in basis))
    return GreedyMeasures(basis, delta_squared, max(rows, 1) ** 2 * delta_squared)


def _independent(columns: Sequence[Mapping[int, int]], rows: int, watch: Watch) -> list[int]:
    span = Echelon(cost=Counter(chain.from_iterable(columns)))
    kept: list[int] = []
    for position, column in enumerate(columns):
        if len(kept) < rows and span.add(column) is None:
            kept.append(position)
        watch.tick()
    return kept


def encoding_length(columns: Sequence[Mapping[int, int]], rows: int) -> int:
    """L: a sign bit for every entry, and ⌈log₂(|a| + 1)⌉ more."""
    return rows * len(columns) + sum(entry.bit_length() for a in columns for entry in a.values())
