"""Shrink a conflict among formulas or integers, by trying it without each member in turn."""

from __future__ import annotations

from exactlp.model.answer import Origin, Parts
from exactlp.model.options import Request
from exactlp.model.proofs import Point
from exactlp.model.spelling import changed_system
from exactlp.model.system import System, label_of
from exactlp.search.solve import solve_by_cases
from exactlp.watch import Watch

_Member = tuple[str, ...]  # as a certificate lists it


def irreducible(
    system: System, conflict: list[str], request: Request, watch: Watch
) -> tuple[Origin, System, Parts]:
    """The change that keeps only its members, the system of those, and its refutation."""
    assert system.formulas is not None
    labels: dict[_Member, str] = {("constraint", row.name): row.name for row in system.constraints}
    bounds = (c for c in system.conditions().values() if c.kind == "bound")
    labels |= {("bound", c.name, c.relation): label_of(c) for c in bounds}
    labels |= {("formula", name): name for name, _ in system.formulas.assertions}

    def solved(members: list[_Member]) -> tuple[Origin, System, Parts]:
        origin = Origin(system, {"members": list(map(list, members))})
        return origin, (own := changed_system(origin)), solve_by_cases(own, False, request, watch)

    members = [member for member, label in labels.items() if label in set(conflict)]
    points: dict[_Member, Point] = {}
    while (out := next((member for member in members if member not in points), None)) is not None:
        watch.progress = "members that are needed", len(points), len(members)
        parts = solved(others := [member for member in members if member != out])[2]
        if parts["claim"] == "feasible":
            points[out] = parts["point"]
        else:
            members = [member for member in others if labels[member] in parts["conflict"]]
    origin, own, parts = solved(members)
    return origin, own, parts | {"points": [points[member] for member in members]}
