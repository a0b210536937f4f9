"""Follow a kept HiGHS model with an exact solution.

After a small edit most of a vertex stays as it was. So only the entries whose floats have changed
are solved for, and only what they touch is tested. If that fails, the whole basis is solved.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping

import numpy as np
from gmpy2 import mpq

from exactlp.arithmetic.numbers import Number
from exactlp.arithmetic.sparse_lu import Line, Singular
from exactlp.arithmetic.sparse_solve import Solver, factorise
from exactlp.solvers.simplex.doubles import double
from exactlp.solvers.simplex.editable import Bounds, Editable, Factors, Proved
from exactlp.solvers.simplex.half_solution import Side
from exactlp.solvers.simplex.highs import Verdict
from exactlp.solvers.simplex.incremental_highs import KeptHighs, changed
from exactlp.solvers.simplex.program import Basis, Unbounded
from exactlp.watch import Watch

_NEAR = 1e-9  # it only picks which exact test comes first


class Follower:
    def __init__(self, program: Editable) -> None:
        self._program, self.highs = program, KeptHighs()
        self._bounds: dict[int, Bounds] = {}
        self._cost: Mapping[int, Number] = {}
        self._primal = Side(program.columns, program.rows)
        self._dual = Side(program.rows, program.columns)
        self._edited: set[int] = set()  # since the primal was last solved
        self._last_x = self._last_y = np.zeros(0)
        self._factors: tuple[bytes, Solver] | None = None
        self._is_current = False
        self.verdict: Verdict | None = None
        program.edited.update(program.bounds)

    def take_edits(self) -> None:
        program = self._program
        if program.edited:
            self._is_current = False
            self.highs.grow(len(program.columns), program.rows, program.multiples)
            self._primal.grow()
            self._dual.grow()
            for k in program.edited:
                lower, upper = self._bounds[k] = (
                    _fast(program.bounds[k][0]),
                    _fast(program.bounds[k][1]),
                )
                self.highs.set_bounds(k, lower, upper)
                self._primal.touched.add(~k) if k < 0 else self._primal.moved.add(k)
            self._edited |= program.edited
            program.edited.clear()
        if program.cost != self._cost:
            self._is_current, self._cost = False, program.cost
            self.highs.set_cost(program.cost)
            self._dual.set_offsets({j: -(_fast(c) or 0) for j, c in program.cost.items()})

    def run(self, watch: Watch) -> None:
        self._watch = watch
        self.take_edits()
        if not self._is_current:
            self.verdict = self.highs.run(watch)
            self._is_current = True

    def outcome(self) -> Proved | Unbounded | None:
        """What HiGHS's basis proves, if anything."""
        for is_whole in (False, True):
            try:
                if self.verdict == "optimal":
                    self._solve_dual(is_whole)
                    self._solve_primal(is_whole)
                    if self._is_optimal():
                        return Proved(
                            list(self._primal.values), self._as_given(_factors(self._dual))
                        )
                elif self.verdict == "infeasible" and (conflict := self._conflict(is_whole)):
                    return Proved(None, self._as_given(conflict))
                elif self.verdict == "unbounded" and (ray := self._ray(is_whole)):
                    self._solve_primal(True)
                    if all(map(self._is_within, self._program.keys())):
                        return Unbounded(list(self._primal.values), ray)
            except Singular:
                pass
        return None

    def lower_bound(self, wanted: Number) -> tuple[Number, Factors] | None:
        """A proof that the cost is at least this, from the dual alone."""
        level = double(wanted, self.highs.cost_shift)
        if self.verdict != "optimal" or self.highs.objective() < level - _NEAR * (1 + abs(level)):
            return None
        try:
            self._solve_dual(False)
        except Singular:
            return None
        bound = self._bound_by(factors := _factors(self._dual))
        return None if bound is None or bound < wanted else (bound, self._as_given(factors))

    def basis(self) -> Basis:
        """Numbered as in `Program`."""
        keys, is_basic, floats = self._program.keys(), self.highs.is_basic, self.highs.primal()
        return Basis(
            frozenset(place for place, k in enumerate(keys) if is_basic[k]),
            frozenset(place for place, k in enumerate(keys) if self._is_at_upper(k, floats[k])),
        )

    def _solve_primal(self, is_whole: bool) -> None:
        n, is_basic, floats = self.highs.columns, self.highs.is_basic, self.highs.primal()
        suspects: Iterable[int] = {
            *changed(self._last_x, floats[:n]),
            *(k for k in self._edited if k >= 0),
        }
        unknown = [j for j in suspects if is_basic[j]]
        if is_whole := is_whole or 2 * len(unknown) > sum(is_basic[:n]):
            self._primal.clear()
            suspects = range(n)
        self._last_x, self._edited = floats[:n], set()
        self._primal.set_values(
            {j: self._resting(j, floats[j]) for j in suspects if not is_basic[j]}
        )
        self._settle(
            self._primal, None if is_whole else unknown, lambda i: self._resting(~i, floats[~i])
        )

    def _solve_dual(self, is_whole: bool) -> None:
        is_basic, floats = self.highs.is_basic, self.highs.row_duals()
        suspects = changed(self._last_y, floats)
        unknown = [i for i in suspects if not is_basic[~i]]
        if is_whole := is_whole or 2 * len(suspects) > sum(is_basic[: self.highs.columns]):
            self._dual.clear()
        self._last_y = floats
        self._dual.set_values({i: 0 for i in suspects if is_basic[~i]})
        self._settle(self._dual, None if is_whole else unknown, lambda j: 0)

    def _settle(
        self, side: Side, unknown: list[int] | None, target: Callable[[int], Number]
    ) -> None:
        """Move the unknowns, or all that the basis frees, until the sums that it fixes are met."""
        is_dual, is_basic = side.lines is self._program.rows, self.highs.is_basic
        is_fixed = (
            is_basic[: self.highs.columns]
            if is_dual
            else [not b for b in is_basic[: self.highs.columns - 1 : -1]]
        )
        if unknown is None:
            b = {i: target(i) - side.sums[i] for i, fixed in enumerate(is_fixed) if fixed}
            if any(b.values()):
                side.shift(*self._whole_factors().solve(b, is_dual))
            return
        equations: dict[int, Line] = {}
        for k in unknown:
            for i, entry in side.lines[k].items():
                if is_fixed[i]:
                    equations.setdefault(i, {})[k] = entry
        b = {i: target(i) - side.sums[i] for i in equations}
        if any(b.values()):
            solver = factorise(equations, unknown, mpq, True, self._watch.tick, is_tall=True)
            side.shift(*solver.solve(b, False))

    def _whole_factors(self) -> Solver:
        is_basic, name = self.highs.is_basic, self.highs.name_of_basis
        if self._factors is None or self._factors[0] != name:
            rows = {
                i: {j: entry for j, entry in row.items() if is_basic[j]}
                for i, row in enumerate(self._program.rows)
                if not is_basic[~i]
            }
            columns = [j for j in range(self.highs.columns) if is_basic[j]]
            self._factors = name, factorise(rows, columns, mpq, True, self._watch.tick)
        return self._factors[1]

    def _is_optimal(self) -> bool:
        """Whether the point is feasible and the multipliers weigh only bounds that it meets."""
        primal, dual, bounds = self._primal, self._dual, self._bounds
        for flip, places, values, factors in (
            (0, primal.moved | dual.touched, primal.values, dual.sums),
            (-1, primal.touched | dual.moved, primal.sums, dual.values),
        ):
            for place in places:
                (lower, upper), value = bounds[place ^ flip], values[place]
                if (lower is not None and value < lower) or (upper is not None and value > upper):
                    return False
                if (factor := factors[place]) and value != (
                    lower if (factor > 0) == bool(flip) else upper
                ):
                    return False
        for done in (primal.moved, primal.touched, dual.moved, dual.touched):
            done.clear()
        return True

    def _conflict(self, is_whole: bool) -> Factors | None:
        """HiGHS's ray is the inverse basis's row for a variable that cannot reach its bound."""
        if (floats := self.highs.ray(is_dual=True)) is None:
            return None
        program, is_basic, values = self._program, self.highs.is_basic, self.highs.primal().tolist()
        weights = [y * 2.0**shift for y, shift in zip(floats, self.highs.shifts)]

        def size(k: int) -> float:
            return abs(floats[~k] if k < 0 else _float_dot(program.columns[k], weights))

        sides = {
            k: 1 if values[k] < low else -1
            for k, (low, high) in self.highs.bounds.items()
            if not low <= values[k] <= high
        }
        if (culprit := max((k for k in sides if is_basic[k]), key=size, default=None)) is None:
            return None
        side, sign = Side(program.rows, program.columns), sides[culprit]
        side.set_values({~culprit: sign} if culprit < 0 else {})
        unknown = [i for i, y in enumerate(floats) if y and not is_basic[~i]]
        self._settle(side, None if is_whole else unknown, lambda j: -sign if j == culprit else 0)
        return factors if (self._bound_by(factors := _factors(side)) or 0) > 0 else None

    def _ray(self, is_whole: bool) -> list[Number] | None:
        """HiGHS's ray moves one variable that is outside the basis."""
        if (floats := self.highs.ray(is_dual=False)) is None:
            return None
        program, is_basic, shifts = self._program, self.highs.is_basic, self.highs.shifts
        rates = {
            k: _float_dot(program.rows[~k], floats) * 2.0 ** shifts[~k] if k < 0 else floats[k]
            for k in program.keys()  # noqa: SIM118
            if not is_basic[k]
        }
        mover = max(rates, key=lambda k: abs(rates[k]))
        side, sign = Side(program.columns, program.rows), 1 if rates[mover] > 0 else -1
        side.set_values({mover: sign} if mover >= 0 else {})
        unknown = [j for j, rate in enumerate(floats) if rate and is_basic[j]]
        self._settle(side, None if is_whole else unknown, lambda i: sign if ~i == mover else 0)
        moving = zip(program.keys(), side.values + side.sums)
        is_open = all(self._bounds[k][rate > 0] is None for k, rate in moving if rate)
        gain = sum(side.values[j] * cost for j, cost in self._cost.items())
        return side.values if is_open and gain < 0 else None

    def _bound_by(self, factors: Factors) -> Number | None:
        total: Number = 0
        for k, factor in factors.items():
            if (bound := self._bounds[k][factor < 0]) is None:
                return None
            total += bound and bound * factor
        return total

    def _as_given(self, factors: Factors) -> Factors:
        multiples = self._program.multiples
        return {
            k: f if k >= 0 or multiples[~k] == 1 else f * multiples[~k] for k, f in factors.items()
        }

    def _is_within(self, k: int) -> bool:
        (lower, upper), value = (
            self._bounds[k],
            self._primal.sums[~k] if k < 0 else self._primal.values[k],
        )
        return (lower is None or lower <= value) and (upper is None or value <= upper)

    def _is_at_upper(self, k: int, value: float) -> bool:
        lower, upper = self.highs.bounds[k]
        return bool(upper - value < value - lower)

    def _resting(self, k: int, value: float) -> Number:
        lower, upper = self._bounds[k]
        return (
            upper if lower is None or (upper is not None and self._is_at_upper(k, value)) else lower
        ) or 0


def _factors(dual: Side) -> Factors:
    return {~i: y for i, y in enumerate(dual.values) if y} | {
        j: -s for j, s in enumerate(dual.sums) if s
    }


def _fast(value: Number | None) -> Number | None:
    return value if value is None or type(value) is int else mpq(value.numerator, value.denominator)


def _float_dot(line: Mapping[int, int], floats: list[float]) -> float:
    try:
        return sum(entry * floats[k] for k, entry in line.items())
    except OverflowError:
        return 0.0
