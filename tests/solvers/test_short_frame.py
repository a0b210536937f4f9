"""The leading bits that doubles look at are those of the exact products."""

from fractions import Fraction
from random import Random

import numpy as np
import pytest

from exactlp.arithmetic.leading_limbs import Factor, LeadingLimbs
from exactlp.arithmetic.vectors import apply, identity, transpose
from exactlp.errors import Stalled
from exactlp.solvers.central_path.short_frame import ShortFrame


def edgy_vectors(random, count, size, bits):
    """Entries at and beside the powers of two where a limb carries or changes sign."""

    def entry():
        near = (1 << random.randint(0, bits)) + random.randint(-1, 1)
        return random.choice((-1, 0, 1, 1)) * random.choice((near, random.getrandbits(bits)))

    return [[entry() | 1, *(entry() for _ in range(size - 1))] for _ in range(count)]


def shows(view, exact):
    return all(
        max(abs(Fraction(f) * Fraction(2) ** int(exponent) - a) for f, a in zip(floats, vector))
        <= Fraction(max(map(abs, vector)), 2**48)
        for vector, floats, exponent in zip(exact, *view.doubles(), strict=True)
    )


@pytest.mark.parametrize("bits", [1, 20, 21, 22, 43, 64, 300, 2500])
@pytest.mark.parametrize("size", [1, 7, 30])
def test_products(bits, size):
    random = Random(bits * size)
    exact = edgy_vectors(random, 40, size, bits)
    frame = ShortFrame.of(exact)
    for factor_bits in (30, 58, 127):
        assert shows(frame, exact)
        rows = edgy_vectors(random, size, size, factor_bits)
        frame.rescale_exactly(rows)
        exact = [apply(rows, v) for v in exact]
    assert shows(frame, exact)


def test_sums_of_many_of_the_largest_limbs():
    large = sum(2**21 - 1 << 22 * k for k in range(5))
    vectors = [[large] * 9000 + [-large] * 8999 + [1 - large]]
    product = LeadingLimbs.of(vectors, 400).times(Factor.exactly([[large]] * 18000))
    assert shows(product, [[large]])


def test_bits_that_cancel_are_fetched_again():
    """Each step of Euclid's algorithm on neighbouring Fibonacci numbers cancels their lead."""
    a, b = 1, 2
    for _ in range(1500):
        a, b = b, a + b
    exact = [[a, b]]
    frame = ShortFrame(lambda bits: LeadingLimbs.of([[a, b]], bits), 0)
    assert frame.bit_length() < 200
    rows = identity(2)
    for _ in range(30):
        rows = transpose([apply([[-1, 1], [1, 0]], column) for column in transpose(rows)])
    for _ in range(49):
        frame.rescale_exactly(rows)
        exact = [apply(rows, exact[0])]
        assert shows(frame, exact)
    assert exact[0][1] < 2**30


def test_tiny_entries_keep_their_own_digits_when_asked():
    values, exponents = ShortFrame.of([[2**700, 12345]]).doubles(with_tiny_entries=True)
    assert np.ldexp(values[0], exponents[0]).tolist() == [2.0**700, 12345]


def test_a_singular_rescaling_is_noticed():
    frame = ShortFrame.of([[2**70, -(2**70)], [1, 2]])
    with pytest.raises(Stalled, match="singular"):
        frame.rescale_exactly([[1, 1], [3, 3]])
