"""VIPR 1.0: infeasibility, or an optimum, by one `lin` derivation or by those of a tree."""

from __future__ import annotations

from collections.abc import Mapping

from exactlp.arithmetic.numbers import Number, number_text
from exactlp.errors import InputError
from exactlp.exports.names import Lexicon, quoted, renamings
from exactlp.exports.statements import CONSTANT, ByCases, Contents, Sums
from exactlp.exports.vipr_tree import ABSURD, Derivation, Deriver
from exactlp.model.conditions import Condition, Objective
from exactlp.model.proofs import Point, Sum

_LEXICON = Lexicon(r"[^\s%{}]", r"[^\s%{}]", r"(?![A-Z]{3}$).+")  # a keyword is three capitals
_SENSES = {">=": "G", "=": "E", "<=": "L"}


def vipr_text(contents: Contents) -> str:
    proof, optimum, point = _proof(contents)
    given, f = contents.statements[0].given, contents.objective or Objective("minimize", {})
    variables, conditions = dict(given.variables), dict(given.conditions)
    notes = list(contents.caveats)

    # VIPR's objective has no constant, and its reference checker rejects an empty CON section.
    if f.constant or not conditions:
        variables[CONSTANT] = "one"
        conditions[CONSTANT] = Condition({CONSTANT: 1}, "=", 1, "bound", "one_eq")
        notes.append("The last variable is added: fixed at 1, it carries the objective's constant.")

    keys = sorted(conditions, key=lambda key: conditions[key].kind != "bound")
    rows, places = ({key: place for place, key in enumerate(own)} for own in (keys, variables))
    derivations = _derivations(proof, conditions, rows, optimum, f)
    names = [*(c.name for c in conditions.values()), "optimum" if optimum else "absurd"]
    steps = [f"step_{k}" for k in range(1, len(derivations))]
    columns, labels = (
        _LEXICON.identifiers([*variables.values()]),
        _LEXICON.identifiers(names + steps),
    )
    notes += renamings([*variables.values(), *names], columns + labels)
    label_of = dict(zip(conditions, labels))

    def row(label: str, c: Condition) -> str:
        terms = "OBJ" if optimum and c.terms is optimum.terms else _sparse(c.terms, places)
        return f"{label} {_SENSES[c.relation]} {number_text(c.value)}  {terms}"

    def derived(label: str, d: Derivation) -> str:
        cited = d.arguments
        words = [_sparse(cited, None)] if isinstance(cited, Mapping) else list(map(str, cited))
        return f"{row(label, d.condition)}  {{ {' '.join([d.rule, *words])} }} -1"

    integers = [str(place) for j, place in places.items() if j in given.integers]
    value = number_text((optimum or ABSURD).value)
    solution = dict(enumerate(point)) | {CONSTANT: int(CONSTANT in places)}
    lines = [
        f"% An exactlp certificate of the claim {contents.claim}.",
        *(f"% {note}" for note in notes),
        "VER 1.0",
        f"VAR {len(columns)}",
        *columns,
        "\n".join([f"INT {len(integers)}", *integers]),
        "OBJ min" if f.sense == "minimize" else "OBJ max",
        _sparse(f.terms | {CONSTANT: f.constant}, places),
        f"CON {len(conditions)} {sum(c.kind == 'bound' for c in conditions.values())}",
        *(row(label_of[key], conditions[key]) for key in keys),
        f"RTP range {value} {value}" if optimum else "RTP infeas",
        f"SOL 1\nbest {_sparse(solution, places)}" if optimum else "SOL 0",
        f"DER {len(derivations)}",
        *map(derived, [*labels[len(names) :], labels[len(conditions)]], derivations),
    ]
    return "\n".join(lines) + "\n"


def _derivations(
    proof: Sum | ByCases,
    conditions: Mapping[int, Condition],
    rows: Mapping[int, int],
    optimum: Condition | None,
    f: Objective,
) -> list[Derivation]:
    if isinstance(proof, ByCases):
        return Deriver(proof, rows, optimum).derivations
    # VIPR combines rows as written, and a slack is minus the row of a <=.
    sign = f.sign if optimum else 1
    factors = {rows[key]: sign * conditions[key].direction * w for key, w in proof.items()}
    factors |= {rows[CONSTANT]: f.constant} if optimum and f.constant else {}
    return [Derivation(optimum or ABSURD, "lin", factors)]


def _proof(contents: Contents) -> tuple[Sum | ByCases, Condition | None, Point]:
    """The proof and, for an optimum, the bound that it proves and the point."""
    claim, statements, _, _ = contents
    reason = "it states only that a linear system is infeasible, or has an attained optimum"
    if claim in ("infeasible", "optimal"):
        strict = [c.name for c in statements[0].given.conditions.values() if c.is_strict]
        match [(statement.proof, statement.goal) for statement in statements]:
            case _ if strict:
                reason = f"it has no strict inequalities, and {quoted(strict[0])} is one"
            case [(Sum() | ByCases() as proof, []), *_]:
                return proof, None, Point()
            case [(ByCases() as tree, [Condition() as bound]), (Point() as point, _)]:
                return tree, bound, point
            case [(Sums() as sums, [Condition() as bound]), (Point() as point, _)]:
                return sums[0], bound, point
    raise InputError(f"cannot export the claim {claim} to vipr: {reason}; use coq or smt2")


def _sparse(vector: Mapping[int, Number], places: Mapping[int, int] | None) -> str:
    pairs = sorted(
        (key if places is None else places[key], value) for key, value in vector.items() if value
    )
    return "  ".join([str(len(pairs)), *(f"{place} {number_text(a)}" for place, a in pairs)])
