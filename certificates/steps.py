"""The steps of a tree that integers and lemmas need: dichotomies, and sums with a remainder.

Nothing here is about formulas. A sum is kept in integers, as a tree may have very many.
"""

import re
from collections import defaultdict
from collections.abc import Iterable
from fractions import Fraction
from math import ceil, lcm
from typing import Any

from .arithmetic import PIECE, Ratio, Terms, total
from .errors import CertificateError, quote
from .formulas import FAILS, Fact, Formulas
from .shapes import choice, expect, record
from .system import DIRECTION, STRICT, Condition

Number = int | Fraction
Bound = tuple[Number, Condition]  # on direction · x from below, and the condition that gives it
Product = tuple[int, Number]
PAIRS = re.compile(r"(?:[0-9]{1,18} -?[0-9]++(?: (?=.)|\Z))*+")


def number(ratio: Ratio) -> Number:
    whole, rest = divmod(ratio[0], ratio[1])
    return Fraction(*ratio) if rest else whole


def added(products: Iterable[Product]) -> Number:
    """By denominators, as each sum of fractions would take a gcd."""
    parts: dict[int, int] = defaultdict(int)
    for factor, value in products:
        p, q = value.as_integer_ratio()
        parts[q] += factor * p
    return number(total(0, parts))


class Branch:
    """What is known in one branch, in the order in which it was learned."""

    def __init__(self, system: Formulas) -> None:
        self.system = system
        self.known: dict[Fact, list[tuple[tuple[str, int], Bound | None]]] = {}  # what it replaced
        self.bounds: dict[tuple[str, int], Bound | None] = defaultdict(lambda: None)  # the tightest
        self.numbered = dict(enumerate([*system.conditions, *system.of_definitions], 1))
        self.last_number = len(self.numbered)
        if better := system.better:
            self.numbered[0] = better
        self.whole: dict[Condition, tuple[list[tuple[str, int]], Number]] = {}
        self.used: set[Condition] = set()  # of the problem's own

    def learn(self, fact: Fact) -> None:
        replaced = self.known[fact] = []
        if isinstance(fact, Condition) and sum(p != 0 for p, _ in fact.terms.values()) == 1:
            [(name, a)], constant = self.whole_slack(fact)
            for sign in (1, -1) if fact.relation == "=" else (1,):
                side = name, sign if a > 0 else -sign
                least = -sign * constant if abs(a) == 1 else Fraction(-sign * constant, abs(a))
                if (old := self.bounds[side]) is None or least > old[0]:
                    replaced.append((side, old))
                    self.bounds[side] = least, fact

    def forget(self, count: int) -> None:
        """Keep only the first so many facts."""
        while len(self.known) > count:
            fact, replaced = self.known.popitem()
            self.bounds.update(replaced)
            if isinstance(fact, Condition) and fact.kind == "step":
                del self.numbered[int(fact.name)]
                self.whole.pop(fact, None)

    def new(self, terms: Terms, relation: str, b: Ratio) -> Condition:
        self.last_number += 1
        made = Condition("step", str(self.last_number), terms, relation, b, "")
        self.numbered[self.last_number] = made
        return made

    def whole_slack(self, c: Condition) -> tuple[list[tuple[str, int]], Number]:
        """Return the terms and the constant of the least multiple whose terms are whole."""
        if c not in self.whole:
            terms = {name: number(ratio) for name, ratio in c.terms.items() if ratio[0]}
            scale = DIRECTION[c.relation] * lcm(*(a.denominator for a in terms.values()))
            constant = number((-scale * c.b[0], c.b[1]))
            self.whole[c] = [(name, int(scale * a)) for name, a in terms.items()], constant
        return self.whole[c]

    def dichotomy(self, step: dict[str, Any]) -> list[list[Fact]]:
        """Return its two cases: the condition fails, and it holds."""
        kind = "whole" if "whole" in step else "lemma"
        record(step, "it", (kind, "relation", "value"))
        terms, b = self.system.read_terms(step[kind]), self.system.number(step, "value", "it")
        relation = choice(step["relation"], "its relation", ("<=", ">="))
        [opposite], beyond = FAILS[relation], b
        if kind == "whole":
            for name, (p, q) in terms.items():
                if name not in self.system.integers:
                    raise CertificateError(f"it splits on {quote(name)}, which is no integer")
                if p % q:
                    raise CertificateError(f"its coefficient of {quote(name)} is not whole")
            if b[0] % b[1]:
                raise CertificateError("its value is not whole")
            opposite, beyond = opposite + "=", (b[0] // b[1] - DIRECTION[relation], 1)
        return [[self.new(terms, opposite, beyond)], [self.new(terms, relation, b)]]

    def sum(self, value: object) -> tuple[dict[str, int], list[Product], bool]:
        """Return the coefficients of h, the parts of its constant, and whether it is strict."""
        if not PAIRS.fullmatch(text := expect(value, str, "its sum")):
            raise CertificateError("its sum is not pairs of a condition's number and an integer")
        words, read = text.split(), self.system.numbers.read
        coefficients: dict[str, int] = defaultdict(int)
        constants: list[Product] = []
        is_strict = False
        for k, word in zip(map(int, words[::2]), words[1::2]):
            if (c := self.numbered.get(k)) is None or c not in self.known:
                raise CertificateError(f"it uses condition {k}, which is not known there")
            factor = int(word) if len(word) <= PIECE else read(word)[0]
            if factor == 0 or (factor < 0 and c.relation != "="):
                raise CertificateError(f"the factor of {c} is {'negative' if factor else 'zero'}")
            terms, own = self.whole_slack(c)
            for name, a in terms:
                coefficients[name] += factor * a
            constants.append((factor, own))
            is_strict |= c.relation in STRICT
            self.use(c)
        return coefficients, constants, is_strict

    def greatest(self, coefficients: dict[str, int]) -> tuple[dict[str, Product], list[str]]:
        """Return the most that each term can be within its bounds, and those with no limit."""
        limited, unlimited = {}, []
        for name, a in coefficients.items():
            if a and (bound := self.bounds[name, -1 if a > 0 else 1]):
                limited[name] = -abs(a), bound[0]
                self.use(bound[1])
            elif a:
                unlimited.append(name)
        return limited, unlimited

    def use(self, c: Condition) -> None:
        if c.kind != "step":
            self.used.add(c)

    def check_leaf(self, value: object) -> None:
        coefficients, constants, is_strict = self.sum(value)
        limited, unlimited = self.greatest(coefficients)
        for name in unlimited:
            raise CertificateError(f"no bound absorbs what its sum leaves on {quote(name)}")
        top = added([*constants, *limited.values()])
        if not (top < 0 or (top == 0 and is_strict)):
            raise CertificateError("its sum is no contradiction")

    def new_bounds(self, value: object, listed: object) -> list[Fact]:
        """Each follows from h >= 0 when the other variables are within their known bounds."""
        coefficients, constants, _ = self.sum(value)
        limited, unlimited = self.greatest(coefficients)
        top = added([*constants, *limited.values()])
        made: list[Fact] = []
        for bound in expect(listed, list, "its bounds"):
            if len(expect(bound, list, "a bound")) != 3:
                raise CertificateError("a bound is not a name, a relation and a number")
            name, relation = expect(bound[0], str, "a name"), choice(bound[1], "it", ("<=", ">="))
            b, direction = self.system.numbers.read(bound[2]), DIRECTION[relation]
            if (a := direction * coefficients.get(name, 0)) <= 0:
                raise CertificateError(f"its sum does not bound {quote(name)} on that side")
            for other in unlimited[:2]:
                if other != name:
                    raise CertificateError(f"no bound absorbs what it leaves on {quote(other)}")
            factor, far = limited.get(name, (0, 0))
            least = Fraction(factor * far - top, a)
            if direction * number(b) > (ceil(least) if name in self.system.integers else least):
                raise CertificateError(f"its sum proves only a weaker bound on {quote(name)}")
            made.append(self.new({name: (1, 1)}, relation, b))
        return made
