"""Exact solves with a dense square matrix, in FLINT."""

from __future__ import annotations

from collections.abc import Collection
from operator import mul

from flint import fmpz_mat

from exactlp.arithmetic.flint_algebra import certainly_independent
from exactlp.arithmetic.numbers import Field, clear_denominators
from exactlp.arithmetic.sparse_lu import Line, Singular
from exactlp.arithmetic.vectors import transpose


class Dense:
    def __init__(
        self, rows: dict[int, Line], columns: Collection[int], field: Field, is_tall: bool = False
    ) -> None:
        self._integer = type(field(1).numerator)  # a Fraction made of mpz breaks gmpy2 later
        self._row_keys, self._column_keys = list(rows), list(columns)
        cleared = [clear_denominators([row.get(j, 0) for j in columns]) for row in rows.values()]
        entries = [list(map(int, row)) for row, _ in cleared]
        self._scales = [scale for _, scale in cleared]
        kept_rows = certainly_independent(entries)
        if is_tall and len(kept_rows) == len(columns):
            self._row_keys = [self._row_keys[i] for i in kept_rows]
            self._scales = [self._scales[i] for i in kept_rows]
            entries = [entries[i] for i in kept_rows]
        elif not len(kept_rows) == len(rows) == len(columns):
            kept_columns = certainly_independent(transpose([entries[i] for i in kept_rows]))
            raise Singular(
                set(rows).difference(self._row_keys[i] for i in kept_rows),
                set(columns).difference(self._column_keys[j] for j in kept_columns),
            )
        self._matrix = fmpz_mat(entries)

    def solve(self, b: Line, transposed: bool) -> tuple[Line, int]:
        """The solution's numerators, and their common denominator."""
        if transposed:
            y, denominator = self._solve(self._matrix.transpose(), b, self._column_keys)
            return dict(zip(self._row_keys, map(mul, y, self._scales))), denominator
        scaled = {key: b.get(key, 0) * scale for key, scale in zip(self._row_keys, self._scales)}
        x, denominator = self._solve(self._matrix, scaled, self._row_keys)
        return dict(zip(self._column_keys, x)), denominator

    def _solve(self, matrix: fmpz_mat, b: Line, keys: list[int]) -> tuple[list[int], int]:
        integers, scale = clear_denominators([b.get(key, 0) for key in keys])
        x, denominator = matrix.solve(fmpz_mat([[int(v)] for v in integers])).numer_denom()
        integer = self._integer
        return [integer(int(v)) for v in x.entries()], integer(int(denominator) * scale)
