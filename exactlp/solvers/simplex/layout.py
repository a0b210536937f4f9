"""Where each row and bound of a system lies in a program, kept up to date through edits."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import compress, repeat
from operator import itemgetter
from typing import TypeAlias

from exactlp.arithmetic.numbers import Number, map_shared
from exactlp.model.conditions import DIRECTION, Sides, Terms
from exactlp.model.proofs import Sum
from exactlp.model.system import FIRST_BOUND, System, key_of
from exactlp.solvers.simplex.program import Program

Bounds: TypeAlias = tuple[Number | None, Number | None]
FREE: Bounds = (None, None)
_LEAST_IDLE_ROWS = 100  # fewer are not worth the basis that a new layout loses


class Layout:
    """Column j is variable j of the program, and row i is variable ~i.

    Each strict condition is a row that keeps a margin, which is the last column. A removed row
    stays without bounds, so that the basis stays, and the same terms can use it again.
    """

    def __init__(self, system: System) -> None:
        self._system = system
        self.rows: list[Terms] = []
        self.bounds = dict(enumerate(map_shared(_bounds, [v.sides for v in system.variables])))
        self.size, self.entries = len(self.bounds), 0
        self.margin: int | None = None
        self.cost: Terms = {}
        self.edited: set[int] = set()  # the variables with new bounds; a reader clears it
        self._owners: list[int] = []  # the number of each row's constraint
        self._places: dict[int, list[int]] = {}  # the other way
        self._idle: dict[Hashable, list[int]] = {}
        for number, row in system.numbered():
            self._place(number, row.terms, row.sides)

    def can_follow(self) -> bool:
        """Not if a new variable would come after the margin, or if most rows are idle."""
        has_room = self.margin in (None, len(self._system.variables))
        return has_room and len(self.rows) <= _LEAST_IDLE_ROWS + 3 * len(self._places)

    def follow(self, numbers: Iterable[int]) -> None:
        """Take up what has become of these rows and bounds."""
        self.size = max(self.size, len(self._system.variables))
        members = {number: self._system.member(number) for number in numbers}
        for number in members:
            for i in self._places.pop(number, ()):
                self.set_bounds(~i, FREE)
                self._idle.setdefault(frozenset(self.rows[i].items()), []).append(i)
        for number, member in members.items():
            if member and number >= FIRST_BOUND:
                self.set_bounds(number - FIRST_BOUND, _bounds(member.sides))
            elif member:
                self._place(number, member.terms, member.sides)

    def set_bounds(self, k: int, bounds: Bounds) -> None:
        self.bounds[k] = bounds
        self.edited.add(k)

    def variables(self) -> list[int]:
        """In the order of `Program`."""
        return [*range(self.size), *range(-1, ~len(self.rows), -1)]

    def program(self) -> Program:
        bounds = list(map(self.bounds.__getitem__, self.variables()))
        lower, upper = (list(map(itemgetter(side), bounds)) for side in (0, 1))
        return Program.of_rows(
            self.rows, list(map(self.cost.get, range(self.size), repeat(0))), lower, upper
        )

    def sum_of(self, multipliers: Iterable[tuple[int, Number]]) -> Sum:
        """The nonzero multipliers of these variables, as factors of the system's conditions."""
        found, variables, sides_of = Sum(), self._system.variables, self._system.sides_of
        for k, factor in multipliers:
            if k != self.margin:
                number = FIRST_BOUND + k if k >= 0 else self._owners[~k]
                sides = variables[k].sides if k >= 0 else sides_of(number)
                if "=" in sides:
                    found[key_of(number, "=")] = factor
                elif factor > 0:
                    found[key_of(number, ">" if ">" in sides else ">=")] = factor
                else:
                    found[key_of(number, "<" if "<" in sides else "<=")] = -factor
        return found

    def nonzeros(self, values: Sequence[Number]) -> Iterator[tuple[int, Number]]:
        """Of a vector in the order of `Program`."""
        return compress(zip(self.variables(), values), values)

    def _place(self, number: int, terms: Terms, sides: Sides) -> None:
        if "<" not in sides and ">" not in sides:
            self._places[number] = [self._row(number, terms, sides)] if sides else []
            return
        if self.margin is None:
            self.margin, self.size = self.size, self.size + 1
        self._places[number] = [
            self._row(number, terms if "=" in r else terms | {self.margin: -DIRECTION[r]}, {r: b})
            for r, b in sides.items()
        ]

    def _row(self, number: int, terms: Terms, sides: Sides) -> int:
        if self._idle and (idle := self._idle.get(frozenset(terms.items()))):
            self._owners[i := idle.pop()] = number
        else:
            i, self.entries = len(self.rows), self.entries + len(terms)
            self.rows.append(terms)
            self._owners.append(number)
        self.set_bounds(~i, _bounds(sides))
        return i


def _bounds(sides: Sides) -> Bounds:
    if "=" in sides:
        return sides["="], sides["="]
    return sides.get(">=", sides.get(">")), sides.get("<=", sides.get("<"))
