"""Which fact to split: only one that the current point violates."""

from __future__ import annotations

from collections.abc import Container, Iterable, Sequence
from typing import Any, TypeAlias

from certificates.system import Condition as Stated
from exactlp.model.conditions import Condition, evaluate
from exactlp.search.branch import Branch
from exactlp.search.evaluation import Evaluation, Meaning

Choice: TypeAlias = tuple[str, bool]


def false_choices(
    meaning: Meaning, branch: Branch, done: Container[Choice], found: Evaluation
) -> list[Choice]:
    """Known formulas with several cases, or none, that are false at the point."""
    return [
        fact
        for fact in branch.known
        if isinstance(fact, tuple)
        and not found.holds(fact)
        and len(meaning.cases[fact]) != 1
        and fact not in done
        and meaning.kinds[fact[0]] not in ("abs", "max", "min", "ite")
    ]


def is_closed(meaning: Meaning, branch: Branch, case: Iterable[Any]) -> bool:
    return not all(branch.known.keys().isdisjoint(meaning.opposites(fact)) for fact in case)


def is_disequality(meaning: Meaning, choice: Choice) -> bool:
    return meaning.kinds[choice[0]] in ("=", "!=")


def term_to_split(
    meaning: Meaning,
    branch: Branch,
    done: Container[Choice],
    relaxed: Sequence[Any],
    found: Evaluation,
    further: Iterable[Condition],
) -> Choice:
    """A term whose true value breaks a condition that its relaxed value meets.

    Where a convex term is only bounded on its convex side, its true value can only help. So it is
    never split.
    """
    values, terms = found.values, meaning.terms

    def harmful(line: dict[int, Any], rises: bool) -> list[int]:
        moved = (j for j in line if j in terms and values[j] != relaxed[j])
        return [j for j in moved if ((values[j] > relaxed[j]) == (line[j] > 0)) == rises]

    conditions = [meaning.conditions[fact] for fact in branch.known if isinstance(fact, Stated)]
    due = [
        j
        for c in (*conditions, *further)
        if not c.holds(values)
        for j in harmful(c.terms, evaluate(c.terms, values) > evaluate(c.terms, relaxed))
    ]
    seen = set()
    for j in due:
        if j not in seen:
            seen.add(j)
            term, rises = terms[j], values[j] > relaxed[j]
            own = meaning.value(term, relaxed, found.true)
            if (term.name, True) not in done and (own > relaxed[j] if rises else own < relaxed[j]):
                return term.name, True
            due += (k for line, _ in term.pieces for k in harmful(line, rises))
    return next(
        (t.name, True)
        for j, t in terms.items()
        if values[j] != relaxed[j] and (t.name, True) not in done
    )
