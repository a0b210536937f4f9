"""The whole of a checked answer, by name, with nothing cut."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from certificates.lemma import conditions
from exactlp.arithmetic.numbers import Number, number_text
from exactlp.explain import by_name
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
    if "definitions" in problem:
        from exactlp.explain.case_proof import CaseProof

        proof = CaseProof(certificate)
    if "goal" in problem and "definitions" in problem:
        formulas = [Entry(proof.texts[row["holds"]]) for row in problem["formulas"]]
        yield "goal", [Entry(proof.texts[problem["goal"]])]
        yield "given", _written(problem["constraints"] + problem["variables"]) + formulas
    elif "goal" in problem:
        yield "goal", _written(problem["goal"])
        yield "given", _written(problem["constraints"] + problem["variables"])
    if "objective" in certificate:
        yield "objective", [Entry(problem["objective"]["sense"], certificate["objective"])]
    for key in ("conflict", "implied_equalities", "redundant"):
        if key in certificate:
            yield key.replace("_", " "), list(map(Entry, certificate[key]))
    claim = certificate["claim"]
    if claim == "pinned":
        yield "pinned", [Entry(*pair) for pair in certificate["pinned"].items()]
    if claim == "ranges":
        yield from _ranges(certificate["ranges"])
    if claim in ("pinned", "ranges", "redundant"):
        return  # the points and sums are the checker's business
    for key in ("point", "limit_point", "ray"):
        if key in certificate:
            title = "counterexample" if claim == "not-implied" else key
            yield title.replace("_", " "), [Entry(*pair) for pair in certificate[key].items()]
    for title, kind in (("duals", "constraint"), ("reduced costs", "bound")):
        if (rates := by_name.rates(certificate, kind)) is not None:
            yield title, _numbers(rates)
    if "cases" in certificate:
        yield "proof by cases", list(map(Entry, proof.lines()))
    if claim in ("optimal", "feasible", "relative-interior"):
        yield "slacks", _numbers(by_name.slacks(certificate))
    if "multipliers" in certificate:
        yield "multipliers", _multipliers(certificate["multipliers"])
    for number, listed in enumerate(certificate.get("proofs", ()), 1):
        yield f"proof {number}", _multipliers(listed)


def _ranges(ranges: Json) -> Iterator[tuple[str, list[Entry]]]:
    for side, (attained, limit, none) in enumerate(
        (
            ("least", "infimum, not attained", "unbounded below"),
            ("greatest", "supremum, not attained", "unbounded above"),
        )
    ):
        groups: dict[str, list[Entry]] = {attained: [], limit: [], none: []}
        for name, ends in ranges.items():
            end = ends[side]
            title = none if "ray" in end else attained if end["attained"] else limit
            groups[title].append(Entry(name, end.get("objective", "")))
        yield from (group for group in groups.items() if group[1])


def _numbers(values: Mapping[str, Number]) -> list[Entry]:
    return [Entry(name, number_text(value)) for name, value in values.items()]


def _written(rows: list[Json]) -> list[Entry]:
    return [Entry(text) for row in rows for text in conditions(row)]


def _multipliers(listed: list[list[str]]) -> list[Entry]:
    return [
        Entry(f"{'bound on ' * (kind == 'bound')}{name} ({relation})", factor)
        for kind, name, relation, factor in listed
    ]
