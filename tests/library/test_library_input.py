"""Whatever holds a matrix in Python is read exactly, left unchanged, or refused by position."""

import copy
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from fractions import Fraction

import flint
import gmpy2
import numpy as np
import pandas as pd
import pytest
import scipy.sparse
import sympy

import exactlp
from benchmarks import generators
from tests.support import python, sparse_rows

ROWS = [[2, -3, 0], [0, 0, 7]]


def entries(matrix, **settings):
    return [e[2] for e in exactlp.max_support(matrix, **settings).certificate["problem"]["entries"]]


@pytest.mark.parametrize(
    "make",
    [
        list,
        lambda rows: tuple(map(tuple, rows)),
        np.array,
        lambda rows: np.array(rows, dtype=np.int8),
        lambda rows: np.array(rows, dtype=float),
        lambda rows: np.array(rows, dtype=np.float32),
        lambda rows: np.array(rows, dtype=object),
        lambda rows: scipy.sparse.csr_matrix(rows).todense(),
        scipy.sparse.csr_array,
        scipy.sparse.coo_matrix,
        scipy.sparse.dok_array,
        sympy.Matrix,
        sympy.SparseMatrix,
        sympy.ImmutableMatrix,
        pd.DataFrame,
        lambda rows: pd.DataFrame(rows, dtype="Int64"),
        flint.fmpz_mat,
    ],
)
def test_containers(make):
    given = make(copy.deepcopy(ROWS))
    before = str(given)
    pair = exactlp.max_support(given)
    assert pair.certificate["problem"] == exactlp.max_support(ROWS).certificate["problem"]
    assert pair.x == [3, 2, 0] and all(type(v) is int for v in pair.x + pair.y)
    assert str(given) == before


@pytest.mark.parametrize(
    "tenth",
    [
        0.1,
        "0.1",
        "1/10",
        Fraction(1, 10),
        Decimal("1e-1"),
        gmpy2.mpq(1, 10),
        flint.fmpq(1, 10),
        sympy.Rational(1, 10),
        sympy.Float(0.1),
        sympy.Float("0.1", 50),
        np.float64(0.1),
        np.float32(0.1),
    ],
)
def test_scalars(tenth):
    assert entries([[tenth]]) == ["1/10"]


def test_int64_does_not_overflow():
    big = 2**63 - 1
    assert exactlp.positive_kernel(np.array([[big, 1 - big]])).x == [big - 1, big]
    twice = scipy.sparse.coo_array(([big, big], ([0, 0], [0, 0])), shape=(1, 1))
    assert entries(twice) == [str(2 * big)]
    assert entries(pd.DataFrame({"a": [big], "b": [0.5]})) == [str(big), "1/2"]


def test_the_float_rule():
    assert entries([[0.123456789012]]) == ["30864197253/250000000000"]
    for rounded in (1 / 3, 0.1 + 0.2, 0.1234567890123, np.float32(1 / 3)):
        with pytest.raises(exactlp.InputError, match=r"A\[0, 1\]: the float .* floats="):
            entries([[1, rounded]])
    assert entries([[1 / 3]], floats="decimal") == ["3333333333333333/10000000000000000"]
    assert entries([[0.1]], floats="binary") == [str(Fraction(0.1))]


@pytest.mark.parametrize(
    "bad",
    [
        float("nan"),
        -np.inf,
        Decimal("NaN"),
        sympy.sqrt(2),
        sympy.oo,
        sympy.Symbol("a"),
        1j,
        None,
        "x",
        pd.NA,
    ],
)
def test_non_numbers_are_refused_with_their_position(bad):
    with pytest.raises(exactlp.InputError, match=r"A\[1, 0\]: "):
        exactlp.max_support([[1], [bad]])


@pytest.mark.parametrize(
    ("bad", "message"),
    [
        ([[1, 2], [3]], r"A\[1\] has 1 entries"),
        ([1, 2], r"A\[0\] must be a sequence"),
        (["12", "34"], "not a str"),
        (np.ones(3), "two dimensions"),
        ([], "no columns"),
        (None, "must be a sequence"),
        (pd.DataFrame([[1, 2]], columns=["a", "a"]), "'a' is repeated"),
    ],
)
def test_bad_shapes(bad, message):
    with pytest.raises(exactlp.InputError, match=message):
        exactlp.max_support(bad)


def test_pandas_labels_reach_the_certificate():
    pair = exactlp.max_support(pd.DataFrame(ROWS, index=["p", "q"], columns=["a", "b", "c"]))
    assert pair.certificate["problem"]["row_names"] == ["p", "q"]
    assert "S* (kernel): a, b" in str(pair)


def test_threads_do_not_disturb_one_another():
    jobs = [(generators.planted(30, 90, seed).rows, "auto") for seed in range(4)]
    jobs += [(sparse_rows(60, 130, seed), "basis") for seed in range(8)]
    jobs += [(generators.planted(5, 12, seed).rows, "rescale-image") for seed in range(4)]

    def solve(job):
        return exactlp.max_support(*job).kernel_support

    with ThreadPoolExecutor(6) as pool:
        assert list(pool.map(solve, jobs)) == list(map(solve, jobs))


def test_long_numbers_leave_the_interpreter_as_it_was(tmp_path):
    assert (
        python(f"""
import sys, exactlp
result = exactlp.feasible(["3 x = 1" + "0" * 6000])
result.save({str(tmp_path / "long.json")!r})
print(result.point["x"] * 3 == 10**6000, "feasible" in str(result), sys.get_int_max_str_digits())
""")
        == "True True 4300\n"
    )
    assert "feasible" in exactlp.verify(tmp_path / "long.json")


def test_the_public_names():
    assert all(getattr(exactlp, name) for name in exactlp.__all__)
    with pytest.raises(TypeError, match="timeout"):
        exactlp.max_support(ROWS, timeout=1)


def test_verify_rejects_and_compares():
    pair = exactlp.max_support(ROWS)
    assert "|S*| = 2" in exactlp.verify(pair, against=ROWS)
    with pytest.raises(exactlp.CertificateError, match="row 2, column 3 differs"):
        exactlp.verify(pair, against=[[2, -3, 0], [0, 0, 8]])
    with pytest.raises(exactlp.CertificateError, match="constraint 'c1' differs"):
        exactlp.verify(exactlp.feasible(["x < 1"]), against=["x <= 1"])
    pair.certificate["x"][0] = "4"
    with pytest.raises(exactlp.CertificateError, match="Ax is not zero"):
        exactlp.verify(pair)
