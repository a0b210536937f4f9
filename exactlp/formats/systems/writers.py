"""A system written in the format that it was read from, .ine or .ineq."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from exactlp.arithmetic.numbers import Number, number_text
from exactlp.errors import InputError, SolverFault
from exactlp.formats.systems import ine, ineq
from exactlp.formats.systems.vocabulary import typed_name
from exactlp.formats.text.source import ReadOptions, Source
from exactlp.model.conditions import REVERSED, Terms
from exactlp.model.system import System


def system_text(system: System, format: str) -> str:
    """It is read back and compared, so that no other system can be written."""
    source = Source("the reduced system", ReadOptions())
    source.text = "".join(f"{line}\n" for line in (_ine if format == "ine" else _ineq)(system))
    if not system.constraints and not system.objective and format == "ineq":
        return source.text
    try:
        again = (ine if format == "ine" else ineq).read(source)
    except InputError as error:
        raise SolverFault(f"the reduced system cannot be read back: {error}") from error
    if _meaning(again) != _meaning(system):
        raise SolverFault("the reduced system reads back as another")
    return source.text


def _ine(system: System) -> Iterator[str]:
    def line(constant: Number, terms: Terms) -> str:
        return " ".join(map(number_text, [constant, *(terms.get(j, 0) for j in range(size))]))

    size, rows = len(system.variables), system.constraints
    yield "H-representation"
    if equations := [str(i) for i, row in enumerate(rows, 1) if "=" in row.sides]:
        yield f"linearity {len(equations)} {' '.join(equations)}"
    if any(variable.sides for variable in system.variables):
        yield "nonnegative"
    yield from ("begin", f"{len(rows)} {size + 1} rational")
    yield from (line(-side, row.terms) for row in rows for side in row.sides.values())
    yield "end"
    if objective := system.objective:
        yield f"{objective.sense} {line(objective.constant, objective.terms)}"


def _ineq(system: System) -> Iterator[str]:
    names = [typed_name(variable.name) for variable in system.variables]

    def total(terms: Terms) -> str:
        summands = (
            f"{number_text(a)}*{names[j]}" if abs(a) != 1 else f"{'-' * (a < 0)}{names[j]}"
            for j, a in terms.items()
        )
        return " + ".join(summands).replace(" + -", " - ") or (f"0*{names[0]}" if names else "0")

    if objective := system.objective:
        constant = f" + {number_text(objective.constant)}" if objective.constant else ""
        yield f"{objective.sense} {total(objective.terms)}{constant}"
    elif not system.constraints:
        yield "# No constraint is left."
    for name, terms, sides in system.constraints:
        *lower, (relation, side) = sides.items()
        before = "".join(f"{number_text(value)} {REVERSED[r]} " for r, value in lower)
        yield f"{name}: {before}{total(terms)} {relation} {number_text(side)}"


def _meaning(system: System) -> Iterable[object]:
    def named(terms: Terms) -> dict[str, Number]:
        return {system.variables[j].name: entry for j, entry in terms.items()}

    f = system.objective
    return (
        {variable.name: variable.sides for variable in system.variables if variable.sides},
        [(named(row.terms), row.sides) for row in system.constraints],
        f and (f.sense, named(f.terms), f.constant),
    )
