"""The one door to the checker. No answer leaves exactlp except through `seal`."""

from __future__ import annotations

import gc
from typing import TYPE_CHECKING

import certificates
from exactlp.errors import LimitReached, SolverFault
from exactlp.model.answer import Answer, Json, Origin, Parts
from exactlp.model.matrix import Matrix
from exactlp.model.spelling import Recent, Speller, answer_in
from exactlp.model.system import System
from exactlp.watch import Watch

if TYPE_CHECKING:
    from certificates.incremental import Incremental

CHECKING = "checking the answer"  # the last stage of a run


def seal(
    problem: Matrix | System,
    parts: Parts,
    watch: Watch,
    checker: Incremental | None = None,
    recent: Recent | None = None,
    origin: Origin | None = None,
) -> Answer:
    """An incremental checker must hold the problem's rows and variables."""
    answer = Answer(
        problem, parts, {**watch.summary(), **({"note": problem.note} if problem.note else {})}
    )
    answer.origin, watch.stage = origin, CHECKING
    collects = gc.isenabled()
    gc.disable()  # a certificate has many lists and no cycle, so looking for one only costs time
    try:
        certificate = Speller(problem, recent).certificate(answer, has_rows=checker is None)
        if checker is None:
            answer.statement, answer.spelled = certificates.check(certificate), certificate.copy
        else:
            answer.statement, answer.spelled = checker.check(certificate)
    except certificates.LimitError as error:
        raise LimitReached(f"the answer is too large to check: {error}") from error
    except certificates.CertificateError as error:
        raise SolverFault(f"the checker rejected our own answer: {error}") from error
    finally:
        if collects:
            gc.enable()
    return answer


def unseal(certificate: Json) -> Answer:
    """The answer in a certificate from elsewhere, or CertificateError."""
    return answer_in(certificate, certificates.check(certificate))
