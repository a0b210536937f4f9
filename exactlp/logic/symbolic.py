"""Formulas and terms out of SymPy. Whatever is not piecewise linear is refused by name."""

from __future__ import annotations

from collections.abc import Callable
from functools import reduce
from itertools import pairwise
from typing import Any

import sympy

from exactlp.arithmetic.numbers import Number
from exactlp.errors import InputError
from exactlp.linear.model import Linear
from exactlp.logic.definitions import Definitions, Part

_SIGNS = (
    ("zero", "="),
    ("extended_positive", ">"),
    ("extended_negative", "<"),
    ("extended_nonnegative", ">="),
    ("extended_nonpositive", "<="),
    ("extended_nonzero", "!="),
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
    ("zero", False, "nonzero but perhaps not real"),
)
_CONNECTIVES = {sympy.Or: "or", sympy.Not: "not", sympy.Implies: "implies", sympy.ITE: "if"}
_FUNCTIONS = {sympy.Abs: "abs", sympy.Max: "max", sympy.Min: "min"}


class SymbolicReader:
    """Reads the expressions of one problem, and remembers their symbols."""

    def __init__(self, exact: Callable[[object], Number], definitions: Definitions) -> None:
        self.symbols: dict[str, Any] = {}
        self._exact, self._definitions = exact, definitions
        self._read: dict[Any, Any] = {}  # SymPy shares what is equal, so a tree may be huge

    def relations(self, relation: Any) -> list[Part]:
        if isinstance(relation, sympy.And):
            return [part for argument in relation.args for part in self.relations(argument)]
        if relation is sympy.true or relation is sympy.false:  # SymPy has decided it already
            return [({}, {"<=" if relation is sympy.true else "<": 0})]
        if isinstance(relation, (*_CONNECTIVES, sympy.Equivalent, sympy.Xor)):
            return [self._connective(relation)]
        if not isinstance(relation, sympy.Rel):
            kind = type(relation).__name__
            raise InputError(f"{relation} is a SymPy {kind}, not a relation or a formula of them")
        (terms, left), (others, right) = map(self.expression, relation.args)
        for name, coefficient in others.items():
            terms[name] = terms.get(name, 0) - coefficient
        return [(terms, {relation.rel_op.replace("==", "="): right - left})]

    def expression(self, expression: Any) -> Linear:
        if not isinstance(expression, sympy.Expr) or expression.is_Matrix:
            raise InputError(f"{expression} is not a scalar expression")
        # Floats are made exact first: expanding would multiply them, and round.
        floats = {f: sympy.Rational(self._exact(f)) for f in expression.atoms(sympy.Float)}
        expression = expression.xreplace(floats)
        parts = [term.as_coeff_Mul() for term in sympy.Add.make_args(expression)]
        if not all(factor == 1 or _is_variable(factor) or _is_term(factor) for _, factor in parts):
            parts = [term.as_coeff_Mul() for term in sympy.Add.make_args(expression.expand())]
        terms: dict[str, Number] = {}
        constant: Number = 0
        for coefficient, factor in parts:
            if factor == 1:
                constant += self._exact(coefficient)
            elif _is_term(factor):
                (inner, offset), scale = self._term(factor), self._exact(coefficient)
                constant += scale * offset
                terms |= {name: terms.get(name, 0) + scale * a for name, a in inner.items()}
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

    def _formula(self, relation: Any) -> str:
        if relation not in self._read:
            self._read[relation] = self._definitions.formula(self.relations(relation))
        return str(self._read[relation])

    def _connective(self, formula: Any) -> Part:
        define, names = self._definitions.define, list(map(self._formula, formula.args))
        if isinstance(formula, sympy.Xor):
            return reduce(lambda f, g: define("xor", f, g), names)
        if isinstance(formula, sympy.Equivalent):
            return self._definitions.formula(define("iff", *pair) for pair in pairwise(names))
        return define(_CONNECTIVES[type(formula)], *names)

    def _term(self, term: Any) -> Linear:
        if term in self._read:
            known: Linear = self._read[term]
            return known
        if isinstance(term, sympy.Piecewise):
            *pieces, (otherwise, last) = term.args
            if last is not sympy.true:
                raise InputError(f"{term} must end with (value, True), to be defined everywhere")
            read = [(self.expression(value), self._formula(where)) for value, where in pieces]
            found = self._definitions.piecewise(read, self.expression(otherwise))
        else:
            found = self._definitions.term(_FUNCTIONS[type(term)], *map(self.expression, term.args))
        self._read[term] = found
        return found

    def _name(self, factor: Any) -> str:
        if not _is_variable(factor):
            number = factor.as_independent(*factor.free_symbols, as_Add=False)[0]
            if number != 1:
                raise InputError(f"{number} is not a rational number")
            raise InputError(f"the term {factor} is nonlinear")
        if type(factor).__module__.startswith("optlang"):  # half of a reaction, under its name
            raise InputError(f"{factor.name} belongs to cobra's solver; write the reaction's id")
        name = str(factor).replace(" ", "") if isinstance(factor, sympy.Indexed) else str(factor)
        if self.symbols.setdefault(name, factor) != factor:
            raise InputError(f"two different symbols are both called {name}")
        return name


def _is_variable(factor: Any) -> bool:
    """A symbol, or x[3]. With a symbolic index, x[i] might be the same variable as x[j]."""
    if isinstance(factor, sympy.Indexed):
        return all(index.is_Integer for index in factor.indices)
    return isinstance(factor, sympy.Symbol)


def _is_term(factor: Any) -> bool:
    return type(factor) in _FUNCTIONS or isinstance(factor, sympy.Piecewise)
