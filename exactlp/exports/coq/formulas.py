"""The definitions and hypotheses of a problem with formulas, as Coq terms under given names."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from certificates.formulas import FAILS, Fact
from certificates.system import Condition as Stated
from exactlp.exports.cases_view import CasesView, Definition
from exactlp.exports.coq import syntax
from exactlp.exports.coq.syntax import Field

_SHAPES = {
    "not": "~ {0}",
    "implies": "{0} -> {1}",
    "iff": "{0} <-> {1}",
    "xor": "~ ({0} <-> {1})",
    "if": "({0} -> {1}) /\\ (~ {0} -> {2})",
}


def joined(operator: str, parts: Sequence[str]) -> str:
    return f" {operator} ".join(parts) or ("True" if operator == AND else "False")


AND, OR = "/\\", "\\/"


class Writer:
    """An `ite` is a further variable, and its two cases are a hypothesis."""

    def __init__(self, view: CasesView, names: Mapping[str, str], field: Field) -> None:
        self.view, self.names, self.field = view, names, field
        self.variables = [names[name] for name in view.columns]
        self.by_name = {d.name: d for d in view.definitions}
        self.choices = [d.name for d in view.definitions if d.kind == "ite"]
        self.parameters = [names[name] for name in (*view.system.own, *self.choices)]

    def bindings(self) -> Iterator[tuple[str, str]]:
        return (
            (self.names[d.name], self.body(d)) for d in self.view.definitions if d.kind != "ite"
        )

    def hypotheses(self) -> list[str]:
        view = self.view
        return [
            *map(self.fact, view.system.conditions),
            *(self.names[row["holds"]] for row in view.problem["formulas"]),
            *(f"({self.cases((name, True))})" for name in self.choices),
        ]

    def body(self, d: Definition) -> str:
        formulas = [self.names[name] for name in d.formulas]
        if d.kind in FAILS:
            return syntax.proposition(d.expressions[0], self.variables, self.field)
        if d.kind in _SHAPES:
            return _SHAPES[d.kind].format(*formulas)
        if d.kind in ("and", "or"):
            return joined(AND if d.kind == "and" else OR, formulas)
        *first, text = self.pieces(d)
        if d.kind == "abs":
            return f"{self.field.name}abs {first[0]}"
        for piece in reversed(first):
            text = f"({self.field.name}{d.kind} {piece} {text})"
        return text

    def pieces(self, d: Definition) -> list[str]:
        texts = [
            f"({syntax.expression(e.terms, e.constant, self.variables, self.field)})"
            for e in d.expressions
        ]
        return [*texts, f"(- {texts[0]})"] if d.kind == "abs" else texts

    def fact(self, fact: Fact) -> str:
        if not isinstance(fact, Stated):
            return f"{'~ ' * (not fact[1])}{self.names[fact[0]]}"
        if not fact.kind.startswith("piece"):
            return syntax.proposition(self.view.condition(fact), self.variables, self.field)
        term, piece = (
            self.names[fact.name],
            self.pieces(self.by_name[fact.name])[int(fact.kind.split()[1]) - 1],
        )
        if fact.relation == "=":
            return f"{term} {self.field.equal} {piece}"
        return f"{piece} {'<=' if fact.relation == '>=' else '>='} {term}"

    def cases(self, fact: Fact) -> str:
        return joined(
            OR, [joined(AND, list(map(self.fact, case))) for case in self.view.system.cases[fact]]
        )
