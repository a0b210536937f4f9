"""How far one side or one cost can move, with the same duals or the same point optimal.

An optimal basis proposes each end by a ratio test. At a degenerate optimum the end may lie further
on, and then the basis has no proof for it, and a linear program finds it.

Members are numbered as in `Program`: the variables, and then the rows.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import NamedTuple, TypeAlias

from exactlp.arithmetic.numbers import Number, as_fraction, clear_denominators, field_for
from exactlp.arithmetic.vectors import primitive
from exactlp.model.conditions import DIRECTION, Constraint, Sides, Terms, Variable
from exactlp.model.proofs import Proof, Sum, nonzeros
from exactlp.model.system import FIRST_BOUND, Edit, number_of, relation_of
from exactlp.solvers.engine import Engine
from exactlp.solvers.simplex.layout import Layout
from exactlp.solvers.simplex.vertex import Scaled, Setting, Vertex

_MOST_TIES = 8  # in a ratio test, that are tried before a linear program is

Multiple: TypeAlias = tuple[Terms, Number]
"""A vector over the members, which several ends may share, and its factor."""


class End(NamedTuple):
    """The parts of an end in docs/reference/certificates.md. With no change, there is no end."""

    change: Number | None
    move: Multiple | None = None
    weights: Multiple | None = None


class Ranging:
    def __init__(self, engine: Engine, cost: Terms, optimum: Proof) -> None:
        """The engine has just minimised the cost. Its system has no strict condition."""
        self._system, self._engine, self._cost = engine.system, engine, cost
        self._field, self._size = field_for(1 << 30), len(optimum.point)
        self.numbers = [FIRST_BOUND + j for j in range(self._size)]
        self.numbers += (number for number, row in self._system.numbered() if row.sides)
        self.members = {number: k for k, number in enumerate(self.numbers)}
        program = Layout(self._system).program()
        self._vertex = Vertex(Setting.of(program, engine.watch), engine.last_basis())
        self._terms = [row.terms for n in self.numbers if (row := self._system.member(n))]
        self._point = list(map(self._field, optimum.point))
        self.activities = [self._dot(terms, self._point) for terms in self._terms]
        self.dual = self._signed(optimum.multipliers)
        self._room = {
            way: {
                k: way * (self._field(b) - x)
                for k, (b, x) in enumerate(zip(sides, self.activities))
                if b is not None
            }
            for way, sides in ((1, program.upper), (-1, program.lower))
        }
        basic, resting = self._vertex.basis.basic, self._vertex.resting
        self._fits = basic.isdisjoint(self.dual) and all(
            not x or 0 in (self._room[1].get(k), self._room[-1].get(k))
            for k, x in enumerate(self.activities)
            if k in resting
        )
        self._moves: dict[int, Terms] = {}
        self._weights: dict[int, Terms] = {}

    def side(self, k: int, relation: str, way: int) -> End:
        inward, is_held = DIRECTION[relation], relation == "=" or k in self.dual
        if not is_held and way != inward:
            return End(None)
        found = self._fits and self._side_by_the_basis(k, relation, way)
        return found or self._side_by_solving(k, relation, way)

    def cost(self, j: int, way: int) -> End:
        """Of the cost that is minimised."""
        return (self._fits and self._cost_by_the_basis(j, way)) or self._cost_by_solving(j, way)

    def _side_by_the_basis(self, k: int, relation: str, way: int) -> End | None:
        gap = self._room[-DIRECTION[relation]][k]
        if k in self._vertex.basis.basic:
            return self._stopped(End(way * gap), k, k, way)
        rates, limits = self._move(k), {}
        for i, rate in rates.items():
            if i != k and i in self.dual:
                limits[i] = self._field(0)
            elif i != k or (way == DIRECTION[relation] and relation != "="):
                room = self._room[way if rate > 0 else -way].get(i)
                limits |= {} if room is None else {i: room / max(rate, -rate)}
        if not limits:
            return End(None, (rates, self._field(way, rates[k]))) if not gap else None
        length = min(limits.values())
        end = End(way * (gap + length * rates[k]), (rates, way * length))
        if limits.get(k) == length:
            return end
        ties = [i for i, limit in limits.items() if limit == length][:_MOST_TIES]
        return next(filter(None, (self._stopped(end, i, k, way) for i in ties)), None)

    def _stopped(self, end: End, i: int, k: int, way: int) -> End | None:
        """With the weights of the basic member i, if they show that k's side goes no further."""
        weights, (rates, length) = self._weights_of(i), end.move or ({}, 0)
        factor = way if weights[k] > 0 else -way
        for q, weight in weights.items():
            if q != k and q not in self.dual:
                toward = -1 if factor * weight > 0 else 1
                if self._room[toward].get(q) != toward * length * rates.get(q, 0):
                    return None
        return end._replace(weights=(weights, factor))

    def _cost_by_the_basis(self, j: int, way: int) -> End | None:
        """As the cost rises by 1, the duals change by `slopes`."""
        weights = self._weights_of(j) if j in self._vertex.basis.basic else {}
        unit = self._field(-way, weights.get(j, 1))
        slopes = {q: unit * w for q, w in weights.items() if q != j} if weights else {j: way}
        limits = {
            q: abs(self.dual.get(q, 0) / self._field(slope))
            for q, slope in slopes.items()
            if self._room[-1 if slope > 0 else 1].get(q) != 0
        }
        if not limits:
            return End(None, None, (weights, unit) if weights else None)
        length = min(limits.values())
        for q in [q for q, limit in limits.items() if limit == length][:_MOST_TIES]:
            rates = self._move(q)
            factor = -way if rates[j] > 0 else way
            if all(
                self._room[1 if factor * rate > 0 else -1].get(i) != 0
                and (i == q or i not in self.dual)
                for i, rate in rates.items()
            ):
                return End(
                    way * length, (rates, factor), (weights, unit * length) if weights else None
                )
        return None

    def _move(self, k: int) -> Terms:
        """The member k, which is not basic, rises alone among those."""
        if k not in self._moves:
            self._moves[k] = _whole(self._vertex.response({k: 1}))
        return self._moves[k]

    def _weights_of(self, i: int) -> Terms:
        """The basic member i, in terms of those that are not."""
        if i not in self._weights:
            values, scale = self._vertex.reduced_costs({i: 1})
            values[i] = -scale
            self._weights[i] = _whole(Scaled(values, 1))
        return self._weights[i]

    def _side_by_solving(self, k: int, relation: str, way: int) -> End:
        face, number, terms = self._face, self.numbers[k], self._terms[k]
        sides, before = self._system.sides_of(number), face.system.member(number)
        others = {r: b for r, b in sides.items() if r != relation}
        face.apply(Edit(rows={number: Constraint("", terms, others)}))
        claim, point, multipliers, ray = face.minimise({j: -way * a for j, a in terms.items()})
        face.apply(Edit(rows={number: before}))
        if claim == "unbounded":
            return End(
                None, (dict(nonzeros(enumerate(ray))), self._field(way) / self._dot(terms, ray))
            )
        move = nonzeros(
            (j, self._field(x) - old) for j, (x, old) in enumerate(zip(point, self._point))
        )
        weights = self._signed(multipliers)
        weights[k] = weights.get(k, 0) + way
        return End(
            self._dot(terms, point) - self._field(sides[relation]), (dict(move), 1), (weights, 1)
        )

    def _cost_by_solving(self, j: int, way: int) -> End:
        """The least loss along a feasible direction in which the variable goes the other way."""
        if self._room[-way].get(j) == 0:  # it cannot
            return End(None)
        before = self._cone.system.variables[j]
        self._cone.apply(Edit({j: Variable(before.name, {"=": -way})}))
        claim, point, multipliers, _ = self._cone.minimise(self._cost)
        self._cone.apply(Edit({j: before}))
        dual = self._signed(multipliers, j)
        own = dual.get(j, 0)
        if claim == "infeasible":
            return End(None, None, (dual, -way / as_fraction(own)))
        rows = (q for q in dual | self.dual if q >= self._size)
        change = nonzeros((q, dual.get(q, 0) - self.dual.get(q, 0)) for q in rows)
        move = dict(nonzeros(enumerate(point)))
        return End(way * self._dot(self._cost, point), (move, 1), (dict(change), 1))

    @cached_property
    def _face(self) -> Engine:
        """The optimal solutions: those at which each member with a dual stays at its side."""

        def sides(k: int, own: Sides) -> Sides:
            return (
                {"=": own.get("=", own.get(">=" if self.dual[k] > 0 else "<=", 0))}
                if k in self.dual
                else own
            )

        return self._engine_with(sides)

    @cached_property
    def _cone(self) -> Engine:
        """The feasible directions at the point."""
        return self._engine_with(
            lambda k, own: {r: 0 for r in own if not self._room[-DIRECTION[r]][k]}
        )

    def _engine_with(self, sides: Callable[[int, Sides], Sides]) -> Engine:
        system = self._system._replace()
        rows = ((n, row) for n, row in self._system.numbered() if row.sides)
        system.apply(
            Edit(
                {j: Variable(v.name, sides(j, v.sides)) for j, v in enumerate(system.variables)},
                {n: row._replace(sides=sides(self.members[n], row.sides)) for n, row in rows},
            )
        )
        engine = Engine(system, self._engine.options, self._engine.watch)
        engine.is_warm = True
        return engine

    def _signed(self, multipliers: Sum, only: int | None = None) -> Terms:
        """As weights of the members' activities. Of the variables, `only` one may be wanted."""
        weights: Terms = {}
        for key, factor in multipliers.items():
            if (k := self.members[number_of(key)]) >= self._size or only in (None, k):
                weights[k] = weights.get(k, 0) + DIRECTION[relation_of(key)] * self._field(factor)
        return dict(nonzeros(weights.items()))

    def _dot(self, terms: Terms, point: Sequence[Number]) -> Number:
        field = self._field
        return sum((field(a) * field(point[j]) for j, a in terms.items() if point[j]), field(0))


def _whole(vector: Scaled) -> Terms:
    entries = nonzeros(enumerate(vector.values))
    return dict(zip(entries, primitive(clear_denominators(entries.values())[0])))
