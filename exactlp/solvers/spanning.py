"""Linear algebra on the terms of some conditions, with one exact factorisation."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from exactlp.arithmetic.numbers import Number
from exactlp.model.conditions import Terms
from exactlp.solvers.simplex.program import Basis, Program
from exactlp.solvers.simplex.vertex import Setting, Vertex
from exactlp.watch import Watch


class Equations:
    """Given a value for each of the `free` variables, the rows determine the others."""

    def __init__(self, rows: Sequence[Terms], watch: Watch) -> None:
        self._variables = list({j: None for row in rows for j in row})
        self._places = {j: place for place, j in enumerate(self._variables)}
        n = len(self._variables)
        unbounded: list[Number | None] = [None] * (n + len(rows))
        renamed = [{self._places[j]: entry for j, entry in row.items()} for row in rows]
        setting = Setting.of(Program.of_rows(renamed, [0] * n, unbounded, unbounded), watch)
        self._vertex = Vertex(setting, Basis(frozenset(range(n)), frozenset()))
        basic = self._vertex.basis.basic
        self.free = [j for place, j in enumerate(self._variables) if place not in basic]

    def solution(self, free: Terms, sides: Mapping[int, Number]) -> Terms:
        """Whatever is not given is 0. The side of a dependent row is ignored."""
        n, basic = len(self._variables), self._vertex.basis.basic
        outside = {self._places[j]: value for j, value in free.items()}
        outside |= {n + i: side for i, side in sides.items() if n + i not in basic}
        found = self._vertex.response(outside)
        values = found._replace(values=found.values[:n]).unscaled(self._vertex.setting.field)
        return {j: value for j, value in zip(self._variables, values) if value}

    def combination(self, j: int) -> dict[int, Number] | None:
        """Weights by row that sum to a multiple of this variable alone, if there are any."""
        n = len(self._variables)
        weights = self._vertex.reduced_costs({self._places[j]: 1}).values
        return None if any(weights[:n]) else {i: w for i, w in enumerate(weights[n:]) if w}
