"""The best point so far, and the cutoff: the condition that any further point be better."""

from __future__ import annotations

from math import ceil, gcd

from exactlp.arithmetic.numbers import Number, quotient, simplified
from exactlp.model.absorbing import whole_slack
from exactlp.model.cases import BETTER, Evaluation
from exactlp.model.conditions import Condition, Objective, Terms
from exactlp.model.proofs import Dichotomy, ShortSum, Tree
from exactlp.model.system import key_of
from exactlp.search.branch import Branch

_ROUNDED_CUTOFF = BETTER - 1  # the number of that lemma


class Incumbent:
    """A leaf that refutes one cutoff refutes any tighter one, so a tree needs only the last."""

    def __init__(self, branch: Branch, f: Objective | None) -> None:
        self._branch, self.f = branch, f
        self.cost: Terms = {j: f.sign * a for j, a in branch.cases.costs(f).items()} if f else {}
        self.best: Evaluation | None = None
        self.level: tuple[Number, bool] | None = None  # a cost, and whether to reach it is enough
        self.key: int | None = None  # of the cutoff
        self.aim, self.step, self._divisor = self.cost, quotient(0, 1), 0
        if self.cost and branch.integers.keys() >= self.cost.keys():
            terms, _, scale = whole_slack(Condition(self.cost, ">=", 0))
            self._divisor = gcd(*terms.values())
            self.aim = {j: a // self._divisor for j, a in terms.items()}
            self.step = quotient(self._divisor, scale)  # the cost is this times the aim

    def cut_off(self, value: Number, is_enough: bool = False) -> bool:
        """Ask for a cost below this, or for one that reaches it. Whether that is any tighter."""
        value, f = simplified(value), self.f
        assert f is not None
        value = ceil(quotient(value, self.step)) * self.step if self.step else value
        if self.level is not None and self.level <= (value, is_enough):
            return False
        self.level = value, is_enough
        if self.step:
            _, (self.key, condition) = self._rounding().cases().items()
        else:
            condition = self._branch.cases.better(f, f.sign * value + f.constant, not is_enough)
            self.key = key_of(BETTER, condition.relation)
        self._branch.cut_off(self.key, condition)
        return True

    def first_steps(self) -> Tree:
        """The lemma that a whole objective must gain a whole step."""
        if not (self.step and self.level):
            return []
        made = self._rounding()
        return [made, ShortSum([key_of(BETTER, "<"), next(iter(made.cases()))], [1, self._divisor])]

    def _rounding(self) -> Dichotomy:
        assert self.level is not None
        most = quotient(self.level[0], self.step) - 1
        return Dichotomy(_ROUNDED_CUTOFF, Condition(self.aim, "<=", most), True)
