"""Seeded matrices with awkward labels, written by pandas, NumPy, SciPy and SymPy."""

import io
import pickle
from collections import Counter
from fractions import Fraction
from random import Random

import numpy as np
import pandas as pd
import pytest
import scipy.sparse
import sympy

from exactlp.errors import InputError
from tests.formats.views import dense

WORDS = ["a", "b c", "% fat", "# cats", "#3", "%", "x1", "Na", "e5", "2pg", "p,q", "ATP"]


def labels(random, count):
    return random.choice(
        [
            range(count),
            sorted(random.sample(range(40), count)),
            random.sample(range(40), count),
            range(2000, 2000 + 5 * count, 5),
            random.sample(WORDS, count),
            random.sample(WORDS, count),
        ]
    )


def random_frame(seed):
    random = Random(seed)
    m, n = random.randint(2, 5), random.randint(2, 5)
    entries = (0, 0, 1, -1, 2, -3, 17, *((0.5, -2.25) if seed % 2 else ()))
    rows = [[random.choice(entries) for _ in range(n)] for _ in range(m)]
    return rows, pd.DataFrame(rows, index=labels(random, m), columns=labels(random, n))


def reloaded(frame):
    return pd.read_csv(io.StringIO(frame.to_csv()))


def as_excel(frame):
    data = io.BytesIO()
    frame.to_excel(data)
    return data.getvalue()


WRITERS = {
    "csv": lambda frame: frame.to_csv(),
    "tsv": lambda frame: frame.to_csv(sep="\t"),
    "semicolons": lambda frame: frame.to_csv(sep=";", decimal=","),
    "quoted": lambda frame: frame.to_csv(quoting=2),
    "saved twice": lambda frame: reloaded(frame).to_csv(),
    "saved thrice": lambda frame: reloaded(reloaded(frame)).to_csv(),
    "saved twice, once without index": lambda frame: reloaded(frame).to_csv(index=False),
    "printed": str,
    "printed with a named index": lambda frame: str(frame.rename_axis("id")),
    "printed after loading": lambda frame: str(reloaded(frame)),
    "markdown": lambda frame: frame.to_markdown(),
    "latex": lambda frame: frame.to_latex(escape=True),
    "excel": as_excel,
}


@pytest.mark.parametrize("writer", WRITERS)
def test_a_frame_is_read_as_written_or_refused(read, writer):
    outcomes = Counter()
    for seed in range(40 if writer == "excel" else 150):
        rows, frame = random_frame(seed)
        written = WRITERS[writer](frame)
        try:
            matrix = read(written).problem
        except InputError as error:
            assert "--" in str(error), written
            flags = {"header": True, "row_labels": True, "comments": False}
            matrix = read(written, **flags).problem
            outcomes["refused"] += 1
        assert dense(matrix) == rows, written
        assert matrix.column_names == list(map(str, frame.columns)), written
        assert matrix.row_names == list(map(str, frame.index)), written
        outcomes["all"] += 1
    assert outcomes["refused"] <= outcomes["all"] / 2


def saved(save, *arguments, **keywords):
    data = io.BytesIO()
    save(data, *arguments, **keywords)
    return data.getvalue()


ARRAY_WRITERS = {
    "savetxt": lambda a: saved(np.savetxt, a, header="two words"),
    "repr": repr,
    "str": str,
    "npy": lambda a: saved(np.save, a),
    "npy by columns": lambda a: saved(np.save, np.asfortranarray(a.astype(">f4"))),
    "npy of text": lambda a: saved(np.save, a.astype(str)),
    "npz": lambda a: saved(np.savez_compressed, a),
    "csr": lambda a: saved(scipy.sparse.save_npz, scipy.sparse.csr_matrix(a)),
    "csc": lambda a: saved(scipy.sparse.save_npz, scipy.sparse.csc_array(a)),
    "coo": lambda a: saved(scipy.sparse.save_npz, scipy.sparse.coo_array(a)),
    "latex": lambda a: sympy.latex(sympy.Matrix(a).applyfunc(sympy.Rational)),
    "mathematica": lambda a: sympy.mathematica_code(sympy.Matrix(a).applyfunc(sympy.Rational)),
}


@pytest.mark.parametrize("writer", ARRAY_WRITERS)
def test_an_array_is_read_as_written(read, writer):
    for seed in range(30):
        rows, _ = random_frame(seed)
        assert dense(read(ARRAY_WRITERS[writer](np.array(rows))).problem) == rows


def test_a_stored_float_means_its_shortest_decimal(read):
    for kind in (np.float64, np.float32):
        assert dense(read(saved(np.save, np.array([[0.1]], kind))).problem) == [[Fraction(1, 10)]]
    assert "rounded float" in read(saved(np.save, np.array([[1 / 3]]))).warnings[0]


def test_several_arrays_need_a_choice(read, refusal):
    data = saved(np.savez, A=np.eye(2), b=np.array([[3, 4]]))
    assert "--variable: 'A', 'b'" in refusal(data)
    assert "'c' is not one of the variables" in refusal(data, variable="c")
    assert dense(read(data, variable="b").problem) == [[3, 4]]
    assert "--variable is for" in refusal("1 2 3", variable="b")


class Loud:
    def __reduce__(self):
        return print, ("unpickled",)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (saved(np.save, np.array([[Loud()]])), "Python objects"),
        (saved(np.savez, np.array([[Loud()]])), "Python objects"),
        (pickle.dumps(Loud()), "a Python pickle"),
        (saved(np.save, np.ones(3)), "this array has 1"),
        (saved(np.save, np.array([[1j]])), "not real numbers"),
        (saved(np.save, np.array([[1, np.nan]])), "row 1, column 2: 'nan' is not a finite"),
        (saved(np.save, np.eye(9))[:-8], "corrupt or truncated"),
        (saved(scipy.sparse.save_npz, scipy.sparse.eye(2).todia()), ".tocsr()"),
        (saved(np.savez, format="coo", shape=[1, 1], data=[1], row=[0], col=[-1]), "outside"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_arrays_that_are_refused(refusal, capsys, data, cause):
    assert cause in refusal(data)
    assert not capsys.readouterr().out
