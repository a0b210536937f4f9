"""A certificate as a file that another tool checks: Coq, an SMT solver or a VIPR checker."""

from __future__ import annotations

from typing import Any

from exactlp.errors import InputError
from exactlp.exports.coq.by_reflection import coq_text
from exactlp.exports.coq.syntax import RATIONALS, REALS
from exactlp.exports.core import core_of
from exactlp.exports.linear_view import linear_view
from exactlp.exports.matrix_view import matrix_view
from exactlp.exports.smt2 import smt2_text
from exactlp.exports.vipr import vipr_text

__all__ = ["TARGETS", "export"]

_WRITERS = {"smt2": smt2_text, "vipr": vipr_text}
TARGETS = ("coq", *_WRITERS)


def export(
    certificate: dict[str, Any], target: str, core: bool = False, reals: bool = False
) -> str:
    """The text of a verified certificate's file for a target, to be saved as UTF-8.

    Raises InputError if the target cannot state the claim.

    >>> problem = {"kind": "matrix", "rows": 1, "columns": 1, "entries": [[0, 0, "2"]]}
    >>> text = export({"claim": "positive-image", "problem": problem, "y": ["1"]}, "smt2")
    >>> "(assert (! (> (* 2 y1) 0) :named x1))" in text
    True
    """
    if target not in TARGETS:
        raise InputError(f"cannot export to {target!r}: the targets are {', '.join(TARGETS)}")
    if reals and target != "coq":
        raise InputError(f"--reals is for coq: {target} is about the reals already")
    field = REALS if reals else RATIONALS
    if "definitions" in certificate["problem"]:
        from exactlp.exports.cases_view import CasesView
        from exactlp.exports.coq.by_cases import coq_cases_text
        from exactlp.exports.smt2_cases import smt2_cases_text

        if target == "vipr":
            raise InputError("vipr cannot state `or`, `!=`, abs, min or max; export to coq or smt2")
        cases = CasesView(certificate, core)
        return coq_cases_text(cases, field) if target == "coq" else smt2_cases_text(cases)
    view = (matrix_view if certificate["problem"]["kind"] == "matrix" else linear_view)(certificate)
    view = core_of(view) if core else view
    return coq_text(view, field) if target == "coq" else _WRITERS[target](view)
