"""Relations between expressions, and formulas of those."""

from __future__ import annotations

from bisect import bisect, bisect_left

from exactlp.errors import InputError
from exactlp.formats.systems.expression import (
    ARROWS,
    CONJUNCTIONS,
    DISJUNCTIONS,
    END,
    NEGATIONS,
    SPELLINGS,
    ExpressionParser,
    is_variable,
)
from exactlp.formats.text.wording import quoted
from exactlp.model.conditions import REVERSED, Linear
from exactlp.model.formulas import Part, Relation

_COMPARISONS = {"Eq": "=", "Ne": "!=", "Le": "<=", "Lt": "<", "Ge": ">=", "Gt": ">"}
# SymPy's names, with the number of arguments where that is fixed.
_CONNECTIVES = {
    "And": ("and", None),
    "Or": ("or", None),
    "Implies": ("implies", 2),
    "Equivalent": ("iff", 2),
    "Xor": ("xor", 2),
    "ITE": ("if", 3),
}
_TRUTHS = {"True": "<=", "true": "<=", "False": "<", "false": "<"}  # as 0 <= 0 and 0 < 0
_AFTER_A_FORMULA = {END, ")", ",", *CONJUNCTIONS, *DISJUNCTIONS, *ARROWS}


class RelationParser(ExpressionParser):
    """From the loosest to the tightest: an arrow, `or`, `and`, `not`."""

    def statement(self) -> list[Part]:
        parts = self._disjunction()
        if (kind := ARROWS.get(self.tokens[self.at])) is None:
            return parts
        self.at += 1
        parts = [self._joined(kind, [parts, self._disjunction()])]
        if self.tokens[self.at] in ARROWS:
            raise InputError("two arrows need brackets, to say which comes first")
        return parts

    def piecewise(self) -> Linear:
        self.at += 1
        self.open_bracket()
        pieces: list[tuple[Linear, str]] = []
        while True:
            self.open_bracket()
            value = self.sum()
            self.expect(",")
            if self.takes(("True",)):
                self.close_bracket()
                self.close_bracket()
                return self.definitions.piecewise(pieces, value)
            pieces.append((value, self.definitions.formula(self.statement())))
            self.close_bracket()
            if not self.takes((",",)):
                raise InputError(
                    "a Piecewise must end with (value, True), to be defined everywhere"
                )

    def _disjunction(self) -> list[Part]:
        choices = [self._conjunction()]
        while self.takes(DISJUNCTIONS):
            choices.append(self._conjunction())
        return choices[0] if len(choices) == 1 else [self._joined("or", choices)]

    def _conjunction(self) -> list[Part]:
        parts = self._negation()
        while self.takes(CONJUNCTIONS):
            parts += self._negation()
        return parts

    def _negation(self) -> list[Part]:
        count = 0
        while self.takes(NEGATIONS):
            count += 1
        parts = self._primary()
        for _ in range(count):
            parts = [self._joined("not", [parts])]
        return parts

    def _primary(self) -> list[Part]:
        token = self.tokens[self.at]
        if self._is_truth(self.at):
            self.at += 1
            return [({}, {_TRUTHS[token]: 0})]
        if self._is_call(self.at):
            self.at += 1
            self.open_bracket()
            parts = [self._comparison(token) if token in _COMPARISONS else self._connective(token)]
        elif token == "(" and self._bracket_holds_a_relation():
            self.open_bracket()
            parts = self.statement()
        else:
            return self._chain()
        self.close_bracket()
        return parts

    def _comparison(self, call: str) -> Part:
        left = self.sum()
        self.expect(",")
        return self._compared(left, _COMPARISONS[call], self.sum())

    def _connective(self, call: str) -> Part:
        (kind, count), arguments = _CONNECTIVES[call], [self.statement()]
        while self.takes((",",)):
            arguments.append(self.statement())
        if count not in (None, len(arguments)):
            raise InputError(f"{call} takes {count} arguments")
        return self._joined(kind, arguments)

    def _joined(self, kind: str, arguments: list[list[Part]]) -> str:
        return self.definitions.define(kind, *map(self.definitions.formula, arguments))

    def _is_truth(self, at: int) -> bool:
        """In lower case the words may be variables too, so they must stand alone."""
        return self.tokens[at] in _TRUTHS and self.tokens[at + 1] in _AFTER_A_FORMULA

    def _is_call(self, at: int) -> bool:
        token = self.tokens[at]
        return (token in _COMPARISONS or token in _CONNECTIVES) and self.tokens[at + 1] == "("

    def _bracket_holds_a_relation(self) -> bool:
        """Other than in the conditions of a Piecewise."""
        pieces: list[bool] = []  # for each open bracket, whether it is within one
        for at in range(self.at, len(self.tokens)):
            token = self.tokens[at]
            if token == "(":
                pieces.append(any(pieces[-1:]) or self.tokens[at - 1] == "Piecewise")
            elif token == ")":
                pieces.pop()
                if not pieces:
                    break
            elif not pieces[-1] and (
                token in SPELLINGS or self._is_call(at) or (token.istitle() and self._is_truth(at))
            ):
                return True
        return False

    def _chain(self) -> list[Part]:
        borders, first_seam = [self.at - 1], len(self.seams)
        parts, spelled = [self.sum()], []
        while self.tokens[self.at] in SPELLINGS:
            spelled.append(self.tokens[self.at])
            borders.append(self.at)
            self.at += 1
            parts.append(self.sum())
        if not spelled:
            raise self.unexpected("an operator or a relation such as <=")
        if "=>" in spelled[1:-1] and set(spelled) != {"=>"}:
            raise InputError("`=>` could mean `>=` or `implies` here; write one of those")
        if "<" in spelled[1:-1] and " <- " in self.text:
            raise InputError("`<-` could be an arrow, or `<` and a minus; write `->`, or `< -`")
        if len(spelled) > 1:
            self._check_middles([*borders, self.at], self.seams[first_seam:])
        signs = [SPELLINGS[sign] for sign in spelled]
        if "!=" in signs and len(signs) > 1:
            raise InputError("`!=` in a chain could mean each pair or only neighbours; use `and`")
        relations = [self._compared(*link) for link in zip(parts, signs, parts[1:])]
        if len(signs) == 2 and parts[1][0] and not parts[0][0] and not parts[2][0]:
            return [*(_as_range(*relations) or relations)]
        return [*relations]

    def _check_middles(self, borders: list[int], seams: list[tuple[int, int]]) -> None:
        """`x >= 0  y >= 0` parses as a chain through `0 y`, and is meant as two relations."""
        tokens, spans = self.tokens, self.spans
        variables = [at for at in range(borders[0] + 1, borders[-1]) if is_variable(tokens[at])]
        is_generated, has_warned = self._is_generated_range(borders, variables), False
        for at, depth in seams:
            k = bisect(borders, at)  # the seam lies between the borders k - 1 and k
            if depth != len(self.open) or not 1 < k < len(borders) - 1:
                continue
            before, here, after = (
                bisect_left(variables, n) for n in (borders[k - 2], at, borders[k + 1])
            )
            gap = self.text[spans[at - 1][1] : spans[at][0]]
            if not (gap and before < here < after):
                continue
            is_wide, advice = gap != " ", "`*` in a product"
            if tokens[at] in ("+", "-"):  # a sign, if it is nearer to what follows
                following = self.text[spans[at][1] : spans[at + 1][0]]
                if "\n" not in gap and len(gap) <= len(following):
                    continue
                is_wide &= tokens[at] == "-" or not following or "\n" in gap
                advice = "one space on each side of a sign in a sum"
            last = tokens[at - 1]
            is_trivial = last[0] in "01" and self.numbers[last] in (0, 1)
            is_trivial &= not (is_generated or tokens[at - 2] in ("/", "^", "**"))
            if has_warned and not (is_wide or is_trivial):
                continue
            has_warned = True
            middle = self.text[spans[borders[k - 1] + 1][0] : spans[borders[k] - 1][1]]
            doubt = (
                f"{quoted(self.vocabulary.as_typed(middle))} could be the end of one relation and "
                "the start of the next"
            )
            advice = f"write `and` between two relations, or {advice}"
            if is_wide or is_trivial:
                raise InputError(f"{doubt}; {advice}")
            self.warn("chain", f"{doubt}, and is read as the middle of a chain; {advice}")

    def _is_generated_range(self, borders: list[int], variables: list[int]) -> bool:
        """As a program prints `-t <= 1 x + 0 y <= t`: like ends, and a factor on every term."""
        left = {self.tokens[at] for at in variables if at < borders[1]}
        right = {self.tokens[at] for at in variables if at > borders[2]}
        middle = [at for at in variables if borders[1] < at < borders[2]]
        signs = {SPELLINGS[self.tokens[at]][0] for at in borders[1:-1]}
        return (
            len(borders) == 4
            and signs in ({"<"}, {">"})
            and left == right
            and len(middle) > 1
            and all(self.tokens[at - 1][0].isdigit() for at in middle)
        )

    def _compared(self, left: Linear, sign: str, right: Linear) -> Relation:
        if right[0] and not left[0]:
            left, sign, right = right, REVERSED.get(sign, sign), left
        terms, side = self.forms.compared(left, right)
        return terms, {sign: side}


def _as_range(first: Relation, second: Relation) -> list[Relation]:
    """One constraint for a lower and an upper side of the same terms; otherwise none."""
    sides = dict(sorted((first[1] | second[1]).items(), reverse=True))
    if [sign[0] for sign in sides] != [">", "<"]:
        return []
    if ">=" in sides and sides[">="] == sides.get("<="):
        sides = {"=": sides[">="]}
    return [(first[0], sides)]
