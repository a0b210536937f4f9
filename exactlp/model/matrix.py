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
