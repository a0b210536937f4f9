"""The affine hull of a feasible set, from an inner point and the algebra of what is tight there."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from random import Random

from exactlp.arithmetic.numbers import Number, clear_denominators
from exactlp.model.conditions import Terms, evaluate
from exactlp.model.proofs import Point, Proof, Sum
from exactlp.model.system import System
from exactlp.solvers.spanning import Equations
from exactlp.watch import Watch

_SPARE_BITS = 6  # so one random direction in 64 misses a variable that can move


class Hull:
    """A variable is proved pinned from those before it."""

    def __init__(self, system: System, inner: Proof, watch: Watch) -> None:
        self._size, self._conditions, self._inner = (
            len(system.variables),
            system.conditions(),
            inner,
        )
        self.proofs: dict[int, Sum] = {}
        self._rows = {
            k: dict(c.terms)
            for k, c in self._conditions.items()
            if c.relation == "=" or k in inner.multipliers
        }
        self._holders: dict[int, list[int]] = {}
        for k, row in self._rows.items():
            for j in row:
                self._holders.setdefault(j, []).append(k)
        self._peel(list(self._rows))
        self._keys = [k for k, row in self._rows.items() if row]
        self._equations = Equations([self._rows[k] for k in self._keys], watch)
        self._watch = watch

    def direction(self, random: Random) -> list[Number]:
        """A random one within the hull."""
        top = self._size << _SPARE_BITS
        free = [j for j in range(self._size) if j not in self._holders] + self._equations.free
        rates: Terms = {j: random.randint(1, top) for j in free}
        rates |= self._equations.solution({j: rates[j] for j in self._equations.free}, {})
        return [rates.get(j, 0) for j in range(self._size)]

    def step(self, direction: Sequence[Number]) -> Point:
        """Another inner point, a little way along."""
        point, bits = self._inner.point, 0
        for k, condition in self._conditions.items():
            if (
                k not in self._rows
                and (fall := -condition.direction * evaluate(condition.terms, direction)) > 0
            ):
                bits = max(bits, int(fall // condition.slack(point)).bit_length())
        length = Fraction(1, 1 << bits)
        return Point(x + length * rate if rate else x for x, rate in zip(point, direction))

    def pins(self, variables: Iterable[int]) -> bool:
        """Whether all of these are pinned. Each that is gets its proof."""
        for j in variables:
            if j not in self.proofs:
                self._watch.tick()
                if (weights := self._equations.combination(j)) is None:
                    return False
                keys = [self._keys[i] for i in weights]
                whole = clear_denominators(weights.values())[0]
                proof = Sum({k: w * self._conditions[k].direction for k, w in zip(keys, whole)})
                self._peel(self._pin(j, proof))
        return True

    def _peel(self, due: list[int]) -> None:
        """A row with one variable left pins it."""
        for k in due:
            if len(self._rows[k]) == 1:
                due += self._pin(next(iter(self._rows[k])), Sum({k: 1}))

    def _pin(self, j: int, proof: Sum) -> list[int]:
        self.proofs[j] = proof
        for k in self._holders[j]:
            del self._rows[k][j]
        return list(self._holders[j])
