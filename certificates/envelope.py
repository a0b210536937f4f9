"""What every certificate shares, and the choice of the claim's checker."""

from . import cases, derived, linear, matrix
from .errors import CertificateError, LimitError
from .shapes import check_info, choice, mapping, record
from .system import System


def check(certificate: object) -> str:
    """Return a statement of what the certificate proves, or raise CertificateError.

    >>> a = {"kind": "matrix", "rows": 1, "columns": 2, "entries": [[0, 0, "2"], [0, 1, "-3"]]}
    >>> print(check({"format": "exactlp-certificate", "version": 1, "claim": "positive-kernel",
    ...              "problem": a, "x": ["3", "2"]}))
    There is an x > 0 with Ax = 0.
    Matrix A: 1 x 2, nonzeros: 2.
    """
    return check_envelope(certificate, None)


def check_envelope(certificate: object, read: System | None) -> str:
    top = mapping(certificate, "the certificate")
    choice(top.get("format"), "format", ("exactlp-certificate",))
    if type(top.get("version")) is not int or top["version"] != 1:
        raise CertificateError("version is not 1")
    kind = choice(mapping(top.get("problem"), "problem").get("kind"), "kind", ("matrix", "linear"))
    if kind == "linear" and derived.is_derived(top):
        return derived.check_derived(top, check)
    has_formulas = kind == "linear" and "definitions" in top["problem"]
    claims = matrix.KEYS if kind == "matrix" else cases.KEYS if has_formulas else linear.KEYS
    claim = choice(top.get("claim"), f"the claim of a {kind} problem", claims)
    keys = claims[claim]
    if claim == "implied" and ("multipliers" in top or "conflict" in top):
        keys = claims["infeasible"]
    if claim == "optimal" and top.get("attained") is False:
        keys = (*keys, "limit_point")
    if claim == "bound" and "point" in top:
        keys = (*keys, "point", "objective")
    if claim == "infeasible" and "points" in top and not has_formulas:
        keys = (*keys, "points")
    if claim == "projection" and "generators" in top:
        keys = (*keys, "generators")
    record(top, "the certificate", ("format", "version", "claim", "problem", *keys), "info")
    try:
        check_info(top.get("info", {}))
        if kind == "matrix":
            return "\n".join(matrix.check_matrix(claim, top))
        if has_formulas:
            return "\n".join(cases.check_cases(claim, top))
        return "\n".join(linear.check_linear(claim, top, read))
    except MemoryError:
        raise LimitError("out of memory") from None
