"""VIPR 1.0: infeasibility, or an optimum, by one `lin` derivation."""

from __future__ import annotations

from collections.abc import Mapping

from exactlp.arithmetic.numbers import Number, number_text
from exactlp.errors import InputError
from exactlp.exports.names import Lexicon, quoted, renamings
from exactlp.exports.statements import CONSTANT, Contents, Sums
from exactlp.model.conditions import Condition, Objective
from exactlp.model.proofs import Point, Sum

_LEXICON = Lexicon(r"[^\s%{}]", r"[^\s%{}]", r"(?![A-Z]{3}$).+")  # a keyword is three capitals
_SENSES = {">=": "G", "=": "E", "<=": "L"}


def vipr_text(contents: Contents) -> str:
    multipliers, optimum, point = _proof(contents)
    given, f = contents.statements[0].given, contents.objective or Objective("minimize", {})
    variables, conditions = dict(given.variables), dict(given.conditions)
    notes = list(contents.caveats)

    # VIPR combines rows as written, and a slack is minus the row of a <=.
    sign = f.sign if optimum else 1
    factors = {key: sign * conditions[key].direction * w for key, w in multipliers.items()}

    # VIPR's objective has no constant, and its reference checker rejects an empty CON section.
    if f.constant or not conditions:
        variables[CONSTANT], factors[CONSTANT] = "one", f.constant if optimum else 0
        conditions[CONSTANT] = Condition({CONSTANT: 1}, "=", 1, "bound", "one_eq")
        notes.append("The last variable is added: fixed at 1, it carries the objective's constant.")

    def row(label: str, c: Condition, terms: str) -> str:
        return f"{label} {_SENSES[c.relation]} {number_text(c.value)}  {terms}"

    derived = optimum or Condition({}, ">=", 1)
    names = [*(c.name for c in conditions.values()), "optimum" if optimum else "absurd"]
    columns, labels = _LEXICON.identifiers([*variables.values()]), _LEXICON.identifiers(names)
    notes += renamings([*variables.values(), *names], columns + labels)
    rows = sorted(zip(conditions, labels), key=lambda pair: conditions[pair[0]].kind != "bound")
    places, value = {j: place for place, j in enumerate(variables)}, number_text(derived.value)
    combination = _sparse(factors, {key: place for place, (key, _) in enumerate(rows)})
    solution = dict(enumerate(point)) | {CONSTANT: int(CONSTANT in places)}
    lines = [
        f"% An exactlp certificate of the claim {contents.claim}.",
        *(f"% {note}" for note in notes),
        "VER 1.0",
        f"VAR {len(columns)}",
        *columns,
        "INT 0",
        "OBJ min" if f.sense == "minimize" else "OBJ max",
        _sparse(f.terms | {CONSTANT: f.constant}, places),
        f"CON {len(conditions)} {sum(c.kind == 'bound' for c in conditions.values())}",
        *(row(label, conditions[k], _sparse(conditions[k].terms, places)) for k, label in rows),
        f"RTP range {value} {value}" if optimum else "RTP infeas",
        f"SOL 1\nbest {_sparse(solution, places)}" if optimum else "SOL 0",
        "DER 1",
        f"{row(labels[-1], derived, 'OBJ' if optimum else '0')}  {{ lin {combination} }} -1",
    ]
    return "\n".join(lines) + "\n"


def _proof(contents: Contents) -> tuple[Sum, Condition | None, Point]:
    """The multipliers and, for an optimum, the bound that they prove and the point."""
    claim, statements, _, _ = contents
    reason = "it states only that a linear system is infeasible, or has an attained optimum"
    if claim in ("infeasible", "optimal"):
        strict = [c.name for c in statements[0].given.conditions.values() if c.is_strict]
        match [(statement.proof, statement.goal) for statement in statements]:
            case _ if strict:
                reason = f"it has no strict inequalities, and {quoted(strict[0])} is one"
            case [(Sum() as multipliers, _), *_]:
                return multipliers, None, Point()
            case [(Sums() as sums, [Condition() as bound]), (Point() as point, _)]:
                return sums[0], bound, point
    raise InputError(f"cannot export the claim {claim} to vipr: {reason}; use coq or smt2")


def _sparse(vector: Mapping[int, Number], places: Mapping[int, int]) -> str:
    pairs = sorted((places[key], value) for key, value in vector.items() if value)
    return "  ".join([str(len(pairs)), *(f"{place} {number_text(a)}" for place, a in pairs)])
