"""The functions of SMT-LIB's theories Core and Reals, on formulas and linear expressions."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from itertools import chain, combinations, pairwise, repeat
from typing import Any, TypeAlias

from exactlp.errors import InputError
from exactlp.formats.linear_forms import LinearForms, Wording
from exactlp.formats.text.number import Numbers
from exactlp.formats.text.wording import counted, quoted
from exactlp.model.conditions import Linear
from exactlp.model.formulas import Definitions

Value: TypeAlias = str | Linear
"""A formula's name, of the sort Bool; or an expression, of the sort Real."""

# The sort of the arguments, where it is fixed, and their least and greatest number.
SIGNATURES: dict[str, tuple[str | None, int, int | None]] = {
    **dict.fromkeys(("+", "-", "*"), ("Real", 1, None)),
    **dict.fromkeys(("/", "<", "<=", ">=", ">"), ("Real", 2, None)),
    **dict.fromkeys(("abs", "to_real"), ("Real", 1, 1)),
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
                return self._definitions.term("abs", *arguments)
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
                    else ({define("ite", *arguments): 1}, 0)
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
