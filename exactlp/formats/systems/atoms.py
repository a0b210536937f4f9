"""Terms that are not linear, taken as unknowns. Each is a variable, named by its own text.

Products are multiplied out and their factors sorted, so `(x + 1)*y` and `y*x + y` agree. Any other
term is the same as another only if it is written alike.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable
from itertools import product

from exactlp.arithmetic.numbers import Number, number_text
from exactlp.errors import InputError
from exactlp.formats.linear_forms import Form, LinearForms
from exactlp.model.formulas import Definitions, is_defined

_MOST_MONOMIALS = 100_000  # in one product
_HIGHEST_POWER = 100


class Atoms:
    """Those of one problem. `spelled` gives a variable's name as it must be typed."""

    def __init__(self, definitions: Definitions, spelled: Callable[[str], str]) -> None:
        self.factors: dict[str, list[str]] = {}  # of each atom, sorted, with repeats
        self._definitions, self._spelled = definitions, spelled
        self._meanings: dict[str, object] = {}
        self._is_function: dict[str, bool] = {}

    def note_use(self, name: str, is_function: bool) -> None:
        """Where `x` is a variable, `x(1 - x)` is likely meant as a product."""
        if self._is_function.setdefault(name, is_function) != is_function:
            raise InputError(
                f"{name!r} stands both as a function and as a variable; write a product with `*`"
            )

    def opaque(self, text: str, meaning: object = None) -> Form:
        """Two terms with one text must have the same meaning."""
        if self._meanings.setdefault(text, meaning) not in (meaning, None) and meaning is not None:
            raise InputError(f"two different terms are both written {text}")
        self.factors.setdefault(text, [text])
        return {text: 1}, 0

    def reciprocal(self, divisor: Form) -> Form:
        return self.opaque(f"(1/{self._text(divisor)})")

    def power(self, forms: LinearForms, base: Form, exponent: Form) -> Form:
        variables, count = exponent
        if variables or count.denominator != 1 or abs(count.numerator) > _HIGHEST_POWER:
            return self.opaque(f"({self._text(base)}^{self._text(exponent)})")
        factors = [base if count > 0 else self.reciprocal(base)] * abs(int(count))
        return forms.product(({}, 1), factors)

    def product(self, forms: LinearForms, a: Form, b: Form) -> Form:
        if len(a[0]) * len(b[0]) > _MOST_MONOMIALS:
            raise InputError(f"a product has over {_MOST_MONOMIALS:,} terms, which is the limit")
        mixed = (
            forms.scaled(({self._monomial(x, y): p}, 0), q)
            for (x, p), (y, q) in product(a[0].items(), b[0].items())
        )
        linear = [forms.scaled(form, c) for form, c in ((a, b[1]), ((b[0], 0), a[1])) if c]
        return forms.sum([*mixed, *linear])

    def _monomial(self, *names: str) -> str:
        factors = sorted(factor for name in names for factor in self._factors_of(name))
        text = "*".join(f + f"^{n}" * (n > 1) for f, n in Counter(factors).items())
        self.factors[text] = factors
        return text

    def _factors_of(self, name: str) -> list[str]:
        if not is_defined(name):
            return self.factors.get(name) or [self._spelled(name)]
        _, kind, of = self._definitions.by_name[name]
        sums = [argument for argument in of if not isinstance(argument, str)]
        if len(sums) < len(of):
            raise InputError("a Piecewise cannot be part of an atom")
        return [f"{kind}({','.join(self._text(form, False) for form in sums)})"]

    def _text(self, form: Form, is_bracketed: bool = True) -> str:
        named = sorted((self._name(name), a) for name, a in form[0].items() if a)
        text = _sum([*named, *[("", form[1])] * bool(form[1] or not named)])
        is_one = text.isalnum() or text in self._meanings
        return f"({text})" if is_bracketed and not is_one else text

    def _name(self, name: str) -> str:
        return name if name in self.factors else self._factors_of(name)[0]


def _sum(summands: Iterable[tuple[str, Number]]) -> str:
    words = []
    for name, a in summands:
        size = number_text(max(a, -a))
        words += [
            "-" if a < 0 else "+",
            name if name and size == "1" else size + f"*{name}" * bool(name),
        ]
    return "".join(words).removeprefix("+")
