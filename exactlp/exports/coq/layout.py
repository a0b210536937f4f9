"""What every Coq file has: the problem, a part that needs no trust, and the theorems."""

from __future__ import annotations

from collections.abc import Sequence
from importlib.resources import files

from exactlp.exports.coq.syntax import Field
from exactlp.exports.statements import Contents, Statement


def file_text(
    contents: Contents, field: Field, imports: str, problem: str, support: str, theorems: str
) -> str:
    caveats = "".join(f"\n   {caveat}" for caveat in contents.caveats)
    return f"""\
(* An exactlp certificate of the claim {contents.claim}. Check it with coqc.

   Read part 1, the problem, and the statements of part 3. The rest needs no trust.
   {field.meaning}{caveats} *)

From Coq Require Import {imports}.
Local Open Scope {field.name}_scope.

(** * Part 1. The problem *)

{problem}

{support}

(** * Part 3. The theorems *)

{theorems}
"""


def library(name: str) -> str:
    return files(__package__).joinpath(name).read_text(encoding="utf-8")


def definition(name: str, variables: Sequence[str], field: Field, body: str) -> str:
    parameters = f" ({' '.join(variables)} : {field.name})" if variables else ""
    return f"Definition {name}{parameters} : Prop :=\n  {body}."


def quantified(quantifier: str, variables: Sequence[str], field: Field, body: str) -> str:
    return f"{quantifier} {' '.join(variables)} : {field.name}, {body}" if variables else body


def theorem(statement: Statement, text: str, proof: str) -> str:
    head = f"(* {statement.meaning} *)\nTheorem {statement.name} :\n  {text}."
    return f"{head}\nProof.{proof}Qed.\nPrint Assumptions {statement.name}."
