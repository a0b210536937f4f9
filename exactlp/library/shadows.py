"""What projection returns: a shadow, a value function, and whether a hull has a point."""

from __future__ import annotations

import os
from bisect import bisect
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from typing import Any

from exactlp.adapters.scalars import exact
from exactlp.formats.text.floats import Floats
from exactlp.formats.writers import row_texts
from exactlp.library.results import LinearResult
from exactlp.library.writing import write_atomically
from exactlp.model.answer import Answer
from exactlp.questions import membership
from exactlp.questions.projection import generators_of, shadow_of, shadow_text


class Shadow(LinearResult):
    """A system as seen on some of its variables. Iterating gives its rows, for `prove` or `Solver`.

    If the system is infeasible, that is the claim, and the one inequality is `0 >= 1`.
    """

    def __init__(self, answer: Answer, kept: Sequence[str] = ()) -> None:
        super().__init__(answer)
        self._kept = list(answer.parts.get("kept", kept))

    @property
    def names(self) -> list[str]:
        """The kept variables."""
        return list(self._kept)

    @property
    def equations(self) -> list[str]:
        """Independent ones, in the .ineq syntax."""
        return [text for text, is_equation in self._rows if is_equation]

    @property
    def inequalities(self) -> list[str]:
        """None follows from the other rows, and none is always tight."""
        return [text for text, is_equation in self._rows if not is_equation]

    @property
    def vertices(self) -> list[dict[Any, Fraction]] | None:
        """Those of the closure; or None, if the proof did not need them.

        If the shadow holds a line, there is one point for each of its least faces.
        """
        found = generators_of(self._answer)
        return found and [self._by_name(zip(self._kept, v)) for v in found.vertices]

    @property
    def rays(self) -> list[dict[Any, Fraction]] | None:
        """With the vertices they generate the closure. A line is two opposite rays."""
        if (found := generators_of(self._answer)) is None:
            return None
        both_ways = ([sign * a for a in line] for line in found.lines for sign in (1, -1))
        return [self._by_name(zip(self._kept, v)) for v in (*found.rays, *both_ways)]

    def write(self, path: str | os.PathLike[str]) -> None:
        """Write the rows as .ineq or .ine, or the vertices and rays as .ext, by the path's end."""
        write_atomically(path, shadow_text(self._answer, self._kept, os.fsdecode(path)).encode())

    def __iter__(self) -> Iterator[str]:
        return (text for text, _ in self._rows)

    @cached_property
    def _rows(self) -> list[tuple[str, bool]]:
        system = shadow_of(self._answer, self._kept)
        return list(zip(row_texts(system), ("=" in row.sides for row in system.constraints)))


class ValueFunction(LinearResult):
    """The optimum as a function of one right side. Call it for the optimum at a side.

    It is piecewise linear. Under strict inequalities it is the infimum or supremum. If no side
    makes the system feasible, the claim is `infeasible`.
    """

    def __init__(self, answer: Answer) -> None:
        super().__init__(answer)
        found = generators_of(answer)
        assert found is not None
        self._points = [(side, value) for side, value in found.vertices]
        both_ways = [[sign * a for a in line] for line in found.lines for sign in (1, -1)]
        is_sloped = any(line[0] for line in found.lines)  # then a ray counts only up to that line
        self._rays = both_ways + found.rays * (not is_sloped)
        rows = shadow_of(answer, answer.parts["kept"]).constraints if self._points else []
        self._limits = [c for row in rows for c in row.conditions() if 1 not in c.terms]
        self._is_straight = bool(found.lines)
        self._is_unbounded = any(not line[0] for line in found.lines) or len(found.lines) > 1

    @property
    def domain(self) -> tuple[Fraction | None, Fraction | None] | None:
        """The least and greatest side that is feasible, with None for no bound."""
        if not self._points:
            return None
        first, last = (None if self._ends(s) else self._points[k][0] for s, k in ((-1, 0), (1, -1)))
        return first, last

    @property
    def breakpoints(self) -> list[tuple[Fraction, Fraction]]:
        """Pairs of a side and its optimum, in order, where the slope changes or ends."""
        return [] if self._is_straight else list(self._points)

    @property
    def slopes(self) -> list[Fraction]:
        """One for each piece, from left to right; none if the objective is unbounded."""
        if self._is_unbounded:
            return []
        inner = [(w - v) / (b - a) for (a, v), (b, w) in pairwise(self._points)]
        return self._ends(1) if self._is_straight else [*self._ends(-1), *inner, *self._ends(1)]

    def __call__(self, side: Any) -> Fraction | None:
        """None where the system is infeasible or the objective unbounded."""
        at, domain = exact(side, Floats(None)), self.domain
        if domain is None or self._is_unbounded or not all(c.holds([at]) for c in self._limits):
            return None
        passed = bisect([b for b, _ in self._points], at)
        start, value = self._points[max(passed - 1, 0)]
        piece = 0 if self._is_straight else passed - (domain[0] is not None)
        return value if at == start else value + self.slopes[piece] * (at - start)

    def _ends(self, sign: int) -> list[Fraction]:
        """The slope of the piece that goes on for ever on this side, if there is one."""
        return [rise / run for run, rise in self._rays if sign * run > 0]


class Membership(LinearResult):
    """Whether a point is in a hull. The result's truth is the same."""

    @property
    def weights(self) -> dict[str, Fraction] | None:
        """If it is, the nonzero weights of the points and rays that sum to it."""
        return membership.weights(self._answer) if self else None

    @property
    def separator(self) -> str | None:
        """If it is not, an inequality that holds on the hull and fails at the point."""
        return None if self else membership.separator(self._answer)
