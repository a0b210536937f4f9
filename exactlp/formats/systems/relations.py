"""Relations between linear expressions: chains and conjunctions, to constraints."""

from __future__ import annotations

from typing import TypeAlias

from exactlp.formats.systems.expression import CONJUNCTIONS, Coefficients, ExpressionParser, Linear
from exactlp.linear.model import REVERSED, Sides

Relation: TypeAlias = tuple[Coefficients, Sides]

SPELLINGS = {
    "<": "<", "<=": "<=", "=<": "<=", ">": ">", ">=": ">=", "=>": ">=", "=": "=", "==": "=",
}  # fmt: skip
_SYMPY_CALLS = {"Eq": "=", "Le": "<=", "Lt": "<", "Ge": ">=", "Gt": ">"}


class RelationParser(ExpressionParser):
    def conjunction(self) -> list[Relation]:
        relations = self._conjunct()
        while self.tokens[self.at] in CONJUNCTIONS:
            self.at += 1
            relations += self._conjunct()
        return relations

    def _conjunct(self) -> list[Relation]:
        token = self.tokens[self.at]
        if token in _SYMPY_CALLS and self.tokens[self.at + 1] == "(":
            self.at += 1
            self.open_bracket()
            left = self.sum()
            self.expect(",")
            relations = [self._compared(left, _SYMPY_CALLS[token], self.sum())]
        elif token == "(" and self._bracket_holds_a_relation():
            self.open_bracket()
            relations = self.conjunction()
        else:
            return self._chain()
        self.close_bracket()
        return relations

    def _bracket_holds_a_relation(self) -> bool:
        depth = 0
        for at in range(self.at, len(self.tokens)):
            token = self.tokens[at]
            if token in SPELLINGS or (token in _SYMPY_CALLS and self.tokens[at + 1] == "("):
                return True
            depth += (token == "(") - (token == ")")
            if not depth:
                break
        return False

    def _chain(self) -> list[Relation]:
        parts, signs = [self.sum()], []
        while sign := SPELLINGS.get(self.tokens[self.at]):
            self.at += 1
            signs.append(sign)
            parts.append(self.sum())
        if not signs:
            raise self.unexpected("an operator or a relation such as <=")
        relations = [self._compared(*link) for link in zip(parts, signs, parts[1:])]
        if len(signs) == 2 and parts[1][0] and not parts[0][0] and not parts[2][0]:
            return _as_range(*relations) or relations
        return relations

    def _compared(self, left: Linear, sign: str, right: Linear) -> Relation:
        if right[0] and not left[0]:
            left, sign, right = right, REVERSED[sign], left
        terms = dict(left[0])
        for name, value in right[0].items():
            terms[name] = self.bounded(terms[name] - value) if name in terms else -value
        return terms, {sign: self.bounded(right[1] - left[1]) if left[1] else right[1]}


def _as_range(first: Relation, second: Relation) -> list[Relation]:
    """One constraint for a lower and an upper side of the same terms; otherwise none."""
    sides = dict(sorted((first[1] | second[1]).items(), reverse=True))
    if [sign[0] for sign in sides] != [">", "<"]:
        return []
    if ">=" in sides and sides[">="] == sides.get("<="):
        sides = {"=": sides[">="]}
    return [(first[0], sides)]
