"""Go through a checked tree of cases, and know at each step where each fact came from."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Literal, NamedTuple

from exactlp.arithmetic.numbers import Number
from exactlp.model.answer import Answer
from exactlp.model.cases import BETTER, Fact
from exactlp.model.conditions import Assertion, Condition
from exactlp.model.proofs import Split
from exactlp.model.system import number_of


class Reason(NamedTuple):
    """Why a fact is known: it is assumed, or it is in the only case of its parent."""

    fact: Fact
    origin: Assertion | Literal["always", "goal", "objective", "case"]  # of the assumption
    depth: int = 0  # at which that was made
    place: int = 0  # within its case
    parent: Reason | None = None


class Step(NamedTuple):
    """A split, or else a leaf."""

    depth: int
    case: list[Fact]  # which leads here
    split: Reason | None
    summands: list[tuple[Number, Condition, Reason]]  # of a leaf, each after its factor


def replay(answer: Answer) -> Iterator[Step]:
    """The steps of its tree, in preorder."""
    cases = answer.cases.of
    known: dict[Fact, Reason] = {}
    waiting = [(0, 0, _assumptions(answer))]  # each case, after its depth and what it inherits
    for entry in answer.parts["cases"]:
        depth, inherited, due = waiting.pop()
        case = [reason.fact for reason in due] if depth else []
        while len(known) > inherited:
            known.popitem()
        for reason in due:
            is_new = known.setdefault(reason.fact, reason) is reason
            if is_new and len(own := cases.get(reason.fact, [])) == 1:
                due += (
                    reason._replace(fact=f, place=k, parent=reason) for k, f in enumerate(own[0])
                )
        if isinstance(entry, Split):
            yield Step(depth, case, known[entry], [])
            for facts in reversed(cases[entry]):
                reasons = [Reason(fact, "case", depth + 1, k) for k, fact in enumerate(facts)]
                waiting.append((depth + 1, len(known), reasons))
        else:
            keys = sorted(entry)  # as a certificate lists them
            used = [(entry[k], answer.condition(k), known.get(k) or _stated(k)) for k in keys]
            yield Step(depth, case, None, used)


def _assumptions(answer: Answer) -> list[Reason]:
    _, assertions, goal = answer.cases.formulas
    if "conflict" in answer.parts:
        listed = set(answer.parts["conflict"])
        assertions, goal = [row for row in assertions if row.name in listed], ""
    reasons = [Reason(fact, "always") for fact in answer.cases.always]
    reasons += (Reason(Split(row.holds, True), row) for row in assertions)
    return [*reasons, Reason(Split(goal, False), "goal")] if goal else reasons


def _stated(key: int) -> Reason:
    """For a condition that comes from no definition."""
    return Reason(key, "objective" if number_of(key) == BETTER else "always")
