"""A cone by its constraints and by its generators, kept in step as constraints are added.

This is Motzkin's double description method, in integers. Sets of indices are the bits of an `int`.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import TypeAlias

from exactlp.arithmetic.elimination import independent
from exactlp.arithmetic.vectors import dot, identity, primitive
from exactlp.solvers.projection.limits import check_size
from exactlp.watch import Watch

Direction: TypeAlias = tuple[int, ...]


class DoubleDescription:
    """It starts as the whole space. A constraint c is c·x ≥ 0."""

    def __init__(self, size: int, watch: Watch) -> None:
        check_size(size, "dimensions for vertices")
        self.constraints: list[Direction] = []
        self.lines: list[Direction] = list(map(tuple, identity(size)))
        self.rays: dict[Direction, int] = {}  # the extreme ones, each with its tight constraints
        self._size, self._watch = size, watch

    def add(self, constraint: Direction) -> None:
        self._watch.tick()
        bit = 1 << len(self.constraints)
        self.constraints.append(constraint)
        if line := next((line for line in self.lines if dot(constraint, line)), None):
            self.lines.remove(line)
            ray = line if dot(constraint, line) > 0 else opposite(line)
            self.lines = [_meeting(constraint, ray, other) for other in self.lines]
            self.rays = {_meeting(constraint, ray, r): at | bit for r, at in self.rays.items()}
            self.rays[ray] = bit - 1
            return
        slacks = {ray: dot(constraint, ray) for ray in self.rays}
        left = {r: at if slacks[r] else at | bit for r, at in self.rays.items() if slacks[r] >= 0}
        for cut in self.rays.keys() - left.keys():
            for other, shared in self._neighbours(cut, slacks):
                left[_meeting(constraint, other, cut)] = shared | bit
            check_size(len(left), "rows or vertices on the way")
            self._watch.tick()
        self.rays = left

    def _neighbours(
        self, ray: Direction, slacks: dict[Direction, int]
    ) -> Iterator[tuple[Direction, int]]:
        """Those that stay, with what is tight at both. No third ray may have all that tight."""
        own, least = self.rays[ray], self._size - len(self.lines) - 2
        near = {r: both for r, at in self.rays.items() if (both := at & own).bit_count() >= least}
        del near[ray]
        counts = Counter(near.values())
        adjacent = {shared for shared in maximal(list(counts)) if counts[shared] == 1}
        return ((r, shared) for r, shared in near.items() if shared in adjacent and slacks[r] > 0)

    def minimal(self) -> tuple[list[Direction], dict[Direction, int]]:
        """A basis of the constraints that are always tight, and the facets, each with its rays."""
        on = transposed(list(self.rays.values()), len(self.constraints))
        every = (1 << len(self.rays)) - 1
        tight = [c for c, rays in zip(self.constraints, on) if rays == every]
        first = {rays: c for c, rays in reversed(list(zip(self.constraints, on))) if rays != every}
        return [tight[k] for k in independent(tight)], {first[r]: r for r in maximal(list(first))}


def _meeting(constraint: Direction, inner: Direction, other: Direction) -> Direction:
    """The other vector, moved along the inner one until the constraint is tight."""
    a, b = dot(constraint, inner), dot(constraint, other)
    return tuple(primitive([a * y - b * x for x, y in zip(inner, other)])) if b else other


def opposite(vector: Direction) -> Direction:
    return tuple(-a for a in vector)


def maximal(sets: Sequence[int]) -> list[int]:
    """Among distinct sets, those that no other contains.

    >>> maximal([0b001, 0b011, 0b100])
    [3, 4]
    """
    found: list[int] = []
    for own in sorted(sets, key=int.bit_count, reverse=True):
        if own not in map(own.__and__, found):
            found.append(own)
    return found


def transposed(sets: Sequence[int], size: int) -> list[int]:
    """For each index, the sets that have it."""
    result = [0] * size
    for k, own in enumerate(sets):
        for i in members(own):
            result[i] |= 1 << k
    return result


def members(bits: int) -> Iterator[int]:
    """In ascending order."""
    while bits:
        yield (lowest := bits & -bits).bit_length() - 1
        bits ^= lowest
