"""Linear expressions as people write them. Text is parsed, never evaluated as code."""

from __future__ import annotations

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Container, Iterable, Iterator
from functools import cached_property
from itertools import groupby, takewhile
from typing import NamedTuple

from exactlp.errors import InputError
from exactlp.formats.linear_forms import Coefficients, LinearForms, Wording, negated
from exactlp.formats.systems.atoms import Atoms
from exactlp.formats.systems.functions import is_function_call
from exactlp.formats.systems.vocabulary import STAND_IN, Vocabulary
from exactlp.formats.text.decoding import plain
from exactlp.formats.text.limits import MAX_NESTING
from exactlp.formats.text.number import (
    DECIMAL,
    HEXADECIMAL,
    Numbers,
    check_hexadecimals,
)
from exactlp.formats.text.wording import quoted
from exactlp.model.conditions import Linear
from exactlp.model.formulas import Definitions, is_defined

END = ""
_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻"
_NO_NAME = rf"\s{_SUPERSCRIPTS}\ue000"
# Any other character beyond ASCII may be in a name here; `_check_name` has the last word.
_TOKEN = re.compile(
    rf"{HEXADECIMAL}|{DECIMAL}"
    r"|(?:(?:Real)?Abs|Max|Min)(?=\[(?![0-9, ]*+\]))|(?<=\s)\|\|(?=\s)"
    rf"|[^\x00-@\[-^`{{-\x7f{_NO_NAME}][^\x00-/:-@\[-^`{{-\x7f{_NO_NAME}]*+"
    r"(?:\[[\w ,.-]++\]|\{[\w ,]++\}|')*+"
    rf"|{STAND_IN}|[{_SUPERSCRIPTS}]++"
    r"|<=>|<->|==>|->|<=|>=|=<|=>|==|!=|<>|\*\*|&&|/\\|\\/|\S"
)
_SYMBOLS = str.maketrans(
    dict.fromkeys("≤⩽≦", "<=")
    | dict.fromkeys("≥⩾≧", ">=")
    | dict.fromkeys("×·⋅∙∗", "*")
    | {"≠": "!=", "–": "-", "÷": "/", "⁄": "/", "∧": "&", "∨": " or ", "∞": " oo "}
    | {"¬": " not ", "→": "->", "⇒": "->", "↔": "<->", "⇔": "<->", "∣": "|"}
    | {"⊤": " True ", "⊥": " False "}
)
_SUBSCRIPTS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")
_EXPONENTS = str.maketrans(_SUPERSCRIPTS, "0123456789+-")
_INFINITY = "infinity is not a number; leave that side out"
_OBJECTIVE = "an objective stands on a line of its own, without a relation: `maximize 3 x + y`"
_REFUSALS = {
    **dict.fromkeys(("oo", "zoo", "inf", "Inf", "INF", "infinity", "Infinity"), _INFINITY),
    **dict.fromkeys(("nan", "NaN"), "NaN is not a number"),
    **dict.fromkeys(("True", "False"), "True and False are formulas, and no numbers"),
    **dict.fromkeys(("minimize", "maximize", "minimise", "maximise"), _OBJECTIVE),
    ",": "unexpected ','; write numbers as 1234.5, and join constraints with `and`",
}
CONJUNCTIONS = ("and", "AND", "&", "&&", "/\\")
DISJUNCTIONS = ("or", "OR", "Or", "|", "||", "\\/")
NEGATIONS = ("not", "NOT", "Not", "~", "!")
ARROWS = {
    **dict.fromkeys(("implies", "->", "==>"), "implies"),
    **dict.fromkeys(("iff", "<->", "<=>"), "iff"),
}
SPELLINGS = {
    "<": "<", "<=": "<=", "=<": "<=", ">": ">", ">=": ">=", "=>": ">=", "=": "=", "==": "=",
    "!=": "!=", "<>": "!=",
}  # fmt: skip
_KEYWORDS = {*CONJUNCTIONS, *DISJUNCTIONS, *NEGATIONS}
_FUNCTIONS = {
    **dict.fromkeys(("abs", "Abs", "ABS", "fabs", "RealAbs"), "abs"),
    **{
        spelling: kind for kind in ("max", "min") for spelling in (kind, kind.title(), kind.upper())
    },
}
_CLOSERS = {"(": ")", "[": "]", "|": "|"}
_SIGNS = ("+", "-")
_AFTER_A_PRODUCT = {END, ")", *_SIGNS, *SPELLINGS}
_POWERS = ("^", "**")
_DIGITS = "0123456789"
_UNKNOWN_OPERATORS = ("xor", "if", "then", "else", "in", "mod", "div")


def _shown(name: str) -> str:
    return "a term such as abs or max" if is_defined(name) else quoted(name)


_WORDING = Wording(shown=_shown)


class Context(NamedTuple):
    """What the lines of one problem share."""

    numbers: Numbers
    definitions: Definitions
    vocabulary: Vocabulary
    warn: Callable[[str, str], None]  # takes a kind, and a message


class ExpressionParser(ABC):
    """Recursive descent over one line, whose awkward names the vocabulary has protected."""

    def __init__(self, text: str, context: Context) -> None:
        if not text.isascii():
            from unicodedata import normalize

            text = normalize("NFC", plain(text)).translate(_SYMBOLS)
        self.tokens: list[str] = [*_TOKEN.findall(text), END]
        self.text, self.at = text, 0
        self.open: list[str] = []  # the brackets and bars that are not yet closed
        self.numbers, self.definitions, self.vocabulary, self.warn = context
        self.forms = LinearForms(_WORDING, self.numbers, atoms=self.vocabulary.atoms)
        # Where a factor or a signed term follows another, with the depth of brackets there.
        self.seams: list[tuple[int, int]] = []
        if not self.vocabulary.numerals.isdisjoint(self.tokens):
            self._settle_numerals()

    @cached_property
    def spans(self) -> list[tuple[int, int]]:
        """Where each token stands in the text."""
        return [match.span() for match in _TOKEN.finditer(self.text)]

    def sum(self) -> Linear:
        first = self._product()
        return self.forms.sum(self._summands(first)) if self.tokens[self.at] in _SIGNS else first

    def expect(self, token: str) -> None:
        if self.tokens[self.at] != token:
            raise self.unexpected(quoted(token) if token else "an operator or the end")
        self.at += 1

    def unexpected(self, wanted: str) -> InputError:
        token = self.tokens[self.at]
        found = quoted(self.vocabulary.as_typed(token)) if token else "the end"
        return InputError(_REFUSALS.get(token) or f"expected {wanted}, found {found}")

    def open_bracket(self, bracket: str = "(") -> None:
        self.expect(bracket)
        self.open.append(bracket)
        if len(self.open) > MAX_NESTING:
            raise InputError(f"brackets nest more than {MAX_NESTING} deep, which is the limit")

    def close_bracket(self) -> None:
        self.expect(_CLOSERS[self.open.pop()])

    def takes(self, tokens: Container[str]) -> bool:
        found = self.tokens[self.at] in tokens
        self.at += found
        return found

    @abstractmethod
    def piecewise(self) -> Linear: ...

    def _settle_numerals(self) -> None:
        """Where a variable is called `7`, that token is the variable only if nothing else is."""
        tokens, doubtful = self.tokens, list[int]()
        breaks = {"+", "-", ",", *SPELLINGS, *_KEYWORDS, *ARROWS} - {"|"}
        for _, group in groupby(range(len(tokens)), lambda at: tokens[at] in breaks):
            summand = list(group)
            if not any(is_variable(tokens[at]) for at in summand):
                doubtful += (at for at in summand if tokens[at] in self.vocabulary.numerals)
        for at in doubtful:
            if len(doubtful) > 1 or any(map(is_variable, tokens)):
                raise InputError(
                    f"{tokens[at]} is a number, and a variable's name too; write `{tokens[at]}` "
                    f"with its backticks for the variable, or {tokens[at]}e0 for the number"
                )
            tokens[at] = self.vocabulary.stand_in(tokens[at], tokens[at])

    def _summands(self, first: Linear) -> Iterator[Linear]:
        yield first
        while self.tokens[self.at] in _SIGNS:
            self.seams.append((self.at, len(self.open)))
            yield self._product()

    def _product(self) -> Linear:
        first = self._factor()
        if self.tokens[self.at] in _AFTER_A_PRODUCT:
            return first
        return self.forms.product(first, self._factors(first[0]))

    def _factors(self, variables: Coefficients) -> Iterator[Linear]:
        """Those after a first one with these variables. A divisor comes as its reciprocal."""
        tokens, divisor = self.tokens, None
        while (token := tokens[self.at]) not in _AFTER_A_PRODUCT:
            if token == "/":
                self.at += 1
                factor = divisor = self.forms.reciprocal(self._factor())
            elif token == "*":
                self.at += 1
                factor, divisor = self._factor(), None
            elif (
                token == "("
                or (_is_name(token) and token not in _REFUSALS and token not in ARROWS)
                or (token == "|" and not variables and self._bar_opens())
            ):
                factor = self._adjacent_factor(divisor)
                if variables and factor[0]:
                    _refuse_words(next(iter(variables)), next(iter(factor[0])))
            else:
                return
            variables = variables or factor[0]
            yield factor

    def _bar_opens(self) -> bool:
        """After a number, as in `2|x|`. Otherwise the bar closes, or means `or`."""
        if self.open[-1:] == ["|"]:
            after = self.tokens[self.at + 1]
            return after == "(" or (_is_name(after) and after not in ARROWS)
        rest = takewhile(lambda token: token not in SPELLINGS, self.tokens[self.at :])
        return not list(rest).count("|") % 2

    def _adjacent_factor(self, divisor: Linear | None) -> Linear:
        """A factor with no `*` before it."""
        token = self.tokens[self.at]
        if token in _UNKNOWN_OPERATORS and self.tokens[self.at + 1] not in (
            *SPELLINGS,
            END,
            *"+-*/),|",
        ):
            raise InputError(
                f"`{token}` is not supported; formulas have `and`, `or`, `not` and `->`"
            )
        if token[0] == "_" and token[1:2].isdigit():
            raise InputError("write numbers without '_' between their digits")
        self.seams.append((self.at, len(self.open)))
        factor = self._factor()
        if divisor and (divisor[0] or not factor[0]):
            raise InputError("`a/b(c)` is ambiguous; write `*` or more brackets")
        return factor

    def _factor(self) -> Linear:
        negative = self.tokens[self.at] in _SIGNS and self._signs()
        result = self._atom()
        if (token := self.tokens[self.at]) in _POWERS or (token and token[0] in _SUPERSCRIPTS):
            result = self.forms.power(result, self._exponent())
        return negated(result) if negative else result

    def _signs(self) -> bool:
        negative = False
        while (token := self.tokens[self.at]) in _SIGNS:
            negative ^= token == "-"
            self.at += 1
        return negative

    def _atom(self) -> Linear:
        token = self.tokens[self.at]
        if token and (token[0] in _DIGITS or (token[0] == "." and token != ".")):
            self.at += 1
            return {}, self.numbers[token]
        if token in ("(", "|"):
            self.open_bracket(token)
            result = self.sum()
            self.close_bracket()
            return result if token == "(" else self.definitions.term("abs", result)
        if token in _FUNCTIONS and self.tokens[self.at + 1] in (
            ("(", "[") if token[0].isupper() else ("(",)
        ):
            return self._call(_FUNCTIONS[token])
        if token == "Piecewise" and self.tokens[self.at + 1] == "(":
            return self.piecewise()
        if not _is_name(token) or token in _REFUSALS:
            raise self.unexpected("a number or a variable")
        self.at += 1
        following = self.tokens[self.at]
        if token[-1] in "]}'" or following in ("[", "{"):
            _refuse_function(token)
        if atoms := self.vocabulary.atoms:
            self._note_use(atoms, self.at - 1)
            if following == "(":
                return atoms.opaque(self._call_as_typed(atoms))
        if following == "(":
            raise InputError(
                f"{quoted(self.vocabulary.as_typed(token) + '(...)')} is no function that is known "
                "here; write an index as x[1], a product with `*`, or a whole name in quotes"
            )
        if token.isidentifier():
            return {token: 1}, 0
        _check_name(token)
        return {self.vocabulary.name_of(token): 1}, 0

    def _note_use(self, atoms: Atoms, at: int) -> None:
        name, is_call = self.vocabulary.name_of(self.tokens[at]), self.tokens[at + 1] == "("
        if is_call and name in self.vocabulary.known:
            atoms.note_use(name, False)
        atoms.note_use(name, is_call)

    def _call_as_typed(self, atoms: Atoms) -> str:
        """From the name before its bracket. Spaces count only between two words."""
        start, depth = self.at - 1, 0
        if self.spans[start][1] != self.spans[self.at][0] or self.tokens[start - 1] in _POWERS:
            raise InputError(
                f"{quoted(self.vocabulary.as_typed(self.tokens[start]))} before '(' could be a "
                "factor or a function; write `*`, or a call with no space, in brackets after `^`"
            )
        while depth or self.at == start + 1:
            if self.tokens[self.at] == END:
                raise self.unexpected("')'")
            if is_variable(self.tokens[self.at]):
                self._note_use(atoms, self.at)
            depth += {"(": 1, ")": -1}.get(self.tokens[self.at], 0)
            self.at += 1
        text = self.vocabulary.as_typed("\n".join(self.tokens[start : self.at]))
        return re.sub(r"(?<=[\w.])\n(?=[\w.])", " ", text).replace("\n", "")

    def _call(self, kind: str) -> Linear:
        self.at += 1
        self.open_bracket(self.tokens[self.at])
        arguments = [self.sum()]
        while self.takes((",",)):
            around = "".join(self.tokens[self.at - 2 : self.at + 1])
            if re.fullmatch(r"[1-9][0-9]{0,2},[0-9]{3}(\.[0-9]*)?", around) and around in self.text:
                raise InputError(
                    f"{quoted(around)} could be one number or two; drop the comma, or add a space"
                )
            arguments.append(self.sum())
        self.close_bracket()
        if (len(arguments) == 1) != (kind == "abs"):
            wanted = "one argument" if kind == "abs" else "two or more arguments"
            raise InputError(f"{kind} takes {wanted}")
        return self.definitions.term(kind, *arguments)

    def _exponent(self) -> Linear:
        token = self.tokens[self.at]
        self.at += 1
        if token not in _POWERS:
            return {}, self.numbers[token.translate(_EXPONENTS)]
        negative = self._signs()
        variables, value = self._atom()
        return variables, -value if negative else value


def check_exponents(numbers: Iterable[str], variables: Container[str]) -> None:
    """Refuse `2e1` where `e1` is a variable, and `2e+1` where `e` is one."""
    for text in numbers:
        check_hexadecimals((text,), variables)
        if (exponent := text.lstrip(_DIGITS + "."))[:1] in ("e", "E"):
            name = exponent if exponent[1] in _DIGITS else exponent[0]
            if name in variables:
                raise InputError(
                    f"{quoted(text)} could be one number or a multiple of the variable "
                    f"{quoted(name)}; write `*`, or the number without an exponent"
                )


def _refuse_words(*adjacent: str) -> None:
    """Two words side by side are more likely one name, or two lines, than a product."""
    first, second = map(_shown, adjacent)
    if re.search(r"'[^\W\d]{2}", f"{first} {second}"):
        raise InputError(
            f"expected an operator between {first} and {second}; put a name with a "
            "space in quotes, and each relation on its own line"
        )


def is_variable(token: str) -> bool:
    return _is_name(token) and token not in _FUNCTIONS and token not in ARROWS


def _is_name(token: str) -> bool:
    first = token[:1]
    if first.isalpha():
        return token not in _KEYWORDS
    return first == "_" or (first > "\x7f" and first not in _SUPERSCRIPTS)


def _refuse_function(token: str) -> None:
    stem, *arguments = re.split(r"[\[\]{}]", token)
    if "'" not in stem and is_function_call(stem, "".join(arguments)):
        raise InputError(
            f"{quoted(stem)} is a function, which is not supported; "
            "if it is a variable, put it in quotes"
        )


def _check_name(token: str) -> None:
    """A name with an index, a prime or a subscript; or a stand-in."""
    stem = token.partition("[")[0].partition("{")[0].rstrip("'")
    if not (stem.translate(_SUBSCRIPTS).isidentifier() or re.fullmatch(STAND_IN, token)):
        raise InputError(f"{quoted(token)} is neither a number nor a variable's name")
