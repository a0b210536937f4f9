"""The proof by generators: vertices, rays and lines that lift, and simplices that they fill.

A vector has the kept coordinates and one more: 1 for a vertex, 0 for a ray, or a row's constant.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from exactlp.arithmetic.numbers import Number, clear_denominators, quotient, simplified
from exactlp.arithmetic.vectors import dot, primitive
from exactlp.errors import Stalled
from exactlp.formats.text.names import claim_name
from exactlp.model.conditions import DIRECTION, Condition, Constraint, Variable
from exactlp.model.proofs import Point, Values, nonzeros
from exactlp.model.shadow import Generators, Simplices
from exactlp.model.system import System
from exactlp.solvers.engine import Engine
from exactlp.solvers.projection.double_description import (
    Direction,
    DoubleDescription,
    opposite,
    transposed,
)
from exactlp.solvers.projection.limits import check_size
from exactlp.solvers.projection.triangulation import pulling
from exactlp.watch import Watch


class _Cone(NamedTuple):
    equations: list[Direction]
    rows: list[Direction]
    lines: list[Direction]
    generators: list[Direction]
    on_row: list[int]  # the generators in each, as bits
    lifts: dict[Direction, Values]  # of the generators, and of the lines both ways


def by_generators(engine: Engine, kept: Sequence[int], start: Point) -> Generators:
    """`start` is feasible. Strict conditions are held off by a margin, which is kept too."""
    margin, watch = None, engine.watch
    if any(c.is_strict for c in engine.system.conditions().values()):
        margin, kept = claim_name("margin", set(engine.system.indices)), [*kept, len(start)]
        engine = Engine(_with_a_margin(engine.system, margin), engine.options, watch)
        engine.is_warm, start = True, Point([*start, 0])
    if len(kept) == len(start):
        cone = _from_the_rows(engine.system, kept, watch)
    else:
        cone = _by_optimising(engine, kept, start)
    check_size(len(cone.rows) + len(cone.equations), "rows")
    watch.stage = f"triangulating {len(cone.rows):,} rows and {len(cone.generators):,} generators"
    cone, triangulated, simplices = _triangulated(cone, len(kept) + 1, watch)
    vectors = [*((a, "=") for a in cone.equations), *((a, ">=") for a in cone.rows)]
    return Generators(
        margin,
        [
            Constraint(f"g{k}", dict(nonzeros(zip(kept, a))), {relation: -a[-1]})
            for k, (a, relation) in enumerate(vectors, 1)
        ],
        [cone.lifts[g] for g in cone.generators if g[-1]],
        [cone.lifts[g] for g in cone.generators if not g[-1]],
        [cone.lifts[way] for line in cone.lines for way in (line, opposite(line))],
        triangulated,
        simplices,
    )


def _with_a_margin(system: System, name: str) -> System:
    rows, j = [], len(system.variables)
    for row in system.constraints:
        for terms, relation, value, *_ in row.conditions():
            margin = {j: -DIRECTION[relation]} if relation in ("<", ">") else {}
            rows.append(Constraint("", terms | margin, {relation + "=" * len(margin): value}))
    return System([*system.variables, Variable(name, {">=": 0, "<=": 1})], rows)


def _whole(entries: Sequence[Number]) -> Direction:
    return tuple(primitive(list(map(int, clear_denominators(entries)[0]))))


def _from_the_rows(system: System, kept: Sequence[int], watch: Watch) -> _Cone:
    """With no variable to eliminate, a generator is its own lift."""
    cone = DoubleDescription(len(kept) + 1, watch)
    cone.add((*[0] * len(kept), 1))
    conditions = sorted(system.conditions().values(), key=lambda c: c.relation != "=")
    for k, c in enumerate(conditions):
        watch.stage = f"{len(cone.rays):,} generators after {k:,} of {len(conditions):,} rows"
        normal = _whole([*(c.terms.get(j, 0) for j in kept), -c.value])
        for half in c.halves():
            cone.add(normal if half.direction > 0 else opposite(normal))
    equations, rows = cone.minimal()
    vectors = [*cone.rays, *cone.lines, *map(opposite, cone.lines)]
    lifts = {v: nonzeros((j, quotient(a, v[-1] or 1)) for j, a in zip(kept, v)) for v in vectors}
    return _Cone(equations, list(rows), cone.lines, list(cone.rays), list(rows.values()), lifts)


def _by_optimising(engine: Engine, kept: Sequence[int], start: Point) -> _Cone:
    """Lassez's method: push each facet of the hull found so far, until none moves.

    The rows that hold at the generators form a cone, whose rays are the facets.
    """
    watch, valid = engine.watch, set[Direction]()
    hull, lifts = DoubleDescription(len(kept) + 1, watch), dict[Direction, Values]()

    def include(lift: Point, is_a_point: bool, row: Direction | None = None) -> bool:
        generator = _whole([*(lift[j] for j in kept), int(is_a_point)])
        if is_beyond := row is None or dot(row, generator) < 0:
            lifts[generator] = Values((j, simplified(x)) for j, x in enumerate(lift) if x)
            hull.add(generator)
            check_size(len(lifts), "rows or vertices on the way")
        return is_beyond

    include(start, True)
    while True:
        due = [*hull.lines, *map(opposite, hull.lines)], reversed(hull.rays)
        if (row := next((a for rows in due for a in rows if a not in valid), None)) is None:
            break
        watch.stage = f"{len(lifts):,} generators, {len(valid):,} of {len(hull.rays):,} rows proved"
        claim, point, _, ray = engine.minimise(dict(nonzeros(zip(kept, row))))
        if not include(ray if claim == "unbounded" else point, claim != "unbounded", row):
            valid.add(row)
            check_size(len(valid) - len(hull.lines), "rows")
    lines, generators = hull.minimal()
    for back in map(opposite, lines):
        lifts[back] = lifts.get(back) or _ray_over(back, kept, engine)
    on_row = transposed(list(generators.values()), len(hull.rays))
    return _Cone(hull.lines, list(hull.rays), lines, list(generators), on_row, lifts)


def _ray_over(direction: Direction, kept: Sequence[int], engine: Engine) -> Values:
    system = engine.system
    recession = System(
        (v._replace(sides=dict.fromkeys(v.sides, 0)) for v in system.variables),
        (row._replace(sides=dict.fromkeys(row.sides, 0)) for row in system.constraints),
    )
    over = [Condition({j: 1}, "=", rate) for j, rate in zip(kept, direction)]
    return nonzeros(enumerate(Engine(recession, engine.options, engine.watch).point(over).point))


def _triangulated(cone: _Cone, size: int, watch: Watch) -> tuple[_Cone, str, Simplices]:
    """In the order of a certificate. Of rows and generators, the fewer mostly need fewer simplices.

    A vector that lies in many walls is pulled early, as it then makes few.
    """
    at = dict(zip(cone.generators, transposed(cone.on_row, len(cone.generators))))
    generators = sorted(at, key=lambda g: (not g[-1], -at[g].bit_count(), g))
    on = dict(zip(cone.rows, transposed([at[g] for g in generators], len(cone.rows))))
    rows = sorted(on, key=lambda a: (-on[a].bit_count(), a))
    on_row = [on[a] for a in rows]
    cone = cone._replace(rows=rows, generators=generators, on_row=on_row)
    ways = [
        (len(generators), "generators", on_row),
        (len(rows), "rows", transposed(on_row, len(generators))),
    ]
    dimension = size - len(cone.lines) - len(cone.equations)
    first, second = sorted(ways)
    try:
        return cone, first[1], pulling(first[0], first[2], dimension, watch)
    except Stalled:
        return cone, second[1], pulling(second[0], second[2], dimension, watch)
