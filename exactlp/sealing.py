"""Seal a proof into a certificate. No answer leaves exactlp except through `seal`."""

from __future__ import annotations

from typing import Any, NamedTuple, TypeAlias

import certificates
from exactlp.errors import LimitReached, SolverFault
from exactlp.watch import Watch

Json: TypeAlias = dict[str, Any]


class Checked(NamedTuple):
    certificate: Json
    statement: str  # the checker's own words for what is proved


def seal(claim: str, problem: Json, proof: Json, watch: Watch) -> Checked:
    certificate = {
        "format": "exactlp-certificate",
        "version": 1,
        "claim": claim,
        "problem": problem,
        **proof,
        "info": watch.summary(),
    }
    watch.stage = "checking the answer"
    try:
        return Checked(certificate, certificates.check(certificate))
    except certificates.LimitError as error:
        raise LimitReached(f"the answer is too large to check: {error}") from error
    except certificates.CertificateError as error:
        raise SolverFault(f"the checker rejected our own answer: {error}") from error
