"""A basis solved in long floats, for when its exact values have many thousands of digits."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property

from gmpy2 import context, mpfr, mpq

from exactlp.arithmetic.long_float_lu import Factorisation
from exactlp.arithmetic.sparse_lu import Line
from exactlp.arithmetic.sparse_solve import Factors
from exactlp.solvers.simplex.program import Basis
from exactlp.solvers.simplex.units import exponent
from exactlp.solvers.simplex.vertex import Scaled, Setting, Vertex

_BITS = 384  # of the floats that solve a basis, where doubles would mislead
_CANCELLED_BITS = 288  # a difference that loses as many is taken for 0
_NOISE_BITS = 224  # a value that is within as many of its bound is taken to be on it


class Estimate(Vertex):
    """Shows the way to a better basis, and proves nothing: faults below the noise are dropped."""

    def __init__(self, setting: Setting, basis: Basis, units: list[int]) -> None:
        self._units = units
        super().__init__(setting, basis)

    def moved(self, basis: Basis) -> Vertex:
        return Estimate(self.setting, basis, self._units)

    def exact(self) -> Vertex:
        return Vertex(self.setting, self.basis)

    @cached_property
    def violated(self) -> dict[int, int]:
        values, bounds = self.primal.values, {-1: self.program.lower, 1: self.program.upper}
        return {
            k: side
            for k, side in self._violations().items()
            if exponent(values[k] - (bounds[side][k] or 0)) - self._units[k] > -_NOISE_BITS
        }

    def improving(self, reduced_costs: Scaled) -> list[int]:
        units, costs = self._units, reduced_costs.values
        sizes = [exponent(c) + unit for c, unit in zip(self.program.cost, units) if c]
        noise = max(sizes, default=0) - _NOISE_BITS + reduced_costs.scale.bit_length() - 1
        found = super().improving(reduced_costs)
        return [k for k in found if exponent(costs[k]) + units[k] > noise]

    def _solver_for(self, matrix: Callable[[], dict[int, Line]], columns: list[int]) -> Factors:
        return _LongFloats(matrix(), columns, self._units, self.setting)


class _LongFloats:
    def __init__(
        self, rows: dict[int, Line], columns: list[int], units: Sequence[int], setting: Setting
    ) -> None:
        setting.watch.stage = f"solving a basis in {_BITS}-bit floats"
        with context(precision=_BITS):
            floats = {i: _rounded(row) for i, row in rows.items()}
            tick = setting.watch.tick
            self._factors = Factorisation(floats, columns, units, _CANCELLED_BITS, tick)

    def solve(self, b: Line, transposed: bool) -> tuple[Line, int]:
        solve = self._factors.solve_transposed if transposed else self._factors.solve
        with context(precision=_BITS):
            return {k: mpq(value) for k, value in solve(_rounded(b)).items()}, 1


def _rounded(line: Line) -> Line:
    return {k: mpfr(mpq(value)) for k, value in line.items() if value}
