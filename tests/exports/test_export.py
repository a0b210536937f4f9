import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

import certificates
from exactlp.errors import InputError
from exactlp.exports.coq.syntax import LEXICON
from exactlp.exports.targets import TARGETS
from tests.certificates.samples import VALID
from tests.exports.cases import EDGES, NAMES, export, named


@pytest.mark.parametrize("certificate", [*EDGES.values(), named(NAMES)], ids=[*EDGES, "names"])
def test_the_cases_are_valid_certificates(certificate):
    assert certificates.check(certificate)


def test_an_unknown_target_is_refused():
    with pytest.raises(InputError, match="'agda': the targets are coq, lean, latex, smt2"):
        export(VALID["feasible"], "agda")


@pytest.mark.parametrize("target", TARGETS)
def test_a_relaxation_says_so(target):
    assert "about the relaxation" in export(named(["x"]), target)
    assert "relaxation" not in export(VALID["maximum"], target)


@pytest.mark.parametrize("target", ["coq", "smt2"])
def test_an_oracles_cuts_say_so(target):
    assert "the oracle's word" in export(VALID["positive-image"], target)
    assert "oracle" not in export(VALID["max-support"], target)


@pytest.mark.parametrize("target", sorted(set(TARGETS) - {"latex"}))
def test_a_changed_name_is_explained(target):
    assert re.search(r'a_b_? stands for "a\\u{a}b"', export(named(["a\nb"]), target))


@given(st.lists(st.text("aQ_2 é☃", min_size=1, max_size=3)))
def test_identifiers_are_distinct_and_keep_what_they_can(names):
    identifiers = LEXICON.identifiers(names)
    assert len(set(identifiers)) == len(names)
    assert LEXICON.identifiers(identifiers) == identifiers
    assert {name for name in names if LEXICON.identifiers([name]) == [name]} <= set(identifiers)
