"""The best value of the objective."""

from __future__ import annotations

from operator import mul

from exactlp.arithmetic.numbers import (
    Number,
    as_fraction,
    clear_denominators,
    field_for,
)
from exactlp.model.answer import Parts
from exactlp.model.conditions import Terms
from exactlp.model.proofs import Point, Proof
from exactlp.questions.question import SystemQuestion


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


def _value(terms: Terms, point: Point) -> Number:
    """With one gcd in all, as an optimal vertex has long denominators."""
    used = [j for j in terms if point[j]]
    numerators, denominator = clear_denominators([point[j] for j in used])
    factors, multiple = clear_denominators([terms[j] for j in used])
    field = field_for(denominator.bit_length() // 64)
    return field(sum(map(mul, factors, numerators)), multiple * denominator)
