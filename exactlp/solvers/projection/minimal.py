"""From any rows to the shortest list: independent equations, and inequalities that are all needed.

The list does not depend on the route, but for strict rows that only touch the closure.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from exactlp.arithmetic.numbers import Number, simplified
from exactlp.model.conditions import REVERSED, Condition, Terms
from exactlp.model.proofs import Values
from exactlp.model.shadow import Generators
from exactlp.model.system import number_of
from exactlp.solvers.projection.limits import check_size
from exactlp.solvers.projection.rows import Rows, in_lowest_terms, without
from exactlp.solvers.redundancy import sift


class Minimal(NamedTuple):
    rows: list[Condition]
    inner_point: Values
    points: list[Values]  # for each row, one where it alone fails


def minimal(rows: Rows, generators: Generators | None) -> Minimal:
    """The rows are over the kept variables, in the user's order."""
    options, watch = rows.engine.options, rows.engine.watch
    places = {j: place for place, j in enumerate(rows.columns)}
    inner = rows.engine.interior()
    middle, tight = rows.values(inner.point), set(map(number_of, inner.multipliers))
    equations: dict[int, Condition] = {}  # each by a variable that no other has
    for number, c in rows.live.items():
        watch.tick()
        is_equation = c.relation == "=" or number in tight
        if is_equation and (new := _reduced(c.with_relation("="), equations)).terms:
            j = max(new.terms, key=places.__getitem__)
            equations = {i: _reduced(e, {j: new}) for i, e in equations.items()} | {j: new}
    equations = dict(sorted(equations.items(), key=lambda item: places[item[0]]))

    def rank(c: Condition) -> tuple[object, ...]:
        terms = sorted((places[j], -a) for j, a in c.terms.items())
        return len(terms), [place for place, _ in terms], terms, -c.value, not c.is_strict

    reduced = (_reduced(c, equations) for c in rows.live.values() if c.relation != "=")
    free = Rows(Values((j, x) for j, x in middle.items() if j not in equations), (), options, watch)
    for c in sorted(reduced, key=rank):
        if free.proofs(c, solves=False) is None:
            free.add(c)
    needed, corners = [], list[list[Number]]()
    for last, lifts in enumerate((generators.rays, generators.vertices) if generators else ()):
        corners += ([*(lift.get(j, 0) for j in free.columns), last] for lift in lifts)
    for number, point in sift(free.engine, free.witness, corners)[1].items():
        values = free.values(point)
        values |= {j: _solved(j, e, values) for j, e in equations.items()}
        needed.append((_sparsest(free.live[number], list(equations.values())), values))
    check_size(len(needed) + len(equations), "rows")
    needed.sort(key=lambda pair: rank(pair[0]))
    inequalities = [c for c, _ in needed]
    return Minimal(
        [_as_written(c, places) for c in (*equations.values(), *inequalities)],
        middle,
        [*(_nudged(middle, j, inequalities) for j in equations), *(x for _, x in needed)],
    )


def _reduced(c: Condition, equations: dict[int, Condition]) -> Condition:
    for j in c.terms.keys() & equations.keys():
        c = without(j, c, equations[j])
    return in_lowest_terms(c)


def _solved(j: int, equation: Condition, others: Values) -> Number:
    rest = sum(a * others[i] for i, a in equation.terms.items() if i != j)
    return simplified(Fraction(equation.value - rest) / equation.terms[j])


def _sparsest(c: Condition, equations: Sequence[Condition]) -> Condition:
    """Given x + y + z = 1, a person writes z ≥ 0 for x + y ≤ 1."""
    while True:
        others = (
            without(j, c, e)
            for e in equations
            if 2 * len(shared := c.terms.keys() & e.terms.keys()) > len(e.terms)
            for j in sorted(shared)
        )
        best = min(others, key=lambda other: len(other.terms), default=c)
        if len(best.terms) >= len(c.terms):
            return c
        c = in_lowest_terms(best)


def _nudged(middle: Values, j: int, inequalities: Sequence[Condition]) -> Values:
    """With this variable a little greater, and no inequality failing."""
    step = Fraction(1)
    for c in inequalities:
        if c.terms.get(j, 0) < 0:
            room = sum(a * middle[i] for i, a in c.terms.items()) - c.value
            step = min(step, Fraction(1, -c.terms[j] // room + 1))
    return Values(middle | {j: middle[j] + step})


def _as_written(c: Condition, places: dict[int, int]) -> Condition:
    """The first coefficient is positive. All numbers are whole, unless it bounds one variable."""
    order = sorted(c.terms, key=places.__getitem__)
    factor = (c.value.denominator if len(order) > 1 else 1) * (1 if c.terms[order[0]] > 0 else -1)
    terms: Terms = {j: factor * c.terms[j] for j in order}
    relation = c.relation if factor > 0 else REVERSED[c.relation]
    return Condition(terms, relation, simplified(factor * c.value))
