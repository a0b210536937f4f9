"""Fuzz the readers: any bytes must give a well-formed problem or an InputError.

Needs atheris. From the checkout: python -m fuzz.readers -max_total_time=60
"""

import importlib
import pkgutil
import re
import sys
import tempfile
from pathlib import Path

import atheris

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT))

with atheris.instrument_imports(include=["exactlp.formats"]):
    import exactlp.formats

    # Readers are imported lazily, which would be too late to instrument them.
    for module in pkgutil.walk_packages(exactlp.formats.__path__, "exactlp.formats."):
        importlib.import_module(module.name)
    from certificates.formulas import Formulas
    from exactlp.errors import InputError
    from exactlp.formats.reading import FORMATS, MODEL_FORMATS, ReadOptions, read_problem
    from exactlp.model.matrix import Matrix
    from exactlp.model.spelling import Speller

FORMAT_CHOICES = (
    None,
    *(name for name in FORMATS if name not in MODEL_FORMATS),
)  # those are cobra's


def options_from(first: int, second: int) -> ReadOptions:
    return ReadOptions(
        format=FORMAT_CHOICES[first % len(FORMAT_CHOICES)],
        decimal=(None, "point", "comma")[second % 3],
        header=(None, True, False)[second // 3 % 3],
        row_labels=(None, True, False)[second // 9 % 3],
    )


def check_numbers(values):
    assert all((type(value) is int) == (value.denominator == 1) for value in values)


def check_terms(terms, count):
    assert all(0 <= index < count and value for index, value in terms.items())
    check_numbers(terms.values())


def check_names(names, count):
    assert names is None or (all(names) and len(set(names)) == len(names) == count)


def check_problem(problem):
    if isinstance(problem, Matrix):
        assert problem.columns
        for column in problem.columns:
            check_terms(column, problem.rows)
        check_names(problem.row_names, problem.rows)
        check_names(problem.column_names, len(problem.columns))
        return
    for items in (problem.variables, problem.constraints):
        check_names([item.name for item in items], len(items))
        for item in items:
            assert "".join(sorted(sign[0] for sign in item.sides)) in ("", "=", "<", ">", "<>")
            check_numbers(item.sides.values())
    for row in (*problem.constraints, *filter(None, [problem.objective])):
        check_terms(row.terms, len(problem.variables))
    if problem.formulas:
        Formulas(Speller(problem).problem())


def write_seeds(corpus: Path) -> None:
    docs = "".join(
        p.read_text(encoding="utf-8") for p in sorted(ROOT.glob("docs/reference/*formats.md"))
    )
    for name, text in re.findall(r"^```(\S+)\n(.*?)^```", docs, re.MULTILINE | re.DOTALL):
        for choice in (0, FORMAT_CHOICES.index(name)):
            (corpus / f"{name}-{choice}").write_bytes(bytes([choice, 0]) + text.encode())


def main() -> None:
    scratch = Path(tempfile.mkdtemp(prefix="exactlp-fuzz-"))
    corpus, path = scratch / "corpus", scratch / "input"
    corpus.mkdir()
    write_seeds(corpus)

    def read_one(data: bytes) -> None:
        if len(data) < 2:
            return
        path.write_bytes(data[2:])
        try:
            check_problem(read_problem(path, options_from(data[0], data[1])).problem)
        except InputError as error:
            assert str(error).startswith(str(path))

    flags = ["-max_len=600", "-timeout=20", f"-artifact_prefix={scratch}/"]
    atheris.Setup([sys.argv[0], *flags, str(corpus), *sys.argv[1:]], read_one)
    atheris.Fuzz()


if __name__ == "__main__":
    main()
