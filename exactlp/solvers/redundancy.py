"""Take out the constraints that the others imply, one at a time."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from exactlp.arithmetic.numbers import Number
from exactlp.model.conditions import Condition, Constraint
from exactlp.model.proofs import Point, Sum
from exactlp.model.system import Edit, number_of
from exactlp.solvers.engine import Engine

_LEAST_ROWS_FOR_SHOOTING = 300  # for fewer, its inner point costs more than it saves


def sift(
    engine: Engine, start: Point, corners: Sequence[Sequence[Number]] = ()
) -> tuple[dict[int, list[Sum]], dict[int, Point]]:
    """By number: the proofs of those that go, and for each that stays a point where it alone fails.

    Rows are tried from the last, so of two equal ones the first stays. A proof may use a row that
    goes later. `start` is feasible. Vertices and rays, as for shooting, make it quicker.
    """
    rows = dict(engine.system.numbered())
    proofs: dict[int, list[Sum]] = {}
    points: dict[int, Point] = {}
    if is_worth_shooting(conditions := engine.system.conditions(), engine):
        from exactlp.solvers.shooting import points_beyond_one

        numbers, inner = list(map(number_of, conditions)), engine.interior().point
        hits = points_beyond_one(list(conditions.values()), inner, engine.watch, corners)
        points = {numbers[k]: point for k, point in hits if numbers[k] in rows}
    for number in sorted(rows.keys() - points.keys(), reverse=True):
        engine.watch.stage = f"{len(proofs):,} dropped and {len(points):,} kept, of {len(rows):,}"
        engine.apply(Edit(rows={number: None}))
        if isinstance(found := follows(rows[number], engine, start), Point):
            points[number] = found
            engine.apply(Edit(rows={number: rows[number]}))
        else:
            proofs[number] = found
    return proofs, points


def is_worth_shooting(conditions: Mapping[int, Condition], engine: Engine) -> bool:
    is_large = len(conditions) >= _LEAST_ROWS_FOR_SHOOTING and not engine.options.no_floats
    return is_large and all(c.relation != "=" for c in conditions.values())


def follows(row: Constraint, engine: Engine, start: Point) -> list[Sum] | Point:
    proofs = []
    for target in row.inequalities():
        if isinstance(found := engine.decide(target, start), Point):
            return found
        proofs.append(found)
    return proofs
