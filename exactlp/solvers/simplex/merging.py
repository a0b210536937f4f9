"""Merge parallel rows, and turn rows with one entry into bounds.

An equation that is written as two inequalities looks free to move, and a variable whose bounds are
rows looks unbounded. Either misleads the choice of units.
"""

from __future__ import annotations

from exactlp.arithmetic.numbers import Number, as_fraction
from exactlp.solvers.simplex.program import Infeasible, Outcome, Program, Unbounded


class Merged:
    def __init__(self, given: Program) -> None:
        n, self._count = len(given.columns), len(given.lower)
        columns: list[dict[int, Number]] = [{} for _ in range(n)]
        self.program = Program(0, columns, given.cost, given.lower[:n], given.upper[:n])
        # For each side of each variable: the given one that sets it, as a multiple of this one.
        self._owners: tuple[list[tuple[int, Number]], ...] = tuple(
            [(j, 1) for j in range(n)] for _ in "lu"
        )
        kept: dict[tuple[int, ...], tuple[int, dict[int, Number]]] = {
            (j,): (j, {j: 1}) for j in range(n)
        }
        for k, row in enumerate(given.by_rows(), n):
            twin, terms = kept.get(tuple(row), (0, {}))
            if ratio := _ratio(row, terms):
                self._tighten(twin, k, ratio, given.lower[k], given.upper[k])
                continue
            kept[tuple(row)] = len(self.program.lower), row
            for j, entry in row.items():
                columns[j][len(self.program.lower) - n] = entry
            self.program.lower.append(given.lower[k])
            self.program.upper.append(given.upper[k])
            for owners in self._owners:
                owners.append((k, 1))
        self.program = self.program._replace(rows=len(self.program.lower) - n)

    def conflict(self) -> Infeasible | None:
        """Two merged sides that cross. Without one, `program` is fit to solve."""
        for k, (lower, upper) in enumerate(zip(self.program.lower, self.program.upper)):
            if lower is not None and upper is not None and lower > upper:
                return Infeasible(self._given_multipliers([(k, 1), (k, -1)]))
        return None

    def restored(self, outcome: Outcome) -> Outcome:
        outcome = outcome._replace(basis=None)
        if isinstance(outcome, Unbounded):
            return outcome
        used = [(k, factor) for k, factor in enumerate(outcome.multipliers) if factor]
        return outcome._replace(multipliers=self._given_multipliers(used))

    def _given_multipliers(self, used: list[tuple[int, Number]]) -> list[Number]:
        multipliers: list[Number] = [0] * self._count
        for k, factor in used:
            owner, ratio = self._owners[factor < 0][k]
            multipliers[owner] = factor if ratio == 1 else factor / as_fraction(ratio)
        return multipliers

    def _tighten(
        self, k: int, owner: int, ratio: Number, lower: Number | None, upper: Number | None
    ) -> None:
        program = self.program
        for side, bound in enumerate((lower, upper) if ratio > 0 else (upper, lower)):
            if bound is not None:
                bounds = program.upper if side else program.lower
                new, old = bound if ratio == 1 else as_fraction(bound) / ratio, bounds[k]
                if old is None or (new < old if side else new > old):
                    bounds[k], self._owners[side][k] = new, (owner, ratio)


def _ratio(row: dict[int, Number], other: dict[int, Number]) -> Number:
    """row / other, for rows with the same keys, or 0 if they are not parallel."""
    if not other:
        return 0
    if row == other:
        return 1
    (top, bottom), *rest = zip(row.values(), other.values())
    is_parallel = all(
        a.numerator * b.denominator * bottom.numerator * top.denominator
        == b.numerator * a.denominator * top.numerator * bottom.denominator
        for a, b in rest
    )
    return as_fraction(top) / bottom if is_parallel else 0
