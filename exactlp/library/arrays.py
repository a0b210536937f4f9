"""Lists, and the matrices of NumPy, SciPy, SymPy and pandas, copied into a `Matrix`."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping, Set
from typing import Any

from exactlp.arithmetic.numbers import Number
from exactlp.cone.matrix import Matrix
from exactlp.errors import InputError
from exactlp.formats.text.limits import check_dimension
from exactlp.library.scalars import check_float_rule, exact


def as_matrix(given: Any, floats: str | None, what: str = "A") -> Matrix:
    check_float_rule(floats)
    if isinstance(given, Matrix):
        return given
    shape = getattr(given, "shape", None)
    if shape is not None and len(shape) == 1 and getattr(given, "dtype", None) == "object":
        given, shape = items_of(given, what), None  # its items may be rows
    if shape is not None and len(shape) != 2:
        raise InputError(f"{what} must have two dimensions, not {len(shape)}")
    if hasattr(given, "tocoo"):
        sparse = given.tocoo()
        stored = zip(sparse.row.tolist(), sparse.col.tolist(), items_of(sparse.data, what))
        return _from_triples(shape, stored, floats, what)
    if hasattr(given, "todok"):
        return _from_triples(shape, ((*at, v) for at, v in given.todok().items()), floats, what)
    if hasattr(given, "iloc"):
        return _from_frame(given, floats, what)
    rows = [items_of(row, f"{what}[{i}]") for i, row in enumerate(items_of(given, what))]
    width = len(rows[0]) if rows else shape[1] if shape else 0
    for i, row in enumerate(rows):
        if len(row) != width:
            raise InputError(f"{what}[{i}] has {len(row)} entries, but {what}[0] has {width}")
    triples = ((i, j, value) for i, row in enumerate(rows) for j, value in enumerate(row))
    return _from_triples((len(rows), width), triples, floats, what)


def as_vector(given: Any, floats: str | None, what: str) -> list[Number]:
    return [at_place(v, floats, f"{what}[{k}]") for k, v in enumerate(flat_items(given, what))]


def flat_items(given: Any, what: str) -> list[Any]:
    """The entries of a vector, which may come as a row, a column or one scalar."""
    if not is_sequence(given):
        return [given]
    items = items_of(given, what)
    if not (items and is_sequence(items[0])):
        return items
    rows = [flat_items(item, f"{what}[{i}]") for i, item in enumerate(items)]
    if len(rows) > 1 and any(len(row) != 1 for row in rows):
        raise InputError(f"{what} must be a vector: one row, or one column")
    return [entry for row in rows for entry in row]


def is_sequence(given: Any) -> bool:
    if isinstance(given, str) or getattr(given, "ndim", None) == 0:
        return False
    return isinstance(given, Iterable) or hasattr(given, "tolist") or hasattr(given, "__array__")


def at_place(value: Any, floats: str | None, place: str) -> Number:
    if getattr(value, "ndim", None) == 0 and hasattr(value, "__getitem__"):
        value = value[()]  # an array with no dimensions
    try:
        return exact(value, floats)
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def items_of(given: Any, what: str) -> list[Any]:
    """The entries of a vector or the rows of a matrix, by position and never by label.

    Iterating would give a frame's column labels, and a SymPy matrix's entries one by one.
    """
    if type(given) in (list, tuple):
        return list(given)
    if hasattr(given, "tocoo"):
        given = given.toarray()
    elif hasattr(given, "iloc") and given.ndim == 2:
        columns = _frame_columns(given, what)
        return [[column[i] for column in columns] for i in range(len(given))]
    if isinstance(given, str | bytes | Mapping | Set) or not is_sequence(given):
        raise InputError(f"{what} must be a sequence, not a {type(given).__name__}")
    if hasattr(given, "todok") or not hasattr(given, "__array__"):
        return list(given.tolist() if hasattr(given, "tolist") else given)
    import numpy as np

    if isinstance(given, np.ma.MaskedArray) and np.ma.is_masked(given):
        raise InputError(f"{what} has masked entries; fill them")
    has_own_types = hasattr(given, "tolist") and not isinstance(
        getattr(given, "dtype", 0), np.dtype
    )
    array = np.asarray(given)
    if has_own_types and array.dtype == "float64":  # long integers beside a missing value
        return list(given.tolist())
    # Short floats keep their type, which says how many digits count.
    is_native = array.dtype.kind in "iubU" or array.dtype == "float64"
    return list(array.tolist() if is_native else array)


def _frame_columns(frame: Any, what: str) -> list[list[Any]]:
    """One array for the whole frame would turn long integers into floats."""
    return [items_of(frame.iloc[:, j], what) for j in range(frame.shape[1])]


def _from_frame(frame: Any, floats: str | None, what: str) -> Matrix:
    columns = _frame_columns(frame, what)
    triples = ((i, j, value) for j, column in enumerate(columns) for i, value in enumerate(column))
    matrix = _from_triples(frame.shape, triples, floats, what)
    return Matrix(*matrix[:2], _labels(frame.columns, "column"), _labels(frame.index, "row"))


def _labels(index: Any, axis: str) -> list[str] | None:
    if type(index).__name__ == "RangeIndex":
        return None
    names = list(map(str, index))
    for name, count in Counter(names).items():
        if count > 1 or not name:
            raise InputError(f"the {axis} label {name!r} is {'repeated' if name else 'empty'}")
    return names


def _from_triples(
    shape: Any, triples: Iterable[tuple[int, int, Any]], floats: str | None, what: str
) -> Matrix:
    rows, width = map(int, shape)
    check_dimension(rows, "rows")
    check_dimension(width, "columns")
    columns: list[dict[int, Number]] = [{} for _ in range(width)]
    for i, j, value in triples:
        if type(value) is not int:
            value = at_place(value, floats, f"{what}[{i}, {j}]")
        if value:
            column = columns[j]
            if total := column.pop(i, 0) + value:  # SciPy adds up repeated positions
                column[i] = total
    return Matrix(rows, columns)


def name_of(variable: Any) -> str:
    """A symbol or a model's variable stands for its name. A reaction prints its equation too."""
    return str(
        getattr(variable, "id", variable) if hasattr(variable, "reversibility") else variable
    )
