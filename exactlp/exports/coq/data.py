"""Conditions, points and sums as the data that `checker.v` tests."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping

from exactlp.arithmetic.numbers import Number, clear_denominators
from exactlp.exports.coq.syntax import MOST_DECIMAL_BITS, argument, expression, number
from exactlp.exports.names import by_column
from exactlp.exports.statements import Hypotheses
from exactlp.model.conditions import Condition, Terms

RELATIONS = {">=": "GE", ">": "GT", "=": "EQ", "<=": "LE", "<": "LT"}


class Data:
    """Coq finds variables and conditions by their positions among the hypotheses.

    Long factors often repeat, so each is defined once, under its name in `long`.
    """

    def __init__(self, given: Hypotheses, long: dict[int, str]) -> None:
        self._names = by_column(given, (f"v{j}" for j in range(len(given.variables))))
        self._long, self.places = long, {key: index(i) for i, key in enumerate(given.conditions)}

    def expression(self, terms: Terms) -> str:
        return f"({expression(terms, self._names, constructor='Const')})"

    def conditions(self, conditions: Iterable[Condition]) -> str:
        return listed(
            f"Cond {RELATIONS[c.relation]} {self.expression(c.terms)} {argument(c.value)}"
            for c in conditions
        )

    def sum(self, factors: Mapping[int, Number]) -> str:
        return listed(f"By {self.places[key]} {self._factor(w)}" for key, w in factors.items())

    def scaled(self, factors: Mapping[int, Number]) -> str:
        whole, scale = clear_denominators(factors.values())
        return f"Scaled {self._factor(scale)} {self.sum(dict(zip(factors, whole)))}"

    def _factor(self, value: Number) -> str:
        if value.denominator != 1 or value.numerator.bit_length() <= MOST_DECIMAL_BITS:
            return argument(value)
        name = self._long.setdefault(abs(int(value)), f"n{len(self._long)}")
        return name if value > 0 else f"(- {name})"


def long_numbers(names: Mapping[int, str]) -> Iterator[str]:
    for size, name in names.items():
        words = [f"x{byte:02x}" for byte in size.to_bytes(-(-size.bit_length() // 64) * 8)]
        groups = "".join(f"(Eight {' '.join(words[k : k + 8])} " for k in range(0, len(words), 8))
        yield f"Definition {name} := long {groups}Stop{')' * (len(words) // 8)}."


def index(value: int) -> str:
    """A numeral of `nat` would be unary."""
    return f"(N.to_nat {value})"


def listed(items: Iterable[str]) -> str:
    return "[" + ";".join(f"\n    {item}" for item in items) + "]"


def vector(values: Iterable[Number]) -> str:
    return f"(vector {listed(map(number, values))})"
