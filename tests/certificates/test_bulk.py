"""Reading and summing in bulk judges as reading one by one would."""

from copy import deepcopy
from fractions import Fraction
from random import Random

import pytest

import certificates
import exactlp
from certificates.arithmetic import combine


class Text(str):
    __slots__ = ()


@pytest.mark.parametrize("place", ["row", "sides"])
def test_a_key_that_only_passes_for_a_string_is_refused(place):
    certificate = deepcopy(exactlp.feasible(["a: x <= 1", "b: x >= 0"]).certificate)
    row = certificate["problem"]["constraints"][1]
    holder, key = (row, "terms") if place == "row" else (row["sides"], ">=")
    holder[Text(key)] = holder.pop(key)
    with pytest.raises(certificates.CertificateError, match="has a key that is not a string"):
        certificates.check(certificate)


@pytest.mark.parametrize("seed", range(5))
def test_short_and_long_denominators_sum_together(seed):
    random = Random(seed)
    bottoms = (1, 2, 15, 3**200, 7**300)
    rows = [{j: (random.randint(-9, 9), random.choice(bottoms)) for j in range(30)} for _ in "abc"]
    weights = [random.randint(1, 9) for _ in rows]
    sums = [sum(w * Fraction(*row[j]) for w, row in zip(weights, rows)) for j in range(30)]
    rows.append({j: (-total).as_integer_ratio() for j, total in enumerate(sums) if j % 2})
    signs = {j: 1 if total > 0 else -1 for j, total in enumerate(sums) if total and not j % 2}
    assert combine(rows, [*weights, 1]) == signs
