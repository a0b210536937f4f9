"""Which of HiGHS's settings suit a program."""

from __future__ import annotations

from collections import Counter
from itertools import chain

from exactlp.solvers.simplex.program import Program

_SHORT_ROWS = 0.04  # the share of them from which presolve gains more than it costs
_WIDE = 4  # columns for each row, from which a packing suits the primal simplex method


def gains_by_presolve(program: Program) -> bool:
    """It pays where it can substitute: for a row of one entry, or an equation of two."""
    n, lower, upper = len(program.columns), program.lower, program.upper
    lengths = Counter(chain.from_iterable(program.columns))
    short = sum(k == 1 or (k == 2 and lower[n + i] == upper[n + i]) for i, k in lengths.items())
    return short >= _SHORT_ROWS * program.rows


def is_wide_packing(program: Program) -> bool:
    """With 0 feasible and no upper bounds to flip, a primal pivot is the cheaper by far.

    Presolve costs such a program more than it saves, under either method.
    """
    n, lower, upper = len(program.columns), program.lower, program.upper
    is_an_orthant = n >= _WIDE * program.rows and upper[:n].count(None) == lower[:n].count(0) == n
    sides = zip(lower[n:], upper[n:])
    return is_an_orthant and all((a is None or a < 0) and (b is None or b > 0) for a, b in sides)
