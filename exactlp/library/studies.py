"""The results of a repair, and of a sensitivity analysis."""

from __future__ import annotations

from fractions import Fraction
from functools import cached_property
from typing import Any

from exactlp.library.results import ByName, LinearResult
from exactlp.questions.repair import changes
from exactlp.questions.sensitivity import intervals


class Repair(LinearResult):
    """The least change of right sides that makes a system feasible. It is true if there is one.

    The `point` meets the changed system. If what may not change is in `conflict` by itself, the
    claim is `no-repair`.
    """

    @cached_property
    def changes(self) -> dict[str, Fraction] | None:
        """What to add to each right side that changes, the largest first. A bound is `x >= 0`.

        Unless it is `attained`, strict inequalities need a little more, by any amount.
        """
        return {label: x for label, (_, x) in changes(self._answer).items()} if self else None

    @property
    def total(self) -> Fraction | None:
        """The weighted sum of the sizes of the changes."""
        return self.objective


class Sensitivity(LinearResult):
    """An optimum, and how far each number can move alone. None stands for no end."""

    @cached_property
    def sides(self) -> dict[str, tuple[Fraction | None, ...]] | None:
        """By constraint, the least and greatest right side at which the `duals` are optimal.

        Of two sides it is the one with the dual, or else the one nearer to the point.
        """
        return intervals(self._answer, "sides") if self else None

    @cached_property
    def costs(self) -> dict[Any, tuple[Fraction | None, ...]] | None:
        """By variable, the least and greatest cost at which the `point` is optimal."""
        return ByName(intervals(self._answer, "costs")) if self else None
