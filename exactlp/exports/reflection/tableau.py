"""A refutation as the verified checkers take it, and how they see a formula that is known.

lean/ExactLP/Checker.lean says what each step means.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from math import lcm
from typing import NamedTuple, TypeAlias

from exactlp.arithmetic.numbers import Number, clear_denominators, quotient
from exactlp.exports.reflection.formulas import Comparison, Connective, Defined, Formula, combined
from exactlp.model.conditions import NEGATED, REVERSED, Terms

_FALSE = Comparison({}, "<", 0)


class Known(NamedTuple):
    """A formula with its truth, and where a checker finds it."""

    formula: Formula
    truth: bool
    slot: object  # stands for the hypothesis or the case that it is part of
    path: int = 0
    length: int = 0

    def opened(self) -> Known:
        """Without the negations and definitions around it. An atom stays."""
        formula, truth = self[:2]
        while True:
            if isinstance(formula, Defined) and formula.atom is None:
                formula = formula.body
            elif isinstance(formula, Connective) and formula.kind == "not":
                formula, truth = formula.parts[0], not truth
            else:
                return self._replace(formula=formula, truth=truth)

    def shape(self) -> tuple[str, Sequence[tuple[Formula, bool]]]:
        """`and` or `or` with two parts; or else `atom`, `true` or `comparison`."""
        formula, truth = self.opened()[:2]
        if isinstance(formula, Defined):
            return "atom", ()
        if isinstance(formula, Comparison):
            if formula.relation == "=" and not truth:
                return "or", [(formula._replace(relation=sign), True) for sign in "<>"]
            return "comparison", ()
        kind, parts = formula
        if not parts:
            return "true" if (kind == "true") == truth else "comparison", ()
        if kind in ("iff", "if"):
            test, first, second = parts[0], parts[1], parts[-1]
            cases = (True, first, truth), (False, second, truth == (kind == "if"))
            return "or", [
                (Connective("and", [_as(test, holds), _as(part, its)]), True)
                for holds, part, its in cases
            ]
        truths = truth != (kind == "implies"), truth
        return "and" if (kind == "and") == truth else "or", list(zip(parts, truths))

    def sides(self) -> list[Known]:
        """Of a conjunction."""
        return [
            Known(*part, self.slot, self.path | bit << self.length, self.length + 1)
            for bit, part in enumerate(self.shape()[1])
        ]

    def conjuncts(self, is_last: Callable[[Formula], bool] = lambda _: False) -> Iterator[Known]:
        """From left to right, down to those that are no conjunction or that are `last`."""
        due = [self]
        while due:
            known = due.pop()
            if is_last(known.formula) or known.shape()[0] != "and":
                yield known
            else:
                due += reversed(known.sides())

    def comparison(self) -> Comparison:
        formula, truth = self.opened()[:2]
        if not isinstance(formula, Comparison):
            return _FALSE
        return formula if truth else formula._replace(relation=NEGATED[formula.relation])


def _as(formula: Formula, truth: bool) -> Formula:
    return formula if truth else Connective("not", [formula])


def assumed(formula: Formula, truth: bool = True) -> Known:
    return Known(formula, truth, object())


Summands: TypeAlias = list[tuple[Number, Known]]
"""Each comparison after the factor of its slack."""


def total_of(summands: Summands) -> Terms:
    return combined((factor, known.comparison().slack()) for factor, known in summands)


class Leaf(NamedTuple):
    summands: Summands


class Clash(NamedTuple):
    holds: Known
    fails: Known


class Branching(NamedTuple):
    """The `split` of a known disjunction, or a `cut` or `whole` dichotomy on a new formula."""

    kind: str
    of: Known | Formula
    cases: Sequence[Known]


Step: TypeAlias = Leaf | Clash | Branching


def split(known: Known) -> Branching:
    return Branching("split", known, [assumed(*part) for part in known.shape()[1]])


def cut(formula: Formula) -> Branching:
    return Branching("cut", formula, [assumed(formula, False), assumed(formula)])


def whole(c: Comparison) -> Branching:
    beyond = Comparison(c.terms, REVERSED[c.relation], c.value + (1 if c.relation == "<=" else -1))
    return Branching("whole", c, [assumed(beyond), assumed(c)])


class Place(NamedTuple):
    slot: int
    path: int


class Placed(NamedTuple):
    """A step as it is written. A `sum` has a whole factor for each of its places."""

    kind: str
    places: Sequence[Place] = ()
    factors: Sequence[int] = ()
    formula: Formula | None = None

    @property
    def has_cases(self) -> bool:
        return self.kind not in ("sum", "clash")


def placed(
    steps: Sequence[Step], root: Mapping[object, int], values: Mapping[int, Terms]
) -> list[Placed]:
    """From steps in preorder, and the numbers of the slots that are known at the root."""
    found, levels = [], {slot: -1 - k for slot, k in root.items()}
    waiting: list[tuple[int, object]] = [(0, None)]
    for step in _pruned(steps):
        depth, learned = waiting.pop()
        levels[learned] = depth - 1
        places = [Place(depth - 1 - levels[known.slot], known.path) for known in _cited(step)]
        if isinstance(step, Leaf):
            found.append(Placed("sum", places, _whole_factors(step.summands, values)))
        elif isinstance(step, Clash):
            found.append(Placed("clash", places))
        else:
            formula = None if isinstance(step.of, Known) else step.of
            found.append(Placed(step.kind, places, (), formula))
            waiting += ((depth + 1, case.slot) for case in reversed(step.cases))
    return found


def _cited(step: Step) -> Sequence[Known]:
    if isinstance(step, Leaf):
        return [known for _, known in step.summands]
    return step if isinstance(step, Clash) else [step.of] if isinstance(step.of, Known) else []


def _pruned(steps: Sequence[Step]) -> Iterator[Step]:
    """A case that makes no use of what it learns stands in for the whole step.

    A search proves many bounds that it never cites.
    """
    done: list[tuple[list[object], set[object]]] = []  # subtrees, with the slots that they cite
    for step in reversed(steps):
        tree: list[object] = [step]
        used = {known.slot for known in _cited(step)}
        if isinstance(step, Branching):
            cases = [done.pop(), done.pop()]
            if idle := [case for case, own in zip(cases, step.cases) if own.slot not in case[1]]:
                done.append(idle[0])
                continue
            few, many = sorted((slots for _, slots in cases), key=len)
            many |= few | used
            tree, used = [step, *(subtree for subtree, _ in cases)], many
        done.append((tree, used))
    due = [done[0][0]]
    while due:
        step, *subtrees = due.pop()  # type: ignore[assignment]
        yield step
        due += reversed(subtrees)  # type: ignore[arg-type]


def _whole_factors(summands: Summands, values: Mapping[int, Terms]) -> list[int]:
    """Each clears the denominators of its comparison, so that a checker needs no fraction."""
    grains = [_grain(known.comparison(), values) for _, known in summands]
    shares = [quotient(w.numerator, w.denominator * g) for (w, _), g in zip(summands, grains)]
    return [int(share * grain) for share, grain in zip(clear_denominators(shares)[0], grains)]


def _grain(c: Comparison, values: Mapping[int, Terms]) -> int:
    def denominator(numbers: Iterable[Number]) -> int:
        return lcm(*(int(number.denominator) for number in numbers))

    terms = [*c.terms.items(), *c.inner.items()]
    own = (int(a.denominator) * denominator(values.get(j, {}).values()) for j, a in terms)
    return lcm(int(c.value.denominator), *own)
