"""Mixed-integer rounding cuts, from rows of the tableau and from single rows.

At the vertex, write each variable and row as its distance s ≥ 0 from a bound. A sum of rows then
says that a whole form is β − Σ g·s. Where the form is at most ⌊β⌋, Σ g·s ≥ f for the fraction f of
β, and where it is more, −Σ g·s ≥ 1 − f. So Σ max(g/f, −g/(1 − f))·s ≥ 1 in both cases. Doubles
propose the form, the cut's terms and the two sums. Integers work out what those sums prove.
"""

from __future__ import annotations

from collections.abc import Iterator
from math import floor, frexp
from typing import NamedTuple

import numpy as np

from exactlp.arithmetic.leading_limbs import Floats
from exactlp.arithmetic.numbers import Number, quotient
from exactlp.model.absorbing import WholeSlack, remainder
from exactlp.model.conditions import Condition
from exactlp.model.proofs import Dichotomy, ShortSum, Tree
from exactlp.search.branch import Branch, Refutation
from exactlp.search.lemmas import Lemma, known_by
from exactlp.search.relaxation import Relaxation

_MOST_FROM_THE_TABLEAU = 40  # in one round
_MOST_DIVISORS = 5  # tried on one row
_MOST_CUTS = 30  # in one round
_LEAST_FRACTION = 0.01  # nearer to a whole number, the cut magnifies errors
_LEAST_DEPTH = 1e-4  # by which a cut must pass the vertex, for its length
_MOST_PARALLEL = 0.95  # the cosine between two cuts of a round
_MOST_ENTRIES = 300  # of a cut. A longer one slows each later program and sum
_CUT_BITS = 16  # of its largest coefficient
_SUM_BITS = 48  # of the factor of the cut in its two sums
_NOISE = 1e-9


class _Cut(NamedTuple):
    """terms·x is greater at whole points than at the vertex. The form splits at `below`."""

    depth: float
    terms: Floats
    form: Floats
    below: int
    sums: list[tuple[Floats, float]]  # in each case, the weights of the rows and of the case


class Cutter:
    def __init__(self, branch: Branch, program: Relaxation, x: Floats) -> None:
        self._branch, self._program, self._x = branch, program, x
        self._slacks = program.times(x)
        self._signs = np.where(program.upper - x < x - program.lower, -1.0, 1.0)
        self._nearest = np.where(self._signs > 0, program.lower, program.upper)
        self._is_whole = np.zeros(program.size, bool)
        self._is_whole[program.integers] = True

    def learn(self, lemmas: list[Lemma]) -> list[int]:
        """Returns the keys of the new cuts."""
        cuts = filter(None, map(self._cut, self._weights()))
        chosen, keys = list[Floats](), []
        for cut in sorted(cuts, key=lambda cut: -cut.depth):
            normal = cut.terms / np.linalg.norm(cut.terms)
            if all(normal @ other < _MOST_PARALLEL for other in chosen) and (
                found := self._proved(cut)
            ):
                lemmas.append(known_by(self._branch, *found))
                chosen.append(normal)
                keys.append(list(found[0].cases())[1])
                if len(keys) == _MOST_CUTS:
                    break
        return keys

    def _weights(self) -> Iterator[Floats]:
        program, x = self._program, self._x
        distances = np.where(self._is_whole, np.abs(x - np.rint(x)), 0)
        for j in np.argsort(-distances)[:_MOST_FROM_THE_TABLEAU].tolist():
            if distances[j] > _LEAST_FRACTION and (y := program.highs.tableau_row(j)) is not None:
                yield y
        for i in np.flatnonzero(np.abs(self._slacks) < _NOISE).tolist():
            row = program.rows[i]
            if i and len(set(map(abs, row.values()))) > 1:
                sizes = dict.fromkeys(abs(a) for j, a in row.items() if distances[j] > _NOISE)
                for divisor in list(sizes)[:_MOST_DIVISORS]:
                    (y := np.zeros(len(program.rows)))[i] = 2.0 ** -program.shifts[i] / divisor
                    yield y

    def _cut(self, y: Floats) -> _Cut | None:
        program, signs = self._program, self._signs
        y = np.where(np.abs(y) > _NOISE * 1e-3, y, 0)
        if y[0]:
            return None
        rates = program.combined(y)
        rates[np.abs(rates) < _NOISE] = 0
        used = np.flatnonzero(rates)
        if np.isinf(self._nearest[used][~self._is_whole[used]]).any():
            return None
        nearest = np.where(np.isinf(self._nearest), 0, self._nearest)
        beta = -float(y @ program.constants + rates @ nearest)
        if not _LEAST_FRACTION < (f := beta % 1) < 1 - _LEAST_FRACTION:
            return None
        own = rates * signs
        whole = np.where(self._is_whole, np.floor(own + _NOISE), 0)
        whole += self._is_whole & (own - whole > f)
        of_columns, of_rows = own - whole, -y
        of_columns[np.abs(of_columns) < _NOISE] = 0
        of_columns[program.lower == program.upper] = 0
        in_rows = np.where(program.is_equation, 0, np.maximum(of_rows / f, of_rows / (f - 1)))
        in_columns = np.maximum(of_columns / f, of_columns / (f - 1))
        violation = 1 - in_columns @ (signs * (self._x - nearest)) - in_rows @ self._slacks
        terms = in_columns * signs + program.combined(in_rows)
        terms[program.lower == program.upper] = 0
        if not 0 < np.count_nonzero(np.abs(terms) > _NOISE) <= _MOST_ENTRIES:
            return None
        if (depth := float(violation / np.linalg.norm(terms))) < _LEAST_DEPTH:
            return None
        form = whole * signs
        sums = [(in_rows - of_rows / share, 1 / abs(share)) for share in (f, f - 1)]
        return _Cut(depth, terms, form, floor(beta) + round(float(form @ nearest)), sums)

    def _proved(self, cut: _Cut) -> tuple[Dichotomy, Refutation] | None:
        branch, program = self._branch, self._program
        scale = 2.0 ** (_CUT_BITS - frexp(float(np.abs(cut.terms).max()))[1])
        # Rounding away from the nearer bound lets that bound absorb the difference.
        rounded = self._signs * np.ceil(self._signs * cut.terms * scale - 1e-4)
        terms, form = _whole_terms(rounded), _whole_terms(cut.form)
        if not form or not terms:
            return None
        split = Dichotomy(next(branch.numbers), Condition(dict(form), ">=", cut.below + 1), True)
        leaves, origins, least = [], set[int](), list[Number]()
        cases = zip(split.cases(), cut.sums, (-1, 1), (cut.below, -cut.below - 1))
        for key, (weights, own), sign, constant in cases:
            longest = -float(program.shifts[np.flatnonzero(weights)].min(initial=0))
            unit = 1 << _SUM_BITS - _CUT_BITS + max(int(longest), 0)  # the factor of the cut
            factors = np.rint(weights * np.exp2(program.shifts) * (scale * unit))
            factors[~program.is_equation & (factors < 0)] = 0
            keys = program.keys[used := np.flatnonzero(factors)].tolist()
            whole = [*map(int, factors[used].tolist()), round(own * scale * unit), unit]
            case = WholeSlack({j: sign * a for j, a in form.items()}, constant, 1)
            denial = WholeSlack({j: -a for j, a in terms.items()}, 0, 1)
            rest, top = remainder(zip([*map(branch.slack, keys), case, denial], whole))
            for j, a in rest.items():
                if (bound := branch.box.limit(j, a)) is None:
                    return None
                top -= abs(a) * bound.least
                origins.add(bound.key)
            least.append(quotient(-top, unit))
            origins.update(keys)
            leaves.append(([*keys, key], whole))
        side = quotient(floor(min(least) * 16), 16)
        if side - rounded @ self._x < _LEAST_DEPTH * np.linalg.norm(rounded):
            return None
        made = Dichotomy(next(branch.numbers), Condition(dict(terms), ">=", side), False)
        denied = next(iter(made.cases()))
        steps: Tree = [split, *(ShortSum([*keys, denied], whole) for keys, whole in leaves)]
        return made, Refutation(steps, branch.origins(origins))


def _whole_terms(values: Floats) -> dict[int, int]:
    used = np.flatnonzero(values)
    return dict(zip(used.tolist(), map(int, values[used].tolist())))
