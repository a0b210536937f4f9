"""Follow a kept HiGHS model with an exact solution.

After a small edit most of a vertex stays as it was. So only the entries whose floats have changed
are solved for, and only what they touch is tested. If that fails, the whole basis is solved.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from itertools import compress, count

import numpy as np
from gmpy2 import mpq

from exactlp.arithmetic.numbers import Number, integer_column
from exactlp.arithmetic.sparse_lu import Line, Singular
from exactlp.arithmetic.sparse_solve import Factors, factorise
from exactlp.solvers.simplex.doubles import double
from exactlp.solvers.simplex.guided_solve import Guide
from exactlp.solvers.simplex.half_solution import HalfSolution
from exactlp.solvers.simplex.highs import Verdict
from exactlp.solvers.simplex.incremental_highs import IncrementalHighs, changed
from exactlp.solvers.simplex.layout import Bounds, Layout
from exactlp.solvers.simplex.program import Basis, Infeasible, Optimal, Outcome, Unbounded
from exactlp.watch import Watch

_LEAST_GUIDED_SIZE = 40  # a smaller basis is eliminated as quickly
_NEAR = 1e-9  # it only picks which exact test comes first


class IncrementalSolution:
    """It numbers variables as the layout does, and multiplies each row to integers."""

    def __init__(self, layout: Layout, start: Basis | None) -> None:
        self._layout, self.highs = layout, IncrementalHighs()
        self._columns: list[dict[int, int]] = []
        self._rows: list[dict[int, int]] = []
        self._multiples: list[int] = []
        self._bounds: dict[int, Bounds] = {}
        self._cost: Mapping[int, Number] = {}
        self._primal = HalfSolution(self._columns, self._rows)
        self._dual = HalfSolution(self._rows, self._columns)
        self._edited: set[int] = set()  # since the primal was last solved
        self._last_x = self._last_y = np.zeros(0)
        self._factors: tuple[bytes, Factors] | None = None
        self._guide: Guide | None = None
        self._is_current = False
        self.verdict: Verdict | None = None
        layout.edited.update(layout.bounds)
        self.start_from(start) if start else self._take_edits()

    def _take_edits(self) -> None:
        layout = self._layout
        if layout.edited:
            self._is_current = False
            self._grow()
            for k in layout.edited:
                multiple = self._multiples[~k] if k < 0 else 1
                lower, upper = (_fast(bound and bound * multiple) for bound in layout.bounds[k])
                self._bounds[k] = lower, upper
                self.highs.set_bounds(k, lower, upper)
                self._primal.touched.add(~k) if k < 0 else self._primal.moved.add(k)
            self._edited |= layout.edited
            layout.edited.clear()
        if layout.cost != self._cost:
            self._is_current, self._cost = False, layout.cost
            self.highs.set_cost(layout.cost)
            self._dual.set_offsets({j: -(_fast(c) or 0) for j, c in layout.cost.items()})

    def _grow(self) -> None:
        self._columns += ({} for _ in range(len(self._columns), self._layout.size))
        for i, terms in enumerate(self._layout.rows[len(self._rows) :], len(self._rows)):
            row, multiple = integer_column(terms)
            self._rows.append(row)
            self._multiples.append(multiple)
            for j, entry in row.items():
                self._columns[j][i] = entry
        self.highs.grow(len(self._columns), self._rows, self._multiples)
        self._primal.grow()
        self._dual.grow()

    def start_from(self, basis: Basis) -> None:
        """Numbered as in `Program`, as it stands."""
        self._take_edits()
        self.highs.start_from(basis)
        self._is_current = False

    def bookmark(self) -> Callable[[], None]:
        """A call that goes back to the present basis, unless the program has grown by then."""
        basis, size = self.highs.saved_basis(), len(self._bounds)

        def go_back() -> None:
            if len(self._bounds) == size:
                self.highs.restore_basis(basis)
                self._is_current = False

        return go_back

    def run(self, watch: Watch) -> None:
        self._watch = watch
        self._take_edits()
        if not self._is_current:
            self.verdict = self.highs.run(watch)
            self._is_current = True

    def outcome(self) -> Outcome | None:
        """What HiGHS's basis proves, if anything."""
        for is_whole in (False, True):
            try:
                if self.verdict == "optimal":
                    self._solve_dual(is_whole)
                    self._solve_primal(is_whole)
                    if self._is_optimal():
                        return Optimal(self._primal.values, self._as_given(self._dual))
                elif self.verdict == "infeasible" and (conflict := self._conflict(is_whole)):
                    return Infeasible(self._as_given(conflict))
                elif self.verdict == "unbounded" and (ray := self._ray(is_whole)):
                    self._solve_primal(True)
                    if all(map(self._is_within, self._layout.variables())):
                        return Unbounded(self._primal.values, ray)
            except Singular:
                pass
        return None

    def lower_bound(self, wanted: Number) -> tuple[Number, list[Number]] | None:
        """A proof that the cost is at least this, from the dual alone."""
        level = double(wanted, self.highs.cost_shift)
        if self.verdict != "optimal" or self.highs.objective() < level - _NEAR * (1 + abs(level)):
            return None
        try:
            self._solve_dual(False)
        except Singular:
            return None
        bound = self._bound_by(self._dual)
        return None if bound is None or bound < wanted else (bound, self._as_given(self._dual))

    def basis(self) -> Basis:
        """Numbered as in `Program`."""
        keys, is_basic, floats = self._layout.variables(), self.highs.is_basic, self.highs.primal()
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
        self, side: HalfSolution, unknown: list[int] | None, target: Callable[[int], Number]
    ) -> None:
        """Move the unknowns, or all that the basis frees, until the sums that it fixes are met."""
        is_dual, is_basic = side.lines is self._rows, self.highs.is_basic
        is_fixed = (
            is_basic[: self.highs.columns]
            if is_dual
            else [not b for b in is_basic[: self.highs.columns - 1 : -1]]
        )
        if unknown is None:
            b = {i: target(i) - side.sums[i] for i, fixed in enumerate(is_fixed) if fixed}
            if any(b.values()):
                found = self._guided(b, is_dual)
                side.shift(*(found or self._whole_factors().solve(b, is_dual)))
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

    def _guided(self, b: Line, is_dual: bool) -> tuple[Line, int] | None:
        """HiGHS updates its factors from basis to basis, where ours would start afresh."""
        if len(b) < _LEAST_GUIDED_SIZE:
            return None
        if self._guide is None or self._guide.shape != (len(self._rows), len(self._columns)):
            self._guide = Guide(self.highs, self._rows)
        return self._guide.solve({k: v for k, v in b.items() if v}, is_dual, self._watch.tick)

    def _whole_factors(self) -> Factors:
        is_basic, name = self.highs.is_basic, self.highs.name_of_basis
        if self._factors is None or self._factors[0] != name:
            rows = {
                i: {j: entry for j, entry in row.items() if is_basic[j]}
                for i, row in enumerate(self._rows)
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

    def _conflict(self, is_whole: bool) -> HalfSolution | None:
        """HiGHS's ray is the inverse basis's row for a variable that cannot reach its bound."""
        if (floats := self.highs.ray(is_dual=True)) is None:
            return None
        is_basic, values = self.highs.is_basic, self.highs.primal().tolist()
        weights = [y * 2.0**shift for y, shift in zip(floats, self.highs.shifts)]

        def size(k: int) -> float:
            return abs(floats[~k] if k < 0 else _float_dot(self._columns[k], weights))

        sides = {
            k: 1 if values[k] < low else -1
            for k, (low, high) in self.highs.bounds.items()
            if not low <= values[k] <= high
        }
        if (culprit := max((k for k in sides if is_basic[k]), key=size, default=None)) is None:
            return None
        side, sign = HalfSolution(self._rows, self._columns), sides[culprit]
        side.set_values({~culprit: sign} if culprit < 0 else {})
        unknown = [i for i, y in enumerate(floats) if y and not is_basic[~i]]
        self._settle(side, None if is_whole else unknown, lambda j: -sign if j == culprit else 0)
        return side if (self._bound_by(side) or 0) > 0 else None

    def _ray(self, is_whole: bool) -> list[Number] | None:
        """HiGHS's ray moves one variable that is outside the basis."""
        if (floats := self.highs.ray(is_dual=False)) is None:
            return None
        is_basic, shifts = self.highs.is_basic, self.highs.shifts
        rates = {
            k: _float_dot(self._rows[~k], floats) * 2.0 ** shifts[~k] if k < 0 else floats[k]
            for k in self._layout.variables()
            if not is_basic[k]
        }
        mover = max(rates, key=lambda k: abs(rates[k]))
        side, sign = HalfSolution(self._columns, self._rows), 1 if rates[mover] > 0 else -1
        side.set_values({mover: sign} if mover >= 0 else {})
        unknown = [j for j, rate in enumerate(floats) if rate and is_basic[j]]
        self._settle(side, None if is_whole else unknown, lambda i: sign if ~i == mover else 0)
        moving = zip(self._layout.variables(), side.values + side.sums)
        is_open = all(self._bounds[k][rate > 0] is None for k, rate in moving if rate)
        gain = sum(side.values[j] * cost for j, cost in self._cost.items())
        return side.values if is_open and gain < 0 else None

    def _bound_by(self, dual: HalfSolution) -> Number | None:
        """What the multipliers prove of the cost. None if one weighs a bound that is not there."""
        total: Number = 0
        for flip, sign, factors in ((0, -1, dual.sums), (-1, 1, dual.values)):
            for place in compress(count(), factors):
                factor = sign * factors[place]
                if (bound := self._bounds[place ^ flip][factor < 0]) is None:
                    return None
                total += bound and bound * factor
        return total

    def _as_given(self, dual: HalfSolution) -> list[Number]:
        """The multipliers of `Program`, for the rows at their own scale."""
        rows = [
            y * multiple if y and multiple != 1 else y
            for y, multiple in zip(dual.values, self._multiples)
        ]
        return [s and -s for s in dual.sums] + rows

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


def _fast(value: Number | None) -> Number | None:
    return value if value is None or type(value) is int else mpq(value.numerator, value.denominator)


def _float_dot(line: Mapping[int, int], floats: list[float]) -> float:
    try:
        return sum(entry * floats[k] for k, entry in line.items())
    except OverflowError:
        return 0.0
