"""The targets, and the way from an answer's statements to the text for one of them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator

from exactlp.errors import InputError
from exactlp.exports.coq.by_cases import coq_cases_text
from exactlp.exports.coq.by_reflection import coq_text
from exactlp.exports.coq.syntax import RATIONALS, REALS
from exactlp.exports.core import core_of
from exactlp.exports.latex import latex_text
from exactlp.exports.lean.file import lean_text
from exactlp.exports.names import quoted
from exactlp.exports.smt2 import smt2_text
from exactlp.exports.statements import Contents, Statement
from exactlp.exports.vipr import vipr_text
from exactlp.model.answer import Answer
from exactlp.model.matrix import Matrix

TARGETS = ("coq", "lean", "latex", "smt2", "vipr")
_WRITERS = {"lean": lean_text, "latex": latex_text, "smt2": smt2_text, "vipr": vipr_text}

_CHANGES = {
    "varied": "have a variable for one right side, and one for the objective's value",
    "elastic": "have variables for the changes of their right sides",
    "at": "fix the coordinates of a point",
    "held": "hold an objective at an optimum that only `exactlp verify` checks",
    "members": "the conflict alone. That none of them can go is not stated",
}
_ORACLE = (
    "The columns are the cuts that an oracle returned. The claim covers only these cuts,",
    "and that each is valid is the oracle's word.",
)


def exported(
    answer: Answer,
    statements: Callable[[Answer], Iterable[Statement]],
    target: str,
    core: bool = False,
    reals: bool = False,
) -> str:
    """The text of its file, to be saved as UTF-8; or InputError, if the target cannot state it."""
    if target not in TARGETS:
        raise InputError(f"cannot export to {target!r}: the targets are {', '.join(TARGETS)}")
    if reals and target != "coq":
        raise InputError(f"--reals is for coq: {target} holds over the reals already")
    problem = answer.problem
    f, formulas = (
        (None, None) if isinstance(problem, Matrix) else (problem.objective, problem.formulas)
    )
    if formulas and formulas.definitions and target == "vipr":
        raise InputError(
            "vipr cannot state `or`, `!=`, abs, min or max; export to lean, coq or smt2"
        )
    contents = Contents(answer.claim, list(statements(answer)), list(_caveats(answer)), f)
    contents = core_of(contents) if core else contents
    if target == "coq":
        return (coq_cases_text if formulas else coq_text)(contents, REALS if reals else RATIONALS)
    return _WRITERS[target](contents)


def _caveats(answer: Answer) -> Iterator[str]:
    if isinstance(problem := answer.problem, Matrix):
        if problem.source:
            yield from _ORACLE
        return
    if relaxed := [
        f"  {quoted(v.name)}" for v in problem.variables if v.integer and problem.is_relaxed
    ]:
        yield "The claim is about the relaxation: these variables are not held to integers."
        yield from relaxed
    if atoms := problem.atoms_used:
        yield "These terms are taken as unknowns, so the claim holds whatever their values:"
        yield from (f"  {quoted(name)}" for name in atoms)
    if "shadow" in answer.parts:
        yield "That every point of the shadow lifts is not stated: only `exactlp verify` checks it."
    if answer.origin:
        [change] = answer.origin.change
        yield f"The constraints are not the problem's own, but {_CHANGES[change]}."
    if answer.claim == "sensitivity":
        yield "The intervals are not stated: only `exactlp verify` checks them."
    if problem.formulas and "limit_point" in answer.parts:
        yield "That solutions come close to the optimum is not stated."
