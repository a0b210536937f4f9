"""Whole forms to split on, where splitting on variables might never end.

The forms that are bounded on a case are those that vanish on its recession cone, and Hermite's
normal form gives a basis of the whole ones. They take finitely many values. Where all of them are
whole, the case is wide in every other direction, so a point far inside it can be rounded.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from flint import fmpz_mat

from exactlp.arithmetic.flint_algebra import null_space
from exactlp.arithmetic.numbers import Number, clear_denominators, simplified
from exactlp.arithmetic.vectors import Vector, dot, identity, scatter
from exactlp.model.conditions import Terms
from exactlp.search.asymptotic import Asymptotic, parts_of
from exactlp.search.branch import Branch
from exactlp.solvers.homogenising import interior_point

_WIDTH_UNIT = 1 << 20  # a width of 1 weighs as much as a coefficient of this size
_ROUNDS = 2  # of measuring the widths and reducing the basis by them


class Lattice:
    """For the branch as it stands, and as long as it gains only splits on these `forms`."""

    def __init__(self, branch: Branch) -> None:
        self._branch, self._integers = branch, list(branch.integers)
        engine, size = branch.engine, len(branch.variables)
        self._basis, self._free, self._directions = identity(len(self._integers)), [], []
        if all(branch.box.width(j) is not None for j in self._integers):
            return
        cone = {k: c.closed()._replace(value=0) for k, c in engine.system.conditions().items()}
        _, self._inwards, flat, _ = interior_point(size, cone, engine.options, branch.watch)
        tight = (c.terms for key, c in cone.items() if key in flat or c.relation == "=")
        rows = [scatter(size, row, map(int, clear_denominators(row.values())[0])) for row in tight]
        self._directions = null_space(rows, size)
        if self._directions:
            rates = fmpz_mat([[way[j] for way in self._directions] for j in self._integers])
            pairs = list(zip(*map(_rows, rates.hnf(transform=True))))
            self._free = [(form, rate) for rate, form in pairs if any(rate)]
            bounded = [form for rate, form in pairs if not any(rate)]
            self._basis = _rows(fmpz_mat(bounded).lll()) if bounded else []

    @property
    def forms(self) -> list[Terms]:
        """The bounded ones. After `flatten`, the flattest come first."""
        return [{j: a for j, a in zip(self._integers, form) if a} for form in self._basis]

    def flatten(self) -> None:
        """Reduce the basis by LLL, with a form's length its spread over some extreme points."""
        engine, chords = self._branch.engine, list[list[Number]]()
        for _ in range(_ROUNDS if self._basis else 0):
            for form in self.forms:
                ends = [engine.minimise({j: s * a for j, a in form.items()}) for s in (1, -1)]
                low, high = (end.toward or end.point for end in ends)
                chords.append([simplified(high[j] - low[j]) for j in self._integers])
            rows = [
                [*(round(_WIDTH_UNIT * _dot(form, chord)) for chord in chords), *form]
                for form in self._basis
            ]
            reduced = sorted(_rows(fmpz_mat(rows).lll()), key=lambda row: dot(row, row))
            self._basis = [row[len(chords) :] for row in reduced]

    def rounded(self, point: Sequence[Any]) -> list[Any]:
        """A point of the branch that is whole, from one where the bounded forms are."""
        far, value, near = ([simplified(x) for x in part] for part in zip(*map(parts_of, point)))
        near = self._corrected(near, whole=False)
        conditions, length = self._branch.engine.system.conditions().values(), 0
        while True:
            moved = [x + length * simplified(rate) for x, rate in zip(value, self._inwards)]
            found: list[Any] = self._corrected(moved, whole=True)
            if any(far) or any(near):
                found = list(map(Asymptotic, far, found, near))
            if all(c.holds(found) for c in conditions):
                return found
            self._branch.watch.tick()
            length = 2 * length or 1

    def _corrected(self, vector: list[Number], whole: bool) -> list[Number]:
        """Moved within the cone's span, so that the unbounded forms are whole, or else 0."""
        amounts, own = (
            list[Number]([0] * len(self._directions)),
            [vector[j] for j in self._integers],
        )
        for form, rates in reversed(self._free):  # these are in echelon form
            now, pivot = _dot(form, own), next(k for k, rate in enumerate(rates) if rate)
            now += _dot(rates, amounts)
            amounts[pivot] = Fraction((round(now) if whole else 0) - now, rates[pivot])
        return [x + _dot(column, amounts) for x, column in zip(vector, zip(*self._directions))]


def _rows(matrix: Any) -> list[Vector]:
    return [list(map(int, row)) for row in matrix.tolist()]


def _dot(u: Sequence[int], v: Sequence[Number]) -> Number:
    return sum(a * b for a, b in zip(u, v) if a)
