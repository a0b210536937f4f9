"""The definitions and hypotheses of a problem with formulas, as Coq terms under given names."""

from __future__ import annotations

from collections.abc import Mapping

from certificates.formulas import FAILS
from exactlp.exports.coq import syntax
from exactlp.exports.coq.syntax import AND, OR, Field, joined
from exactlp.exports.statements import Hypotheses, with_constant
from exactlp.model.cases import Fact
from exactlp.model.conditions import REVERSED, Condition
from exactlp.model.formulas import Definition
from exactlp.model.proofs import Split

_SHAPES = {
    "not": "~ {0}",
    "implies": "{0} -> {1}",
    "iff": "{0} <-> {1}",
    "xor": "~ ({0} <-> {1})",
    "if": "({0} -> {1}) /\\ (~ {0} -> {2})",
}


class Writer:
    """An `ite` is a further variable, and its two cases are a hypothesis."""

    def __init__(self, given: Hypotheses, names: Mapping[int | str, str], field: Field) -> None:
        self.given, self.names, self.field = given, names, field
        self.choices = [d for d in given.definitions if d.kind == "ite"]
        self.columns = [*given.variables, *(given.cases.columns[d.name] for d in self.choices)]
        self.parameters = [names[j] for j in self.columns]
        self.bindings = [
            (names[d.name], self._body(d)) for d in given.definitions if d.kind != "ite"
        ]
        self.hypotheses = list(map(self.fact, given.propositions))
        self.hypotheses += (f"({self.cases(Split(d.name, True))})" for d in self.choices)

    def fact(self, fact: Fact | Condition | str) -> str:
        if isinstance(fact, Split):
            return f"{'~ ' * (not fact.truth)}{self.names[fact.name]}"
        c = self.given.cases.conditions[fact] if isinstance(fact, int) else fact
        if isinstance(c, str) or not c.kind.startswith("piece"):
            return syntax.proposition(c, self.names, self.field)
        piece = self._pieces(self.given.cases.definitions[c.name])[piece_of(c) - 1]
        if c.relation == "=":
            return f"{self.names[c.name]} {self.field.equal} {piece}"
        return f"{piece} {REVERSED[c.relation]} {self.names[c.name]}"

    def cases(self, fact: Fact) -> str:
        return joined(OR, (joined(AND, map(self.fact, case)) for case in self.given.cases.of[fact]))

    def _body(self, d: Definition) -> str:
        formulas = [self.names[name] for name in self.given.cases.operands[d.name]]
        if d.kind in FAILS:
            return self.fact(self.given.cases.atom(d))
        if d.kind in _SHAPES:
            return _SHAPES[d.kind].format(*formulas)
        if d.kind in ("and", "or"):
            return joined(AND if d.kind == "and" else OR, formulas)
        function, pieces = self.field.name + d.kind, self._pieces(d)
        if d.kind == "abs":
            return f"{function} {pieces[0]}"
        return syntax.nested(f"({function} {{}} {{}})", pieces)

    def _pieces(self, d: Definition) -> list[str]:
        sums = (with_constant(*e) for e in self.given.cases.expressions[d.name])
        texts = [f"({syntax.expression(terms, self.names, self.field)})" for terms in sums]
        return [*texts, f"(- {texts[0]})"] if d.kind == "abs" else texts


def piece_of(c: Condition) -> int:
    """Which piece of its term this condition is about, counting from 1."""
    return int(c.kind.split()[1])
