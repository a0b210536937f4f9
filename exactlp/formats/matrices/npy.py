"""NumPy's .npy and .npz files, with SciPy's sparse ones. Nothing is unpickled."""

from __future__ import annotations

import io
from collections.abc import Iterable
from typing import Any

import numpy as np

from exactlp.arithmetic.numbers import Number
from exactlp.errors import InputError
from exactlp.formats.text.limits import check_dimension
from exactlp.formats.text.names import chosen_variable
from exactlp.formats.text.number import checked
from exactlp.formats.text.source import Source
from exactlp.formats.text.unpacking import check_size
from exactlp.formats.text.wording import quoted
from exactlp.model.matrix import Matrix


def read_arrays(data: bytes, source: Source) -> Matrix:
    try:
        loaded = np.load(io.BytesIO(data), allow_pickle=False)
        if isinstance(loaded, np.ndarray):
            return _dense(loaded, source)
        check_size(sum(member.file_size for member in loaded.zip.infolist()))
        if {"format", "shape", "data"} <= set(loaded.files) and source.options.variable is None:
            return _sparse(loaded, source)
        return _dense(loaded[loaded.files[chosen_variable(loaded.files, source)]], source)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # a damaged file can fail anywhere in zipfile or NumPy
        if "allow_pickle" in str(error):
            raise InputError(
                "this holds Python objects, which could run code and are never loaded; save "
                "long integers and fractions as text, with array.astype(str)"
            ) from None
        raise InputError(f"the file is corrupt or truncated ({quoted(str(error))})") from None


def _dense(array: Any, source: Source) -> Matrix:
    if array.ndim != 2:
        raise InputError(f"a matrix has two dimensions, and this array has {array.ndim}")
    _check(array.shape, array)
    rows, columns = np.indices(array.shape).reshape(2, -1) if _is_text(array) else array.nonzero()
    return _matrix(array.shape, rows, columns, array[rows, columns], source)


def _sparse(members: Any, source: Source) -> Matrix:
    layout, shape = members["format"].astype(str).item(), members["shape"].tolist()
    if layout not in ("csr", "csc", "coo") or len(shape) != 2:
        raise InputError(f"this sparse array is {quoted(layout)}; save a matrix with .tocsr()")
    values = members["data"]
    _check(shape, values)
    source.details.append("SciPy's sparse matrix")
    if layout == "coo":
        at = members["coords"] if "coords" in members else (members["row"], members["col"])
    else:
        starts = members["indptr"]
        if starts[0] or starts[-1] != len(values) or (np.diff(starts) < 0).any():
            raise ValueError("indptr does not fit the data")
        major = np.repeat(np.arange(len(starts) - 1), np.diff(starts))
        at = (major, members["indices"]) if layout == "csr" else (members["indices"], major)
    for indices, size in zip(at, shape, strict=True):
        if indices.dtype.kind not in "iu" or ((indices < 0) | (indices >= size)).any():
            raise ValueError("a position lies outside the matrix")
    return _matrix(shape, at[0], at[1], values, source)


def _is_text(array: Any) -> bool:
    return array.dtype.kind in "US"


def _check(shape: Iterable[int], values: Any) -> None:
    for count, what in zip(shape, ("rows", "columns")):
        check_dimension(count, what)
    if values.dtype.kind not in "biufUS":
        raise InputError(f"entries of the type {quoted(str(values.dtype))} are not real numbers")


def _matrix(shape: Any, rows: Any, columns: Any, values: Any, source: Source) -> Matrix:
    """A float means its shortest decimal, as in a workbook."""
    is_whole = values.dtype.kind in "biu"
    texts = values.tolist() if is_whole else values.astype(str).tolist()
    result: list[dict[int, Number]] = [{} for _ in range(shape[1])]
    for i, j, text in zip(rows.tolist(), columns.tolist(), texts, strict=True):
        try:
            value = int(text) if is_whole else source.numbers[text]
        except InputError as error:
            raise InputError(f"row {i + 1}, column {j + 1}: {error}") from None
        if total := checked(result[j].pop(i, 0) + value):  # SciPy adds up repeated positions
            result[j][i] = total
    return Matrix(shape[0], result)
