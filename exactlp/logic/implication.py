"""A goal follows from hypotheses exactly when each of its negations conflicts with them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction

from exactlp.cone.problem import Options
from exactlp.linear.certify import Certifier
from exactlp.linear.conditions import Condition, Conflict, constraint_conditions
from exactlp.linear.conflict import irreducible
from exactlp.linear.feasibility import find_point
from exactlp.linear.model import Constraint, System
from exactlp.sealing import Checked
from exactlp.watch import Watch

_NEGATIONS = {">=": ("<",), ">": ("<=",), "=": ("<", ">"), "<=": (">",), "<": (">=",)}


def answer_implication(
    hypotheses: System, goal: Sequence[Constraint], options: Options, watch: Watch
) -> Checked:
    options, size = options.settled(None), len(hypotheses.variables)
    certifier = Certifier(hypotheses, watch, goal)
    given = certifier.conditions
    witness = find_point(size, given, options, watch)
    if isinstance(witness, Conflict):
        return certifier.seal_conflict("implied", witness.multipliers, shrink=True)
    proofs = []
    for negation in _negations(goal):
        extended = [*given, negation]
        found = witness
        if not negation.holds(witness.values):
            outcome = find_point(size, extended, options, watch)
            if isinstance(outcome, Conflict):
                factors = irreducible(extended, outcome.multipliers, watch)
                own = factors.pop(len(given))  # when this is 1, the others prove the goal
                proofs.append(
                    certifier.multipliers({k: Fraction(v, own) for k, v in factors.items()})
                )
                continue
            found = outcome
        return certifier.seal("not-implied", point=certifier.vector(found.values))
    return certifier.seal("implied", point=certifier.vector(witness.values), proofs=proofs)


def _negations(goal: Sequence[Constraint]) -> Iterator[Condition]:
    for terms, relation, value, *_ in constraint_conditions(goal):
        for negated in _NEGATIONS[relation]:
            yield Condition(terms, negated, value)
