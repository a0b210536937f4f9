"""Does an answer hang on the last digits of the problem's floats?

The answer stands either way. A quick look at its proof clears most problems. For the rest, a
problem that differs only in those digits is solved, and the two answers are compared.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from decimal import ROUND_UP, Context
from fractions import Fraction
from itertools import islice
from typing import NamedTuple

from exactlp.arithmetic.numbers import (
    Number,
    as_fraction,
    magnitude,
    nearest_float,
    number_text,
)
from exactlp.errors import LimitReached
from exactlp.explain.describe import approximately
from exactlp.formats.text.wording import listed
from exactlp.library.last_digits import LastDigits, Loosened, Simplified, with_worst_cost
from exactlp.model.answer import Answer
from exactlp.model.conditions import (
    Constraint,
    Terms,
    evaluate,
)
from exactlp.model.matrix import Matrix
from exactlp.model.options import Options, Request
from exactlp.model.system import System
from exactlp.questions.asking import ask
from exactlp.watch import Watch

_LEAST_SECONDS, _SECONDS_PER_SECOND = 5, 3  # for the other solves, against the time of the first
_SAMPLE = 20  # of a matrix's long floats. If none is a simple fraction, it is taken for noise
_SIMPLEST = 'floats="simplest" (--floats simplest) takes them for the fractions that they came from'
_BY_HAND = "loosen those rows, or give their numbers exactly"


class _Finding(NamedTuple):
    answer: Answer
    changes: Mapping[str, Number]  # the largest in each row
    advice: str


def rounding_warning(answer: Answer, request: Request, watch: Watch) -> str | None:
    digits = LastDigits(answer.problem.trusted_digits or 0)
    if not _is_in_doubt(answer, digits):
        return None
    is_verdict = isinstance(answer.problem, Matrix) or request.goal is None
    again = Request(
        request.goal if is_verdict else "feasibility", Options(no_floats=request.options.no_floats)
    )
    seconds = max(_LEAST_SECONDS, _SECONDS_PER_SECOND * watch.elapsed())
    if (remaining := watch.remaining()) is not None:
        seconds = min(seconds, remaining / 2)
    watch.stage = "trying other last digits"
    try:
        with Watch(seconds) as aside:
            found = _Trial(answer, digits, lambda problem: ask(problem, again, aside)).run()
    except LimitReached:
        return "the answer may hang on the rounding of long floats; there was no time to find out"
    if found is None:
        return None
    largest = as_fraction(max(found.changes.values()))
    size = Context(2, ROUND_UP).divide(largest.numerator, largest.denominator)
    return (
        f"the answer hangs on rounding: changing the long floats in {listed(list(found.changes))} "
        f"by at most {size:g} {_in_words(found.answer, 'conflict' in answer.parts)}; {found.advice}"
    )


class _Trial(NamedTuple):
    answer: Answer
    digits: LastDigits
    solve: Callable[[Matrix | System], Answer]

    def run(self) -> _Finding | None:
        own, problem = self.answer, self.answer.problem
        simple = Simplified(problem, self.digits)
        if simple.changes and self._differs(other := self.solve(simple.problem)):
            used = {c.name for c, _ in own.summands(own.parts.get("multipliers", {}))}
            named = dict(sorted(simple.changes.items(), key=lambda item: item[0] not in used))
            return _Finding(other, named, _SIMPLEST)
        if isinstance(problem, Matrix) or problem.formulas:
            return None
        if own.claim not in ("unbounded", "optimal") and "conflict" not in own.parts:
            return None
        trial = self._against_the_rays if own.claim == "unbounded" else self._loosened
        return next(filter(None, (trial(problem, share) for share in self.digits.shares)), None)

    def _loosened(self, system: System, share: Fraction) -> _Finding | None:
        loose = Loosened(system, self.digits, share, None)
        other = self.solve(loose.system)
        if loose.lacks_signs and self._differs(other, share):
            loose = Loosened(system, self.digits, share, other.parts["point"])
            other = self.solve(loose.system)
        if not self._differs(other, share):
            return None
        changes = loose.changes_for(other.parts["point"]) or loose.most_changes
        return _Finding(other, changes, _BY_HAND) if changes else None

    def _against_the_rays(self, system: System, share: Fraction) -> _Finding | None:
        """By duality, some nearby cost has an optimum just if the worst one at each point has."""
        assert system.objective is not None
        f, ray = system.objective, self.answer.parts["ray"]
        moves = {j: share * magnitude(c) for j, c in f.terms.items() if self.digits.is_long(c)}
        reach = sum(move * magnitude(ray[j]) for j, move in moves.items())
        if magnitude(evaluate(f.terms, ray)) > reach:
            return None
        other = self.solve(with_worst_cost(system, moves))
        finding = _Finding(other, {"the objective": max(moves.values())}, "give it exactly")
        return finding if self._differs(other) else None

    def _differs(self, other: Answer, share: Number = 0) -> bool:
        both = own, others = self.answer.parts, other.parts
        if "conflict" in own or "conflict" in others:
            return ("conflict" in own) != ("conflict" in others)
        if own["claim"] == others["claim"] == "optimal" and (f := self.answer.system.objective):
            values = [found["objective"] for found in both]
            costs = (c for j, c in f.terms.items() if any(found["point"][j] for found in both))
            far = max(self.digits.far, self.digits.steep * share)
            return magnitude(values[0] - values[1]) > far * max(map(magnitude, (*values, *costs)))
        return any(own.get(key) != others.get(key) for key in ("claim", "kernel_support"))


def _is_in_doubt(answer: Answer, digits: LastDigits) -> bool:
    if isinstance(answer.problem, Matrix):
        entries = (value for column in answer.problem.columns for value in column.values())
        return any(
            digits.simplest(v) != v for v in islice(filter(digits.is_long, entries), _SAMPLE)
        )
    if answer.problem.formulas or answer.claim == "unbounded":
        return True
    if "conflict" in answer.parts:
        return _is_narrow(answer, digits)
    return (answer.claim == "optimal" and _is_steep(answer, digits)) or _is_marginal(answer, digits)


def _is_narrow(answer: Answer, digits: LastDigits) -> bool:
    """Whether the last digits could make up what the conflict's sum falls short by."""
    used = _used(answer)
    gap = magnitude(sum(factor * side for factor, _, side in used))
    extent = max(1, *(magnitude(side) for *_, side in used))  # stands in for the size of a point
    reach = sum(
        magnitude(factor) * extent * max([1, *map(magnitude, terms.values())]) * max(len(terms), 1)
        for factor, terms, side in used
        if any(map(digits.is_long, (side, *terms.values())))
    )
    return bool(reach) and gap <= digits.far * reach


def _is_steep(answer: Answer, digits: LastDigits) -> bool:
    """Whether, by the duals, the last digits could move the optimum far. Floats serve for this."""
    system, point, reach = answer.system, answer.parts["point"], 0.0
    costs = system.objective.terms.values() if system.objective else ()
    cost = nearest_float(min(map(magnitude, costs), default=0))
    value = max(abs(nearest_float(answer.parts["objective"])), cost)
    for factor, terms, side in _used(answer):
        size = abs(nearest_float(side)) / value if value and digits.is_long(side) else 0.0
        for j, entry in terms.items():
            if type(entry) is not int and value and digits.is_long(entry):
                x = abs(nearest_float(point[j]))
                size += abs(nearest_float(entry)) * max(x / value, 1 / (cost or 1))
        reach += size and size * abs(nearest_float(factor))
    return reach > digits.steep


def _is_marginal(answer: Answer, digits: LastDigits) -> bool:
    """Whether the point is huge, or only just meets a strict row, or only just fails the goal."""
    if answer.claim not in ("feasible", "optimal", "not-implied"):
        return False
    system, point = answer.system, answer.parts["point"]
    strict = (row for row in system.constraints if "<" in row.sides or ">" in row.sides)
    conditions = [
        c
        for row in (*strict, *system.goal)
        if isinstance(row, Constraint)
        for c in row.conditions()
    ]
    if answer.claim == "optimal" and not conditions:
        return False
    return max(map(magnitude, point), default=0) * digits.unit > digits.far or any(
        0
        < magnitude(c.slack(point))
        <= digits.far * sum(magnitude(a * point[j]) for j, a in c.terms.items())
        for c in conditions
    )


def _used(answer: Answer) -> list[tuple[Number, Terms, Number]]:
    """The signed factor, the terms and the side of each condition in the answer's sum."""
    return [
        (c.direction * factor, c.terms, c.value)
        for c, factor in answer.summands(answer.parts["multipliers"])
    ]


def _in_words(answer: Answer, was_infeasible: bool) -> str:
    if "conflict" in answer.parts:
        return "makes the system infeasible"
    if answer.claim == "optimal":
        verb = "makes the system feasible, with" if was_infeasible else "gives"
        return f"{verb} the optimum {approximately(number_text(answer.parts['objective']))}"
    words = {
        "unbounded": "makes the objective unbounded",
        "implied": "makes the goal follow",
        "not-implied": "gives a counterexample",
        "max-support": "gives other supports",
    }
    is_matrix = isinstance(answer.problem, Matrix)
    return words.get(
        answer.claim, f"gives {answer.claim}" if is_matrix else "makes the system feasible"
    )
