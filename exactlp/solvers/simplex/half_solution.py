"""One half of an exact solution, the primal or the dual, changed only where it must be."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from operator import mul

from gmpy2 import mpq

from exactlp.arithmetic.numbers import Number


class HalfSolution:
    """sums = offsets + Σ values[k] · lines[k], always and exactly.

    The primal has x on the columns, with the sums Ax. The dual has y on the rows, with Aᵀy − c.
    """

    def __init__(self, lines: Sequence[Mapping[int, int]], crossing: Sequence[Mapping[int, int]]):
        self.lines, self._crossing = lines, crossing
        self._offsets: Mapping[int, Number] = {}
        self.clear()

    def clear(self) -> None:
        self.values: list[Number] = [0] * len(self.lines)
        self.sums: list[Number] = [0] * len(self._crossing)
        for i, offset in self._offsets.items():
            self.sums[i] = offset
        self.moved, self.touched = set(range(len(self.values))), set(range(len(self.sums)))

    def grow(self) -> None:
        """Take in the lines that have been added."""
        self.values += [0] * (len(self.lines) - len(self.values))
        get = self.values.__getitem__
        for line in self._crossing[len(self.sums) :]:
            self.sums.append(sum(map(mul, line.values(), map(get, line))))

    def set_offsets(self, offsets: Mapping[int, Number]) -> None:
        for i in offsets.keys() | self._offsets.keys():
            if step := offsets.get(i, 0) - self._offsets.get(i, 0):
                self.sums[i] += step
                self.touched.add(i)
        self._offsets = offsets

    def set_values(self, wanted: Mapping[int, Number]) -> None:
        values = self.values
        self.shift({k: value - values[k] for k, value in wanted.items() if value != values[k]}, 1)

    def shift(self, numerators: Mapping[int, Number], denominator: int) -> None:
        steps = {k: step for k, step in numerators.items() if step}
        totals: dict[int, Number] = {}
        for k, step in steps.items():
            get = totals.get
            for i, entry in self.lines[k].items():
                totals[i] = get(i, 0) + entry * step
        scale = mpq(denominator)
        for vector, changes in ((self.values, steps), (self.sums, totals)):
            for k, change in changes.items():
                if change:
                    change = change if denominator == 1 else change / scale
                    vector[k] = vector[k] + change if vector[k] else change
        self.moved.update(steps)
        self.touched.update(totals)
