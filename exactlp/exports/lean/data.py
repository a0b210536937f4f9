"""Formulas and proofs as the data of lean/ExactLP/Checker.lean.

A term has the very shape that Lean gives to its text, so that the kernel sees the two as equal.
Numerals are raw, as those with a class instance take several times as long to read and to compute.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

from exactlp.arithmetic.numbers import Number, integer_text
from exactlp.exports.reflection.formulas import INNER, Comparison, Defined, Formula
from exactlp.exports.reflection.printing import Pieces, balanced
from exactlp.exports.reflection.tableau import Place, Placed
from exactlp.exports.statements import CONSTANT
from exactlp.model.conditions import Terms

_RELATIONS = {"<=": "le", ">=": "le", "<": "lt", ">": "lt", "=": "eq"}
_CONNECTIVES = {"true": "const true", "false": "const false", "implies": "imp", "if": "ite"}


def natural(value: int) -> str:
    return f"(nat_lit {integer_text(value)})"


def integer(value: int) -> str:
    return f"(.ofNat {natural(value)})" if value >= 0 else f"(.negSucc {natural(-1 - value)})"


def array(items: Sequence[str], default: str, first: int = 0) -> str:
    leaves = [f"(.leaf {item})" for item in items or [default]]
    return balanced(leaves, lambda k, a, b: f"(.branch {natural(k)} {a} {b})", first)


def number(value: Number) -> str:
    top = f"(.num {natural(abs(value.numerator))})"
    top = f"(.neg {top})" if value < 0 else top
    return top if value.denominator == 1 else f"(.div {top} (.num {natural(value.denominator)}))"


class Data:
    """`variable` gives the term of a column."""

    def __init__(self, variable: Callable[[int], str], short: Callable[[str, str], str]) -> None:
        self._variable, self._short = variable, short

    def sum(self, terms: Terms, inner: Terms | None = None) -> str:
        total = ""
        for j, a in (terms or {CONSTANT: 0}).items():
            sign, a = ("sub", -a) if total and a < 0 else ("add", a)
            if j == CONSTANT:
                term = number(a)
            else:
                term = self.sum(inner or {}) if j == INNER else self._variable(j)
                if a != 1:
                    term = f"(.neg {term})" if a == -1 else f"(.mul {number(a)} {term})"
            total = self._short("Term", f"(.{sign} {total} {term})") if total else term
        return total

    def sides(self, c: Comparison) -> str:
        sides = [self.sum(side, c.inner) for side in c.sides()]
        return " ".join(reversed(sides) if c.relation[0] == ">" else sides)

    def formula(self, f: Formula) -> str:
        if isinstance(f, Defined):
            return self.formula(f.body) if f.atom is None else f"(.atom {natural(f.atom)})"
        if isinstance(f, Comparison):
            return f"(.{_RELATIONS[f.relation]} {self.sides(f)})"
        words = [_CONNECTIVES.get(f.kind, f.kind), *map(self.formula, f.parts)]
        return self._short("Formula", f"(.{' '.join(words)})")

    def proof(self, steps: Sequence[Placed], pieces: Pieces) -> str:
        return pieces.tree("Proof", steps, self._head)

    def _head(self, step: Placed) -> str:
        if step.kind == "sum":
            rows = [f"(.row {_place(p)} {integer(w)})" for p, w in zip(step.places, step.factors)]
            total = balanced(rows, lambda _, a, b: self._short("ExactLP.Sum", f"(.both {a} {b})"))
            return f".sum {total}"
        if step.kind == "whole":
            assert isinstance(step.formula, Comparison)
            return f".whole {self.sides(step.formula)}"
        if step.formula:
            return f".cut {self.formula(step.formula)}"
        return " ".join([f".{step.kind}", *(f"(.mk {_place(p)})" for p in step.places)])


def _place(place: Place) -> str:
    return f"{natural(place.slot)} {natural(place.path)}"
