"""Is a valid certificate about this very problem?"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from certificates import CertificateError
from exactlp.formats.systems.hulls import polar
from exactlp.model.conditions import Terms
from exactlp.model.formulas import Definitions
from exactlp.model.matrix import Matrix
from exactlp.model.system import System


def check_against(stated: Matrix | System, problem: Matrix | System) -> None:
    """Raise CertificateError at the first difference. Order and spelling do not count."""
    if isinstance(stated, Matrix) and isinstance(problem, Matrix):
        differences = _matrix_differences(stated, problem)
    elif isinstance(stated, System) and isinstance(problem, System):
        differences = _system_differences(stated, _as_posed(problem, stated))
    else:
        differences = iter(["one is a matrix and the other a linear system"])
    for difference in differences:
        raise CertificateError(f"it is about another problem: {difference}")


def first_match(stated: Matrix | System, problems: Sequence[Matrix | System]) -> int:
    """The position of the first that it is about, or CertificateError."""
    for k, problem in enumerate(problems):
        try:
            check_against(stated, problem)
            return k
        except CertificateError:
            if len(problems) == 1:
                raise
    raise CertificateError(f"it is about none of the {len(problems)} questions of the script")


def _as_posed(system: System, stated: System) -> System:
    """Which points of a hull are extreme is asked of its polar."""
    is_polar = system.hull and system.hull.coordinates[0] not in stated.indices
    return polar(system.hull) if system.hull and is_polar else system


def _matrix_differences(stated: Matrix, matrix: Matrix) -> Iterator[str]:
    own, wanted = (f"{a.rows} x {len(a.columns)}" for a in (stated, matrix))
    if own != wanted:
        yield f"its matrix is {own}, not {wanted}"
    for j, (one, other) in enumerate(zip(stated.columns, matrix.columns)):
        if one != other:
            i = min(i for i in one | other if one.get(i) != other.get(i))
            yield f"the entry in row {i + 1}, column {j + 1} differs"
    for key in ("column_names", "row_names"):
        if None not in (both := [getattr(a, key) for a in (stated, matrix)]) and both[0] != both[1]:
            yield f"the {key.replace('_', ' ')} differ"


def _system_differences(stated: System, given: System) -> Iterator[str]:
    shared = Definitions()
    first, second = _by_name(stated, shared), _by_name(given, shared)
    for kind in ("variable", "constraint", "formula"):
        one, other = first[kind], second[kind]
        for name in one | other:
            if name not in one or name not in other:
                yield f"only one of them has the {kind} {name!r}"
            if one[name] != other[name]:
                yield f"the {kind} {name!r} differs"
    if first["objective"] != second["objective"] and not stated.goal:  # a proof has no use for it
        yield "the objective differs"
    if first["integers"] != second["integers"]:
        yield "the integer variables differ"


def _by_name(system: System, shared: Definitions) -> dict[str, Any]:
    """Its parts, in a form that does not depend on their order."""
    variables, defined = system.variables, shared.adopt(system.formulas)

    def named(terms: Terms) -> dict[str, Any]:
        return {variables[j].name: a for j, a in terms.items()}

    return {
        "variable": {v.name: v.sides for v in variables},
        "constraint": {name: (named(terms), sides) for name, terms, sides in system.constraints},
        "formula": {
            n: defined[f] for n, f in (system.formulas.assertions if system.formulas else ())
        },
        "objective": [
            (
                f.sense,
                f.constant,
                named(f.terms),
                {defined[n]: a for n, a in f.defined.items() if a},
            )
            for f in system.objectives
        ],
        "integers": {v.name for v in variables if v.integer},
    }
