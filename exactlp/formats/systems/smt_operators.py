"""The functions of SMT-LIB's theories Core and Reals, on formulas and linear expressions."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from itertools import combinations, pairwise
from typing import Any, TypeAlias

from exactlp.arithmetic.numbers import Number, quotient
from exactlp.errors import InputError
from exactlp.formats.text.number import Numbers, checked
from exactlp.formats.text.wording import counted, quoted
from exactlp.model.conditions import Linear
from exactlp.model.formulas import Definitions

Value: TypeAlias = str | Linear
"""A formula's name, of the sort Bool; or an expression, of the sort Real."""

# The sort of the arguments, where it is fixed, and their least and greatest number.
SIGNATURES: dict[str, tuple[str | None, int, int | None]] = {
    **dict.fromkeys(("+", "-", "*"), ("Real", 1, None)),
    **dict.fromkeys(("/", "<", "<=", ">=", ">"), ("Real", 2, None)),
    **dict.fromkeys(("abs", "to_real"), ("Real", 1, 1)),
    **dict.fromkeys(("and", "or"), ("Bool", 0, None)),
    **dict.fromkeys(("=>", "xor"), ("Bool", 2, None)),
    **dict.fromkeys(("=", "distinct"), (None, 2, None)),
    "not": ("Bool", 1, 1),
    "ite": (None, 3, 3),
}
_MOST_DISTINCT = 1000


def sort_of(value: Value) -> str:
    return "Bool" if isinstance(value, str) else "Real"


class Operators:
    def __init__(self, definitions: Definitions, numbers: Numbers) -> None:
        self._definitions, self._numbers = definitions, numbers

    def apply(self, name: str, arguments: list[Any]) -> Value:
        sort, define = _checked_sort(name, arguments), self._definitions.define
        match name:
            case "+" | "-":
                signs = [
                    -1 if name == "-" and (k or len(arguments) == 1) else 1
                    for k in range(len(arguments))
                ]
                return self._sum(signs, arguments)
            case "*" | "/":
                return reduce(
                    self._product if name == "*" else self._quotient, list[Linear](arguments)
                )
            case "abs":
                return self._definitions.term("abs", *arguments)
            case "to_real":
                return self._sum([1], arguments)
            case "and" | "or" | "not":
                return define(name, *arguments)
            case "=>":
                return reduce(
                    lambda then, given: define("implies", given, then), list[str](arguments[::-1])
                )
            case "xor":
                return reduce(lambda f, g: define("xor", f, g), list[str](arguments))
            case "ite":
                return (
                    define("if", *arguments)
                    if sort == "Bool"
                    else ({define("ite", *arguments): 1}, 0)
                )
        if name == "distinct" and len(arguments) > _MOST_DISTINCT:
            raise InputError(
                f"`distinct` has more than {_MOST_DISTINCT:,} arguments, which is the limit"
            )
        pairs = combinations(arguments, 2) if name == "distinct" else pairwise(arguments)
        if sort == "Bool":
            return self._definitions.formula(
                define("iff" if name == "=" else "xor", *pair) for pair in pairs
            )
        relation = "!=" if name == "distinct" else name
        return self._definitions.formula(
            define(relation, self._sum((1, -1), pair)) for pair in pairs
        )

    def _sum(self, factors: Sequence[Number], summands: Sequence[Linear]) -> Linear:
        total: dict[str, Number] = {}
        constant: Number = 0
        for factor, (coefficients, offset) in zip(factors, summands):
            if factor == 1 and not total:
                total = dict(coefficients)
            else:
                for name, value in coefficients.items():
                    total[name] = self._bounded(total.get(name, 0) + factor * value)
                    if not total[name]:
                        del total[name]
            constant = self._bounded(constant + factor * offset)
        return total, constant

    def _product(self, left: Linear, right: Linear) -> Linear:
        if left[0] and right[0]:
            raise InputError("this product of two terms that are not constant is nonlinear")
        return self._sum([right[1]], [left]) if left[0] else self._sum([left[1]], [right])

    def _quotient(self, left: Linear, right: Linear) -> Linear:
        if right[0]:
            raise InputError("dividing by a term that is not constant is nonlinear")
        if not right[1]:
            raise InputError("division by zero, whose value SMT-LIB leaves open")
        return self._sum([quotient(right[1].denominator, right[1].numerator)], [left])

    def _bounded(self, value: Number) -> Number:
        if type(value) is int and value.bit_length() < 64:
            return value
        self._numbers.charge(value)
        return checked(value)


def _checked_sort(name: str, arguments: Sequence[Value]) -> str:
    wanted, least, most = SIGNATURES[name]
    if not least <= len(arguments) <= (most or len(arguments)):
        wording = f"{'' if most else 'at least '}{counted(least, 'argument')}"
        raise InputError(f"{quoted(name)} takes {wording}, not {len(arguments)}")
    sorts = list(map(sort_of, arguments))
    if name == "ite" and sorts.pop(0) != "Bool":
        raise InputError("the first argument of 'ite' must be a Bool")
    if not set(sorts) <= {sort := wanted or sorts[0]}:
        raise InputError(
            f"{quoted(name)} needs arguments of {f'the sort {wanted}' if wanted else 'one sort'}"
        )
    return sort
