"""The CPLEX LP format: from sections of tokens to a system."""

from __future__ import annotations

import re
from collections.abc import Iterable
from contextlib import suppress

from exactlp.arithmetic.numbers import Number
from exactlp.errors import InputError
from exactlp.formats.systems.bounds import (
    INFINITY_WORDS,
    Bounds,
    is_plain,
    side_value,
    sides_between,
)
from exactlp.formats.systems.cplex_lp_tokens import RELATIONS, Section, is_name, is_number, unmarked
from exactlp.formats.systems.dialects import GLPK_CONSTANT, dialect_of
from exactlp.formats.text.names import claim_name, without_repeats
from exactlp.formats.text.number import checked
from exactlp.formats.text.source import Source
from exactlp.formats.text.wording import listed, quoted
from exactlp.model.conditions import Constraint, Objective, Terms
from exactlp.model.system import System

_PLAIN_RELATIONS = (">=", "<=", "=")
_SIGNS = ("+", "-")
_TAIL_CHARACTERS = 100  # of a file, in which an End that a comment swallowed is looked for


def parse(source: Source, sections: Iterable[Section], dialect: str | None) -> System:
    return _Reader(source, dialect).read(sections)


class _PlainNumbers(dict[tuple[str, str], Number | None]):
    """By sign and token. None for any token that is not a sound number without a letter."""

    def __init__(self, source: Source) -> None:
        self._numbers = source.numbers

    def __missing__(self, key: tuple[str, str]) -> Number | None:
        sign, token = key
        value = None
        if is_number(token) and is_plain(token):
            with suppress(InputError):
                value = self._numbers["-" + token if sign == "-" else token]
        self[key] = value
        return value


class _Reader:
    def __init__(self, source: Source, dialect: str | None) -> None:
        self.source, self.dialect = source, dialect
        self.columns: dict[str, int] = {}
        self.objective: Objective | None = None
        self.constraints: list[Constraint] = []  # called "" while unnamed
        self.only_bounded: list[str] = []
        self.bounds = Bounds()
        self.binary: set[int] = set()
        self.upper_lines: dict[int, int] = {}
        self._plain = _PlainNumbers(source)

    def read(self, sections: Iterable[Section]) -> System:
        previous = ""
        for section in sections:
            self.source.line = section.line
            if previous == "end" or (section.kind == "end" and section.peek()):
                raise InputError("there is more after End, which would be dropped")
            if previous in ("generals", "binaries") and section.heading in self.columns:
                raise InputError(
                    f"{quoted(unmarked(section.heading))} could be a variable or a section; "
                    "rename it"
                )
            try:
                self._read_section(section, first=not previous)
            except InputError as error:
                raise self.source.error(error, section.lines[section.at]) from None
            previous = section.kind
        if previous != "end":
            self._miss_the_end()
        if self.only_bounded:
            self.source.notes.append(f"in Bounds, but in no row: {listed(self.only_bounded)}")
        names = {unmarked(name): j for name, j in self.columns.items()}
        self._complete_bounds(list(names))
        return System(self.bounds.variables(names), self._named(), self._whole_objective())

    def _miss_the_end(self) -> None:
        source, cause = self.source, "there is no End line, so the file may be cut short"
        is_swallowed = (
            source.text[-_TAIL_CHARACTERS:].rstrip().lower().endswith(" end")
        )  # by a comment
        if is_swallowed or (dialect_of(source) and not source.options.dialect):
            raise source.ambiguous(f"{cause}; add one if it is whole", 0)
        source.warn("end", cause, 0)

    def _whole_objective(self) -> Objective | None:
        """GLPK's own reader takes no constant, so its writer puts it in a comment."""
        source, objective = self.source, self.objective
        if objective and self.dialect == "glpk" and (said := re.search(GLPK_CONSTANT, source.text)):
            source.line = source.line_at(said.start(1))
            source.notes.append(f"the objective's constant is in the comment on line {source.line}")
            if objective.constant:
                raise InputError("the objective has a constant already; remove one of the two")
            return objective._replace(constant=source.numbers[said[1]])
        return objective

    def _read_section(self, section: Section, first: bool) -> None:
        kind = section.kind
        if kind in ("minimize", "maximize"):
            if not first:
                raise InputError("the objective comes first, and there can be only one")
            self._read_objective(section)
        while section.peek():
            self.source.line = section.lines[section.at]
            if kind == "constraints":
                if not self._take_plain_constraint(section):
                    self._read_constraint(section)
            elif kind == "bounds":
                if not self._take_plain_bounds(section):
                    self._read_bound(section)
            elif kind in ("generals", "binaries"):
                j = self._variable(section)
                self.bounds.integer.add(j)
                if kind == "binaries":
                    self.binary.add(j)
            else:
                raise InputError(f"{kind} are not supported")

    def _read_objective(self, section: Section) -> None:
        _label(section)
        terms, constant = self._sum(section)
        if section.peek():
            raise section.unexpected("+, - or Subject To")
        sense = section.kind
        self.objective = Objective(
            "maximize" if sense == "maximize" else "minimize", terms, constant
        )

    def _take_plain_constraint(self, section: Section) -> bool:
        """`name: 2 x - y <= 3` in known variables, as programs write most rows."""
        tokens, at, columns, plain = section.tokens, section.at + 2, self.columns, self._plain
        if tokens[at - 1] != ":" or not is_name(name := tokens[at - 2]):
            return False
        terms: Terms = {}
        while (sign := tokens[at]) in _SIGNS or not terms:
            at += sign in _SIGNS
            value: Number | None = -1 if sign == "-" else 1
            if (j := columns.get(tokens[at])) is None:
                value, at = plain["-" if sign == "-" else "", tokens[at]], at + 1
                j = columns.get(tokens[at])
            if j is None or j in terms or not value:
                return False
            terms[j], at = value, at + 1
        relation, sign = tokens[at], tokens[at + 1] if tokens[at + 1] in _SIGNS else ""
        at += 3 if sign else 2
        if relation not in _PLAIN_RELATIONS or (side := plain[sign, tokens[at - 1]]) is None:
            return False
        if tokens[at + 1] != ":" or not is_name(tokens[at]):
            return False
        self.constraints.append(Constraint(name, terms, {relation: side}))
        section.at = at
        return True

    def _take_plain_bounds(self, section: Section) -> bool:
        """`1 <= x <= 2`, for a known variable that has no bound yet."""
        low, first, name, second, high = section.tokens[section.at : section.at + 5]
        j, bounds = self.columns.get(name), self.bounds
        if not first == second == "<=" or j is None or j in bounds.lower or j in bounds.upper:
            return False
        lower, upper = self._plain["", low], self._plain["", high]
        if lower is None or upper is None:
            return False
        bounds.lower[j], bounds.upper[j], self.upper_lines[j] = lower, upper, self.source.line
        section.at += 5
        return True

    def _read_constraint(self, section: Section) -> None:
        line, name = self.source.line, _label(section)
        stated = self._range_start(section)
        terms, constant = self._sum(section)
        if stated and section.lines[section.at] != stated[0][2]:
            # Otherwise `2 <= x` and a next line `- y <= 3` would merge into one range.
            raise InputError("a number may stand left of the terms only in a range on one line")
        direction = self._relation(section)
        if stated and (not direction or direction != -stated[0][1]):
            raise InputError("a range is written `lower <= terms <= upper`")
        stated.append((_signed_number(section), direction, line))
        if section.peek() == "->":
            raise section.unexpected("")
        if not section.starts_a_line() and section.peek(1) != ":":
            raise section.unexpected("the end of the line: only a number may stand on the right")
        sides: dict[int, Number | None] = {}
        for text, direction, _ in stated:
            value = side_value(text, direction, self.source)
            if value is not None and constant:
                value = checked(value - constant)
            sides |= dict.fromkeys((direction,) if direction else (-1, 1), value)
        self.constraints.append(Constraint(name, terms, sides_between(sides.get(-1), sides.get(1))))

    def _range_start(self, section: Section) -> list[tuple[str, int, int]]:
        """The text, direction and line of the `2 <=` that opens a range, if one does."""
        at = int(section.peek() in _SIGNS)
        if section.peek(at + 1) not in RELATIONS or not _is_value(section.peek(at)):
            return []
        right = at + 2 + (section.peek(at + 2) in _SIGNS)
        after = section.at + right + 1
        if _is_value(section.peek(right)) and (
            not section.tokens[after] or section.lines[after] != section.lines[after - 1]
        ):
            return []  # `0 >= -1`: a row without variables
        line = section.lines[section.at]
        return [(_signed_number(section), -self._relation(section), line)]

    def _relation(self, section: Section) -> int:
        token = section.peek()
        if token not in RELATIONS:
            raise section.unexpected("+, - or a relation such as <=")
        if token in ("<", ">") and section.kind == "constraints":
            self.source.warn(
                "strict",
                f"`{token}` means `{token}=` in CPLEX LP; for strict rows use an .ineq file",
            )
        section.at += 1
        return RELATIONS[token]

    def _sum(self, section: Section) -> tuple[Terms, Number]:
        tokens, numbers, columns = section.tokens, self.source.numbers, self.columns
        terms: Terms = {}
        constant: Number = 0
        if not tokens[section.at] or tokens[section.at] in RELATIONS:
            return terms, constant
        while True:
            sign = _sign(section)
            value: Number = -1 if sign else 1
            if has_number := is_number(tokens[section.at]):
                value = numbers[sign + tokens[section.at]]
                section.at += 1
                section.at += tokens[section.at] == "*" and is_name(tokens[section.at + 1])
            if is_name(name := tokens[section.at]):
                j = columns.setdefault(name, len(columns))
                terms[j] = checked(terms[j] + value) if j in terms else value
                section.at += 1
            elif has_number:
                constant = checked(constant + value)
            else:
                raise section.unexpected("a number or a variable")
            if tokens[section.at] == "*":
                raise InputError("a product after a variable: quadratic terms are not supported")
            if tokens[section.at] not in _SIGNS:
                return {j: a for j, a in terms.items() if a}, constant

    def _variable(self, section: Section) -> int:
        name = section.peek()
        if not is_name(name):
            raise section.unexpected("a variable")
        section.at += 1
        return self.columns.setdefault(name, len(self.columns))

    def _read_bound(self, section: Section) -> None:
        stated = []
        if section.peek() in _SIGNS or (
            _is_value(section.peek()) and section.peek() not in self.columns
        ):
            stated.append((_signed_number(section), -self._relation(section)))
        name = unmarked(section.peek())
        if section.peek() not in self.columns:
            self.only_bounded.append(name)
        j = self._variable(section)
        if not stated and section.peek().lower() == "free":
            section.at += 1
            stated = [("-inf", -1)] if self._keeps_upper(name, j) else [("-inf", -1), ("inf", 1)]
        elif not stated or section.peek() in RELATIONS:
            direction = self._relation(section)
            if stated and (not direction or direction != -stated[0][1]):
                raise InputError("two bounds are written `lower <= variable <= upper`")
            stated.append((_signed_number(section), direction))
        for text, direction in stated:
            value = side_value(text, direction, self.source)
            for side in (direction,) if direction else (-1, 1):
                self._set_bound(name, j, side, value)

    def _keeps_upper(self, name: str, j: int) -> bool:
        """CBC writes `x <= 5` and then `x Free` for a variable with no lower bound."""
        if self.bounds.upper.get(j) is None:
            return False
        if self.dialect is None:
            raise self.source.ambiguous(
                f"`free` lifts the upper bound on {quoted(name)} for CPLEX, but not for CBC; "
                "pass --dialect cplex or --dialect cbc"
            )
        return self.dialect == "cbc"

    def _set_bound(self, name: str, j: int, direction: int, value: Number | None) -> None:
        side = self.bounds.upper if direction > 0 else self.bounds.lower
        if side.get(j) not in (None, value):
            self.source.warn("bound", f"this bound on {quoted(name)} replaces an earlier one")
        side[j] = value
        if direction > 0:
            self.upper_lines[j] = self.source.line

    def _complete_bounds(self, names: list[str]) -> None:
        lower, upper = self.bounds.lower, self.bounds.upper
        if self.dialect == "ortools":  # it writes every finite bound, 0 too
            lower |= dict.fromkeys(upper.keys() - lower.keys())
        for j, value in upper.items():
            if value is not None and value < 0 and j not in lower:
                message = (
                    f"{quoted(names[j])} has a negative upper bound, but keeps the default lower "
                    "bound 0; write `-inf <=` before it to lift that"
                )
                self.source.warn("negative upper", message, self.upper_lines[j])
        for j in self.binary:
            low, high = lower.get(j), upper.get(j)
            lower[j] = 0 if low is None else max(low, 0)
            upper[j] = 1 if high is None else min(high, 1)

    def _named(self) -> list[Constraint]:
        """Gurobi lets rows share a name. The later ones get their position added."""
        labels = [unmarked(row.name) for row in self.constraints]
        names, taken = without_repeats(labels), set(labels)
        if renamed := [name for name, label in zip(names, labels) if name != label]:
            self.source.notes.append(f"rows that repeat a name are renamed: {listed(renamed)}")
        names = [name or claim_name(f"c{k}", taken) for k, name in enumerate(names, 1)]
        rows = zip(names, self.constraints)
        return [row if name is row.name else row._replace(name=name) for name, row in rows]


def _label(section: Section) -> str:
    name = section.peek()
    if section.peek(1) != ":" or not (is_name(name) or is_number(name)):
        return ""
    section.at += 2
    return name


def _sign(section: Section) -> str:
    negative = False
    while (token := section.tokens[section.at]) in _SIGNS:
        negative ^= token == "-"
        section.at += 1
    return "-" if negative else ""


def _is_value(token: str) -> bool:
    return is_number(token) or token.lower() in INFINITY_WORDS


def _signed_number(section: Section) -> str:
    sign, token = _sign(section), section.peek()
    if not _is_value(token):
        raise section.unexpected("a number")
    section.at += 1
    return sign + token
