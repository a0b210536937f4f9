"""Lists, and the matrices of NumPy, SciPy, SymPy, pandas, Sage and FLINT, as a `Matrix`."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping, Set
from math import inf
from typing import Any

from exactlp.adapters.scalars import exact, library_of
from exactlp.arithmetic.numbers import Number
from exactlp.errors import InputError
from exactlp.formats.text.floats import Floats
from exactlp.formats.text.limits import check_dimension
from exactlp.model.conditions import Sides
from exactlp.model.matrix import Matrix
from exactlp.watch import read_item


def as_matrix(given: Any, floats: Floats, what: str = "A") -> Matrix:
    if isinstance(given, Matrix):
        return given
    if own := exact_entries(given, what):
        return _from_triples(own[0], ((*at, v) for at, v in own[1].items()), floats, what)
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
    rows = []
    for i, row in enumerate(items_of(given, what)):
        read_item()
        rows.append(items_of(row, f"{what}[{i}]"))
    width = len(rows[0]) if rows else shape[1] if shape else 0
    for i, row in enumerate(rows):
        if len(row) != width:
            raise InputError(f"{what}[{i}] has {len(row)} entries, but {what}[0] has {width}")
    triples = ((i, j, value) for i, row in enumerate(rows) for j, value in enumerate(row))
    return _from_triples((len(rows), width), triples, floats, what)


def exact_entries(given: Any, what: str) -> tuple[tuple[int, int], dict[Any, Any]] | None:
    """The shape and the entries of a matrix of Sage, FLINT or SymPy's domains, or else None.

    NumPy would turn some of them into floats, and take residues for integers.
    """
    if not is_algebraic(given):
        return None
    if library_of(given) == "sage":
        _check_characteristic(given.base_ring(), what)
        return (given.nrows(), given.ncols()), given.dict()
    if library_of(given) == "flint":
        m, n = given.nrows(), given.ncols()
        return (m, n), {divmod(k, n): value for k, value in enumerate(given.entries())}
    _check_characteristic(given.domain, what)
    return given.shape, {at: given.domain.to_sympy(v) for at, v in given.to_dok().items()}


def is_algebraic(given: Any) -> bool:
    """Whether this is a matrix that `exact_entries` takes."""
    mark = {"sage": "nrows", "flint": "nrows", "sympy": "to_dok"}.get(library_of(given))
    return mark is not None and hasattr(given, mark)


def _check_characteristic(ring: Any, what: str) -> None:
    if ring.characteristic():
        raise InputError(f"{what} is over {ring}, whose elements are not rational numbers")


def as_vector(given: Any, floats: Floats, what: str) -> list[Number]:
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
    if is_algebraic(given):
        return True
    if library_of(given) in ("sage", "flint"):  # a polynomial yields its coefficients
        return hasattr(given, "dot_product") or isinstance(given, list)
    return isinstance(given, Iterable) or hasattr(given, "tolist") or hasattr(given, "__array__")


def sides_of(lower: Any, upper: Any, floats: Floats, name: str) -> Sides:
    """A variable's bounds. None is no bound, and so is infinity on its own side."""
    return {
        relation: at_place(end, floats, f"the {word} bound of {name}")
        for relation, word, end, no in ((">=", "lower", lower, -inf), ("<=", "upper", upper, inf))
        if not _is_no_bound(end, no)
    }


def _is_no_bound(end: Any, infinity: float) -> bool:
    if library_of(end) == "sage" and "Infinity" in type(end).__name__:
        return float(end) == infinity
    return end is None or bool(end == infinity)


def at_place(value: Any, floats: Floats, place: str) -> Number:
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
    if own := exact_entries(given, what):
        (m, n), entries = own
        return [[entries.get((i, j), 0) for j in range(n)] for i in range(m)]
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


def _from_frame(frame: Any, floats: Floats, what: str) -> Matrix:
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
    shape: Any, triples: Iterable[tuple[int, int, Any]], floats: Floats, what: str
) -> Matrix:
    rows, width = map(int, shape)
    check_dimension(rows, "rows")
    check_dimension(width, "columns")
    columns: list[dict[int, Number]] = [{} for _ in range(width)]
    for i, j, value in triples:
        if type(value) is not int:
            read_item()
            value = at_place(value, floats, f"{what}[{i}, {j}]")
        if value:
            column = columns[j]
            if total := column.pop(i, 0) + value:  # SciPy adds up repeated positions
                column[i] = total
    return Matrix(rows, columns)


def name_of(variable: Any) -> str:
    """A symbol or a model's variable stands for its name. A reaction prints its equation too."""
    if type(variable) is str:
        return variable
    if hasattr(variable, "reversibility"):
        return str(variable.id)
    is_indexed = library_of(variable) == "sympy" and getattr(variable, "is_Indexed", False)
    return str(variable).replace(" ", "") if is_indexed else str(variable)
