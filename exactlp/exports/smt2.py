"""SMT-LIB 2.6 in QF_LRA: each fact as checks with their expected status."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from exactlp.arithmetic.numbers import Number, integer_text
from exactlp.exports.names import Lexicon, renamings
from exactlp.exports.view import (
    WEAK,
    Approach,
    Condition,
    Consequence,
    Contradiction,
    Counterexample,
    Fact,
    System,
    Tightness,
    View,
    Witness,
)

# Each solver has symbols of its own, and bars do not help: |and| is `and`. None is one letter with
# digits. Those that start with @ or . belong to the solver too.
_LEXICON = Lexicon(r"[^@.]", r"[^|\\]", r"[A-Za-z][0-9]*")


def smt2_text(view: View) -> str:
    return file_of(
        view.claim,
        view.caveats,
        [list(_script(*check)) for fact in view.facts for check in _checks(fact)],
    )


def file_of(claim: str, caveats: Sequence[str], scripts: Sequence[Sequence[str]]) -> str:
    lines = [
        f"; An exactlp certificate of the claim {claim}.",
        "; The claim holds if every check-sat answers with the status that is set before it.",
        *(f"; {caveat}" for caveat in caveats),
        "(set-info :smt-lib-version 2.6)",
        "(set-logic QF_LRA)",
    ]
    for script in scripts:
        lines += ["", *(["(push 1)", *script, "(pop 1)"] if len(scripts) > 1 else script)]
    return "\n".join([*lines, "(exit)"]) + "\n"


def symbols_for(names: Sequence[str]) -> tuple[list[str], list[str]]:
    """Distinct symbols, and comments on those that had to change."""
    identifiers = _LEXICON.identifiers(names)
    symbols = [s if re.fullmatch(r"[A-Za-z]\w*", s, re.ASCII) else f"|{s}|" for s in identifiers]
    return symbols, renamings(names, identifiers)


def _checks(fact: Fact) -> Iterator[tuple[str, str, System, Sequence[Condition], bool]]:
    """For each check: its meaning, status, system, further conditions, and whether to deny them."""
    meaning, system = fact.meaning, fact.system
    match fact:
        case Witness():
            yield meaning, "sat", system, fact.also, False
        case Contradiction():
            yield meaning, "unsat", system, (), False
        case Counterexample():
            yield meaning, "sat", system, fact.goal, True
        case Consequence() | Tightness():
            yield meaning, "unsat", system, fact.goal, True
        case Approach():
            # As it stands this needs a quantifier. By convexity it is the same as two checks.
            yield f"{meaning} First, there is a solution.", "sat", system, (), False
            weak = [
                replace(c, relation=WEAK.get(c.relation, c.relation)) for c in system.conditions
            ]
            if fact.limit is None:
                meaning = "Second, along some ray no slack falls and the objective improves."
                weak = [replace(condition, bound=0) for condition in weak]
                target = Condition(fact.objective.terms, fact.objective.better, 0)
            else:
                meaning = "Second, with strict inequalities made weak the optimum is attained."
                target = fact.objective.compared("=", fact.limit)
            yield meaning, "sat", replace(system, conditions=weak), [target], False


def _script(
    meaning: str, status: str, system: System, further: Sequence[Condition], deny: bool
) -> Iterator[str]:
    # One namespace serves variables and named formulas.
    names = [*system.variables, *(condition.name for condition in system.conditions)]
    symbols, comments = symbols_for(names)
    variables, labels = symbols[: len(system.variables)], symbols[len(system.variables) :]
    yield from (f"; {line}" for line in (meaning, *comments))
    yield from (f"(declare-fun {variable} () Real)" for variable in variables)
    for label, condition in zip(labels, system.conditions):
        yield f"(assert (! {relation_text(condition, variables)} :named {label}))"
    if further or deny:
        conjunction = applied("and", [relation_text(c, variables) for c in further], "true")
        yield f"(assert (not {conjunction}))" if deny else f"(assert {conjunction})"
    yield f"(set-info :status {status})"
    yield "(check-sat)"


def relation_text(condition: Condition, variables: Sequence[str]) -> str:
    sign = "distinct" if condition.relation == "!=" else condition.relation
    return f"({sign} {sum_text(condition, variables)} {_number(condition.bound)})"


def sum_text(condition: Condition, variables: Sequence[str]) -> str:
    terms = [
        variables[j] if a == 1 else f"(* {_number(a)} {variables[j]})"
        for j, a in condition.terms.items()
    ]
    if condition.constant:
        terms.append(_number(condition.constant))
    return applied("+", terms, "0")


def applied(operator: str, arguments: Sequence[str], neutral: str) -> str:
    """The standard wants at least two arguments."""
    if len(arguments) > 1:
        return f"({operator} {' '.join(arguments)})"
    return arguments[0] if arguments else neutral


def _number(value: Number) -> str:
    text = integer_text(abs(value.numerator))
    if value < 0:
        text = f"(- {text})"
    return text if value.denominator == 1 else f"(/ {text} {integer_text(value.denominator)})"
