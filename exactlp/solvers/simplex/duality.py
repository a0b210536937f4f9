"""The dual of a program, for a method whose work depends on the number of columns."""

from __future__ import annotations

from exactlp.arithmetic.numbers import Number
from exactlp.solvers.simplex.pivots import Guess
from exactlp.solvers.simplex.program import Basis, Program

_ELIMINATION_COST = 20  # of one operation in long floats, against all the path's steps in doubles


def dimensions(program: Program) -> tuple[int, int]:
    """The number of inequalities, and the degrees of freedom that independent equations leave."""
    bounds = list(zip(program.lower, program.upper))
    equations = sum(lower is not None and lower == upper for lower, upper in bounds)
    sides = 2 * len(bounds) - program.lower.count(None) - program.upper.count(None)
    return sides - 2 * equations, len(program.columns) - equations


def has_smaller_dual(program: Program) -> bool:
    """Each side must first eliminate its equations. Those of the dual are the free variables."""
    inequalities, freedom = dimensions(program)
    n, pairs = len(program.columns), list(zip(program.lower, program.upper))
    equations = sum(lower is not None and lower == upper for lower, upper in pairs[n:])

    def work(dimension: int, eliminated: int) -> int:
        steps = inequalities * dimension**2
        return steps + _ELIMINATION_COST * eliminated**2 * (dimension + eliminated)

    dual = work(max(inequalities - freedom, 0), pairs[:n].count((None, None)))
    return dual < work(max(freedom, 0), equations)


class Dual:
    """Column i is the multiplier yᵢ of row i, and row j is (Aᵀy)ⱼ, which the cost bounds.

    Those go with a variable's lower bound, if it has one. A variable that has two bounds gets a
    further column, for the multiplier of the upper one.
    """

    def __init__(self, primal: Program) -> None:
        n, m = self._n, self._m = len(primal.columns), primal.rows
        bounds = list(zip(primal.lower, primal.upper))
        resting = [(upper or 0) if lower is None else lower for lower, upper in bounds]
        columns: list[dict[int, Number]] = [{} for _ in range(m)]
        cost = [-value for value in resting[n:]]
        for j, column in enumerate(primal.columns):
            for i, entry in column.items():
                columns[i][j] = entry
                if resting[j]:
                    cost[i] += entry * resting[j]
        self._boxed: list[int] = []
        for k, (lower, upper) in enumerate(bounds):
            if lower is not None and upper is not None and lower != upper:
                self._boxed.append(k)
                columns.append({k: -1} if k < n else {j: -a for j, a in columns[k - n].items()})
                cost.append(upper - lower - (0 if k < n else cost[k - n]))
        signs, boxes = [_signs(*pair) for pair in bounds], len(self._boxed)
        floors: list[Number | None] = [None if negative else 0 for negative, _ in signs[n:]]
        floors += [0] * boxes
        floors += [None if positive else c for (_, positive), c in zip(signs, primal.cost)]
        ceilings: list[Number | None] = [None if positive else 0 for _, positive in signs[n:]]
        ceilings += [None] * boxes
        ceilings += [None if negative else c for (negative, _), c in zip(signs, primal.cost)]
        self.program = Program(n, columns, cost, floors, ceilings)

    def primal_guess(self, guess: Guess) -> Guess:
        """A variable rests at a bound exactly when that bound's multiplier is basic."""
        n, m, boxed = self._n, self._m, self._boxed
        owners = [*range(n, n + m), *boxed, *range(n)]
        basic = frozenset(range(n + m)).difference(owners[k] for k in guess.basis.basic)
        at_upper = frozenset(k for extra, k in enumerate(boxed, m) if extra in guess.basis.basic)
        culprit = None if guess.culprit is None else owners[guess.culprit]
        return Guess(Basis(basic, at_upper), culprit)


def _signs(lower: Number | None, upper: Number | None) -> tuple[bool, bool]:
    """Whether a variable's first multiplier may be negative, and whether positive."""
    return upper is not None and (lower is None or lower == upper), lower is not None
