"""The bound or the contradiction alone, from the hypotheses that its proof uses."""

from __future__ import annotations

from exactlp.errors import InputError
from exactlp.exports.statements import (
    Approach,
    ByCases,
    Contents,
    Hypotheses,
    Statement,
    Sums,
    ZeroSum,
)
from exactlp.model.cases import Fact
from exactlp.model.conditions import Condition
from exactlp.model.proofs import Point, Split, Sum

_CAVEAT = "Only the hypotheses that the proof uses are kept."


def core_of(contents: Contents) -> Contents:
    """Its first statement, which must be about every solution."""
    claim, [statement, *_], caveats, _ = contents
    if isinstance(statement.proof, Point | Approach):
        raise InputError(
            f"--core is for one bound or contradiction, and the claim {claim} is neither"
        )
    return Contents(claim, [narrowed(statement)], [*caveats, _CAVEAT])


def narrowed(statement: Statement) -> Statement:
    """One about every solution, with the hypotheses and variables that its proof uses."""
    given, origins = statement.given, set()
    facts: set[Fact] = set()
    mentioned = list(statement.goal)
    match statement.proof:
        case (Sum() as multipliers) | ZeroSum(_, multipliers):
            facts = set(multipliers)
        case Sums() as sums:
            facts = {key for multipliers in sums for key in multipliers}
        case ByCases() as steps:
            reasons = [reason for step in steps for _, _, reason in step.summands]
            reasons += (step.split for step in steps if step.split)
            facts, origins = {r.fact for r in reasons}, {r.origin for r in reasons}
            mentioned += (c for step in steps for _, c, _ in step.summands)
            mentioned += (step.dichotomy.condition for step in steps if step.dichotomy)
    conditions = {key: c for key, c in given.conditions.items() if key in facts}
    assertions = [row for row in given.assertions if row in origins]
    mentioned += [*conditions.values(), *(row.holds for row in assertions)]
    names = {fact.name for fact in facts if isinstance(fact, Split)}
    names.update(name for name in mentioned if isinstance(name, str))
    columns = {j for c in mentioned if isinstance(c, Condition) for j in c.terms}
    definitions = []
    for d in reversed(given.definitions):
        if d.name in names or given.cases.columns.get(d.name) in columns:
            definitions.append(d)
            names.update(given.cases.operands[d.name])
            columns.update(j for terms, _ in given.cases.expressions[d.name] for j in terms)
    variables = {j: name for j, name in given.variables.items() if j in columns}
    kept = Hypotheses(given.name, variables, conditions, assertions, definitions[::-1], *given[-2:])
    return statement._replace(given=kept)
