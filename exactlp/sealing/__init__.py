"""Seal a proof into a certificate. No answer leaves exactlp except through `seal`."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeAlias

import certificates
from exactlp.errors import LimitReached, SolverFault
from exactlp.watch import Watch

if TYPE_CHECKING:
    from exactlp.sealing.session import Session

Json: TypeAlias = dict[str, Any]


class Checked:
    def __init__(self, answer: Json, statement: str, problem: Callable[[], Json] | None = None):
        self.answer = answer  # the certificate; given `problem`, without its rows and variables
        self.statement = statement  # the checker's own words for what is proved
        self.symbols: Mapping[str, object] = {}  # SymPy's, by the names of their variables
        self._problem = problem

    @cached_property
    def certificate(self) -> Json:
        return self.answer | {"problem": self._problem()} if self._problem else self.answer


def seal(
    claim: str, problem: Json, proof: Json, watch: Watch, kept: Session | None = None
) -> Checked:
    """A session adds the rows and variables that it holds to the problem."""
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
        if kept is None:
            return Checked(certificate, certificates.check(certificate))
        return Checked(certificate, *kept.check(certificate, problem))
    except certificates.LimitError as error:
        raise LimitReached(f"the answer is too large to check: {error}") from error
    except certificates.CertificateError as error:
        raise SolverFault(f"the checker rejected our own answer: {error}") from error
