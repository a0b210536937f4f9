"""Problems that differ from a given one only in the last digits of its long floats."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import TypeVar

from exactlp.arithmetic.numbers import Number, as_fraction, integer_text, magnitude
from exactlp.arithmetic.simplest import DOUBLE_BITS, simplest
from exactlp.formats.text.floats import TRUSTED_DIGITS
from exactlp.formats.text.names import claim_name
from exactlp.model.conditions import (
    Condition,
    Constraint,
    Linear,
    Row,
    Sides,
    Variable,
)
from exactlp.model.matrix import Matrix
from exactlp.model.system import System

_Key = TypeVar("_Key")
_SINGLE_BITS = 24  # of a float32's significand


class LastDigits:
    """Which numbers are long floats, and by what share of its size each is uncertain."""

    def __init__(self, trusted: int) -> None:
        self._trusted, self._is_double = trusted, trusted == TRUSTED_DIGITS
        self.unit = Fraction(1, 10**15 if self._is_double else 10**6)  # a few in the last place
        self.far = Fraction(1, 10**6 if self._is_double else 10**2)  # no change so large is noise
        # To try in turn. A cancellation, or a float solver, may have left five more digits wrong.
        self.shares = [self.unit * step for step in ((1, 100, 10**5) if self._is_double else (1,))]
        self.steep = 10**7 if self._is_double else 10**4  # an optimum's change, per share moved

    def digits(self, value: Number) -> int:
        """The significant digits of a decimal. 0 for a whole double, and for other fractions."""
        top, bottom = value.numerator, value.denominator
        if bottom == 1 and top.bit_length() <= DOUBLE_BITS:
            return 0
        digits, rest = divmod(magnitude(top) * 10 ** bottom.bit_length(), bottom)
        return 0 if rest else len(integer_text(digits).rstrip("0"))

    def is_long(self, value: Number) -> bool:
        return self.digits(value) > self._trusted

    def simplest(self, value: Number) -> Number:
        if (digits := self.digits(value)) <= self._trusted:
            return value
        return simplest(value, DOUBLE_BITS if self._is_double else _SINGLE_BITS, digits)


class Simplified:
    """With the simplest fraction near each long float. `changes` has the largest in each row."""

    def __init__(self, problem: Matrix | System, digits: LastDigits) -> None:
        self._digits = digits
        self.changes: dict[str, Number] = {}
        self.problem = (
            self._matrix(problem) if isinstance(problem, Matrix) else self._system(problem)
        )

    def _matrix(self, matrix: Matrix) -> Matrix:
        return matrix._replace(
            columns=list(map(self._values, matrix.columns, matrix.columns_named()))
        )

    def _system(self, system: System) -> System:
        f, definitions = system.objective, system.definitions.copy()
        simple = system._replace(
            goal=list(map(self._row, system.goal)),
            rows=list(map(self._row, system.rows)),
            variables=[v._replace(sides=self._values(v.sides, v.name)) for v in system.variables],
            objective=f and f._replace(terms=self._values(f.terms, "the objective")),
            definitions=definitions,
        )
        for d in system.formulas.definitions if system.formulas else ():
            definitions.by_name[d.name] = d._replace(of=list(map(self._of, d.of)))
        return simple

    def _row(self, row: Row) -> Row:
        if not isinstance(row, Constraint):
            return row
        return Constraint(
            row.name, self._values(row.terms, row.name), self._values(row.sides, row.name)
        )

    def _of(self, argument: str | Linear) -> str | Linear:
        if isinstance(argument, str):
            return argument
        terms, constant = argument
        return self._values(terms, "a formula"), self._values({0: constant}, "a formula")[0]

    def _values(self, values: Mapping[_Key, Number], name: str) -> dict[_Key, Number]:
        simple = {key: self._digits.simplest(value) for key, value in values.items()}
        if change := max(
            (magnitude(simple[k] - v) for k, v in values.items() if simple[k] is not v), default=0
        ):
            self.changes[name] = max(change, self.changes.get(name, 0))
        return simple


class Loosened:
    """A system whose points each meet the given one, if its long floats move by a share.

    By Oettli and Prager, a row can be mended at x just if it fails by at most the sum of what its
    entries may move, times |x|. That is linear once the signs of x are chosen. They come from the
    bounds, or from a `guess`; without one, the result `lacks_signs` and only serves to find them.
    """

    def __init__(
        self, system: System, digits: LastDigits, share: Fraction, guess: Sequence[Number] | None
    ) -> None:
        self._system, self._guess = system, guess
        self.lacks_signs = False
        self._moves: list[tuple[Condition, dict[int, Number], Number]] = []
        self.most_changes: dict[str, Number] = {}
        rows: list[Constraint] = []
        bounds: dict[str, Sides] = {variable.name: {} for variable in system.variables}
        for condition in system.conditions().values():
            largest = max(map(magnitude, condition.terms.values()), default=1)
            # A float that is tiny beside the rest of its row is what a cancellation left of 0.
            moves = {
                key: magnitude(value) * (1 if magnitude(value) <= share * largest else share)
                for key, value in (*condition.terms.items(), (-1, condition.value))
                if digits.is_long(value)
            }
            halves = [condition]
            if moves:
                self.most_changes[condition.name] = max(moves.values())
                side = moves.pop(-1, 0)
                self._moves.append((condition, moves, side))
                halves = [self._loose(half, moves, side) for half in condition.halves()]
            for terms, relation, value, kind, name in halves:
                if kind == "bound":
                    bounds[name][relation] = value
                else:
                    rows.append(Constraint(str(len(rows)), terms, {relation: value}))
        self.system = System(list(map(Variable, bounds, bounds.values())), rows, system.objective)

    def changes_for(self, point: Sequence[Number]) -> dict[str, Number]:
        """The largest move in each row that a point of the loosened system needs."""
        changes: dict[str, Number] = {}
        for condition, moves, side in self._moves:
            if not condition.holds(point):
                reach = side + sum(move * magnitude(point[j]) for j, move in moves.items())
                used = abs(as_fraction(condition.slack(point))) / reach or Fraction(1)
                changes[condition.name] = used * max([side, *moves.values()])
        return changes

    def _loose(self, half: Condition, moves: Mapping[int, Number], side: Number) -> Condition:
        terms = dict(half.terms)
        for j, move in moves.items():
            if sign := self._sign(j):
                terms[j] += half.direction * sign * move
            else:
                side, self.lacks_signs = side + move, True
        value = half.value - half.direction * side
        return half._replace(terms={j: a for j, a in terms.items() if a}, value=value)

    def _sign(self, j: int) -> int:
        sides = self._system.variables[j].sides
        if sides.get(">=", sides.get("=", -1)) >= 0:
            return 1
        if sides.get("<=", sides.get("=", 1)) <= 0:
            return -1
        return 0 if self._guess is None else 1 if self._guess[j] >= 0 else -1


def with_worst_cost(system: System, moves: Mapping[int, Number]) -> System:
    """The objective gets worse by Σ move · |x|, with a further variable for each |x|."""
    assert system.objective is not None
    f, variables = system.objective, list(system.variables)
    rows, cost = list(system.constraints), dict(f.terms)
    taken = {part.name for parts in (variables, rows) for part in parts}
    for j, move in moves.items():
        cost[k := len(variables)] = move if f.sense == "minimize" else -move
        variables.append(Variable(claim_name(f"|{j}|", taken), {}))
        rows += (Constraint(claim_name(f"|{j}|", taken), {k: 1, j: s}, {">=": 0}) for s in (1, -1))
    return System(variables, rows, f._replace(terms=cost))
