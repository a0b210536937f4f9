"""Problems and certificates in files."""

from __future__ import annotations

import os
import warnings
from typing import Any, Literal, Unpack

import certificates
from exactlp.cone.matrix import Matrix
from exactlp.errors import InputError, InputWarning
from exactlp.formats.reading import Reading, ReadOptions, read_problem
from exactlp.library.arrays import as_matrix, items_of
from exactlp.library.models import kind_of, system_of
from exactlp.library.request import Request, answer
from exactlp.library.results import Result, result_of
from exactlp.library.settings import Settings, split_settings
from exactlp.library.statements import Statements
from exactlp.library.summary import summarise
from exactlp.linear.model import System
from exactlp.sealing import Json


class Problem:
    """A matrix or a linear system, as `read` returns it. Printing it says what was read."""

    def __init__(self, reading: Reading) -> None:
        self._reading = reading

    def __repr__(self) -> str:
        return "\n".join([summarise(self._reading), *self._reading.notes])


def read(
    path: str | os.PathLike[str],
    *,
    format: str | None = None,
    transpose: bool = False,
    names: str | os.PathLike[str] | None = None,
    encoding: str | None = None,
    decimal: Literal["point", "comma"] | None = None,
    header: bool | None = None,
    row_labels: bool | None = None,
    sheet: str | None = None,
    sense: Literal["minimize", "maximize"] | None = None,
    literal_numbers: bool = False,
    dialect: str | None = None,
    variable: str | None = None,
    comments: bool | None = None,
    mass_consistency: bool = False,
) -> Problem:
    """Read any format of docs/formats.md. The keywords are the command line's flags."""
    options = ReadOptions(
        format, transpose, names, encoding, decimal, header, row_labels, sheet,
        sense, literal_numbers, dialect, variable, comments, mass_consistency,
    )  # fmt: skip
    reading = read_problem(path, options)
    for warning in reading.warnings:
        warnings.warn(warning, InputWarning, stacklevel=2)
    return Problem(reading)


def solve(
    problem: Any,
    method: str = "auto",
    time_limit: float | None = None,
    *,
    goal: str | None = None,
    relax: bool = False,
    irreducible: bool = False,
    **settings: Unpack[Settings],
) -> Any:
    """Solve a `Problem`, a path, a matrix, constraints, or a model of cobra, PuLP or Pyomo.

    The result is a `MatrixResult` or a `LinearResult`.

    >>> solve([[1, -1]], goal="kernel").claim, solve(["x < 0", "x > 0"]).claim
    ('positive-kernel', 'infeasible')
    """
    options, floats = split_settings(method, settings)
    request = Request(goal, options, time_limit, relax, irreducible)
    return result_of(answer(problem_of(problem, floats), request))


def verify(
    certificate: Any,
    against: Any = None,
    *,
    goal: Any = None,
    given: Any = (),
    floats: str | None = None,
) -> str:
    """Check a result, a certificate or its file, and say what it proves.

    Raises CertificateError if it is false, or is not about the problem `against`, or does not
    prove `goal` from the hypotheses `given`.

    >>> print(verify(solve([[1, 2]], goal="image")))
    There is a y with A^T y > 0.
    Matrix A: 1 x 2, nonzeros: 2.
    """
    loaded = _certificate_of(certificate)
    statement = certificates.check(loaded)
    if against is not None:
        from exactlp.library.against import check_against

        check_against(loaded, problem_of(against, floats))
    if goal is not None or not (isinstance(given, tuple) and not given):
        from exactlp.library.lemma import check_lemma, lemma_of

        check_lemma(loaded, lemma_of(goal, given))
    return statement


def export(
    certificate: Any, to: Literal["coq", "smt2", "vipr"], *, core: bool = False, reals: bool = False
) -> str:
    """Check a result, a certificate or its file, and restate it for another checker."""
    from exactlp.exports import export as restate

    loaded = _certificate_of(certificate)
    certificates.check(loaded)
    return restate(loaded, to, core, reals)


def problem_of(given: Any, floats: str | None) -> Matrix | System:
    if isinstance(given, str | os.PathLike):
        given = read(given)
    if isinstance(given, Problem):
        return given._reading.problem
    if kind_of(given):
        return system_of(given, floats)
    is_table = hasattr(given, "tolist") or len(getattr(given, "shape", ())) > 1
    if getattr(given, "ndim", None) == 1 or not (is_table or isinstance(given, dict)):
        given = items_of(given, "the problem")
    is_named = isinstance(given, dict) and not is_table  # SciPy has a matrix that is a dict
    if is_named or (isinstance(given, list) and any(map(_is_statement, given))):
        statements = Statements(floats)
        return statements.system(statements.constraints(given, "constraint", "c"))
    return as_matrix(given, floats)


def matrix_of(given: Any, floats: str | None) -> Matrix:
    problem = given._reading.problem if isinstance(given, Problem) else as_matrix(given, floats)
    if not isinstance(problem, Matrix):
        raise InputError("this is a linear system, and a matrix is needed")
    return problem


def _is_statement(item: object) -> bool:
    return isinstance(item, str) or any(
        getattr(item, f"is_{k}", 0) for k in ("Relational", "Boolean")
    )


def _certificate_of(given: Any) -> Json:
    if isinstance(given, str | os.PathLike):
        return certificates.load(given)
    certificate: Json = given.certificate if isinstance(given, Result) else given
    return certificate
