"""Is a valid certificate about this very problem?"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

from certificates import CertificateError
from exactlp.arithmetic.numbers import Number, number_from_text
from exactlp.library.forms import Forms, expression
from exactlp.model.matrix import Matrix
from exactlp.model.system import System
from exactlp.questions.certify import system_json
from exactlp.sealing import Json


def check_against(certificate: Json, problem: Matrix | System) -> None:
    """Raise CertificateError at the first difference. Order and spelling do not count."""
    stated = certificate["problem"]
    if (stated["kind"] == "matrix") != isinstance(problem, Matrix):
        difference: str | None = "one is a matrix and the other a linear system"
    elif isinstance(problem, Matrix):
        difference = next(_matrix_differences(stated, problem), None)
    else:
        difference = next(_system_differences(stated, system_json(problem)), None)
    if difference is not None:
        raise CertificateError(f"it is about another problem: {difference}")


def _matrix_differences(stated: Json, matrix: Matrix) -> Iterator[str]:
    m, n = matrix.rows, len(matrix.columns)
    if (stated["rows"], stated["columns"]) != (m, n):
        yield f"its matrix is {stated['rows']} x {stated['columns']}, not {m} x {n}"
    columns: list[dict[int, Number]] = [{} for _ in range(n)]
    for i, j, text in stated["entries"]:
        if value := number_from_text(text):
            columns[j][i] = value
    for j, (one, other) in enumerate(zip(columns, matrix.columns)):
        if one != other:
            i = min(i for i in one | other if one.get(i) != other.get(i))
            yield f"the entry in row {i + 1}, column {j + 1} differs"
    for key, names in (("column_names", matrix.column_names), ("row_names", matrix.row_names)):
        if names is not None and stated.get(key, names) != names:
            yield f"the {key.replace('_', ' ')} differ"


def _system_differences(stated: Json, given: Json) -> Iterator[str]:
    if stated == given:
        return
    forms = Forms()
    both = [(problem, forms.of(problem)) for problem in (stated, given)]
    for key in ("variables", "constraints", "formulas"):
        one, other = (
            {row["name"]: _meaning(row, defined) for row in problem.get(key, ())}
            for problem, defined in both
        )
        for name in one | other:
            if name not in one or name not in other:
                yield f"only one of them has the {key[:-1]} {name!r}"
            if one[name] != other[name]:
                yield f"the {key[:-1]} {name!r} differs"
    first, second = (_meaning(problem.get("objective", {}), defined) for problem, defined in both)
    if first != second and "goal" not in stated:  # a proof has no use for the objective
        yield "the objective differs"
    if set(stated.get("relaxed", ())) != set(given.get("relaxed", ())):
        yield "the integer variables differ"


def _meaning(row: Mapping[str, Any], defined: Mapping[str, int]) -> tuple[object, ...]:
    sides = {relation: number_from_text(text) for relation, text in row.get("sides", {}).items()}
    return expression(row, defined), sides, row.get("sense"), defined.get(row.get("holds", ""))
