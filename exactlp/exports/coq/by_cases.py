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
    },
    "R": {
        "abs": "unfold Rabs; destruct (Rcase_abs a)",
        "max": "unfold Rmax; destruct (Rle_dec a b)",
        "min": "unfold Rmin; destruct (Rle_dec a b)",
    },
}


def coq_cases_text(contents: Contents, field: Field) -> str:
    """The statements share their hypotheses, and a goal is one formula or one condition."""
    given = contents.statements[0].given
    names, labels, comments = field.lexicon.names(given)
    writer, prover = Writer(given, names, field), Prover(given, field)
    problem, theorems = [f"(* {line} *)" for line in comments], []

    def defined(title: str, body: str, gap: str = "\n") -> str:
        lets = "".join(f"let {name} := {text} in\n  " for name, text in writer.bindings)
        problem.append(gap + layout.definition(title, writer.parameters, field, lets + body))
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
        text = layout.quantified(quantifier, writer.parameters, field, body)
        theorems.append(layout.theorem(statement, text, "\n  ".join(["", *steps]) + "\n"))
    support = _SUPPORT.format(rules=_rules(field), leaves="\n".join(prover.leaves))
    parts = "\n".join(problem), support, "\n\n".join(theorems)
    return layout.file_text(contents, field, _IMPORTS[field.name], *parts)


def _rules(field: Field) -> str:
    text = layout.library("cases.v").replace("@T", field.name).replace("@=", field.equal)
    for function, tactic in _TACTICS[field.name].items():
        text = text.replace(f"@by_{function}", tactic)
        text = text.replace(f"@{function}", field.name + function)
    return text
