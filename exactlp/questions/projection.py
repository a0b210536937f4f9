"""The shadow of a system on some of its variables."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple

from exactlp.arithmetic.numbers import as_fraction, clear_denominators, number_text, simplified
from exactlp.arithmetic.vectors import primitive
from exactlp.errors import InputError
from exactlp.formats.detection import written_extension
from exactlp.model.answer import Answer, Parts
from exactlp.model.conditions import Constraint, Variable
from exactlp.model.options import Request
from exactlp.model.proofs import Proof, Values, nonzeros
from exactlp.model.system import System
from exactlp.questions.naming import kept_by
from exactlp.questions.question import SystemQuestion

if TYPE_CHECKING:
    from exactlp.explain.listing import Section
    from exactlp.explain.notation import Plain
    from exactlp.exports.statements import Statement

_MOST_SHOWN = 40  # rows or vertices, in a description


class Projection(SystemQuestion):
    shows_its_proof = False

    def first_solve(self) -> Proof:
        kept_by(self.request.keep, self.problem)  # a wrong name is an error, feasible or not
        self.engine.is_warm = True
        return self.engine.point()

    def complete(self, first: Proof) -> Parts:
        from exactlp.solvers.projection.minimal import minimal
        from exactlp.solvers.projection.rows import Rows
        from exactlp.solvers.projection.solve import lifting

        engine, start, keep = self.engine, first.point, self.request.keep
        kept = kept_by(keep, self.problem)
        left, steps, generators = lifting(engine, kept, start, keep.needs_vertices)
        self.watch.details |= {"vertices": True} if keep.needs_vertices else {}
        witness = Values((j, simplified(start[j])) for j in kept)
        found, inner, points = minimal(Rows(witness, left, engine.options, self.watch), generators)
        self.watch.stage = f"proving {len(found):,} rows"
        found = [c._replace(kind="constraint", name=f"s{k}") for k, c in enumerate(found, 1)]
        shadow = Rows(witness, found, engine.options, self.watch)
        return {
            "claim": "projection",
            "kept": [self.problem.variables[j].name for j in kept],
            "shadow": [Constraint(c.name, c.terms, {c.relation: c.value}) for c in found],
            "point": start,
            "proofs": [engine.decide(half, start) for c in found for half in c.halves()],
            "inner_point": inner,
            "points": [nonzeros(point.items()) for point in points],
            **({"generators": generators} if generators else {}),
            "steps": steps,
            "converse": [proof for c in left for proof in shadow.proofs(c) or ()],
        }

    @staticmethod
    def fits(answer: Answer, request: Request) -> bool:
        if request.keep.how == "as the file says":
            return False  # a certificate does not hold that line
        parts, names = answer.parts, list(answer.system.indices)
        kept = [names[j] for j in kept_by(request.keep, answer.system)]
        return kept == parts["kept"] and ("generators" in parts or not request.keep.needs_vertices)

    @staticmethod
    def summary(answer: Answer, notation: Plain) -> list[str]:
        lines = [notation.counted("kept", answer.parts["kept"])]
        lines += _cut(_rows(answer, notation)) or [
            notation.words("no row: the shadow is everything")
        ]
        for title, vectors in _generators(answer) if answer.info.get("vertices") else ():
            texts = [f"({', '.join(notation.number(number_text(x)) for x in v)})" for v in vectors]
            lines += [notation.titled(f"{title} ({len(vectors):,})", "").rstrip(), *_cut(texts)]
        return lines

    @staticmethod
    def listing(answer: Answer) -> Iterator[Section]:
        from exactlp.formats.writers import row_texts

        yield "kept", [(name, "") for name in answer.parts["kept"]]
        yield "shadow", [(text, "") for text in row_texts(shadow_of(answer, answer.parts["kept"]))]
        for title, vectors in _generators(answer):
            yield title, [(f"({', '.join(map(number_text, v))})", "") for v in vectors]

    @staticmethod
    def statements(answer: Answer) -> Iterator[Statement]:
        from exactlp.exports.statements import Statement, Sums, hypotheses_of, in_order, solvable

        parts, given = answer.parts, hypotheses_of(answer)
        goal = [
            c._replace(terms=in_order(c.terms)) for r in parts["shadow"] for c in r.conditions()
        ]
        meaning = "Every solution meets the rows of the shadow."
        yield Statement("shadow", meaning, given, Sums(parts["proofs"]), goal)
        yield solvable("consistent", given, parts["point"])


class Corners(NamedTuple):
    """Of the closure of a shadow, in ascending order. Rays and lines have coprime entries."""

    vertices: list[list[Fraction]]
    rays: list[list[Fraction]]
    lines: list[list[Fraction]]


def shadow_of(answer: Answer, kept: Sequence[str]) -> System:
    """In the kept variables alone, and in their order."""
    places = {answer.system.indices[name]: k for k, name in enumerate(kept)}
    rows = answer.parts.get("shadow", [Constraint("empty", {}, {">=": 1})])
    return System(
        (Variable(name, {}) for name in kept),
        (row._replace(terms={places[j]: a for j, a in row.terms.items()}) for row in rows),
    )


def generators_of(answer: Answer) -> Corners | None:
    """None if the proof has none."""
    if (found := answer.parts.get("generators")) is None:
        return Corners([], [], []) if "conflict" in answer.parts else None
    columns = [answer.system.indices[name] for name in answer.parts["kept"]]
    margin = len(answer.system.variables)

    def seen(lifts: list[Values]) -> list[list[Fraction]]:
        return [[as_fraction(x.get(j, 0)) for j in columns] for x in lifts if not x.get(margin)]

    def whole(direction: list[Fraction]) -> list[Fraction]:
        return list(map(Fraction, primitive(clear_denominators(direction)[0])))

    rays, lines = (sorted(map(whole, seen(lifts))) for lifts in (found.rays, found.lines[::2]))
    return Corners(sorted(seen(found.vertices)), rays, lines)


def shadow_format(path: str) -> str:
    format = "ineq" if path == "-" else written_extension(path)
    if format not in ("ineq", "ine", "ext"):
        raise InputError(f"{path}: a shadow is written as .ineq, .ine or .ext")
    return format


def shadow_text(answer: Answer, kept: Sequence[str], path: str) -> str:
    from exactlp.formats.writers import generators_text, system_text

    system = shadow_of(answer, kept)
    if (format := shadow_format(path)) != "ext":
        return system_text(system, format)
    if (found := generators_of(answer)) is None:
        raise InputError(f"{path}: the vertices were not found; ask for `vertices`")
    if not (found.vertices and kept) or any(row.sides.keys() & "<>" for row in system.constraints):
        raise InputError(
            f"{path}: .ext cannot hold a shadow that is empty, strict or of no variable"
        )
    return generators_text(kept, *found)


def _generators(answer: Answer) -> Iterator[tuple[str, list[list[Fraction]]]]:
    named = zip(("vertices", "rays", "lines"), generators_of(answer) or ())
    return (item for item in named if item[1])


def _rows(answer: Answer, notation: Plain) -> list[str]:
    names = list(answer.system.indices)
    return [
        notation.condition({names[j]: number_text(a) for j, a in terms.items()}, r, number_text(b))
        for _, terms, sides in answer.parts["shadow"][: _MOST_SHOWN + 1]
        for r, b in sides.items()
    ]


def _cut(lines: list[str]) -> list[str]:
    return [f"  {line}" for line in lines[:_MOST_SHOWN] + ["..."] * (len(lines) > _MOST_SHOWN)]
