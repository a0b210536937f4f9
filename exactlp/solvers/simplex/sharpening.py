"""Rewrite equations that doubles would take for dependent.

Where the terms of an equation differ by many orders, doubles see only the largest. Two equations
that share it then look alike, and what they say about the small terms is lost. Their difference
shows it.
"""

from __future__ import annotations

from typing import Any

from gmpy2 import context, get_exp, mpfr, mpq

from exactlp.arithmetic.long_float_lu import subtract
from exactlp.arithmetic.numbers import Number
from exactlp.arithmetic.sparse_lu import Line
from exactlp.solvers.simplex.program import Program
from exactlp.watch import Watch

_BITS = 256  # of the floats in which rows are reduced
_KEPT_BITS = 160  # a difference that loses more is taken for 0
_SIGNIFICANT_BITS = 5  # an entry this far below its row's largest is not eliminated
_WORK_PER_ENTRY = 200  # of the program, after which the reduction is given up
_SIDE = -1  # the key of an equation's right side


def sharpened(program: Program, units: list[int], watch: Watch) -> Program:
    """The program for a guess. It is the same to many bits, and has the same bases."""
    n = len(program.columns)
    rows, lower, upper = program.by_rows(), list(program.lower), list(program.upper)
    with context(precision=_BITS):
        reducer = _Reducer(units, _WORK_PER_ENTRY * program.entries())
        for i, row in enumerate(rows):
            if row and (side := lower[n + i]) is not None and side == upper[n + i]:
                if sharper := reducer.add({**row, _SIDE: side}):
                    lower[n + i] = upper[n + i] = sharper.pop(_SIDE, 0)
                    rows[i] = sharper
                watch.tick()
    return Program.of_rows(rows, program.cost, lower, upper)


class _Reducer:
    """Elimination on the significant entries alone, which keeps it sparse."""

    def __init__(self, units: list[int], work: int) -> None:
        self._units, self._work = units, work
        self._pivots: dict[int, Line] = {}

    def add(self, equation: dict[int, Number]) -> dict[int, Number] | None:
        """What is left of the equation, if those before it cancel its leading terms."""
        row: Line = {j: mpfr(mpq(entry)) for j, entry in equation.items() if entry}
        sizes = self._sizes(row)
        first = top = max(sizes.values())
        while due := [j for j in sizes.keys() & self._pivots if sizes[j] > top - _SIGNIFICANT_BITS]:
            j = max(due, key=sizes.__getitem__)
            subtract(row, row[j] / self._pivots[j][j], self._pivots[j], _KEPT_BITS)
            self._work -= len(row)
            sizes = self._sizes(row)
            top = max(sizes.values(), default=first - _KEPT_BITS)
            if top <= first - _KEPT_BITS or self._work < 0:
                return None
        row = {j: a for j, a in row.items() if j == _SIDE or sizes[j] > top - _KEPT_BITS}
        self._pivots[max(sizes, key=sizes.__getitem__)] = row
        return {j: mpq(a) for j, a in row.items()} if top < first - _SIGNIFICANT_BITS else None

    def _sizes(self, row: dict[int, Any]) -> dict[int, int]:
        return {j: get_exp(entry) + self._units[j] for j, entry in row.items() if j != _SIDE}
