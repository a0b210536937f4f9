"""One case of a search, decided exactly: a leaf, a split, or a point."""

from __future__ import annotations

from collections.abc import Sequence
from math import lcm
from random import Random
from typing import Any

from exactlp.arithmetic.numbers import Number
from exactlp.model.cases import Evaluation
from exactlp.model.conditions import Condition, evaluate
from exactlp.model.proofs import Dichotomy, Split, Sum
from exactlp.model.system import key_of
from exactlp.search.asymptotic import Asymptotic, parts_of
from exactlp.search.branch import Branch, Refutation
from exactlp.search.incumbent import Incumbent
from exactlp.search.integrality import Integrality
from exactlp.search.lemmas import Lemma
from exactlp.search.splitting import Splitting


class Found(Exception):
    """A point ends the search, as there is no objective, or it is unbounded."""


class Examiner:
    def __init__(self, branch: Branch, incumbent: Incumbent) -> None:
        self._branch, self._cases, self._incumbent = branch, branch.cases, incumbent
        self.splitting, self.integrality = Splitting(branch), Integrality(branch)
        self.wanted: list[Split] = []
        self.done: set[Split] = set()  # the facts that this branch has split
        self.is_thorough = False  # in choosing a term, as it is once the terms have their hulls
        self._random = Random(0)

    def examine(self, lemmas: list[Lemma], may_look_inside: bool) -> Refutation | Split | Dichotomy:
        """Formulas are split before integers, as they have few cases."""
        splitting, integrality, incumbent = self.splitting, self.integrality, self._incumbent
        while True:
            if isinstance(relaxed := self._tie() or self.relaxed_point(), Sum):
                return self._branch.leaf(relaxed)
            found = self._cases.evaluate(relaxed)
            if self._suffices(found, relaxed) and not integrality.holds(relaxed):
                if integrality.round_rows(relaxed, lemmas):
                    continue
                settled = integrality.settle(relaxed, incumbent.level)
                if isinstance(settled, Dichotomy):
                    return settled
                found = self._cases.evaluate(relaxed := settled)
            if not self._suffices(found, relaxed):
                break
            self._accept(found)
        choices = splitting.false_formulas(self.done, found)
        are_disequalities = len(choices) > 1 and all(map(splitting.is_disequality, choices))
        if may_look_inside and are_disequalities and not (incumbent.f or self._branch.integers):
            found = self._cases.evaluate(relaxed := self._point_in_general_position())
            if self._is_model(found):
                self._accept(found)
            choices = splitting.false_formulas(self.done, found)
        choice = min(choices, key=splitting.open_cases, default=None)
        return choice or splitting.term(
            self.done, relaxed, found, self._as_good(relaxed), self.is_thorough
        )

    def _tie(self) -> Sum | None:
        """Many cases just reach the best value. To refute those takes only a dual."""
        incumbent = self._incumbent
        if not self._branch.integers or incumbent.step or not incumbent.level or incumbent.level[1]:
            return None
        if found := self._branch.engine.lower_bound(incumbent.cost, incumbent.level[0]):
            assert incumbent.key is not None
            return Sum({**found[1], incumbent.key: found[1].get(incumbent.key, 0) + 1})
        return None

    def relaxed_point(self) -> Sequence[Any] | Sum:
        """The best point of the known conditions, with terms as variables; or their conflict."""
        engine, cost = self._branch.engine, self._incumbent.cost
        self._branch.watch.tick()
        claim, point, multipliers, toward = (
            engine.minimise(cost) if self._incumbent.f else engine.point()
        )
        if claim == "unbounded":
            scale = lcm(*(int(toward[j].denominator) for j in self._branch.integers))
            return [Asymptotic(rate * scale, x, 0) for x, rate in zip(point, toward)]
        if claim == "approached":
            return [Asymptotic(0, limit, x - limit) for x, limit in zip(point, toward)]
        return multipliers if claim == "infeasible" else point

    def tries(self, proposed: Sequence[float]) -> bool:
        """Round its integers, and solve exactly for the rest. Whether that gave a better point."""
        branch, count = self._branch, len(self._branch.known)
        whole: dict[int, Number] = {j: round(proposed[j]) for j in branch.integers}
        point: Sequence[Any] | Sum = list(whole.values())
        if len(whole) < self._cases.size:
            try:
                for j, value in whole.items():
                    branch.assume(key_of(next(branch.numbers), "="), Condition({j: 1}, "=", value))
                point = self.relaxed_point()
            finally:
                branch.forget(count)
        if isinstance(point, Sum):
            return False
        found, key = self._cases.evaluate(point), self._incumbent.key
        is_better = key is None or branch.conditions[key].holds(found.values)
        if not (is_better and self._is_feasible(found)):
            return False
        self._accept(found)
        return True

    def concrete(self, found: Evaluation, most: Any = None) -> Evaluation:
        """A point far enough along an asymptotic one, that costs at most so much."""
        length, cost = 1, self._incumbent.cost
        if not any(isinstance(x, Asymptotic) for x in found.values):
            return found
        while True:
            values = [x.at(length) if isinstance(x, Asymptotic) else x for x in found.values]
            point = self._cases.evaluate(values)
            if self._is_feasible(point) and (most is None or evaluate(cost, point.values) <= most):
                return point
            length = 2 * length * length

    def _is_model(self, found: Evaluation) -> bool:
        return all(map(found.holds, self.wanted))

    def _is_feasible(self, found: Evaluation) -> bool:
        stated = self._branch.stated.values()
        return self._is_model(found) and all(c.holds(found.values) for c in stated)

    def _as_good(self, relaxed: Sequence[Any]) -> list[Condition]:
        cost = self._incumbent.cost
        return [Condition(cost, "<=", evaluate(cost, relaxed))] if self._incumbent.f else []

    def _suffices(self, found: Evaluation, relaxed: Sequence[Any]) -> bool:
        """Whether the terms' true values leave the formulas true, and the cost as low."""
        return self._is_model(found) and all(_is_as_good(c, found) for c in self._as_good(relaxed))

    def _point_in_general_position(self) -> Sequence[Any]:
        """But for bad luck, it fails a `!=` only if that is an equation all over this case."""
        from exactlp.solvers.affine_hull import Hull

        engine = self._branch.engine
        hull = Hull(engine.system, engine.interior(), self._branch.watch)
        return hull.step(hull.direction(self._random))

    def _accept(self, found: Evaluation) -> None:
        incumbent = self._incumbent
        incumbent.best = found
        far, value, near = parts_of(evaluate(incumbent.cost, found.values))
        if incumbent.f is None or far < 0:
            raise Found
        if near < 0:  # better than its own limit
            incumbent.best = found = self.concrete(found, value)
            value = evaluate(incumbent.cost, found.values)
        incumbent.cut_off(value, is_enough=near > 0)


def _is_as_good(relaxed: Condition, found: Evaluation) -> bool:
    far, value, _ = parts_of(evaluate(relaxed.terms, found.values))
    wanted = parts_of(relaxed.value)
    return far < 0 if wanted[0] else (far, value) <= wanted[:2]
