"""Numbers, sums and propositions in Coq's syntax, over the rationals or the reals."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import partial
from typing import NamedTuple

from exactlp.arithmetic.numbers import Number
from exactlp.exports.names import Lexicon
from exactlp.exports.reflection.printing import sum_text
from exactlp.model.conditions import Condition, Terms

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
    embedding: str  # of the integers


RATIONALS = Field(
    "Q", "==", "#", LEXICON, "Checker", "Bool List Morphisms PeanoNat NArith ZArith QArith Qabs",
    """Variables range over the rationals Q, because Coq's reals rest on axioms. A linear
   claim with rational coefficients holds over the reals exactly when it holds over Q.
   n # d is the fraction n/d, and == is equality in Q.""",
    "inject_Z",
)  # fmt: skip
REALS = Field(
    "R", "=", "/", LEXICON._replace(safe=f"(?!R$)(?:{_SAFE})"), "OverR",
    f"Reals Lra {RATIONALS.imports} Qreals",
    "Variables range over the reals R. The theorems use the standard library's axioms for R.",
    "IZR",
)  # fmt: skip

AND, OR = "/\\", "\\/"

# Coq reads decimal digits in quadratic time, and hexadecimal ones in linear time.
MOST_DECIMAL_BITS = 200


def _integer(value: int) -> str:
    return str(value) if value.bit_length() <= MOST_DECIMAL_BITS else hex(value)


def number(value: Number, field: Field = RATIONALS) -> str:
    top = _integer(value.numerator)
    return top if value.denominator == 1 else f"({top} {field.bar} {_integer(value.denominator)})"


def argument(value: Number) -> str:
    """A number that may follow a function, where a bare minus would subtract."""
    text = number(value)
    return f"({text})" if text.startswith("-") else text


def expression(
    terms: Terms, names: Mapping[int | str, str], field: Field = RATIONALS, constructor: str = ""
) -> str:
    """The same tree for propositions and for data, whose constants need a constructor.

    >>> expression({0: -2, 1: -1, -1: 3}, {0: "x", 1: "y"})
    '-2 * x - y + 3'
    """
    constant = (lambda a: f"{constructor} {argument(a)}") if constructor else None
    return sum_text(terms, names.__getitem__, partial(number, field=field), constant)


def proposition(c: Condition, names: Mapping[int | str, str], field: Field) -> str:
    left, right = expression(c.terms, names, field), number(c.value, field)
    return f"{left} {field.equal if c.relation == '=' else c.relation} {right}"


def joined(operator: str, parts: Iterable[str]) -> str:
    return f" {operator} ".join(parts) or ("True" if operator == AND else "False")
