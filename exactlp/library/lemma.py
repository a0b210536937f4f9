"""Is a valid certificate a proof of this very lemma?"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any, TypeAlias

from certificates import CertificateError
from certificates.formulas import Formulas
from exactlp.adapters.statements import Statements
from exactlp.arithmetic.numbers import number_from_text
from exactlp.errors import InputError
from exactlp.explain.notation import Plain
from exactlp.formats.systems.vocabulary import Vocabulary
from exactlp.formats.text.floats import Floats
from exactlp.library.forms import Forms
from exactlp.model.formulas import Definitions, Row
from exactlp.model.matrix import Matrix
from exactlp.model.system import Constraint, System
from exactlp.questions.certify import system_json
from exactlp.sealing import Json

_SIGNS = {"<": (1,), "<=": (1,), "=": (1, -1), ">=": (-1,), ">": (-1,)}


Lemma: TypeAlias = Json
"""As the problem of a certificate."""


def lemma_of(goal: Any, given: Any, base: Matrix | System | None, floats: Floats) -> Lemma:
    """The constraints and bounds of `base` are hypotheses too."""
    if isinstance(base, Matrix):
        raise InputError("a goal is proved from a linear system, and this is a matrix")
    base, definitions = base or System([], []), Definitions()
    rows: list[Row] = [*base.constraints]
    if base.formulas:
        definitions.adopt(base.formulas)
        rows += base.formulas.assertions
    known = {variable.name: j for j, variable in enumerate(base.variables)}
    statements = Statements(floats, Vocabulary(known) if known else None, definitions)
    rows += statements.constraints(given, "hypothesis", "h")
    targets = [] if goal is None else statements.constraints(goal, "goal", "goal")
    if not targets:
        raise InputError("there is no goal")
    rows += statements.assumptions()
    system = definitions.system(base.variables + statements.new_variables(), rows, None, targets)
    statements.give_warnings()
    return system_json(system, [row for row in targets if isinstance(row, Constraint)])


def check_lemma(certificate: Json, lemma: Lemma) -> None:
    """Raise CertificateError at the first difference. Order, labels and scale do not count."""
    problem = certificate["problem"]
    if "goal" not in problem:
        raise CertificateError(f"it has no goal: its claim is {certificate['claim']}")
    forms = Forms()
    for what, theirs, yours in zip(
        ("goal", "hypothesis"), _parts(problem, forms), _parts(lemma, forms)
    ):
        for owner, one, other in (("it has", theirs, yours), ("it lacks", yours, theirs)):
            for key, text in one.items():
                if key not in other:
                    raise CertificateError(f"it is about another lemma: {owner} the {what} {text}")
    if certificate["claim"] != "implied":
        raise CertificateError("it is a counterexample to this lemma, not a proof")


def _parts(problem: Json, forms: Forms) -> list[dict[object, str]]:
    """The goal and the hypotheses, each as it is compared and as it is written."""
    bounds = [row | {"terms": {row["name"]: "1"}} for row in problem["variables"]]
    given = dict(_half_spaces(problem["constraints"] + bounds))
    if "definitions" not in problem:
        return [dict(_half_spaces(problem["goal"])), given]
    numbers, texts = forms.of(problem), Formulas(problem).words()[0]
    given |= {numbers[row["holds"]]: texts[row["holds"]] for row in problem["formulas"]}
    return [{numbers[problem["goal"]]: texts[problem["goal"]]}, given]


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
