"""The functions of SMT-LIB's theories Core, Reals and Ints, on formulas and linear expressions."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from itertools import chain, combinations, pairwise, repeat
from math import floor
from typing import Any, TypeAlias

from exactlp.errors import InputError
from exactlp.formats.linear_forms import LinearForms, Wording
from exactlp.formats.text.number import Numbers
from exactlp.formats.text.wording import counted, quoted
from exactlp.model.conditions import Linear
from exactlp.model.formulas import Definitions

Value: TypeAlias = str | Linear
"""A formula's name, of the sort Bool; or an expression, of the sort Real or Int."""

# The sort of the arguments, where it is fixed, and their least and greatest number.
SIGNATURES: dict[str, tuple[str | None, int, int | None]] = {
    **dict.fromkeys(("+", "-", "*"), ("Real", 1, None)),
    **dict.fromkeys(("/", "<", "<=", ">=", ">"), ("Real", 2, None)),
    **dict.fromkeys(("abs", "to_real", "to_int", "is_int"), ("Real", 1, 1)),
    "div": ("Real", 2, None),
    "mod": ("Real", 2, 2),
    **dict.fromkeys(("and", "or"), ("Bool", 0, None)),
    **dict.fromkeys(("=>", "xor"), ("Bool", 2, None)),
    **dict.fromkeys(("=", "distinct"), (None, 2, None)),
    "not": ("Bool", 1, 1),
    "ite": (None, 3, 3),
}
_MOST_DISTINCT = 1000  # arguments of `distinct`, each pair of which becomes a formula
_WORDING = Wording(
    product="this product of two terms that are not constant is nonlinear",
    quotient="dividing by a term that is not constant is nonlinear",
    zero="division by zero, whose value SMT-LIB leaves open",
)


def sort_of(value: Value) -> str:
    return "Bool" if isinstance(value, str) else "Real"


class Operators:
    def __init__(self, definitions: Definitions, numbers: Numbers) -> None:
        self._definitions = definitions
        self.whole: set[str] = set()  # the variables and terms that are integers
        self.floors: dict[str, Linear] = {}  # further integer variables, each the floor of this
        self._floor_names: dict[object, str] = {}
        self._forms = LinearForms(_WORDING, numbers, keeps_zeros=False, counts_copies=True)

    def apply(self, name: str, arguments: list[Any]) -> Value:
        sort, define = _checked_sort(name, arguments), self._definitions.define
        forms = self._forms
        terms: list[Linear] = arguments
        match name:
            case "+" | "to_real":
                return forms.sum(terms)
            case "-":
                first_sign = 1 if len(terms) > 1 else -1
                return forms.sum(terms, chain([first_sign], repeat(-1)))
            case "*":  # in pairs, as a factor of 0 makes a constant of what came before
                return reduce(lambda f, g: forms.product(f, [g]), terms)
            case "/":
                return reduce(forms.quotient, terms)
            case "abs":
                return self._noted(self._definitions.term("abs", *arguments), terms)
            case "to_int":
                return self._floor(terms[0])
            case "is_int":
                return define("=", forms.sum([terms[0], self._floor(terms[0])], (1, -1)))
            case "div":
                return reduce(lambda f, g: self._divided(name, f, g), terms)
            case "mod":
                return forms.sum(
                    [terms[0], forms.scaled(self._divided(name, *terms), -terms[1][1])]
                )
            case "and" | "or" | "not":
                return define(name, *arguments)
            case "=>":
                return reduce(
                    lambda then, given: define("implies", given, then), list[str](arguments[::-1])
                )
            case "xor":
                return reduce(lambda f, g: define("xor", f, g), list[str](arguments))
            case "ite":
                return (
                    define("if", *arguments)
                    if sort == "Bool"
                    else self._noted(({define("ite", *arguments): 1}, 0), terms[1:])
                )
        if name == "distinct" and len(arguments) > _MOST_DISTINCT:
            raise InputError(
                f"`distinct` has more than {_MOST_DISTINCT:,} arguments, which is the limit"
            )
        pairs = combinations(arguments, 2) if name == "distinct" else pairwise(arguments)
        if sort == "Bool":
            return self._definitions.formula(
                define("iff" if name == "=" else "xor", *pair) for pair in pairs
            )
        relation = "!=" if name == "distinct" else name
        return self._definitions.formula(
            define(relation, forms.sum(pair, (1, -1))) for pair in pairs
        )

    def is_whole(self, value: Value) -> bool:
        """Whether it is plainly an integer, as every term of the sort Int is."""
        if isinstance(value, str):
            return False
        numbers = (*value[0].values(), value[1])
        return self.whole.issuperset(value[0]) and all(a.denominator == 1 for a in numbers)

    def _noted(self, term: Linear, pieces: list[Linear]) -> Linear:
        self.whole.update(term[0] if all(map(self.is_whole, pieces)) else ())
        return term

    def _divided(self, name: str, f: Linear, g: Linear) -> Linear:
        """Euclid's quotient, which leaves a remainder from 0 to |g| − 1."""
        if not (self.is_whole(f) and self.is_whole(g)):
            raise InputError(f"{quoted(name)} needs arguments of the sort Int")
        sign = -1 if g[1] < 0 else 1
        return self._forms.scaled(
            self._floor(self._forms.quotient(f, self._forms.scaled(g, sign))), sign
        )

    def _floor(self, f: Linear) -> Linear:
        if not f[0] or self.is_whole(f):
            return f[0], floor(f[1])
        # No symbol of a script has a bar in it.
        name = self._floor_names.setdefault(
            (frozenset(f[0].items()), f[1]), f"|floor {len(self.floors) + 1}|"
        )
        self.floors[name] = f
        self.whole.add(name)
        return {name: 1}, 0


def _checked_sort(name: str, arguments: Sequence[Value]) -> str:
    wanted, least, most = SIGNATURES[name]
    if not least <= len(arguments) <= (most or len(arguments)):
        wording = f"{'' if most else 'at least '}{counted(least, 'argument')}"
        raise InputError(f"{quoted(name)} takes {wording}, not {len(arguments)}")
    sorts = list(map(sort_of, arguments))
    if name == "ite" and sorts.pop(0) != "Bool":
        raise InputError("the first argument of 'ite' must be a Bool")
    if not set(sorts) <= {sort := wanted or sorts[0]}:
        raise InputError(
            f"{quoted(name)} needs arguments of {f'the sort {wanted}' if wanted else 'one sort'}"
        )
    return sort
