"""The type of result that each claim gets."""

from __future__ import annotations

from typing import Any

from exactlp.library.results import LinearResult, MatrixResult
from exactlp.model.answer import Answer
from exactlp.model.matrix import Matrix


def result_of(answer: Answer) -> Any:
    if answer.claim in ("projection", "contained", "not-contained"):
        from exactlp.library.shadows import Membership, Shadow

        return (Shadow if answer.claim == "projection" else Membership)(answer)
    if answer.claim in ("repair", "no-repair", "sensitivity"):
        from exactlp.library.studies import Repair, Sensitivity

        return (Sensitivity if answer.claim == "sensitivity" else Repair)(answer)
    return (MatrixResult if isinstance(answer.problem, Matrix) else LinearResult)(answer)
