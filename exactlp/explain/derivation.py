"""A certificate's multipliers as a sum that a person can check by eye."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from exactlp.arithmetic.numbers import Number, number_text
from exactlp.explain.notation import Plain
from exactlp.model.answer import Answer
from exactlp.model.conditions import REVERSED, Constraint
from exactlp.model.proofs import Sum

# A larger sum cannot be checked by eye.
_MOST_LINES = 12
_MOST_TERMS = 12


class Line(NamedTuple):
    factor: str
    terms: dict[str, str]
    relation: str
    value: str
    source: str


def derivations(answer: Answer) -> list[list[Line]]:
    """The sums that are short enough to show. The last line of each is its total."""
    parts, system, sums = answer.parts, answer.system, []
    if "proofs" in parts:
        targets = (
            c for row in system.goal if isinstance(row, Constraint) for c in row.inequalities()
        )
        sums = [(proof, target.direction < 0) for proof, target in zip(parts["proofs"], targets)]
    elif "multipliers" in parts and "conflict" in parts:
        sums = [(parts["multipliers"], True)]
    elif "multipliers" in parts and "objective" in parts and system.objective:
        sums = [(parts["multipliers"], system.objective.sense == "maximize")]
    found = (_sum(answer, used, upper) for used, upper in sums if 0 < len(used) <= _MOST_LINES)
    return [lines for lines in found if all(len(line.terms) <= _MOST_TERMS for line in lines)]


class Summand(NamedTuple):
    factor: Number
    terms: dict[str, Number]
    relation: str
    value: Number
    source: str


def _sum(answer: Answer, multipliers: Sum, upper: bool) -> list[Line]:
    variables, summands = answer.system.variables, []
    for (terms, relation, value, kind, name), factor in answer.summands(multipliers):
        named = {variables[j].name: a for j, a in terms.items()}
        source = "bound on " * (kind == "bound") + name
        summands.append(Summand(factor, named, relation, value, source))
    return summed(summands, upper)


def summed(summands: Sequence[Summand], upper: bool) -> list[Line]:
    """With every line turned to bound its left side from above, or every line from below."""
    lines: list[Line] = []
    total: dict[str, Number] = {}
    bound: Number = 0
    for factor, terms, relation, value, source in summands:
        if relation == "=":
            factor = -factor if upper else factor
        elif ("<" in relation) != upper:
            terms, value, relation = {v: -c for v, c in terms.items()}, -value, REVERSED[relation]
        for variable, coefficient in terms.items():
            total[variable] = total.get(variable, 0) + factor * coefficient
        bound += factor * value
        lines.append(Line(number_text(factor), _texts(terms), relation, number_text(value), source))
    used = {line.relation for line in lines}
    relation = next(r for r in ("<", ">", "<=", ">=", "=") if r in used)
    return [*lines, Line("", _texts(total), relation, number_text(bound), "")]


def _texts(terms: dict[str, Number]) -> dict[str, str]:
    return {name: number_text(value) for name, value in terms.items() if value}


def as_text(lines: Sequence[Line]) -> list[str]:
    plain = Plain()
    factors = [plain.number(line.factor) for line in lines[:-1]]
    bodies = [plain.condition(*line[1:4]) for line in lines]
    left, middle = max(map(len, factors)), max(map(len, bodies))
    rows = [
        f"  {factor:>{left}} * ( {body:<{middle}} )   {plain.name(line.source)}"
        for factor, body, line in zip(factors, bodies, lines)
    ]
    return [*rows, f"  {'-' * (left + middle + 7)}", f"  {'sum:':<{left + 5}}{bodies[-1]}"]
