import bz2
import gzip
import io
import lzma
import re
import subprocess
import sys
from pathlib import Path

import pytest

from exactlp.errors import InputError
from exactlp.formats.reading import FORMATS, ReadOptions, read_problem
from tests.formats.views import dense

ROOT = Path(__file__).resolve().parents[2]
DOCS = "".join(
    p.read_text(encoding="utf-8") for p in sorted(ROOT.glob("docs/reference/*formats.md"))
)
EXAMPLES = dict(re.findall(r"^```(\S+)\n(.*?)^```", DOCS, re.MULTILINE | re.DOTALL))
SAVINGS = {
    "utf-8 mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16-le": lambda text: text.encode("utf-16-le"),
    "utf-16-be": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "windows-1252": lambda text: text.replace(" ", "\xa0").encode("cp1252"),
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "blank lines": lambda text: "\n" + text.replace("\n", "\n\n"),
    "trailing spaces": lambda text: text.replace("\n", "  \n"),
    "no final newline": str.rstrip,
    "dos end mark": lambda text: text + "\x1a",
    "unicode minus": lambda text: re.sub(r"-(?=[\d ])", "−", text),
    "gzip": lambda text: gzip.compress(text.encode()),
    "gzip twice": lambda text: gzip.compress(gzip.compress(text.encode())),
    "bzip2": lambda text: bz2.compress(text.encode()),
    "xz": lambda text: lzma.compress(text.encode()),
}


def test_the_docs_show_every_text_format():
    assert set(EXAMPLES) == set(FORMATS) - {"xlsx", "npy", "sbml", "cobra-json", "cobra-mat"}


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_format_comes_from_the_content(read, name):
    reading = read(EXAMPLES[name], "input")
    assert reading.format == ("text" if name == "4ti2" else name)
    assert reading.problem == read(EXAMPLES[name], format=name).problem
    assert reading.warnings == []


@pytest.mark.parametrize(
    "name", ["text", "csv", "literal", "4ti2", "mtx", "markdown", "latex", "octave"]
)
def test_the_documented_matrices_are_one_matrix(read, name):
    assert dense(read(EXAMPLES[name]).problem) == [[1, -1, 0], [0, 2.5, -3]]


@pytest.mark.parametrize("saving", SAVINGS)
def test_the_way_of_saving_changes_nothing(read, saving):
    for text in EXAMPLES.values():
        assert read(SAVINGS[saving](text)).problem == read(text).problem


def test_extensions_in_any_case_and_format_overrides(read):
    assert read(gzip.compress(b"2 2\n1 2\n3 4\n"), "A.MAT.GZ").format == "4ti2"
    assert read("x <= 1\n", "wrong.mps", format="ineq").format == "ineq"


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("x + y <=\t5", "ineq"),
        ("(1/2)*x = 3", "ineq"),
        ("x = (1 + y)/2", "ineq"),
        ("x[1] = 2", "ineq"),
        ("Eq(x, 1)", "ineq"),
        ("x >= 1\nminimize x", "ineq"),
        ("A -> B,1,2", "csv"),
        ("min 1 2\nmax 3 4", "text"),
        ("name a b\nr 1 2", "text"),
        ("[draft] results\n1 2 3", "text"),
    ],
)
def test_look_alikes(read, text, name):
    assert read(text).format == name


def test_a_guessed_encoding_is_noted_and_can_be_named(read):
    guessed = read("é,b\n1,2\n".encode("cp1252"))
    assert guessed.problem.column_names == ["é", "b"]
    assert "Windows-1252" in guessed.notes[0]
    assert read("ж,b\n1,2\n".encode("cp1251"), encoding="cp1251").problem.column_names[0] == "ж"


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        (b"", {}, ": the file is empty"),
        (b"# only this\n", {}, ": there is no row of numbers"),
        (b"1 2 3\n4 5 6\n7 8\0 9\n", {}, ", line 3: this is binary data"),
        (bytes(range(256)), {}, ": this is binary data"),
        (b"MATLAB 5.0 MAT-file", {}, ": this is a binary MATLAB file"),
        (b"\xc3\xa9 b\n1 \xff\n", {}, ", line 2: not valid UTF-8"),
        (b"1\n\x81\n", {}, ", line 2: not valid windows-1252; name the encoding"),
        (b"1 2 3", {"encoding": "hex"}, ": --encoding 'hex' is not a known"),
        (b"1 2 3", {"format": "json"}, ": --format 'json' is none of"),
        (b"1 2 3", {"decimal": ","}, ": --decimal is either"),
        (b"1 2 3", {"format": "xlsx"}, ": this is text, not an .xlsx"),
        (b"x <= 1", {"transpose": True}, ": --transpose is for a matrix"),
        (b"min x\nsubject to\nx >= -1\n", {}, ": this could be CPLEX LP without its End"),
        (gzip.compress(b"1 2 3")[:-5], {}, ": the gzip archive is truncated"),
        (gzip.compress(b"1 2 3")[:10] + b"\xff" * 20, {}, ": the gzip archive is corrupt"),
        (bz2.compress(b"1 2 3")[:12] + b"x" * 40, {}, ": the bzip2 archive is corrupt"),
        (lzma.compress(b"1 2 3")[:12] + b"\1" * 40, {}, ": the xz archive is corrupt"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals(refusal, content, options, message):
    assert refusal(content, **options).startswith(message)


def test_paths_that_are_not_files(tmp_path):
    for path, cause in ((tmp_path / "no", "no such file"), (tmp_path, "directory"), ("\0", "read")):
        with pytest.raises(InputError, match=cause):
            read_problem(path)


def test_standard_input(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(gzip.compress(b"1 2 3"))))
    assert dense(read_problem("-").problem) == [[1, 2, 3]]
    with pytest.raises(InputError, match=r"^standard input: the file is empty"):
        read_problem("-")


def test_transposing_swaps_the_names(read):
    matrix = read(",a,b,c\nr,1,0,3\n", transpose=True).problem
    assert dense(matrix) == [[1], [0], [3]]
    assert (matrix.row_names, matrix.column_names) == (["a", "b", "c"], ["r"])


def test_names_apply_after_transposing(tmp_path):
    matrix, names = tmp_path / "matrix", tmp_path / "names"
    matrix.write_text("1 2 3\n4 5 6\n")
    names.write_text("first one\r\nsecond\n\n")
    options = ReadOptions(names=names, transpose=True)
    assert read_problem(matrix, options).problem.column_names == ["first one", "second"]
    with pytest.raises(InputError, match="names: 2 names, but the matrix has 3 columns"):
        read_problem(matrix, ReadOptions(names=names))
    names.write_text("a\na\n")
    with pytest.raises(InputError, match="names, line 2: the column name 'a' is used twice"):
        read_problem(matrix, options)


def test_messages_hold_no_escape_codes(refusal):
    assert "\x1b" not in refusal("1 2 3\n4 \x1b[31m 6\n")


def test_a_plain_matrix_loads_nothing_heavy(tmp_path):
    (tmp_path / "matrix").write_text("1 2 3\n")
    script = (
        "import sys; from exactlp.formats.reading import read_problem; "
        "read_problem(sys.argv[1]); print(*sys.modules)"
    )
    command = [sys.executable, "-S", "-c", script, tmp_path / "matrix"]
    loaded = subprocess.run(command, cwd=ROOT, capture_output=True, text=True).stdout.split()
    assert "exactlp.formats.matrices.table" in loaded
    heavy = {"bz2", "csv", "dataclasses", "gzip", "lzma", "pathlib", "exactlp.formats.systems.mps"}
    assert heavy.isdisjoint(loaded)
