"""Coq: the file for a problem with formulas."""

from __future__ import annotations

from certificates.formulas import TERMS
from exactlp.exports.cases_view import CasesView, Claim
from exactlp.exports.coq.by_reflection import library
from exactlp.exports.coq.formulas import AND, Writer, joined
from exactlp.exports.coq.syntax import Field
from exactlp.exports.coq.tree import Prover
from exactlp.exports.names import renamings

_FILE = """\
(* An exactlp certificate of the claim {claim}. Check it with coqc.

   Read part 1, the problem, and the statements of part 3. The rest needs no trust.
   {field.meaning}{caveats} *)

From Coq Require Import Decidable {imports}.
Local Open Scope {field.name}_scope.

(** * Part 1. The problem *)

{definitions}

(** * Part 2. Rules for cases, and the certificate's sums *)

{rules}
Module Certificate.
{leaves}
End Certificate.

(** * Part 3. The theorems *)

{theorems}
"""
_IMPORTS = {"Q": "QArith Qabs Qminmax Lqa", "R": "Reals Lra"}
_TACTICS = {
    "Q": {
        "abs": "apply Qabs_case; intro",
        "max": "generalize (Q.max_spec a b)",
        "min": "generalize (Q.min_spec a b)",
    },
    "R": {
        "abs": "unfold Rabs; destruct (Rcase_abs a)",
        "max": "unfold Rmax; destruct (Rle_dec a b)",
        "min": "unfold Rmin; destruct (Rle_dec a b)",
    },
}


def coq_cases_text(view: CasesView, field: Field) -> str:
    own, conditions = view.system.own, view.system.conditions
    labels = [c.name for c in conditions] + [row["name"] for row in view.problem["formulas"]]
    defined = [f"{'t' if d.kind in TERMS else 'f'}{k}" for k, d in enumerate(view.definitions, 1)]
    identifiers = field.lexicon.identifiers([*own, *defined, *labels])
    names = dict(zip([*own, *(d.name for d in view.definitions)], identifiers))
    writer, prover = Writer(view, names, field), Prover(view, field)
    parameters = f" ({' '.join(writer.parameters)} : {field.name})" if writer.parameters else ""
    lets = "".join(f"  let {name} := {body} in\n" for name, body in writer.bindings())
    named, hypotheses = identifiers[len(names) :], writer.hypotheses()
    body = "".join(f"  let {label} := {text} in\n" for label, text in zip(named, hypotheses))
    definitions = [f"(* {line} *)" for line in renamings([*own, *defined, *labels], identifiers)]
    body += "  " + joined(AND, named + hypotheses[len(named) :])
    definitions.append(f"Definition constraints{parameters} : Prop :=\n{lets}{body}.")
    applied = " ".join(["", *writer.parameters])

    def stated(title: str, formula: str) -> str:
        definition = f"\nDefinition {title}{parameters} : Prop :=\n{lets}  {names[formula]}."
        definitions.extend([definition] * (definition not in definitions))
        return title + applied

    def theorem(claim: Claim, quantifier: str, body: str, steps: list[str]) -> str:
        binder = f"{quantifier}{applied} : {field.name}, " if applied else ""
        proof = "".join(f"  {step}\n" for step in steps)
        return (
            f"(* {claim.meaning} *)\nTheorem {claim.name} :\n  {binder}{body}.\n"
            f"Proof.\n{proof}Qed.\nPrint Assumptions {claim.name}."
        )

    theorems, solves = [], f"constraints{applied}"
    if claim := view.refuted:
        goal = None if claim.name == "infeasible" else view.goal
        body = f"{solves} -> {stated('goal', goal)}" if goal else f"~ {solves}"
        theorems.append(theorem(claim, "forall", body, list(prover.refutation(goal))))
    if claim := view.witnessed:
        if claim.also:
            formula, truth = claim.also
            solves += f" {AND} " + (
                stated("optimum", formula) if truth else f"~ {stated('goal', formula)}"
            )
        theorems.append(
            theorem(
                claim, "exists", solves, list(prover.witness(view.certificate["point"], claim.also))
            )
        )
    return _FILE.format(
        claim=view.claim,
        field=field,
        imports=_IMPORTS[field.name],
        caveats="".join(f"\n   {caveat}" for caveat in view.caveats),
        definitions="\n".join(definitions),
        rules=_rules(field),
        leaves="\n".join(prover.leaves),
        theorems="\n\n".join(theorems),
    )


def _rules(field: Field) -> str:
    text = library("cases.v").replace("@T", field.name).replace("@=", field.equal)
    for function, tactic in _TACTICS[field.name].items():
        text = text.replace(f"@by_{function}", tactic).replace(
            f"@{function}", field.name + function
        )
    return text
