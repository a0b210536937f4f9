"""Refutations from a certificate's sums and trees of cases."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from fractions import Fraction
from typing import TypeAlias

from exactlp.explain.replay import Reason
from exactlp.exports.reflection.formulas import (
    Comparison,
    Connective,
    Defined,
    Formula,
    Function,
    Problem,
)
from exactlp.exports.reflection.tableau import (
    Clash,
    Known,
    Leaf,
    Step,
    Summands,
    cut,
    split,
    total_of,
    whole,
)
from exactlp.exports.statements import CONSTANT, ByCases, Sums, ZeroSum
from exactlp.model.conditions import Assertion
from exactlp.model.proofs import Split, Sum

Source: TypeAlias = list[Known]
"""Where a fact is known. That max(a, b, c) is at least c takes two comparisons, which add up."""

_Case: TypeAlias = tuple[list[Step], list[Source]]
"""The steps that come just before its own, and its facts."""


def _is_defined(formula: Formula) -> bool:
    while isinstance(formula, Connective) and formula.kind == "not":
        formula = formula.parts[0]
    return isinstance(formula, Defined)


def alternatives(known: Known, is_last: bool = False) -> Iterator[tuple[list[Step], Known]]:
    """The cases of nested disjunctions, each with the splits that come just before it.

    With `is_last`, the formula of a definition is one case.
    """
    due: list[tuple[list[Step], Known]] = [([], known)]
    while due:
        before, case = due.pop()
        if case.shape()[0] != "or" or (is_last and _is_defined(case.formula)):
            yield before, case
        else:
            left, right = (step := split(case)).cases
            due += ([], right), ([*before, step], left)


class Refuter:
    """
    Args:
        problem: What the proofs are about.
        stated: Its conditions by their keys, and its assertions.
        meanings: Of its functions, and of its formulas that have a name.
        denial: Of the goal.
    """

    def __init__(
        self,
        problem: Problem,
        stated: Mapping[int | Assertion, Known],
        meanings: Mapping[Function | Defined, Known],
        denial: Known,
    ) -> None:
        self._problem, self._stated, self._meanings = problem, stated, meanings
        self._denial, self._steps = denial, list[Step]()
        self._branch: list[list[Source]] = []  # the facts of each case that leads here

    def steps(self, proof: Sum | Sums | ZeroSum | ByCases) -> list[Step]:
        if isinstance(proof, ByCases):
            self._follow(proof)
        elif isinstance(proof, Sum):
            self._steps.append(Leaf(self._summands(proof)))
        elif isinstance(proof, ZeroSum) and proof.tight:
            tight, factors = proof
            rest = Sum({key: factors[key] for key in factors.keys() - set(tight)})
            summands = self._summands(Sum({key: factors[key] for key in tight}))
            self._pin(self._denial, summands, self._summands(rest))
        else:
            sums = iter(proof if isinstance(proof, Sums) else ())
            for before, case in alternatives(self._denial):
                self._steps += [*before, Leaf([(1, case), *self._summands(next(sums, Sum()))])]
        return self._steps

    def _summands(self, multipliers: Sum) -> Summands:
        return [(factor, self._stated[key]) for key, factor in multipliers.items()]

    def _pin(self, denial: Known, tight: Summands, opposite: Summands) -> None:
        """Refute that one of the tight slacks is not 0. The opposite sum is minus theirs.

        A lemma for each half keeps the proof near the size of the sum, and not of its square.
        """
        self._steps.append(step := split(denial))
        if len(tight) == 1:
            [(factor, own)] = tight
            for case in step.cases:
                is_below = case.comparison().relation != own.comparison().relation[0]
                others = [(factor, own)] if is_below else opposite
                self._steps.append(Leaf([(factor, case), *others]))
            return
        size = sum(1 for _ in step.cases[0]._replace(truth=True).conjuncts())
        halves = tight[:size], tight[size:]
        for case, half, other in zip(step.cases, halves, reversed(halves)):
            terms = total_of(half)
            constant = terms.pop(CONSTANT, 0)
            fails, holds = (lemma := cut(Comparison(terms, "<=", -Fraction(constant)))).cases
            self._steps += [lemma, Leaf([(1, fails), *other, *opposite])]
            self._pin(case, half, [(1, holds)])

    def _follow(self, tree: ByCases) -> None:
        waiting: list[_Case] = [([], [])]
        for step in tree:
            before, facts = waiting.pop()
            self._steps += before
            self._branch[step.depth :] = [facts]
            if step.split:
                cases = self._cases(step.split)
            elif step.dichotomy:
                c = Comparison(*step.dichotomy.condition[:3])
                either = whole(c) if step.dichotomy.is_whole else cut(c)
                cases = [([either], [[either.cases[0]]]), ([], [[either.cases[1]]])]
            else:
                sources = [(factor, self._source(reason)) for factor, _, reason in step.summands]
                self._steps.append(Leaf([(w, known) for w, source in sources for known in source]))
                continue
            waiting += reversed(cases)

    def _source(self, reason: Reason) -> Source:
        line = []  # from the fact up to the one that was assumed
        while reason.parent:
            line.append(reason)
            reason = reason.parent
        if reason.origin == "case":
            source = self._branch[reason.depth][reason.place]
        elif reason.origin == "always":
            source = self._always(reason.fact)
        else:
            origin = reason.origin
            source = [self._stated[origin] if isinstance(origin, Assertion) else self._denial]
        for child in reversed(line):
            assert child.parent
            [(before, facts)] = self._cases_of(child.parent.fact, source)
            self._steps += before
            source = facts[child.place]
        return source

    def _always(self, fact: Split | int) -> Source:
        if isinstance(fact, Split):
            return []
        if fact in self._stated:
            return [self._stated[fact]]
        c = self._problem.given.cases.conditions[fact]
        links = [list(self._meanings[f].conjuncts()) for f in self._problem.links[c.name]]
        piece = int(c.kind.split()[1]) - 1
        return [second for _, second, _ in links[:piece]] + [f[0] for f in links[piece : piece + 1]]

    def _cases(self, reason: Reason) -> list[_Case]:
        return self._cases_of(reason.fact, self._source(reason))

    def _cases_of(self, fact: Split | int, source: Source) -> list[_Case]:
        assert isinstance(fact, Split)
        if fact.name in self._problem.links:
            return self._pieces(fact)
        defined = self._problem.formulas[fact.name]
        known = source[0]._replace(formula=defined, truth=fact.truth)
        body = known._replace(formula=defined.body)
        if defined.atom is not None:
            denied, body = (step := split(self._meanings[defined].sides()[not fact.truth])).cases
            self._steps += [step, Clash(known, denied) if fact.truth else Clash(denied, known)]
        if not self._problem.given.cases.of[fact]:
            self._steps.append(Leaf([(1, body)]))
            return []
        return [
            (before, [[known] for known in case.conjuncts(_is_defined)])
            for before, case in alternatives(body, is_last=True)
        ]

    def _pieces(self, fact: Split) -> list[_Case]:
        links = self._problem.links[fact.name]
        if links[0].test:
            cases = alternatives(self._meanings[links[0]], is_last=True)
            return [(before, [[known] for known in case.sides()]) for before, case in cases]
        if len(self._problem.given.cases.of[fact]) == 1:
            return [self._only_piece(list(self._meanings[links[0]].conjuncts())[2])]
        found: list[_Case] = []
        later: Source = []  # that the term equals the max of its remaining pieces
        for f in links:
            first, rest = (step := split(list(self._meanings[f].conjuncts())[2])).cases
            found.append(([step], [[*later, first]]))
            later = [*later, rest]
        return [*found, ([], [later])]

    def _only_piece(self, either: Known) -> _Case:
        """Both cases of max(a, a) are the same equation, which a lemma makes one."""
        fails, holds = (lemma := cut(either.shape()[1][0][0])).cases
        steps: list[Step] = [lemma]
        for before, equal in alternatives(either):
            below, above = (step := split(fails)).cases
            steps += [
                *before,
                step,
                Leaf([(1, below), (1, equal)]),
                Leaf([(1, above), (-1, equal)]),
            ]
        return steps, [[holds]]
