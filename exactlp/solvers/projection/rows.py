"""Conditions that come and go, and the proofs of what follows from those that are there."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import count
from math import gcd
from typing import NamedTuple

from exactlp.arithmetic.numbers import Number, as_fraction, clear_denominators, simplified
from exactlp.model.conditions import Condition, Terms, Variable
from exactlp.model.options import Options
from exactlp.model.proofs import Point, Values
from exactlp.model.shadow import Cited
from exactlp.model.system import System, number_of
from exactlp.solvers.engine import Engine
from exactlp.watch import Watch


class _Normal(NamedTuple):
    """A slack as scale · (terms·x − floor), with coprime terms. Parallel slacks share those."""

    terms: tuple[tuple[int, int], ...]
    floor: Fraction
    scale: Fraction


def normal_of(c: Condition) -> _Normal:
    entries, multiple = clear_denominators(c.terms.values())
    divisor = gcd(*entries) or 1
    terms = tuple(sorted((j, c.direction * a // divisor) for j, a in zip(c.terms, entries)))
    scale = Fraction(divisor, multiple)
    return _Normal(terms, c.direction * c.value / scale, scale)


def in_lowest_terms(c: Condition) -> Condition:
    """The same condition, with coprime coefficients, and as `>=`, `>` or `=`."""
    terms, floor, _ = normal_of(c)
    return Condition(dict(terms), c.relation.replace("<", ">"), simplified(floor))


def without(j: int, c: Condition, other: Condition) -> Condition:
    """c, less the multiple of the other condition that cancels this variable."""
    ratio, terms = simplified(Fraction(c.terms[j]) / other.terms[j]), dict(c.terms)
    for i, a in other.terms.items():
        terms[i] = terms.get(i, 0) - ratio * a
    relation = c.relation[0] if other.is_strict else c.relation
    return Condition({i: a for i, a in terms.items() if a}, relation, c.value - ratio * other.value)


class Rows:
    """They are over these columns, and all hold at the witness."""

    def __init__(
        self, witness: Values, conditions: Iterable[Condition], options: Options, watch: Watch
    ) -> None:
        self.columns = list(witness)
        self.live: dict[int, Condition] = {}  # by number, in the order that they came
        self.witness = Point(witness.values())
        self.engine = Engine(System(Variable(str(j), {}) for j in witness), options, watch)
        self.engine.is_warm = True
        self._places = {j: place for place, j in enumerate(witness)}
        self._parallel: dict[object, dict[int, tuple[Condition, _Normal]]] = {}
        self._numbers = count()
        for c in conditions:
            self.add(c)

    def add(self, c: Condition, number: int | None = None) -> None:
        self.live[number := next(self._numbers) if number is None else number] = c
        self.engine.assume(number, self.placed(c))
        for half, normal in self._halves(c):
            self._parallel.setdefault(normal.terms, {})[number] = half, normal

    def remove(self, number: int) -> Condition:
        self.engine.assume(number, None)
        for _, normal in self._halves(c := self.live.pop(number)):
            self._parallel[normal.terms].pop(number, None)
        return c

    def placed(self, c: Condition) -> Condition:
        """In the engine's own columns."""
        terms: Terms = {self._places[j]: a for j, a in c.terms.items()}
        return c._replace(terms=terms)

    def values(self, point: Point) -> Values:
        return Values(zip(self.columns, map(simplified, point)))

    def proofs(self, target: Condition, solves: bool = True) -> list[Cited] | None:
        """One for each half, if it follows. Unless it `solves`, only a parallel row is tried."""
        found = []
        for half, normal in self._halves(target):
            proof = self._by_a_parallel(half, normal)
            if proof is None and solves:
                proof = self._by_solving(half)
            if proof is None:
                return None
            found.append(proof)
        return found

    def _by_a_parallel(self, target: Condition, wanted: _Normal) -> Cited | None:
        if not target.terms:
            return Cited()
        for number, (half, own) in self._parallel.get(wanted.terms, {}).items():
            if (own.floor, half.is_strict) >= (wanted.floor, target.is_strict):
                c = self.live[number]
                factor: Number = half.direction * c.direction * wanted.scale / own.scale
                return Cited([(c, factor)])
        return None

    def _by_solving(self, target: Condition) -> Cited | None:
        if isinstance(found := self.engine.decide(self.placed(target), self.witness), Point):
            return None
        return Cited((self.live[number_of(key)], as_fraction(w)) for key, w in found.items())

    @staticmethod
    def _halves(c: Condition) -> Iterator[tuple[Condition, _Normal]]:
        return ((half, normal_of(half)) for half in c.halves())
