"""Formulas and terms out of SymPy. Any kind of node that is not listed here is refused by name."""

from __future__ import annotations

from collections.abc import Callable
from functools import reduce
from itertools import pairwise, starmap
from typing import Any

import sympy
from sympy.core.function import AppliedUndef
from sympy.functions.elementary.piecewise import ExprCondPair

from exactlp.adapters.sympy_assumptions import sign_of
from exactlp.arithmetic.numbers import Number
from exactlp.errors import InputError
from exactlp.formats.linear_forms import LinearForms
from exactlp.formats.systems.atoms import Atoms
from exactlp.model.conditions import Linear
from exactlp.model.formulas import Definitions, Part
from exactlp.watch import read_item

_CONNECTIVES = {sympy.Or: "or", sympy.Not: "not", sympy.Implies: "implies", sympy.ITE: "if"}
_FUNCTIONS = {sympy.Abs: "abs", sympy.Max: "max", sympy.Min: "min"}
_RELATIONS = (sympy.Eq, sympy.Ne, sympy.Lt, sympy.Le, sympy.Gt, sympy.Ge)
_COMPOSITE = {
    *_CONNECTIVES, *_FUNCTIONS, *_RELATIONS, sympy.Add, sympy.Mul, sympy.Pow, sympy.Piecewise,
    ExprCondPair, sympy.And, sympy.Equivalent, sympy.Xor,
    type(sympy.true), type(sympy.false),
}  # fmt: skip
_MOST_SUMMANDS = 1_000_000  # that the `Sum`s of one problem are written out to
_FORMS = LinearForms()


class SymbolicReader:
    """Reads the expressions of one problem, and remembers their symbols."""

    def __init__(
        self,
        exact: Callable[[object], Number],
        definitions: Definitions,
        atoms: Atoms | None = None,
    ) -> None:
        self._atoms = atoms
        self.symbols: dict[str, Any] = {}
        self._exact, self._definitions = exact, definitions
        self._read: dict[Any, Any] = {}  # SymPy shares what is equal, so a tree may be huge
        self._seen: set[Any] = set()
        self._replacements: dict[Any, Any] = {}
        self._summands = 0

    def relations(self, relation: Any) -> list[Part]:
        if isinstance(relation, sympy.And):
            return [part for argument in relation.args for part in self.relations(argument)]
        if relation is sympy.true or relation is sympy.false:  # SymPy has decided it already
            return [({}, {"<=" if relation is sympy.true else "<": 0})]
        if isinstance(relation, (*_CONNECTIVES, sympy.Equivalent, sympy.Xor)):
            return [self._connective(relation)]
        if type(relation) not in _RELATIONS:
            kind = "SymPy " * isinstance(relation, sympy.Basic) + type(relation).__name__
            raise InputError(f"{relation} is a {kind}, not a relation or a formula of them")
        terms, side = _FORMS.compared(*map(self.expression, relation.args))
        return [(terms, {relation.rel_op.replace("==", "="): side})]

    def expression(self, expression: Any) -> Linear:
        if not isinstance(expression, sympy.Expr) or expression.is_Matrix:
            raise InputError(f"{expression} is not a scalar expression")
        expression = self._understood(expression)
        parts = [term.as_coeff_Mul() for term in sympy.Add.make_args(expression)]
        if not all(factor == 1 or _is_variable(factor) or _is_term(factor) for _, factor in parts):
            # SymPy multiplies out, as it can cancel what is not linear: (x + 1)**2 - x**2.
            parts = [term.as_coeff_Mul() for term in sympy.Add.make_args(expression.expand())]
        return _FORMS.sum(starmap(self._summand, parts))

    def assumptions(self) -> list[tuple[str, str, str]]:
        """For each symbol with a sign: a name for that fact, the symbol's, its relation to 0."""
        signs = ((name, sign_of(symbol, name)) for name, symbol in self.symbols.items())
        return [(f"{name} is {sign[0]}", name, sign[1]) for name, sign in signs if sign]

    def _summand(self, coefficient: Any, factor: Any) -> Linear:
        if factor == 1:
            return {}, self._exact(coefficient)
        if _is_term(factor):
            return _FORMS.scaled(self._term(factor), self._exact(coefficient))
        if self._atoms and (factor.is_Mul or factor.is_Pow):
            forms, parts = LinearForms(atoms=self._atoms), [*map(self.expression, factor.args)]
            parts = [forms.power(*parts)] if factor.is_Pow else parts
            return forms.product(({}, self._exact(coefficient)), parts)
        return {self._name(factor): self._exact(coefficient)}, 0

    def _understood(self, expression: Any) -> Any:
        """With exact numbers and sums written out. Every node is looked at before SymPy may
        simplify: it would multiply floats, and cancel the x of (x**2 + x)/x.
        """
        due = [expression]
        while due:
            if (node := due.pop()).is_Rational or (type(node), node) in self._seen:
                continue
            read_item()
            self._seen.add((type(node), node))
            if node.is_Float:
                self._replacements[node] = sympy.Rational(self._exact(node))
            elif _is_variable(node):
                self._name(node)
            elif type(node) is sympy.Sum:
                self._replacements[node] = self._written_out(node)
            elif type(node) is sympy.UnevaluatedExpr:
                self._replacements[node] = self._understood(node.args[0])
            elif self._atoms and _is_opaque(node):
                self._replacements[node] = sympy.Symbol(self._atom(self._atoms, node))
            elif type(node) in _COMPOSITE:
                self._check_power(node)
                due += reversed(node.args)
            elif node.is_number:  # such as sqrt(2), which may yet cancel
                due += node.atoms(sympy.Float)
            else:
                raise InputError(f"{node} is a SymPy {_kind(node)}, which is not supported")
        return expression.xreplace(self._replacements) if self._replacements else expression

    def _atom(self, atoms: Atoms, node: Any) -> str:
        """Before SymPy multiplies out, so that it cancels no divisor."""
        if node.is_Pow and node.exp.is_Integer:
            forms = LinearForms(atoms=atoms)
            [name] = forms.power(self.expression(node.base), ({}, int(node.exp)))[0]
        else:
            text = str(node).replace(" ", "").replace("**", "^")
            is_a_call = not (node.is_Atom or node.is_Pow) or text.startswith("sqrt(")
            [name] = atoms.opaque(text if is_a_call else f"({text})", node)[0]
        return str(name)

    def _check_power(self, node: Any) -> None:
        if not (node.is_Pow and node.free_symbols):
            return
        count = self._understood(node.exp)
        if count.is_negative:
            raise InputError(f"dividing by {node.base} is nonlinear, even where it would cancel")
        if not count.is_Integer:
            raise InputError(f"the term {node} is nonlinear")

    def _written_out(self, total: Any) -> Any:
        """As SymPy sums: from 5 to 2 is minus the sum from 3 to 4."""
        *inner, (index, *ends) = total.limits
        ends = [self._understood(end) if not end.free_symbols else end for end in ends]
        if not all(end.is_Integer for end in ends):
            raise InputError(f"{total} is not supported, as its limits are not whole numbers")
        first, last = map(int, ends)
        self._summands += abs(last - first)
        if self._summands > _MOST_SUMMANDS:
            raise InputError(f"sums have more than {_MOST_SUMMANDS:,} terms, which is the limit")
        body = sympy.Sum(total.function, *inner) if inner else total.function
        body = body.xreplace({f: self._understood(f) for f in body.atoms(sympy.Float)})
        put = body.subs if body.has(sympy.Sum) else body.xreplace  # an inner sum binds its index
        steps = range(first, last + 1) or range(last + 1, first)
        summands = sympy.Add(*(self._understood(put({index: sympy.Integer(k)})) for k in steps))
        return summands if first <= last else -summands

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
    return isinstance(factor, sympy.Symbol) and not factor.is_Wild


def _is_opaque(node: Any) -> bool:
    """A real term that is no polynomial."""
    if node.is_Pow:
        return not (node.exp.is_Integer and (node.exp >= 0 or node.base.is_Number))
    is_finite = not node.has(sympy.oo, -sympy.oo, sympy.zoo, sympy.nan, sympy.I)
    return (
        type(node) not in _COMPOSITE
        and isinstance(node, sympy.Expr)
        and is_finite
        and not node.is_Matrix
    )


def _kind(node: Any) -> str:
    if isinstance(node, sympy.Indexed):
        return "Indexed with a symbolic index"
    return "undefined function" if isinstance(node, AppliedUndef) else type(node).__name__


def _is_term(factor: Any) -> bool:
    return type(factor) in _FUNCTIONS or isinstance(factor, sympy.Piecewise)
