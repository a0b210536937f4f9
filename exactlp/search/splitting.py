"""Which fact to split: only one that the current point violates."""

from __future__ import annotations

from collections.abc import Container, Iterable, Sequence
from functools import cache
from typing import Any

from exactlp.arithmetic.numbers import nearest_float
from exactlp.model.cases import Evaluation, Fact
from exactlp.model.conditions import Condition, evaluate
from exactlp.model.proofs import Split
from exactlp.search.asymptotic import parts_of
from exactlp.search.branch import Branch


class Splitting:
    def __init__(self, branch: Branch) -> None:
        self._cases, self._known = branch.cases, branch.known
        self._terms = {
            self._cases.columns[n]: self._cases.definitions[n] for n in self._cases.pieces
        }
        self._opposites = cache(self._contradicted_by)

    def false_formulas(self, done: Container[Split], found: Evaluation) -> list[Split]:
        """Known formulas with several cases, or none, that are false at the point."""
        splits = (fact for fact in self._known if isinstance(fact, Split) and not found.holds(fact))
        formulas = (fact for fact in splits if fact.name not in self._cases.pieces)
        return [fact for fact in formulas if len(self._cases.of[fact]) != 1 and fact not in done]

    def open_cases(self, fact: Split) -> int:
        """How many of its cases nothing that is known plainly contradicts."""
        known = self._known.keys()
        return sum(
            all(map(known.isdisjoint, map(self._opposites, c))) for c in self._cases.of[fact]
        )

    def is_disequality(self, fact: Split) -> bool:
        return self._cases.definitions[fact.name].kind in ("=", "!=")

    def term(
        self,
        done: Container[Split],
        relaxed: Sequence[Any],
        found: Evaluation,
        further: Iterable[Condition],
        is_thorough: bool,
    ) -> Split:
        """A term whose true value breaks a condition that its relaxed value meets.

        Where a convex term is only bounded on its convex side, its true value can only help. So it
        is never split. It is the first such term, or if `is_thorough` the one that is furthest off.
        """
        values, terms, cases = found.values, self._terms, self._cases

        def harmful(line: dict[int, Any], rises: bool) -> list[int]:
            moved = (j for j in line if j in terms and values[j] != relaxed[j])
            return [j for j in moved if ((values[j] > relaxed[j]) == (line[j] > 0)) == rises]

        conditions = [c for key, c in cases.conditions.items() if key in self._known]
        due = [
            j
            for c in (*conditions, *further)
            if not c.holds(values)
            for j in harmful(c.terms, evaluate(c.terms, values) > evaluate(c.terms, relaxed))
        ]
        seen, gaps = set(), {}
        for j in due:
            if j not in seen:
                seen.add(j)
                split, rises = Split(terms[j].name, True), values[j] > relaxed[j]
                own = cases.value(terms[j], relaxed, found.true)
                if split not in done and (own > relaxed[j] if rises else own < relaxed[j]):
                    if not is_thorough:
                        return split
                    gaps[split] = abs(nearest_float(parts_of(own - relaxed[j])[1]))
                due += (k for line, _ in cases.pieces[split.name] for k in harmful(line, rises))
        if gaps:
            return max(gaps, key=gaps.__getitem__)
        moved = (Split(term.name, True) for j, term in terms.items() if values[j] != relaxed[j])
        return next(split for split in moved if split not in done)

    def _contradicted_by(self, fact: Fact) -> frozenset[Fact]:
        implied = (own for own in self._cases.closure([fact]) if isinstance(own, Split))
        return frozenset(Split(name, not truth) for name, truth in implied)
