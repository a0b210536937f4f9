"""The naive checker's part for numbered conditions, sums and the steps that make conditions."""

import math
import re
from fractions import Fraction

from .naive_parts import Condition, keys, need, negated, number, typed

FAILS = {"<=": ">", ">=": "<"}


def whole_slack(g):
    scale = math.lcm(*(Fraction(a).denominator for a in g.slack[:-1]))
    return [Fraction(scale * a) for a in g.slack]


def weak(relation):
    need(typed(relation, str) in FAILS)
    return relation


def tightest(known, j, sign):
    """Return the greatest value of sign times variable j and its condition, or None."""
    limits = [
        (-sign * Fraction(g.slack[-1]) / g.slack[j], g)
        for g in known
        if g.slack[j]
        and sum(a != 0 for a in g.slack[:-1]) == 1
        and (g.relation == "=" or sign * g.slack[j] < 0)
    ]
    return min(limits, key=lambda pair: pair[0], default=None)  # the first of equal ones


class Steps:
    """The further steps of one tree. `numbered` and `used` grow as the tree is read."""

    def __init__(self, system, integers, numbered):
        self.system, self.integers, self.numbered = system, integers, numbered
        self.used = []

    def cases(self, entry, known):
        """Check a step, and return the new conditions of each of its subtrees."""
        if "whole" in entry:
            return self.whole(keys(entry, "whole relation value"))
        if "lemma" in entry:
            return self.lemma(keys(entry, "lemma relation value"))
        h, strict = self.sum(keys(entry, "sum", "bounds")["sum"], known)
        limits = {j: tightest(known, j, 1 if a > 0 else -1) for j, a in enumerate(h[:-1]) if a}
        self.used += [limit[1] for limit in limits.values() if limit]
        if "bounds" in entry:
            return [[self.bound(item, h, limits) for item in typed(entry["bounds"], list)]]
        top = self.top(h, limits)
        need(top < 0 or (top == 0 and strict))
        return []

    def make(self, a, relation, k):
        slack = negated([*a, -k]) if "<" in relation else [*a, -k]
        self.numbered.append(Condition("step", len(self.numbered), relation, None, slack))
        return self.numbered[-1]

    def whole(self, entry):
        a, k = self.system.dense(entry["whole"]), number(entry["value"])
        need(set(entry["whole"]) <= set(self.integers) and all(v % 1 == 0 for v in [*a, k]))
        if weak(entry["relation"]) == "<=":
            return [[self.make(a, ">=", k + 1)], [self.make(a, "<=", k)]]
        return [[self.make(a, "<=", k - 1)], [self.make(a, ">=", k)]]

    def lemma(self, entry):
        a, k = self.system.dense(entry["lemma"]), number(entry["value"])
        relation = weak(entry["relation"])
        return [[self.make(a, FAILS[relation], k)], [self.make(a, relation, k)]]

    def sum(self, text, known):
        words = text.split(" ") if typed(text, str) else []
        need(len(words) % 2 == 0 and all(re.fullmatch("-?[0-9]+", word) for word in words))
        need(all(re.fullmatch("[0-9]{1,18}", word) for word in words[::2]))
        integers = [int(number(word)) for word in words]
        h, strict = [Fraction(0)] * (len(self.system.names) + 1), False
        for index, factor in zip(integers[::2], integers[1::2]):
            need(0 <= index < len(self.numbered) and self.numbered[index] in known)
            g = self.numbered[index]
            need(factor != 0 if g.relation == "=" else factor > 0)
            h = [a + factor * b for a, b in zip(h, whole_slack(g))]
            strict = strict or g.relation in ("<", ">")
            self.used.append(g)
        return h, strict

    def top(self, h, limits):
        need(all(limits.values()))
        return h[-1] + sum(abs(h[j]) * limit[0] for j, limit in limits.items())

    def bound(self, item, h, limits):
        need(len(typed(item, list)) == 3 and typed(item[0], str) in self.system.names)
        name, relation, k = item[0], weak(item[1]), number(item[2])
        j, sign = self.system.names.index(name), 1 if relation == "<=" else -1
        need(sign * h[j] < 0)
        most = self.top(h, {i: limit for i, limit in limits.items() if i != j}) / abs(h[j])
        need((math.floor(most) if name in self.integers else most) <= sign * k)
        return self.make(self.system.dense({name: "1"}), relation, k)
