"""Is there a point?"""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from exactlp.model.answer import Answer, Parts
from exactlp.model.proofs import Proof
from exactlp.model.system import number_of
from exactlp.questions.question import SystemQuestion

if TYPE_CHECKING:
    from exactlp.exports.statements import Statement


class Feasibility(SystemQuestion):
    def complete(self, first: Proof) -> Parts:
        return {"claim": "feasible", "point": first.point}

    @staticmethod
    def statements(answer: Answer) -> Iterator[Statement]:
        from exactlp.exports.names import quoted
        from exactlp.exports.statements import Statement, hypotheses_of, solvable, unsolvable

        parts, given = answer.parts, hypotheses_of(answer)
        if "point" in parts:
            yield solvable("feasible", given, parts["point"])
            return
        yield unsolvable(given, answer)
        # A member of the conflict is a constraint with all of its sides, or one bound.
        owners = {k: k if c.kind == "bound" else number_of(k) for k, c in given.conditions.items()}
        members = dict.fromkeys(owners[key] for key in sorted(parts.get("multipliers", ())))
        keys = [key for key, owner in owners.items() if owner in members]
        named = zip(members, parts["conflict"], parts.get("points", ()))
        for k, (out, label, values) in enumerate(named, 1):
            rest = given.only(f"others_{k}", (key for key in keys if owners[key] != out))
            meaning = f"Without {quoted(label)} the conflict has a solution."
            yield Statement(f"needed_{k}", meaning, rest, given.point(values))
