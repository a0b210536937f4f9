"""Claims about a linear system. Each function checks one, and says what it proved."""

from typing import Any

from .arithmetic import Vector
from .errors import CertificateError, within
from .lemma import lemma
from .shapes import check_list, expect, record
from .system import STRICT, Condition, Sum, System

KEYS = {
    "feasible": ("point",),
    "infeasible": ("multipliers", "conflict"),
    "optimal": ("objective", "attained", "point", "multipliers"),
    "unbounded": ("point", "ray"),
    "relative-interior": ("point", "multipliers", "implied_equalities"),
    "implied": ("point", "proofs"),
    "not-implied": ("point",),
}


def check_linear(claim: str, certificate: dict[str, Any]) -> list[str]:
    """Check a certificate whose keys fit its claim, and return the lines of its statement."""
    goal = ("goal",) if claim in ("implied", "not-implied") else ()
    keys = ("kind", "variables", "constraints", *goal)
    problem = record(certificate["problem"], "problem", keys, "objective", "relaxed")
    system = System(problem)
    if "conflict" in certificate:
        check_contradiction(system, certificate)
        vacuous = "The goal is implied, but only because the hypotheses contradict one another."
        proved = vacuous if goal else "The system is infeasible."
    else:
        point = system.vector(certificate["point"], "point")
        tight = check_feasible(system, point, "the point violates")
        if claim == "feasible":
            proved = "The system is feasible."
        elif claim == "optimal":
            proved = optimal(system, point, certificate)
        elif claim == "unbounded":
            proved = unbounded(system, certificate)
        elif claim == "relative-interior":
            proved = relative_interior(system, tight, certificate)
        elif claim == "implied":
            proved = implied(system, certificate)
        else:
            proved = not_implied(system, point)
    sizes = f"variables: {len(system.variables)}, constraints: {len(problem['constraints'])}"
    lines = [proved, f"Linear system over the reals; {sizes}, nonzeros: {system.nonzeros}."]
    if relaxed := len(system.relaxed):
        lines.append(f"This is about the relaxation; integer variables taken as real: {relaxed}.")
    return lines + (lemma(problem) if goal else [])


def check_feasible(system: System, x: Vector, fault: str, closed: bool = False) -> list[Condition]:
    """Check every condition at x, and return the inequalities that are tight there."""
    tight = []
    for c in system.conditions:
        slack = c.slack(x)
        if not c.holds(slack, closed):
            raise CertificateError(f"{fault} {c}")
        if slack == 0 and c.relation != "=":
            tight.append(c)
    return tight


def check_contradiction(system: System, certificate: dict[str, Any]) -> None:
    h = Sum(system, certificate["multipliers"])
    k = h.constant()
    if not (k < 0 or (k == 0 and h.strict)):
        raise CertificateError("the sum is no contradiction")
    check_list(certificate["conflict"], "conflict", system.labels(h.factors))


def optimal(system: System, point: Vector, certificate: dict[str, Any]) -> str:
    v = system.numbers.terms({"objective": certificate["objective"]}, "certificate")["objective"]
    bound = system.objective_bound(v)
    h = Sum(system, certificate["multipliers"])
    if h.constant(bound) != 0:
        raise CertificateError("the sum proves a bound other than the objective stated")
    value = "/".join(map(shorten, certificate["objective"].split("/")))
    if expect(certificate["attained"], bool, "attained"):
        if bound.slack(point) != 0:
            raise CertificateError("the point does not attain the objective stated")
        return f"The {'minimum' if system.sense == 'minimize' else 'maximum'} is {value}."
    if not h.strict:
        raise CertificateError("the sum is not strict, so the optimum may be attained")
    limit = system.vector(certificate["limit_point"], "limit_point")
    check_feasible(system, limit, "the limit point violates", closed=True)
    if bound.slack(limit) != 0:
        raise CertificateError("the limit point does not attain the objective stated")
    word = "infimum" if system.sense == "minimize" else "supremum"
    return f"The {word} is {value}, and it is not attained."


def shorten(integer: str) -> str:
    digits = len(integer.lstrip("-"))
    return integer if digits <= 60 else f"{integer[:12]}...{integer[-12:]} ({digits} digits)"


def unbounded(system: System, certificate: dict[str, Any]) -> str:
    bound = system.objective_bound((0, 1))
    ray = (system.vector(certificate["ray"], "ray")[0], 0)
    check_feasible(system, ray, "the ray leaves", closed=True)
    if bound.slack(ray) >= 0:
        raise CertificateError("the objective does not improve along the ray")
    return f"The objective is unbounded {'below' if system.sense == 'minimize' else 'above'}."


def relative_interior(system: System, tight: list[Condition], certificate: dict[str, Any]) -> str:
    h = Sum(system, certificate["multipliers"])
    if h.constant() != 0:
        raise CertificateError("the sum is not zero")
    for c in tight:
        if c not in h.factors:
            raise CertificateError(f"{c} is tight at the point but has no multiplier")
    check_list(certificate["implied_equalities"], "implied_equalities", system.labels(set(tight)))
    return f"The point is in the relative interior; inequalities always tight: {len(tight)}."


def implied(system: System, certificate: dict[str, Any]) -> str:
    targets = [
        Condition(c.kind, c.name, c.terms, relation, c.b, c.spelling)
        for c in system.goal
        for relation in ((">=", "<=") if c.relation == "=" else (c.relation,))
    ]
    proofs = expect(certificate["proofs"], list, "proofs")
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
        except CertificateError as error:
            raise within(f"proof of {target}", error) from None
    return "The hypotheses are consistent, and imply the goal."


def not_implied(system: System, point: Vector) -> str:
    for c in system.goal:
        if not c.holds(c.slack(point)):
            return f"The goal is not implied: {c} fails at a feasible point."
    raise CertificateError("the goal holds at the point")
