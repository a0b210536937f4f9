"""Matrices from Octave, Mathematica, LaTeX and Markdown, and formats that we only name."""

import gzip
from fractions import Fraction as F

import pytest

from tests.formats.views import dense

ROWS = [[1, F(-1, 2), 0], [0, 2, F(3, 1000)]]
OCTAVE = """# Created by Octave 7.3.0
# name: S|# type: sparse matrix|# nnz: 3|# rows: 2|# columns: 3|1 1 1|1 2 -1|2 2 2.5
# name: D|# type: diagonal matrix|# rows: 2|# columns: 3|1|4
# name: I|# type: int32 matrix|# ndims: 2| 2 3| 1| 4| 2| 5| 3| 6
# name: B|# type: sparse bool matrix|# nnz: 1|# rows: 1|# columns: 2|1 2 1
# name: P|# type: permutation matrix|# size: 3|# orient: c|2|3|1
# name: G|# type: global matrix|# rows: 2|# columns: 2| 1 2| 3 4
# name: s|# type: int8 scalar|3
# name: R|# type: double_range|# base, limit, increment|1 3 1
# name: Z|# type: complex matrix|# rows: 1|# columns: 1| (1,2)
# name: cut|# type: matrix|# rows: 2|# columns: 2| 1 2
# name: far|# type: sparse matrix|# nnz: 1|# rows: 1|# columns: 1|1 2 1
""".replace("|", "\n")


@pytest.mark.parametrize(
    ("name", "rows"),
    [
        ("S", [[1, -1, 0], [0, 2.5, 0]]),
        ("D", [[1, 0, 0], [0, 4, 0]]),
        ("I", [[1, 2, 3], [4, 5, 6]]),
        ("B", [[0, 1]]),
        ("P", [[0, 0, 1], [1, 0, 0], [0, 1, 0]]),
        ("G", [[1, 2], [3, 4]]),
        ("s", [[3]]),
    ],
)
def test_octaves_types(read, name, rows):
    assert dense(read(OCTAVE, "saved.mat", variable=name).problem) == rows


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        (None, "11 variables; pick one with --variable: 'S', 'D'"),
        ("R", "'double_range' is no real matrix"),
        ("Z", "'complex matrix' is no real matrix"),
        ("cut", "needs 4 numbers, but 2 follow"),
        ("far", "outside the 1 x 1 matrix"),
    ],
)
def test_octave_refusals(refusal, name, cause):
    assert cause in refusal(OCTAVE, variable=name)


@pytest.mark.parametrize(
    "text",
    [
        "Out[12]= {{1, -(1/2), 0}, {0, 2.`20., 3.*^-3}}",
        "In[1]:= N[m]\n\nOut[1]//InputForm= {{1., -0.5`, 0.},\n>    {0., 2., 0.003}}",
        "(* by Export *)\n{{1, Rational[-1, 2], 0}, {0, 2, 3/10\\\n00}} // MatrixForm",
        "MatrixForm[{{1, -1/2, 0}, {0, 2, 3/1000}}]",
        r"\[ A = \begin{pmatrix} 1 & -\tfrac12 & 0 \\[2pt] "
        r"0 & 2 & 3 \times 10^{-3} \end{pmatrix}. \]",
        "% \\begin{matrix}\n$\\left(\\begin{array}{r|rr} \\phantom{-}1 & \\frac{-1}{2} & 0 \\\\"
        "\\hline 0 & \\mathbf{2} & 0.003 \\\\ \\end{array}\\right)$",
        "# Fluxes\n\nIn mmol.\n\nx | a | b | c\n:-- | --: | :-: | -\n"
        "r | 1 | -1/2 | 0\ns | 0 | **2** | 3e-3",
        "|   |   |   |\n|---|---|---|\n| 1 | -0.5 | 0 |\n| 0 | 2 | $0.003$ |",
    ],
)
def test_spellings(read, text):
    assert dense(read(text).problem) == ROWS


MATRIX = r"\begin{bmatrix} 1 & 2 \\ 3 & 4 \end{bmatrix}"
TABLE = "| a | b |\n|---|---|\n| 1 | 2 |\n"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (MATRIX + "^T", "'^T' may act on the matrix"),
        ("A = -" + MATRIX, "'-' may act"),
        (r"\frac{1}{2} \left[" + MATRIX + r"\right]", "may act"),
        (MATRIX + "\n" + MATRIX, "line 2: a second matrix"),
        (MATRIX.replace("bm", "vm"), "a determinant"),
        (MATRIX.replace("3", r"\vdots"), "is not a number"),
        (MATRIX.replace("3", "1 000"), "is not a number"),
        (MATRIX.replace(r"\\ 3", "\\\\\n\n x"), "line 3: 'x' is not a number"),
        (MATRIX[:-5], "lacks its column types or its \\end"),
        (TABLE + "\n" + TABLE, "line 6: a second table"),
        (TABLE + "3 4\n", "line 4: a line without |"),
        (TABLE.replace("a", "5").replace("b", "7"), "pass --header or --no-header"),
        ("Out[1]= {{1}}\nOut[2]= {{2}}", "several outputs"),
        ("{{1, <<20>>, 3}}", ""),
    ],
)
def test_refusals(refusal, text, cause):
    assert cause in refusal(text)


@pytest.mark.parametrize(
    ("content", "name", "words"),
    [
        ("var x >= 0;\nmaximize z: x;\ns.t. c: x <= 1;\nend;", "a.mod", ("MathProg", "glpsol")),
        ("max: 3 x;\nc1: x <= 1;", "a.txt", ("lp_solve", "-wfmps")),
        ("/* plan */\nmax: 3 x;\nx <= 1;", "a.lp", ("lp_solve", "-wfmps")),
        ("Variables x;\ncap.. x =l= 4;\nSolve m using lp maximizing x;", "a.gms", ("GAMS", "MPS")),
        ("var x;\nsubto cap: x <= 4;", "a.zpl", ("ZIMPL", "zimpl -t")),
        ("c 2 clauses\np cnf 3 2\n1 -3 0\n2 3 0", "a.cnf", ("DIMACS",)),
        ("g3 1 1 0\t# problem\n 2 1 1 0 0", "a.nl", (".nl", "MPS")),
        ('<?xml version="1.0"?>\n<sbml level="3">', "a.xml", ("SBML",)),
        ('{"a": [1, 2]}', "a.json", ("JSON", "CSV")),
        ('{"format": "exactlp-certificate"}', "a.json", ("exactlp verify",)),
        (b"PAR1\x15\0", "a.parquet", ("Parquet", "read_parquet")),
        (b"\xd0\xcf\x11\xe0\xa1", "a.xls", (".xls", ".xlsx")),
        (gzip.compress(b"X\n\0\0\0\3"), "a.rds", ("R data", "write.csv")),
        (b"Octave-1-L\0", "a.mat", ("Octave", "save -text")),
    ],
    ids=lambda value: value if isinstance(value, str) and value[:2] == "a." else "",
)
def test_other_formats_are_refused_by_name(refusal, content, name, words):
    message = refusal(content, name)
    assert all(word in message for word in words), message


def test_their_look_alikes_are_read(read):
    assert read("PAR1,PAR2\n1,2\n").problem.column_names == ["PAR1", "PAR2"]
    assert read("max: 3 x;\nc1: x <= 1;", format="ineq").format == "ineq"
