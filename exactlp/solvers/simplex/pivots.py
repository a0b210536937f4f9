"""The primal simplex method in exact arithmetic, from any basis."""

from __future__ import annotations

from itertools import count
from typing import NamedTuple

from exactlp.arithmetic.numbers import Number
from exactlp.errors import Stalled
from exactlp.model.proofs import Ray
from exactlp.solvers.simplex.program import Basis, Infeasible, Outcome, Program, Unbounded
from exactlp.solvers.simplex.vertex import Scaled, Vertex

_DEGENERATE_PIVOTS_BEFORE_BLAND = 12  # in a row. His rule is slow, but cannot cycle
FAULTS_PER_PIVOT = 4  # a pivot seldom mends more
_LEAST_BUDGET = 60  # pivots that even the smallest program gets


class Guess(NamedTuple):
    basis: Basis
    culprit: int | None  # a basic variable that cannot reach its bound, or one that opens a ray


def pivot_budget(program: Program) -> int:
    """More than a sound run needs, and few enough to keep the whole solve polynomial."""
    return _LEAST_BUDGET + len(program.lower) ** 2 // 16


def settle(vertex: Vertex, culprit: int | None, most_pivots: int) -> Outcome | Ray | None:
    """What a guessed basis proves, at once or after a few pivots. A ray lacks a feasible point."""
    if culprit is not None:
        return _blame(vertex, culprit)
    if len(vertex.violated or vertex.gainful) > FAULTS_PER_PIVOT * most_pivots:
        return None
    try:
        return pivot_to_the_end(vertex, most_pivots)
    except Stalled:
        return None


def _blame(vertex: Vertex, culprit: int) -> Infeasible | Ray | None:
    if culprit in vertex.resting:
        direction = _edge(vertex, culprit, vertex.dual)
        bounds = zip(direction.values, vertex.program.lower, vertex.program.upper)
        if vertex.dual.values[culprit] and all(
            (upper if rate > 0 else lower) is None for rate, lower, upper in bounds if rate
        ):
            return Ray(direction.values[: len(vertex.program.columns)])
    elif culprit in vertex.violated:
        violated = {culprit: vertex.violated[culprit]}
        if not vertex.improving(costs := vertex.reduced_costs(violated)):
            return _farkas(violated, costs)
    return None


def _edge(vertex: Vertex, entering: int, costs: Scaled) -> Scaled:
    return vertex.response({entering: -1 if costs.values[entering] > 0 else 1})


def pivot_to_the_end(vertex: Vertex, most_pivots: int | None = None) -> Outcome:
    """Minimise the sum of the violations, and then the cost.

    It cannot cycle: a run of pivots that gain nothing falls back on Bland's rule.
    """
    setting, degenerate = vertex.setting, 0
    for _ in count() if most_pivots is None else range(most_pivots + 1):
        costs = vertex.slopes
        candidates = vertex.improving(costs) if vertex.violated else vertex.gainful
        if not candidates:
            end = _farkas(vertex.violated, costs) if vertex.violated else vertex.optimum()
            return end._replace(basis=vertex.basis)
        if degenerate < _DEGENERATE_PIVOTS_BEFORE_BLAND:
            entering = max(candidates, key=lambda k: max(costs.values[k], -costs.values[k]))
        else:
            entering = min(candidates)
        direction = _edge(vertex, entering, costs)
        block = _ratio_test(vertex, direction)
        if block is None:
            ray = direction.values[: len(vertex.program.columns)]
            return Unbounded(vertex.point(), ray, vertex.basis)
        length, leaving, at_upper = block
        degenerate = 0 if length else degenerate + 1
        basic, upper = vertex.basis
        upper = upper | {leaving} if at_upper else upper - {leaving}
        vertex = Vertex(setting, Basis((basic | {entering}) - {leaving}, upper))
        setting.watch.stage = "exact pivots"
        setting.watch.pivoted()
    raise Stalled("the exact pivots used up their budget")


def _ratio_test(vertex: Vertex, direction: Scaled) -> tuple[Number, int, bool] | None:
    """The first variable to meet a bound: how far off, which one, and whether its upper bound."""
    program, field, violated = vertex.program, vertex.setting.field, vertex.violated
    values, scale = vertex.primal
    blocks = []
    for k, rate in enumerate(direction.values):
        side = violated.get(k, 0)
        if rate and side * rate <= 0:
            at_upper = side > 0 if side else rate > 0
            bound = program.upper[k] if at_upper else program.lower[k]
            if bound is not None:
                blocks.append((field(bound * scale - values[k]) / rate, k, at_upper))
    return min(blocks, default=None)


def _farkas(violated: dict[int, int], costs: Scaled) -> Infeasible:
    multipliers = list(costs.values)
    for k, side in violated.items():
        multipliers[k] = -side * costs.scale
    return Infeasible(multipliers)
