"""Find which of very many linear conditions fail at a vector."""

from __future__ import annotations

from collections.abc import Sequence, Set
from operator import mul
from random import Random

from exactlp.arithmetic.numbers import Number, clear_denominators
from exactlp.solvers.simplex.program import Program
from exactlp.watch import Watch

_LINES_PER_CLOCK_CHECK = 256  # so that reading the clock costs little


class Pricer:
    """lower ≤ line·vector ≤ upper, where the lines are a program's rows or else its columns."""

    def __init__(
        self,
        program: Program,
        by_rows: bool,
        bounds: tuple[Sequence[Number | None], Sequence[Number | None]],
        use_floats: bool,
        watch: Watch,
    ) -> None:
        self._program, self._by_rows, self._watch = program, by_rows, watch
        self._lower, self._upper = bounds
        self._whole: dict[int, tuple[list[int], list[int], int]] = {}
        self._random = Random(0)
        self._excess: list[float] = []
        self._screen = None
        if use_floats:
            from exactlp.arithmetic.screening import Screen

            self._screen = Screen(program.columns, by_rows, *bounds)

    def failing(self, vector: Sequence[Number], is_ray: bool, met: Set[int], most: int) -> set[int]:
        """Some lines that fail, and none only if all hold. For a ray, every bound counts as 0.

        Half are the worst. The rest are a random sample, which is what Clarkson's bound on the
        rounds needs: the worst alone are often neighbours that say the same.
        """
        suspects: Sequence[int] = range(len(self._lower))
        if self._screen:
            excess, suspects = self._screen.excesses(vector, is_ray)
            self._excess = excess.tolist()
        suspects = [k for k in suspects if k not in met]
        worst = self.nearest(suspects, most // 2) if self._screen else []
        self._random.shuffle(suspects)
        numerators, denominator = clear_denominators(vector)
        found: set[int] = set()
        for count, k in enumerate([*worst, *suspects]):
            if k not in found and self._fails(k, numerators, 0 if is_ray else denominator):
                found.add(k)
                if len(found) == most:
                    break
            if not count % _LINES_PER_CLOCK_CHECK:
                self._watch.tick()
        return found

    def nearest(self, lines: Sequence[int], most: int) -> list[int]:
        """Those that seemed nearest to failing at the last vector. With no floats, all of them."""
        if not self._screen:
            return list(lines)
        return sorted(lines, key=self._excess.__getitem__, reverse=True)[:most]

    def _fails(self, k: int, numerators: list[int], denominator: int) -> bool:
        if k not in self._whole:
            columns = self._program.columns
            line = (
                {j: a[k] for j, a in enumerate(columns) if k in a} if self._by_rows else columns[k]
            )
            self._whole[k] = list(line), *clear_denominators(line.values())
        places, entries, multiple = self._whole[k]
        product = sum(map(mul, entries, map(numerators.__getitem__, places)))
        for sign, bound in ((1, self._lower[k]), (-1, self._upper[k])):
            if bound is not None:
                top, bottom = bound.as_integer_ratio()
                if sign * (product * bottom - top * multiple * denominator) < 0:
                    return True
        return False
