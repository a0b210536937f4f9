"""What a checked certificate says of each constraint and variable."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction

from exactlp.arithmetic.numbers import number_from_text
from exactlp.model.conditions import DIRECTION
from exactlp.sealing import Json


def fraction(text: str) -> Fraction:
    return Fraction(number_from_text(text))


def rates(certificate: Json, kind: str) -> dict[str, Fraction] | None:
    """How the optimum changes with the side of each constraint or bound, where it does."""
    if certificate["claim"] != "optimal" or (multipliers := _dual(certificate)) is None:
        return None
    sign = 1 if certificate["problem"]["objective"]["sense"] == "minimize" else -1
    totals: dict[str, Fraction] = {}
    for own_kind, name, relation, factor in multipliers:
        if own_kind == kind:
            totals[name] = totals.get(name, 0) + sign * DIRECTION[relation] * factor
    return {name: total for name, total in totals.items() if total}


def _dual(certificate: Json) -> list[tuple[str, str, str, Fraction]] | None:
    """With formulas, there is one if the proof needs no cases, and each atom is a hypothesis."""
    [leaf, *others] = certificate.get("cases", [certificate])
    listed = [(k, name, r, fraction(text)) for k, name, r, text in leaf.get("multipliers", ())]
    if "cases" not in certificate:
        return listed
    names = {row["holds"]: row["name"] for row in reversed(certificate["problem"]["formulas"])}
    scale = next((factor for kind, *_, factor in listed if kind == "objective"), None)
    if others or not scale or any(k == "atom" and name not in names for k, name, *_ in listed):
        return None
    return [
        ("constraint", names[name], r, f / scale) if k == "atom" else (k, name, r, f / scale)
        for k, name, r, f in listed
    ]


def slacks(certificate: Json) -> dict[str, Fraction]:
    """How far each constraint is from its nearer side, at the point."""
    point = {
        name: value for name, text in certificate["point"].items() if (value := fraction(text))
    }
    found = {}
    for row in certificate["problem"]["constraints"]:
        terms = row["terms"].items()
        total = sum(point[name] * number_from_text(text) for name, text in terms if name in point)
        if row["sides"]:
            found[row["name"]] = min(abs(total - fraction(side)) for side in row["sides"].values())
    return found


def factors(problem: Json, multipliers: Sequence[Sequence[str]]) -> dict[str, Fraction]:
    """By label. If both sides of a constraint are used, each has its relation after the name."""
    uses = Counter(name for kind, name, _, _ in multipliers if kind != "bound")
    bounds = {row["name"]: row["sides"] for row in problem["variables"]}

    taken = {f"{name} {r} {bounds[name][r]}" for kind, name, r, _ in multipliers if kind == "bound"}

    def label(kind: str, name: str, relation: str) -> str:
        if kind == "bound":
            return f"{name} {relation} {bounds[name][relation]}"
        return name if uses[name] == 1 and name not in taken else f"{name} ({relation})"

    return {label(*item[:3]): fraction(item[3]) for item in multipliers}
