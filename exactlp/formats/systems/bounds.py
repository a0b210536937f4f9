"""Bounds as MPS and CPLEX LP share them: a default of `>= 0`, and ways to spell infinity."""

from __future__ import annotations

from itertools import repeat

from exactlp.arithmetic.numbers import Number
from exactlp.errors import InputError
from exactlp.formats.text.source import Source
from exactlp.formats.text.wording import quoted
from exactlp.model.conditions import Sides, Variable

INFINITY_WORDS = ("inf", "infinity")
_SOLVERS_INFINITY = 10**20  # from here on, a side that is written with an exponent means no bound


def sides_between(lower: Number | None, upper: Number | None) -> Sides:
    if upper is None:
        return {} if lower is None else {">=": lower}
    if lower is None:
        return {"<=": upper}
    return {"=": lower} if lower == upper else {">=": lower, "<=": upper}


def side_value(text: str, direction: int, source: Source) -> Number | None:
    """A lower (-1), upper (1) or fixed (0) side of a row or a variable; `None` is infinite."""
    if text[-1] in "fFyY" and text.lstrip("+-").lower() in INFINITY_WORDS:
        if direction != (-1 if text[0] == "-" else 1):
            raise InputError(f"no value can meet the infinite side {quoted(text)}")
        return None
    value = source.numbers[text]
    if source.options.literal_numbers or not _is_conventional_infinity(text, value, direction):
        return value
    if not source.has_huge_infinity:
        source.has_huge_infinity = True
        source.notes.append(
            f"sides like {quoted(text)} on line {source.line} are taken as infinite, as solvers "
            "write it; --literal-numbers takes them as numbers"
        )
    return None


def is_plain(text: str) -> bool:
    """Whether numbers have no letter, and so none of them can stand for infinity."""
    return text.isascii() and not text.encode().translate(None, b"0123456789+-./")


def _is_conventional_infinity(text: str, value: Number, direction: int) -> bool:
    return (
        value.denominator == 1
        and value.numerator * direction >= _SOLVERS_INFINITY
        and any(marker in text for marker in "eEdDpP")
    )


class Bounds:
    """The bounds that a file gives, by variable index. `None` is a stated absence of one."""

    def __init__(self) -> None:
        self.lower: dict[int, Number | None] = {}
        self.upper: dict[int, Number | None] = {}
        self.integer: set[int] = set()

    def variables(self, names: dict[str, int]) -> list[Variable]:
        """`names` has the indices in order. Those with no line of their own share their sides."""
        lower, upper, integer, listed = self.lower, self.upper, self.integer, list(names)
        plain = zip(listed, repeat({">=": 0}), *map(repeat, (True, False, False)))
        variables = list(map(Variable._make, plain))
        for j in lower.keys() | upper.keys() | integer:
            sides = sides_between(lower.get(j, 0), upper.get(j))
            variables[j] = Variable(listed[j], sides, j not in lower, j in integer)
        return variables
