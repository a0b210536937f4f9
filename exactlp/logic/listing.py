"""The whole of a checked answer, by name, with nothing cut."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from certificates.lemma import conditions
from exactlp.sealing import Json


class Entry(NamedTuple):
    name: str
    value: str = ""


def parts(certificate: Json) -> Iterator[tuple[str, list[Entry]]]:
    """Each part of the answer, under its title."""
    is_matrix = certificate["problem"]["kind"] == "matrix"
    return _matrix(certificate) if is_matrix else _linear(certificate)


def _matrix(certificate: Json) -> Iterator[tuple[str, list[Entry]]]:
    problem = certificate["problem"]
    columns = problem.get("column_names") or [f"x{j + 1}" for j in range(problem["columns"])]
    rows = problem.get("row_names") or [f"y{i + 1}" for i in range(problem["rows"])]
    for key, title in (("kernel_support", "S*"), ("image_support", "T*")):
        if key in certificate:
            yield title, [Entry(columns[j]) for j in certificate[key]]
    for key, names in (("x", columns), ("y", rows)):
        if key in certificate:
            yield key, list(map(Entry, names, certificate[key]))


def _linear(certificate: Json) -> Iterator[tuple[str, list[Entry]]]:
    problem = certificate["problem"]
    if "goal" in problem:
        yield "goal", _written(problem["goal"])
        yield "given", _written(problem["constraints"] + problem["variables"])
    if "objective" in certificate:
        yield "objective", [Entry(problem["objective"]["sense"], certificate["objective"])]
    for key in ("conflict", "implied_equalities"):
        if key in certificate:
            yield key.replace("_", " "), list(map(Entry, certificate[key]))
    for key in ("point", "limit_point", "ray"):
        if key in certificate:
            title = "counterexample" if certificate["claim"] == "not-implied" else key
            yield title.replace("_", " "), [Entry(*pair) for pair in certificate[key].items()]
    if "multipliers" in certificate:
        yield "multipliers", _multipliers(certificate["multipliers"])
    for number, proof in enumerate(certificate.get("proofs", ()), 1):
        yield f"proof {number}", _multipliers(proof)


def _written(rows: list[Json]) -> list[Entry]:
    return [Entry(text) for row in rows for text in conditions(row)]


def _multipliers(listed: list[list[str]]) -> list[Entry]:
    return [
        Entry(f"{'bound on ' * (kind == 'bound')}{name} ({relation})", factor)
        for kind, name, relation, factor in listed
    ]
