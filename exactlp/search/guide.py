"""A case among integers, as doubles see it: a leaf, a split, a point to try, or no opinion."""

from __future__ import annotations

from math import floor, inf

import numpy as np

from exactlp.arithmetic.leading_limbs import Floats, Integers
from exactlp.model.conditions import Condition, Terms
from exactlp.model.proofs import Dichotomy
from exactlp.search.branch import Branch, Refutation
from exactlp.search.branching import Gains
from exactlp.search.cuts import Cutter
from exactlp.search.lemmas import Lemma
from exactlp.search.relaxation import Relaxation

_WHOLE = 1e-6  # a value this near to an integer is left to exact arithmetic
_MOST_CUT_ROUNDS = 12
_LEAST_CUT_GAIN = 0.02  # of what cuts have gained so far, for another round
_USELESS_GAIN = 0.02  # of the gap. Cuts that close less cost more than they save


class Guide:
    def __init__(self, branch: Branch, aim: Terms) -> None:
        self._branch, self._aim = branch, aim
        self._cutoff: int | None = None
        self.program, self.gains = Relaxation(branch, aim), Gains(len(branch.variables))
        self._expected: dict[int, tuple[int, int, float, float]] = {}  # by the key of a case
        self.bound = -inf  # on the aim, in the last case that had a point

    def cut_off(self, key: int) -> None:
        self._cutoff = key
        self.program.cut_off(key)

    def examine(self, came: int, lemmas: list[Lemma]) -> Refutation | Dichotomy | Floats | None:
        """`came` is the key of the case that was just entered."""
        program = self.program
        status = program.solve()
        if expected := self._expected.pop(came, None):
            j, is_up, value, base = expected
            if (rise := min(program.value, program.cutoff) - base) < inf:
                self.gains.note(j, is_up, value, rise)
        if program.value >= program.cutoff and (leaf := program.leaf(status)):
            return leaf
        if status != "kOptimal":
            return None
        x, base = program.highs.column_values(), program.value
        self.bound = base / program.unit
        if not len(open_ones := self._fractional(x)):
            return x
        if lemma := program.fixings(status):
            lemmas.append(lemma)
        j, is_up = self.gains.choose(program, x, open_ones)
        second = Condition({j: 1}, "<=" if is_up else ">=", floor(x[j]) + (not is_up))
        made = Dichotomy(next(self._branch.numbers), second, True)
        for key, up in zip(made.cases(), (is_up, not is_up)):
            self._expected[key] = j, int(up), x[j], base
        return made

    def add_cuts(self, lemmas: list[Lemma]) -> None:
        program, keys, values = self.program, list[int](), list[float]()
        while program.solve() == "kOptimal" and program.value < program.cutoff:
            values.append(program.value)
            is_slow = len(values) > 3 and (
                values[-1] - values[-3] <= _LEAST_CUT_GAIN * (values[-1] - values[0])
            )
            x = program.highs.column_values()
            if is_slow or len(values) > _MOST_CUT_ROUNDS or not len(self._fractional(x)):
                break
            with np.errstate(all="ignore"):
                if not (new := Cutter(self._branch, program, x).learn(lemmas)):
                    break
            keys += new
        else:
            return
        gap = min(program.cutoff - values[0], 1 + abs(values[0]))
        is_useless = values[-1] - values[0] < _USELESS_GAIN * gap
        duals = program.highs.multipliers(of_a_conflict=False)
        binding = set() if is_useless or duals is None else set(program.keys[duals > 0].tolist())
        for key in set(keys) - binding:
            self._branch.shelve(key)
        if keys:  # a row without bounds still takes HiGHS's time
            self.program = Relaxation(self._branch, self._aim)
            if self._cutoff is not None:
                self.program.cut_off(self._cutoff)

    def _fractional(self, x: Floats) -> Integers:
        values = x[columns := self.program.integers]
        return columns[np.abs(values - np.rint(values)) > _WHOLE]
