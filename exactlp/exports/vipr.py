"""VIPR 1.0: infeasibility, or an optimum, by one `lin` derivation."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace

from exactlp.arithmetic.numbers import Number, number_text
from exactlp.errors import InputError
from exactlp.exports.names import Lexicon, quoted, renamings
from exactlp.exports.view import (
    WEAK,
    Condition,
    Consequence,
    Contradiction,
    Multipliers,
    Objective,
    View,
    Witness,
)

_LEXICON = Lexicon(r"[^\s%{}]", r"[^\s%{}]", r"(?![A-Z]{3}$).+")  # a keyword is three capitals
_SENSES = {">=": "G", "=": "E", "<=": "L"}


def vipr_text(view: View) -> str:
    multipliers, optimum, point = _proof(view)
    system, objective = view.systems[0], view.objective or Objective({}, 0, "<")
    variables, conditions = list(system.variables), list(system.conditions)
    cost, solution, notes = dict(objective.terms), dict(enumerate(point)), list(view.caveats)

    # VIPR combines rows as written, and a slack is minus the row of a <=.
    factors = {i: -w if conditions[i].relation == "<=" else w for i, w in multipliers.items()}
    if optimum and objective.better == ">":
        factors = {i: -w for i, w in factors.items()}

    # VIPR's objective has no constant, and its reference checker rejects an empty CON section.
    if objective.constant or not conditions:
        one = len(variables)
        cost[one], solution[one] = objective.constant, 1
        factors[len(conditions)] = objective.constant if optimum else 0
        variables.append("one")
        conditions.append(Condition({one: 1}, "=", 1, "one_eq", is_bound=True))
        notes.append("The last variable is added: fixed at 1, it carries the objective's constant.")

    derived = replace(optimum, name="optimum") if optimum else Condition({}, ">=", 1, "absurd")
    names = [condition.name for condition in (*conditions, derived)]
    columns, labels = _LEXICON.identifiers(variables), _LEXICON.identifiers(names)
    notes += renamings(variables + names, columns + labels)
    order = sorted(range(len(conditions)), key=lambda i: not conditions[i].is_bound)
    combination = _sparse({position: factors.get(i, 0) for position, i in enumerate(order)})
    value = number_text(derived.bound)
    lines = [
        f"% An exactlp certificate of the claim {view.claim}.",
        *(f"% {note}" for note in notes),
        "VER 1.0",
        f"VAR {len(columns)}",
        *columns,
        "INT 0",
        "OBJ min" if objective.better == "<" else "OBJ max",
        _sparse(cost),
        f"CON {len(conditions)} {sum(condition.is_bound for condition in conditions)}",
        *(_row(labels[i], conditions[i], _sparse(conditions[i].terms)) for i in order),
        f"RTP range {value} {value}" if optimum else "RTP infeas",
        f"SOL 1\nbest {_sparse(solution)}" if optimum else "SOL 0",
        "DER 1",
        f"{_row(labels[-1], derived, 'OBJ' if optimum else '0')}  {{ lin {combination} }} -1",
    ]
    return "\n".join(lines) + "\n"


def _proof(view: View) -> tuple[Multipliers, Condition | None, Sequence[Number]]:
    """The multipliers and, for an optimum, the bound that they prove and the point."""
    reason = "it states only that a linear system is infeasible, or has an attained optimum"
    if view.claim in ("infeasible", "optimal"):
        strict = [c.name for c in view.systems[0].conditions if c.relation in WEAK]
        match view.facts:
            case _ if strict:
                reason = f"it has no strict inequalities, and {quoted(strict[0])} is one"
            case [Contradiction(multipliers=multipliers), *_]:
                return multipliers, None, ()
            case [Consequence(goal=[bound], reason=[multipliers]), Witness(point=point)]:
                return multipliers, bound, point
    raise InputError(f"cannot export the claim {view.claim} to vipr: {reason}; use coq or smt2")


def _row(label: str, condition: Condition, terms: str) -> str:
    return f"{label} {_SENSES[condition.relation]} {number_text(condition.bound)}  {terms}"


def _sparse(vector: Mapping[int, Number]) -> str:
    pairs = [f"{index} {number_text(value)}" for index, value in vector.items() if value]
    return "  ".join([str(len(pairs)), *pairs])
