"""Sums, products, quotients and powers of linear forms, for every reader of expressions.

A reader translates its own nodes into these calls. No call changes a form that it is given.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from itertools import repeat
from typing import Any, NamedTuple, Protocol, TypeAlias

from exactlp.arithmetic.numbers import Number, quotient
from exactlp.errors import InputError
from exactlp.formats.text.number import Numbers, checked, whole_power

Coefficients: TypeAlias = dict[Any, Number]
"""By whatever the reader knows a variable by: its name, or its index."""

Form: TypeAlias = tuple[Coefficients, Number]
"""Coefficients and a constant. A form is constant if it has no coefficient, not even a 0."""

_WORD_BITS = 64  # a shorter integer is within every limit, and is not measured


class Refused(InputError):
    """An operation whose result is no linear form with rational numbers."""


class Wording(NamedTuple):
    """A reader's words for each refusal. A `{}` takes a variable that is in the way."""

    product: str = "the product of {} and {} is nonlinear"
    quotient: str = "dividing by {} is nonlinear"
    power: str = "a power with {} is nonlinear"
    root: str = "a fractional power is not a rational number in general"
    zero: str = "division by zero"
    shown: Callable[[Any], str] = repr


class Unknowns(Protocol):
    """What stands in for a result that is not linear."""

    def product(self, forms: LinearForms, a: Form, b: Form) -> Form: ...
    def reciprocal(self, divisor: Form) -> Form: ...
    def power(self, forms: LinearForms, base: Form, exponent: Form) -> Form: ...


_PLAIN_WORDING = Wording()


class LinearForms:
    """The arithmetic of one reader.

    Args:
        wording: What its refusals say.
        budget: The numbers of a text, against whose limits each computed number counts.
            Without it only powers are limited, as a Python object has its numbers already.
        keeps_zeros: Whether a variable that cancels stays, so that x - x is not constant.
        counts_copies: Whether a number counts again each time it is carried over, as it must
            where a short name can stand for a long form.
        atoms: If given, what is not linear is an unknown, and is not refused.

    >>> forms, x = LinearForms(), ({"x": 1}, 0)
    >>> forms.product(({}, 3), [forms.sum([x, x, ({}, 1)])])
    ({'x': 6}, 3)
    """

    def __init__(
        self,
        wording: Wording = _PLAIN_WORDING,
        budget: Numbers | None = None,
        keeps_zeros: bool = True,
        counts_copies: bool = False,
        atoms: Unknowns | None = None,
    ) -> None:
        self._wording, self._budget, self._atoms = wording, budget, atoms
        self._keeps_zeros, self._counts_copies = keeps_zeros, counts_copies

    def sum(self, summands: Iterable[Form], signs: Iterable[int] | None = None) -> Form:
        """Each sign is 1 or -1. The time is linear in the number of terms."""
        total: Coefficients = {}
        constant: Number = 0
        for (coefficients, offset), sign in zip(summands, signs or repeat(1)):
            if total or sign < 0:
                self._add(total, coefficients, sign)
            else:
                total = dict(coefficients)
            if (constant and offset) or self._counts_copies:
                constant = self._bounded(constant + sign * offset)
            elif offset:
                constant = offset if sign > 0 else -offset
        return total, constant

    def compared(self, left: Form, right: Form) -> tuple[Coefficients, Number]:
        """The two sides of a relation, with the variables on the left and a number on the right."""
        terms = dict(left[0])
        self._add(terms, right[0], -1)
        return terms, self._bounded(right[1] - left[1]) if left[1] else right[1]

    def product(self, form: Form, factors: Iterable[Form]) -> Form:
        """Constant factors are gathered first, so that a long sum is scaled only once."""
        scale: Number = 1
        for factor in factors:
            if factor[0] and form[0] and self._atoms:
                form = self._atoms.product(self, form, factor)
                continue
            if factor[0]:
                if form[0]:
                    raise self._refusal(self._wording.product, form, factor)
                form, factor = factor, form
            scale = factor[1] if scale == 1 else self._bounded(scale * factor[1])
        return self.scaled(form, scale)

    def scaled(self, form: Form, scale: Number) -> Form:
        if scale == 1:
            return self.sum([form]) if self._counts_copies else form
        if not (self._keeps_zeros or scale):
            return {}, 0
        coefficients = {}
        for key, value in form[0].items():
            coefficients[key] = self._times(value, scale)
        return coefficients, self._times(form[1], scale) if form[1] else 0

    def reciprocal(self, divisor: Form) -> Form:
        coefficients, constant = divisor
        if coefficients and self._atoms:
            return self._atoms.reciprocal(divisor)
        if coefficients:
            raise self._refusal(self._wording.quotient, divisor)
        if not constant:
            raise self._refusal(self._wording.zero)
        return {}, quotient(constant.denominator, constant.numerator)

    def quotient(self, dividend: Form, divisor: Form) -> Form:
        return self.scaled(dividend, self.reciprocal(divisor)[1])

    def power(self, base: Form, exponent: Form) -> Form:
        variables, count = exponent
        if not variables and count == 1:
            return base
        if self._atoms and (base[0] or variables or count.denominator != 1):
            return self._atoms.power(self, base, exponent)
        if base[0] or variables:
            raise self._refusal(self._wording.power, base if base[0] else exponent)
        if count.denominator != 1:
            raise self._refusal(self._wording.root)
        _, value = self.reciprocal(base) if count < 0 else base
        return {}, self._bounded(whole_power(value, abs(count.numerator)))

    def _add(self, total: Coefficients, coefficients: Coefficients, sign: int) -> None:
        for key, value in coefficients.items():
            if sign < 0:
                value = -value
            if key in total:
                value = self._bounded(total[key] + value)
            elif self._counts_copies:
                value = self._bounded(value)
            total[key] = value
            if not (self._keeps_zeros or value):
                del total[key]

    def _times(self, value: Number, scale: Number) -> Number:
        return scale if value == 1 and not self._counts_copies else self._bounded(value * scale)

    def _bounded(self, value: Number) -> Number:
        if self._budget is None or (type(value) is int and value.bit_length() < _WORD_BITS):
            return value
        self._budget.charge(value)
        return checked(value)

    def _refusal(self, words: str, *culprits: Form) -> Refused:
        variables = (next(iter(coefficients)) for coefficients, _ in culprits)
        return Refused(words.format(*map(self._wording.shown, variables)))


def negated(form: Form) -> Form:
    return {key: -value for key, value in form[0].items()}, -form[1]
