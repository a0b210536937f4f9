"""Is a valid certificate a proof of this very lemma?"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import Any

from certificates import CertificateError
from certificates.formulas import Formulas
from exactlp.adapters.statements import Statements
from exactlp.arithmetic.numbers import number_text
from exactlp.errors import InputError
from exactlp.explain.notation import Plain
from exactlp.formats.text.floats import Floats
from exactlp.model.answer import Answer
from exactlp.model.conditions import Condition, Constraint
from exactlp.model.formulas import Definitions
from exactlp.model.matrix import Matrix
from exactlp.model.spelling import Speller
from exactlp.model.system import System


def lemma_of(
    goal: Any,
    given: Any,
    base: Matrix | System | None,
    floats: Floats,
    integers: Any = (),
    atoms: bool = False,
) -> System:
    """The constraints and bounds of `base` are hypotheses too."""
    if isinstance(base, Matrix):
        raise InputError("a goal is proved from a linear system, and this is a matrix")
    statements = Statements(
        floats, base and base._replace(definitions=base.definitions.copy()), atoms=atoms
    )
    statements.declare_integers(integers)
    return statements.system(
        statements.constraints(given, "hypothesis", "h"), (), statements.goal(goal)
    )


def check_lemma(answer: Answer, lemma: System) -> None:
    """Raise CertificateError at the first difference. Order, labels and scale do not count."""
    if not (isinstance(stated := answer.problem, System) and stated.goal):
        raise CertificateError(f"it has no goal: its claim is {answer.claim}")
    whole = {lemma.variables[j].name for j in lemma.integers}
    for name in (stated.variables[j].name for j in stated.integers):
        if name not in whole:
            raise CertificateError(f"it is about another lemma: it takes {name!r} for an integer")
    # What holds over the reals holds of integers too.
    shared, lemma = Definitions(), lemma._replace(is_relaxed=not stated.integers)
    for what, theirs, yours in zip(
        ("goal", "hypothesis"), _parts(stated, shared), _parts(lemma, shared)
    ):
        for owner, one, other in (("it has", theirs, yours), ("it lacks", yours, theirs)):
            for key, text in one.items():
                if key not in other:
                    raise CertificateError(f"it is about another lemma: {owner} the {what} {text}")
    if answer.claim != "implied":
        raise CertificateError("it is a counterexample to this lemma, not a proof")


def _parts(system: System, shared: Definitions) -> list[dict[object, str]]:
    """The goal and the hypotheses, each as it is compared and as it is written."""
    given = dict(_half_spaces(system, system.conditions().values()))
    if not (formulas := system.formulas):
        goal = (c for row in system.goal if isinstance(row, Constraint) for c in row.conditions())
        return [dict(_half_spaces(system, goal)), given]
    names = shared.adopt(formulas)
    texts = dict(zip(names, Formulas(Speller(system).problem()).words()[0].values()))
    given |= {names[holds]: texts[holds] for _, holds in formulas.assertions}
    return [{names[formulas.goal]: texts[formulas.goal]}, given]


def _half_spaces(system: System, conditions: Iterable[Condition]) -> Iterator[tuple[object, str]]:
    """Each as terms >= value with a first coefficient of size 1, and as it was written."""
    for c in conditions:
        terms = {system.variables[j].name: a for j, a in c.terms.items()}
        written = Plain().condition(
            {n: number_text(a) for n, a in terms.items()}, c.relation, number_text(c.value)
        )
        for half in c.halves():
            scale = half.direction / abs(Fraction((terms[min(terms)] if terms else c.value) or 1))
            yield (
                (frozenset((n, scale * a) for n, a in terms.items()), c.is_strict, scale * c.value),
                written,
            )
