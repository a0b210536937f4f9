"""Which variables take one value over the whole feasible set?"""

from __future__ import annotations

from collections.abc import Iterator
from random import Random
from typing import TYPE_CHECKING

from exactlp.model.answer import Answer, Parts
from exactlp.model.proofs import Proof, Sum, Values
from exactlp.questions.question import SystemQuestion
from exactlp.solvers.affine_hull import Hull

if TYPE_CHECKING:
    from exactlp.explain.listing import Section
    from exactlp.explain.notation import Plain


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
        return [notation.titled(f"pinned ({len(values)})", notation.assignments(values))]

    @staticmethod
    def listing(answer: Answer) -> Iterator[Section]:
        yield "pinned", list(answer.texts("pinned").items())
