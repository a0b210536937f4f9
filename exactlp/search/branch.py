"""What is known in one case of a search, and the engine that follows it."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple, TypeAlias

from exactlp.model.cases import Cases, Fact
from exactlp.model.conditions import Variable
from exactlp.model.options import Options
from exactlp.model.proofs import Split, Sum, Tree
from exactlp.model.system import System, number_of
from exactlp.solvers.conflict import irreducible
from exactlp.solvers.engine import Engine
from exactlp.watch import Watch

Origin: TypeAlias = int | str
"""Where a fact came from: the depth of a split, or the name of a hypothesis."""


class Refutation(NamedTuple):
    steps: Tree
    origins: set[Origin]


class Branch:
    def __init__(self, system: System, cases: Cases, options: Options, watch: Watch) -> None:
        variables = [*system.variables, *(Variable(name, {}) for name in cases.pieces)]
        self.engine = Engine(system._replace(variables=variables), options, watch)
        self.engine.is_warm, self.cases = True, cases
        self.known: dict[Fact, Origin] = {}
        self._atoms: dict[str, list[int]] = {}  # the known conditions of each
        self.learn(cases.always, 0)

    def learn(self, facts: Iterable[Fact], origin: Origin) -> Refutation | None:
        """Returns a refutation if two conditions of one atom now clash."""
        clash = None
        for fact in self.cases.closure(facts):
            if fact not in self.known:
                self.known[fact] = origin
                if not isinstance(fact, Split):
                    self.engine.assume(number_of(fact), self.cases.conditions[fact])
                    clash = self._clash(fact) or clash
        return clash

    def forget(self, count: int) -> None:
        """All but the first so many facts."""
        while len(self.known) > count:
            if not isinstance(fact := self.known.popitem()[0], Split):
                self.engine.assume(number_of(fact), None)
                if (condition := self.cases.conditions[fact]).kind == "atom":
                    self._atoms[condition.name].pop()

    def leaf(self, conflict: Sum) -> Refutation:
        used = {key: self.engine.system.condition(key) for key in conflict}
        factors = Sum(irreducible(used, conflict, self.engine.watch))
        return Refutation([factors], {self.known.get(key, 0) for key in factors})

    def _clash(self, new: int) -> Refutation | None:
        conditions = self.cases.conditions
        if conditions[new].kind != "atom":
            return None
        (known := self._atoms.setdefault(conditions[new].name, [])).append(new)
        if (old := known[0]) == new:  # otherwise they differ, and so exclude one another
            return None
        pairs = ((old, conditions[new]), (new, conditions[old]))
        factors = Sum({k: -c.direction if conditions[k].relation == "=" else 1 for k, c in pairs})
        return Refutation([factors], {self.known[old], self.known[new]})
