"""Coq: a theorem for each statement about formulas, proved step by step."""

from __future__ import annotations

from exactlp.exports.coq import layout
from exactlp.exports.coq.formulas import Writer
from exactlp.exports.coq.syntax import AND, Field, joined
from exactlp.exports.coq.tree import Prover
from exactlp.exports.statements import ByCases, Contents, Counterexample
from exactlp.model.proofs import Point

_SUPPORT = """\
(** * Part 2. Rules for cases, and the certificate's sums *)

{rules}
Module Certificate.
{leaves}
End Certificate."""
_IMPORTS = {"Q": "Decidable QArith Qabs Qminmax Lqa", "R": "Decidable Reals Lra"}
_TACTICS = {
    "Q": {
        "abs": "apply Qabs_case; intro",
        "max": "generalize (Q.max_spec a b)",
        "min": "generalize (Q.min_spec a b)",
        "sum": "rewrite inject_Z_plus, inject_Z_mult",
        "order": "rewrite Zle_Qle; trivial",
    },
    "R": {
        "abs": "unfold Rabs; destruct (Rcase_abs a)",
        "max": "unfold Rmax; destruct (Rle_dec a b)",
        "min": "unfold Rmin; destruct (Rle_dec a b)",
        "sum": "rewrite plus_IZR, mult_IZR",
        "order": "apply IZR_le",
    },
}


def coq_cases_text(contents: Contents, field: Field) -> str:
    """The statements share their hypotheses, and a goal is one formula or one condition."""
    given = contents.statements[0].given
    lexicon = field.lexicon
    if has_integers := any(j in given.integers for j in given.variables):
        lexicon = lexicon._replace(safe=f"(?!Z$)(?:{lexicon.safe})")
    names, labels, comments = lexicon.names(given)
    integers = {names[j] for j in given.variables if j in given.integers}
    # In R the sign = would take an integer's type from its left side, so there the map is written.
    mapped = {j: f"(IZR {names[j]})" for j in given.variables if names[j] in integers}
    writer = Writer(given, names | mapped if field.name == "R" else names, field)
    writer.parameters, prover = [names[j] for j in writer.columns], Prover(given, field)
    problem, theorems = [f"(* {line} *)" for line in comments], []
    if has_integers and field.name == "Q":
        problem.append("(* A variable of type Z is an integer. In a sum it is that rational. *)")
        problem.append("Local Coercion inject_Z : Z >-> Q.")

    def defined(title: str, body: str, gap: str = "\n") -> str:
        lets = "".join(f"let {name} := {text} in\n  " for name, text in writer.bindings)
        problem.append(
            gap + layout.definition(title, writer.parameters, field, lets + body, integers)
        )
        return " ".join([title, *writer.parameters])

    body = "".join(f"let {name} := {text} in\n  " for name, text in zip(labels, writer.hypotheses))
    solves = defined(given.name, body + joined(AND, labels + writer.hypotheses[len(labels) :]), "")
    for statement in contents.statements:
        proof, goal = statement.proof, statement.goal[0] if statement.goal else None
        if isinstance(proof, ByCases):
            body = f"{solves} -> {defined('goal', writer.fact(goal))}" if goal else f"~ {solves}"
            quantifier, steps = "forall", prover.refutation(proof, goal)
        else:
            assert isinstance(proof, Point)
            title, denial = ("goal", "~ ") if isinstance(proof, Counterexample) else ("optimum", "")
            body = f"{solves} {AND} {denial}{defined(title, writer.fact(goal))}" if goal else solves
            quantifier, steps = "exists", prover.witness(proof, goal)
        text = layout.quantified(quantifier, writer.parameters, field, body, integers)
        theorems.append(layout.theorem(statement, text, "\n  ".join(["", *steps]) + "\n"))
    rules = _rules("cases.v", field) + (_rules("integers.v", field) if has_integers else "")
    support = _SUPPORT.format(rules=rules, leaves="\n".join(prover.leaves))
    parts = "\n".join(problem), support, "\n\n".join(theorems)
    return layout.file_text(contents, field, _IMPORTS[field.name], *parts)


def _rules(file: str, field: Field) -> str:
    text = layout.library(file).replace("@Z", field.embedding)
    text = text.replace("@T", field.name).replace("@=", field.equal)
    for function, tactic in _TACTICS[field.name].items():
        text = text.replace(f"@by_{function}", tactic)
        text = text.replace(f"@{function}", field.name + function)
    return text
