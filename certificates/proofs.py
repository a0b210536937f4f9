"""The steps that several claims share: a contradiction, a consequence, an optimum, a ray."""

from collections.abc import Container, Iterable
from typing import Any

from .arithmetic import Vector
from .errors import CertificateError, within
from .shapes import expect, mapping
from .system import STRICT, Condition, Objective, Sum, System, check_all


def contradiction(system: System, multipliers: object) -> Sum:
    h = Sum(system, multipliers)
    k = h.constant()
    if not (k < 0 or (k == 0 and h.strict)):
        raise CertificateError("the sum is no contradiction")
    return h


def always_tight(system: System, multipliers: object) -> Container[Condition]:
    h = Sum(system, multipliers)
    if h.constant() != 0:
        raise CertificateError("the sum is not zero")
    return h.factors


def check_implied(
    system: System, goal: Iterable[Condition], value: object, barred: Container[Condition] = ()
) -> None:
    targets = [
        Condition(c.kind, c.name, c.terms, relation, c.b, c.spelling)
        for c in goal
        for relation in ((">=", "<=") if c.relation == "=" else (c.relation,))
    ]
    proofs = expect(value, list, "proofs")
    if len(proofs) != len(targets):
        raise CertificateError(f"proofs has length {len(proofs)}, not {len(targets)}")
    for target, proof in zip(targets, proofs):
        try:
            h = Sum(system, proof)
            k = -h.constant(target)
            if k < 0:
                raise CertificateError("the sum proves only a weaker bound")
            if k == 0 and target.relation in STRICT and not h.strict:
                raise CertificateError("the sum is not strict")
            if any(c in barred for c in h.factors):
                raise CertificateError("the sum uses a constraint that is dropped")
        except CertificateError as error:
            raise within(f"proof of {target}", error) from None


def check_optimum(system: System, f: Objective, proof: dict[str, Any], best: Vector) -> None:
    """`best` is feasible if the optimum is attained, and otherwise only claims to be a limit."""
    bound = f.bound(system.number(proof, "objective", "certificate"))
    h = system.dual(proof["multipliers"])
    if h.constant(bound) != 0:
        raise CertificateError("the sum proves a bound other than the objective stated")
    if not (attained := expect(proof["attained"], bool, "attained")):
        if not h.strict:
            raise CertificateError("the sum is not strict, so the optimum may be attained")
        check_all(system.conditions, best, "the limit point violates", closed=True)
    if bound.slack(best) != 0:
        what = "point" if attained else "limit point"
        raise CertificateError(f"the {what} does not attain the objective stated")


def check_ray(system: System, f: Objective, direction: Vector) -> None:
    ray = direction[0], 0
    check_all(system.conditions, ray, "the ray leaves", closed=True)
    if f.bound((0, 1)).slack(ray) >= 0:
        raise CertificateError("the objective does not improve along the ray")


def short_vectors(system: System, value: object, count: int | None = None) -> Iterable[Any]:
    """Yield the entries of `points`, with the zeros that they leave out."""
    points, zeros = expect(value, list, "points"), dict.fromkeys(system.variables, "0")
    if count not in (None, len(points)):
        raise CertificateError(f"points has length {len(points)}, not {count}")
    return (zeros | mapping(point, f"points[{k}]") for k, point in enumerate(points))
