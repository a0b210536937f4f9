"""The leading bits of long vectors, as arrays of 22-bit limbs that BLAS multiplies.

A rescaling cancels the leading bits of a vector and brings up the next ones. So a proposal needs as
many bits as the rescalings to come will cancel, however long the exact product has grown.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from exactlp.arithmetic.vectors import Vectors, longest

Floats: TypeAlias = NDArray[np.float64]
Integers: TypeAlias = NDArray[np.int64]
_Limbs: TypeAlias = NDArray[np.float32]

_BITS = 22  # of a limb, which a float32 holds exactly
_BASE = float(1 << _BITS)
_MOST_TERMS = 2000  # so many products of limbs in [-2^21, 2^21] add up exactly in a double
_CARRY_LIMBS = 2  # above a product, for its carries
_LIMBS_IN_A_DOUBLE = 4  # enough for 53 bits, even if the first limb holds only one
_LIMBS_IN_A_DOUBLES_RANGE = 45  # a limb beyond these would be near underflow
_CELLS_AT_ONCE = 1 << 17  # stays in the cache
_LEAST_BATCH = 32  # vectors in one product, however long, so that BLAS has a matrix to work on


class Factor(NamedTuple):
    """The matrix 2^exponent · Σₖ planes[k] / 2^(22k), which multiplies row vectors."""

    planes: _Limbs
    exponent: int

    @classmethod
    def rounding(cls, matrix: Floats, unit: float) -> Factor:
        """The matrix, to within `unit` in each entry."""
        top = int(np.frexp(np.abs(matrix).max())[1]) + 1
        rest = np.ldexp(matrix, _BITS - top)
        planes = np.empty((_limbs_for(top - int(np.log2(unit))), *matrix.shape), np.float32)
        for plane in planes:
            plane[:] = whole = np.rint(rest)
            rest = (rest - whole) * _BASE
        return cls(planes, top - _BITS)

    @classmethod
    def exactly(cls, rows: Vectors) -> Factor:
        count = _limbs_for(max(map(longest, rows)) + 2)
        return cls(_split(rows, count).transpose(1, 0, 2), _BITS * (count - 1))

    @classmethod
    def substituting(cls, rows: Mapping[int, Sequence[int]], bits: int) -> Factor:
        """These rows over 2^bits, in their places, and an identity matrix in the other rows."""
        given = list(rows.values())
        count, size = _limbs_for(max(*map(longest, given), bits + 1) + 2), len(given[0])
        planes = np.zeros((count, len(rows) + size, size), np.float32)
        planes[:, list(rows)] = _split(given, count).transpose(1, 0, 2)
        others = [i for i in range(len(rows) + size) if i not in rows]
        planes[:, others, range(size)] = _split([[1 << bits]], count)[0]
        return cls(planes, _BITS * (count - 1) - bits)

    def without_last(self) -> Factor:
        """The matrix less its last row and column."""
        planes = self.planes[:, :-1, :-1]
        first = int(planes.any(axis=(1, 2)).argmax())
        return Factor(planes[first:], self.exponent - _BITS * first)

    def log2_norm(self) -> float:
        leading = _leading(self.planes.transpose(1, 0, 2))
        return float(np.log2(np.linalg.norm(leading, axis=0).max() or 1) + self.exponent)


class LeadingLimbs(NamedTuple):
    """Vector i is about 2^exponents[i] · Σₖ limbs[i, k] / 2^(22k).

    >>> short = LeadingLimbs.of([[2**200 + 5, 2**200]], 250)
    >>> values, exponents = short.times(Factor.exactly([[1], [-1]])).doubles()
    >>> float(np.ldexp(values[0, 0], exponents[0]))
    5.0
    """

    limbs: _Limbs
    exponents: Integers
    accuracy: float  # the bits that hold in every vector, counted from its largest entry
    is_exact: bool  # nothing has been dropped yet, so a cancellation costs no accuracy

    @classmethod
    def of(cls, vectors: Vectors, accuracy: int) -> LeadingLimbs:
        lengths = list(map(longest, vectors))
        count = _limbs_for(min(max(lengths), accuracy) + 2)
        shifts = [max(length - (_BITS * count - 2), 0) for length in lengths]
        leading = [[a >> shift for a in v] if shift else v for v, shift in zip(vectors, shifts)]
        exponents = np.array(shifts) + _BITS * (count - 1)
        whole = cls(_split(leading, count), exponents, accuracy, not any(shifts))
        return whole._normalised()

    def doubles(self, with_tiny_entries: bool = False) -> tuple[Floats, Integers]:
        """Each vector over a power of two, and the exponents of those powers."""
        count = _LIMBS_IN_A_DOUBLES_RANGE if with_tiny_entries else _LIMBS_IN_A_DOUBLE
        return _leading(self.limbs, count), self.exponents

    def bit_length(self) -> int:
        return _BITS * int(self.limbs.shape[1])

    def times(self, factor: Factor) -> LeadingLimbs:
        vectors, count, _ = self.limbs.shape
        whole = count + len(factor.planes) - 1
        # A vector's first limb may hold a single bit, and so may the factor's.
        width = whole if self.is_exact else min(whole, _limbs_for(self.accuracy) + 2)
        blocks = list(_blocks(factor.planes[:width]))
        limbs = np.empty((vectors, _CARRY_LIMBS + width, factor.planes.shape[2]), np.float32)
        batch = _LEAST_BATCH + _CELLS_AT_ONCE // limbs[0].size
        for start in range(0, vectors, batch):
            part = self.limbs[start : start + batch].transpose(1, 0, 2)
            sums = _product(part.astype(np.float64, order="C"), blocks, width, limbs.shape[2])
            limbs[start : start + batch] = sums.transpose(1, 0, 2)
        exponents = self.exponents + factor.exponent + _BITS * _CARRY_LIMBS
        product = LeadingLimbs(limbs, exponents, self.accuracy, self.is_exact)._normalised()
        if self.is_exact:
            return product
        cancelled = (self._log2_sizes() + factor.log2_norm() - product._log2_sizes()).max()
        return product._replace(accuracy=self.accuracy - max(cancelled, 0))._normalised()

    def inexact(self) -> LeadingLimbs:
        """For a product with a factor that is itself only known to these bits."""
        return self._replace(is_exact=False)

    def has_zero_vector(self) -> bool:
        return not self.limbs[:, 0].any(axis=1).all()

    def _log2_sizes(self) -> Floats:
        largest = np.abs(self.limbs[:, 0]).max(axis=1).astype(np.float64)
        sizes: Floats = np.where(largest, np.log2(np.maximum(largest, 1)), -np.inf)
        return sizes + self.exponents

    def _normalised(self) -> LeadingLimbs:
        """Start each vector at its first nonzero limb, and keep what the accuracy calls for."""
        used = np.asarray(self.limbs.any(axis=2))
        firsts = used.argmax(axis=1)
        lengths = (used.shape[1] - used[:, ::-1].argmax(axis=1) - firsts) * used.any(axis=1)
        count = max(min(int(lengths.max()), _limbs_for(max(self.accuracy, 0)) + 1), 1)
        if firsts.any():
            limbs = np.zeros((len(firsts), count, self.limbs.shape[2]), np.float32)
            for first in set(firsts.tolist()):
                chosen = np.flatnonzero(firsts == first)
                part = self.limbs[chosen, first : first + count]
                limbs[chosen, : part.shape[1]] = part
        else:
            limbs = self.limbs[:, :count]
        is_exact = self.is_exact and bool(lengths.max() <= count)
        return LeadingLimbs(limbs, self.exponents - _BITS * firsts, self.accuracy, is_exact)


class _Block(NamedTuple):
    """Some rows of one plane of a factor."""

    place: int
    rows: Integers | slice
    matrix: Floats


def _blocks(planes: _Limbs) -> list[_Block]:
    """Zero rows are left out: a factor that eliminates equations is long in only a few."""
    blocks = []
    for place, plane in enumerate(planes):
        used = np.flatnonzero(plane.any(axis=1))
        if len(plane) // 2 < len(used) and len(plane) <= _MOST_TERMS:
            blocks.append(_Block(place, slice(None), plane.astype(np.float64)))
        else:
            for start in range(0, len(used), _MOST_TERMS):
                rows = used[start : start + _MOST_TERMS]
                blocks.append(_Block(place, rows, plane[rows].astype(np.float64)))
    return blocks


def _product(part: Floats, blocks: Sequence[_Block], width: int, size: int) -> Floats:
    """The first `width` places of a product, below its carries. Limbs are on the first axis."""
    sums, terms = np.zeros((_CARRY_LIMBS + width, part.shape[1], size)), 0
    for place, rows, matrix in blocks:
        if (terms := terms + len(matrix)) > _MOST_TERMS:
            _carry(sums)
            terms = len(matrix)
        used = part[: width - place, :, rows]
        product = used.reshape(-1, len(matrix)) @ matrix
        sums[_CARRY_LIMBS + place :][: len(used)] += product.reshape(len(used), -1, size)
    _carry(sums)
    return sums


def _carry(sums: Floats) -> None:
    for k in range(len(sums) - 1, 0, -1):
        carry = np.rint(sums[k] * (1 / _BASE))
        sums[k - 1] += carry
        carry *= _BASE
        sums[k] -= carry


def _split(vectors: Vectors, count: int) -> _Limbs:
    """Integers below 2^(22·count − 2) in size, as limbs of either sign."""
    half, mask = 1 << _BITS - 1, (1 << _BITS) - 1
    bias = half * ((1 << _BITS * count) - 1) // mask  # makes every limb unsigned
    if _BITS * count < 64:
        width, packed = 8, (np.array(vectors, "<i8") + bias).astype("<i8").tobytes()
    else:
        width = _BITS * count // 8 + 4
        zero = bias.to_bytes(width, "little")
        packed = b"".join(
            [(a + bias).to_bytes(width, "little") if a else zero for v in vectors for a in v]
        )
    limbs = np.empty((len(vectors), count, len(vectors[0])), np.float32)
    for k in range(count):
        offset, shift = divmod(_BITS * k, 8)
        words = np.ndarray(limbs[:, 0].size, "<u4", packed, offset, (width,))
        limb = ((words >> shift) & mask).astype(np.int32) - half
        limbs[:, count - 1 - k] = limb.reshape(len(vectors), -1)
    return limbs


def _leading(limbs: _Limbs, count: int = _LIMBS_IN_A_DOUBLE) -> Floats:
    values = np.zeros(limbs[:, 0].shape)
    for k in reversed(range(min(limbs.shape[1], count))):
        values *= 1 / _BASE
        values += limbs[:, k]
    return values


def _limbs_for(bits: float) -> int:
    return max(-int(-bits // _BITS), 1)
