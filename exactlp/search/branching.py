"""Reliability branching (Achterberg, Koch and Martin): try a variable until its gains are known."""

from __future__ import annotations

from math import floor, inf

import numpy as np

from exactlp.arithmetic.leading_limbs import Floats, Integers
from exactlp.search.relaxation import Relaxation

_RELIABLE = 2  # trials in each direction, after which a variable's mean gain is believed
_MOST_TRIED = 8  # variables in one case
_TRIAL_ITERATIONS = 60
_LEAST_GAIN = 1e-6  # so that a gain of 0 on one side does not hide that on the other


class Gains:
    """By direction and variable: how much the bound has risen for each unit that it was moved."""

    def __init__(self, size: int) -> None:
        self._sums, self._counts = np.zeros((2, size)), np.zeros((2, size))

    def note(self, j: int, is_up: int, value: float, rise: float) -> None:
        self._sums[is_up, j] += max(rise, 0) / abs(floor(value) + is_up - value)
        self._counts[is_up, j] += 1

    def choose(self, program: Relaxation, x: Floats, open_ones: Integers) -> tuple[int, bool]:
        """A variable, and whether to try its upper case first."""
        base, parts = program.value, x[open_ones] % 1
        room = min(program.cutoff - base, 1 + abs(base))
        distances = np.array([parts, 1 - parts])
        counts, usual = (
            self._counts[:, open_ones],
            (self._sums.sum() + 1e-9) / (self._counts.sum() + 1),
        )
        means = np.where(counts, self._sums[:, open_ones] / np.maximum(counts, 1), usual)
        least = _LEAST_GAIN * usual
        scores = np.maximum(means * distances, least).prod(axis=0)
        order = np.argsort(-scores, kind="stable")
        for k in order[counts.min(axis=0)[order] < _RELIABLE][:_MOST_TRIED].tolist():
            j, rises = int(open_ones[k]), []
            for is_up in (0, 1):
                value = _tried(program, j, floor(x[j]) + is_up, is_up)
                rises.append(min(value - base, room))
                self.note(j, is_up, x[j], rises[-1])
                if value == inf or value > program.cutoff:
                    return j, bool(is_up)
            scores[k] = max(rises[0], least) * max(rises[1], least)
        return int(open_ones[scores.argmax()]), True


def _tried(program: Relaxation, j: int, bound: int, is_up: int) -> float:
    ends, column = program.lower if is_up else program.upper, np.array([j], np.int32)
    saved, ends[j] = ends[j], bound
    program.show_bounds(column)
    try:
        program.solve(_TRIAL_ITERATIONS)
    finally:
        ends[j] = saved
        program.show_bounds(column)
    return program.value
