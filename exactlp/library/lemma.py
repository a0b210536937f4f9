"""Is a valid certificate a proof of this very lemma?"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from certificates import CertificateError
from exactlp.arithmetic.numbers import number_from_text
from exactlp.errors import InputError
from exactlp.library.statements import Statements
from exactlp.linear.certify import system_json
from exactlp.logic.notation import Plain
from exactlp.sealing import Json

_SIGNS = {"<": (1,), "<=": (1,), "=": (1, -1), ">=": (-1,), ">": (-1,)}


class Lemma(NamedTuple):
    goal: list[Json]
    given: list[Json]


def lemma_of(goal: Any, given: Any) -> Lemma:
    statements = Statements(None)
    hypotheses = statements.constraints(given, "hypothesis", "h")
    targets = [] if goal is None else statements.constraints(goal, "goal", "goal")
    if not targets:
        raise InputError("there is no goal")
    system = statements.system(hypotheses)
    as_rows = system_json(system._replace(constraints=targets))
    return Lemma(as_rows["constraints"], system_json(system)["constraints"])


def check_lemma(certificate: Json, lemma: Lemma) -> None:
    """Raise CertificateError at the first difference. Order, labels and scale do not count."""
    problem = certificate["problem"]
    if "goal" not in problem:
        raise CertificateError(f"it has no goal: its claim is {certificate['claim']}")
    bounds = [row | {"terms": {row["name"]: "1"}} for row in problem["variables"]]
    for what, stated, wanted in (
        ("goal", problem["goal"], lemma.goal),
        ("hypothesis", problem["constraints"] + bounds, lemma.given),
    ):
        theirs, yours = dict(_half_spaces(stated)), dict(_half_spaces(wanted))
        for owner, one, other in (("it has", theirs, yours), ("it lacks", yours, theirs)):
            for key, text in one.items():
                if key not in other:
                    raise CertificateError(f"it is about another lemma: {owner} the {what} {text}")
    if certificate["claim"] != "implied":
        raise CertificateError("it is a counterexample to this lemma, not a proof")


def _half_spaces(rows: Sequence[Json]) -> Iterator[tuple[object, str]]:
    """Each as terms <= value with a first coefficient of size 1, and as it was written."""
    for row in rows:
        numbers = ((name, number_from_text(text)) for name, text in sorted(row["terms"].items()))
        terms = [(name, value) for name, value in numbers if value]
        for relation, text in row["sides"].items():
            value = number_from_text(text)
            for sign in _SIGNS[relation]:
                scale = sign / abs(Fraction((terms[0][1] if terms else value) or 1))
                scaled = tuple((name, scale * a) for name, a in terms)
                written = Plain().condition(row["terms"], relation, text)
                yield (scaled, relation in "<>", scale * value), written
