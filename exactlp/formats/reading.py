"""From a path to a problem: unpack, decode, pick the reader, and place any error."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib import import_module
from typing import NamedTuple

from exactlp.errors import InputError
from exactlp.formats.detection import detect_format, has_known_extension
from exactlp.formats.foreign import foreign_text, refuse_foreign_bytes
from exactlp.formats.systems.dialects import WRITERS
from exactlp.formats.text.decoding import decode, refuse_separator_in_a_comment
from exactlp.formats.text.limits import check_dimension
from exactlp.formats.text.names import check_distinct
from exactlp.formats.text.source import Ambiguous, ReadOptions, Source
from exactlp.formats.text.unpacking import load
from exactlp.formats.text.wording import counted, quoted
from exactlp.model.matrix import Matrix
from exactlp.model.system import System

__all__ = ["FORMATS", "MODEL_FORMATS", "ReadOptions", "Reading", "read_problem"]

FORMATS = (
    "text", "csv", "xlsx", "literal", "4ti2", "mtx", "mps", "fixed-mps", "lp", "ine", "ineq",
    "markdown", "latex", "octave", "npy", "smt2", "sbml", "cobra-json", "cobra-mat",
)  # fmt: skip
# Each of these modules has `read(source)`, and is imported only when a file needs it.
_READERS = {
    "text": "matrices.delimited",
    "csv": "matrices.delimited",
    "literal": "matrices.literal",
    "4ti2": "matrices.four_ti_two",
    "mtx": "matrices.matrix_market",
    "mps": "systems.mps",
    "fixed-mps": "systems.mps",
    "lp": "systems.lp_dialects",
    "ine": "systems.ine",
    "ineq": "systems.ineq",
    "sbml": "metabolic.sbml",
    "cobra-json": "metabolic.cobra_json",
    "smt2": "systems.smtlib",
    "markdown": "matrices.markdown",
    "latex": "matrices.latex",
    "octave": "matrices.octave",
}
MODEL_FORMATS = ("sbml", "cobra-json", "cobra-mat")
_ZIP_SIGNATURE = b"PK\x03\x04"
_NPY_SIGNATURE = b"\x93NUMPY"
_DEFAULTS = ReadOptions()


class Reading(NamedTuple):
    problem: Matrix | System
    format: str
    notes: list[str]  # what was taken as what
    warnings: list[str]  # what may not say what its author meant
    details: Sequence[str] = ()  # the dialect, and where the labels were
    floats: str | None = None  # the rule that it was read by
    others: Sequence[System] = ()  # the further problems of a script with several

    @property
    def each(self) -> list[Reading]:
        """One for each problem."""
        return [self._replace(problem=own, others=()) for own in (self.problem, *self.others)]

    def check_single(self) -> None:
        if self.others:
            raise InputError(
                f"the script asks {len(self.others) + 1} questions; choose one with --question N "
                "(question=N)"
            )


def read_problem(
    path: str | os.PathLike[str], options: ReadOptions = _DEFAULTS, takes_several: bool = False
) -> Reading:
    """Read a matrix or a linear system; `-` is standard input. Any failure is an InputError."""
    path = os.fsdecode(path)
    if options.floats not in (None, "decimal", "simplest"):
        raise InputError("a file holds decimals, so --floats is either decimal or simplest")
    source = Source(display_name(path), options)
    with placing_errors(source):
        _check_options(options)
        problems = [_parse(path, source), *source.others]
        source.line = 0
        if (k := options.question) is not None:
            if type(k) is not int or not 1 <= k <= len(problems):
                raise InputError(f"--question is from 1 to {len(problems)} here")
            problems = [problems[k - 1]]
        first, *others = (source.floats.marked(_finished(own, source)) for own in problems)
        reading = Reading(
            first, source.format, source.notes, source.warnings(), source.details, options.floats
        )._replace(others=[own for own in others if isinstance(own, System)])
        if not takes_several:
            reading.check_single()
    return reading


@contextmanager
def placing_errors(source: Source) -> Iterator[None]:
    """Give the source's file and line to any failure that names neither."""
    try:
        yield
    except MemoryError:
        raise source.error("there is not enough memory to read this", 0) from None
    except InputError as error:
        raise source.error(error) from None


def display_name(path: str) -> str:
    if path == "-":
        return "standard input"
    return path if path and path.isprintable() else repr(path)


def _check_options(options: ReadOptions) -> None:
    if options.format not in (None, *FORMATS):
        raise InputError(f"--format {quoted(str(options.format))} is none of {', '.join(FORMATS)}")
    if options.decimal not in (None, "point", "comma"):
        raise InputError("--decimal is either point or comma")
    if options.sense not in (None, "minimize", "maximize"):
        raise InputError("--sense is either minimize or maximize")
    if options.dialect not in (None, *WRITERS):
        raise InputError(f"--dialect is one of {', '.join(WRITERS)}")


def _parse(path: str, source: Source) -> Matrix | System:
    data = load(path)
    wanted = source.options.format
    if data.startswith(b"MATLAB 5.0"):
        from exactlp.formats.metabolic.cobra_mat import read_model

        source.format = "cobra-mat"
        return read_model(data, source)
    refuse_foreign_bytes(data)
    is_zip = data.startswith(_ZIP_SIGNATURE)
    if data.startswith(_NPY_SIGNATURE) or (is_zip and _holds_arrays(data)):
        from exactlp.formats.matrices.npy import read_arrays

        source.format = "npy"
        return read_arrays(data, source)
    if is_zip and wanted in (None, "xlsx"):
        from exactlp.formats.matrices.xlsx import read_workbook

        source.format = "xlsx"
        return read_workbook(data, source)
    decode(data, source)
    del data
    try:
        return parse_text(path, source)
    except InputError as error:
        if not isinstance(error, Ambiguous) and source.format not in MODEL_FORMATS:
            _refuse_if_foreign(source)
        raise


def _holds_arrays(archive: bytes) -> bool:
    """Whether the first member's name, which starts at byte 30, ends as NumPy's do."""
    return archive[30 : 30 + int.from_bytes(archive[26:28], "little")].endswith(b".npy")


def parse_text(path: str, source: Source) -> Matrix | System:
    source.format = source.options.format or detect_format(path, source.text)
    is_guessed = not source.options.format and not has_known_extension(path)
    if is_guessed and source.format in ("text", "ineq") and not source.text[0].isdigit():
        _refuse_if_foreign(source)  # some of them would parse
    if source.format in ("xlsx", "npy", "cobra-mat"):
        kind = "a .mat" if source.format == "cobra-mat" else f"an .{source.format}"
        raise InputError(f"this is text, not {kind} file; pass --format")
    if source.format not in ("smt2", *MODEL_FORMATS):  # those are read as they stand
        refuse_separator_in_a_comment(source)
    reader = import_module(f"exactlp.formats.{_READERS[source.format]}")
    problem: Matrix | System = reader.read(source)
    return problem


def _refuse_if_foreign(source: Source) -> None:
    if kind := foreign_text(source.text):
        raise source.ambiguous(f"this looks like {kind}", 0)


def _finished(problem: Matrix | System, source: Source) -> Matrix | System:
    options = source.options
    if options.variable is not None and source.format not in ("octave", "npy", "cobra-mat"):
        raise InputError("--variable is for Octave's, NumPy's and MATLAB's files")
    if options.mass_consistency and source.format not in MODEL_FORMATS:
        raise InputError(
            "--mass-consistency is for a metabolic model: SBML, or cobra's JSON or .mat"
        )
    if options.sense is not None:
        if not isinstance(problem, System) or problem.objective is None:
            raise InputError("--sense is for a program, and this has no objective")
        if problem.later_objectives:
            raise InputError("--sense is for one objective, and this has several")
        problem = problem._replace(objective=problem.objective._replace(sense=options.sense))
    if isinstance(problem, System):
        if options.transpose or options.names is not None:
            flag = "--transpose" if options.transpose else "--names"
            raise InputError(f"{flag} is for a matrix, and this is a linear system")
        check_dimension(len(problem.variables), "variables")
        check_dimension(len(problem.constraints), "constraints")
        return problem
    check_dimension(problem.rows, "rows")
    check_dimension(len(problem.columns), "columns")
    if options.transpose:
        problem = _transposed(problem)
    if not problem.columns:
        raise InputError(f"the {'transposed ' if options.transpose else ''}matrix has no columns")
    if options.names is not None:
        names = _read_names(os.fsdecode(options.names), len(problem.columns), source)
        problem = problem._replace(column_names=names)
    return problem


def _transposed(matrix: Matrix) -> Matrix:
    result = Matrix(
        len(matrix.columns), [{} for _ in range(matrix.rows)], matrix.row_names, matrix.column_names
    )
    for j, column in enumerate(matrix.columns):
        for i, value in column.items():
            result.columns[i][j] = value
    return result


def _read_names(path: str, count: int, matrix_source: Source) -> list[str]:
    source = Source(display_name(path), matrix_source.options)
    with placing_errors(source):
        decode(load(path), source)
        placed = [(source.line, name) for name in source.lines()]
        if len(placed) != count:
            found = counted(len(placed), "name")
            raise source.error(f"{found}, but the matrix has {counted(count, 'column')}", 0)
        check_distinct(placed, "column name", source)
    matrix_source.notes += [f"{source.name}: {note}" for note in source.notes]
    return [name for _, name in placed]
