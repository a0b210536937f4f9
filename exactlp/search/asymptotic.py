"""Numbers far along a ray, or just short of a limit."""

from __future__ import annotations

from fractions import Fraction
from functools import total_ordering
from typing import Any

from exactlp.arithmetic.numbers import Number


@total_ordering
class Asymptotic:
    """far · λ + value + near / λ, for all large λ."""

    def __init__(self, far: Number, value: Number, near: Number) -> None:
        self.parts = far, value, near

    def at(self, length: int) -> Number:
        far, value, near = self.parts
        return (far * length * length + value * length + near) * Fraction(1, length)

    def __add__(self, other: Any) -> Asymptotic:
        return Asymptotic(*(a + b for a, b in zip(self.parts, parts_of(other))))

    def __mul__(self, factor: Number) -> Asymptotic:
        return Asymptotic(*(a * factor for a in self.parts))

    def __sub__(self, other: Any) -> Asymptotic:
        return self.__add__(other * -1)

    def __rsub__(self, other: Any) -> Asymptotic:
        return (self * -1).__add__(other)

    def __eq__(self, other: Any) -> bool:
        return self.parts == parts_of(other)

    def __lt__(self, other: Any) -> bool:
        return self.parts < parts_of(other)

    __radd__, __rmul__ = __add__, __mul__


def parts_of(number: Asymptotic | Number) -> tuple[Number, Number, Number]:
    return number.parts if isinstance(number, Asymptotic) else (0, number, 0)
