"""Dixon's p-adic lifting for a sparse system whose rational elimination would swell."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from operator import mul
from random import Random
from typing import Any

from flint import nmod_mat
from gmpy2 import isqrt, mpz

from exactlp.arithmetic.flint_algebra import PRIME
from exactlp.arithmetic.numbers import Field, clear_denominators
from exactlp.arithmetic.sparse_lu import Active, Line, Pivot
from exactlp.arithmetic.vectors import dot, scatter

_DENSE_SHARE = 14  # FLINT takes over when a pivot's row and column hold 1/14 of the rest
_SAFETY_BITS = 24  # of the modulus left unused, so that a residue seldom passes for a fraction
_MIXTURE_BITS = 10  # of the random weights that combine the unknowns into one probe
_FIRST_PROBE = 2  # digits, after which the probe is first read as a fraction
_PROBE_SHARE = 6  # it is read again when the digits have grown by 1/6


class Lifting:
    """Solves with a square rational matrix. ZeroDivisionError if singular modulo the prime."""

    def __init__(self, rows: dict[int, Line], field: Field, tick: Callable[[], None]) -> None:
        self._tick = tick
        self._integer = type(field(1).numerator)  # a Fraction made of mpz breaks gmpy2 later
        self._row_keys = list(rows)
        self._column_keys = sorted({j for row in rows.values() for j in row})
        if len(self._column_keys) != len(rows):
            raise ZeroDivisionError
        position = {key: j for j, key in enumerate(self._column_keys)}
        self._rows: list[Line] = []
        self._columns: list[Line] = [{} for _ in rows]
        self._scales = []
        for i, row in enumerate(rows.values()):
            entries, scale = clear_denominators(row.values())
            self._rows.append({position[key]: int(entry) for key, entry in zip(row, entries)})
            self._scales.append(scale)
            for j, entry in self._rows[i].items():
                self._columns[j][i] = entry
        self._factorise()

    def solve(self, b: Line, transposed: bool) -> tuple[Line, int]:
        """The solution's numerators, and their common denominator."""
        if transposed:
            integers, scale = clear_denominators([b.get(key, 0) for key in self._column_keys])
            y, denominator = self._lift(integers, transposed)
            return dict(zip(self._row_keys, map(mul, y, self._scales))), denominator * scale
        scaled = [b.get(key, 0) * scale for key, scale in zip(self._row_keys, self._scales)]
        integers, scale = clear_denominators(scaled)
        x, denominator = self._lift(integers, transposed)
        return dict(zip(self._column_keys, x)), denominator * scale

    def _factorise(self) -> None:
        residues = {
            i: {j: entry % PRIME for j, entry in row.items() if entry % PRIME}
            for i, row in enumerate(self._rows)
        }
        active = Active(residues, lambda pivot: pow(pivot, -1, PRIME), PRIME)
        for i, j in active.markowitz():
            if (len(active.rows[i]) + len(active.columns[j])) * _DENSE_SHARE > len(active.rows):
                break
            active.eliminate(i, j)
            self._tick()
        self._pivots = active.pivots
        self._tail_rows, self._tail_columns = list(active.rows), list(active.columns)
        size = len(active.rows)
        if len(active.columns) != size:
            raise ZeroDivisionError
        position = {j: k for k, j in enumerate(active.columns)}
        tail = [scatter(size, map(position.__getitem__, r), r.values()) for r in residues.values()]
        self._tail_inverse = nmod_mat(tail, PRIME).inv()

    def _modular_solver(self, transposed: bool) -> Callable[[Sequence[int]], list[int]]:
        pivots, inverse = self._pivots, self._tail_inverse
        tail_rows, tail_columns = self._tail_rows, self._tail_columns
        if transposed:
            pivots, inverse = list(map(Pivot.transposed, pivots)), inverse.transpose()
            tail_rows, tail_columns = tail_columns, tail_rows
        # Each row gathers from the pivots before it, which is faster than each pivot scattering.
        gathers: list[Line] = [{} for _ in self._rows]
        for pivot in pivots:
            for i, entry in pivot.rest_of_column.items():
                gathers[i][pivot.row] = entry * pivot.inverse % PRIME
        order = [pivot.row for pivot in pivots] + tail_rows
        forward = [(i, list(gathers[i]), list(gathers[i].values())) for i in order if gathers[i]]
        backward = [
            (i, j, factor, list(row), list(row.values())) for i, j, factor, row, _ in pivots[::-1]
        ]

        def solve(b: Sequence[int]) -> list[int]:
            w = [entry % PRIME for entry in b]
            get = w.__getitem__
            for i, keys, values in forward:
                w[i] = (w[i] - sum(map(mul, values, map(get, keys)))) % PRIME
            tail = inverse * nmod_mat(len(tail_rows), 1, list(map(get, tail_rows)), PRIME)
            x = scatter(len(w), tail_columns, map(int, tail.entries()))
            get = x.__getitem__
            for i, j, factor, keys, values in backward:
                x[j] = (w[i] - sum(map(mul, values, map(get, keys)))) * factor % PRIME
            return x

        return solve

    def _lift(self, b: list[int], transposed: bool) -> tuple[list[int], int]:
        """Add digits until a random combination of the unknowns reads as a fraction."""
        solve = self._modular_solver(transposed)
        lines = [(list(r), list(r.values())) for r in (self._columns if transposed else self._rows)]

        def times(x: Sequence[int]) -> list[int]:
            get = x.__getitem__
            return [sum(map(mul, values, map(get, keys))) for keys, values in lines]

        random = Random(0)
        mixture = [random.randrange(1, 1 << _MIXTURE_BITS) for _ in b]
        residual, digits, probe, modulus = list(map(int, b)), [], mpz(0), mpz(1)
        due = _FIRST_PROBE
        while True:
            digits.append(solve(residual))
            residual = [(r - value) // PRIME for r, value in zip(residual, times(digits[-1]))]
            probe += modulus * dot(mixture, digits[-1])
            modulus *= PRIME
            self._tick()
            if len(digits) >= due:
                due += 1 + due // _PROBE_SHARE
                denominator = _denominator(probe % modulus, modulus)
                if denominator and (found := _fractions(_join(digits), modulus, denominator)):
                    x, denominator = found
                    if times(x) == [denominator * entry for entry in b]:
                        return list(map(self._integer, x)), self._integer(denominator)


def _join(digits: list[list[int]]) -> list[int]:
    """The numbers with these base-p digits, by halves."""
    base = mpz(PRIME)
    while len(digits) > 1:
        pairs = zip(digits[::2], digits[1::2])
        odd_one = digits[-1:] if len(digits) % 2 else []
        digits = [[a + base * b for a, b in zip(low, high)] for low, high in pairs] + odd_one
        base *= base
    return digits[0]


def _denominator(residue: int, modulus: int) -> Any:
    """The denominator of the small fraction with this residue, or 0 if there is none."""
    bound = isqrt(modulus >> _SAFETY_BITS)
    r0, r1, t0, t1 = mpz(modulus), mpz(residue), mpz(0), mpz(1)
    while r1 > bound:
        whole, rest = divmod(r0, r1)
        r0, r1, t0, t1 = r1, rest, t1, t0 - whole * t1
    return abs(t1) if abs(t1) <= bound else 0


def _fractions(residues: list[int], modulus: int, common: int) -> tuple[list[int], int] | None:
    """Numerators over one denominator. The probe's may lack a small factor, which is put in."""
    bound, half = isqrt(modulus) << _SAFETY_BITS, modulus // 2
    numerators: list[int] = []
    for residue in residues:
        value = (residue * common + half) % modulus - half
        if abs(value) > bound:
            factor = _denominator(value % modulus, modulus)
            if not factor:
                return None
            numerators, common = [factor * entry for entry in numerators], common * factor
            value = (value * factor + half) % modulus - half
        numerators.append(value)
    return numerators, common
