"""What a float stands for, and a record of the floats that one problem has met."""

from __future__ import annotations

from copy import copy
from itertools import islice
from typing import Any, Literal, TypeAlias, TypeVar, cast

from exactlp.arithmetic.numbers import Number, number_text, quotient
from exactlp.arithmetic.simplest import DOUBLE_BITS, simplest
from exactlp.errors import InputError
from exactlp.formats.text.number import looks_rounded, parse_number, significant_digits
from exactlp.formats.text.wording import counted
from exactlp.model.matrix import Matrix
from exactlp.model.system import System

FloatRule: TypeAlias = Literal["decimal", "binary", "simplest"]
_Problem = TypeVar("_Problem", bound=Matrix | System)

TRUSTED_DIGITS = 12  # a double that prints with more has been rounded
_MOST_CHANGES_SHOWN = 3  # in the note on floats that were taken as simple fractions
_ADVICE = {
    "python": "{}{}; or write a Fraction",
    "sympy": "{}{}; or write a Rational",
    "pulp": "{}, to exactlp.pulp.Solver(...), exactlp.Solver(...) or the call",
    "pyomo": '{}, to SolverFactory("exactlp", ...), exactlp.Solver(...) or the call',
}


class Floats:
    """Turns floats into exact numbers by one rule. With no rule, a long float is refused."""

    def __init__(self, rule: str | None = None) -> None:
        if rule not in (None, "decimal", "binary", "simplest"):
            raise InputError(f'floats is "simplest", "decimal", "binary" or None, not {rule!r}')
        self.rule, self._tool = rule, "python"
        self.chosen_in = ""  # for the advice, if not in the call that meets the float
        self.long: dict[str, str] = {}  # those taken as they are, each with a place if it has one
        self._changed: dict[str, Number] = {}
        self._trusted: set[int] = set()

    def of_tool(self, tool: str, default: FloatRule | None = None) -> Floats:
        """The same record, with advice that works in this tool, and its rule if there is none."""
        view = copy(self)
        view._tool, view.rule = tool, self.rule or default
        return view

    def exact(self, text: str, value: Any, bits: int = DOUBLE_BITS) -> Number:
        """Of a float with this precision, which prints as `text`.

        >>> Floats("simplest").exact(repr(0.4 - 0.3), 0.4 - 0.3)
        Fraction(1, 10)
        """
        if "n" in text.lower():
            raise InputError(f"{text} is not a finite number")
        # A short float has so few digits that nearly every one of them prints as a short decimal.
        trusted = min(TRUSTED_DIGITS, (bits - 1) * 3 // 10 - 1)
        digits = len(significant_digits(text))
        if self.rule == "binary":
            number = quotient(*map(int, value.as_integer_ratio()))
            is_long = digits > trusted or number != parse_number(text)
            return self._kept(text, number, trusted) if is_long else number
        number = parse_number(text)
        if digits <= trusted:
            return number
        if self.rule is None:
            raise self._refusal(text, number, simplest(number, bits, digits))
        return self._taken(text, number, bits, trusted)

    def meant_by(self, text: str, value: Number) -> Number:
        """Of a decimal in a file or a string, which is never refused. PuLP prints 12 digits."""
        if looks_rounded(text) or (
            self.rule == "simplest" and len(significant_digits(text)) == TRUSTED_DIGITS
        ):
            return self._taken(text, value, DOUBLE_BITS, TRUSTED_DIGITS)
        return value

    def marked(self, problem: _Problem) -> _Problem:
        """The problem, with what was changed in it and how far its floats can be trusted."""
        notes = filter(None, [problem.note, self._changes()])
        trusted = [*self._trusted, *filter(None, [problem.trusted_digits])]
        marked = problem._replace(note="; ".join(notes), trusted_digits=min(trusted, default=None))
        return cast(_Problem, marked)

    def _taken(self, text: str, number: Number, bits: int, trusted: int) -> Number:
        if self.rule == "simplest":
            found = simplest(number, bits, len(significant_digits(text)))
            if found != number:
                self._changed[text] = found
                return found
        return self._kept(text, number, trusted)

    def _kept(self, text: str, number: Number, trusted: int) -> Number:
        self.long.setdefault(text, "")
        self._trusted.add(trusted)
        return number

    def _changes(self) -> str:
        shown = islice(self._changed.items(), _MOST_CHANGES_SHOWN)
        changes = ", ".join(f"{text} as {number_text(value)}" for text, value in shown)
        more = ", ..." * (len(self._changed) > _MOST_CHANGES_SHOWN)
        count = counted(len(self._changed), "float")
        return changes and f"{count} taken as the simplest fraction nearby: {changes}{more}"

    def _refusal(self, text: str, number: Number, simple: Number) -> InputError:
        rules = 'floats="decimal" for the digits shown, or floats="binary" for its bits'
        if simple != number:
            rules = f'floats="simplest" for {number_text(simple)}, {rules}'
        return InputError(
            f"the float {text} has been rounded, so what it stands for is unclear; pass "
            + _ADVICE[self._tool].format(rules, self.chosen_in and f", to {self.chosen_in}")
        )
