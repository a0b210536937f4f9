"""Search the cases of a formula for a point, or refute them all. With a cost, find the best."""

from __future__ import annotations

from collections.abc import Sequence
from random import Random
from typing import Any

from certificates.system import Condition as Stated
from exactlp.errors import LimitReached
from exactlp.model.conditions import Condition, Conflict, Minimum, Point, evaluate
from exactlp.model.system import Terms
from exactlp.recursion import Call, finish
from exactlp.search.asymptotic import Germ, parts_of
from exactlp.search.branch import Branch, Refutation
from exactlp.search.evaluation import Evaluation, Meaning
from exactlp.search.splitting import Choice, false_choices, is_closed, is_disequality, term_to_split
from exactlp.solvers.optimise import minimise
from exactlp.solvers.simplex.program import Unbounded

MOST_LEAVES = 10_000


class Search:
    """With a cost, each point that is found adds the condition that the next be better."""

    def __init__(self, meaning: Meaning, branch: Branch, cost: Terms | None = None) -> None:
        self._meaning, self._branch, self._cost = meaning, branch, cost
        self.wanted: list[Choice] = []
        self.best: Evaluation | None = None
        self.leaves = 0
        self._done: set[Choice] = set()
        self._better: Stated | None = None

    def run(self) -> Refutation | None:
        """None if a point was found that ends the search. It is `best`."""
        return finish(self._explore(1, may_look_inside=True))

    def is_model(self, found: Evaluation) -> bool:
        return all(map(found.holds, self.wanted))

    def _explore(self, depth: int, may_look_inside: bool) -> Call[Refutation | None]:
        meaning, branch = self._meaning, self._branch
        while True:
            if isinstance(outcome := self._relaxed_point(), Conflict):
                return self._counted(branch.leaf(outcome.multipliers))
            relaxed: Sequence[Any] = outcome
            found, further = meaning.evaluate(relaxed), []
            if self._cost is not None:
                further = [Condition(self._cost, "<=", evaluate(self._cost, relaxed))]
            if not (self.is_model(found) and all(self._is_as_good(c, found) for c in further)):
                break
            if self._accept(found):
                return None
        choices = false_choices(meaning, branch, self._done, found)
        if (
            may_look_inside
            and self._cost is None
            and len(choices) > 1
            and all(is_disequality(meaning, c) for c in choices)
        ):
            found = meaning.evaluate(relaxed := self._point_in_general_position())
            if self.is_model(found) and self._accept(found):
                return None
            choices, may_look_inside = false_choices(meaning, branch, self._done, found), False
        if choices:
            choice = min(
                choices,
                key=lambda c: sum(
                    not is_closed(meaning, branch, case) for case in meaning.cases[c]
                ),
            )
        else:
            choice = term_to_split(meaning, branch, self._done, relaxed, found, further)
        return (
            yield from self._split(
                choice, depth, may_look_inside or not is_disequality(meaning, choice)
            )
        )

    def _split(self, choice: Choice, depth: int, may_look_inside: bool) -> Call[Refutation | None]:
        branch, count = self._branch, len(self._branch.known)
        whole = Refutation(
            [{"split": choice[0], "truth": choice[1]}], {branch.known[choice]}, set()
        )
        self._done.add(choice)
        try:
            for case in self._meaning.cases[choice]:
                clash = branch.learn(case, depth)
                part = (
                    self._counted(clash)
                    if clash
                    else (yield self._explore(depth + 1, may_look_inside))
                )
                branch.forget(count)
                if part is None or depth not in part.origins:  # the split was not needed
                    found: Refutation | None = part
                    return found
                whole.steps.extend(part.steps)
                whole.origins.update(part.origins - {depth})
                whole.keys.update(part.keys)
        finally:
            self._done.remove(choice)
        return whole

    def _relaxed_point(self) -> Sequence[Any] | Conflict:
        """Of the known conditions, in which each term is just another variable."""
        kept = self._branch.kept
        kept.watch.tick()
        if self._cost is None:
            point = kept.point()
            return point.values if isinstance(point, Point) else point
        outcome = minimise(kept, self._cost)
        if isinstance(outcome, Conflict | Minimum):
            return outcome.point if isinstance(outcome, Minimum) else outcome
        if isinstance(outcome, Unbounded):
            return [Germ(rate, x, 0) for x, rate in zip(outcome.point, outcome.ray)]
        return [Germ(0, limit, x - limit) for x, limit in zip(outcome.point, outcome.limit_point)]

    def _point_in_general_position(self) -> Sequence[Any]:
        """But for bad luck, it fails a `!=` only if that is an equation all over this case."""
        from exactlp.questions.pinned import Hull

        kept = self._branch.kept
        inner = kept.interior()
        assert isinstance(inner, Point)
        hull = Hull(kept.size, kept.conditions, inner, kept.watch)
        return hull.step(hull.direction(Random(self.leaves)))

    def _is_as_good(self, relaxed: Condition, found: Evaluation) -> bool:
        far, value, _ = parts_of(evaluate(relaxed.terms, found.values))
        wanted = parts_of(relaxed.value)
        return far < 0 if wanted[0] else (far, value) <= wanted[:2]

    def _accept(self, found: Evaluation) -> bool:
        """Whether the search is over."""
        self.best = found
        if self._cost is None or (f := self._meaning.objective) is None:
            return True
        far, value, near = parts_of(evaluate(self._cost, found.values))
        if far < 0:
            return True
        if near < 0:  # better than its own limit
            self.best = found = self.concrete(found, value)
            value = evaluate(self._cost, found.values)
        if self._better:
            self._branch.retract(self._better)
        sign, relation = (1, "<") if f.sense == "minimize" else (-1, ">")
        side = int(sign * value.numerator), int(value.denominator)
        self._better = Stated("objective", "", f.costs, relation + "=" * (near > 0), side, "")
        self._branch.assume(self._better)
        return False

    def concrete(self, found: Evaluation, most: Any = None) -> Evaluation:
        """A point far enough along a germ, that costs at most so much."""
        length = 1
        while True:
            point = self._meaning.evaluate(
                [x.at(length) if isinstance(x, Germ) else x for x in found.values]
            )
            if self.is_model(point) and (
                most is None or evaluate(self._cost or {}, point.values) <= most
            ):
                return point
            length = 2 * length * length

    def _counted(self, leaf: Refutation) -> Refutation:
        self.leaves += 1
        watch = self._branch.kept.watch
        watch.stage = f"{self.leaves:,} cases"
        watch.tick()
        if self.leaves > MOST_LEAVES:
            raise LimitReached(
                f"more than {MOST_LEAVES:,} cases, which is the limit; try an SMT solver"
            )
        return leaf
