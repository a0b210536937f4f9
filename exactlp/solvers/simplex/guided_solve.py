"""Exact solves with a basis, guided by the factors that HiGHS keeps of it and updates."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import cache, cached_property
from itertools import chain
from operator import mul
from random import Random

import numpy as np

from exactlp.arithmetic.leading_limbs import Floats, Integers
from exactlp.arithmetic.numbers import Field, clear_denominators
from exactlp.arithmetic.numeric_lifting import LONGEST_ENTRY, Products, lift
from exactlp.arithmetic.sparse_lu import Line, Singular
from exactlp.arithmetic.sparse_solve import Factors
from exactlp.arithmetic.vectors import scatter
from exactlp.errors import Stalled
from exactlp.model.conditions import Terms, evaluate
from exactlp.solvers.simplex.highs_import import bindings
from exactlp.solvers.simplex.incremental_highs import IncrementalHighs
from exactlp.solvers.simplex.program import transposed_lines

_SPARE_BITS = 400  # of precision, beyond what Hadamard's bound asks of the matrix alone


class Guide:
    """For the integer rows that HiGHS has now, under whichever basis it has later."""

    def __init__(self, highs: IncrementalHighs, rows: Sequence[Mapping[int, int]]) -> None:
        self._highs, self.shape = highs, (len(rows), highs.columns)
        entries = list(chain.from_iterable(row.values() for row in rows))
        longest = max(map(abs, entries), default=0).bit_length()
        self._fits = longest <= LONGEST_ENTRY
        self._most_bits = _SPARE_BITS + 2 * len(rows) * (longest + highs.columns.bit_length())
        if self._fits:
            owners = np.repeat(np.arange(len(rows)), list(map(len, rows)))
            places = np.fromiter(chain.from_iterable(rows), np.int64)
            values = np.array(entries, np.int64)
            self._by_rows = Products(owners, places, values, len(rows))
            self._by_columns = Products(places, owners, values, highs.columns)
            self._scales = np.exp2(highs.shifts)

    def solve(self, b: Line, transposed: bool, tick: Callable[[], None]) -> tuple[Line, int] | None:
        """As `Factors.solve`, but only a proposal, and one that leaves zeros out."""
        integers, scale = clear_denominators(b.values())
        if not self._fits:
            return None
        highs, (m, n) = self._highs, self.shape
        members = highs.members
        is_column = members >= 0
        columns, is_equation = members[is_column], np.zeros(n if transposed else m, np.int64)
        is_fixed = np.ones(m, np.int64)
        is_fixed[~members[~is_column]] = 0
        if transposed:
            is_equation[columns] = 1
        else:
            is_equation = is_fixed

        def times(x: Integers) -> Integers:
            return (self._by_columns if transposed else self._by_rows)(x) * is_equation

        def estimate(residual: Floats) -> Floats:
            if transposed:
                ordered = np.zeros(m)
                ordered[is_column] = residual[columns]
                y: Floats = highs.solve_basis(ordered, True) * self._scales * is_fixed
                return y
            x = np.zeros(n)
            x[columns] = highs.solve_basis(residual * self._scales, False)[is_column]
            return x

        side = scatter(len(is_equation), b, map(int, integers))
        with np.errstate(all="ignore"):
            found = lift(times, estimate, side, self._most_bits, tick)
        return found and ({k: x for k, x in enumerate(found[0]) if x}, found[1] * scale)


class GuidedFactors:
    """A square matrix, with a HiGHS of its own. What fails an exact test is solved `afresh`."""

    def __init__(
        self,
        rows: dict[int, Line],
        columns: list[int],
        field: Field,
        tick: Callable[[], None],
        afresh: Callable[[], Factors],
    ) -> None:
        self._keys, self._tick, self._afresh = (list(rows), columns), tick, cache(afresh)
        self._integer = type(field(1).numerator)  # a Fraction made of mpz breaks gmpy2 later
        place = {key: j for j, key in enumerate(columns)}.__getitem__
        cleared = [clear_denominators(row.values()) for row in rows.values()]
        self._multiples = [int(multiple) for _, multiple in cleared]
        self._rows: list[Line] = [
            dict(zip(map(place, row), map(int, entries)))
            for row, (entries, _) in zip(rows.values(), cleared)
        ]
        self.is_sound = len(rows) == len(columns) and bindings() is not None
        if self.is_sound:
            highs = IncrementalHighs()
            highs.grow(len(columns), self._rows, self._multiples)
            self._guide = Guide(highs, self._rows)
            self.is_sound = highs.factorise_square() and self._recovers_a_planted_solution()

    def solve(self, b: Line, transposed: bool) -> tuple[Line, int]:
        try:
            return self._guided(b, transposed) or self._afresh().solve(b, transposed)
        except Singular:
            raise Stalled("a basis was singular, and doubles did not see it") from None

    def _recovers_a_planted_solution(self) -> bool:
        """It would not if the matrix were singular, or too ill-conditioned for doubles."""
        x = Random(0).choices((-2, -1, 1, 2), k=len(self._rows))
        b = dict(enumerate(evaluate(row, x) for row in self._rows))
        return self._guide.solve(b, False, self._tick) == (dict(enumerate(x)), 1)

    def _guided(self, b: Line, transposed: bool) -> tuple[Line, int] | None:
        (row_keys, column_keys), multiples = self._keys, self._multiples
        if transposed:
            side = {j: value for j, key in enumerate(column_keys) if (value := b.get(key))}
        else:
            side = {i: v * multiples[i] for i, key in enumerate(row_keys) if (v := b.get(key))}
        if not (found := self._guide.solve(side, transposed, self._tick)):
            return None
        x = [self._integer(found[0].get(k, 0)) for k in range(len(row_keys))]
        scale = self._integer(found[1])
        for k, line in enumerate(self._columns if transposed else self._rows):
            if evaluate(line, x) != side.get(k, 0) * scale:
                return None
        if transposed:
            return dict(zip(row_keys, map(mul, x, multiples))), scale
        return dict(zip(column_keys, x)), scale

    @cached_property
    def _columns(self) -> list[Terms]:
        return transposed_lines(self._rows, len(self._rows))
