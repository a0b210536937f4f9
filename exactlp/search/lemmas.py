"""Conditions that a short proof makes known: rounded rows, and bounds that follow from a sum."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from math import ceil, floor, gcd
from typing import NamedTuple

from exactlp.arithmetic.numbers import Number, magnitude, quotient, simplified
from exactlp.model.absorbing import remainder
from exactlp.model.conditions import Condition
from exactlp.model.proofs import Dichotomy, NewBound, ShortSum, Tightening, Tree
from exactlp.model.system import key_of
from exactlp.search.branch import Branch, Origin, Refutation

_BOUND_BITS = 10  # to which a real variable's new bound is rounded
_LEAST_NARROWING = Fraction(1, 3)  # of a real variable's range. Less is not worth a lemma


class Lemma(NamedTuple):
    steps: Tree  # the first makes it known, and any others prove it
    origins: Callable[[], Iterable[Origin]]  # most lemmas go unused, so these wait to be asked for


def after_lemmas(refutation: Refutation, lemmas: list[Lemma]) -> Refutation:
    """With those in front that it rests on."""
    origins, needed = refutation.origins, list[Tree]()
    for (first, *proof), own in reversed(lemmas):
        if isinstance(first, Tightening):
            first = first._replace(bounds=[bound for bound in first.bounds if bound.key in origins])
            keys = [bound.key for bound in first.bounds]
        else:
            assert isinstance(first, Dichotomy)
            keys = list(cases) if origins & (cases := first.cases()).keys() else []
        if keys:
            origins.update(own())
            origins.difference_update(keys)
            needed.append([first, *proof])
    refutation.steps[:0] = (step for steps in reversed(needed) for step in steps)
    return refutation


def known_by(branch: Branch, dichotomy: Dichotomy, proof: Refutation) -> Lemma:
    """The proof refutes its first case. The second is known from now on."""
    _, holds = dichotomy.cases().items()
    branch.assume(*holds)
    return Lemma([dichotomy, *proof.steps], proof.origins.copy)


def rounded(branch: Branch, key: int) -> Iterator[tuple[Dichotomy, Refutation]]:
    """The tighter inequalities that a condition on integers amounts to, each with its proof."""
    c = branch.conditions[key]
    if not c.terms or not branch.integers.keys() >= c.terms.keys():
        return
    terms, constant, _ = branch.slack(key)
    divisor = gcd(*terms.values())
    for sign in (1, -1) if c.relation == "=" else (1,):
        least = quotient(-sign * constant, divisor)
        if (value := floor(least) + 1 if c.is_strict else ceil(least)) != least:
            form: dict[int, Number] = {j: sign * a // divisor for j, a in terms.items()}
            tighter = Condition(form, ">=", value)
            if all(a < 0 for a in form.values()):
                tighter = Condition({j: -a for j, a in form.items()}, "<=", -value)
            made = Dichotomy(next(branch.numbers), tighter, True)
            leaf = ShortSum([key, next(iter(made.cases()))], [sign, divisor])
            yield made, Refutation([leaf], branch.origins([key]))


def tightened(branch: Branch, total: ShortSum) -> Lemma | Refutation | None:
    """Learn the bounds that follow from a sum and are worth having. Or it is a contradiction."""
    box = branch.box
    coefficients, top = remainder(zip(map(branch.slack, total.keys), map(int, total.factors)))
    limits = {j: box.limit(j, a) for j, a in coefficients.items()}
    if len(unlimited := [j for j, bound in limits.items() if bound is None]) > 1:
        return None
    top -= sum(abs(coefficients[j]) * bound.least for j, bound in limits.items() if bound)
    used = [*total.keys, *(bound.key for bound in limits.values() if bound)]
    if top < 0 and not unlimited:
        return Refutation([total], branch.origins(used))
    bounds = []
    for j in unlimited or coefficients:
        a, far = coefficients[j], limits[j]
        direction = 1 if a > 0 else -1
        near = box.bounds[j, direction]
        if far and near and abs(a) * -(far.least + near.least) <= top:
            continue
        least = (-far.least if far else 0) - quotient(top, abs(a))
        least = ceil(least) if j in branch.integers else _shortened(least)
        gain = 1 if near is None else least - near.least
        if j not in branch.integers and near:
            gain -= _LEAST_NARROWING * (
                -(far.least + near.least) if far else 1 + magnitude(near.least)
            )
        if gain > 0:
            key = key_of(next(branch.numbers), ">=" if a > 0 else "<=")
            bounds.append(NewBound(key, j, direction * least))
    return narrowed(branch, total, bounds, branch.origins(used).copy) if bounds else None


def narrowed(
    branch: Branch, total: ShortSum, bounds: list[NewBound], origins: Callable[[], Iterable[Origin]]
) -> Lemma:
    for bound in bounds:
        branch.assume(bound.key, bound.condition())
    return Lemma([Tightening(total, bounds)], origins)


def _shortened(value: Number) -> Number:
    """Rounded down to a few bits, so that bounds that rest on it do not grow ever longer."""
    if value.denominator.bit_length() <= _BOUND_BITS:
        return value
    size = value.numerator.bit_length() - value.denominator.bit_length()
    unit = Fraction(2) ** min(size - _BOUND_BITS, 0)
    return simplified(value // unit * unit)


class Propagation:
    """Bounds from single rows, and then from the rows that those bounds touch."""

    def __init__(self, branch: Branch, keys: Iterable[int]) -> None:
        """The conditions must stay known for as long as this is used."""
        self._branch, self.keys = branch, list(keys)
        self.touching: dict[int, list[int]] = {}
        for key in self.keys:
            for j in branch.conditions[key].terms:
                self.touching.setdefault(j, []).append(key)

    def run(self, keys: Iterable[int], work: int, lemmas: list[Lemma]) -> Refutation | None:
        """Start with these rows, and look at about so many entries in all."""
        branch, due = self._branch, dict.fromkeys(keys)
        while due and work > 0:
            del due[key := next(iter(due))]
            work -= len((c := branch.conditions[key]).terms)
            for sign in (1, -1) if c.relation == "=" else (1,):
                if isinstance(found := tightened(branch, ShortSum([key], [sign])), Refutation):
                    return found
                if found:
                    lemmas.append(found)
                    [step] = found.steps
                    assert isinstance(step, Tightening)
                    for bound in step.bounds:
                        due |= dict.fromkeys(self.touching.get(bound.variable, ()))
        return None
