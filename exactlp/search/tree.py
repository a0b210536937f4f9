"""Search the cases of a formula for a point, or refute them all. With a cost, find the best."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from random import Random
from typing import Any

from exactlp.errors import LimitReached
from exactlp.model.cases import BETTER, Cases, Evaluation
from exactlp.model.conditions import Condition, Objective, evaluate
from exactlp.model.options import Options
from exactlp.model.proofs import Split, Sum
from exactlp.model.system import System
from exactlp.recursion import Call, finish
from exactlp.search.asymptotic import Asymptotic, parts_of
from exactlp.search.branch import Branch, Origin, Refutation
from exactlp.search.splitting import Splitting
from exactlp.watch import Watch

MOST_LEAVES = 10_000  # a formula that needs more needs a SAT solver


class Search:
    """With an objective, each point that is found adds the condition that the next be better."""

    def __init__(
        self, system: System, cases: Cases, f: Objective | None, options: Options, watch: Watch
    ) -> None:
        self._cases, self._f, self._watch = cases, f, watch
        self._branch = Branch(system, cases, options, watch)
        self._splitting = Splitting(self._branch)
        self.cost = {j: f.sign * entry for j, entry in cases.costs(f).items()} if f else {}
        self.best: Evaluation | None = None
        self.leaves = 0
        self._wanted: list[Split] = []
        self._done: set[Split] = set()

    def run(self, facts: Iterable[tuple[Split, Origin]]) -> Refutation | None:
        """With these facts too. None if a point was found that ends the search; it is `best`."""
        clash = None
        for fact, origin in facts:
            self._wanted.append(fact)
            clash = clash or self._branch.learn([fact], origin)
        return clash or finish(self._explore(1, may_look_inside=True))

    def concrete(self, found: Evaluation, most: Any = None) -> Evaluation:
        """A point far enough along an asymptotic one, that costs at most so much."""
        length = 1
        while True:
            values = [x.at(length) if isinstance(x, Asymptotic) else x for x in found.values]
            point = self._cases.evaluate(values)
            if self._is_model(point) and (
                most is None or evaluate(self.cost, point.values) <= most
            ):
                return point
            length = 2 * length * length

    def _explore(self, depth: int, may_look_inside: bool) -> Call[Refutation | None]:
        splitting = self._splitting
        while True:
            if isinstance(relaxed := self._relaxed_point(), Sum):
                return self._counted(self._branch.leaf(relaxed))
            found = self._cases.evaluate(relaxed)
            further = [Condition(self.cost, "<=", evaluate(self.cost, relaxed))] if self._f else []
            if not (self._is_model(found) and all(_is_as_good(c, found) for c in further)):
                break
            if self._accept(found):
                return None
        choices = splitting.false_formulas(self._done, found)
        are_disequalities = len(choices) > 1 and all(map(splitting.is_disequality, choices))
        if may_look_inside and are_disequalities and not self._f:
            found = self._cases.evaluate(relaxed := self._point_in_general_position())
            if self._is_model(found) and self._accept(found):
                return None
            choices, may_look_inside = splitting.false_formulas(self._done, found), False
        choice = min(choices, key=splitting.open_cases, default=None)
        choice = choice or splitting.term(self._done, relaxed, found, further)
        may_look_inside |= not splitting.is_disequality(choice)
        return (yield from self._split(choice, depth, may_look_inside))

    def _split(self, choice: Split, depth: int, may_look_inside: bool) -> Call[Refutation | None]:
        branch, count = self._branch, len(self._branch.known)
        whole = Refutation([choice], {branch.known[choice]})
        self._done.add(choice)
        try:
            for case in self._cases.of[choice]:
                clash = branch.learn(case, depth)
                part: Refutation | None = clash and self._counted(clash)
                part = part or (yield self._explore(depth + 1, may_look_inside))
                branch.forget(count)
                if part is None or depth not in part.origins:  # the split was not needed
                    return part
                whole.steps.extend(part.steps)
                whole.origins.update(part.origins - {depth})
        finally:
            self._done.remove(choice)
        return whole

    def _is_model(self, found: Evaluation) -> bool:
        return all(map(found.holds, self._wanted))

    def _relaxed_point(self) -> Sequence[Any] | Sum:
        """The best point of the known conditions, with terms as variables; or their conflict."""
        engine = self._branch.engine
        self._watch.tick()
        claim, point, multipliers, toward = (
            engine.minimise(self.cost) if self._f else engine.point()
        )
        if claim == "unbounded":
            return [Asymptotic(rate, x, 0) for x, rate in zip(point, toward)]
        if claim == "approached":
            return [Asymptotic(0, limit, x - limit) for x, limit in zip(point, toward)]
        return multipliers if claim == "infeasible" else point

    def _point_in_general_position(self) -> Sequence[Any]:
        """But for bad luck, it fails a `!=` only if that is an equation all over this case."""
        from exactlp.solvers.affine_hull import Hull

        hull = Hull(self._branch.engine.system, self._branch.engine.interior(), self._watch)
        return hull.step(hull.direction(Random(self.leaves)))

    def _accept(self, found: Evaluation) -> bool:
        """Whether the search is over."""
        self.best = found
        far, value, near = parts_of(evaluate(self.cost, found.values))
        if (f := self._f) is None or far < 0:
            return True
        if near < 0:  # better than its own limit
            self.best = found = self.concrete(found, value)
            value = evaluate(self.cost, found.values)
        better = self._cases.better(f, f.sign * value + f.constant, is_strict=near <= 0)
        self._branch.engine.assume(BETTER, better)
        return False

    def _counted(self, leaf: Refutation) -> Refutation:
        self.leaves += 1
        self._watch.stage = f"{self.leaves:,} cases"
        self._watch.tick()
        if self.leaves > MOST_LEAVES:
            raise LimitReached(
                f"more than {MOST_LEAVES:,} cases, which is the limit; try an SMT solver"
            )
        return leaf


def _is_as_good(relaxed: Condition, found: Evaluation) -> bool:
    far, value, _ = parts_of(evaluate(relaxed.terms, found.values))
    wanted = parts_of(relaxed.value)
    return far < 0 if wanted[0] else (far, value) <= wanted[:2]
