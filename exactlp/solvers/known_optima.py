"""Optima that were proved before, and that an edit may have left optimal."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from exactlp.model.conditions import DIRECTION, Condition, Terms
from exactlp.model.proofs import Proof
from exactlp.model.system import System, key_of

_MOST_EDITS = 200  # that keep an optimum from being one, before it is forgotten


class _Optimum:
    def __init__(self, cost: Terms, proof: Proof, return_to: Callable[[], None]) -> None:
        self.cost, self.proof, self.return_to = cost, proof, return_to
        self.cited: dict[int, list[Condition]] = {}  # as they were, by edited member

    def holds_in(self, system: System, cost: Terms) -> bool:
        """The point must meet the edited members, and they must keep the sides that it cites."""
        point = self.proof.point
        if len(point) != len(system.variables) or cost != self.cost:
            return False
        for number, cited in list(self.cited.items()):
            conditions = list(member.conditions()) if (member := system.member(number)) else []
            now = [condition[:3] for condition in conditions]
            if all(c[:3] in now for c in cited) and all(c.holds(point) for c in conditions):
                del self.cited[number]
        return not self.cited


class KnownOptima:
    """The last one, and the last that served twice.

    In a scan of knock-outs the second is the wild type, and it settles each flux that is zero.
    """

    def __init__(self) -> None:
        self._kept: list[_Optimum] = []
        self._latest: _Optimum | None = None

    def add(self, cost: Terms, proof: Proof, return_to: Callable[[], None]) -> None:
        """`return_to` makes its basis the start of the next solve."""
        self._latest = _Optimum(cost, proof, return_to)
        self._kept[1:] = [self._latest]

    def before_edit(self, system: System, numbers: Iterable[int]) -> None:
        for number in numbers:
            for optimum in self._kept:
                if number not in optimum.cited:
                    keys = (key_of(number, relation) for relation in DIRECTION)
                    used = (key for key in keys if key in optimum.proof.multipliers)
                    optimum.cited[number] = list(map(system.condition, used))
        self._kept = [optimum for optimum in self._kept if len(optimum.cited) <= _MOST_EDITS]

    def find(self, system: System, cost: Terms) -> Proof | None:
        """If none holds, the next solve starts from the one that the fewest edits have upset."""
        for optimum in self._kept:
            if optimum.holds_in(system, cost):
                self._kept.sort(key=lambda other: other is not optimum)
                return optimum.proof
        alike = [optimum for optimum in self._kept if optimum.cost == cost]
        nearest = min(alike, key=lambda o: (len(o.cited), o is not self._latest), default=None)
        if nearest and nearest is not self._latest:
            nearest.return_to()
        self._latest = None
        return None
