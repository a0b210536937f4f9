import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from .case_samples import WITH_CASES
from .mutation import JUNK, mutate, slots
from .naive import is_true
from .samples import VALID, edit
from .verdicts import accepts

SAMPLES = VALID | WITH_CASES


@pytest.mark.parametrize("name", SAMPLES)
@settings(max_examples=10)
@given(random=st.randoms(use_true_random=True))
def test_a_mutant_is_accepted_exactly_when_it_is_true(name, random):
    for _ in range(6):  # several to an example, which costs more than a mutant does
        certificate = edit(name, samples=SAMPLES)
        for _ in range(3):
            mutate(certificate, random.choice)
            assert accepts(certificate) == is_true(certificate), certificate


class Hostile:
    def refuse(self, *_):
        raise RuntimeError("the checker ran foreign code")

    __eq__ = __ne__ = __hash__ = __len__ = __bool__ = __iter__ = __repr__ = refuse


@pytest.mark.parametrize("name", SAMPLES)
def test_any_value_anywhere_gets_a_verdict(name):
    certificate = edit(name, samples=SAMPLES)
    foreign = [Hostile(), 10**5000, -(10**5000), float("nan"), b"1", {1: "1"}, certificate]
    foreign += [type("Sub", (Hostile, base), {})() for base in (str, int, list, dict)]
    for parent, key in list(slots(certificate)):
        original = parent[key]
        for value in foreign:
            parent[key] = value
            assert not accepts(certificate)
        for value in JUNK:
            parent[key] = value
            assert accepts(certificate) == is_true(certificate)
        parent[key] = original
