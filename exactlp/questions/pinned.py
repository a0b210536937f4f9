"""Which variables take one value over the whole feasible set?"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from random import Random
from typing import TYPE_CHECKING

from exactlp.arithmetic.numbers import Number
from exactlp.model.answer import Answer, Parts
from exactlp.model.conditions import Condition
from exactlp.model.proofs import Proof, Sum, Values, nonzeros
from exactlp.questions.question import SystemQuestion
from exactlp.solvers.affine_hull import Hull

if TYPE_CHECKING:
    from exactlp.explain.listing import Section
    from exactlp.explain.notation import Plain
    from exactlp.exports.statements import Statement


class Pinned(SystemQuestion):
    shows_its_proof = False

    def first_solve(self) -> Proof:
        return self.engine.interior()

    def complete(self, first: Proof) -> Parts:
        hull, random = Hull(self.problem, first, self.watch), Random(0)
        direction = hull.direction(random)
        while not hull.pins(j for j, rate in enumerate(direction) if not rate):
            direction = hull.direction(random)
        has_inequality = any(self.problem.condition(k).relation != "=" for k in first.multipliers)
        return {
            "claim": "pinned",
            "pinned": Values({j: first.point[j] for j in sorted(hull.proofs)}),
            "point": first.point,
            "other_point": hull.step(direction),
            "multipliers": first.multipliers if has_inequality else Sum(),
            "proofs": list(hull.proofs.values()),
        }

    @staticmethod
    def summary(answer: Answer, notation: Plain) -> list[str]:
        values = answer.texts("pinned")
        lines = [notation.titled(f"pinned ({len(values)})", notation.assignments(values))]
        if (unique := is_unique(answer)) is not None:
            lines.append(notation.words(f"the optimum is {'' if unique else 'not '}unique"))
        return lines

    @staticmethod
    def listing(answer: Answer) -> Iterator[Section]:
        yield "pinned", list(answer.texts("pinned").items())

    @staticmethod
    def statements(answer: Answer) -> Iterator[Statement]:
        from exactlp.exports.statements import Statement, Sums, hypotheses_of

        parts, given, sums = answer.parts, hypotheses_of(answer), _pinning_sums(answer)
        proofs = Sums(_admissible(answer, sums[j], sign) for j in sums for sign in (1, -1))
        goal = [Condition({j: 1}, "=", parts["point"][j]) for j in sums]
        yield Statement("pinned", "These variables take one value.", given, proofs, goal)
        for key in ("point", "other_point"):
            goal = [Condition({j: 1}, "=", x) for j, x in enumerate(parts[key]) if j not in sums]
            meaning = "One of two solutions that differ in every other variable."
            yield Statement(f"free_at_{key}", meaning, given, parts[key], goal)


def is_unique(answer: Answer) -> bool | None:
    """Whether there is just one optimal point, if that is what was asked."""
    if answer.claim != "pinned" or not answer.held or any(f != 1 for f, _ in answer.held):
        return None
    return len(answer.parts["pinned"]) == len(answer.system.variables)


def _pinning_sums(answer: Answer) -> dict[int, Sum]:
    """For each pinned variable, factors of either sign whose sum is the variable less its value."""
    sums: dict[int, Sum] = {}
    for proof in answer.parts["proofs"]:
        factors: dict[int, Number] = defaultdict(int, proof)
        total: dict[int, Number] = defaultdict(int)
        for condition, factor in answer.summands(proof):
            for j, entry in condition.terms.items():
                total[j] += factor * condition.direction * entry
        new = next(j for j, entry in total.items() if entry and j not in sums)
        for j in total.keys() & sums.keys():
            for key, factor in sums[j].items():
                factors[key] -= total[j] * factor
        sums[new] = Sum({key: Fraction(w) / total[new] for key, w in factors.items() if w})
    return sums


def _admissible(answer: Answer, factors: Sum, sign: int) -> Sum:
    """sign · factors, plus the sum that is 0 until no inequality has a negative factor."""
    zero = answer.parts["multipliers"]
    inequalities = (key for key in factors if answer.condition(key).relation != "=")
    times = max([0, *(-sign * factors[key] / zero[key] for key in inequalities)])
    keys = sorted({*factors, *zero})
    return Sum(nonzeros((k, sign * factors.get(k, 0) + times * zero.get(k, 0)) for k in keys))
