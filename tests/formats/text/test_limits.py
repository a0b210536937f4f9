import gzip
import io
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

import exactlp
from exactlp.formats.text import limits

pytest.importorskip("resource")

READ_UNDER_2_GB = """
import resource, sys
from exactlp.errors import InputError
from exactlp.formats.reading import read_problem
resource.setrlimit(resource.RLIMIT_AS, (2 * 10**9, 2 * 10**9))
try:
    print(len(read_problem(sys.argv[1]).problem.columns), "columns")
except InputError as error:
    print(error)
"""
BANNER = "%%MatrixMarket matrix "


def zip_bomb():
    data = io.BytesIO()
    with (
        zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("sheet.xml", "w") as member,
    ):
        for _ in range(257):
            member.write(bytes(2**20))
    return data.getvalue()


def nested_archive():
    data = b"1 2 3"
    for _ in range(4):
        data = gzip.compress(data)
    return data


CASES = {
    "exponent": (lambda: "1 2 1e99999999999", "limit of 10,000"),
    "digits": (lambda: "1 2 " + "9" * 10**6, "100,000 digits"),
    "many exponents": (lambda: " ".join(f"{k}e9999" for k in range(10**5)), "expand to more than"),
    "power": (lambda: "x <= 9^999999999999", "100,000 digits"),
    "product": (lambda: "x <= " + "*".join(["1e9999"] * 10**4), "100,000 digits"),
    "scaled sum": (
        lambda: "1e9999*(" + "+".join(f"2 x{k}" for k in range(10**4)) + ") <= 1",
        "expand to more than",
    ),
    "brackets": (lambda: "(" * 10**5 + "x <= 1", "nest more than 32"),
    "literal brackets": (lambda: "[" * 10**4 + "1", "nest more than 32"),
    "text rows": (lambda: "11\n" * 10**7, "2,000,000 rows"),
    "text columns": (lambda: "11 " * 10**7, "2,000,000 columns"),
    "mtx size": (lambda: BANNER + "coordinate real general\n1 2000001 0", "2,000,000 columns"),
    "mtx at the limit": (lambda: BANNER + "coordinate real general\n1 2000000 0", "2000000 col"),
    "array size": (lambda: BANNER + "array real general\n2000000 2000000\n1", "this size needs"),
    "ine size": (lambda: "begin\n99999999999 2 integer\nend", "2,000,000 rows"),
    "gzip": (lambda: gzip.compress(bytes(2**20)) * 4000, "larger than 256 MiB"),
    "gzip layers": (nested_archive, "more than 3 times"),
    "xlsx": (zip_bomb, "larger than 256 MiB"),
}


@pytest.mark.parametrize("case", CASES)
def test_limits_hold_under_a_memory_cap(tmp_path, case):
    make, expected = CASES[case]
    content, path = make(), tmp_path / "input"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    command = [sys.executable, "-c", READ_UNDER_2_GB, path]
    root = Path(__file__).resolve().parents[3]
    run = subprocess.run(command, cwd=root, capture_output=True, text=True)
    assert expected in run.stdout, run.stderr


def test_a_number_within_the_limits_is_within_the_checkers():
    assert limits.MAX_DIGITS + limits.MAX_EXPONENT <= 1_000_000


def nested_functions(depth):
    steps = "".join(
        f"(define-fun f{k + 1} ((a Real)) Real (+ (f{k} (* 2 a)) (f{k} (+ (* 2 a) 1))))"
        for k in range(depth)
    )
    first = "(declare-const x Real)(define-fun f0 ((a Real)) Real (abs a))"
    return f"{first}{steps}(assert (< (f{depth} x) 0))(check-sat)"


def test_defined_functions_expand_only_so_far(read, refusal):
    assert read(nested_functions(8), "a.smt2").problem.formulas
    assert "defined functions expand to more than" in refusal(nested_functions(40), "a.smt2")


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.smt2", nested_functions(40)),
        ("a.ineq", "x <= 1\n" * 999 + "x x"),
        ("a.txt", "1 2 3\n" * 999 + "1 2 1/0"),
        ("a.mps", "ROWS\n" + "".join(f" L r{i}\n" for i in range(9999))),
    ],
    ids=lambda value: value[:6],
)
def test_the_time_limit_covers_reading(tmp_path, name, text):
    """Each would be refused at its end."""
    (path := tmp_path / name).write_text(text)
    for call in (exactlp.solve, exactlp.Solver, lambda p, **k: exactlp.check(p, [], **k)):
        with pytest.raises(exactlp.LimitReached):
            call(path, time_limit=0)
    with pytest.raises(exactlp.LimitReached):
        exactlp.feasible(["x <= 1"] * 999 + ["x x"], time_limit=0)
