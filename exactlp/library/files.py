"""Problems and certificates in files."""

from __future__ import annotations

import os
from collections.abc import Iterable
from typing import Any, Literal, Unpack

import certificates
from exactlp.adapters.arrays import as_matrix, is_algebraic, items_of
from exactlp.adapters.model_parts import package_of
from exactlp.adapters.models import kind_of, system_of
from exactlp.adapters.statements import Statements, is_a_triple
from exactlp.errors import InputError, warn
from exactlp.formats.reading import Reading, ReadOptions, read_problem
from exactlp.formats.summary import summarise
from exactlp.formats.text.floats import FloatRule, Floats
from exactlp.library.request import answer, jobs_of, new_watch
from exactlp.library.result_types import result_of
from exactlp.library.results import Result
from exactlp.library.settings import Settings, split_settings
from exactlp.model.answer import Json
from exactlp.model.matrix import Matrix
from exactlp.model.options import Request
from exactlp.model.spelling import answer_in, problem_in
from exactlp.model.system import System
from exactlp.questions.table import FLAGS
from exactlp.sealing import unseal


class Problem:
    """A matrix or a linear system, as `read` returns it. Printing it says what was read."""

    def __init__(self, reading: Reading) -> None:
        self._reading = reading

    def __repr__(self) -> str:
        return "\n".join(
            [summarise(self._reading), *self._reading.notes, self._reading.problem.note]
        ).rstrip()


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
    floats: Literal["decimal", "simplest"] | None = None,
) -> Problem:
    """Read a matrix or a linear system, in any format of docs/formats.md.

    The format and the encoding are detected. Each keyword is a reading flag of `exactlp solve`,
    whose `--help` describes them.

    Returns:
        A `Problem`, for `solve`, `Solver`, `check` and `verify`.

    Raises:
        InputError: With the file, the line and the cause; or with the keyword that would settle
            an ambiguity.
    """
    options = ReadOptions(
        format, transpose, names, encoding, decimal, header, row_labels, sheet,
        sense, literal_numbers, dialect, variable, comments, mass_consistency, floats,
    )  # fmt: skip
    reading = read_problem(path, options)
    for warning in reading.warnings:
        warn(warning)
    return Problem(reading)


def solve(
    problem: Any,
    method: str = "auto",
    time_limit: float | None = None,
    *,
    goal: str | None = None,
    relax: bool = False,
    irreducible: bool = False,
    jobs: int = 1,
    **settings: Unpack[Settings],
) -> Any:
    """Solve a `Problem`, a path, a matrix, constraints, or a model of cobra, PuLP or Pyomo.

    Args:
        problem: Any of those. Constraints are strings or SymPy relations, in a list or by name.
        method: The route, one of those in docs/routes.md. A goal may stand here instead.
        time_limit: In seconds, after which LimitReached is raised.
        goal: The name of a question's flag, such as `kernel` or `pinned`. By default the maximum
            supports of a matrix, and the optimum or else a point of a system.
        relax: Take integer variables as real.
        irreducible: Prove that no member of a conflict can go.
        jobs: Processes that share a search over integers or cases, or the `ranges`.
        settings: `inner`, `threshold`, `no_floats`, `floats` and `max_cases`, as those flags.

    Returns:
        A `MatrixResult` or a `LinearResult`.

    >>> solve([[1, -1]], "kernel").claim, solve(["x < 0", "x > 0"]).claim
    ('positive-kernel', 'infeasible')
    """
    if goal is None and any(method == entry.name for entry in FLAGS):
        goal, method = method, "auto"
    options, floats = split_settings(method, settings)
    request = Request(goal, options, time_limit, relax, irreducible, jobs=jobs_of(jobs))
    with new_watch(time_limit) as watch:
        return result_of(answer(problem_of(problem, floats), request, watch))


def verify(
    certificate: Any,
    against: Any = None,
    *,
    goal: Any = None,
    given: Any = (),
    floats: FloatRule | None = None,
    integers: Any = (),
    atoms: bool = False,
) -> str:
    """Check a result, a certificate or its file, and say what it proves.

    Raises CertificateError if it is false, or is not about the problem `against`, or does not
    prove `goal` from the hypotheses `given`. With both, `against` holds hypotheses too.

    >>> print(verify(solve([[1, 2]], goal="image")))
    There is a y with A^T y > 0.
    Matrix A: 1 x 2, nonzeros: 2.
    """
    loaded = _certificate_of(certificate)
    statement = certificates.check(loaded)
    problem = None if against is None else problem_of(against, Floats(floats))
    if goal is not None or not (isinstance(given, tuple) and not given):
        from exactlp.library.lemma import check_lemma, lemma_of

        check_lemma(
            answer_in(loaded, statement),
            lemma_of(goal, given, problem, Floats(floats), integers, atoms),
        )
    elif problem is not None:
        from exactlp.library.against import check_against

        check_against(problem_in(loaded["problem"]), problem)
    return statement


def export(
    certificate: Any,
    to: Literal["coq", "lean", "latex", "smt2", "vipr"],
    *,
    core: bool = False,
    reals: bool = False,
) -> str:
    """Check a result, a certificate or its file, and restate it for another checker.

    Args:
        certificate: Any of those.
        to: The checker. Not every claim can be stated in `vipr`.
        core: Keep only the bound or the contradiction, and prove it from few hypotheses.
        reals: For Coq, state it over R in place of Q.

    Returns:
        The text of the file.
    """
    from exactlp.questions.exporting import export_text

    return export_text(unseal(_certificate_of(certificate)), to, core, reals)


def problem_of(given: Any, floats: Floats) -> Matrix | System:
    if isinstance(given, str | os.PathLike):
        return read(given, floats=rule_for_files(floats))._reading.problem
    if isinstance(given, Problem):
        return _as_read(given, floats)
    if kind_of(given):
        return floats.marked(system_of(given, floats))
    if isinstance(given, Result) and isinstance(given, Iterable):  # a shadow
        given = list(given) or ["0 <= 0"]
    given = [given] if is_a_triple(given) else given
    is_table = hasattr(given, "tolist") or len(getattr(given, "shape", ())) > 1
    is_table |= is_algebraic(given)
    if getattr(given, "ndim", None) == 1 or not (is_table or isinstance(given, dict)):
        given = items_of(given, "the problem")
    is_named = isinstance(given, dict) and not is_table  # SciPy has a matrix that is a dict
    if is_named or (isinstance(given, list) and any(map(_is_statement, given))):
        statements = Statements(floats)
        return statements.system(statements.constraints(given, "constraint", "c"))
    return floats.marked(as_matrix(given, floats))


def matrix_of(given: Any, floats: Floats) -> Matrix:
    if isinstance(given, Problem):
        problem = _as_read(given, floats)
    else:
        problem = floats.marked(as_matrix(given, floats))
    if not isinstance(problem, Matrix):
        raise InputError("this is a linear system, and a matrix is needed")
    return problem


def rule_for_files(floats: Floats) -> Literal["simplest"] | None:
    """A file holds decimals, so it has no bits to take."""
    return "simplest" if floats.rule == "simplest" else None


def _as_read(given: Problem, floats: Floats) -> Matrix | System:
    reading = given._reading
    if floats.rule == "simplest" != reading.floats and reading.problem.trusted_digits:
        raise InputError('this problem\'s numbers are read already; pass floats="simplest" to read')
    return reading.problem


def _is_statement(item: object) -> bool:
    is_text_or_tool = isinstance(item, str) or is_a_triple(item) or package_of(item)
    return bool(is_text_or_tool) or any(
        getattr(item, f"is_{k}", 0) for k in ("Relational", "Boolean")
    )


def _certificate_of(given: Any) -> Json:
    if isinstance(given, str | os.PathLike):
        return certificates.load(given)
    certificate: Json = given.certificate if isinstance(given, Result) else given
    return certificate
