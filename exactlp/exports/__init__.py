"""A certificate as a file that another tool checks: Coq, an SMT solver or a VIPR checker."""

from __future__ import annotations

from typing import Any

from exactlp.errors import InputError
from exactlp.exports.coq import coq_text
from exactlp.exports.linear_view import linear_view
from exactlp.exports.matrix_view import matrix_view
from exactlp.exports.smt2 import smt2_text
from exactlp.exports.vipr import vipr_text

__all__ = ["TARGETS", "export"]

_WRITERS = {"coq": coq_text, "smt2": smt2_text, "vipr": vipr_text}
TARGETS = tuple(_WRITERS)


def export(certificate: dict[str, Any], target: str) -> str:
    """The text of a verified certificate's file for a target, to be saved as UTF-8.

    Raises InputError if the target cannot state the claim.

    >>> problem = {"kind": "matrix", "rows": 1, "columns": 1, "entries": [[0, 0, "2"]]}
    >>> text = export({"claim": "positive-image", "problem": problem, "y": ["1"]}, "smt2")
    >>> "(assert (! (> (* 2 y1) 0) :named x1))" in text
    True
    """
    if target not in _WRITERS:
        raise InputError(f"cannot export to {target!r}: the targets are {', '.join(TARGETS)}")
    view = matrix_view if certificate["problem"]["kind"] == "matrix" else linear_view
    return _WRITERS[target](view(certificate))
