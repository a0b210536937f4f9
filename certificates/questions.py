"""Claims that take several points: pinned variables, ranges, redundancy, irreducibility."""

from collections.abc import Container
from typing import Any

from .arithmetic import Vector
from .errors import CertificateError, quote, within
from .proofs import always_tight, check_implied, check_optimum, check_ray, short_vectors
from .shapes import check_list, expect, mapping, names, record
from .system import Condition, Objective, Sum, System, check_all, left_over

END_KEYS = ("objective", "attained", "multipliers", "point")


def pinned(system: System, point: Vector, certificate: dict[str, Any]) -> str:
    other = system.feasible_point(certificate["other_point"], "other point")
    tight = always_tight(system, certificate["multipliers"])
    proved: dict[str, None] = {}
    for k, proof in enumerate(expect(certificate["proofs"], list, "proofs")):
        weights = system.weights(Sum(system, proof, tight).factors)
        if not all(c.relation == "=" or c in tight for c in weights):
            raise CertificateError(f"proofs[{k}] uses an inequality that may be slack")
        new = [name for name in left_over(weights) if name not in proved]
        if len(new) != 1:
            raise CertificateError(f"proofs[{k}] does not pin exactly one more variable")
        proved[new.pop()] = None
    values = system.numbers.terms(record(certificate["pinned"], "pinned", proved), "pinned")
    for name in system.variables:
        if name in proved and values[name][0] * point[1] != point[0][name] * values[name][1]:
            raise CertificateError(f"{quote(name)} is pinned at another value")
        if name not in proved and other[0][name] * point[1] == point[0][name] * other[1]:
            raise CertificateError(f"the two points agree in {quote(name)}")
    return f"Variables with one value: {len(proved)}. Every other takes more than one."


def ranges(system: System, point: Vector, certificate: dict[str, Any]) -> str:
    stated = mapping(certificate["ranges"], "ranges")
    system.check_declared(stated, "ranges")
    waiting: dict[int, list[tuple[str, Objective, dict[str, Any]]]] = {}  # by the point they use
    for name, ends in stated.items():
        if len(expect(ends, list, f"the range of {quote(name)}")) != 2:
            raise CertificateError(f"the range of {quote(name)} does not have two ends")
        for sense, side, end in zip(("minimize", "maximize"), ("lower", "upper"), ends):
            what = f"the {side} end of {quote(name)}"
            is_ray = "ray" in mapping(end, what)
            record(end, what, ("ray",) if is_ray else END_KEYS)
            k = expect(end["ray" if is_ray else "point"], int, f"the index in {what}")
            waiting.setdefault(k, []).append((what, Objective(sense, {name: (1, 1)}, (0, 1)), end))
    for k, texts in enumerate(short_vectors(system, certificate["points"])):
        if k not in waiting:
            raise CertificateError(f"no end uses points[{k}]")
        due = waiting.pop(k)
        is_feasible = any(end.get("attained") is True for *_, end in due)
        x = (system.feasible_point if is_feasible else system.vector)(texts, f"points[{k}]")
        for what, f, end in due:
            try:
                check_ray(system, f, x) if "ray" in end else check_optimum(system, f, end, x)
            except CertificateError as error:
                raise within(what, error) from None
    if waiting:
        raise CertificateError("an end uses a point that is not in points")
    return f"Variables whose least and greatest values are as stated: {len(stated)}."


def redundant(system: System, point: Vector, certificate: dict[str, Any]) -> str:
    listed = set(names(certificate["redundant"], "redundant"))
    every = [row["name"] for row in certificate["problem"]["constraints"]]
    check_list(certificate["redundant"], "redundant", [name for name in every if name in listed])
    dropped = {c: None for c in system.conditions if c.kind == "constraint" and c.name in listed}
    check_implied(system, dropped, certificate["proofs"], barred=dropped)
    kept = [name for name in every if name not in listed]
    rest = [c for c in system.conditions if c not in dropped]
    for name, texts in zip(kept, short_vectors(system, certificate["points"], len(kept))):
        x = system.vector(texts, what := f"point for {quote(name)}")
        if {(c.kind, c.name) for c in rest if not c.holds(c.slack(x))} != {("constraint", name)}:
            raise CertificateError(f"the {what} does not violate that constraint alone")
    return f"Constraints that can be dropped together: {len(listed)}. No more can."


def check_irreducible(system: System, used: Container[Condition], points: object) -> None:
    rows = {c.name for c in system.conditions if c in used and c.kind == "constraint"}
    members: dict[object, list[Condition]] = {}  # in the order of labels
    for c in system.conditions:
        if c.name in rows if c.kind == "constraint" else c in used:
            members.setdefault(c.name if c.kind == "constraint" else c, []).append(c)
    for k, (out, texts) in enumerate(zip(members, short_vectors(system, points, len(members)))):
        others = (c for member, own in members.items() if member != out for c in own)
        check_all(others, system.vector(texts, f"points[{k}]"), f"points[{k}] violates")
