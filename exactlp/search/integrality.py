"""What to do about an exact point that is not whole: round a row, split a form, or move away."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from math import floor
from typing import TYPE_CHECKING, Any

from exactlp.arithmetic.numbers import simplified
from exactlp.model.conditions import Condition, Terms, evaluate
from exactlp.model.proofs import Dichotomy
from exactlp.model.system import number_of
from exactlp.search.asymptotic import parts_of
from exactlp.search.branch import Branch, is_a_step
from exactlp.search.lemmas import Lemma, known_by, rounded

if TYPE_CHECKING:
    from exactlp.search.lattice import Lattice


def is_whole(number: Any) -> bool:
    _, value, near = parts_of(number)
    return value.denominator == 1 and not near


class Integrality:
    def __init__(self, branch: Branch) -> None:
        self._branch, self.uses_lattices = branch, False
        self._lattice: tuple[list[object], Lattice] | None = None  # after the facts that it is for
        self._own: set[int] = set()  # the numbers of the splits on its forms

    def holds(self, point: Sequence[Any]) -> bool:
        return all(is_whole(point[j]) for j in self._branch.integers)

    def round_rows(self, point: Sequence[Any] | None, lemmas: list[Lemma]) -> bool:
        """Learn each rounded condition that cuts off the point, or all. Whether there was one."""
        branch, before = self._branch, len(lemmas)
        for key in {**branch.stated, **{key: None for key in branch.rows if not is_a_step(key)}}:
            for made, proof in rounded(branch, key):
                if point is None or not made.condition.holds(point):
                    lemmas.append(known_by(branch, made, proof))
        return len(lemmas) > before

    def settle(self, point: Sequence[Any], cutoff: object) -> Dichotomy | list[Any]:
        """A split that cuts off the point, or else a point of the branch that is whole."""
        branch = self._branch
        if not self.uses_lattices:
            open_ones = (j for j in branch.integers if not is_whole(point[j]))
            j = max(open_ones, key=lambda j: _distance(parts_of(point[j])[1]))
            return self._split({j: 1}, point)
        facts = [f for f in branch.known if not (isinstance(f, int) and number_of(f) in self._own)]
        if self._lattice is None or self._lattice[0] != [cutoff, *facts]:
            from exactlp.search.lattice import Lattice

            self._lattice, self._own = ([cutoff, *branch.known], Lattice(branch)), set()
            self._lattice[1].flatten()
        lattice = self._lattice[1]
        for form in lattice.forms:
            if not is_whole(evaluate(form, point)):
                self._own.add((made := self._split(form, point)).number)
                return made
        return lattice.rounded(point)

    def _split(self, form: Terms, point: Sequence[Any]) -> Dichotomy:
        """The nearer side comes first. Of equals, that nearer to 0."""
        _, value, near = parts_of(evaluate(form, point))
        value = simplified(value)
        below = floor(value) - (value.denominator == 1 and near < 0)
        if (value - below, -value) > (Fraction(1, 2), 0):
            return Dichotomy(next(self._branch.numbers), Condition(form, "<=", below), True)
        return Dichotomy(next(self._branch.numbers), Condition(form, ">=", below + 1), True)


def _distance(value: Any) -> float:
    return float(min(part := value - floor(value), 1 - part))
