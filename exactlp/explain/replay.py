"""Go through a checked tree of cases, and know at each step where each fact came from.

Here a tree has only splits, dichotomies and leaves that cancel. Each new bound becomes a dichotomy,
and each bound that absorbs a remainder joins its sum.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from exactlp.arithmetic.numbers import Number
from exactlp.model.absorbing import Box, Replaced, WholeSlack, remainder, whole_slack
from exactlp.model.answer import Answer
from exactlp.model.cases import BETTER, Fact
from exactlp.model.conditions import Assertion, Condition
from exactlp.model.proofs import Dichotomy, ShortSum, Split, Sum, Tightening
from exactlp.model.system import key_of, number_of


class Reason(NamedTuple):
    """Why a fact is known: it is assumed, or it is in the only case of its parent."""

    fact: Fact
    origin: Assertion | Literal["always", "goal", "objective", "case"]  # of the assumption
    depth: int = 0  # at which that was made
    place: int = 0  # within its case
    parent: Reason | None = None


Summands = list[tuple[Number, Condition, Reason]]
"""Each condition after its factor."""


class Step(NamedTuple):
    """A split of a known fact, a dichotomy, or else a leaf."""

    depth: int
    case: Sequence[Split | Condition]  # which leads here
    split: Reason | None = None
    summands: Summands = []  # noqa: RUF012
    dichotomy: Dichotomy | None = None


def replay(answer: Answer) -> Iterator[Step]:
    """The steps of its tree, in preorder."""
    branch = _Branch(answer)
    for depth, case, entry in branch.walk():
        if isinstance(entry, Split):
            yield Step(depth, case, branch.known[entry])
        elif isinstance(entry, Dichotomy):
            yield Step(depth, case, dichotomy=entry)
        elif isinstance(entry, Tightening):
            for level, bound in enumerate(entry.bounds, depth):
                made = Dichotomy(
                    number_of(bound.key), bound.condition(), bound.variable in branch.integers
                )
                (key, denial), (_, holds) = made.cases().items()
                yield Step(level, case, dichotomy=made)
                own = denial, Reason(key, "case", level + 1)
                yield Step(level + 1, [denial], None, branch.cancelling(entry.sum, own))
                case = [holds]
        else:
            yield Step(depth, case, None, branch.cancelling(entry))


def conditions_used(answer: Answer) -> set[int]:
    """The keys of those that its sums cite or are absorbed by, as the checker finds them."""
    branch, used = _Branch(answer), set[int]()
    for _, _, entry in branch.walk():
        if isinstance(total := entry.sum if isinstance(entry, Tightening) else entry, Sum):
            used.update(total)
        elif isinstance(total, ShortSum):
            bounds = (branch.box.limit(j, a) for j, a in branch.left_over(total).items())
            used.update(total.keys, (bound.key for bound in bounds if bound))
    return used


class _Branch:
    def __init__(self, answer: Answer) -> None:
        self._answer, self.integers = answer, set(answer.system.integers)
        self.known: dict[Fact, Reason] = {}
        self.box, self._replaced = Box(), dict[Fact, Replaced]()
        self._conditions = answer.system.conditions()
        self._slacks: dict[int, WholeSlack] = {}
        for key, condition in self._conditions.items():
            self.box.learn(key, condition)

    def walk(self) -> Iterator[tuple[int, list[Split | Condition], object]]:
        """Each entry with its depth and its case. Meanwhile this holds what is known there."""
        answer, cases = self._answer, self._answer.cases.of
        waiting = [(0, 0, _assumptions(answer))]  # each case, after its depth and what it inherits
        for entry in answer.parts["cases"]:
            depth, inherited, due = waiting.pop()
            last = due[-1:] if due and due[0].depth != depth else due
            case = [self._fact(reason.fact) for reason in last] if depth else []
            self._enter(inherited, due)
            yield depth, case, entry
            if isinstance(entry, Tightening):
                self._conditions |= {bound.key: bound.condition() for bound in entry.bounds}
                reasons = [Reason(b.key, "case", d) for d, b in enumerate(entry.bounds, depth + 1)]
                waiting.append((depth + len(reasons), len(self.known), reasons))
            elif isinstance(entry, Split | Dichotomy):
                made = entry.cases() if isinstance(entry, Dichotomy) else {}
                self._conditions |= made
                own: list[list[Fact]] = (
                    cases[entry] if isinstance(entry, Split) else [[key] for key in made]
                )
                for facts in reversed(own):
                    reasons = [Reason(fact, "case", depth + 1, k) for k, fact in enumerate(facts)]
                    waiting.append((depth + 1, len(self.known), reasons))

    def left_over(self, total: ShortSum) -> dict[int, int]:
        return remainder(zip(map(self._slack, total.keys), map(int, total.factors)))[0]

    def cancelling(self, total: object, denial: tuple[Condition, Reason] | None = None) -> Summands:
        """With the bounds that absorb it. A new bound's denial stands in for its variable's."""
        extra: Summands = []
        if isinstance(total, ShortSum):
            factors: dict[int, Number] = {}
            for key, factor in zip(total.keys, total.factors):
                factors[key] = factors.get(key, 0) + int(factor) * self._slack(key).scale
            for j, a in self.left_over(total).items():
                if denial and j in denial[0].terms:
                    extra.append((abs(a), *denial))
                elif bound := self.box.limit(j, a):
                    factors[bound.key] = factors.get(bound.key, 0) + abs(a) * bound.factor
            total = Sum(factors)
        assert isinstance(total, Sum)
        keys = sorted(key for key in total if total[key])  # as a certificate lists them
        return [
            (total[k], self._condition(k), self.known.get(k) or _stated(k)) for k in keys
        ] + extra

    def _enter(self, inherited: int, due: list[Reason]) -> None:
        known, cases = self.known, self._answer.cases.of
        while len(known) > inherited:
            fact = known.popitem()[0]
            self.box.bounds.update(self._replaced.pop(fact, ()))
            self._slacks.pop(fact, None)  # type: ignore[arg-type]
        for reason in due:
            if known.setdefault(fact := reason.fact, reason) is not reason:
                continue
            if isinstance(fact, int):
                self._replaced[fact] = self.box.learn(fact, self._condition(fact))
            elif len(own := cases.get(fact, [])) == 1:
                due += (
                    reason._replace(fact=f, place=k, parent=reason) for k, f in enumerate(own[0])
                )

    def _fact(self, fact: Fact) -> Split | Condition:
        return fact if isinstance(fact, Split) else self._condition(fact)

    def _condition(self, key: int) -> Condition:
        return self._conditions.get(key) or self._answer.condition(key)

    def _slack(self, key: int) -> WholeSlack:
        if key not in self._slacks:
            self._slacks[key] = whole_slack(self._condition(key))
        return self._slacks[key]


def _assumptions(answer: Answer) -> list[Reason]:
    """In the checker's order, as the first of two equal bounds is the one that absorbs."""
    _, assertions, goal = answer.cases.formulas
    if "conflict" in answer.parts:
        listed = set(answer.parts["conflict"])
        assertions = [row for row in assertions if row.name in listed]
    reasons = [Reason(fact, "always") for fact in answer.cases.always]
    reasons += (Reason(Split(row.holds, True), row) for row in assertions)
    if answer.claim in ("optimal", "bound"):
        return [*reasons, Reason(key_of(BETTER, "<"), "objective")]
    return (
        [*reasons, Reason(Split(goal, False), "goal")]
        if goal and "point" in answer.parts
        else reasons
    )


def _stated(key: int) -> Reason:
    """For a condition that comes from no definition."""
    return Reason(key, "objective" if number_of(key) == BETTER else "always")
