"""Constraints that can be dropped together, such that no more can."""

from __future__ import annotations

from exactlp.model.conditions import Multipliers, Point, constraint_conditions
from exactlp.model.system import Constraint, System
from exactlp.questions.certify import Certifier
from exactlp.sealing import Checked
from exactlp.solvers.kept import Kept

_LEAST_ROWS_FOR_SHOOTING = 300  # for fewer, its inner point costs more than it saves


def answer_redundant(system: System, kept: Kept, certifier: Certifier, start: Point) -> Checked:
    """`kept` is used up. Rows are tried from the last, so of two equal ones the first stays."""
    rows = dict(zip(kept.members, system.constraints))
    proofs: dict[int, list[Multipliers]] = {}
    points: dict[int, Point] = {}
    needed = {}
    if len(rows) >= _LEAST_ROWS_FOR_SHOOTING and not kept.options.no_floats:
        from exactlp.solvers.shooting import points_beyond_one

        needed = {key - key % 2: point for key, point in points_beyond_one(kept)}
    for member, row in reversed(rows.items()):
        if member in needed:
            points[member] = needed[member]
            continue
        kept.watch.stage = f"{len(proofs):,} dropped and {len(points):,} kept, of {len(rows):,}"
        kept.remove(member)
        if isinstance(found := _follows(row, kept, start), Point):
            points[member] = found
            kept.add(row, member)
        else:
            proofs[member] = found
    listed: list[list[list[str]]] = []
    for member, own in reversed(proofs.items()):
        if any(k not in kept.conditions for proof in own for k in proof):  # it was dropped since
            found = _follows(rows[member], kept, start)
            assert not isinstance(found, Point)
            own = found
        listed += map(certifier.multipliers, own)
    return certifier.seal(
        "redundant",
        redundant=[rows[member].name for member in reversed(proofs)],
        point=certifier.vector(start.values),
        proofs=listed,
        points=[certifier.short_vector(enumerate(p.values)) for p in reversed(points.values())],
    )


def _follows(row: Constraint, kept: Kept, start: Point) -> list[Multipliers] | Point:
    proofs = []
    for condition in constraint_conditions([row]):
        for target in condition.halves():
            if isinstance(found := kept.decide(target, start), Point):
                return found
            proofs.append(found)
    return proofs
