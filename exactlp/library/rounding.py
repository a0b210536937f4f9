"""Does an answer hang on the last digits of the problem's floats?

The answer stands either way. A quick look at its proof clears most problems. For the rest, a
problem that differs only in those digits is solved, and the two answers are compared.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from decimal import ROUND_UP, Context
from fractions import Fraction
from itertools import islice
from typing import NamedTuple, TypeAlias

from exactlp.arithmetic.numbers import Number, magnitude, nearest_float, number_from_text
from exactlp.errors import LimitReached
from exactlp.explain.describe import approximately
from exactlp.formats.text.wording import listed
from exactlp.library.last_digits import LastDigits, Loosened, Simplified, with_worst_cost
from exactlp.model.conditions import DIRECTION, constraint_conditions, evaluate
from exactlp.model.formulas import Row
from exactlp.model.matrix import Matrix
from exactlp.model.system import Constraint, Sides, System, Terms
from exactlp.sealing import Checked, Json
from exactlp.watch import Watch

Solve: TypeAlias = Callable[[Matrix | System, Sequence[Row], Watch], Checked]

_LEAST_SECONDS, _SECONDS_PER_SECOND = 5, 3  # for the other solves, against the time of the first
_SAMPLE = 20  # of a matrix's long floats. If none is a simple fraction, it is taken for noise
_SIMPLEST = 'floats="simplest" (--floats simplest) takes them for the fractions that they came from'
_BY_HAND = "loosen those rows, or give their numbers exactly"


class _Finding(NamedTuple):
    answer: Json
    changes: Mapping[str, Number]  # the largest in each row
    advice: str


def rounding_warning(
    answer: Json, problem: Matrix | System, goal: Sequence[Row], solve: Solve, watch: Watch
) -> str | None:
    """`answer` is a checked certificate, which may lack its problem."""
    digits = LastDigits(problem.trusted_digits or 0)
    if not _is_in_doubt(answer, problem, goal, digits):
        return None
    seconds = max(_LEAST_SECONDS, _SECONDS_PER_SECOND * watch.elapsed())
    if (remaining := watch.remaining()) is not None:
        seconds = min(seconds, remaining / 2)
    watch.stage = "trying other last digits"
    try:
        with Watch(seconds) as aside:
            found = _Trial(
                answer, problem, goal, digits, lambda p, g: solve(p, g, aside).answer
            ).run()
    except LimitReached:
        return "the answer may hang on the rounding of long floats; there was no time to find out"
    if found is None:
        return None
    largest = Fraction(max(found.changes.values()))
    size = Context(2, ROUND_UP).divide(largest.numerator, largest.denominator)
    return (
        f"the answer hangs on rounding: changing the long floats in {listed(list(found.changes))} "
        f"by at most {size:g} {_in_words(found.answer, 'conflict' in answer)}; {found.advice}"
    )


class _Trial(NamedTuple):
    answer: Json
    problem: Matrix | System
    goal: Sequence[Row]
    digits: LastDigits
    solve: Callable[[Matrix | System, Sequence[Row]], Json]

    def run(self) -> _Finding | None:
        simple = Simplified(self.problem, self.goal, self.digits)
        if simple.changes and self._differs(other := self.solve(simple.problem, simple.goal)):
            used = {name for _, name, *_ in self.answer.get("multipliers", ())}
            named = dict(sorted(simple.changes.items(), key=lambda item: item[0] not in used))
            return _Finding(other, named, _SIMPLEST)
        if isinstance(self.problem, Matrix) or self.problem.formulas:
            return None
        if self.answer["claim"] == "unbounded":
            trials = (self._against_the_rays(self.problem, share) for share in self.digits.shares)
        elif self.answer["claim"] == "optimal" or "conflict" in self.answer:
            trials = (self._loosened(self.problem, share) for share in self.digits.shares)
        else:
            return None
        return next(filter(None, trials), None)

    def _loosened(self, system: System, share: Fraction) -> _Finding | None:
        loose = Loosened(system, self.digits, share, None)
        other = self.solve(loose.system, ())
        if loose.lacks_signs and self._differs(other, share):
            loose = Loosened(system, self.digits, share, _point(other, system))
            other = self.solve(loose.system, ())
        if not self._differs(other, share):
            return None
        changes = loose.changes_for(_point(other, system)) or loose.most_changes
        return _Finding(other, changes, _BY_HAND) if changes else None

    def _against_the_rays(self, system: System, share: Fraction) -> _Finding | None:
        """By duality, some nearby cost has an optimum just if the worst one at each point has."""
        assert system.objective is not None
        f, ray = system.objective, _point(self.answer, system, "ray")
        moves = {j: share * magnitude(c) for j, c in f.terms.items() if self.digits.is_long(c)}
        reach = sum(move * magnitude(ray[j]) for j, move in moves.items())
        if magnitude(evaluate(f.terms, ray)) > reach:
            return None
        other = self.solve(with_worst_cost(system, moves), ())
        finding = _Finding(other, {"the objective": max(moves.values())}, "give it exactly")
        return finding if self._differs(other) else None

    def _differs(self, other: Json, share: Number = 0) -> bool:
        own = self.answer
        if "conflict" in own or "conflict" in other:
            return ("conflict" in own) != ("conflict" in other)
        if own["claim"] == other["claim"] == "optimal":
            assert isinstance(self.problem, System) and self.problem.objective
            values = [number_from_text(found["objective"]) for found in (own, other)]
            costs = (
                cost
                for j, cost in self.problem.objective.terms.items()
                if any(
                    found["point"][self.problem.variables[j].name] != "0" for found in (own, other)
                )
            )
            far = max(self.digits.far, self.digits.steep * share)
            return magnitude(values[0] - values[1]) > far * max(map(magnitude, (*values, *costs)))
        return any(own.get(key) != other.get(key) for key in ("claim", "kernel_support"))


def _is_in_doubt(
    answer: Json, problem: Matrix | System, goal: Sequence[Row], digits: LastDigits
) -> bool:
    if isinstance(problem, Matrix):
        entries = (value for column in problem.columns for value in column.values())
        return any(
            digits.simplest(v) != v for v in islice(filter(digits.is_long, entries), _SAMPLE)
        )
    if problem.formulas or answer["claim"] == "unbounded":
        return True
    if "conflict" in answer:
        return _is_narrow(answer, problem, digits)
    if answer["claim"] == "optimal" and _is_steep(answer, problem, digits):
        return True
    return _is_marginal(answer, problem, goal, digits)


def _is_narrow(answer: Json, system: System, digits: LastDigits) -> bool:
    """Whether the last digits could make up what the conflict's sum falls short by."""
    used = list(_used(answer, system))
    gap = magnitude(sum(factor * side for factor, _, side in used))
    extent = max(1, *(magnitude(side) for *_, side in used))  # stands in for the size of a point
    reach = sum(
        magnitude(factor) * extent * max([1, *map(magnitude, terms.values())]) * max(len(terms), 1)
        for factor, terms, side in used
        if any(map(digits.is_long, (side, *terms.values())))
    )
    return bool(reach) and gap <= digits.far * reach


def _is_steep(answer: Json, system: System, digits: LastDigits) -> bool:
    """Whether, by the duals, the last digits could move the optimum far. Floats serve for this."""
    point, reach = list(answer["point"].values()), 0.0
    costs = system.objective.terms.values() if system.objective else ()
    cost = nearest_float(min(map(magnitude, costs), default=0))
    value = max(abs(nearest_float(number_from_text(answer["objective"]))), cost)
    for factor, terms, side in _used(answer, system):
        size = abs(nearest_float(side)) / value if value and digits.is_long(side) else 0.0
        for j, entry in terms.items():
            if type(entry) is not int and value and digits.is_long(entry):
                x = abs(nearest_float(number_from_text(point[j])))
                size += abs(nearest_float(entry)) * max(x / value, 1 / (cost or 1))
        reach += size and size * abs(nearest_float(factor))
    return reach > digits.steep


def _is_marginal(answer: Json, system: System, goal: Sequence[Row], digits: LastDigits) -> bool:
    """Whether the point is huge, or only just meets a strict row, or only just fails the goal."""
    if answer["claim"] not in ("feasible", "optimal", "not-implied"):
        return False
    strict = (row for row in system.constraints if "<" in row.sides or ">" in row.sides)
    targets = (row for row in goal if isinstance(row, Constraint))
    conditions = list(constraint_conditions([*strict, *targets]))
    if answer["claim"] == "optimal" and not conditions:
        return False
    point = _point(answer, system)
    return max(map(magnitude, point), default=0) * digits.unit > digits.far or any(
        0
        < magnitude(c.slack(point))
        <= digits.far * sum(magnitude(a * point[j]) for j, a in c.terms.items())
        for c in conditions
    )


def _used(answer: Json, system: System) -> Iterator[tuple[Number, Terms, Number]]:
    """The signed factor, the terms and the side of each condition in the answer's sum."""
    rows = {row.name: row for row in system.constraints}
    bounds: dict[str, Sides] = {variable.name: variable.sides for variable in system.variables}
    for kind, name, relation, factor in answer["multipliers"]:
        terms, sides = ({}, bounds[name]) if kind == "bound" else rows[name][1:]
        yield DIRECTION[relation] * number_from_text(factor), terms, sides[relation]


def _point(answer: Json, system: System, key: str = "point") -> list[Number]:
    return [number_from_text(answer[key][variable.name]) for variable in system.variables]


def _in_words(answer: Json, was_infeasible: bool) -> str:
    if "conflict" in answer:
        return "makes the system infeasible"
    if answer["claim"] == "optimal":
        verb = "makes the system feasible, with" if was_infeasible else "gives"
        return f"{verb} the optimum {approximately(answer['objective'])}"
    words = {
        "unbounded": "makes the objective unbounded",
        "implied": "makes the goal follow",
        "not-implied": "gives a counterexample",
        "max-support": "gives other supports",
    }
    is_matrix = answer["problem"]["kind"] == "matrix"
    otherwise = f"gives {answer['claim']}" if is_matrix else "makes the system feasible"
    return words.get(answer["claim"], otherwise)
