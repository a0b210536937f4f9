"""Check one feasible point after another, each only where it differs from the last."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from certificates.arithmetic import Vector
from certificates.shapes import record
from certificates.system import Condition, System, check_all


class Walk:
    """Every condition that is not `due` holds at the point `at`."""

    def __init__(self, system: System) -> None:
        self.system = system
        self.at: dict[str, Any] = {}
        self.due: set[Condition] = set()
        self.uses: dict[str, set[Condition]] = defaultdict(set)
        self.toggle(system.conditions)

    def toggle(self, conditions: Iterable[Condition], is_in: bool = True) -> None:
        for c in conditions:
            for holder in (self.due, *(self.uses[name] for name in c.terms)):
                holder.add(c) if is_in else holder.discard(c)

    def to(self, value: object, what: str, wanted: Iterable[str]) -> Vector:
        """Check a feasible point, and return it, at least in the wanted variables."""
        system = self.system
        texts = dict(record(value, what, system.variables))
        moved = [n for n, text in texts.items() if type(text) is not str or text != self.at.get(n)]
        due: Iterable[Condition] = system.conditions
        part = texts
        if 2 * len(moved) < len(texts):
            due = self.due.union(*(self.uses[name] for name in moved))
            part = {name: texts[name] for name in {*moved, *wanted}.union(*(c.terms for c in due))}
        check_all(due, x := system.numbers.vector(part, what), f"the {what} violates")
        self.at, self.due = texts, set()
        return x
