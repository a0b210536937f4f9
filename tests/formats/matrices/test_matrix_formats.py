"""Literals, 4ti2 and MatrixMarket."""

from fractions import Fraction as F

import pytest

from tests.formats.views import dense


@pytest.mark.parametrize(
    "text",
    [
        "[[1, -0.5], [0, 3]]",
        "A = [\n  [1, -1/2],  # first\n  [0,\n 3],\n]",
        "((1, -0.5), (0, 3))",
        '[["1", "-1/2"], ["0", "3"]]',
        "[[Fraction(1, 1), Fraction(-1, 2)], [Decimal('0'), np.int64(3)]]",
        "[[mpz(1), -Rational(1, 2)], [0, np.float64(3.0)]]",
        "array([[ 1. , -0.5],\n       [ 0. ,  3. ]], dtype=float32)",
        "[[ 1.  -0.5]\n [ 0.\n   3. ]]",
        "Matrix([\n[1, -1/2],\n[0,    3]])",
        "⎡1  -1/2⎤\n⎢       ⎥\n⎣0   3  ⎦",
        "[1  -1/2]\n[       ]\n[0   3  ]",
        "A = [1 -0.5; 0 3];",
        "[1, -0.5 % first\n 0, ...\n 3]",
        "{{1, -1/2}, {0, 3}}",
    ],
)
def test_literals(read, text):
    reading = read(text)
    assert (reading.format, dense(reading.problem)) == ("literal", [[1, F(-1, 2)], [0, 3]])


def test_a_flat_list_is_a_row_except_in_sympy(read):
    assert dense(read("[1, 2]").problem) == [[1, 2]]
    assert dense(read("Matrix([1, 2])").problem) == [[1], [2]]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("[[1, 2],\n [3]]", "line 2: a ragged row"),
        ("[[1, ..., 2]]", "printed with '...'"),
        ("[[1 2]\n ...\n [3 4]]", "printed with '...'"),
        ("[1 - 2]", "'-' is not a number"),
        ("[1 2]'", "expected nothing after the matrix"),
        ("array([1, 2]).reshape(2, 1)", "expected nothing after the matrix"),
        ("[1,5 2,5]", "both commas and spaces"),
        ("[1, 2,\n 3, 4]", "ends a row in MATLAB but not in Python"),
        ("[[1] [2]; [3] [4]]", "block matrices"),
        ("[[[1]]]", "two levels"),
        ("[1, [2]]", "side by side"),
        ("[[1,, 2]]", "expected a number"),
        ("[[1, 2]", "found the end"),
        ("[[sqrt(2)]]", "not a rational number"),
        ("[[int(1.5)]]", "holds no integer"),
        ("[[Fraction(1, 0)]]", "divides by zero"),
        ("[]", "no columns"),
    ],
)
def test_bad_literals(refusal, text, cause):
    assert cause in refusal(text, format="literal")


def test_4ti2(read, refusal):
    assert dense(read("2 3\n1 2\n3 4 5\n6\n", "a.mat").problem) == [[1, 2, 3], [4, 5, 6]]
    assert read("0 2\n", "a.mat").problem[:2] == (0, [{}, {}])
    assert refusal("2 2\n1 2 3\n", "a.mat").startswith(", line 1: the size 2 x 2 needs 4 entries")
    assert refusal("2 0\n", "a.mat") == ": the matrix has no columns"
    assert "transposed matrix has no columns" in refusal("0 2\n", "a.mat", transpose=True)


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("coordinate real general\n%\n\n2 2 3\n1 2 .5\n2 1 -1e1\n2 2 0", [[0, 0.5], [-10, 0]]),
        ("Coordinate Pattern General\n1 2 1\n1 2", [[0, 1]]),
        ("coordinate integer symmetric\n2 2 2\n1 1 3\n1 2 4", [[3, 4], [4, 0]]),
        ("coordinate real hermitian\n2 2 1\n2 1 4", [[0, 4], [4, 0]]),
        ("coordinate integer skew-symmetric\n2 2 1\n2 1 4", [[0, -4], [4, 0]]),
        ("coordinate integer general\n1 1 0", [[0]]),
        ("array double general\n2 2\n1\n2\n0\n4", [[1, 0], [2, 4]]),
        ("array real symmetric\n2 2\n1\n2\n3", [[1, 2], [2, 3]]),
        ("array real skew-symmetric\n3 3\n1\n2\n3", [[0, -1, -2], [1, 0, -3], [2, 3, 0]]),
    ],
)
def test_matrix_market(read, text, rows):
    assert dense(read(f"%%MatrixMarket matrix {text}").problem) == rows


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("coordinate real", "1: expected a banner"),
        ("coordinate complex general", "1: the matrix is complex"),
        ("array pattern general", "1: the banner has 'array'"),
        ("coordinate real general\n1 1", "2: expected the size line"),
        ("coordinate real general\n1 -1 0", "2: expected the number of columns"),
        ("coordinate real general\n1 1 x", "2: expected the number of entries"),
        ("coordinate real general\n1 1 2\n1 1 1", "2: declares 2 entries, but holds 1"),
        ("coordinate real general\n1 1 0\n1 1 1", "2: declares 0 entries, but holds 1"),
        ("coordinate real general\n1 1 1\n0 1 1", "3: the row index '0' is not in 1..1"),
        ("coordinate real general\n1 1 1\n1 1", "3: expected `row column value`"),
        ("coordinate real general\n1 1 2\n1 1 0\n1 1 1", "4: the entry (1, 1) is given twice"),
        ("coordinate real symmetric\n2 2 2\n1 2 1\n2 1 1", "4: the entry (2, 1) is given twice"),
        ("coordinate real symmetric\n1 2 0", "2: a matrix with a symmetry must be square"),
        ("coordinate real skew-symmetric\n1 1 1\n1 1 1", "3: a skew-symmetric matrix cannot"),
        ("array real general\n2 2\n1 2\n3 4", "3: an array holds one value a line"),
        ("array real general\n2 2\n1", "2: this size needs 4 values"),
    ],
)
def test_bad_matrix_market(refusal, text, message):
    assert refusal(f"%%MatrixMarket matrix {text}").startswith(f", line {message}")
