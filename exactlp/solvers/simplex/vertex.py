"""The exact primal and dual solutions of a basis."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import cached_property
from math import lcm
from operator import countOf, methodcaller
from typing import NamedTuple

from exactlp.arithmetic.numbers import Field, Number, field_for, map_shared
from exactlp.arithmetic.sparse_lu import Line, Singular
from exactlp.arithmetic.sparse_solve import Factors, Swelling, factorise
from exactlp.solvers.simplex.program import Basis, Optimal, Program
from exactlp.watch import Watch

_COST_DISCOUNT = 4  # a fraction in the cost is used about this much less than one in the matrix
_MOST_COST_BITS = 256  # a longer common denominator slows each cost more than a fraction does
_WHOLE_DISCOUNT = 32  # elimination on small integers meets a fraction about this seldom


class Setting:
    """What the bases of one program share. Unless it `may_lift`, they are solved with no float."""

    def __init__(self, program: Program, field: Field, may_lift: bool, watch: Watch) -> None:
        self.program, self.field = program.over(field), field
        self.may_lift, self.watch = may_lift, watch
        self.cost = _whole_cost(program.cost, field)

    @classmethod
    def of(cls, program: Program, watch: Watch) -> Setting:
        """For solving a few guessed bases."""
        work = program.entries() // (_WHOLE_DISCOUNT if program.is_whole() else 1)
        fractions = len(program.cost) - countOf(map(type, program.cost), int)
        return cls(program, field_for(work + fractions // _COST_DISCOUNT), True, watch)


def _whole_cost(cost: list[Number], field: Field) -> tuple[dict[int, Number], int]:
    """The nonzero costs times a common denominator, if a short one exists, and that multiple."""
    ratios, multiple = map_shared(methodcaller("as_integer_ratio"), cost), 1
    for denominator in {bottom for _, bottom in ratios}:
        if (multiple := lcm(multiple, denominator)).bit_length() > _MOST_COST_BITS:
            return {j: field(top, bottom) for j, (top, bottom) in enumerate(ratios) if top}, 1
    whole = {j: multiple // bottom * top for j, (top, bottom) in enumerate(ratios) if top}
    return whole, multiple


class Scaled(NamedTuple):
    """One value for each variable, times a positive integer."""

    values: list[Number]
    scale: int

    def unscaled(self, field: Field) -> list[Number]:
        if self.scale == 1:
            return self.values
        scale = field(self.scale)
        return [value / scale if value else 0 for value in self.values]


class Vertex:
    """Any set of variables will do as the basis: row variables stand in for what it lacks."""

    def __init__(self, setting: Setting, basis: Basis) -> None:
        self.setting = setting
        self.program = program = setting.program
        self._n = n = len(program.columns)
        try:
            self._solver = self._factorise(basis.basic)
        except Singular as singular:
            basic = basis.basic.difference(singular.columns).union(n + i for i in singular.rows)
            basis = basis._replace(basic=basic)
            self._solver = self._factorise(basic)
        self.basis = basis

    def moved(self, basis: Basis) -> Vertex:
        return Vertex(self.setting, basis)

    def exact(self) -> Vertex:
        return self

    @cached_property
    def resting(self) -> dict[int, Number]:
        """The value of each variable outside the basis."""
        basic, at_upper = self.basis
        return {
            k: (upper or 0) if lower is None or (upper is not None and k in at_upper) else lower
            for k, (lower, upper) in enumerate(zip(self.program.lower, self.program.upper))
            if k not in basic
        }

    @cached_property
    def primal(self) -> Scaled:
        return self.response(self.resting)

    @cached_property
    def dual(self) -> Scaled:
        cost, multiple = self.setting.cost
        values, scale = self.reduced_costs(cost)
        return Scaled(values, scale * multiple)

    @cached_property
    def violated(self) -> dict[int, int]:
        """−1 for a basic variable below its lower bound, and +1 for one above its upper."""
        return self._violations()

    def _violations(self) -> dict[int, int]:
        (values, scale), lower, upper = self.primal, self.program.lower, self.program.upper
        found = {}
        for k in sorted(self.basis.basic):
            if (bound := lower[k]) is not None and values[k] < (bound and bound * scale):
                found[k] = -1
            elif (bound := upper[k]) is not None and values[k] > (bound and bound * scale):
                found[k] = 1
        return found

    @cached_property
    def slopes(self) -> Scaled:
        """The reduced costs of the sum of the violations, or else of the cost."""
        return self.reduced_costs(self.violated) if self.violated else self.dual

    def improving(self, reduced_costs: Scaled) -> list[int]:
        """The variables outside the basis that can move against their reduced cost."""
        costs, lower, upper = reduced_costs.values, self.program.lower, self.program.upper
        return [
            k
            for k, value in self.resting.items()
            if costs[k] and value != (lower[k] if costs[k] > 0 else upper[k])
        ]

    @cached_property
    def gainful(self) -> list[int]:
        """The variables that can lower the cost."""
        return self.improving(self.dual)

    @cached_property
    def lower_bound(self) -> Number | None:
        """On the cost, times the dual's scale, if the dual is feasible. No primal is needed."""
        if self.gainful:
            return None
        costs = self.dual.values
        bound: Number = sum(costs[k] * x for k, x in self.resting.items() if x and costs[k])
        return bound

    @cached_property
    def faults(self) -> int:
        """How many variables keep this basis from being optimal."""
        return len(self.violated) + len(self.gainful)

    def point(self) -> list[Number]:
        values, scale = self.primal
        return Scaled(values[: self._n], scale).unscaled(self.setting.field)

    def optimum(self) -> Optimal:
        return Optimal(self.point(), self.dual.unscaled(self.setting.field))

    def response(self, outside: Mapping[int, Number]) -> Scaled:
        """All variables, when those outside the basis take these values, or else 0."""
        n, columns, basic = self._n, self.program.columns, self.basis.basic
        activity: list[Number] = [0] * self.program.rows
        for k, value in outside.items():
            if value and k < n:
                for i, entry in columns[k].items():
                    activity[i] += entry * value
        b = {i: outside.get(n + i, 0) - a for i, a in enumerate(activity) if n + i not in basic}
        x, scale = self._solver.solve(b, transposed=False)
        values: list[Number] = [0] * n
        values += [0 if i in b else a * scale for i, a in enumerate(activity)]
        for k, value in outside.items():
            if value:
                values[k] = value * scale
        for j, value in x.items():
            if value:
                values[j] = value
                for i, entry in columns[j].items():
                    if i not in b:
                        values[n + i] += entry * value
        return Scaled(values, scale)

    def reduced_costs(self, cost: Mapping[int, Number]) -> Scaled:
        """c − Aᵀy, and y for the rows. Of the rows, only basic ones may have a cost."""
        n, columns, basic = self._n, self.program.columns, self.basis.basic
        known = {k - n: -c for k, c in cost.items() if k >= n}
        b: Line = {j: cost.get(j, 0) for j in basic if j < n}
        for j in b if known else ():
            b[j] -= sum(entry * known[i] for i, entry in columns[j].items() if i in known)
        solved, scale = self._solver.solve(b, transposed=True)
        y = [solved.get(i) or known.get(i, 0) * scale for i in range(self.program.rows)]
        reduced: list[Number] = [0] * n
        for j, column in enumerate(columns):
            if j not in basic:
                value = cost.get(j, 0) * scale
                for i, entry in column.items():
                    if factor := y[i]:
                        value -= entry * factor
                reduced[j] = value
        return Scaled(reduced + [0 if n + i in basic else v for i, v in enumerate(y)], scale)

    def _factorise(self, basic: frozenset[int]) -> Factors:
        n, program = self._n, self.program
        structural = sorted(j for j in basic if j < n)

        def matrix() -> dict[int, Line]:
            rows: dict[int, Line] = {i: {} for i in range(program.rows) if n + i not in basic}
            for j in structural:
                for i, entry in program.columns[j].items():
                    if i in rows:
                        rows[i][j] = entry
            return rows

        return self._solver_for(matrix, structural)

    def _solver_for(self, matrix: Callable[[], dict[int, Line]], columns: list[int]) -> Factors:
        """Each call of `matrix` gives rows that may be used up."""
        setting, tick = self.setting, self.setting.watch.tick
        setting.watch.stage = "solving a basis exactly"

        def exact(may_swell: bool = True) -> Factors:
            return factorise(
                matrix(), columns, setting.field, setting.may_lift, tick, False, may_swell
            )

        with suppress(Swelling):
            return exact(may_swell=False)
        from exactlp.solvers.simplex.guided_solve import GuidedFactors

        guided = GuidedFactors(matrix(), columns, setting.field, tick, exact)
        return guided if guided.is_sound else exact()
