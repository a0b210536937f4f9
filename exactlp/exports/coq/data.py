"""Conditions, points and sums as the data that `checker.v` tests."""

from __future__ import annotations

from collections import ChainMap
from collections.abc import Iterable, Iterator, Mapping, Sequence

from exactlp.arithmetic.numbers import Number, clear_denominators
from exactlp.exports.coq.syntax import MOST_DECIMAL_BITS, argument, expression, number
from exactlp.exports.names import by_column
from exactlp.exports.reflection.formulas import INNER, Comparison, Defined, Formula
from exactlp.exports.reflection.printing import Pieces
from exactlp.exports.reflection.tableau import Placed
from exactlp.exports.statements import Hypotheses
from exactlp.model.conditions import Condition, Terms

RELATIONS = {">=": "GE", ">": "GT", "=": "EQ", "<=": "LE", "<": "LT"}
BY_COMPUTATION = "ltac:(vm_cast_no_check (eq_refl true))"


class Data:
    """Coq finds variables and conditions by their positions among the hypotheses."""

    def __init__(self, given: Hypotheses, long: LongNumbers) -> None:
        self._names = by_column(given, (f"v{j}" for j in range(len(given.variables))))
        self._factor, self.places = (
            long.factor,
            {key: index(i) for i, key in enumerate(given.conditions)},
        )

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


class TreeData:
    """The same for `cases.v`."""

    def __init__(self) -> None:
        self._long, self._pieces = LongNumbers(), Pieces("Definition {} : {} := {}.")
        self._names: dict[int | str, str] = {}
        self._width = 0

    def definitions(self) -> list[str]:
        return [
            variable_definitions(self._width),
            *self._long.definitions(),
            "\n".join(self._pieces.lines),
        ]

    def check(
        self,
        integers: str,
        columns: Sequence[int],
        numbers: Mapping[int, Number],
        given: Sequence[Formula],
        goal: Formula,
        proof: Sequence[Placed],
    ) -> str:
        """The name of the lemma that the checker passes it, with numbers for some variables."""
        self._names = {j: f"(Const {argument(a)})" for j, a in numbers.items()}
        self._names |= {j: f"v{k}" for k, j in enumerate(columns)}
        self._width, define = max(self._width, len(columns)), self._pieces.define
        parts = (
            define("list formula", f"[{'; '.join(map(self._formula, given))}]"),
            define("formula", self._formula(goal)),
            define("tree", self._pieces.tree("tree", proof, self._head)),
        )
        return define(f"check {integers} {' '.join(parts)} = true", BY_COMPUTATION)

    def _condition(self, c: Comparison) -> str:
        inner = f"({expression(c.inner, self._names, constructor='Const')})"
        left = expression(c.terms, ChainMap({INNER: inner}, self._names), constructor="Const")
        return f"(Cond {RELATIONS[c.relation]} ({left}) {argument(c.value)})"

    def _formula(self, f: Formula) -> str:
        if isinstance(f, Defined):
            return self._formula(f.body) if f.atom is None else f"(Atom {f.atom})"
        if isinstance(f, Comparison):
            return f"(Is {self._condition(f)})"
        head = f.kind.title() if f.parts else f"Truth {f.kind}"
        return self._pieces.short("formula", f"({' '.join([head, *map(self._formula, f.parts)])})")

    def _head(self, step: Placed) -> str:
        places = [f"(At {slot} {path})" for slot, path in step.places]
        if step.kind == "sum":
            return f"Sum [{'; '.join(places)}] [{'; '.join(map(self._long.factor, step.factors))}]"
        if step.kind == "whole":
            assert isinstance(step.formula, Comparison)
            return f"Whole {self._condition(step.formula)}"
        return " ".join(
            [step.kind.title(), *([self._formula(step.formula)] if step.formula else places)]
        )


class LongNumbers:
    """Long factors often repeat, so each is defined once."""

    def __init__(self) -> None:
        self._names: dict[int, str] = {}

    def factor(self, value: Number) -> str:
        if value.denominator != 1 or value.numerator.bit_length() <= MOST_DECIMAL_BITS:
            return argument(value)
        name = self._names.setdefault(abs(int(value)), f"n{len(self._names)}")
        return name if value > 0 else f"(- {name})"

    def definitions(self) -> Iterator[str]:
        for size, name in self._names.items():
            words = [f"x{byte:02x}" for byte in size.to_bytes(-(-size.bit_length() // 64) * 8)]
            groups = "".join(
                f"(Eight {' '.join(words[k : k + 8])} " for k in range(0, len(words), 8)
            )
            yield f"Definition {name} := long {groups}Stop{')' * (len(words) // 8)}."


def variable_definitions(count: int) -> str:
    return "\n".join(f"Definition v{j} := Var {index(j)}." for j in range(count))


def index(value: int) -> str:
    """A numeral of `nat` would be unary."""
    return f"(N.to_nat {value})"


def listed(items: Iterable[str]) -> str:
    return "[" + ";".join(f"\n    {item}" for item in items) + "]"


def vector(values: Iterable[Number]) -> str:
    return f"(vector {listed(map(number, values))})"
