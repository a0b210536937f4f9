"""A certificate with formulas as what the targets state: a refutation, and a point."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

from certificates.formulas import FAILS, TERMS, Formulas
from certificates.system import Condition as Stated
from exactlp.arithmetic.numbers import number_from_text, number_text, quotient
from exactlp.errors import InputError
from exactlp.explain.replay import replay
from exactlp.exports.core import CAVEAT, no_core
from exactlp.exports.linear_view import caveats_of
from exactlp.exports.view import Condition
from exactlp.model.answer import Json


class Definition(NamedTuple):
    name: str
    kind: str
    formulas: list[str]
    expressions: list[Condition]  # of which only the terms and the constant count


class Claim(NamedTuple):
    name: str
    meaning: str
    also: tuple[str, bool] | None = None  # a formula with its truth, beside the hypotheses


class CasesView:
    """An optimum becomes an implication, whose goal is that no value is better."""

    def __init__(self, certificate: Json, core: bool) -> None:
        self.claim, self.caveats = certificate["claim"], caveats_of(certificate["problem"])
        if self.claim == "unbounded":
            raise InputError("cannot export the claim unbounded of a problem with formulas")
        self.refuted, self.witnessed = _claims(certificate)
        if self.claim == "optimal":
            certificate, equal = _as_implication(certificate)
            self.witnessed = self.witnessed and self.witnessed._replace(
                also=(equal, True) if equal else None
            )
            self.caveats += ["That solutions come close to the optimum is not stated."] * (
                not equal
            )
        if core:
            if "cases" not in certificate:
                raise no_core(self.claim)
            certificate, self.witnessed = _core(certificate), None
            self.caveats.append(CAVEAT)
        self.certificate, self.problem = certificate, certificate["problem"]
        self.goal: str | None = self.problem.get("goal")
        self.system = Formulas(self.problem)
        self.columns = {name: j for j, name in enumerate(self.system.variables)}
        self.definitions = [
            Definition(
                name,
                kind,
                [a for a in of if isinstance(a, str)],
                [self._expression(a, kind) for a in of if not isinstance(a, str)],
            )
            for name, kind, of in (
                (row["name"], row["kind"], row["of"]) for row in self.problem["definitions"]
            )
        ]

    def condition(self, stated: Stated) -> Condition:
        terms = {self.columns[name]: quotient(*a) for name, a in stated.terms.items() if a[0]}
        return Condition(terms, stated.relation, quotient(*stated.b), stated.name)

    def _expression(self, given: Json, kind: str) -> Condition:
        terms = {
            self.columns[n]: a
            for n, text in given["terms"].items()
            if (a := number_from_text(text))
        }
        constant = number_from_text(given["constant"])
        return (
            Condition(terms, "", 0, constant=constant)
            if kind in TERMS
            else Condition(terms, kind, -constant)
        )


def _claims(certificate: Json) -> tuple[Claim | None, Claim | None]:
    if "conflict" in certificate:
        return Claim("infeasible", "The constraints have no solution."), None
    if certificate["claim"] == "not-implied":
        return None, Claim(
            "not_implied", "Some solution fails the goal.", (certificate["problem"]["goal"], False)
        )
    solvable = Claim("consistent", "The constraints have a solution.")
    if certificate["claim"] == "feasible":
        return None, solvable._replace(name="feasible")
    if certificate["claim"] == "implied":
        return Claim("implied", "Every solution meets the goal."), solvable
    if certificate["attained"]:
        return Claim("optimal", "No solution beats the optimum."), Claim(
            "attained", "Some solution attains the optimum."
        )
    return Claim("not_attained", "No solution reaches the optimum."), solvable


def _as_implication(certificate: Json) -> tuple[Json, str | None]:
    """Also the name of the formula f = v, if that is attained."""
    problem, attained = dict(certificate["problem"]), certificate["attained"]
    f = problem.pop("objective")
    fresh = "#" * (
        1
        + max(
            (len(row["name"]) for row in problem["definitions"] + problem["variables"]), default=0
        )
    )
    gap = {
        "terms": f["terms"],
        "constant": number_text(
            number_from_text(f["constant"]) - number_from_text(certificate["objective"])
        ),
    }
    relation = (">" if f["sense"] == "minimize" else "<") + "=" * attained
    added = [
        {"name": fresh, "kind": relation, "of": [gap]},
        {"name": f"{fresh}=", "kind": "=", "of": [gap]},
    ]
    problem |= {"definitions": problem["definitions"] + added[: 1 + attained], "goal": fresh}
    denied = ["atom", fresh, FAILS[relation][0]]
    steps = [
        {
            "multipliers": [
                [*denied, m[3]] if m[0] == "objective" else m for m in step["multipliers"]
            ]
        }
        if "multipliers" in step
        else step
        for step in certificate["cases"]
    ]
    return certificate | {
        "claim": "implied",
        "problem": problem,
        "cases": steps,
    }, f"{fresh}=" if attained else None


def _core(certificate: Json) -> Json:
    problem, system = certificate["problem"], Formulas(certificate["problem"])
    keys: set[tuple[str, ...]] = set()
    hypotheses, names = (
        set(),
        {problem["goal"]} if "goal" in problem and "conflict" not in certificate else set(),
    )
    kept = {"goal": problem["goal"]} if names else {}
    for step in replay(certificate, system):
        used = [tuple(item[:3]) for item in step.entry.get("multipliers", ())]
        keys.update(used)
        facts: list[Any] = [system.by_key[key] for key in used] or [
            (step.entry["split"], step.entry["truth"])
        ]
        for fact in facts:
            names.update([fact[0]] if isinstance(fact, tuple) else fact.terms)
            while (source := step.known[fact]).parent is not None:
                fact = source.parent
            hypotheses |= {source.place} if source.kind == "hypothesis" else set()
    formulas = [row for k, row in enumerate(problem["formulas"]) if k in hypotheses]
    names.update(row["holds"] for row in formulas)
    for row in reversed(problem["definitions"]):
        for argument in row["of"] if row["name"] in names else ():
            names.update([argument] if isinstance(argument, str) else argument["terms"])

    def sides(kind: str, rows: list[Json]) -> Iterator[Json]:
        for row in rows:
            yield row | {
                "sides": {r: b for r, b in row["sides"].items() if (kind, row["name"], r) in keys}
            }

    return certificate | {
        "problem": {
            "variables": [
                row for row in sides("bound", problem["variables"]) if row["name"] in names
            ],
            "constraints": [
                row for row in sides("constraint", problem["constraints"]) if row["sides"]
            ],
            "definitions": [row for row in problem["definitions"] if row["name"] in names],
            "formulas": formulas,
            **kept,
        }
    }
