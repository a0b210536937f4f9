"""Coq: a theorem for each fact, proved by reflection.

The conditions are written twice, as propositions and as data. `checker.v` proves that a test on
the data implies each kind of fact, `vm_compute` runs the test, and Coq's kernel sees that the
data means the propositions.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from importlib.resources import files

from exactlp.exports.coq import syntax
from exactlp.exports.coq.syntax import Field
from exactlp.exports.names import renamings
from exactlp.exports.view import (
    Approach,
    Consequence,
    Contradiction,
    Counterexample,
    Fact,
    System,
    Tightness,
    View,
    Witness,
)

_FILE = """\
(* An exactlp certificate of the claim {claim}. Check it with coqc.

   Read part 1, the problem, and part 3, the theorems. Part 2 needs no trust.
   {field.meaning}{caveats} *)

From Coq Require Import {field.imports}.
From Coq Require Strings.Byte.
Import ListNotations.
Local Open Scope {field.name}_scope.

(** * Part 1. The problem *)

{definitions}

(** * Part 2. A verified checker, and the certificate's numbers *)

{checker}
Module Certificate.
Import Coq.Init.Byte Checker.
Local Open Scope Q_scope.

{data}

End Certificate.

(* Matching data to statements must not unfold the arithmetic, which would take long. *)
Local Strategy opaque [{opaque}].

(** * Part 3. The theorems *)

{theorems}
"""
OPAQUE = {"Q": "Qplus Qminus Qmult Qopp Qle Qlt Qeq", "R": "Rminus Rdiv Rle Rge Rgt IZR"}


def coq_text(view: View, field: Field) -> str:
    if field is syntax.REALS:
        view = replace(
            view, facts=[f.as_consequence() if isinstance(f, Tightness) else f for f in view.facts]
        )
    width = max(len(system.variables) for system in view.systems)
    sums = syntax.Sums()
    lemmas = [_lemma(fact, field, sums) for fact in view.facts]
    data = [
        "\n".join(f"Definition v{j} := Var {syntax.index(j)}." for j in range(width)),
        *(
            f"Definition {system.name} : list condition := {syntax.data(system.conditions)}."
            for system in view.systems
        ),
        *sums.definitions(),
        *lemmas,
    ]
    return _FILE.format(
        claim=view.claim,
        caveats="".join(f"\n   {caveat}" for caveat in view.caveats),
        definitions="\n\n".join(_definition(system, field) for system in view.systems),
        checker="\n".join(map(library, ["checker.v", *["reals.v"] * (field is syntax.REALS)])),
        field=field,
        opaque=OPAQUE[field.name],
        data="\n\n".join(data),
        theorems="\n\n".join(_theorem(fact, field) for fact in view.facts),
    )


def library(name: str) -> str:
    return files(__package__).joinpath(name).read_text(encoding="utf-8")


def _definition(system: System, field: Field) -> str:
    variables = field.lexicon.identifiers(system.variables)
    notes = "".join(f"(* {line} *)\n" for line in renamings(system.variables, variables))
    parameters = f" ({' '.join(variables)} : {field.name})" if variables else ""
    body = syntax.conjunction(system.conditions, variables, field)
    return f"{notes}Definition {system.name}{parameters} : Prop :=\n  {body}."


def _lemma(fact: Fact, field: Field, sums: syntax.Sums) -> str:
    """The fact about the data: a lemma of the checker, applied to the certificate's numbers."""
    system = fact.system
    match fact:
        case Witness(also=[]):
            rule, numbers = "by_point", [syntax.vector(fact.point)]
        case Witness():
            rule, numbers = "by_common_point", [syntax.data(fact.also), syntax.vector(fact.point)]
        case Counterexample():
            rule, numbers = "by_counterexample", [syntax.data(fact.goal), syntax.vector(fact.point)]
        case Contradiction():
            rule, numbers = "by_contradiction", [sums.plain(fact.multipliers)]
        case Consequence(reason=Contradiction() as clash):
            absurd = f"False_ind ({field.module}.all x {syntax.data(fact.goal)}) ({clash.name} x H)"
            return f"Definition {fact.name} x H := {absurd}."
        case Consequence(reason=[*proofs]):
            scaled = syntax.listed(map(sums.scaled, proofs))
            rule, numbers = "by_multipliers", [syntax.data(fact.goal), scaled]
        case Tightness():
            tight = syntax.listed(map(syntax.index, fact.tight))
            rule, numbers = "by_zero_sum", [tight, sums.plain(fact.multipliers)]
        case Approach(objective=objective):
            rule = "by_ray" if fact.limit is None else "by_limit"
            numbers = [
                syntax.RELATIONS[objective.better],
                syntax.expression_data(objective.terms, objective.constant),
                *([] if fact.limit is None else [syntax.argument(fact.limit)]),
                syntax.vector(fact.point),
                syntax.vector(fact.towards),
            ]
    arguments = "\n  ".join([system.name, *numbers, "ltac:(vm_cast_no_check (eq_refl true))"])
    return f"Definition {fact.name} := {field.module}.{rule} {arguments}."


def _theorem(fact: Fact, field: Field) -> str:
    variables = field.lexicon.identifiers(fact.system.variables)
    solves = " ".join([fact.system.name, *variables])
    lemma = f"Certificate.{fact.name}"
    match fact:
        case Witness(also=[]):
            statement, proof = _exists(field, variables, solves, lemma)
        case Witness():
            also = syntax.conjunction(fact.also, variables, field)
            statement, proof = _exists(field, variables, f"{solves} /\\\n  {also}", lemma)
        case Counterexample():
            goal = syntax.conjunction(fact.goal, variables, field)
            statement, proof = _exists(field, variables, f"{solves} /\\ ~ (\n  {goal})", lemma)
        case Contradiction():
            statement, proof = _forall(field, variables, f"~ {solves}", lemma)
        case Consequence() | Tightness():
            goal = syntax.conjunction(fact.goal, variables, field)
            statement, proof = _forall(field, variables, f"{solves} ->\n  {goal}", lemma)
        case Approach(objective=objective):
            value = syntax.expression(objective.terms, objective.constant, variables, field)
            premise, given = "", "level"
            if fact.limit is not None:
                premise = f" {syntax.number(fact.limit, field)} {objective.better} level ->"
                given = "level worse"
            beats = f"{solves} /\\\n  {value} {objective.better} level"
            statement, proof = _exists(field, variables, beats, f"({lemma} {given})")
            statement = f"forall level : {field.name},{premise}\n  {statement}"
            proof = f"intros {given}. {proof}"
    return (
        f"(* {fact.meaning} *)\nTheorem {fact.name} :\n  {statement}.\n"
        f"Proof. {proof} Qed.\nPrint Assumptions {fact.name}."
    )


def _exists(field: Field, variables: Sequence[str], body: str, lemma: str) -> tuple[str, str]:
    """A statement and its proof. Proofs use none of the user's names."""
    if not variables:
        return body, f"destruct {lemma} as [x H]. exact H."
    witnesses = f"{field.module}.witnesses {len(variables)} x"
    proof = f"destruct {lemma} as [x H].\n  refine ({witnesses} _ _). exact H."
    return f"exists {' '.join(variables)} : {field.name}, {body}", proof


def _forall(field: Field, variables: Sequence[str], body: str, lemma: str) -> tuple[str, str]:
    values = [f"x{j}" for j in range(len(variables))]
    proof = f"exact ({lemma} ({field.module}.vector [{'; '.join(values)}]))."
    if not variables:
        return body, proof
    return (
        f"forall {' '.join(variables)} : {field.name}, {body}",
        f"intros {' '.join(values)}. {proof}",
    )
