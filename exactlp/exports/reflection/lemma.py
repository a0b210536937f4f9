"""A statement as one run of a verified checker."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from exactlp.exports.reflection.formulas import (
    LEVEL,
    Comparison,
    Defined,
    Formula,
    Function,
    Problem,
    combined,
    joined,
    negation,
    substituted,
)
from exactlp.exports.reflection.from_points import Falsifier
from exactlp.exports.reflection.from_sums import Refuter
from exactlp.exports.reflection.tableau import Known, Placed, Step, assumed, placed
from exactlp.exports.statements import (
    CONSTANT,
    Approach,
    Counterexample,
    Statement,
    compared,
    improving,
)
from exactlp.model.conditions import REVERSED, Assertion, Terms
from exactlp.model.proofs import Point


class Lemma(NamedTuple):
    """For all values, the premise and the meanings of the definitions imply the goal.

    The checker is given those of the two hypotheses that there are. Without `values` the premise
    is the constraints, and the goal is what `Statement` has. With them the constraints are the
    first part of the goal, and each variable is replaced by its value.
    """

    premise: Formula | None
    definitions: Sequence[Function | Defined]
    goal: Formula | None
    values: Mapping[int, Terms] | None
    proof: Sequence[Placed]
    has_level: bool = False


def meanings_of(definitions: Sequence[Function | Defined]) -> Formula:
    return joined("and", [d.meaning() for d in definitions])


def lemma_of(statement: Statement, problem: Problem) -> Lemma:
    _, _, given, proof, parts = statement
    constraints = joined("and", problem.hypotheses)
    goal = joined("and", list(map(problem.formula, parts)))
    if isinstance(proof, Approach):
        return _approach(proof, problem, constraints)
    definitions = [d for d in problem.definitions if d not in problem.choices]
    meanings, known = _meanings(definitions)
    if isinstance(proof, Point):
        goal = negation(goal) if isinstance(proof, Counterexample) else goal
        own = goal if parts or isinstance(proof, Counterexample) else None
        point = given.cases.evaluate(proof).values if problem.choices else proof
        numbers = point if problem.choices else dict(zip(given.variables, proof))
        values = {j: combined([(1, {CONSTANT: numbers[j]})]) for j in problem.variables}
        (falsifier := Falsifier(values)).settle(meanings)
        falsifier.refute(denial := assumed(_both(constraints, own), False))
        return Lemma(
            None, definitions, own, values, _placed(falsifier.steps, denial, known, values)
        )
    own = None if statement.is_contradiction else goal
    premise, denial = assumed(constraints), assumed(goal, False)
    facts = _parts(premise, problem.hypotheses)
    names: list[int | Assertion] = [*given.conditions, *given.assertions]
    meanings |= dict(zip(problem.choices, facts[len(names) :]))
    steps = Refuter(problem, dict(zip(names, facts)), meanings, denial).steps(proof)
    return Lemma(constraints, definitions, own, None, _placed(steps, denial, [premise, *known], {}))


def _both(constraints: Formula, goal: Formula | None) -> Formula:
    return joined("and", [constraints, goal]) if goal else constraints


def _parts(conjunction: Known, parts: Sequence[Formula]) -> list[Known]:
    own = set(map(id, parts))
    return list(conjunction.conjuncts(lambda formula: id(formula) in own))


def _meanings(
    definitions: Sequence[Function | Defined],
) -> tuple[dict[Function | Defined, Known], list[Known]]:
    """That of each, and the hypothesis that has them all, if there are any."""
    parts = [d.meaning() for d in definitions]
    whole = assumed(joined("and", parts))
    return dict(zip(definitions, _parts(whole, parts))), [whole] * bool(parts)


def _placed(
    steps: Sequence[Step], denial: Known, given: Sequence[Known], values: Mapping[int, Terms]
) -> list[Placed]:
    return placed(steps, {known.slot: k for k, known in enumerate([denial, *given])}, values)


def _approach(way: Approach, problem: Problem, constraints: Formula) -> Lemma:
    """The solution is so many steps along a line. Their number is a max or a min in the level."""
    f, limit, point, toward = way
    beats = compared(f, improving(f), 0)
    goal = Comparison({**beats.terms, LEVEL: -1}, beats.relation, 0)

    def value_at(x: Point) -> Fraction:
        numbers: dict[int, Terms] = {j: {CONSTANT: a} for j, a in zip(problem.variables, x)}
        return Fraction(substituted(f.terms, numbers).get(CONSTANT, 0))

    start, rates = point, toward
    if limit is not None:
        start, rates = toward, Point(a - b for a, b in zip(point, toward))
    first, rate, t = value_at(start) + f.constant, value_at(rates), problem.new_column()
    steps: Terms = {LEVEL: 1 / rate, CONSTANT: -first / rate}  # to reach the level
    if limit is None:
        count = Function(t, "max", [{}, combined([(1, steps), (1, {CONSTANT: 1})])])
        premise = None
    else:
        count = Function(t, "min", [{CONSTANT: 1}, combined([(Fraction(1, 2), steps)])])
        premise = Comparison({LEVEL: 1}, REVERSED[beats.relation], limit)
    values = {
        j: combined([(1, {CONSTANT: a, t: b})]) for j, a, b in zip(problem.variables, start, rates)
    }
    meanings, known = _meanings([count])
    fixed, far, _ = meanings[count].conjuncts()
    falsifier = Falsifier(values)
    if premise:
        known.insert(0, assumed(premise))
        falsifier.learn(LEVEL, known[0])
        falsifier.learn(t, falsifier.prove_positive(count, meanings[count]))
    falsifier.learn(t, fixed)
    falsifier.learn(LEVEL, far)
    falsifier.refute(denial := assumed(_both(constraints, goal), False))
    return Lemma(
        premise, [count], goal, values, _placed(falsifier.steps, denial, known, values), True
    )
