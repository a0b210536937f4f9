"""Mend a basis by the sparse simplex method in floats of many bits, where doubles fail."""

from __future__ import annotations

from collections.abc import Iterable
from random import Random
from typing import Any

from gmpy2 import context, get_exp, inf, mpfr, mpq, mul_2exp

from exactlp.arithmetic.long_float_lu import Factorisation, subtract
from exactlp.arithmetic.numbers import Number
from exactlp.arithmetic.sparse_lu import Line, Singular
from exactlp.solvers.simplex.pivots import Guess
from exactlp.solvers.simplex.program import Basis, Program
from exactlp.watch import Watch

_PIVOTS_PER_VARIABLE = 10  # before this precision is given up


def guess_basis(program: Program, units: list[int], start: Basis, bits: int, watch: Watch) -> Guess:
    """Variable k is measured in units of 2^units[k].

    Dual pivots, under costs that suit the start, reach a feasible basis. Primal ones then finish.
    """
    watch.stage = f"pivots in {bits}-bit floats"
    with context(precision=bits):
        simplex = _Simplex(program, units, start, bits, watch)
        culprit = None
        try:
            if (culprit := simplex.become_feasible()) is None:
                culprit = simplex.become_optimal()
        except _OutOfReach:
            pass
    return Guess(Basis(frozenset(simplex.basic), frozenset(simplex.at_upper)), culprit)


class _OutOfReach(Exception):
    """The precision or the pivots have run out."""


class _Simplex:
    """On Ax − r = 0. Bounds are loosened by tiny, unequal amounts: no vertex is degenerate."""

    def __init__(
        self, program: Program, units: list[int], start: Basis, bits: int, watch: Watch
    ) -> None:
        n, self._units, self._watch = len(program.columns), units, watch
        self._noise_bits, self._nudge_bits = bits * 3 // 4, bits // 2
        self._random = Random(bits)
        self._pivots_left = _PIVOTS_PER_VARIABLE * len(units)
        self._columns = [{i: _float(a) for i, a in column.items()} for column in program.columns]
        self._columns += [{i: mpfr(-1)} for i in range(program.rows)]
        self._rows: list[Line] = [{} for _ in range(program.rows)]
        for k, column in enumerate(self._columns):
            for i, entry in column.items():
                self._rows[i][k] = entry
        self._cost = {j: _float(c) for j, c in enumerate(program.cost) if c}
        bounds = list(zip(program.lower, program.upper))
        self._fixed = {k for k, (low, high) in enumerate(bounds) if low == high is not None}
        self._lower = [-inf() if bound is None else _float(bound) for bound in program.lower]
        self._upper = [inf() if bound is None else _float(bound) for bound in program.upper]
        self.basic = set(start.basic)
        self.at_upper = {
            k
            for k, (low, high) in enumerate(bounds)
            if high is not None and (low is None or k in start.at_upper)
        }
        try:
            self._factorise()
        except Singular as singular:
            self.basic = self.basic.difference(singular.columns) | {n + i for i in singular.rows}
            self._factorise()
        self._values = self._primal()
        self._reduced: Line = {}

    def become_feasible(self) -> int | None:
        """Returns a variable that cannot reach its bound, if there is one."""
        misses: dict[int, int] = {}
        self._note_misses(self.basic, misses)
        if misses:
            self._reduced = self._suited_costs()
        while misses:
            leaving = max(misses, key=misses.__getitem__)
            is_above = self._values[leaving] > self._upper[leaving]
            row = self._row(leaving)
            ratios = [
                (abs(self._reduced.get(k, 0) / entry), k)
                for k, entry in row.items()
                if self._can_move(k, (entry > 0) == is_above)
            ]
            if not ratios:
                return leaving
            entering = min(ratios)[1]
            moved = self._exchange(entering, leaving, is_above, self._column(entering), row)
            self._note_misses(moved, misses)
        return None

    def become_optimal(self) -> int | None:
        """Returns a variable that opens a ray, if there is one."""
        self._reduced, values = self._dual(), self._values
        gains: dict[int, int] = {}
        self._note_gains(self._reduced, gains)
        for k in self.basic if gains else ():
            self._loosen(k)
        while gains:
            entering = max(gains, key=gains.__getitem__)
            rises, column = self._reduced[entering] < 0, self._column(entering)
            stops = [(self._upper[entering] - self._lower[entering], entering, rises)]
            for k, entry in column.items():
                to_upper = (entry < 0) == rises
                bound = self._upper[k] if to_upper else self._lower[k]
                stops.append((abs((bound - values[k]) / entry), k, to_upper))
            length, leaving, to_upper = min(stops)
            if length == inf():
                return entering
            if leaving == entering:
                self._move(entering, length if rises else -length, column)
                self._rest(entering, rises)
                del gains[entering]
            else:
                row = self._row(leaving)
                self._exchange(entering, leaving, to_upper, column, row)
                self._loosen(entering)
                self._note_gains([*row, leaving], gains)
        return None

    def _note_misses(self, changed: Iterable[int], misses: dict[int, int]) -> None:
        for k in changed:
            miss = max(self._lower[k] - self._values[k], self._values[k] - self._upper[k])
            if miss > 0 and (size := get_exp(miss) - self._units[k]) > -self._noise_bits:
                misses[k] = size
            else:
                misses.pop(k, None)

    def _note_gains(self, changed: Iterable[int], gains: dict[int, int]) -> None:
        for k in changed:
            if (cost := self._reduced.get(k)) and self._can_move(k, cost < 0):
                gains[k] = get_exp(cost) + self._units[k]
            else:
                gains.pop(k, None)

    def _can_move(self, k: int, upwards: bool) -> bool:
        if k in self.at_upper:
            return not upwards and k not in self._fixed
        return k not in self._fixed and (upwards or self._lower[k] == -inf())

    def _exchange(
        self, entering: int, leaving: int, to_upper: bool, column: Line, row: Line
    ) -> list[int]:
        """Returns the variables whose values have changed."""
        self._pivots_left -= 1
        if leaving not in column or entering not in row or self._pivots_left < 0:
            raise _OutOfReach
        bound = self._upper[leaving] if to_upper else self._lower[leaving]
        self._move(entering, (self._values[leaving] - bound) / column[leaving], column)
        self._rest(leaving, to_upper)
        if cost := self._reduced.get(entering):
            subtract(self._reduced, cost / row[entering], {**row, leaving: 1}, self._noise_bits)
            self._reduced.pop(entering, None)
        self.basic ^= {entering, leaving}
        moved = [entering, *column]
        self._factors.replace(leaving, entering, column)
        if self._factors.is_stale:
            try:
                self._factorise()
            except Singular:
                raise _OutOfReach from None
        self._watch.pivoted()
        return moved

    def _move(self, k: int, length: Any, column: Line) -> None:
        values = self._values
        values[k] += length
        for basic, entry in column.items():
            values[basic] -= length * entry

    def _rest(self, k: int, at_upper: bool) -> None:
        (self.at_upper.add if at_upper else self.at_upper.discard)(k)
        self._values[k] = self._upper[k] if at_upper else self._lower[k]

    def _column(self, k: int) -> Line:
        """How fast each basic variable falls as k rises."""
        return self._factors.solve(self._columns[k])

    def _row(self, basic: int) -> Line:
        """How fast this basic variable falls as each other one rises."""
        return self._priced({}, self._factors.solve_transposed({basic: mpfr(-1)}))

    def _dual(self) -> Line:
        basic_cost = {k: cost for k, cost in self._cost.items() if k in self.basic}
        return self._priced(dict(self._cost), self._factors.solve_transposed(basic_cost))

    def _priced(self, costs: Line, y: Line) -> Line:
        for i, weight in y.items():
            subtract(costs, weight, self._rows[i], self._noise_bits)
        return {k: cost for k, cost in costs.items() if k not in self.basic}

    def _suited_costs(self) -> Line:
        """Reduced costs of the true sizes, but none 0, and all with the sign of an optimum."""
        true, units, suited = self._dual(), self._units, {}
        least = min((get_exp(cost) + units[k] for k, cost in true.items()), default=0)
        for k in range(len(units)):
            if k not in self.basic and (k in self.at_upper or self._lower[k] > -inf()):
                size = abs(true.get(k, 0)) + self._nudge(least - units[k] - 30)
                suited[k] = -size if k in self.at_upper else size
        return suited

    def _primal(self) -> list[Any]:
        values = [mpfr(0)] * len(self._units)
        b: Line = {}
        for k, (column, lower) in enumerate(zip(self._columns, self._lower)):
            if k not in self.basic and (k in self.at_upper or lower > -inf()):
                values[k] = self._upper[k] if k in self.at_upper else lower
                if values[k]:
                    subtract(b, values[k], column, self._noise_bits)
        for k, value in self._factors.solve(b).items():
            values[k] = value
        return values

    def _factorise(self) -> None:
        basic = self.basic
        rows = {i: {k: a for k, a in row.items() if k in basic} for i, row in enumerate(self._rows)}
        self._factors = Factorisation(rows, basic, self._units, self._noise_bits, self._watch.tick)

    def _loosen(self, k: int) -> None:
        if k not in self._fixed:
            nudge = self._nudge(self._units[k] - self._nudge_bits)
            self._lower[k] -= nudge
            self._upper[k] += nudge

    def _nudge(self, exponent: int) -> Any:
        size = mpfr(1 + self._random.random())
        return mul_2exp(size, exponent) if exponent >= 0 else size / (1 << -exponent)


def _float(value: Number) -> Any:
    return mpfr(mpq(value))
