"""Judge another solver's answer: what its point violates, and what the truth is."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from numbers import Integral
from os import PathLike
from typing import Any, Unpack

from exactlp.adapters.arrays import as_vector, at_place, flat_items, name_of
from exactlp.arithmetic.numbers import Number, as_fraction, number_text
from exactlp.errors import InputError
from exactlp.explain.describe import approximately
from exactlp.explain.notation import Plain
from exactlp.formats.solutions import GUROBI_CONSTANT, Solution, read_solution
from exactlp.formats.text.floats import Floats
from exactlp.formats.text.wording import counted
from exactlp.library.files import problem_of
from exactlp.library.request import answer, as_requested, new_watch
from exactlp.library.results import LinearResult
from exactlp.library.settings import Settings, split_settings
from exactlp.model.answer import Answer
from exactlp.model.cases import Cases
from exactlp.model.conditions import evaluate
from exactlp.model.options import Request
from exactlp.model.proofs import Point
from exactlp.model.system import System, label_of
from exactlp.questions.session import Session
from exactlp.watch import Watch

MOST_SHOWN = 20  # violations, unless all are asked for


class Judgement:
    """What is wrong with a point. It needs no solve."""

    def __init__(self, system: System, solution: Solution, relax: bool, tolerance: Number) -> None:
        self._relax, self._tolerance = relax, tolerance
        constants = (
            v for v in system.variables if (v.name, v.sides) == (GUROBI_CONSTANT, {"=": 1})
        )
        values = {v.name: 1 for v in constants} | solution.values
        self.point = [values.get(variable.name, 0) for variable in system.variables]
        self.missing = [
            v.name for v in system.variables if v.name not in values and not solution.omits_zeros
        ]
        self.fractional = {
            v.name: as_fraction(x)
            for v, x in zip(system.variables, self.point)
            if v.integer and x.denominator > 1
        }
        amounts: dict[str, Fraction | None] = {}
        for condition in system.conditions().values():
            if not condition.holds(self.point):
                label = label_of(condition)
                amounts[label] = max(
                    abs(as_fraction(condition.slack(self.point))), amounts.get(label) or Fraction()
                )
        self.violations = dict(sorted(amounts.items(), key=lambda item: -(item[1] or 0)))
        f, extended = system.objective, self.point
        costs = f.terms if f else {}
        if formulas := system.formulas:
            extended, true = (cases := Cases(system, formulas)).evaluate(self.point)
            self.violations |= {
                name: None for name, holds in formulas.assertions if holds not in true
            }
            costs = cases.costs(f) if f else {}
        self.value = as_fraction(evaluate(costs, extended) + f.constant) if f else None
        self.claimed = (
            self.value if solution.objective is None or not f else as_fraction(solution.objective)
        )

    @property
    def passes(self) -> bool:
        """Whether the point is feasible, within the tolerance if there is one."""
        amounts = list(self.violations.values())
        if not self._relax:
            amounts += (abs(x - round(x)) for x in self.fractional.values())
        return all(self._tolerance and a is not None and a <= self._tolerance for a in amounts)

    def lines(self, most: int | None = None) -> list[str]:
        lines = self._of_violations(most)
        if self.fractional:
            count = counted(len(self.fractional), "integer variable")
            lines.append(
                f"{count} with a fractional value" + ", which --relax allows" * self._relax
            )
            texts = [f"  {Plain().name(name)} = {shown(x)}" for name, x in self.fractional.items()]
            lines += _cut(texts, most)
        if self._tolerance and (self.violations or (self.fractional and not self._relax)):
            verdict = "all of that is" if self.passes else "not all of that is"
            lines.append(f"{verdict} within the tolerance of {shown(self._tolerance)}")
        return lines

    def _of_violations(self, most: int | None) -> list[str]:
        plain, lines = Plain(), []
        if self.missing:
            count = counted(len(self.missing), "variable")
            lines.append(f"note: {count} with no value taken as 0: {plain.names(self.missing)}")
        if not self.violations:
            verdict = (
                "meets every constraint and bound" if self.fractional else "is exactly feasible"
            )
            return [*lines, f"the point {verdict}"]
        lines.append(
            f"the point is not feasible: {counted(len(self.violations), 'violation')}, worst first"
        )
        texts = []
        for label, amount in self.violations.items():
            how = (
                "false"
                if amount is None
                else f"by {shown(amount)}"
                if amount
                else "by 0, as it is strict"
            )
            texts.append(f"  {plain.name(label)}: {how}")
        return lines + _cut(texts, most)


class CheckResult(LinearResult):
    """The exact answer to the problem. It is true if the point that was given is feasible."""

    def __init__(self, answer: Answer, judgement: Judgement) -> None:
        super().__init__(answer)
        self._judgement = judgement

    @property
    def violations(self) -> dict[str, Fraction | None]:
        """By how much each constraint or bound fails, worst first. A formula has no amount."""
        return dict(self._judgement.violations)

    @property
    def fractional(self) -> dict[str, Fraction]:
        """The integer variables to which the point gives a value that is not whole."""
        return dict(self._judgement.fractional)

    @property
    def claimed_objective(self) -> Fraction | None:
        """As the solution file states it, or else at the point."""
        return self._judgement.claimed

    @property
    def gap(self) -> Fraction | None:
        """That, less the exact optimum."""
        claimed, optimum = self.claimed_objective, self.objective
        return None if claimed is None or optimum is None else claimed - optimum

    def __bool__(self) -> bool:
        return self._judgement.passes

    def __repr__(self) -> str:
        return "\n".join(
            [*self._judgement.lines(MOST_SHOWN), super().__repr__(), *self._comparison()]
        )

    def _repr_latex_(self) -> Any:
        return None

    def _comparison(self) -> list[str]:
        value, claimed, optimum = self._judgement.value, self.claimed_objective, self.objective
        if value is None or claimed is None or optimum is None:
            return []
        lines = []
        for title, own in {
            claimed: ("the claimed objective", claimed),
            value: ("the objective at the point", value),
        }.values():
            side = "above" if own > optimum else "below"
            gap = f"{side} the optimum by {shown(abs(own - optimum))}"
            lines.append(f"{title}, {shown(own)}, is {gap if own != optimum else 'the optimum'}")
        return lines


def _cut(lines: list[str], most: int | None) -> list[str]:
    rest = len(lines) - (most or len(lines))
    return [*lines[:most], f"  ... ({rest:,} more)"] if rest > 0 else lines


def shown(number: Number) -> str:
    text = number_text(number)
    return (
        f"{Plain().number(text)} (about {approximately(text)})"
        if "/" in text
        else Plain().number(text)
    )


def check(
    problem: Any,
    point: Any,
    method: str = "auto",
    time_limit: float | None = None,
    *,
    relax: bool = False,
    tolerance: Any = 0,
    **settings: Unpack[Settings],
) -> CheckResult:
    """The point is a solution file, or values by name or in order. Any float is taken as it prints.

    The result is true if no violation exceeds the `tolerance`. It lists them all, exactly.

    Examples:
        >>> judged = check(["p: 3 x <= 1"], {"x": 0.3334})
        >>> bool(judged), judged.violations, judged.feasible
        (False, {'p': Fraction(1, 5000)}, True)
    """
    options, floats = split_settings(method, settings)
    request = Request(None, options, time_limit, relax)
    with new_watch(time_limit) as watch:
        system = system_to_judge(problem_of(problem, floats))
        solution = solution_of(
            point, system, Floats("binary" if floats.rule == "binary" else "decimal")
        )
        judgement = Judgement(system, solution, relax, tolerance_of(tolerance))
        system = as_requested(system, request)
        return solve_from(system, judgement, request, watch)


def tolerance_of(given: Any) -> Number:
    if (tolerance := at_place(given, Floats("decimal"), "the tolerance")) < 0:
        raise InputError("the tolerance must be 0 or more")
    return tolerance


def system_to_judge(problem: object) -> System:
    if not isinstance(problem, System):
        raise InputError("check takes a linear system, and this is a matrix")
    if problem.later_objectives:
        raise InputError("check compares with one objective, and the system has several")
    return problem


def solution_of(point: Any, system: System, floats: Floats) -> Solution:
    names = dict.fromkeys(variable.name for variable in system.variables)
    if isinstance(point, str | PathLike):
        return read_solution(point, names)
    if not isinstance(point := _by_labels(point), Mapping):
        if len(values := as_vector(point, floats, "the point")) != len(names):
            raise InputError(
                f"the point has {len(values):,} values, for {counted(len(names), 'variable')}"
            )
        return Solution(dict(zip(names, values)))
    named = {name_of(key): value for key, value in point.items()}
    if unknown := [name for name in named if name not in names]:
        raise InputError(f"the problem has no variable {Plain().names(map(repr, unknown))}")
    return Solution(
        {name: at_place(v, floats, f"the value of {name!r}") for name, v in named.items()}
    )


def _by_labels(point: Any) -> Any:
    """cobra's solution, and pandas' values under labels that are not numbers, go by name."""
    point = getattr(point, "fluxes", point)
    for axis in point.axes if hasattr(point, "iloc") else ():
        if len(axis) == point.size and not all(isinstance(label, Integral) for label in axis):
            if len(set(axis)) < len(axis):
                raise InputError("the point has a label twice")
            return dict(zip(axis, flat_items(point, "the point")))
    return point


def solve_from(system: System, judgement: Judgement, request: Request, watch: Watch) -> CheckResult:
    session = Session(system, request.options.settled(None), watch)
    if not system.formulas:
        session.engine.start_near(Point(judgement.point), not judgement.violations)
    return CheckResult(answer(system, request, watch, session), judgement)
