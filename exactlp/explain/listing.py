"""The whole of a checked answer about a system, by name, with nothing cut."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import TypeAlias

from certificates.lemma import conditions
from exactlp.arithmetic.numbers import Number, number_text
from exactlp.explain import by_name
from exactlp.explain.case_proof import CaseProof
from exactlp.explain.describe import vectors_of
from exactlp.model.answer import Answer
from exactlp.model.proofs import Sum
from exactlp.model.spelling import Speller

Section: TypeAlias = tuple[str, list[tuple[str, str]]]
"""A title, and names with their values, which may be empty."""


def proof_sections(answer: Answer) -> Iterator[Section]:
    system, parts = answer.system, answer.parts
    if system.goal:
        yield from _lemma(answer)
    if answer.held:
        yield _numbers("held", {f"objective {k}": v for k, (_, v) in enumerate(answer.held, 1)})
    if system.objective and "objective" in parts:
        yield _numbers("objective", {system.objective.sense: parts["objective"]})
    if "conflict" in parts:
        yield "conflict", [(name, "") for name in parts["conflict"]]
        yield "rows of the conflict", [(text, "") for text in _conflict_rows(answer)]
    yield from (_numbers(title, answer.values(key)) for key, title in vectors_of(answer))
    for title, kind in (("duals", "constraint"), ("reduced costs", "bound")):
        if (rates := by_name.rates(answer, kind)) is not None:
            yield _numbers(title, rates)
    if "cases" in parts:
        yield "lines of the proof by cases", [(line, "") for line in CaseProof(answer).lines()]
    if answer.claim in ("optimal", "feasible", "relative-interior"):
        yield _numbers("slacks", by_name.slacks(answer))
    if "multipliers" in parts:
        yield "multipliers", _multipliers(answer, parts["multipliers"])
    for number, proof in enumerate(parts.get("proofs", ()), 1):
        yield f"proof {number}", _multipliers(answer, proof)


def _conflict_rows(answer: Answer) -> Iterator[str]:
    """A bound's label says it all, so those are left out."""
    members, formulas = set(answer.parts["conflict"]), answer.system.formulas
    rows = [row for row in answer.system.constraints if row.name in members]
    for row in Speller(answer.system).rows(rows):
        yield from (f"{row['name']}: {text}" for text in conditions(row))
    if formulas and (own := [row for row in formulas.assertions if row.name in members]):
        texts = CaseProof(answer).texts
        yield from (f"{name}: {texts[holds]}" for name, holds in own)


def _lemma(answer: Answer) -> Iterator[Section]:
    """In the checker's own words."""
    problem = answer.certificate["problem"]
    given = [t for row in problem["constraints"] + problem["variables"] for t in conditions(row)]
    if formulas := answer.system.formulas:
        texts = CaseProof(answer).texts
        goal = [texts[formulas.goal]]
        given += (texts[holds] for _, holds in formulas.assertions)
    else:
        goal = [text for row in problem["goal"] for text in conditions(row)]
    yield "goal", [(text, "") for text in goal]
    yield "given", [(text, "") for text in given]


def _numbers(title: str, values: Mapping[str, Number]) -> Section:
    return title, [(name, number_text(value)) for name, value in values.items()]


def _multipliers(answer: Answer, factors: Sum) -> list[tuple[str, str]]:
    return [
        (f"{'bound on ' * (c.kind == 'bound')}{c.name} ({c.relation})", number_text(factor))
        for c, factor in answer.summands(factors)
    ]
