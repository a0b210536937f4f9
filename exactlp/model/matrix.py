"""The matrix problem, as the user gave it."""

from __future__ import annotations

from typing import NamedTuple

from exactlp.arithmetic.numbers import Number


class Matrix(NamedTuple):
    """A rational matrix by sparse columns: each maps a row index to a nonzero entry."""

    rows: int
    columns: list[dict[int, Number]]
    column_names: list[str] | None = None
    row_names: list[str] | None = None
    note: str = ""  # on how it was read, for whoever sees only the answer
    trusted_digits: int | None = None  # if it has long floats: the rest of those may be rounding
    source: str | None = None  # "oracle", if its columns are the cuts that one returned

    def columns_named(self) -> list[str]:
        return self.column_names or [f"x{j + 1}" for j in range(len(self.columns))]

    def rows_named(self) -> list[str]:
        return self.row_names or [f"y{i + 1}" for i in range(self.rows)]
