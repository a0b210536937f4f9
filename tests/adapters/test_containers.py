"""Every kind of container, in every argument, is taken by its values and never by its labels."""

import array
from collections import deque
from fractions import Fraction

import flint
import numpy as np
import pandas as pd
import pytest
import scipy.optimize
import scipy.sparse
import sympy

import exactlp


class OnlyAnArray:
    """Like the frames of other libraries, it gives its labels when iterated."""

    def __init__(self, values):
        self.values = values

    def __array__(self, dtype=None, copy=None):
        return np.array(self.values)

    def __iter__(self):
        return iter(range(len(self.values)))


TABLES = {
    "tuples": lambda rows: tuple(map(tuple, rows)),
    "generator": lambda rows: (iter(row) for row in rows),
    "array": np.array,
    "floats": lambda rows: np.array(rows, dtype=np.float32),
    "objects": lambda rows: np.array(rows, dtype=object),
    "masked": np.ma.array,
    "np.matrix": lambda rows: scipy.sparse.csr_matrix(rows).todense(),
    "csr": scipy.sparse.csr_array,
    "dok": scipy.sparse.dok_matrix,
    "lil": scipy.sparse.lil_matrix,
    "sympy": sympy.Matrix,
    "sympy array": sympy.Array,
    "flint": flint.fmpz_mat,
    "frame": pd.DataFrame,
    "labelled frame": lambda rows: pd.DataFrame(
        rows, index=range(len(rows), 0, -1), columns=range(len(rows[0]), 0, -1), dtype="Int64"
    ),
    "series of rows": pd.Series,
    "rows of series": lambda rows: [pd.Series(row, index=range(len(row), 0, -1)) for row in rows],
    "only an array": OnlyAnArray,
}
VECTORS = {
    "tuple": tuple,
    "iterator": iter,
    "deque": deque,
    "array.array": lambda values: array.array("q", values),
    "array": np.array,
    "scalar arrays": lambda values: list(map(np.array, values)),
    "series": lambda values: pd.Series(values, index=range(len(values), 0, -1)),
    "nullable series": lambda values: pd.Series(values, dtype="Int64"),
    "index": pd.Index,
    "only an array": OnlyAnArray,
    **{f"row of {k}": lambda v, make=make: make([v]) for k, make in TABLES.items()},
    **{f"column of {k}": lambda v, make=make: make([[a] for a in v]) for k, make in TABLES.items()},
}
PROGRAM = {
    "c": [-3, -2, 4],
    "A_ub": [[1, 1, 0], [2, 0, 5]],
    "b_ub": [9, 30],
    "A_eq": [[1, -1, 1], [0, 2, -3]],
    "b_eq": [4, -5],
    "bounds": [[0, 5], [-2, 7], [1, 8]],
}


def problem(**changed):
    return exactlp.linprog(**PROGRAM | changed).certificate["problem"]


@pytest.mark.parametrize("kind", TABLES)
def test_tables(kind):
    for name in ("A_ub", "A_eq", "bounds"):
        assert problem(**{name: TABLES[kind](PROGRAM[name])}) == problem(), name
    rows = PROGRAM["A_eq"]
    for call in (
        exactlp.solve,
        exactlp.max_support,
        exactlp.positive_kernel,
        exactlp.positive_image,
    ):
        entries = call(TABLES[kind](rows)).certificate["problem"]["entries"]
        assert entries == call(rows).certificate["problem"]["entries"]
    assert exactlp.measures(TABLES[kind](rows)).theta == exactlp.measures(rows).theta


@pytest.mark.parametrize("kind", VECTORS)
def test_vectors(kind):
    make = VECTORS[kind]
    for name in ("c", "b_ub", "b_eq"):
        assert problem(**{name: make(PROGRAM[name])}) == problem(), name
    assert problem(bounds=make([-2, 7])) == problem(bounds=(-2, 7))
    assert problem(integrality=make([0, 0, 0])) == problem()
    assert problem(integrality=make([0, 0, 1])) == problem(integrality=[0, 0, 1]) != problem()
    cuts = [[1, -2], [-1, 3]]
    inside = exactlp.interior_point(
        lambda v: next((make(a) for a in cuts if a[0] * v[0] + a[1] * v[1] <= 0), None), 2
    ).y
    assert 2 * inside[1] < inside[0] < 3 * inside[1]


@pytest.mark.parametrize(
    "bounds",
    [
        pd.DataFrame([[0, None], [None, 7], [1, 8]]),
        pd.DataFrame([[0, None], [None, 7], [1, 8]], dtype="Int64"),
        np.array([[0, np.inf], [-np.inf, 7], [1, 8]]),
        sympy.Matrix([[0, sympy.oo], [-sympy.oo, 7], [1, 8]]),
        scipy.optimize.Bounds([0, -np.inf, 1], [np.inf, 7, 8]),
    ],
)
def test_missing_bounds(bounds):
    assert problem(bounds=bounds) == problem(bounds=[(0, None), (None, 7), (1, 8)])


def test_a_long_integer_beside_a_missing_value_stays_whole():
    bounds = pd.DataFrame({"low": [0, 0], "high": pd.array([2**60 + 1, None], dtype="Int64")})
    assert exactlp.linprog([-1, 0], bounds=bounds).fun == -(2**60) - 1


@pytest.mark.parametrize("make", [pd.Series, pd.DataFrame, np.array, lambda v: np.array([v])])
def test_statements(make):
    assert exactlp.maximize("x", make(["2 x <= 1", "x >= 0"])).objective == Fraction(1, 2)
    assert exactlp.prove("x < 1", given=make(["2 x <= 1", "x >= 0"])).holds


@pytest.mark.parametrize(
    ("changed", "cause"),
    [
        ({"b_ub": np.ma.array([9, 30], mask=[0, 1])}, "b_ub has masked entries"),
        ({"A_ub": np.ma.masked_equal(PROGRAM["A_ub"], 5)}, "A_ub has masked entries"),
        ({"b_ub": pd.DataFrame([[1, 2], [3, 4]])}, "b_ub must be a vector"),
        ({"b_ub": {0: 9, 1: 30}}, "b_ub must be a sequence"),
        ({"b_ub": {9, 30}}, "b_ub must be a sequence"),
        ({"bounds": np.array(PROGRAM["bounds"]).T}, "bounds has 2 pairs"),
    ],
)
def test_what_has_no_values_in_order_is_refused(changed, cause):
    with pytest.raises(exactlp.InputError, match=cause):
        problem(**changed)
