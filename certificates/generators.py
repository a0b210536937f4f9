"""That vertices, rays and lines fill a polyhedron, by a triangulation of them or of its rows.

All is said of cones, in one more dimension: a vertex v is (v, 1), and a ray r is (r, 0).
"""

from collections.abc import Iterator
from math import gcd
from operator import mul
from typing import Any

from .arithmetic import common_denominator
from .errors import CertificateError
from .proofs import short_vectors
from .shapes import are_all, choice, expect
from .system import DIRECTION, STRICT, Condition, System, check_all

Vectors = list[list[int]]


def check_generators(system: System, hull: System, proof: dict[str, Any]) -> None:
    """Check that each point of `hull` lifts to one of `system`, which has no strict condition."""
    vertices, rays, both_ways = (
        list(lifted(system, hull, proof[key], key)) for key in ("vertices", "rays", "lines")
    )
    lines, generators = both_ways[::2], vertices + rays
    if [[-a for a in line] for line in lines] != both_ways[1::2]:
        raise CertificateError("the lines are not pairs of opposite rays")
    if any(c.relation in STRICT for c in hull.conditions):
        raise CertificateError("a row of the generators is strict")
    equations = [normal(c, hull) for c in hull.conditions if c.relation == "="]
    rows = [normal(c, hull) for c in hull.conditions if c.relation != "="]
    if "margin" in proof:  # so that the vertices with no margin are those of the closure
        if any(g[-2] < 0 for g in generators + both_ways) or any(a[-2] for a in equations):
            raise CertificateError("a margin is negative, or is in an equation")
        incidences(rows, [[*g[:-2], 0, g[-1]] for g in generators if g[-2]])
    flat = [(a, generators) for a in equations] + [(line, equations + rows) for line in lines]
    if any(sum(map(mul, a, v)) for a, others in flat for v in others):
        raise CertificateError("a generator leaves an equation, or a line leaves a row")
    on_row, at_generator = incidences(rows, generators)
    for k, tight in enumerate(at_generator):
        face = (1 << len(generators)) - 1
        for i in members(tight):
            face &= on_row[i]
        if face != 1 << k or tight + 1 == 1 << len(rows):
            raise CertificateError(f"generator {k} is not extreme")
    if choice(proof["triangulates"], "triangulates", ("generators", "rows")) == "rows":
        check_cover(rows, on_row, len(generators), lines + equations, proof["simplices"])
    else:
        check_cover(generators, at_generator, len(rows), lines + equations, proof["simplices"])


def lifted(system: System, hull: System, value: object, key: str) -> Iterator[list[int]]:
    """Check points or rays of the system, and yield what the hull sees of them."""
    for k, texts in enumerate(short_vectors(system, value)):
        values, denominator = system.vector(texts, what := f"{key}[{k}]")
        x = values, denominator if key == "vertices" else 0
        check_all(system.conditions, x, f"{what} violates")
        seen = [*map(values.__getitem__, hull.variables), x[1]]
        divisor = gcd(*seen) or 1
        yield [a // divisor for a in seen]


def normal(c: Condition, hull: System) -> list[int]:
    ratios = [*(c.terms.get(name, (0, 1)) for name in hull.variables), (-c.b[0], c.b[1])]
    common = common_denominator({q for _, q in ratios}, len(ratios), str(c))
    return [DIRECTION[c.relation] * p * (common // q) for p, q in ratios]


def incidences(rows: Vectors, generators: Vectors) -> tuple[list[int], list[int]]:
    """Return the generators on each row, and the rows at each generator, as sets of bits."""
    on_row, at_generator = [0] * len(rows), [0] * len(generators)
    for i, row in enumerate(rows):
        for k, generator in enumerate(generators):
            if (slack := sum(map(mul, row, generator))) < 0:
                raise CertificateError(f"generator {k} violates inequality {i}")
            if not slack:
                on_row[i] |= 1 << k
                at_generator[k] |= 1 << i
    return on_row, at_generator


def members(bits: int) -> Iterator[int]:
    while bits:
        yield (top := bits.bit_length() - 1)
        bits ^= 1 << top


def check_cover(
    vectors: Vectors, walls: list[int], count: int, fixed: Vectors, value: object
) -> None:
    """Of `count` walls, `walls` has those at each vector. `fixed` completes each basis."""
    simplices, size = expect(value, list, "simplices"), len(vectors[0]) if vectors else 0
    if not (simplices and vectors):
        raise CertificateError("there is no simplex")
    orientation, previous = Orientation([*vectors, *fixed]), list[int]()
    ridges: dict[tuple[int, ...], int] = {}  # the simplices on one side, less those on the other
    for k, simplex in enumerate(simplices):
        if not (are_all(expect(simplex, list, "a simplex"), int) and simplex > previous):
            raise CertificateError(f"simplices[{k}] is no list of indices after the last in order")
        is_listed = simplex == sorted(set(simplex)) and 0 <= simplex[0] <= simplex[-1] < len(
            vectors
        )
        if not is_listed or len(simplex) + len(fixed) != size:
            raise CertificateError(f"simplices[{k}] does not have the right number of indices")
        if not (
            side := orientation.of([*range(len(vectors), len(vectors) + len(fixed)), *simplex])
        ):
            raise CertificateError(f"simplices[{k}] is flat")
        for i in range(len(simplex)):
            ridge, side = (*simplex[:i], *simplex[i + 1 :]), -side
            if balance := ridges.pop(ridge, 0) + side:
                ridges[ridge] = balance
        previous = simplex
    everywhere = -1  # a wall that holds the whole space is no boundary
    for k in previous:
        everywhere &= walls[k]
    for ridge, balance in ridges.items():
        shared = ((1 << count) - 1) & ~everywhere
        for k in ridge:
            shared &= walls[k]
        if abs(balance) != 1 or not shared:
            raise CertificateError(f"the ridge {list(ridge)} is open, or is covered twice")


class Orientation:
    """Signs of determinants, by Bareiss's elimination. Leading rows that stay are not redone."""

    def __init__(self, vectors: Vectors) -> None:
        self.vectors = vectors
        self.steps: list[tuple[int, int, int, list[int]]] = []  # index, column, pivot, the rest

    def of(self, indices: list[int]) -> int:
        same = next((k for k, step in enumerate(self.steps) if step[0] != indices[k]), 0)
        del self.steps[same:]
        for index in indices[same:]:
            row, last = list(self.vectors[index]), 1
            for _, column, pivot, rest in self.steps:
                factor = row.pop(column)
                row, last = [(pivot * a - factor * b) // last for a, b in zip(row, rest)], pivot
            if not any(row):
                return 0
            column = next(j for j, a in enumerate(row) if a)
            self.steps.append((index, column, row.pop(column), row))
        swaps = sum(step[1] for step in self.steps) + (self.steps[-1][2] < 0)
        return -1 if swaps % 2 else 1
