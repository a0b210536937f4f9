"""What is known in one case of a search, and a linear system that follows it."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple, TypeAlias

from certificates.formulas import Fact
from certificates.system import Condition as Stated
from exactlp.arithmetic.numbers import number_text
from exactlp.model.conditions import DIRECTION, Multipliers
from exactlp.model.options import Options
from exactlp.model.system import Constraint, System, Variable
from exactlp.sealing import Json
from exactlp.search.evaluation import Meaning
from exactlp.solvers.conflict import irreducible
from exactlp.solvers.kept import Kept
from exactlp.watch import Watch

Origin: TypeAlias = int | str
"""Where a fact came from: the depth of a split, or the name of a hypothesis."""


class Refutation(NamedTuple):
    steps: list[Json]
    origins: set[Origin]
    keys: set[int]  # of the constraints' and bounds' conditions that it uses


class Branch:
    def __init__(self, system: System, meaning: Meaning, options: Options, watch: Watch) -> None:
        terms = [Variable(name, {}) for name in meaning.names[meaning.size :]]
        self.kept = Kept(System(system.variables + terms, system.constraints), options, watch)
        self._meaning = meaning
        self.known: dict[Fact, Origin] = {}
        self.members: dict[Stated, int] = {}
        self._owners: dict[int, Stated] = {}
        self._atoms: dict[str, list[Stated]] = {}
        self.learn(meaning.always, 0)

    def learn(self, facts: Iterable[Fact], origin: Origin) -> Refutation | None:
        """Returns a refutation if two conditions of one atom now clash."""
        due, clash = list(facts), None
        for fact in due:
            if fact in self.known:
                continue
            self.known[fact] = origin
            if isinstance(fact, Stated):
                self.assume(fact)
                clash = self._clash(fact) or clash
            elif len(cases := self._meaning.cases[fact]) == 1:
                due += cases[0]
        return clash

    def forget(self, count: int) -> None:
        """All but the first so many facts."""
        while len(self.known) > count:
            if isinstance(fact := self.known.popitem()[0], Stated):
                self.retract(fact)
                if fact.kind == "atom":
                    self._atoms[fact.name].pop()

    def assume(self, stated: Stated) -> None:
        terms, relation, value, *_ = self._meaning.conditions.get(
            stated
        ) or self._meaning.condition(stated)
        member = self.members[stated] = self.kept.add(
            Constraint("", terms, {relation: value}), kind="case"
        )
        self._owners[member] = stated

    def retract(self, stated: Stated) -> None:
        self.kept.remove(member := self.members.pop(stated))
        del self._owners[member]

    def leaf(self, conflict: Multipliers) -> Refutation:
        factors = irreducible(self.kept.conditions, conflict, self.kept.watch)
        used = {k: self._owners.get(k) or self.kept.conditions[k] for k in sorted(factors)}
        listed = [[c.kind, c.name, c.relation, number_text(factors[k])] for k, c in used.items()]
        origins = {self.known.get(self._owners[k], 0) for k in used if k in self._owners}
        return Refutation([{"multipliers": listed}], origins, used.keys() - self._owners.keys())

    def _clash(self, new: Stated) -> Refutation | None:
        if new.kind != "atom":
            return None
        (known := self._atoms.setdefault(new.name, [])).append(new)
        for old in known[:-1]:  # they differ, and an atom's conditions exclude one another
            pair = [(old, new), (new, old)]
            listed = [
                [
                    "atom",
                    c.name,
                    c.relation,
                    str(-DIRECTION[other.relation] if c.relation == "=" else 1),
                ]
                for c, other in pair
            ]
            return Refutation([{"multipliers": listed}], {self.known[old], self.known[new]}, set())
        return None
