"""The pulling triangulation of a cone, from which rays lie in which facets.

A face is the union of cones from its first ray over those of its facets that lack that ray.
"""

from __future__ import annotations

from collections.abc import Iterator

from exactlp.model.shadow import Simplices
from exactlp.solvers.projection.double_description import maximal, members
from exactlp.solvers.projection.limits import check_size
from exactlp.watch import Watch


def pulling(rays: int, facets: list[int], dimension: int, watch: Watch) -> Simplices:
    """A face is the set of its rays, as bits. All is counted before any simplex is listed."""
    bases: dict[int, list[int]] = {}
    counts: dict[int, int] = {}

    def count(face: int, walls: list[int], size: int) -> int:
        if face.bit_count() == size:
            return 1
        if face not in counts:
            watch.tick()
            own = maximal(list(set(map(face.__and__, walls)) - {face}))
            bases[face], total = [facet for facet in own if not facet & face & -face], 0
            for base in bases[face]:
                check_size(total := total + count(base, own, size - 1), "simplices")
            check_size(len(counts), "simplices")
            counts[face] = total
        return counts[face]

    def simplices(face: int, apexes: list[int]) -> Iterator[list[int]]:
        if face not in bases:
            yield [*apexes, *members(face)]
        for base in bases.get(face, ()):
            yield from simplices(base, [*apexes, next(members(face))])

    count(whole := (1 << rays) - 1, facets, dimension)
    return Simplices(sorted(simplices(whole, [])))
