"""What every Coq file has: the problem, a part that needs no trust, and the theorems."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from importlib.resources import files
from itertools import groupby

from exactlp.exports.coq.syntax import REALS, Field
from exactlp.exports.statements import Contents, Statement

_OPAQUE = {"Q": "Qplus Qminus Qmult Qopp Qle Qlt Qeq", "R": "Rminus Rdiv Rle Rge Rgt IZR"}


def file_text(
    contents: Contents, field: Field, problem: str, support: str, theorems: str, imports: str = ""
) -> str:
    caveats = "".join(f"\n   {caveat}" for caveat in contents.caveats)
    return f"""\
(* An exactlp certificate of the claim {contents.claim}. Check it with coqc.

   Read part 1, the problem, and the statements of part 3. The rest needs no trust.
   {field.meaning}{caveats} *)

(* With no prefix, as the standard library is Coq up to version 8, and Stdlib in Rocq 9. *)
Require Import {" ".join([field.imports, *imports.split()])}.
Require Strings.Byte.
Import ListNotations.
Local Open Scope {field.name}_scope.

(** * Part 1. The problem *)

{problem}

{support}

(** * Part 3. The theorems *)

{theorems}
"""


def support(field: Field, data: Sequence[str], cases: str = "", opaque: Sequence[str] = ()) -> str:
    checkers = [
        *map(library, ["checker.v", *["reals.v"] * (field is REALS)]),
        *filter(None, [cases]),
    ]
    gap = "\n\n"
    return f"""\
(** * Part 2. A verified checker, and the certificate's numbers *)

{gap[0].join(checkers)}
Module Certificate.
Import Init.Byte Checker{" Cases" * bool(cases)}.
Local Open Scope Q_scope.

{gap.join(data)}

End Certificate.

(* Matching data to statements must not unfold the arithmetic, which would take long. *)
Local Strategy opaque [{" ".join([_OPAQUE[field.name], *opaque])}]."""


def library(name: str) -> str:
    return files(__package__).joinpath(name).read_text(encoding="utf-8")


def definition(name: str, variables: Sequence[str], field: Field, body: str) -> str:
    return f"Definition {name}{binders(variables, field)} : Prop :=\n  {body}."


def binders(variables: Sequence[str], field: Field, integers: Collection[str] = ()) -> str:
    return "".join(f" ({group})" for group in _typed(variables, field, integers))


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
