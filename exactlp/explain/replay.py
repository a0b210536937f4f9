"""Go through a checked tree of cases, and know at each step where each fact came from."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from certificates.formulas import FAILS, Fact, Formulas
from exactlp.model.answer import Json


class Source(NamedTuple):
    kind: str  # "always", "hypothesis", "goal", "objective" or "case"; or "part", of the parent
    place: int = 0  # among the hypotheses, or within its case or its parent's
    parent: Fact | None = None
    depth: int = 0


class Step(NamedTuple):
    depth: int
    case: list[Fact]  # which leads here
    is_last: bool  # of its split's cases
    known: dict[Fact, Source]  # only until the next step
    entry: Json


def replay(certificate: Json, system: Formulas) -> Iterator[Step]:
    problem = certificate["problem"]
    root = [(fact, Source("always")) for fact in system.always]
    listed = set(certificate.get("conflict", ()))
    root += (
        ((row["holds"], True), Source("hypothesis", k))
        for k, row in enumerate(problem["formulas"])
        if "conflict" not in certificate or row["name"] in listed
    )
    if "goal" in problem and "conflict" not in certificate:
        root.append(((problem["goal"], False), Source("goal")))
    if certificate["claim"] == "optimal" and (f := system.objective):
        bound = f.bound(system.number(certificate, "objective", "certificate"))
        relation = FAILS[bound.relation][0] + "=" * (not certificate["attained"])
        root.append((system.new("objective", "", f.costs, relation, bound.b), Source("objective")))
    known: dict[Fact, Source] = {}
    waiting = [(0, 0, True, root)]
    for entry in certificate["cases"]:
        depth, inherited, is_last, due = waiting.pop()
        case = [fact for fact, _ in due] if depth else []
        while len(known) > inherited:
            known.popitem()
        for fact, source in due:
            if (
                known.setdefault(fact, source) is source
                and len(cases := system.cases.get(fact, [])) == 1
            ):
                due += ((part, Source("part", k, fact)) for k, part in enumerate(cases[0]))
        yield Step(depth, case, is_last, known, entry)
        for number, case in enumerate(
            reversed(system.cases[entry["split"], entry["truth"]]) if "split" in entry else ()
        ):
            sources = [(fact, Source("case", k, None, depth + 1)) for k, fact in enumerate(case)]
            waiting.append((depth + 1, len(known), not number, sources))
