"""The two checkers agree on integers, lemmas and sums."""

import json
import random
from copy import deepcopy
from pathlib import Path

import pytest

import certificates

from . import test_steps as samples
from .mutation import mutate, mutate_step
from .naive import is_true

FROZEN = Path(__file__).parents[1] / "frozen" / "v1"
FILES = [
    *sorted(FROZEN.glob("integers-*.json")),
    FROZEN / "bound.json",
    FROZEN / "cases-lemmas.json",
]
TRUE = {path.stem: certificates.loads(path.read_text(encoding="utf-8")) for path in FILES} | {
    name: getattr(samples, name)
    for name in ("PARITY", "MAXIMUM", "BY_A_LEMMA", "BOUND", "UNBOUNDED", "APPROACHED")
}


def objection(certificate):
    try:
        certificates.check(certificate)
    except certificates.CertificateError as error:
        return str(error)
    return None


@pytest.mark.parametrize("name", TRUE)
def test_both_accept_a_true_proof(name):
    assert objection(TRUE[name]) is None
    assert is_true(TRUE[name])


@pytest.mark.parametrize(("true", "change"), [row[:2] for row in samples.FALSE])
def test_both_reject_a_false_proof(true, change):
    false = samples.changed(true, *change)
    assert objection(false) is not None
    assert not is_true(false)


@pytest.mark.parametrize("edit", [mutate, mutate_step])
@pytest.mark.parametrize("name", TRUE)
def test_both_judge_a_mutant_alike(name, edit):
    pick = random.Random(f"{name} {edit.__name__}").choice
    for _ in range(100 if len(json.dumps(TRUE[name])) < 2000 else 12):
        mutant = deepcopy(TRUE[name])
        edit(mutant, pick)
        cause = objection(mutant)
        assert is_true(mutant) == (cause is None), (cause, json.dumps(mutant))
