"""The least and greatest value of each variable, with as few programs and points as will do."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from operator import gt, lt
from typing import NamedTuple, TypeAlias

from exactlp.arithmetic.numbers import Number, magnitude, quotient
from exactlp.model.conditions import DIRECTION, Constraint
from exactlp.model.proofs import Point, Sum, nonzeros
from exactlp.model.system import key_of
from exactlp.solvers.engine import Engine

_LONGEST_EQUATION = 8  # entries. A longer one seldom passes an end on
_LEAST_PUSHED = 2  # ends that one program must take to their bounds, for another to be tried

Side: TypeAlias = tuple[int, int]
"""(j, sign) stands for the minimum of sign · xⱼ."""


class End(NamedTuple):
    vector: Point  # it attains the end, or is the limit there, or is a ray
    proof: Sum | None  # None if there is no bound
    attained: bool = True


class Ends:
    """`found` gains each end as it is proved, and may start with some."""

    def __init__(
        self, engine: Engine, start: Point, chosen: Sequence[int], found: dict[Side, End]
    ) -> None:
        self.engine, self.found = engine, found
        self._best = {s: {j: start for j in chosen if (j, s) not in found} for s in (1, -1)}
        self._equations: dict[int, list[tuple[int, Constraint]]] = {}  # by their variables
        self._bounds: dict[Side, tuple[Number, Sum]] = {}  # on sign · xⱼ, each with its proof
        for number, _ in engine.system.sides():
            row = engine.system.member(number)
            assert row is not None
            if len(row.terms) == 1:
                self._note_bounds(number, row)
            elif "=" in row.sides and len(row.terms) <= _LONGEST_EQUATION:
                for j in row.terms:
                    self._equations.setdefault(j, []).append((number, row))

    def _note_bounds(self, number: int, row: Constraint) -> None:
        [(j, entry)] = row.terms.items()
        for relation, value in row.sides.items():
            for direction in {">=": [1], "<=": [-1], "=": [1, -1]}.get(relation, ()):
                side, weight = (
                    (j, direction if entry > 0 else -direction),
                    quotient(1, magnitude(entry)),
                )
                least, factor = direction * value * weight, direction * DIRECTION[relation] * weight
                if side not in self._bounds or least > self._bounds[side][0]:
                    self._bounds[side] = least, Sum({key_of(number, relation): factor})

    def push_to_the_bounds(self) -> None:
        """One point often attains the bounds of many variables at once."""
        for sign, best in self._best.items():
            pushed = [j for j in best if (j, sign) in self._bounds]
            while len(pushed := [j for j in pushed if not self._is_at_its_bound(j, sign)]) > 1:
                claim, point, *_ = self.engine.minimise(dict.fromkeys(pushed, sign))
                if claim != "optimal":
                    break
                self._record(point, or_equal=True)
                if sum(self._is_at_its_bound(j, sign) for j in pushed) < _LEAST_PUSHED:
                    break

    def find(self, sides: Iterable[Side]) -> None:
        for side in sides:
            self.engine.watch.tick()
            if side not in self.found:
                rows = self._equations.get(side[0], ())
                derived = (self._by_equation(*side, *row) for row in rows)
                end = self._by_bound(*side) or next(filter(None, derived), None)
                self._settle(side, end or self._by_program(*side))

    def _settle(self, side: Side, end: End) -> None:
        """And pass it on along short equations, as along a pathway of reactions."""
        due = [(side, end)]
        while due:
            (k, own), end = due.pop()
            if self._best[own].pop(k, None) is None:
                continue
            self.found[k, own] = end
            for number, row in self._equations.get(k, ()):
                for j, entry in row.terms.items():
                    sign = -own if (entry > 0) == (row.terms[k] > 0) else own
                    if j in self._best[sign] and not self._is_at_its_bound(j, sign):
                        derived = self._by_equation(j, sign, number, row)
                        due += [((j, sign), derived)] if derived else []

    def _is_at_its_bound(self, j: int, sign: int) -> bool:
        return self._by_bound(j, sign) is not None

    def _by_bound(self, j: int, sign: int) -> End | None:
        best, bound = self._best[sign][j], self._bounds.get((j, sign))
        return End(best, bound[1]) if bound and bound[0] == sign * best[j] else None

    def _by_equation(self, j: int, sign: int, number: int, row: Constraint) -> End | None:
        """If what is known of its other variables bounds xⱼ where the best point has it."""
        best, weight = self._best[sign][j], quotient(sign, row.terms[j])
        least, parts = weight * row.sides["="], []
        for k, entry in row.terms.items():
            if k != j:
                rate = -weight * entry
                if (known := self._known(k, 1 if rate > 0 else -1)) is None:
                    return None
                least += magnitude(rate) * known[0]
                parts.append((magnitude(rate), known[1]))
        if least != sign * best[j]:
            return None
        return End(best, _added([*parts, (weight, Sum({key_of(number, "="): 1}))]))

    def _known(self, j: int, sign: int) -> tuple[Number, Sum] | None:
        if (end := self.found.get((j, sign))) and end.proof is not None:
            return sign * end.vector[j], end.proof
        return self._bounds.get((j, sign))

    def _by_program(self, j: int, sign: int) -> End:
        best = self._best[sign][j]
        if found := self.engine.lower_bound({j: sign}, sign * best[j]):
            return End(best, found[1])
        claim, point, multipliers, toward = self.engine.minimise({j: sign})
        if claim == "unbounded":
            for other, rate in nonzeros(enumerate(toward)).items():
                if self._best[own := 1 if rate < 0 else -1].pop(other, None) is not None:
                    self.found[other, own] = End(toward, None)
            return End(toward, None)
        if claim == "approached":
            return End(toward, multipliers, attained=False)
        if point[j] != best[j]:
            self._record(best := point)
        return End(best, multipliers)

    def _record(self, point: Point, or_equal: bool = False) -> None:
        """With `or_equal` it replaces the others where it can, so that fewer are saved."""
        for best, beats in ((self._best[1], lt), (self._best[-1], gt)):
            best |= {
                j: point
                for j, old in best.items()
                if (not beats(old[j], point[j]) if or_equal else beats(point[j], old[j]))
            }


def _added(parts: list[tuple[Number, Sum]]) -> Sum:
    (scale, longest), *others = sorted(parts, key=lambda part: -len(part[1]))
    total = Sum(longest if scale == 1 else ((key, f * scale) for key, f in longest.items()))
    for scale, part in others:
        for key, factor in part.items():
            if value := total.pop(key, 0) + scale * factor:
                total[key] = value
    return total
