"""What every Coq file has: the problem, a part that needs no trust, and the theorems."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from importlib.resources import files
from itertools import groupby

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


def definition(
    name: str, variables: Sequence[str], field: Field, body: str, integers: Collection[str] = ()
) -> str:
    parameters = "".join(f" ({group})" for group in _typed(variables, field, integers))
    return f"Definition {name}{parameters} : Prop :=\n  {body}."


def quantified(
    quantifier: str,
    variables: Sequence[str],
    field: Field,
    body: str,
    integers: Collection[str] = (),
) -> str:
    groups = _typed(variables, field, integers)
    binders = " ".join(groups if len(groups) == 1 else (f"({group})" for group in groups))
    return f"{quantifier} {binders}, {body}" if variables else body


def _typed(variables: Sequence[str], field: Field, integers: Collection[str]) -> list[str]:
    runs = groupby(variables, lambda name: "Z" if name in integers else field.name)
    return [f"{' '.join(names)} : {kind}" for kind, names in runs]


def theorem(statement: Statement, text: str, proof: str) -> str:
    head = f"(* {statement.meaning} *)\nTheorem {statement.name} :\n  {text}."
    return f"{head}\nProof.{proof}Qed.\nPrint Assumptions {statement.name}."
