"""A binary variable's coefficient, cut down to what the rest of its row can use."""

from __future__ import annotations

from math import ceil

from exactlp.arithmetic.numbers import Number, simplified
from exactlp.model.conditions import Condition
from exactlp.model.proofs import Dichotomy, ShortSum, Tree
from exactlp.search.branch import Branch, Refutation
from exactlp.search.lemmas import Lemma, known_by

_MOST_CUT_DOWN = 3  # coefficients in one row, as each takes a lemma of the row's length
_LEAST_SHARE = 10  # of a coefficient that must go: one part in so many


def cut_down(branch: Branch, key: int, lemmas: list[Lemma]) -> bool:
    """Replace an inequality by a tighter one with the same whole solutions, if there is one."""
    given = key
    for _ in range(_MOST_CUT_DOWN):
        if (found := _tighter(branch, key)) is None:
            break
        lemmas.append(known_by(branch, *found))
        branch.shelve(key)
        key = list(found[0].cases())[1]
    return key != given


def _tighter(branch: Branch, key: int) -> tuple[Dichotomy, Refutation] | None:
    """With z on its easy side the row has room to spare, and that much of z's coefficient goes."""
    if branch.conditions[key].relation not in ("<=", ">="):
        return None
    (terms, constant, _), box = branch.slack(key), branch.box
    lows = {j: bound for j, a in terms.items() if (bound := box.limit(j, -a))}
    binary = (j for j in terms if j in branch.integers and box.width(j) == 1)
    if len(lows) < len(terms) or (z := max(binary, key=lambda j: abs(terms[j]), default=-1)) < 0:
        return None
    size, sign, hard = abs(terms[z]), 1 if terms[z] > 0 else -1, lows[z].least
    needed = ceil(-constant - sum(abs(terms[j]) * bound.least for j, bound in lows.items()))
    if needed <= 0 or (spare := size - needed) * _LEAST_SHARE < size or hard.denominator > 1:
        return None
    tighter: dict[int, Number] = {**terms, z: sign * needed}
    made = Dichotomy(
        next(branch.numbers), Condition(tighter, ">=", simplified(-constant - spare * hard)), False
    )
    split = Dichotomy(next(branch.numbers), Condition({z: sign}, ">=", hard + 1), True)
    denial, (at_the_hard_end, _) = next(iter(made.cases())), split.cases()
    leaves = ShortSum([denial, key, at_the_hard_end], [1, 1, spare]), ShortSum([denial], [1])
    steps: Tree = [split, *leaves]
    return made, Refutation(steps, branch.origins([key, *(bound.key for bound in lows.values())]))
