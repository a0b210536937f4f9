"""Sparse solves in floats of many bits, whose cost depends on the nonzeros that they meet.

A sum that cancels most of its bits is taken as 0. That test is relative, so no scaling is needed.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping, Sequence
from heapq import heapify, heappop, heappush
from typing import Any

from gmpy2 import get_exp

from exactlp.arithmetic.sparse_lu import Active, Line, Pivot, Singular

_PIVOT_BITS = 12  # how far below its row's largest entry a pivot may be
_BUILD_WORK_PER_PIVOT = 25  # what a pivot costs beside its fill, in multiplications
_SKIPS_PER_WORK = 4  # updates that a solve passes over for the cost of one multiplication


def subtract(target: Line, factor: Any, line: Mapping[int, Any], noise_bits: int) -> None:
    """target −= factor · line"""
    factor = -factor
    for k, entry in line.items():
        if k not in target:
            target[k] = factor * entry
        elif (total := (old := target[k]) + factor * entry) and (
            get_exp(total) + noise_bits > get_exp(old)
        ):
            target[k] = total
        else:
            del target[k]


class Factorisation:
    """Of a square matrix whose columns are replaced one at a time."""

    def __init__(
        self,
        rows: dict[int, Line],
        columns: Collection[int],
        units: Sequence[int],
        noise_bits: int,
        tick: Callable[[], None],
    ) -> None:
        """Takes over the rows, or raises Singular."""
        self._noise_bits = noise_bits
        active = Active(rows, lambda pivot: 1 / pivot)
        active.is_noise = lambda total, old: get_exp(total) + noise_bits <= get_exp(old)
        active.peel()
        self._build_work = 0

        def large_entries(row: Line) -> list[int]:
            sizes = [get_exp(entry) + units[j] for j, entry in row.items()]
            least = max(sizes) - _PIVOT_BITS
            return [j for j, size in zip(row, sizes) if size >= least]

        for i, j in active.markowitz(large_entries):
            self._build_work += active.fill(i, j)
            active.eliminate(i, j)
            tick()
        if not len(active.pivots) == len(columns) or active.rows:
            raise Singular(active.rows, set(columns).difference(p.column for p in active.pivots))
        self._build_work += _BUILD_WORK_PER_PIVOT * len(columns)
        self._plain = _Triangles(active.pivots, noise_bits)
        self._transposed = _Triangles(list(map(Pivot.transposed, active.pivots)), noise_bits)
        self._updates: list[tuple[int, int, Any, Line]] = []
        self._update_work = 0

    @property
    def is_stale(self) -> bool:
        """Whether the replacements have cost as much as factorising again would."""
        return self._update_work > self._build_work

    def solve(self, b: Line) -> Line:
        x = self._plain.solve(b)
        for old, new, pivot, rest in self._updates:
            if old in x:
                x[new] = value = x.pop(old) / pivot
                subtract(x, value, rest, self._noise_bits)
                self._update_work += len(rest)
        self._update_work += len(self._updates) // _SKIPS_PER_WORK
        return x

    def solve_transposed(self, c: Line) -> Line:
        c = dict(c)
        for old, new, pivot, rest in reversed(self._updates):
            if shared := c.keys() & rest.keys():
                terms = [c.pop(new, 0), *(-c[k] * rest[k] for k in shared)]
                total = sum(terms)
                if total and get_exp(total) + self._noise_bits > get_exp(terms[-1]):
                    c[old] = total / pivot
                self._update_work += len(terms)
            elif new in c:
                c[old] = c.pop(new) / pivot
        self._update_work += len(self._updates)
        return self._transposed.solve(c)

    def replace(self, old: int, new: int, solved: Line) -> None:
        """`solved` is what `solve` gave for the new column. It is taken over."""
        self._updates.append((old, new, solved.pop(old), solved))


class _Triangles:
    """Both triangular factors by columns, with rows numbered in the order of the pivots."""

    def __init__(self, pivots: Sequence[Pivot], noise_bits: int) -> None:
        self._pivots, self._noise_bits = pivots, noise_bits
        self._position = position = {pivot.row: t for t, pivot in enumerate(pivots)}
        # The second pass runs backwards, so its keys are negated.
        column_position = {pivot.column: ~t for t, pivot in enumerate(pivots)}
        self._lower: dict[int, Line] = {}
        self._upper: dict[int, Line] = {}
        for t, (_, _, _, row, column) in enumerate(pivots):
            if column:
                self._lower[t] = {position[i]: entry for i, entry in column.items()}
            for j, entry in row.items():
                self._upper.setdefault(column_position[j], {})[~t] = entry
        self._inverses = [pivot.inverse for pivot in pivots]
        self._inverses += self._inverses[::-1]  # so that ~t finds what t does

    def solve(self, b: Line) -> Line:
        w = {self._position[i]: value for i, value in b.items()}
        self._substitute(w, self._lower)
        w = {~t: value for t, value in w.items()}
        self._substitute(w, self._upper)
        pivots, inverses = self._pivots, self._inverses
        return {pivots[~t].column: value * inverses[t] for t, value in w.items()}

    def _substitute(self, w: Line, columns: dict[int, Line]) -> None:
        seen = columns.keys() & w.keys()
        due = list(seen)
        heapify(due)
        while due:
            t = heappop(due)
            if t in w:
                column = columns[t]
                subtract(w, w[t] * self._inverses[t], column, self._noise_bits)
                for k in column:
                    if k not in seen and k in columns:
                        seen.add(k)
                        heappush(due, k)
