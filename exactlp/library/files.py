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

    @property
    def variables(self) -> list[str]:
        """The names of the variables, or of a matrix's columns."""
        own = self._own
        return list(own.columns_named() if isinstance(own, Matrix) else own.indices)

    @property
    def constraints(self) -> list[str]:
        """The names of the constraints and formulas, or of a matrix's rows."""
        if isinstance(own := self._own, Matrix):
            return list(own.row_names or map(str, range(1, own.rows + 1)))
        return list(own.numbers)

    @property
    def integers(self) -> list[str]:
        """The names of the variables that must be whole."""
        own = self._own
        return [] if isinstance(own, Matrix) else [own.variables[j].name for j in own.integers]

    @property
    def shape(self) -> tuple[int, int]:
        """How many constraints and variables there are."""
        return len(self.constraints), len(self.variables)

    @property
    def nonzeros(self) -> int:
        """How many coefficients the linear constraints have."""
        own = self._own
        return sum(
            map(len, own.columns if isinstance(own, Matrix) else (r.terms for r in own.constraints))
        )

    def write(self, path: str | os.PathLike[str], format: str | None = None) -> None:
        """Write it exactly, as `lp`, `mps`, `ineq`, `ine` or `smt2`, by default by the path's end.

        Raises:
            InputError: If that format cannot hold it. A warning says what was put another way.
        """
        from exactlp.exports.conversion import format_of, problem_text
        from exactlp.library.writing import write_atomically

        text, notes = problem_text(self._own, format_of(os.fsdecode(path), format))
        write_atomically(path, text.encode())
        for note in notes:
            warn(note)

    @property
    def _own(self) -> Matrix | System:
        self._reading.check_single()
        return self._reading.problem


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
    question: int | None = None,
) -> Problem:
    """Read a matrix or a linear system, in any format of docs/reference/formats.md.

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
        sense, literal_numbers, dialect, variable, comments, mass_consistency, floats, question,
    )  # fmt: skip
    reading = read_problem(path, options, takes_several=True)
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
    """Solve a `Problem`, a path, a matrix, constraints, or another tool's model.

    Args:
        problem: Any of those. Constraints are strings or SymPy relations, in a list or by name.
        method: A route of docs/explanation/routes.md. A goal may stand here instead.
        time_limit: In seconds, after which LimitReached is raised.
        goal: The name of a question's flag, such as `kernel` or `pinned`. By default the maximum
            supports of a matrix, and the optimum or else a point of a system.
        relax: Take integer variables as real.
        irreducible: Prove that no member of a conflict can go.
        jobs: Processes that share a search over integers or cases, or the `ranges`.
        settings: `inner`, `threshold`, `no_floats`, `floats` and `max_cases`, as those flags.

    Returns:
        A `MatrixResult` or a `LinearResult`; or a list, for a script with several questions.

    Examples:
        >>> solve([[1, -1]], "kernel").claim, solve(["x < 0", "x > 0"]).claim
        ('positive-kernel', 'infeasible')
    """
    if goal is None and any(method == entry.name for entry in FLAGS):
        goal, method = method, "auto"
    options, floats = split_settings(method, settings)
    request = Request(goal, options, time_limit, relax, irreducible, jobs=jobs_of(jobs))
    with new_watch(time_limit) as watch:
        results = [result_of(answer(own, request, watch)) for own in _each(problem, floats)]
    write_back(problem, results[0])
    return results if len(results) > 1 else results[0]


def write_back(model: Any, result: Any) -> None:
    """CVXPY's users read the answer from their own variables and constraints."""
    if kind_of(model) == "cvxpy" and result.claim in ("optimal", "unbounded", "infeasible"):
        from exactlp.adapters import cvxpy_model

        cvxpy_model.write_back(model, result.claim, result.objective, result.point, result.duals)


def _each(given: Any, floats: Floats) -> list[Matrix | System]:
    if isinstance(given, str | os.PathLike):
        given = read(given, floats=rule_for_files(floats))
    several = (
        [Problem(one) for one in given._reading.each] if isinstance(given, Problem) else [given]
    )
    return [problem_of(one, floats) for one in several]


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

    Examples:
        >>> print(verify(solve([[1, 2]], goal="image")))
        There is a y with A^T y > 0.
        Matrix A: 1 x 2, nonzeros: 2.
    """
    loaded = _certificate_of(certificate)
    statement = certificates.check(loaded)
    if goal is not None or not (isinstance(given, tuple) and not given):
        from exactlp.library.lemma import check_lemma, lemma_of

        problem = None if against is None else problem_of(against, Floats(floats))
        check_lemma(
            answer_in(loaded, statement),
            lemma_of(goal, given, problem, Floats(floats), integers, atoms),
        )
    elif against is not None:
        from exactlp.library.against import first_match

        first_match(problem_in(loaded["problem"]), _each(against, Floats(floats)))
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
        return read(given, floats=rule_for_files(floats))._own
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
    return given._own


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
