"""Linear forms out of SymPy. Whatever is not linear over the reals is refused by name."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import sympy

from exactlp.arithmetic.numbers import Number
from exactlp.errors import InputError
from exactlp.linear.model import Sides

_SIGNS = (
    ("zero", "="),
    ("extended_positive", ">"),
    ("extended_negative", "<"),
    ("extended_nonnegative", ">="),
    ("extended_nonpositive", "<="),
)
# Each of these narrows a symbol to a set that no linear condition describes.
_NOT_LINEAR = (
    ("commutative", False, "noncommutative"),
    ("infinite", True, "infinite"),
    ("extended_real", False, "not real"),
    ("real", False, "not real"),
    ("integer", True, "an integer"),
    ("rational", False, "irrational"),
    ("integer", False, "not an integer"),
    ("odd", False, "not odd"),
    ("even", False, "not even"),
    ("prime", False, "not prime"),
    ("composite", False, "not composite"),
    ("zero", False, "nonzero, which is a != hypothesis"),
)


class SymbolicReader:
    """Reads the expressions of one problem, and remembers their symbols."""

    def __init__(self, exact: Callable[[object], Number]) -> None:
        self.symbols: dict[str, Any] = {}
        self._exact = exact

    def relations(self, relation: Any) -> list[tuple[dict[str, Number], Sides]]:
        if isinstance(relation, sympy.And):
            return [part for argument in relation.args for part in self.relations(argument)]
        if relation is sympy.true or relation is sympy.false:  # SymPy has decided it already
            return [({}, {"<=" if relation is sympy.true else "<": 0})]
        if isinstance(relation, sympy.Ne):
            raise InputError(f"{relation}: != is not supported; take the cases < and > in turn")
        if not isinstance(relation, sympy.Rel):
            kind = type(relation).__name__
            raise InputError(f"{relation} is a SymPy {kind}, not a relation or an And of them")
        (terms, left), (others, right) = map(self.expression, relation.args)
        for name, coefficient in others.items():
            terms[name] = terms.get(name, 0) - coefficient
        return [(terms, {relation.rel_op.replace("==", "="): right - left})]

    def expression(self, expression: Any) -> tuple[dict[str, Number], Number]:
        if not isinstance(expression, sympy.Expr) or expression.is_Matrix:
            raise InputError(f"{expression} is not a scalar expression")
        # Floats are made exact first: expanding would multiply them, and round.
        floats = {f: sympy.Rational(self._exact(f)) for f in expression.atoms(sympy.Float)}
        expression = expression.xreplace(floats)
        parts = [term.as_coeff_Mul() for term in sympy.Add.make_args(expression)]
        if not all(factor == 1 or _is_variable(factor) for _, factor in parts):
            parts = [term.as_coeff_Mul() for term in sympy.Add.make_args(expression.expand())]
        terms: dict[str, Number] = {}
        constant: Number = 0
        for coefficient, factor in parts:
            if factor == 1:
                constant += self._exact(coefficient)
            else:
                name = self._name(factor)
                terms[name] = terms.get(name, 0) + self._exact(coefficient)
        return terms, constant

    def assumptions(self) -> list[tuple[str, str, str]]:
        """For each symbol with a sign: a name for that fact, the symbol's, its relation to 0."""
        found = []
        for name, symbol in self.symbols.items():
            sign = next((sign for sign in _SIGNS if getattr(symbol, f"is_{sign[0]}")), None)
            facts = {sign[0]: True} if sign else {}
            plain = sympy.Dummy(real=True, **facts)
            for fact, value, words in _NOT_LINEAR:
                if getattr(symbol, f"is_{fact}") is value is not getattr(plain, f"is_{fact}"):
                    raise InputError(
                        f"{name} is assumed to be {words}; exactlp reasons over the reals, "
                        "so use a symbol with a sign assumption at most"
                    )
            if sign:
                found.append((f"{name} is {sign[0].removeprefix('extended_')}", name, sign[1]))
        return found

    def _name(self, factor: Any) -> str:
        if not _is_variable(factor):
            number = factor.as_independent(*factor.free_symbols, as_Add=False)[0]
            if number != 1:
                raise InputError(f"{number} is not a rational number")
            raise InputError(f"the term {factor} is nonlinear")
        name = str(factor).replace(" ", "") if isinstance(factor, sympy.Indexed) else str(factor)
        if self.symbols.setdefault(name, factor) != factor:
            raise InputError(f"two different symbols are both called {name}")
        return name


def _is_variable(factor: Any) -> bool:
    """A symbol, or x[3]. With a symbolic index, x[i] might be the same variable as x[j]."""
    if isinstance(factor, sympy.Indexed):
        return all(index.is_Integer for index in factor.indices)
    return isinstance(factor, sympy.Symbol)
