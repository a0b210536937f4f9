"""Numbers and conditions in Coq's syntax: as propositions, and as data for `checker.v`."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from exactlp.arithmetic.numbers import Number, clear_denominators
from exactlp.exports.names import Lexicon, renamings
from exactlp.exports.view import Condition, Multipliers, Terms

# Latin, Greek, Cyrillic, kana, Han and Hangul: Coq's table of letters is older than Python's.
_LETTERS = "A-Za-z_À-ÖØ-öø-ſΑ-ΡΣ-Ωά-ώЀ-џぁ-ゖァ-ヺ一-龥가-힣"
# A keyword is a word of ASCII letters, perhaps with a digit, and Q is the type of the variables.
_SAFE = r"[A-PR-Za-z][0-9]*|Q[0-9]+|.*[^A-Za-z0-9].*"
LEXICON = Lexicon(f"[{_LETTERS}]", f"[{_LETTERS}0-9₀-₉']", _SAFE)


class Field(NamedTuple):
    name: str
    equal: str
    bar: str  # of a fraction
    lexicon: Lexicon
    module: str  # of the lemmas
    imports: str
    meaning: str


RATIONALS = Field(
    "Q", "==", "#", LEXICON, "Checker", "Bool List Morphisms QArith Qabs",
    """Variables range over the rationals Q, because Coq's reals rest on axioms. A linear
   claim with rational coefficients holds over the reals exactly when it holds over Q.
   n # d is the fraction n/d, and == is equality in Q.""",
)  # fmt: skip
REALS = Field(
    "R", "=", "/", replace(LEXICON, safe=f"(?!R$)(?:{_SAFE})"), "OverR",
    f"Reals Lra {RATIONALS.imports} Qreals",
    "Variables range over the reals R. The theorems use the standard library's axioms for R.",
)  # fmt: skip

RELATIONS = {">=": "GE", ">": "GT", "=": "EQ", "<=": "LE", "<": "LT"}

# Coq reads decimal digits in quadratic time, and hexadecimal ones in linear time.
_MOST_DECIMAL_BITS = 200


def _integer(value: int) -> str:
    return str(value) if value.bit_length() <= _MOST_DECIMAL_BITS else hex(value)


def number(value: Number, field: Field = RATIONALS) -> str:
    numerator = _integer(value.numerator)
    return (
        numerator
        if value.denominator == 1
        else f"({numerator} {field.bar} {_integer(value.denominator)})"
    )


def index(value: int) -> str:
    """A numeral of `nat` would be unary."""
    return f"(N.to_nat {value})"


def argument(value: Number) -> str:
    """A number that may follow a function, where a bare minus would subtract."""
    text = number(value)
    return f"({text})" if text.startswith("-") else text


def expression(
    terms: Terms,
    constant: Number,
    variables: Sequence[str] | Mapping[int, str],
    field: Field = RATIONALS,
    constructor: str = "",
) -> str:
    """The same tree for propositions and for data, whose constants need a constructor.

    >>> expression({0: -2, 1: -1}, 3, ["x", "y"])
    '-2 * x - y + 3'
    """
    summands = [(a, variables[j]) for j, a in terms.items()]
    if constant or not terms:
        summands.append((constant, ""))
    parts: list[str] = []
    for a, variable in summands:
        if parts:
            parts.append("-" if a < 0 else "+")
            a = -a if a < 0 else a
        if not variable:
            parts.append(f"{constructor} {argument(a)}" if constructor else number(a, field))
        elif abs(a) == 1:
            parts.append(variable if a == 1 else f"- {variable}")
        else:
            parts.append(f"{number(a, field)} * {variable}")
    return " ".join(parts)


def proposition(c: Condition, variables: Sequence[str], field: Field) -> str:
    left, right = expression(c.terms, c.constant, variables, field), number(c.bound, field)
    if c.relation == "!=":
        return f"~ {left} {field.equal} {right}"
    return f"{left} {field.equal if c.relation == '=' else c.relation} {right}"


def conjunction(conditions: Sequence[Condition], variables: Sequence[str], field: Field) -> str:
    """The conditions as one proposition, in which each is bound to its name."""
    propositions = [proposition(c, variables, field) for c in conditions]
    names = [condition.name for condition in conditions]
    if not any(names):
        return " /\\ ".join(propositions) or "True"
    labels = field.lexicon.identifiers(names, taken=variables)
    lines = [
        *(f"(* {line} *)" for line in renamings(names, labels)),
        *(f"let {label} := {text} in" for label, text in zip(labels, propositions)),
        " /\\ ".join(labels),
    ]
    return "\n  ".join(lines)


def listed(items: Iterable[str]) -> str:
    return "[" + ";".join(f"\n    {item}" for item in items) + "]"


def expression_data(terms: Terms, constant: Number) -> str:
    return f"({expression(terms, constant, {j: f'v{j}' for j in terms}, RATIONALS, 'Const')})"


def data(conditions: Iterable[Condition]) -> str:
    return listed(
        f"Cond {RELATIONS[c.relation]} {expression_data(c.terms, c.constant)} {argument(c.bound)}"
        for c in conditions
    )


def vector(values: Iterable[Number]) -> str:
    return f"(vector {listed(map(number, values))})"


class Sums:
    """Lists of multipliers. Long factors often repeat, so each is defined once."""

    def __init__(self) -> None:
        self._names: dict[int, str] = {}

    def plain(self, factors: Multipliers) -> str:
        return listed(f"By {index(i)} {self._factor(factor)}" for i, factor in factors.items())

    def scaled(self, factors: Multipliers) -> str:
        whole, scale = clear_denominators(factors.values())
        return f"Scaled {self._factor(scale)} {self.plain(dict(zip(factors, whole)))}"

    def definitions(self) -> Iterator[str]:
        for size, name in self._names.items():
            words = [f"x{byte:02x}" for byte in size.to_bytes(-(-size.bit_length() // 64) * 8)]
            groups = "".join(
                f"(Eight {' '.join(words[k : k + 8])} " for k in range(0, len(words), 8)
            )
            yield f"Definition {name} := long {groups}Stop{')' * (len(words) // 8)}."

    def _factor(self, value: Number) -> str:
        if value.denominator != 1 or value.numerator.bit_length() <= _MOST_DECIMAL_BITS:
            return argument(value)
        name = self._names.setdefault(abs(int(value)), f"n{len(self._names)}")
        return name if value > 0 else f"(- {name})"
