"""A system written in the format that it was read from, .ine or .ineq."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from exactlp.arithmetic.numbers import Number, magnitude, number_text
from exactlp.errors import InputError, SolverFault
from exactlp.formats.systems import ine, ineq
from exactlp.formats.systems.vocabulary import typed_name
from exactlp.formats.text.source import ReadOptions, Source
from exactlp.formats.text.wording import quoted
from exactlp.model.conditions import REVERSED, Terms
from exactlp.model.system import System

_Table = Sequence[Sequence[Number]]


def system_text(system: System, format: str) -> str:
    """It is read back and compared, so that no other system can be written."""
    source = Source("the written system", ReadOptions())
    source.text = "".join(f"{line}\n" for line in (_ine if format == "ine" else _ineq)(system))
    try:
        again = (ine if format == "ine" else ineq).read(source)
    except InputError as error:
        raise SolverFault(f"the written system cannot be read back: {error}") from error
    if _meaning(again, format == "ine") != _meaning(system, format == "ine"):
        raise SolverFault("the written system reads back as another")
    return source.text


def generators_text(names: Sequence[str], vertices: _Table, rays: _Table, lines: _Table) -> str:
    """A V-representation."""
    rows = [[0, *line] for line in lines] + [[1, *v] for v in vertices] + [[0, *r] for r in rays]
    return "".join(f"{line}\n" for line in _table("V", names, rows, range(1, len(lines) + 1)))


def _table(
    kind: str, names: Sequence[str], rows: _Table, linear: Sequence[int], *options: str
) -> Iterator[str]:
    yield from (f"* x{j} is {name!a}" for j, name in enumerate(names, 1) if name != f"x{j}")
    yield f"{kind}-representation"
    yield from [f"linearity {len(linear)} {' '.join(map(str, linear))}"] if linear else []
    yield from (*options, "begin", f"{len(rows)} {len(names) + 1} rational")
    yield from (" ".join(map(number_text, row)) for row in rows)
    yield "end"


def _ine(system: System) -> Iterator[str]:
    def dense(constant: Number, terms: Terms, sign: int = 1) -> list[Number]:
        return [sign * a for a in (constant, *(terms.get(j, 0) for j in range(size)))]

    size = len(system.variables)
    is_nonnegative = size and all(v.sides == {">=": 0} for v in system.variables)
    rows = [c for c in system.conditions().values() if c.kind != "bound" or not is_nonnegative]
    if strict := next((c for c in rows if c.is_strict), None):
        raise InputError(f".ine cannot hold the strict row {quoted(strict.name)}; write .ineq")
    equations = [i for i, c in enumerate(rows, 1) if c.relation == "="]
    table = [dense(-c.value, c.terms, c.direction) for c in rows]
    yield from _table(
        "H", list(system.indices), table, equations, *["nonnegative"] * is_nonnegative
    )
    if f := system.objective:
        yield f"{f.sense} {' '.join(map(number_text, dense(f.constant, f.terms)))}"


def row_texts(system: System) -> Iterator[str]:
    """Each constraint in the .ineq syntax, without its name."""
    names = [typed_name(variable.name) for variable in system.variables]
    for _, terms, sides in system.constraints:
        *lower, (relation, side) = sides.items()
        before = "".join(f"{number_text(value)} {REVERSED[r]} " for r, value in lower)
        yield f"{before}{_total(terms, names)} {relation} {number_text(side)}"


def _total(terms: Terms, names: Sequence[str]) -> str:
    words = []
    for j, a in terms.items():
        words += [
            "+" if a >= 0 else "-",
            f"{number_text(magnitude(a))}*" * (abs(a) != 1) + names[j],
        ]
    return words[0].strip("+") + " ".join(words[1:]) if words else "0"


def _ineq(system: System) -> Iterator[str]:
    if f := system.objective:
        constant = f" + {number_text(f.constant)}" if f.constant else ""
        yield f"{f.sense} {_total(f.terms, list(map(typed_name, system.indices)))}{constant}"
    elif not system.constraints:
        yield "# No constraint is left."
        yield "0 <= 0"
    for row, text in zip(system.constraints, row_texts(system)):
        yield f"{row.name}: {text}"


def _meaning(system: System, by_position: bool) -> object:
    """Its conditions as a set, and its objective."""

    def named(terms: Terms, sign: int = 1) -> frozenset[tuple[object, Number]]:
        return frozenset(
            (j if by_position else system.variables[j].name, sign * a) for j, a in terms.items()
        )

    f, halves = system.objective, (h for c in system.conditions().values() for h in c.halves())
    return (
        {
            (named(c.terms, c.direction), c.is_strict, c.direction * c.value)
            for c in halves
            if c.terms or not c.holds(())
        },
        f and (f.sense, named(f.terms), f.constant),
    )
