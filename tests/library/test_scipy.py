"""The drop-in for SciPy, under SciPy's own tests."""

import re
import subprocess
import sys
from fractions import Fraction

import pytest

import exactlp
from tests.support import ROOT

np = pytest.importorskip("numpy")
optimize = pytest.importorskip("scipy.optimize")

THEIRS = """
import pytest
from scipy.optimize.tests import test_linprog as theirs
from exactlp.scipy import linprog

theirs.linprog = linprog

class Test(theirs.LinprogHiGHSTests):
    method, options = "highs-ds", {}
"""


def test_scipys_own_tests(tmp_path):
    pytest.importorskip("scipy.optimize.tests.test_linprog")
    (tmp_path / "test_theirs.py").write_text(THEIRS)
    command = [
        sys.executable,
        "-m",
        "pytest",
        "-q",
        "--tb=line",
        "-p",
        "no:cacheprovider",
        "-o",
        f"pythonpath={ROOT}",
    ]
    printed = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stdout
    passed, failed = (
        int(re.search(r"(\d+) passed", printed)[1]),
        re.findall(r"FAILED \S+::(\w+)", printed),
    )
    assert passed >= 9 * len(failed) and passed > 70, printed


def test_the_result_is_scipys():
    arguments = (
        [-1, 4, 1],
        [[-3, 1, 0], [1, 2, 1]],
        [6, 4],
        [[1, 1, 1]],
        [2.5],
        [(None, 5), (-3, None), (0, 1)],
    )
    ours, theirs = exactlp.scipy.linprog(*arguments), optimize.linprog(*arguments)
    assert type(ours) is optimize.OptimizeResult and ours.x.dtype == float and ours.status == 0
    for key in ("x", "fun", "slack", "con"):
        assert ours[key] == pytest.approx(theirs[key])
    for part in ("ineqlin", "eqlin", "lower", "upper"):
        for key in ("residual", "marginals"):
            assert ours[part][key] == pytest.approx(theirs[part][key])
            assert list(getattr(getattr(exactlp.linprog(*arguments), part), key)) == list(
                ours[part][key]
            )


def test_how_numbers_are_read():
    def least(bound, **settings):
        results = [
            exactlp.scipy.linprog([1], **form, **settings)
            for form in ({"bounds": (bound, None)}, {"A_eq": [[1]], "b_eq": [bound]})
        ]
        assert results[0].exact.fun == results[1].exact.fun
        return results[0].exact.fun

    assert least(1 / 3) == Fraction("0.3333333333333333") and least(0.1) == Fraction(1, 10)
    assert least(0.1, floats="binary") == Fraction(0.1)
    assert least(Fraction(1, 3)) == Fraction(1, 3) and least(10**20 + 1) == 10**20 + 1


def test_a_limit_and_integers():
    stopped = exactlp.scipy.linprog([1], options={"time_limit": 0})
    assert (stopped.status, stopped.x, stopped.lower.marginals) == (1, None, None)
    assert exactlp.scipy.linprog([-1], [[2]], [3], integrality=1).exact.x == [1]


@pytest.mark.parametrize("method", ["highs-ds", "highs-ipm", "simplex"])
def test_other_methods_drop_integrality_as_in_scipy(method):
    with pytest.warns(UserWarning, match="Ignoring `integrality`"):
        relaxed = exactlp.scipy.linprog([-1], [[2]], [1], method=method, integrality=1)
    assert relaxed.exact.x == [Fraction(1, 2)]
