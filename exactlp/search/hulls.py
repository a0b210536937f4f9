"""The convex hull of a term with two pieces, such as |e| or max(0, e), within the range of e."""

from __future__ import annotations

from fractions import Fraction

from exactlp.arithmetic.numbers import Number, simplified
from exactlp.model.conditions import Condition, Terms, evaluate
from exactlp.model.proofs import Dichotomy, Split
from exactlp.search.branch import Branch, Refutation
from exactlp.search.lemmas import Lemma, known_by

_GRID = 64  # parts of the range, to which its ends are rounded outwards


def learn_hull(branch: Branch, name: str, lemmas: list[Lemma]) -> Refutation | None:
    """If t = max(e, e + d) and −a ≤ d ≤ b, (a + b)(t − e) ≤ b(d + a). A min mirrors it."""
    cases = branch.cases
    [[first], [second]] = cases.of[Split(name, True)]
    assert isinstance(first, int) and isinstance(second, int)
    sign = -1 if cases.definitions[name].kind == "min" else 1
    one, other = cases.conditions[first], cases.conditions[second]  # t − e = 0, and t − e − d = 0
    d, offset = _combined(one.terms, sign, other.terms, -sign), sign * (other.value - one.value)
    if not d:
        return None
    found = []
    for direction in (1, -1):
        claim, point, dual, _ = branch.engine.minimise({j: direction * a for j, a in d.items()})
        if claim == "infeasible":
            return branch.leaf(dual)
        if claim != "optimal":
            return None
        reach = -direction * (simplified(evaluate(d, point)) + offset)
        found.append((max(reach, 0), branch.cited(dual)))
    if not (width := found[0][0] + found[1][0]):
        return None
    unit = Fraction(2) ** (width.numerator.bit_length() - width.denominator.bit_length()) / _GRID
    ends, keys = [simplified(-(-reach // unit) * unit) for reach, _ in found], []
    for end, (_, dual), direction, relation in zip(ends, found, (1, -1), (">=", "<=")):
        made = Dichotomy(
            next(branch.numbers), Condition(d, relation, -direction * end - offset), False
        )
        lemmas.append(known_by(branch, made, _leaf(branch, made, dual)))
        branch.shelve(key := list(made.cases())[1])  # the program implies it
        keys.append(key)
    a, b = ends
    terms = _combined(one.terms, sign * (a + b), d, -b)
    hull = Condition(terms, "<=", sign * (a + b) * one.value + b * (a + offset))
    made = Dichotomy(next(branch.numbers), hull, False)
    leaves = [
        _leaf(branch, made, {piece: -sign * (a + b), key: factor})
        for piece, key, factor in ((first, keys[0], b), (second, keys[1], a))
    ]
    steps = [Split(name, True), *leaves[0].steps, *leaves[1].steps]
    lemmas.append(known_by(branch, made, Refutation(steps, {*keys})))
    return None


def _leaf(branch: Branch, lemma: Dichotomy, factors: dict[int, Number]) -> Refutation:
    """These, with the lemma denied."""
    count, (key, denial) = len(branch.known), next(iter(lemma.cases().items()))
    branch.assume(key, denial)
    total = branch.shortened({k: f for k, f in factors.items() if f} | {key: 1})
    branch.forget(count)
    return Refutation([total], branch.origins(factors))


def _combined(u: Terms, a: Number, v: Terms, b: Number) -> Terms:
    sums = ((j, a * u.get(j, 0) + b * v.get(j, 0)) for j in u | v)
    return {j: simplified(total) for j, total in sums if total}
