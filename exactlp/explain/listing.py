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

Section: TypeAlias = tuple[str, list[tuple[str, str]]]
"""A title, and names with their values, which may be empty."""


def proof_sections(answer: Answer) -> Iterator[Section]:
    system, parts = answer.system, answer.parts
    if system.goal:
        yield from _lemma(answer)
    if system.objective and "objective" in parts:
        yield _numbers("objective", {system.objective.sense: parts["objective"]})
    if "conflict" in parts:
        yield "conflict", [(name, "") for name in parts["conflict"]]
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
