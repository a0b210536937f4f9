"""The choice between the two proofs that every point of a shadow lifts."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from exactlp.arithmetic.numbers import simplified
from exactlp.model.conditions import Condition
from exactlp.model.proofs import Point, Values
from exactlp.model.shadow import Generators, Step
from exactlp.solvers.engine import Engine
from exactlp.solvers.projection.elimination import Elimination
from exactlp.solvers.projection.generators import by_generators
from exactlp.solvers.projection.rows import Rows
from exactlp.solvers.time_sharing import Entrant, first_to_finish

_MOST_FOR_GENERATORS_ALONE = 3  # kept variables: up to here, vertices are about as many as rows
_HEAD_START = 5  # seconds, for the route that looks better


class Lifting(NamedTuple):
    """Rows over the kept variables, and the proof that each point of them lifts."""

    rows: list[Condition]
    steps: list[Step]
    generators: Generators | None = None


def lifting(engine: Engine, kept: Sequence[int], start: Point, needs_vertices: bool) -> Lifting:
    """`start` is feasible."""
    if needs_vertices or len(kept) <= _MOST_FOR_GENERATORS_ALONE:
        return _by_generators(engine, kept, start)
    system, options, watch = engine.system, engine.options, engine.watch
    going = set(range(len(start))).difference(kept)
    if not going:
        return _by_elimination(engine, kept, start)
    substituted = sum(
        c.relation == "=" and not going.isdisjoint(c.terms) for c in system.conditions().values()
    )
    own = Engine(system, options, watch)  # a route that is overtaken may leave it in any state
    own.is_warm = True
    routes = [
        lambda: _by_generators(own, kept, start),
        lambda: _by_elimination(engine, kept, start),
    ]
    first, second = routes[::-1] if 2 * (len(going) - substituted) <= len(kept) else routes
    return first_to_finish([Entrant(first), Entrant(second, _HEAD_START)], watch)


def _by_elimination(engine: Engine, kept: Sequence[int], start: Point) -> Lifting:
    system, witness = engine.system, Values(enumerate(map(simplified, start)))
    engine.watch.uses("elimination")
    rows = Rows(witness, system.conditions().values(), engine.options, engine.watch)
    steps = list(Elimination(rows, kept, list(system.indices)).steps())
    return Lifting([rows.live[number] for number in sorted(rows.live)], steps)


def _by_generators(engine: Engine, kept: Sequence[int], start: Point) -> Lifting:
    engine.watch.uses("generators")
    found = by_generators(engine, kept, start)
    conditions = [c for row in found.rows for c in row.conditions()]
    if found.margin is None:
        return Lifting(conditions, [], found)
    strict = (c for c in engine.system.conditions().values() if c.is_strict)
    margin = simplified(min([1, *(c.slack(start) for c in strict)]))
    witness = Values({j: simplified(start[j]) for j in kept} | {len(start): margin})
    conditions.append(Condition({len(start): 1}, ">", 0, "bound", found.margin))
    rows = Rows(witness, conditions, engine.options, engine.watch)
    steps = list(Elimination(rows, kept, [*engine.system.indices, found.margin]).steps())
    return Lifting([rows.live[number] for number in sorted(rows.live)], steps, found)
