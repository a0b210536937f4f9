"""Pinned variables, ranges, redundancy and irreducibility, as facts."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from fractions import Fraction

from exactlp.arithmetic.numbers import Number
from exactlp.exports.names import quoted
from exactlp.exports.stated import Stated, optimum
from exactlp.exports.view import (
    Condition,
    Consequence,
    Counterexample,
    Fact,
    Json,
    Multipliers,
    Objective,
    System,
    Witness,
)
from exactlp.model.conditions import DIRECTION


def irreducible(problem: Stated, certificate: Json) -> Iterator[Fact]:
    used = {tuple(item[:3]) for item in certificate["multipliers"]}
    rows = {name for kind, name, _ in used if kind == "constraint"}
    members: dict[object, list[int]] = defaultdict(list)
    for key, i in problem.indices.items():
        if key[1] in rows if key[0] == "constraint" else key in used:
            members[key[1] if key[0] == "constraint" else key].append(i)
    named = zip(members, certificate["conflict"], certificate.get("points", ()))
    for number, (out, label, point) in enumerate(named, 1):
        rest = _part(
            problem, f"others_{number}", (i for m in members if m != out for i in members[m])
        )
        meaning = f"Without {quoted(label)} the conflict has a solution."
        yield Witness(f"needed_{number}", meaning, rest, problem.vector(point))


def _pinned(problem: Stated, certificate: Json) -> list[Fact]:
    system, point = problem.system, problem.vector(certificate["point"])
    tight, sums = (
        problem.multipliers(certificate["multipliers"]),
        _pinning_sums(problem, certificate),
    )
    proofs = [
        _admissible(system, {i: sign * w for i, w in sums[j].items()}, tight)
        for j in sums
        for sign in (1, -1)
    ]
    goal = [Condition({j: 1}, "=", point[j]) for j in sums]
    facts: list[Fact] = [
        Consequence("pinned", "These variables take one value.", system, goal, proofs)
    ]
    for key in ("point", "other_point"):
        values = problem.vector(certificate[key])
        also = [Condition({j: 1}, "=", value) for j, value in enumerate(values) if j not in sums]
        meaning = "One of two solutions that differ in every other variable."
        facts.append(Witness(f"free_at_{key}", meaning, system, values, also))
    return facts


def _pinning_sums(problem: Stated, certificate: Json) -> dict[int, Multipliers]:
    """For each pinned variable, factors of either sign whose sum is the variable less its value."""
    sums: dict[int, Multipliers] = {}
    for proof in certificate["proofs"]:
        factors: dict[int, Number] = defaultdict(int, problem.multipliers(proof))
        total: dict[int, Number] = defaultdict(int)
        for i, factor in factors.items():
            condition = problem.system.conditions[i]
            for j, entry in condition.terms.items():
                total[j] += factor * DIRECTION[condition.relation] * entry
        new = next(j for j, entry in total.items() if entry and j not in sums)
        for j in total.keys() & sums.keys():
            for i, factor in sums[j].items():
                factors[i] -= total[j] * factor
        sums[new] = {i: Fraction(factor) / total[new] for i, factor in factors.items() if factor}
    return sums


def _admissible(system: System, factors: Multipliers, zero: Multipliers) -> Multipliers:
    """Add a sum that is 0, until no inequality has a negative factor."""
    needs = (
        -Fraction(w) / zero[i] for i, w in factors.items() if system.conditions[i].relation != "="
    )
    times = max([Fraction(0), *needs])
    mixed = {i: factors.get(i, 0) + times * zero.get(i, 0) for i in sorted({*factors, *zero})}
    return {i: factor for i, factor in mixed.items() if factor}


def _ranges(problem: Stated, certificate: Json) -> list[Fact]:
    facts: list[Fact] = [
        Witness(
            "feasible", "There is a solution.", problem.system, problem.vector(certificate["point"])
        )
    ]
    for number, (name, ends) in enumerate(certificate["ranges"].items(), 1):
        for end, word in zip(ends, ("lower", "upper")):
            vector = certificate["points"][end["ray" if "ray" in end else "point"]]
            own = {**end, "claim": "unbounded" if "ray" in end else "optimal"}
            own |= {"ray": vector, "limit_point": vector}
            own["point"] = vector if end.get("attained") else certificate["point"]
            objective = Objective({problem.columns[name]: 1}, 0, "<" if word == "lower" else ">")
            facts += [
                replace(
                    fact,
                    name=f"{word}_{number}_{fact.name}",
                    meaning=f"The {word} end of {quoted(name)}. {fact.meaning}",
                )
                for fact in optimum(problem, objective, own)
            ]
    return facts


def _redundant(problem: Stated, certificate: Json) -> list[Fact]:
    dropped, conditions = set(certificate["redundant"]), problem.system.conditions
    owners = {
        i: name if kind == "constraint" else None for (kind, name, _), i in problem.indices.items()
    }
    places = {i: place for place, i in enumerate(i for i in owners if owners[i] not in dropped)}
    proofs = [
        {places[i]: w for i, w in problem.multipliers(p).items()} for p in certificate["proofs"]
    ]
    goal = [conditions[i] for i in owners if i not in places]
    meaning = "The constraints that are kept imply those that are dropped."
    facts: list[Fact] = [
        Consequence("redundant", meaning, _part(problem, "kept", places), goal, proofs)
    ]
    names = (
        row["name"] for row in certificate["problem"]["constraints"] if row["name"] not in dropped
    )
    for number, (name, point) in enumerate(zip(names, certificate["points"]), 1):
        rest = _part(problem, f"others_{number}", (i for i in places if owners[i] != name))
        own = [conditions[i] for i in places if owners[i] == name]
        meaning = f"The others that are kept do not imply {quoted(name)}."
        facts.append(Counterexample(f"needed_{number}", meaning, rest, problem.vector(point), own))
    return facts


def _part(problem: Stated, name: str, indices: Iterable[int]) -> System:
    return System(name, problem.system.variables, [problem.system.conditions[i] for i in indices])


QUESTIONS = {"pinned": _pinned, "ranges": _ranges, "redundant": _redundant}
