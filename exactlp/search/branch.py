"""What is known in one case of a search, and the exact engine that follows it."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import count
from math import lcm
from typing import NamedTuple, TypeAlias

from exactlp.arithmetic.numbers import Number
from exactlp.model.absorbing import Box, Replaced, WholeSlack, whole_slack
from exactlp.model.cases import FIRST_STEP, Cases, Fact
from exactlp.model.conditions import Condition, Variable
from exactlp.model.options import Options
from exactlp.model.proofs import ShortSum, Split, Sum, Tree
from exactlp.model.system import FIRST_BOUND, Edit, System, key_of, number_of, relation_of
from exactlp.solvers.conflict import irreducible, whole_multipliers
from exactlp.solvers.engine import Engine
from exactlp.watch import Watch

Origin: TypeAlias = int | str
"""Where a fact came from: the depth of a split, a step's own key, or the name of a hypothesis."""

_MOST_SHRUNK = 40  # members of a leaf among integers. A longer one takes too long to shrink


class Refutation(NamedTuple):
    steps: Tree
    origins: set[Origin]


class Changes:
    """What a follower has yet to take up: keys of rows, and variables with other bounds."""

    def __init__(self) -> None:
        self.rows: dict[int, None] = {}
        self.variables: set[int] = set()


def is_a_step(key: int) -> bool:
    return FIRST_STEP <= number_of(key) < FIRST_BOUND - 2


class Branch:
    def __init__(self, system: System, cases: Cases, options: Options, watch: Watch) -> None:
        self.variables = [*system.variables, *(Variable(name, {}) for name in cases.pieces)]
        self._engine = Engine(system._replace(variables=self.variables), options, watch)
        self._engine.is_warm, self.cases, self.watch = True, cases, watch
        self.integers = dict.fromkeys(system.integers)
        self.stated = system.conditions()
        self.conditions = self.stated | cases.conditions  # and those of the steps that are known
        self.known: dict[Fact, Origin] = {}
        # The known conditions that a program should have as rows.
        self.rows = {key: None for key, c in self.stated.items() if c.kind == "constraint"}
        self._own_rows = dict(system.numbered())
        self.box, self._replaced = Box(), dict[int, Replaced]()
        self.followers = [Changes()]  # the first is the engine
        self.numbers = count(FIRST_STEP)
        self._slacks: dict[int, WholeSlack] = {}
        self._atoms: dict[str, list[int]] = {}  # the known conditions of each
        self._assumed: dict[int, int] = {}  # the keys of the engine's further rows, by number
        self._narrowed: set[int] = set()  # the variables whose bounds there are the box's
        for key, condition in self.stated.items():
            self.box.learn(key, condition)
        self.learn(cases.always, 0)

    def learn(self, facts: Iterable[Fact], origin: Origin) -> Refutation | None:
        """Returns a refutation if two conditions of one atom now clash."""
        clash = None
        for fact in self.cases.closure(facts):
            if fact not in self.known:
                if isinstance(fact, Split):
                    self.known[fact] = origin
                else:
                    self._enter(fact, origin, is_a_row=True)
                    clash = self._clash(fact) or clash
        return clash

    def assume(self, key: int, condition: Condition) -> None:
        """Learn the condition of a step, which is its own origin."""
        self.conditions[key] = condition
        self._enter(key, key, is_a_row=len(condition.terms) != 1)

    def forget(self, count: int) -> None:
        """All but the first so many facts."""
        while len(self.known) > count:
            if isinstance(key := self.known.popitem()[0], Split):
                continue
            self.shelve(key)
            self._narrow(replaced := self._replaced.pop(key))
            self.box.bounds.update(replaced)
            if is_a_step(key):
                del self.conditions[key]
                self._slacks.pop(key, None)
            elif (condition := self.conditions[key]).kind == "atom":
                self._atoms[condition.name].pop()

    def shelve(self, key: int) -> None:
        """Take a condition out of the programs. It stays known."""
        if key in self.rows:
            del self.rows[key]
            for follower in self.followers:
                follower.rows[key] = None

    def restore_the_stated(self) -> None:
        """Put back each constraint that a lemma had replaced."""
        for key in self.stated.keys() - self.rows.keys():
            if self.stated[key].kind == "constraint":
                self.rows[key] = None
                for follower in self.followers:
                    follower.rows[key] = None

    def cut_off(self, key: int, condition: Condition) -> None:
        """Set the condition on the objective. It holds in every branch, and only ever tightens."""
        self.conditions[key] = condition
        self._slacks.pop(key, None)
        self._engine.assume(number_of(key), condition)

    def slack(self, key: int) -> WholeSlack:
        if (found := self._slacks.get(key)) is None:
            found = self._slacks[key] = whole_slack(self.conditions[key])
        return found

    def origins(self, keys: Iterable[int]) -> set[Origin]:
        return {self.known.get(key, 0) for key in keys}

    @property
    def engine(self) -> Engine:
        """It catches up only when asked for, as floats settle most cases without it."""
        changes, engine = self.followers[0], self._engine
        for key in changes.rows:
            if row := self._own_rows.get(number := number_of(key)):
                sides = {r: b for r, b in row.sides.items() if key_of(number, r) in self.rows}
                engine.apply(Edit(rows={number: row._replace(sides=sides)}))
            elif key in self.rows:
                engine.assume(number_of(key), self.conditions[key])
                self._assumed[number_of(key)] = key
            elif self._assumed.get(number_of(key)) == key:
                engine.assume(number_of(self._assumed.pop(number_of(key))), None)
        variables = {j: self._variable(j) for j in changes.variables}
        if edited := {j: v for j, v in variables.items() if v != engine.system.variables[j]}:
            engine.apply(Edit(edited))
        self.followers[0] = Changes()
        return engine

    def leaf(self, conflict: Sum) -> Refutation:
        """From a conflict that the engine has found."""
        factors: dict[int, Number] = conflict
        if not self.integers or len(conflict) <= _MOST_SHRUNK:
            used = {key: self._engine.system.condition(key) for key in conflict}
            factors = dict(irreducible(used, conflict, self.watch))
        total = self.cited(factors)
        is_plain = not any(FIRST_STEP <= number_of(key) < FIRST_BOUND - 1 for key in total)
        leaf = Sum(whole_multipliers(total)) if is_plain else self.shortened(total)
        return Refutation([leaf], self.origins(total))

    def cited(self, factors: dict[int, Number]) -> Sum:
        """The engine's sum, with each bound from the box as the condition behind it."""
        total = Sum()
        for key, factor in factors.items():
            if (j := number_of(key) - FIRST_BOUND) in self._narrowed:
                bound = self.box.bounds[j, 1 if relation_of(key) == ">=" else -1]
                assert bound is not None
                key, factor = bound.key, factor * bound.factor
            if value := total.pop(key, 0) + factor:
                total[key] = value
        return total

    def shortened(self, total: dict[int, Number]) -> ShortSum:
        """A multiple of this sum."""
        scales = {key: self.slack(key).scale for key in total}
        common = lcm(*scales.values())
        whole = whole_multipliers({k: f * (common // scales[k]) for k, f in total.items()})
        return ShortSum(list(whole), list(whole.values()))

    def _enter(self, key: int, origin: Origin, is_a_row: bool) -> None:
        self.known[key] = origin
        self._replaced[key] = replaced = self.box.learn(key, self.conditions[key])
        self._narrow(replaced)
        if is_a_row:
            self.rows[key] = None
            for follower in self.followers:
                follower.rows[key] = None

    def _narrow(self, replaced: Replaced) -> None:
        for (j, _), _ in replaced:
            for follower in self.followers:
                follower.variables.add(j)

    def _variable(self, j: int) -> Variable:
        lower, upper = self.box.bounds[j, 1], self.box.bounds[j, -1]
        if not any(bound and is_a_step(bound.key) for bound in (lower, upper)):
            self._narrowed.discard(j)
            return self.variables[j]
        self._narrowed.add(j)
        sides = ({">=": lower.least} if lower else {}) | ({"<=": -upper.least} if upper else {})
        return Variable(self.variables[j].name, sides)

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
