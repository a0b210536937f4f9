"""A program as the central path sees it: integer rows g with g·(x, τ) ≥ 0, or = 0.

Ranks are taken modulo a prime. A wrong one spoils a guess, and nothing else.
"""

from __future__ import annotations

from collections.abc import Sequence
from copy import copy
from itertools import chain, compress, repeat
from operator import lshift, neg
from random import Random
from typing import cast

import numpy as np

from exactlp.arithmetic.flint_algebra import in_span, independent
from exactlp.arithmetic.numbers import Number, clear_denominators
from exactlp.arithmetic.vectors import Vector, Vectors, combine, longest, scatter
from exactlp.solvers.simplex.program import Basis, Program

_SAMPLED_ROWS = 2  # for each column. Of a tall matrix, so many mostly show the full rank
_SCALING_PASSES = 6  # over rows and columns in turn


class Inequalities:
    """Dependent columns and equations are left out, and so are rows that the equations make 0."""

    def __init__(self, program: Program) -> None:
        """The program's matrix holds integers."""
        self._variables = len(program.lower)
        kept, self.drifting = _independent_columns(program)
        self._dropped = set(range(len(program.columns))).difference(kept)
        self._tau = scatter(len(kept) + 1, [len(kept)], [1])
        rows, equations = _sides(program, kept)
        shifts = _column_shifts([*rows.values(), *equations.values(), self._tau])

        def scaled(row: Vector) -> Vector:
            return list(map(lshift, row, shifts)) if any(shifts) else row

        cost = scaled([*clear_denominators([program.cost[j] for j in kept])[0], 0])
        fixed = list(equations)
        self._fixed = [fixed[e] for e in independent([row[:-1] for row in equations.values()])]
        self.equations = [scaled(equations.pop(k)) for k in self._fixed]
        rest = list(map(scaled, equations.values()))
        clashes = (k for k, met in zip(equations, in_span(rest, self.equations)) if not met)
        self.clash = next(clashes, None)  # an equation that contradicts the others
        self.rows = list(map(scaled, rows.values()))
        live = [not flat for flat in in_span(self.rows, self.equations)]
        self.rows, self._sides = list(compress(self.rows, live)), list(compress(rows, live))
        [is_constant] = in_span([cost], [*self.equations, self._tau])
        self.cost = None if is_constant else cost
        self.dimension = len(kept) - len(self.equations)

    def longest_entry(self) -> int:
        return max(map(longest, [*self.rows, *self.equations, self.cost or []]))

    def perturbed(self, bits: int) -> Inequalities:
        """With one optimal basis, which is optimal here too if 2^-bits is small enough.

        Each row is loosened, and each slack is charged for, so both primal and dual stay feasible.
        """
        random, other = Random(bits), copy(self)
        charges, gaps = ([random.randrange(256, 512) for _ in self.rows] for _ in "cg")
        other.rows = [[entry << bits for entry in row] for row in self.rows]
        for row, gap in zip(other.rows, gaps):
            row[-1] += gap
        cost = zip(self.cost or repeat(0), combine(charges, self.rows)[:-1])
        other.cost = [*((c << bits) + charge for c, charge in cost), 0]
        return other

    def basis(self, tight: Sequence[int]) -> Basis:
        sides = [self._sides[i] for i in tight]
        resting = self._dropped.union(self._fixed, (k for k, _ in sides))
        basic = frozenset(range(self._variables)).difference(resting)
        return Basis(basic, frozenset(k for k, is_upper in sides if is_upper))

    def variable(self, row: int) -> int:
        """The variable of the program that this row bounds."""
        return self._sides[row][0]

    def has_complementary_pair(self, tight: Sequence[int]) -> bool:
        """Whether these rows meet in a point, and the cost is a combination of them."""
        rows = [*self.equations, *(self.rows[i] for i in tight)]
        size = len(self._tau)
        # A row with one entry only takes its column away.
        single = [row.count(0) == size - 1 and not row[-1] for row in rows]
        live = [not any(column) for column in zip([0] * size, *compress(rows, single))]
        rows = [row for row, is_single in zip(rows, single) if not is_single]
        rows += [self._tau, self.cost or [0] * size]
        found = independent([list(compress(row, live)) for row in rows])
        return found[-1:] == [len(rows) - 2]


def _independent_columns(program: Program) -> tuple[list[int], int | None]:
    """And a dependent column whose cost is not, if there is one: it opens a ray from any vertex.

    A variable with a bound has a row of its own, so only the free ones can be dependent.
    """
    n, lower, upper = len(program.columns), program.lower, program.upper
    is_free = [low is None and high is None for low, high in zip(lower, upper)]
    free = [j for j in range(n) if is_free[j]]
    rows = [i for i in range(program.rows) if not is_free[n + i]]

    def dense(places: list[int]) -> list[Vector]:
        return [list(map(int, map(program.columns[j].get, places, repeat(0)))) for j in free]

    sample = Random(0).sample(rows, min(_SAMPLED_ROWS * len(free), len(rows)))
    if 2 * len(sample) < len(rows) and len(independent(dense(sample))) == len(free):
        return list(range(n)), None
    found, drifting = independent(columns := dense(rows)), None
    if len(found) < len(free):
        costs = clear_denominators([program.cost[j] for j in free])[0]
        with_cost = independent([[*column, int(c)] for column, c in zip(columns, costs)])
        drifting = next((free[k] for k in with_cost if k not in found), None)
    return sorted([*(j for j in range(n) if not is_free[j]), *(free[k] for k in found)]), drifting


def _sides(
    program: Program, kept: list[int]
) -> tuple[dict[tuple[int, bool], Vector], dict[int, Vector]]:
    """The inequalities by variable and whether they bound it above; the equations by variable."""
    n, size = len(program.columns), len(kept)
    columns = cast(list[dict[int, int]], program.columns)
    dense = [list(map(columns[j].get, range(program.rows), repeat(0))) for j in kept]
    functions = {j: scatter(size, [position], [1]) for position, j in enumerate(kept)}
    functions |= enumerate(map(list, zip(*dense)) if dense else [[]] * program.rows, n)
    rows, equations = {}, {}
    for k, function in functions.items():
        lower, upper = program.lower[k], program.upper[k]
        if lower is not None and lower == upper:
            equations[k] = _less(function, lower)
            continue
        if lower is not None:
            rows[k, False] = _less(function, lower)
        if upper is not None:
            rows[k, True] = list(map(neg, _less(function, upper)))
    return rows, equations


def _less(function: Vector, bound: Number) -> Vector:
    top, bottom = bound.numerator, bound.denominator
    return [*(function if bottom == 1 else (a * bottom for a in function)), -top]


def _column_shifts(rows: Vectors) -> list[int]:
    """Units for x and τ that bring the entries of each row close together in size."""
    size = len(rows[-1])
    rows = [row for row in rows if row.count(0) < size - 1]
    lengths = np.fromiter(map(int.bit_length, chain(*rows)), np.float64).reshape(-1, size)
    used, shifts = (lengths > 0).astype(np.float64), np.zeros(size)
    for _ in range(_SCALING_PASSES):
        levels = (lengths.sum(axis=1) + used @ shifts) / used.sum(axis=1)
        shifts = (levels @ used - lengths.sum(axis=0)) / np.maximum(used.sum(axis=0), 1)
    found: list[int] = np.rint(shifts - shifts.min()).astype(int).tolist()
    return found
