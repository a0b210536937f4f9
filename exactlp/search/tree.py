"""Search the cases of formulas and integers for a point, or refute them all.

With an objective, each point that is found adds the condition that the next be better. A small
problem first gets a few plain splits. If those do not settle it, the search starts again from a
root that lemmas have strengthened.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from math import inf

from exactlp.arithmetic.numbers import nearest_float
from exactlp.errors import LimitReached
from exactlp.model.cases import Cases
from exactlp.model.conditions import Objective, evaluate
from exactlp.model.options import Options
from exactlp.model.proofs import Dichotomy, Split, Sum
from exactlp.model.system import System
from exactlp.recursion import Call, finish
from exactlp.search.asymptotic import parts_of
from exactlp.search.branch import Branch, Origin, Refutation
from exactlp.search.examiner import Examiner, Found
from exactlp.search.incumbent import Incumbent
from exactlp.search.lemmas import Lemma, after_lemmas
from exactlp.search.strengthening import Strengthening, two_piece_terms
from exactlp.watch import Watch, latest_search

MOST_LEAVES = 10_000  # by default. A formula that needs more needs a SAT solver
MOST_LEAVES_AMONG_INTEGERS = 1_000_000
_PLAIN_SPLITS = 24  # before the root is strengthened
_MOST_PLAIN_ENTRIES = 150  # with more, integers start with a strengthened root
_MOST_LEAVES_LOST = 500  # by starting again when the first point is found
_LEAVES_PER_REPORT = 20


class _StartAgain(Exception):
    """From the root, which can now be made stronger."""


class Search:
    def __init__(
        self, system: System, cases: Cases, f: Objective | None, options: Options, watch: Watch
    ) -> None:
        self.system, self.options, self.watch = system, options, watch
        self.branch = branch = Branch(system, cases, options, watch)
        self.incumbent = Incumbent(branch, f)
        self.examiner = Examiner(branch, self.incumbent)
        self.strong = Strengthening(branch, self.incumbent, self.examiner)
        self.leaves, self.limit = 0, list[LimitReached]()  # the limit that has struck, if any
        self.most_leaves = options.max_cases or (
            MOST_LEAVES_AMONG_INTEGERS if branch.integers else MOST_LEAVES
        )
        self.delegate: Callable[[int], Refutation | None] = lambda depth: None
        self._clash: Refutation | None = None
        self._splits_left = inf
        self._open: list[float] = []  # for each case that waits, a bound on the aim there

    def assume(self, facts: Iterable[tuple[Split, Origin]]) -> None:
        for fact, origin in facts:
            self.examiner.wanted.append(fact)
            self._clash = self._clash or self.branch.learn([fact], origin)

    def run(self, goal: Split | None = None) -> Refutation | None:
        """None if a point was found that ends the search. A goal's denial has been assumed."""
        branch, count = self.branch, len(self.branch.known)
        entries = sum(len(c.terms) for c in branch.conditions.values() if len(c.terms) > 1)
        is_plain = not branch.integers or entries <= _MOST_PLAIN_ENTRIES
        self.examiner.integrality.uses_lattices = False
        try:
            while not self._clash:
                can_grow = is_plain and (branch.integers or two_piece_terms(branch))
                self._splits_left = _PLAIN_SPLITS if can_grow else inf
                self.examiner.done, self._open = set(), []
                self.examiner.is_thorough = not is_plain
                try:
                    return self._from_the_root(is_plain, goal)
                except _StartAgain:
                    is_plain = False
                finally:
                    branch.forget(count)
                    branch.restore_the_stated()
        except Found:
            return None
        finally:
            self.strong.end()
        return self._clash

    def explore(self, depth: int, came: int = -1, may_look_inside: bool = True) -> Call[Refutation]:
        """`came` is the key of the step's condition that leads here, if there is one."""
        lemmas: list[Lemma] = []
        outcome = None
        try:
            outcome = None if self.limit else self._examine(depth, came, lemmas, may_look_inside)
        except LimitReached as limit:
            self.stop(limit)
        outcome = outcome or self._closed()
        if isinstance(outcome, Split | Dichotomy):
            outcome = yield from self._split(outcome, depth)
        return after_lemmas(outcome, lemmas) if lemmas else outcome

    def _from_the_root(self, is_plain: bool, goal: Split | None) -> Refutation:
        lemmas: list[Lemma] = []
        leaf = None
        try:
            if not (is_plain or self.limit):
                leaf = self.strong.at_the_root(lemmas, not self.options.no_floats, goal)
        except LimitReached as limit:
            self.stop(limit)
        return after_lemmas(self._counted(leaf) if leaf else finish(self.explore(1)), lemmas)

    def _examine(
        self, depth: int, came: int, lemmas: list[Lemma], may_look_inside: bool
    ) -> Refutation | Split | Dichotomy:
        strong = self.strong
        if strong.awaits_a_cutoff and self.incumbent.level and self.leaves < _MOST_LEAVES_LOST:
            strong.awaits_a_cutoff = False
            raise _StartAgain
        if self._splits_left == inf and (handed_over := self.delegate(depth)):
            return handed_over
        outcome = strong.examine(came, lemmas) or self.examiner.examine(lemmas, may_look_inside)
        return self._counted(outcome) if isinstance(outcome, Refutation) else outcome

    def _split(self, choice: Split | Dichotomy, depth: int) -> Call[Refutation]:
        branch, count, done = self.branch, len(self.branch.known), self.examiner.done
        self._splits_left -= 1
        if self._splits_left < 0 and not self.limit:
            raise _StartAgain
        is_formula = isinstance(choice, Split)
        whole = Refutation([choice], {branch.known[choice]} if isinstance(choice, Split) else set())
        cases = branch.cases.of[choice] if isinstance(choice, Split) else choice.cases().items()
        may_look_inside = not (
            isinstance(choice, Split) and self.examiner.splitting.is_disequality(choice)
        )
        waiting, guide = len(self._open), self.strong.guide
        self._open += [guide.bound if guide else -inf] * len(cases)
        done.update([choice] if isinstance(choice, Split) else [])
        for case in cases:
            if isinstance(case, tuple):
                branch.assume(*case)
                origin, part = case[0], (yield self.explore(depth + 1, case[0]))
            elif clash := branch.learn(case, origin := depth):
                part = self._counted(clash)
            else:
                part = yield self.explore(depth + 1, -1, may_look_inside)
            branch.forget(count)
            self._open.pop()
            if origin not in part.origins:  # the split was not needed
                whole = part
                break
            part.origins.remove(origin)
            whole.steps.extend(part.steps)
            whole.origins.update(part.origins)
        del self._open[waiting:]
        if is_formula:
            done.discard(choice)
        return whole

    def stop(self, limit: LimitReached) -> None:
        """With an objective, open cases are closed by lowering the cutoff, which is the bound."""
        if self.incumbent.f is None:
            raise limit
        self.limit.append(limit)
        self.watch.time_limit = None

    def _closed(self) -> Refutation:
        if leaf := self.strong.closed():
            return leaf
        while not isinstance(relaxed := self.examiner.relaxed_point(), Sum):
            far, value, _ = parts_of(evaluate(self.incumbent.cost, relaxed))
            if far:
                raise self.limit[0]
            self.incumbent.cut_off(value)
        return self.branch.leaf(relaxed)

    def _counted(self, leaf: Refutation) -> Refutation:
        self.leaves += 1
        if self.leaves % _LEAVES_PER_REPORT == 1:
            self.report(len(self._open), min(self._open, default=-inf))
        if self.leaves > self.most_leaves and not self.limit:
            self.stop(self.too_many_cases())
        return leaf

    def too_many_cases(self) -> LimitReached:
        advice = "raise it with --max-cases" + ", or try an SMT solver" * (not self.branch.integers)
        return LimitReached(f"more than {self.most_leaves:,} cases, which is the limit; {advice}")

    def report(self, open_cases: int, bound: float) -> None:
        incumbent, words = self.incumbent, [f"{self.leaves:,} cases closed, {open_cases:,} open"]
        if f := incumbent.f:
            costs = {"bound": bound * nearest_float(incumbent.step or 1)} if bound > -inf else {}
            costs |= {"best": nearest_float(incumbent.level[0])} if incumbent.level else {}
            constant = nearest_float(f.constant)
            words += (f"{title} {f.sign * cost + constant:.8g}" for title, cost in costs.items())
        latest_search[:] = [", ".join(words)]
