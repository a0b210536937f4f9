"""The proof by elimination: Fourier–Motzkin steps, with the rows that others imply left out."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from itertools import count

from exactlp.arithmetic.numbers import Number, as_fraction, magnitude
from exactlp.model.conditions import Condition, Constraint
from exactlp.model.proofs import Point
from exactlp.model.shadow import Cited, Drop, Eliminate, Step
from exactlp.solvers.projection.limits import check_size
from exactlp.solvers.projection.rows import Rows, in_lowest_terms, without
from exactlp.solvers.redundancy import is_worth_shooting


class Elimination:
    """It leaves `rows` with the kept variables alone."""

    def __init__(self, rows: Rows, kept: Collection[int], names: list[str]) -> None:
        self._rows, self._kept, self._variables = rows, set(kept), names
        self._middle = Point()  # an inner point, found when it is first needed
        taken = {c.name for c in rows.live.values()}
        self._names = (name for k in count(1) if (name := f"e{k}") not in taken)

    def steps(self) -> Iterator[Step]:
        rows, watch = self._rows, self._rows.engine.watch
        while costs := self._costs():
            watch.stage = f"{len(costs):,} variables to eliminate, {len(rows.live):,} rows"
            if costs[j := min(costs, key=costs.__getitem__)] > (1, 0):
                self._middle = self._middle or rows.engine.interior().point
                yield from self._pruned(j)
            yield self._eliminated(j)

    def _costs(self) -> dict[int, tuple[int, int]]:
        """Substitutions come first, the sparsest of them; and then what adds the fewest rows."""
        counts: dict[int, Counter[int]] = {}
        for c in self._rows.live.values():
            sign = c.direction * (c.relation != "=")
            for j in c.terms.keys() - self._kept:
                counts.setdefault(j, Counter())[sign if c.terms[j] > 0 else -sign] += 1
        return {
            j: (0, n.total()) if n[0] else (1, n[1] * n[-1] - n[1] - n[-1])
            for j, n in counts.items()
        }

    def _holding(self, j: int) -> list[int]:
        """In the checker's order."""
        return sorted(number for number, c in self._rows.live.items() if j in c.terms)

    def _pruned(self, j: int) -> Iterator[Drop]:
        for number in sorted(set(self._holding(j)) - self._needed(self._rows.live)):
            self._rows.engine.watch.tick()
            if (proofs := self._rows.proofs(c := self._rows.remove(number))) is None:
                self._rows.add(c, number)
            else:
                yield Drop(c, proofs)

    def _eliminated(self, j: int) -> Eliminate:
        rows = self._rows
        used = [rows.remove(number) for number in self._holding(j)]
        if equation := next((c for c in used if c.relation == "="), None):
            targets = [without(j, c, equation) for c in used if c is not equation]
        else:
            lower, upper = ([c for c in used if s * c.direction * c.terms[j] > 0] for s in (1, -1))
            check_size(len(lower) * len(upper), "pairs in one elimination")
            targets = [without(j, c, other) for c in lower for other in upper]
        order, screens = list(range(len(targets))), len(targets) > len(used)
        needed: set[int] = set()
        if screens:  # those near the middle are likely to be facets, and to imply the others
            pairs = {k: c for k, c in enumerate(targets) if c.terms}
            needed = self._needed(pairs | {~number: c for number, c in rows.live.items()})
            order.sort(key=lambda k: self._distance(targets[k]) if k not in needed else -1)
        proofs: dict[int, list[Cited]] = {}
        new = []
        for k in order:
            rows.engine.watch.tick()
            while (found := rows.proofs(targets[k], screens and k not in needed)) is None:
                c = in_lowest_terms(targets[k])._replace(kind="constraint", name=next(self._names))
                rows.add(c)
                new.append(Constraint(c.name, c.terms, {c.relation: c.value}))
                check_size(len(new), "rows")
            proofs[k] = found
        return Eliminate(self._variables[j], new, [p for k in sorted(proofs) for p in proofs[k]])

    def _needed(self, conditions: Mapping[int, Condition]) -> set[int]:
        """Some that the others do not imply, if they are found cheaply."""
        if not is_worth_shooting(conditions, self._rows.engine):
            return set()
        from exactlp.solvers.shooting import points_beyond_one

        keys, placed = list(conditions), list(map(self._rows.placed, conditions.values()))
        return {
            keys[k] for k, _ in points_beyond_one(placed, self._middle, self._rows.engine.watch)
        }

    def _distance(self, c: Condition) -> Number:
        length = sum(map(magnitude, c.terms.values())) or 1
        return as_fraction(self._rows.placed(c).slack(self._middle)) / length
