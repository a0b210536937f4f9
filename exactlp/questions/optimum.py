"""The best value of the objective."""

from __future__ import annotations

from collections.abc import Iterator
from operator import mul
from typing import TYPE_CHECKING

from exactlp.arithmetic.numbers import (
    Number,
    as_fraction,
    clear_denominators,
    field_for,
)
from exactlp.errors import InputError
from exactlp.model.answer import Answer, Parts
from exactlp.model.conditions import REVERSED, Objective, Terms
from exactlp.model.options import Request
from exactlp.model.proofs import Point, Proof
from exactlp.questions.question import SystemQuestion

if TYPE_CHECKING:
    from exactlp.exports.statements import ByCases, Hypotheses, Statement


class Optimum(SystemQuestion):
    def first_solve(self) -> Proof:
        f = self.problem.objective
        assert f is not None
        return self.engine.minimise(f.terms if f.sign > 0 else {j: -c for j, c in f.terms.items()})

    def complete(self, first: Proof) -> Parts:
        f, (claim, point, multipliers, toward) = self.problem.objective, first
        assert f is not None
        if claim == "unbounded":
            return {"claim": claim, "point": point, "ray": toward}
        attained = claim == "optimal"
        value = as_fraction(_value(f.terms, point if attained else toward) + f.constant)
        parts = {"claim": "optimal", "objective": value, "attained": attained, "point": point}
        return parts | {"multipliers": multipliers} | ({} if attained else {"limit_point": toward})

    @staticmethod
    def fits(answer: Answer, request: Request) -> bool:
        return answer.claim != "bound"

    @staticmethod
    def statements(answer: Answer) -> Iterator[Statement]:
        from exactlp.exports.statements import by_cases, hypotheses_of, in_order

        f, given = answer.system.objective, hypotheses_of(answer)
        assert f is not None
        if answer.system.formulas and answer.claim == "unbounded":
            raise InputError("cannot export the claim unbounded of a problem with formulas")
        f = f._replace(terms=in_order(given.cases.costs(f)))
        return optimum_statements(given, f, answer.parts, by_cases(answer))


def _value(terms: Terms, point: Point) -> Number:
    """With one gcd in all, as an optimal vertex has long denominators."""
    used = [j for j in terms if point[j]]
    numerators, denominator = clear_denominators([point[j] for j in used])
    factors, multiple = clear_denominators([terms[j] for j in used])
    field = field_for(denominator.bit_length() // 64)
    return field(sum(map(mul, factors, numerators)), multiple * denominator)


def optimum_statements(
    given: Hypotheses, f: Objective, parts: Parts, tree: ByCases | None = None
) -> Iterator[Statement]:
    """From the parts of an `optimal` or `unbounded` answer."""
    from exactlp.exports.statements import Approach, Statement, Sums, compared, improving, solvable

    if "bound" in parts and tree:
        no_better = compared(f, REVERSED[improving(f)] + "=", parts["bound"])
        yield Statement("bound", "No solution beats the bound.", given, tree, [no_better])
        if "point" in parts:
            equal = compared(f, "=", parts["objective"])
            yield Statement(
                "reached", "Some solution has this value.", given, parts["point"], [equal]
            )
        return
    point = parts["point"]
    if "ray" in parts:
        way = Approach(f, None, point, parts["ray"])
        yield Statement("unbounded", "Solutions beat every value.", given, way)
        return
    value, worse = parts["objective"], REVERSED[improving(f)]
    proof = tree or Sums([parts["multipliers"]])
    if parts["attained"]:
        no_better, equal = compared(f, worse + "=", value), compared(f, "=", value)
        yield Statement("optimal", "No solution beats the optimum.", given, proof, [no_better])
        yield Statement("attained", "Some solution attains the optimum.", given, point, [equal])
        return
    short = compared(f, worse, value)
    yield Statement("not_attained", "No solution reaches the optimum.", given, proof, [short])
    if tree:
        yield solvable("consistent", given, point)
    else:
        way = Approach(f, value, point, parts["limit_point"])
        yield Statement(
            "approached", "Solutions come arbitrarily close to the optimum.", given, way
        )
