"""Claims about a linear system. Each function checks one, and says what it proved."""

from collections.abc import Collection
from itertools import islice
from typing import Any

from . import projection, questions, sensitivity
from .arithmetic import Vector
from .errors import CertificateError
from .lemma import conditions, lemma
from .proofs import always_tight, check_implied, check_optimum, check_ray, contradiction
from .shapes import check_list, names, record
from .system import Objective, System

MOST_NAMES = 20  # that a statement lists
INFEASIBLE = "The system is infeasible."
IMPLIED = "The hypotheses are consistent, and imply the goal."
VACUOUS = "The goal is implied, but only because the hypotheses contradict one another."
KEYS = {
    "feasible": ("point",),
    "infeasible": ("multipliers", "conflict"),
    "optimal": ("objective", "attained", "point", "multipliers"),
    "unbounded": ("point", "ray"),
    "relative-interior": ("point", "multipliers", "implied_equalities"),
    "implied": ("point", "proofs"),
    "not-implied": ("point",),
    "pinned": ("pinned", "point", "other_point", "multipliers", "proofs"),
    "ranges": ("ranges", "point", "points"),
    "redundant": ("redundant", "point", "proofs", "points"),
    "projection": projection.KEYS,
    "sensitivity": sensitivity.KEYS,
}


def check_linear(claim: str, certificate: dict[str, Any], read: System | None = None) -> list[str]:
    """Check a certificate whose keys fit its claim, and return the lines of its statement."""
    goal = ("goal",) if claim in ("implied", "not-implied") else ()
    keys = ("kind", "variables", "constraints", *goal)
    problem = record(certificate["problem"], "problem", keys, "objective", "relaxed", "atoms")
    system = read or System(problem)
    if "conflict" in certificate:
        proved = infeasible(system, certificate)
    else:
        point = system.feasible_point(certificate["point"])
        proved = WITH_A_POINT[claim](system, point, certificate)
    lines = described(proved, system, problem)
    goals = [text for row in problem.get("goal", ()) for text in conditions(row)]
    return lines + lemma(problem, goals, []) if goal else lines


def described(proved: str, system: System, problem: dict[str, Any]) -> list[str]:
    sizes = ", ".join(
        f"{k}: {len(problem[k])}" for k in ("variables", "constraints", "formulas") if k in problem
    )
    lines = [proved, f"Linear system over the reals; {sizes}, nonzeros: {system.nonzeros}."]
    if relaxed := len(system.relaxed):
        lines.append(f"This is about the relaxation; integer variables taken as real: {relaxed}.")
    if atoms := names(problem.get("atoms", []), "atoms"):
        system.check_declared(dict.fromkeys(atoms), "atoms")
        lines.append(f"Terms taken as unknowns ({len(atoms)}): {some(atoms)}.")
        if proved.startswith("The goal is not implied"):
            lines[0] = "The goal does not follow linearly. It may hold by what the terms mean."
    return lines


def some(listed: Collection[str]) -> str:
    return ", ".join(map(repr, islice(listed, MOST_NAMES))) + ", ..." * (len(listed) > MOST_NAMES)


def infeasible(system: System, certificate: dict[str, Any]) -> str:
    h = contradiction(system, certificate["multipliers"])
    check_list(certificate["conflict"], "conflict", system.labels(h.factors))
    if "points" not in certificate:
        return VACUOUS if system.goal else INFEASIBLE
    questions.check_irreducible(system, h.factors, certificate["points"])
    return "The system is infeasible, and the conflict is irreducible."


def objective_of(system: System) -> Objective:
    if system.objective is None:
        raise CertificateError("the problem has no objective")
    return system.objective


def optimal(system: System, point: Vector, certificate: dict[str, Any]) -> str:
    f = objective_of(system)
    if certificate["attained"] is False:
        point = system.vector(certificate["limit_point"], "limit_point")
    check_optimum(system, f, certificate, point)
    return optimum_in_words(f, certificate)


def optimum_in_words(f: Objective, certificate: dict[str, Any]) -> str:
    value = shortened(certificate["objective"])
    if certificate["attained"]:
        return f"The {'minimum' if f.sense == 'minimize' else 'maximum'} is {value}."
    word = "infimum" if f.sense == "minimize" else "supremum"
    return f"The {word} is {value}, and it is not attained."


def shortened(number: str) -> str:
    return "/".join(map(shorten, number.split("/")))


def shorten(integer: str) -> str:
    digits = len(integer.lstrip("-"))
    return integer if digits <= 60 else f"{integer[:12]}...{integer[-12:]} ({digits} digits)"


def unbounded(system: System, point: Vector, certificate: dict[str, Any]) -> str:
    check_ray(system, f := objective_of(system), system.vector(certificate["ray"], "ray"))
    return f"The objective is unbounded {'below' if f.sense == 'minimize' else 'above'}."


def relative_interior(system: System, point: Vector, certificate: dict[str, Any]) -> str:
    proved = always_tight(system, certificate["multipliers"])
    tight = [c for c in system.conditions if c.relation != "=" and c.slack(point) == 0]
    for c in tight:
        if c not in proved:
            raise CertificateError(f"{c} is tight at the point but has no multiplier")
    check_list(certificate["implied_equalities"], "implied_equalities", system.labels(set(tight)))
    return f"The point is in the relative interior; inequalities always tight: {len(tight)}."


def implied(system: System, point: Vector, certificate: dict[str, Any]) -> str:
    check_implied(system, system.goal, certificate["proofs"])
    return IMPLIED


def not_implied(system: System, point: Vector, certificate: dict[str, Any]) -> str:
    for c in system.goal:
        if not c.holds(c.slack(point)):
            return f"The goal is not implied: {c} fails at a feasible point."
    raise CertificateError("the goal holds at the point")


WITH_A_POINT = {
    "feasible": lambda system, point, certificate: "The system is feasible.",
    "optimal": optimal,
    "unbounded": unbounded,
    "relative-interior": relative_interior,
    "implied": implied,
    "not-implied": not_implied,
    "pinned": questions.pinned,
    "ranges": questions.ranges,
    "redundant": questions.redundant,
    "projection": projection.projection,
    "sensitivity": sensitivity.sensitivity,
}
