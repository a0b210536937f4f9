"""Numbers far along a ray, or just short of a limit."""

from __future__ import annotations

from fractions import Fraction
from functools import total_ordering
from typing import Any

from exactlp.arithmetic.numbers import Number


@total_ordering
class Germ:
    """far · λ + value + near / λ, for all large λ."""

    def __init__(self, far: Number, value: Number, near: Number) -> None:
        self.parts = far, value, near

    def at(self, length: int) -> Number:
        far, value, near = self.parts
        return (far * length * length + value * length + near) * Fraction(1, length)

    def __add__(self, other: Any) -> Germ:
        return Germ(*(a + b for a, b in zip(self.parts, parts_of(other))))

    def __mul__(self, factor: Number) -> Germ:
        return Germ(*(a * factor for a in self.parts))

    def __sub__(self, other: Any) -> Germ:
        return self.__add__(other * -1)

    def __rsub__(self, other: Any) -> Germ:
        return (self * -1).__add__(other)

    def __eq__(self, other: Any) -> bool:
        return self.parts == parts_of(other)

    def __lt__(self, other: Any) -> bool:
        return self.parts < parts_of(other)

    __radd__, __rmul__ = __add__, __mul__


def parts_of(number: Germ | Number) -> tuple[Number, Number, Number]:
    return number.parts if isinstance(number, Germ) else (0, number, 0)
