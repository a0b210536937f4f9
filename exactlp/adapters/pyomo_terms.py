"""Pyomo's expressions, evaluated here because Pyomo would use floats."""

from __future__ import annotations

from contextlib import suppress
from math import ceil, floor, inf
from typing import Any

import pyomo.environ as pyomo
from pyomo.core.expr import numeric_expr as nodes

from exactlp.adapters.arrays import at_place
from exactlp.arithmetic.numbers import Number
from exactlp.errors import InputError
from exactlp.formats.linear_forms import Form, LinearForms, Refused, Wording, negated
from exactlp.formats.systems.bounds import sides_between
from exactlp.formats.text.floats import Floats
from exactlp.model.conditions import Sides, Variable
from exactlp.recursion import Call, finish
from exactlp.watch import read_item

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
_SHOWN_CHARACTERS = 60  # of an expression in a message
_NONLINEAR = "is nonlinear"
_FORMS = LinearForms(
    Wording(
        product=_NONLINEAR,
        quotient=_NONLINEAR,
        power=_NONLINEAR,
        root="may not be a rational number",
        zero="divides by zero",
    )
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
            value = None
            with suppress(ArithmeticError):  # reading it exactly will say what is wrong
                value = None if end is None else pyomo.value(end, exception=False)
            if value == -missing:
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

    def sum(self, expression: Any, place: str) -> Form:
        read_item()
        self._place = place
        terms, constant = finish(self._read(expression))
        self.used.update(terms)
        return {j: a for j, a in terms.items() if a}, constant

    def _read(self, node: Any) -> Call[Form]:
        if not hasattr(node, "is_expression_type"):
            return {}, at_place(node, self._floats, self._place)
        if node.is_variable_type() and node.is_numeric_type():
            return {self._index(node): 1}, 0
        if node.is_numeric_type() and not node.is_expression_type():
            return {}, self._value(node)
        if not (isinstance(node, _UNDERSTOOD) or node.is_named_expression_type()):
            kind = type(node).__name__.removeprefix("NPV_")
            raise self._refusal(node, f"is a Pyomo {kind}, which is not supported")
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
        parts: list[Form] = []
        for argument in ends:
            parts.append((yield self._read(argument)))
        try:
            return self._combined(node, parts)
        except Refused as cause:
            raise self._refusal(node, cause) from None

    def _combined(self, node: Any, parts: list[Form]) -> Form:
        if node.is_named_expression_type() or isinstance(
            node, nodes.SumExpression | nodes.NPV_SumExpression
        ):
            return _FORMS.sum(parts)
        if isinstance(node, nodes.NegationExpression):
            return negated(parts[0])
        if isinstance(node, nodes.ProductExpression):
            free, other = sorted(parts, key=lambda part: (self._is_constant(part), not part[0]))
            return _FORMS.product(free, [self._settled(other)])
        if isinstance(node, nodes.DivisionExpression):
            return _FORMS.quotient(parts[0], self._settled(parts[1]))
        if isinstance(node, nodes.PowExpression):
            base, exponent = parts[0], self._settled(parts[1])
            needs_a_number = not exponent[0] and exponent[1] != 1
            return _FORMS.power(self._settled(base) if needs_a_number else base, exponent)
        if not all(map(self._is_constant, parts)):
            raise self._refusal(node, "is supported of constants only")
        values = [self._constant(part, node) for part in parts]
        if isinstance(node, nodes.AbsExpression):
            return {}, max(values[0], -values[0])
        return {}, max(values) if isinstance(node, nodes.MaxExpression) else min(values)

    def _is_constant(self, part: Form) -> bool:
        return all(self.variables[j].fixed for j, coefficient in part[0].items() if coefficient)

    def _settled(self, part: Form) -> Form:
        """As a number, if all of its variables are fixed."""
        terms, constant = part
        if not (terms and self._is_constant(part)):
            return part
        return {}, constant + sum(a * self._value(self.variables[j]) for j, a in terms.items() if a)

    def _constant(self, part: Form, node: Any) -> Number:
        terms, constant = self._settled(part)
        if terms:
            raise self._refusal(node, _NONLINEAR)
        return constant

    def _refusal(self, node: Any, cause: object) -> InputError:
        return InputError(f"{self._place}: {str(node)[:_SHOWN_CHARACTERS]} {cause}")

    def _value(self, leaf: Any) -> Number:
        if (value := pyomo.value(leaf, exception=False)) is None:
            raise InputError(f"{self._place}: {leaf} has no value")
        return at_place(value, self._floats, self._place + f", {leaf}" * leaf.is_component_type())
