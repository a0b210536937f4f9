"""Exact solves with a sparse square matrix: eliminate what is cheap, then factor the core."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from operator import mul
from typing import Protocol

from exactlp.arithmetic.numbers import Field, Number, clear_denominators
from exactlp.arithmetic.sparse_lu import Active, Line, Pivot, Singular

# Rational elimination gives way to lifting after this much work, in operations on short numbers.
_BASE_WORK = 60_000
_WORK_PER_ENTRY = 25
_SHORT = 16  # words of a pivot, beyond which the cheap elimination stops
_DENSE = 0.3  # the share of nonzero entries from which FLINT solves the core
_LEAST_DENSE_ENTRIES = 400  # with fewer, elimination ends before FLINT has loaded


class Swelling(Exception):
    """Rational elimination has used up its budget."""


class Factors(Protocol):
    def solve(self, b: Line, transposed: bool) -> tuple[Line, int]:
        """The solution times a positive integer, and that integer.

        With the large denominator taken out, later sums need no long gcds.
        """


class _Nothing:
    def solve(self, b: Line, transposed: bool) -> tuple[Line, int]:
        return {}, 1


class _Substitution:
    """Elimination steps, around a solver for what they leave."""

    def __init__(self, pivots: Sequence[Pivot], rest: Factors) -> None:
        self._pivots, self._rest = pivots, rest

    def solve(self, b: Line, transposed: bool) -> tuple[Line, int]:
        b, values = dict(b), []
        steps = self._pivots
        if transposed:
            steps = [(j, i, inverse, c, r) for i, j, inverse, r, c in steps]  # type: ignore[misc]
        for i, _, inverse, _, column in steps:
            if value := b.pop(i, 0):
                value *= inverse
                for k, entry in column.items():
                    b[k] = b.get(k, 0) - entry * value
            values.append(value)
        x, scale = self._rest.solve(b, transposed)
        get = x.__getitem__
        for (_, j, inverse, row, _), value in zip(reversed(steps), reversed(values)):
            known = sum(map(mul, row.values(), map(get, row)))
            x[j] = value * scale - known * inverse if known else value * scale
        return x, scale


class _OverOneDenominator(_Substitution):
    def solve(self, b: Line, transposed: bool) -> tuple[Line, int]:
        x, scale = super().solve(b, transposed)
        numerators, denominator = clear_denominators(x.values())
        return dict(zip(x, numerators)), scale * denominator


def factorise(
    rows: dict[int, Line],
    columns: Iterable[int],
    field: Field,
    may_lift: bool,
    tick: Callable[[], None],
    is_tall: bool = False,
    may_swell: bool = True,
) -> Factors:
    """Factor the matrix with these rows, which it takes over, or raise Singular.

    A tall matrix has its surplus rows ignored, and has no transposed solves. Unless it
    `may_swell`, a matrix that would need p-adic lifting raises Swelling.
    """
    active = Active(rows, _inverter(field))
    active.peel()
    peeled = len(active.pivots)
    for i, j in active.markowitz():
        if active.fill(i, j) > len(rows[i]) + len(active.columns[j]) or _words(rows[i][j]) > _SHORT:
            break  # until here no step leaves more entries than it found
        active.eliminate(i, j)
        tick()
    wanted = set(columns).difference(pivot.column for pivot in active.pivots)
    if is_tall:
        rows = {i: row for i, row in rows.items() if row}
    core = _core(rows, wanted, field, may_lift, tick, is_tall, may_swell)
    return _Substitution(active.pivots[:peeled], _OverOneDenominator(active.pivots[peeled:], core))


def _core(
    rows: dict[int, Line],
    wanted: set[int],
    field: Field,
    may_lift: bool,
    tick: Callable[[], None],
    is_tall: bool,
    may_swell: bool,
) -> Factors:
    entries = sum(map(len, rows.values()))
    if may_lift and entries >= max(_LEAST_DENSE_ENTRIES, len(rows) * len(wanted) * _DENSE):
        from exactlp.arithmetic.dense_solve import Dense

        return Dense(rows, wanted, field, is_tall)
    core = Active({i: dict(row) for i, row in rows.items()}, _inverter(field))
    budget = _BASE_WORK + _WORK_PER_ENTRY * entries
    for i, j in core.markowitz():
        budget -= core.fill(i, j) * (1 + _words(core.rows[i][j]))
        if budget < 0 and may_lift and len(wanted) == len(rows):
            if not may_swell:
                raise Swelling
            from exactlp.arithmetic.lifting import Lifting

            try:
                return Lifting(rows, field, tick)
            except ZeroDivisionError:
                may_lift = False  # singular, or an unlucky prime: only the rationals can tell
        if budget < 0 and is_tall:
            raise Singular(rows, wanted)  # a square system could be lifted
        core.eliminate(i, j)
        tick()
    wanted.difference_update(pivot.column for pivot in core.pivots)
    if wanted or (core.rows and not is_tall):
        raise Singular(core.rows, wanted)
    return _OverOneDenominator(core.pivots, _Nothing())


def _inverter(field: Field) -> Callable[[Number], Number]:
    one = field(1)
    return lambda pivot: pivot if pivot in (1, -1) else one / pivot  # integers stay fast


def _words(value: Number) -> int:
    return (value.numerator.bit_length() + value.denominator.bit_length()) // 64
