"""A system written as .ine or .ineq, and the check that any written file means that system."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any

from exactlp.arithmetic.numbers import Number, magnitude, number_text
from exactlp.errors import InputError, SolverFault
from exactlp.formats.reading import parse_text
from exactlp.formats.systems.labels import split_label
from exactlp.formats.systems.vocabulary import typed_name
from exactlp.formats.text.source import ReadOptions, Source
from exactlp.formats.text.wording import quoted
from exactlp.model.conditions import REVERSED, Constraint, Terms
from exactlp.model.formulas import Definition, Formulas
from exactlp.model.system import System

_Table = Sequence[Sequence[Number]]
_LONGEST_FORMULA = 10**7  # characters
_SHAPES = {
    "not": "(not {})",
    "implies": "({} implies {})",
    "iff": "({} iff {})",
    "xor": "(not ({} iff {}))",
    "if": "(({0} implies {1}) and ({0} or {2}))",
    "ite": "Piecewise(({1}, {0}), ({2}, True))",
}


def system_text(system: System, format: str) -> str:
    return checked_text((_ine if format == "ine" else _ineq)(system), system, format)


def checked_text(lines: Iterable[str], system: System, format: str) -> str:
    """It is read back and compared, so that no other system can be written.

    Formulas may come back in another shape, so a file with any must only be readable.
    """
    source = Source("the written system", ReadOptions(format))
    source.text = source.verbatim = "".join(f"{line}\n" for line in lines)
    try:
        again = parse_text("", source)
    except InputError as error:
        raise SolverFault(f"the written system cannot be read back: {error}") from error
    assert isinstance(again, System)
    by_position, has_formulas = (
        format in ("ine", "smt2"),
        system.formulas and system.formulas.definitions,
    )
    if not has_formulas and _meaning(again, by_position) != _meaning(system, by_position):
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
    if any(v.integer for v in system.variables):
        raise InputError(".ine cannot hold integer variables")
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
        *lower, (relation, side) = sorted(sides.items(), key=lambda item: "<" in item[0])
        before = "".join(f"{number_text(value)} {REVERSED[r]} " for r, value in lower)
        yield f"{before}{_total(terms, names)} {relation} {number_text(side)}"


def _total(terms: Mapping[Any, Number], names: Any, constant: Number = 0) -> str:
    words = []
    for j, a in terms.items():
        words += ["-" if a < 0 else "+", f"{number_text(magnitude(a))}*" * (abs(a) != 1) + names[j]]
    if constant or not words:
        words += ["-" if constant < 0 else "+", number_text(magnitude(constant))]
    return words[0].strip("+") + " ".join(words[1:])


def _ineq(system: System) -> Iterator[str]:
    texts = {name: typed_name(name) for name in system.indices}
    names, formulas = list(texts.values()), system.formulas or Formulas((), ())
    own = system._replace(rows=[row for row in system.constraints if row.sides])
    used = {j for row in own.constraints for j in row.terms}
    for d in formulas.definitions:
        texts[d.name] = _formula(d, texts)
        used.update(system.indices.get(n, -1) for e in d.of if not isinstance(e, str) for n in e[0])
    if f := system.objective:
        terms = {system.variables[j].name: a for j, a in f.terms.items()} | dict(f.defined)
        yield f"{f.sense} {_total(terms, texts, f.constant)}"
        used.update(f.terms)
    yield from (_labelled(row.name, text) for row, text in zip(own.constraints, row_texts(own)))
    yield from (_labelled(name, texts[holds]) for name, holds in formulas.assertions)
    bounds = [Constraint("", {j: 1}, v.sides) for j, v in enumerate(system.variables) if v.sides]
    yield from row_texts(system._replace(rows=bounds))
    idle = {j: 0 for j, v in enumerate(system.variables) if j not in used and not v.sides}
    if idle or not (own.rows or formulas.assertions or bounds or f):
        yield f"{_total(idle, names)} = 0  # no condition"
    if integers := [name for name, v in zip(names, system.variables) if v.integer]:
        yield f"integer {', '.join(integers)}"


def _labelled(name: str, text: str) -> str:
    """A name that would be read as something else goes into a comment."""
    with suppress(InputError):
        if re.fullmatch(r"\w[\w.,()\[\] -]*", name) and split_label(f"{name}: {text}")[0] == name:
            return f"{name}: {text}"
    return f"{text}  # {name!a}"


def _formula(d: Definition, texts: Mapping[str, str]) -> str:
    parts = [texts[a] if isinstance(a, str) else _total(a[0], texts, a[1]) for a in d.of]
    if sum(map(len, parts)) > _LONGEST_FORMULA:
        raise InputError("this formula is too long without shared parts; write .smt2")
    if d.kind in ("and", "or"):
        return f"({f' {d.kind} '.join(parts)})" if parts else str(d.kind == "and")
    if d.kind in ("abs", "max", "min"):
        return f"{d.kind}({', '.join(parts)})"
    return _SHAPES.get(d.kind, f"({{}} {d.kind} 0)").format(*parts)


def _meaning(system: System, by_position: bool) -> object:
    """Its conditions as a set, its objectives, and its integers."""

    def named(terms: Terms, sign: int = 1) -> frozenset[tuple[object, Number]]:
        return frozenset(
            (j if by_position else system.variables[j].name, sign * a) for j, a in terms.items()
        )

    halves = (h for c in system.conditions().values() for h in c.halves())
    return (
        {
            (named(c.terms, c.direction), c.is_strict, c.direction * c.value)
            for c in halves
            if c.terms or not c.holds(())
        },
        [(f.sense, named(f.terms), f.constant) for f in system.objectives if f.terms or f.constant],
        named({j: 1 for j, v in enumerate(system.variables) if v.integer}),
    )
