"""Pyomo's expressions, evaluated here because Pyomo would use floats."""

from __future__ import annotations

from math import ceil, floor, inf
from typing import Any

import pyomo.environ as pyomo
from pyomo.core.expr import numeric_expr as nodes

from exactlp.adapters.arrays import at_place
from exactlp.arithmetic.numbers import Number, quotient
from exactlp.errors import InputError
from exactlp.formats.systems.bounds import sides_between
from exactlp.formats.text.floats import Floats
from exactlp.formats.text.number import bits, check_bits
from exactlp.model.conditions import Sides, Terms, Variable
from exactlp.recursion import Call, finish
from exactlp.watch import read_item

_Sum = tuple[Terms, Number]
_UNDERSTOOD = (
    nodes.SumExpression,
    nodes.NPV_SumExpression,
    nodes.NegationExpression,
    nodes.ProductExpression,
    nodes.DivisionExpression,
    nodes.PowExpression,
    nodes.MaxExpression,  # these three of constants only
    nodes.MinExpression,
    nodes.AbsExpression,
)


class Expressions:
    def __init__(self, floats: Floats) -> None:
        self._floats, self._place = floats.of_tool("pyomo"), ""
        self._indices: dict[int, int] = {}  # by identity
        self.used: set[int] = set()
        self.variables: list[Any] = []

    def declaration(self, j: int) -> Variable:
        """The bounds and the integrality of a variable that was met."""
        variable, is_used = self.variables[j], j in self.used
        self._place = place = f"the variable {variable.name!r}"
        if variable.fixed and (is_used or variable.value is not None):
            # As in Pyomo's own writers, its bounds no longer count.
            return Variable(variable.name, {"=": self._value(variable)})
        if not (variable.is_continuous() or variable.is_integer()):
            raise InputError(f"{place} has a domain that is no interval")
        sides = self.sides(variable.lower, variable.upper, place)
        if is_used or not variable.is_integer():
            return Variable(variable.name, sides, integer=variable.is_integer())
        lower, upper = (sides.get(relation, sides.get("=")) for relation in (">=", "<="))
        whole = sides_between(lower and ceil(lower), upper and floor(upper))
        return Variable(variable.name, whole)

    def sides(self, lower: Any, upper: Any, place: str) -> Sides:
        ends: list[Number | None] = []
        for end, missing in ((lower, -inf), (upper, inf)):
            if (value := None if end is None else pyomo.value(end, exception=False)) == -missing:
                raise InputError(
                    f"{place} has the bound {value} on the side where no value meets it"
                )
            is_missing = end is None or value == missing
            ends.append(None if is_missing else self._constant(self.sum(end, place), end))
        return sides_between(*ends)

    def _index(self, variable: Any) -> int:
        if id(variable) not in self._indices:
            self._indices[id(variable)] = len(self.variables)
            self.variables.append(variable)
        return self._indices[id(variable)]

    def sum(self, expression: Any, place: str) -> _Sum:
        read_item()
        self._place = place
        terms, constant = finish(self._read(expression))
        self.used.update(terms)
        return {j: a for j, a in terms.items() if a}, constant

    def _read(self, node: Any) -> Call[_Sum]:
        if not hasattr(node, "is_expression_type"):
            return {}, at_place(node, self._floats, self._place)
        if node.is_variable_type() and node.is_numeric_type():
            return {self._index(node): 1}, 0
        if node.is_numeric_type() and not node.is_expression_type():
            return {}, self._value(node)
        if not (isinstance(node, _UNDERSTOOD) or node.is_named_expression_type()):
            kind = type(node).__name__.removeprefix("NPV_")
            raise InputError(
                f"{self._place}: {_shown(node)} is a Pyomo {kind}, which is not supported"
            )
        if isinstance(node, nodes.MaxExpression | nodes.MinExpression):  # as bounds are written
            idle = -inf if isinstance(node, nodes.MaxExpression) else inf
            ends = [a for a in node.args if pyomo.value(a, exception=False) != idle] or node.args
        elif isinstance(node, nodes.MonomialTermExpression):
            place = self._place
            self._place += f", the coefficient of {node.args[1].name!r}"
            factor = yield self._read(node.args[0])
            self._place = place
            return {self._index(node.args[1]): self._constant(factor, node)}, 0
        else:
            ends = node.args
        parts: list[_Sum] = []
        for argument in ends:
            parts.append((yield self._read(argument)))
        return self._combined(node, parts)

    def _combined(self, node: Any, parts: list[_Sum]) -> _Sum:
        if node.is_named_expression_type() or isinstance(
            node, nodes.SumExpression | nodes.NPV_SumExpression
        ):
            total: Terms = {}
            for terms, _ in parts:
                for j, coefficient in terms.items():
                    total[j] = total.get(j, 0) + coefficient
            return total, sum(constant for _, constant in parts)
        if isinstance(node, nodes.NegationExpression):
            return _scaled(parts[0], -1)
        if isinstance(node, nodes.ProductExpression):
            free, other = sorted(parts, key=lambda part: (self._is_constant(part), not part[0]))
            return _scaled(free, self._constant(other, node))
        if isinstance(node, nodes.DivisionExpression):
            return _scaled(parts[0], self._reciprocal(self._constant(parts[1], node), node))
        if isinstance(node, nodes.PowExpression) and self._constant(parts[1], node) == 1:
            return parts[0]
        if not (isinstance(node, nodes.PowExpression) or all(map(self._is_constant, parts))):
            raise InputError(f"{self._place}: {_shown(node)} is supported of constants only")
        values = [self._constant(part, node) for part in parts]
        if isinstance(node, nodes.PowExpression) and values[1].denominator == 1:
            check_bits(max(bits(values[0]) - 1, 1) * abs(int(values[1])))
            return {}, (self._reciprocal(values[0], node) if values[1] < 0 else values[0]) ** abs(
                int(values[1])
            )
        if isinstance(node, nodes.MaxExpression | nodes.MinExpression):
            return {}, max(values) if isinstance(node, nodes.MaxExpression) else min(values)
        if isinstance(node, nodes.AbsExpression):
            return {}, max(values[0], -values[0])
        raise InputError(f"{self._place}: {_shown(node)} may not be a rational number")

    def _is_constant(self, part: _Sum) -> bool:
        return all(self.variables[j].fixed for j, coefficient in part[0].items() if coefficient)

    def _constant(self, part: _Sum, node: Any) -> Number:
        if not self._is_constant(part):
            raise InputError(f"{self._place}: {_shown(node)} is nonlinear")
        return part[1] + sum(a * self._value(self.variables[j]) for j, a in part[0].items() if a)

    def _reciprocal(self, value: Number, node: Any) -> Number:
        if not value:
            raise InputError(f"{self._place}: {_shown(node)} divides by zero")
        return quotient(value.denominator, value.numerator)

    def _value(self, leaf: Any) -> Number:
        if (value := pyomo.value(leaf, exception=False)) is None:
            raise InputError(f"{self._place}: {leaf} has no value")
        return at_place(value, self._floats, self._place + f", {leaf}" * leaf.is_component_type())


def _scaled(part: _Sum, factor: Number) -> _Sum:
    return {j: a * factor for j, a in part[0].items()}, part[1] * factor


def _shown(node: Any) -> str:
    return str(node)[:60]
