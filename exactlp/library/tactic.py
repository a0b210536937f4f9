"""The questions of the Lean tactic, and the scripts that answer them. See lean/ExactLP."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from exactlp.arithmetic.numbers import number_from_text, number_text
from exactlp.errors import InputError
from exactlp.exports.reflection.formulas import Comparison, Connective, Formula, Problem, combined
from exactlp.exports.reflection.from_sums import Refuter
from exactlp.exports.reflection.tableau import Known, Leaf, Place, Placed, assumed, placed
from exactlp.exports.statements import CONSTANT, by_cases, hypotheses_of
from exactlp.library.request import answer
from exactlp.model.answer import Json
from exactlp.model.conditions import Assertion, Constraint, Row, Variable
from exactlp.model.formulas import Definitions
from exactlp.model.options import Options, Request
from exactlp.model.system import System
from exactlp.watch import Watch

_VERSION = 1


def reply(question: Json, watch: Watch) -> Json:
    """A point where the goal fails; or the steps of a refutation, and the hypotheses used."""
    if question["version"] != _VERSION:
        raise InputError("the Lean package and the command are of different versions")
    roots = [assumed(_formula(question["goal"]), False)]
    roots += (assumed(_formula(tree)) for tree in question["given"])
    facts = [fact for root in roots for fact in root.conjuncts() if fact.shape()[0] != "true"]
    variables = [
        Variable(f"x{j}", {}, integer=j < question["integers"])
        for j in range(question["variables"])
    ]
    definitions = Definitions()
    rows = [_row(f"h{k}", fact, definitions) for k, fact in enumerate(facts)]
    found = answer(System(variables, rows, None, definitions), Request(None, Options()), watch)
    if "conflict" not in found.parts:
        return {"point": list(map(number_text, found.parts["point"]))}
    by_name = dict(zip((row.name for row in rows), facts))
    given = hypotheses_of(found)
    stated: dict[int | Assertion, Known] = {k: by_name[c.name] for k, c in given.conditions.items()}
    stated |= {row: by_name[row.name] for row in given.assertions}
    refuter = Refuter(Problem(given, shares=False), stated, {}, roots[0])
    steps = refuter.steps(by_cases(found) or found.parts["multipliers"])
    cited = {k.slot for step in steps if isinstance(step, Leaf) for _, k in step.summands}
    cited |= {by_name[name].slot for name in found.parts["conflict"]}
    script = placed(steps, {root.slot: k for k, root in enumerate(roots)}, {})
    return {
        "steps": list(map(_step, script)),
        "used": [k for k, root in enumerate(roots[1:]) if root.slot in cited],
    }


def _formula(tree: Sequence[Any]) -> Formula:
    kind, *parts = tree
    if kind not in ("<=", "<", "="):
        return Connective(kind, list(map(_formula, parts)))
    terms = combined((number_from_text(factor), {j: 1}) for j, factor in parts[0])
    constant = terms.pop(CONSTANT, 0)
    return Comparison(terms, kind, -constant)


def _row(name: str, fact: Known, definitions: Definitions) -> Row:
    if fact.shape()[0] != "comparison":
        return Assertion(name, _defined(fact, definitions))
    terms, relation, value, _ = fact.comparison()
    return Constraint(name, terms, {relation: value})


def _defined(fact: Known, definitions: Definitions) -> str:
    """In the shape that the checker gives it, so that the cases of the two agree."""
    kind, parts = fact.shape()
    if kind == "comparison":
        terms, relation, value, _ = fact.comparison()
        return definitions.define(relation, ({f"x{j}": a for j, a in terms.items()}, -value))
    names = (_defined(assumed(*part), definitions) for part in parts)
    return definitions.define("or" if kind == "or" else "and", *names)


def _step(step: Placed) -> str:
    if isinstance(c := step.formula, Comparison):
        terms = " + ".join(f"{number_text(a)} * x{j}" for j, a in c.terms.items())
        return f"{step.kind} {terms} {'≤' if c.relation == '<=' else '≥'} {number_text(c.value)}"
    places = list(_places(step.places))
    multiples = (f"{number_text(factor)} * {place}" for factor, place in zip(step.factors, places))
    return f"{step.kind} {' + '.join(multiples) or places[0]}"


def _places(places: Sequence[Place]) -> Iterator[str]:
    return (f"#{slot}:{path}" if path else f"#{slot}" for slot, path in places)
