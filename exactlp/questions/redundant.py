"""Constraints that can be dropped together, such that no more can."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from exactlp.model.answer import Answer, Parts
from exactlp.model.proofs import Point, Proof, nonzeros
from exactlp.model.system import number_of
from exactlp.questions.question import SystemQuestion
from exactlp.solvers.engine import Engine
from exactlp.solvers.redundancy import follows, sift

if TYPE_CHECKING:
    from exactlp.explain.listing import Section
    from exactlp.explain.notation import Plain
    from exactlp.exports.statements import Statement


class Redundant(SystemQuestion):
    shows_its_proof = False

    def first_solve(self) -> Proof:
        self.engine = Engine(self.problem, self.request.options, self.watch)  # one to use up
        self.engine.is_warm = True
        return self.engine.point()

    def complete(self, first: Proof) -> Parts:
        engine, rows = self.engine, dict(self.problem.numbered())
        proofs, points = sift(engine, first.point)
        for number, own in proofs.items():
            if any(number_of(key) in proofs for proof in own for key in proof):  # dropped since
                found = follows(rows[number], engine, first.point)
                assert not isinstance(found, Point)
                proofs[number] = found
        return {
            "claim": "redundant",
            "redundant": [rows[number].name for number in sorted(proofs)],
            "point": first.point,
            "proofs": [proof for number in sorted(proofs) for proof in proofs[number]],
            "points": [nonzeros(enumerate(points[number])) for number in sorted(points)],
        }

    @staticmethod
    def summary(answer: Answer, notation: Plain) -> list[str]:
        return [notation.counted("redundant", answer.parts["redundant"])]

    @staticmethod
    def listing(answer: Answer) -> Iterator[Section]:
        yield "redundant", [(name, "") for name in answer.parts["redundant"]]

    @staticmethod
    def statements(answer: Answer) -> Iterator[Statement]:
        from exactlp.exports.names import quoted
        from exactlp.exports.statements import Counterexample, Statement, Sums, hypotheses_of

        parts, given, numbers = answer.parts, hypotheses_of(answer), answer.system.numbers
        dropped = {numbers[name] for name in parts["redundant"]}
        kept = given.only("kept", (k for k in given.conditions if number_of(k) not in dropped))
        goal = [c for key, c in given.conditions.items() if key not in kept.conditions]
        meaning = "The constraints that are kept imply those that are dropped."
        yield Statement("redundant", meaning, kept, Sums(parts["proofs"]), goal)
        needed = ((n, row) for n, row in answer.system.numbered() if n not in dropped)
        for k, ((number, row), values) in enumerate(zip(needed, parts["points"]), 1):
            rest = kept.only(f"others_{k}", (i for i in kept.conditions if number_of(i) != number))
            own = [c for key, c in kept.conditions.items() if key not in rest.conditions]
            meaning = f"The others that are kept do not imply {quoted(row.name)}."
            yield Statement(f"needed_{k}", meaning, rest, Counterexample(given.point(values)), own)
