"""The least and greatest value of each variable, with as few points as will do."""

from __future__ import annotations

from collections.abc import Sequence
from operator import gt, lt

from exactlp.arithmetic.numbers import Number, number_text
from exactlp.model.conditions import Conflict, Multipliers, Point
from exactlp.questions.certify import Certifier
from exactlp.sealing import Checked, Json
from exactlp.solvers.kept import Kept
from exactlp.solvers.optimise import Infimum, minimise
from exactlp.solvers.simplex.program import Unbounded


def answer_ranges(kept: Kept, certifier: Certifier, start: Point, chosen: Sequence[int]) -> Checked:
    ends = _Ends(kept, certifier, start, chosen)
    # All of one sense first: neighbours then often share their optimal vertex.
    lower, upper = ([ends.find(j, sign) for j in chosen] for sign in (1, -1))
    ranges = {certifier.names[j]: [least, most] for j, least, most in zip(chosen, lower, upper)}
    return certifier.seal(
        "ranges", ranges=ranges, point=certifier.vector(start.values), points=ends.points
    )


class _Ends:
    """An end is the minimum of sign · xⱼ."""

    def __init__(self, kept: Kept, certifier: Certifier, start: Point, chosen: Sequence[int]):
        self._kept, self._certifier = kept, certifier
        self.points: list[dict[str, str]] = []
        self._places: dict[int, int] = {}  # by the identity of a vector in `_listed`
        self._listed: list[Sequence[Number]] = []
        self._best = {sign: dict.fromkeys(chosen, start.values) for sign in (1, -1)}
        self._rays: dict[tuple[int, int], Sequence[Number]] = {}
        self._bounds = {
            (next(iter(c.terms)), half.direction): k
            for k, c in kept.conditions.items()
            if c.kind == "bound"
            for half in c.halves()
        }

    def find(self, j: int, sign: int) -> Json:
        self._kept.watch.tick()
        best = self._best[sign].pop(j)
        if (j, sign) in self._rays:
            return {"ray": self._place(self._rays[j, sign])}
        if (k := self._bounds.get((j, sign))) is not None and (
            bound := self._kept.conditions[k]
        ).value == best[j]:
            return self._end(j, best, {k: sign * bound.direction})
        if found := self._kept.lower_bound({j: sign}, sign * best[j]):
            return self._end(j, best, found[1])
        outcome = minimise(self._kept, {j: sign})
        assert not isinstance(outcome, Conflict)
        if isinstance(outcome, Unbounded):
            for other, rate in enumerate(outcome.ray):
                if rate:
                    self._rays.setdefault((other, 1 if rate < 0 else -1), outcome.ray)
            return {"ray": self._place(outcome.ray)}
        if isinstance(outcome, Infimum):
            return self._end(j, outcome.limit_point, outcome.multipliers, attained=False)
        if (point := outcome.point)[j] == best[j]:
            return self._end(j, best, outcome.multipliers)
        for records, beats in ((self._best[1], lt), (self._best[-1], gt)):
            records.update(
                (i, point) for i, old in list(records.items()) if beats(point[i], old[i])
            )
        return self._end(j, point, outcome.multipliers)

    def _end(
        self, j: int, point: Sequence[Number], proof: Multipliers, attained: bool = True
    ) -> Json:
        return {
            "objective": number_text(point[j]),
            "attained": attained,
            "multipliers": self._certifier.multipliers(proof),
            "point": self._place(point),
        }

    def _place(self, vector: Sequence[Number]) -> int:
        if id(vector) not in self._places:
            self._places[id(vector)] = len(self.points)
            self._listed.append(vector)
            self.points.append(self._certifier.short_vector(enumerate(vector)))
        return self._places[id(vector)]
