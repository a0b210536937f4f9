"""The bound or the contradiction alone, from the hypotheses that its proof uses."""

from __future__ import annotations

from dataclasses import replace

from exactlp.errors import InputError
from exactlp.exports.view import (
    Condition,
    Consequence,
    Contradiction,
    Fact,
    Multipliers,
    System,
    Tightness,
    View,
)

CAVEAT = "Only the hypotheses that the proof uses are kept."


def core_of(view: View) -> View:
    fact = view.facts[0]
    if view.claim in ("ranges", "max-support") or not isinstance(
        fact, Contradiction | Consequence | Tightness
    ):
        raise no_core(view.claim)
    sums = [fact.multipliers] if not isinstance(fact, Consequence) else fact.reason
    assert not isinstance(sums, Contradiction)
    rows = {i: place for place, i in enumerate(sorted({i for factors in sums for i in factors}))}
    goal = [] if isinstance(fact, Contradiction) else fact.goal
    kept = [fact.system.conditions[i] for i in rows]
    columns = {
        j: place for place, j in enumerate(sorted({j for c in (*kept, *goal) for j in c.terms}))
    }

    def moved(condition: Condition) -> Condition:
        return replace(condition, terms={columns[j]: a for j, a in condition.terms.items()})

    def renumbered(factors: Multipliers) -> Multipliers:
        return {rows[i]: factor for i, factor in factors.items()}

    system = System(
        fact.system.name, [fact.system.variables[j] for j in columns], list(map(moved, kept))
    )
    core: Fact
    if isinstance(fact, Consequence):
        core = replace(
            fact, system=system, goal=list(map(moved, goal)), reason=list(map(renumbered, sums))
        )
    elif isinstance(fact, Tightness):
        core = replace(
            fact,
            system=system,
            tight=[rows[i] for i in fact.tight],
            multipliers=renumbered(sums[0]),
        )
    else:
        core = replace(fact, system=system, multipliers=renumbered(sums[0]))
    return View(view.claim, [core], [*view.caveats, CAVEAT])


def no_core(claim: str) -> InputError:
    return InputError(f"--core is for one bound or contradiction, and the claim {claim} is neither")
