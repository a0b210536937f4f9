"""Formulas, and terms such as |x|: their cases, their values at a point, and their words."""

import re
from fractions import Fraction
from typing import Any

from .arithmetic import Ratio, Terms, sign
from .errors import CertificateError, LimitError, quote
from .lemma import written
from .shapes import choice, expect, names, record
from .system import DIRECTION, Condition, System

Fact = tuple[str, bool] | Condition
Pair = tuple[Fraction, ...]  # a + bε or aλ + b, so compared by a first

HOLDS = {"!=": ["<", ">"]}
FAILS = {"<": [">="], "<=": [">"], "=": ["<", ">"], "!=": ["="], ">=": ["<"], ">": ["<="]}
# The cases if true and if false. k is the k-th argument, and -k its negation.
CONNECTIVES = {
    "not": ([[-1]], [[1]]),
    "implies": ([[-1], [2]], [[1, -2]]),
    "iff": ([[1, 2], [-1, -2]], [[1, -2], [-1, 2]]),
    "xor": ([[1, -2], [-1, 2]], [[1, 2], [-1, -2]]),
    "if": ([[1, 2], [-1, 3]], [[1, -2], [-1, -3]]),
}
TERMS = {"abs": "e", "max": "e+", "min": "e+", "ite": "Fee"}
ARGUMENTS = {"not": "F", "and": "F*", "or": "F*", "if": "FFF", **TERMS, **dict.fromkeys(FAILS, "e")}
MOST_BITS = 100_000
MOST_CHARACTERS = 400  # of a definition that is written in place


class Formulas(System):
    def __init__(self, problem: dict[str, Any]) -> None:
        rows = expect(problem["definitions"], list, "definitions")
        self.definitions = [record(row, "a definition", ("name", "kind", "of")) for row in rows]
        plain = {key: problem[key] for key in problem if key not in ("goal", "objective")}
        super().__init__(plain)
        self.own = list(self.variables)  # which the terms join, each in its turn
        self.integers = dict.fromkeys(names(problem.get("integers", []), "integers"))
        self.check_declared(self.integers, "integers")
        self.of_definitions: list[Condition] = []
        self.better: Condition | None = None  # that the objective beats some value
        names([*self.own, *(row["name"] for row in rows)], "the variables and definitions")
        self.cases: dict[Fact, list[list[Fact]]] = {}
        self.pieces: dict[str, list[tuple[Terms, Ratio]]] = {}
        self.always: list[Fact] = list(self.conditions)
        for row in rows:
            kind = choice(row["kind"], "a kind", ARGUMENTS | CONNECTIVES)
            self.define(row["name"], kind, expect(row["of"], list, "arguments"))
        self.read_question({key: problem[key] for key in problem if key != "goal"})

    def formula(self, name: object) -> str:
        if (text := expect(name, str, "a formula's name"), False) not in self.cases:
            raise CertificateError(f"{quote(text)} is no formula that is defined before its use")
        return text

    def define(self, name: str, kind: str, of: list[Any]) -> None:
        shape = "".join("F" if type(argument) is str else "e" for argument in of)
        if not re.fullmatch(ARGUMENTS.get(kind, "FF"), shape):
            raise CertificateError(f"{quote(name)} has the wrong arguments")
        parts = [self.formula(argument) for argument in of if type(argument) is str]
        given = (record(e, "an expression", ("terms", "constant")) for e in of[len(parts) :])
        pieces = [(self.read_terms(e["terms"]), self.number(e, "constant", "e")) for e in given]
        if kind in TERMS:
            self.define_term(name, kind, pieces + [negated(*pieces[0])] * (kind == "abs"), parts)
        elif kind in FAILS:
            terms, b = pieces[0][0], negated(*pieces[0])[1]
            for truth, signs in (True, HOLDS.get(kind, [kind])), (False, FAILS[kind]):
                self.cases[name, truth] = [[self.new("atom", name, terms, r, b)] for r in signs]
        else:
            ks = range(1, len(of) + 1)
            table = CONNECTIVES | {"and": ([[*ks]], [[-k] for k in ks])}
            table["or"] = [[k] for k in ks], [[-k for k in ks]]
            for truth, cases in zip((True, False), table[kind]):
                self.cases[name, truth] = [[(of[abs(k) - 1], k > 0) for k in c] for c in cases]

    def define_term(self, name: str, kind: str, pieces: list[Any], test: list[str]) -> None:
        self.variables[name], self.pieces[name], self.cases[name, True] = None, pieces, []
        self.always.append((name, True))
        for i, (terms, b) in enumerate(pieces, 1):
            gap = {name: (1, 1)} | negated(terms, b)[0]
            equal = self.new(f"piece {i}", name, gap, "=", b)
            self.cases[name, True].append([*((f, i == 1) for f in test), equal])
            if kind != "ite":
                relation = "<=" if kind == "min" else ">="
                self.always.append(self.new(f"piece {i}", name, gap, relation, b))

    def new(self, kind: str, name: str, terms: Terms, relation: str, b: Ratio) -> Condition:
        made = self.by_key[kind, name, relation] = Condition(kind, name, terms, relation, b, "")
        self.of_definitions.append(made)
        return made

    def words(self) -> tuple[dict[str, str], dict[str, str]]:
        """Return each definition's text, and by quoted name those too long to stand in place."""
        texts: dict[str, str] = {}
        long = {}
        for name, kind, of in ((row["name"], row["kind"], row["of"]) for row in self.definitions):
            parts = [texts[a] if type(a) is str else expression(a, texts) for a in of]
            texts[name] = f"{parts[0]} {kind} 0" if kind in FAILS else f"{kind}({', '.join(parts)})"
            if len(texts[name]) > MOST_CHARACTERS:
                long[repr(name)], texts[name] = texts[name], repr(name)
        return texts, long


def expression(e: dict[str, Any], texts: dict[str, str]) -> str:
    constant = e["constant"].replace("-", "- ") if e["constant"][0] == "-" else f"+ {e['constant']}"
    return f"{written(e['terms'], texts)} {constant}".removesuffix(" + 0").removeprefix("0 + ")


def negated(terms: Terms, constant: Ratio) -> tuple[Terms, Ratio]:
    return {name: (-p, q) for name, (p, q) in terms.items()}, (-constant[0], constant[1])


class Values:
    """Every definition, where the variables are these pairs and the number 1 is `one`."""

    def __init__(self, system: Formulas, x: dict[str, Pair], one: tuple[int, int]) -> None:
        self.x, self.one = x, one
        self.true: set[str] = set()
        for name, kind, of in ((row["name"], row["kind"], row["of"]) for row in system.definitions):
            if kind in TERMS:
                pieces = [self.of(*piece) for piece in system.pieces[name]]
                pick = min if kind == "min" else max
                x[name] = pieces[of[0] not in self.true] if kind == "ite" else pick(pieces)
                if any((v.numerator * v.denominator).bit_length() > MOST_BITS for v in x[name]):
                    raise LimitError(f"the value of {quote(name)} has over {MOST_BITS:,} bits")
            elif any(all(map(self.holds, case)) for case in system.cases[name, True]):
                self.true.add(name)

    def of(self, terms: Terms, constant: Ratio) -> Pair:
        x = self.x
        a, b = (sum(x[n][k] * p / q for n, (p, q) in terms.items() if x[n][k]) for k in (0, 1))
        return a + Fraction(*constant) * self.one[0], b + Fraction(*constant) * self.one[1]

    def holds(self, fact: Fact) -> bool:
        if not isinstance(fact, Condition):
            return (fact[0] in self.true) == fact[1]
        gap = self.of(fact.terms, (-fact.b[0], fact.b[1]))
        return fact.holds(DIRECTION[fact.relation] * (sign((gap[0] or gap[1]).numerator)))
