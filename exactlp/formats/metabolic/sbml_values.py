"""The constant values of an SBML model: its attributes, after assignments and rules."""

from __future__ import annotations

import re
from math import inf, prod
from typing import Any, TypeAlias

from exactlp.arithmetic.numbers import Number, quotient
from exactlp.errors import InputError
from exactlp.formats.metabolic.network import Doubles
from exactlp.formats.metabolic.sbml_elements import Element
from exactlp.formats.text.number import DECIMAL, bits, check_bits, checked, whole_power
from exactlp.formats.text.source import Source
from exactlp.formats.text.wording import quoted
from exactlp.recursion import Call, finish
from exactlp.watch import read_item

Value: TypeAlias = Number | float
"""The only floats are the two infinities."""

DOUBLE = re.compile(rf"[-+]?(?:{DECIMAL}|(?i:inf(?:inity)?))")
_STATED_IN = {"parameter": "value", "speciesReference": "stoichiometry", "compartment": "size"}


class Values:
    """A symbol is worked out when it is first needed, so what touches no flux may be anything."""

    def __init__(self, model: Element, doubles: Doubles, source: Source) -> None:
        self._doubles, self._source = doubles, source
        references = model.all("listOfReactions", "reaction", "*", "speciesReference")
        self.symbols: dict[str, Element] = {}
        for element in (*model.all("*", "*"), *references):
            name = element.attributes.get("id", "")
            is_symbol = name and element.tag in (*_STATED_IN, "species", "reaction")
            if is_symbol and self.symbols.setdefault(name, element) is not element:
                raise source.error(f"the id {quoted(name)} is used twice", element.line)
        self.setters: dict[str, list[Element]] = {}
        for setter in (
            *model.all("listOfInitialAssignments", "*"),
            *model.all("listOfRules", "*"),
            *model.all("listOfEvents", "event", "*", "*"),
        ):
            source.line = setter.line
            target = setter.need("symbol" if setter.tag == "initialAssignment" else "variable")
            if any(setter.all("math", "*")):  # one without it has no effect
                self.setters.setdefault(target, []).append(setter)
        self.known: dict[str, Value] = {}
        self._under_way: set[str] = set()

    def number(self, text: str, place: str) -> Value:
        if not DOUBLE.fullmatch(text):
            raise InputError(f"{place}: {quoted(text)} is not a number")
        if text[-1] in "fFyY":
            return float(text)
        is_whole = text.lstrip("+-").isdigit()
        return self._source.numbers[text] if is_whole else self._doubles.exact(text, place)

    def of_symbol(self, name: str) -> Value:
        return self.known[name] if name in self.known else self._placed(self._symbol(name))

    def of_math(self, holder: Element) -> Value:
        return self._placed(self._math(holder))

    def _placed(self, call: Call[Value]) -> Value:
        line, value = self._source.line, finish(call)
        self._source.line = line
        return value

    def _symbol(self, name: str) -> Call[Value]:
        if name in self.known:
            return self.known[name]
        if (element := self.symbols.get(name)) is None or element.tag not in _STATED_IN:
            raise InputError(f"{quoted(name)} is not a parameter with a value")
        if name in self._under_way:
            raise InputError(f"{quoted(name)} is defined by itself")
        self._under_way.add(name)
        setters = self.setters.get(name, [])
        self._source.line = (setters[-1] if setters else element).line
        if len(setters) > 1 or any(s.tag in ("rateRule", "eventAssignment") for s in setters):
            raise InputError(
                f"<{setters[-1].tag}> changes {quoted(name)}, which the fluxes need to be constant"
            )
        if setters:
            self.known[name] = yield self._math(setters[0])
        else:
            self.known[name] = self.number(element.need(_STATED_IN[element.tag]), quoted(name))
        return self.known[name]

    def _math(self, holder: Element) -> Call[Value]:
        if len(nodes := list(holder.all("math", "*"))) != 1:
            raise InputError(f"<{holder.tag}> needs one expression")
        value: Value = yield self._node(nodes[0])
        return value

    def _node(self, node: Element) -> Call[Value]:
        read_item()
        self._source.line, parts = node.line, [part.strip() for part in node.text]
        if node.tag == "infinity":
            return inf
        if node.tag == "ci":
            return (yield from self._symbol(parts[0]))
        if node.tag == "cn" and node.attributes.get("base", "10") == "10":
            kind = node.attributes.get("type", "real").strip()
            if len(parts) == (2 if kind in ("rational", "e-notation") else 1):
                if kind == "rational":
                    return _applied("divide", [self.number(part, "<cn>") for part in parts])
                return self.number("e".join(parts), "<cn>")
        if node.tag != "apply" or not node.children:
            raise InputError(f"this <{node.tag}> is not supported in a bound or a coefficient")
        arguments = []
        for child in node.children[1:]:
            arguments.append((yield self._node(child)))
        self._source.line = node.line
        return _applied(node.children[0].tag, arguments)


def _applied(operator: str, arguments: list[Any]) -> Value:
    match operator, arguments:
        case "minus", [value]:
            return -value  # type: ignore[no-any-return]
        case _, _ if any(isinstance(value, float) for value in arguments):
            raise InputError(f"<{operator}> of an infinity is not supported")
        case "minus", [left, right]:
            return checked(left - right)
        case "plus", _:
            return checked(sum(arguments))
        case "times", _:
            check_bits(sum(map(bits, arguments)))
            return checked(prod(arguments))
        case "divide", [top, bottom] if bottom:
            return checked(quotient(top, bottom))
        case "power", [base, int(count)] if base or count > 0:
            return whole_power(base, count) if count < 0 else checked(whole_power(base, count))
    raise InputError(
        f"this <{operator}> is not supported in a bound or a coefficient; "
        "sums, products, quotients and whole powers are"
    )
