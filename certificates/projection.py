"""The claim `projection`: the shadow of a system on some of its variables, and nothing else."""

from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from .arithmetic import Vector
from .errors import CertificateError, quote, within
from .generators import check_generators
from .proofs import check_implied, short_vectors
from .shapes import expect, mapping, names, record
from .system import DIRECTION, ONE, STRICT, Condition, System, are_citations

KEYS = ("kept", "shadow", "point", "proofs", "inner_point", "points", "steps", "converse")


def projection(system: System, point: Vector, certificate: dict[str, Any]) -> str:
    kept = names(certificate["kept"], "kept")
    system.check_declared(dict.fromkeys(kept), "kept")
    shadow = system_in(kept, certificate["shadow"])
    check_implied(system, shadow.conditions, certificate["proofs"])
    check_minimal(shadow, certificate["inner_point"], certificate["points"])
    left = System(certificate["problem"])  # every point of it lifts to one of the system
    if "generators" in certificate:
        left = by_generators(left, kept, certificate["generators"])
    for k, step in enumerate(expect(certificate["steps"], list, "steps")):
        try:
            drop(left, step) if "drop" in mapping(step, "it") else eliminate(left, kept, step)
        except CertificateError as error:
            raise within(f"steps[{k}]", error) from None
    check_implied(shadow, left.by_key.values(), certificate["converse"])
    equations = sum(c.relation == "=" for c in shadow.conditions)
    return (
        f"The shadow is as stated, with no row to spare; kept variables: {len(kept)}, "
        f"equations: {equations}, inequalities: {len(shadow.conditions) - equations}."
    )


def system_in(variables: list[str], rows: object) -> System:
    result = System(
        {"variables": [{"name": v, "sides": {}} for v in variables], "constraints": rows}
    )
    if any(len(row["sides"]) != 1 for row in expect(rows, list, "rows")):
        raise CertificateError("a row of a shadow does not have exactly one side")
    return result


def check_minimal(shadow: System, inner_point: object, points: object) -> None:
    rows, inner = shadow.conditions, shadow.feasible_point(inner_point, "inner point")
    for c in rows:
        if c.relation != "=" and not c.slack(inner):
            raise CertificateError(f"{c} is tight at the inner point")
    for row, texts in zip(rows, short_vectors(shadow, points, len(rows))):
        x = shadow.vector(texts, what := f"point for {quote(row.name)}")
        if [c for c in rows if not c.holds(c.slack(x))] != [row]:
            raise CertificateError(f"the {what} does not violate that row alone")


def by_generators(system: System, kept: list[str], value: object) -> System:
    """Return the system of its rows, with a positive margin if it has one."""
    keys = ("rows", "vertices", "rays", "lines", "triangulates", "simplices")
    proof = record(value, "generators", keys, "margin")
    margins = names([proof["margin"]], "margin") if "margin" in proof else []
    strict = [c for c in system.conditions if c.relation in STRICT]
    if bool(strict) != bool(margins) or not system.variables.keys().isdisjoint(margins):
        raise CertificateError("a margin is a new variable, and goes with strict conditions")
    hull = system_in(kept + margins, proof["rows"])
    for c in strict:
        c.terms, c.relation = c.terms | {margins[0]: (-DIRECTION[c.relation], 1)}, c.relation + "="
    system.variables.update(dict.fromkeys(margins))
    check_generators(system, hull, proof)
    for name in margins:
        hull.by_key["bound", name, ">"] = Condition("bound", name, {name: ONE}, ">", (0, 1), "0")
    return hull


def drop(system: System, step: dict[str, Any]) -> None:
    cited = expect(record(step, "it", ("drop", "proofs"))["drop"], list, "drop")
    if not are_citations([[*cited, ""]]) or tuple(cited) not in system.by_key:
        raise CertificateError("drop names no condition")
    check_implied(system, [system.by_key.pop((cited[0], cited[1], cited[2]))], step["proofs"])


def eliminate(system: System, kept: list[str], step: dict[str, Any]) -> None:
    record(step, "it", ("eliminate", "rows", "proofs"))
    name, live = expect(step["eliminate"], str, "eliminate"), system.by_key
    if name in kept or name not in system.variables:
        raise CertificateError(f"{quote(name)} is kept, or is no variable")
    used = [live.pop(key) for key, c in list(live.items()) if c.terms.get(name, (0,))[0]]
    del system.variables[name]
    for c in system.read_conditions(step["rows"], "rows", "constraint"):
        if live.setdefault((c.kind, c.name, c.relation), c) is not c:
            raise CertificateError(f"there already is a {c}")
    pairs: Iterable[tuple[Condition, Condition]]
    if equation := next((c for c in used if c.relation == "="), None):
        pairs = ((c, equation) for c in used if c is not equation)
    else:
        lower = [c for c in used if DIRECTION[c.relation] * c.terms[name][0] > 0]
        upper = [c for c in used if DIRECTION[c.relation] * c.terms[name][0] < 0]
        if len(lower) * len(upper) > len(expect(step["proofs"], list, "proofs")):
            raise CertificateError("a pair has no proof")
        pairs = ((c, other) for c in lower for other in upper)
    check_implied(system, (without(name, *pair) for pair in pairs), step["proofs"])


def without(name: str, c: Condition, other: Condition) -> Condition:
    """Return c, less the multiple of the other condition that cancels this variable."""
    ratio = Fraction(*c.terms[name]) / Fraction(*other.terms[name])
    terms = {key: Fraction(*entry) for key, entry in c.terms.items()}
    for key, entry in other.terms.items():
        terms[key] = terms.get(key, 0) - ratio * Fraction(*entry)
    b = Fraction(*c.b) - ratio * Fraction(*other.b)
    relation = c.relation[0] if other.relation in STRICT else c.relation
    ratios = {key: entry.as_integer_ratio() for key, entry in terms.items() if entry}
    return Condition("pair", f"{c.name}, {other.name}", ratios, relation, b.as_integer_ratio(), "")
