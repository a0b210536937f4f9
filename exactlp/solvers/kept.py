"""A system that is edited between questions, and keeps its basis from one to the next."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from itertools import count

from exactlp.arithmetic.numbers import Number, as_fraction
from exactlp.errors import Stalled
from exactlp.model.conditions import (
    DIRECTION,
    Condition,
    Conflict,
    Minimum,
    Multipliers,
    Point,
    evaluate,
)
from exactlp.model.options import Options
from exactlp.model.system import Constraint, Sides, System, Terms, Variable
from exactlp.solvers.engine import Engine
from exactlp.solvers.feasibility import crossed_sides
from exactlp.solvers.routes import solve_program
from exactlp.solvers.simplex.editable import FREE, Editable, Factors, Proved
from exactlp.solvers.simplex.program import Unbounded
from exactlp.solvers.simplex.warm_start import Warm
from exactlp.watch import Watch

_MARGIN = 0  # the program's first column, which every strict condition keeps
_FIRST_BOUND = 1 << 60  # keys of bounds follow those of all constraints
_LEAST_IDLE_ROWS = 100


class Kept(Engine):
    """A *member* is a constraint or a variable. Its two conditions have the keys k and k + 1.

    A removed row stays in the program without bounds, where the same terms can use it again.
    """

    conditions: dict[int, Condition]

    def __init__(self, system: System, options: Options, watch: Watch) -> None:
        super().__init__(0, {}, options, watch)
        self._is_warm = options.method in ("auto", "basis")
        self._next = count(0, 2)
        self._strict: set[int] = set()
        self._crossed: set[int] = set()
        self._waiting: dict[int, None] = {}  # members that are not yet in the program
        self._witness: list[Number] | None = None  # a feasible point
        self._start_program()
        for variable in system.variables:
            self.add_variable(variable)
        self.members = [self.add(constraint) for constraint in system.constraints]

    def add_variable(self, variable: Variable) -> None:
        self.size += 1
        self._program.add_column()
        self._witness = None if self._witness is None else [*self._witness, 0]
        self.set_bounds(self.size - 1, variable)

    def set_bounds(self, j: int, variable: Variable) -> None:
        self.remove(member := _FIRST_BOUND + 2 * j)
        self._enter(member, "bound", variable.name, {j: 1}, variable.sides)

    def add(
        self, constraint: Constraint, member: int | None = None, kind: str = "constraint"
    ) -> int:
        """Returns the member, which may be one that was removed."""
        member = next(self._next) if member is None else member
        self._enter(member, kind, *constraint)
        return member

    def remove(self, member: int) -> None:
        self._crossed.discard(member)
        self._waiting.pop(member, None)
        for key in (member, member + 1):
            self.conditions.pop(key, None)
            self._strict.discard(key)
        for k, name in self._places.pop(member, ()):
            self._program.set_bounds(k, FREE)
            del self._owners[k]
            if k < 0:
                self._idle.setdefault(name, []).append(k)
                self._idle_count += 1

    def point(self, extra: Sequence[Condition] = ()) -> Point | Conflict:
        if not self._is_warm:
            return super().point(extra)
        members = [self.add(Constraint("", c.terms, {c.relation: c.value})) for c in extra]
        try:
            outcome = self._point()
        finally:
            for member in members:
                self.remove(member)
        if isinstance(outcome, Point) or not extra:
            return outcome
        keys = {member: ~position for position, member in enumerate(members)}
        return Conflict({keys.get(k, k): factor for k, factor in outcome.multipliers.items()})

    def closure(self, cost: Terms) -> Minimum | Conflict | Unbounded:
        try:
            outcome = self._solve({j + 1: c for j, c in cost.items()}, margin=0)
        except Stalled:
            return super().closure(cost)
        if isinstance(outcome, Unbounded):
            return Unbounded(outcome.point[1:], outcome.ray[1:])
        if isinstance(outcome, Conflict):
            return outcome
        if not self._strict:
            self._witness = outcome.point[1:]
        return Minimum(outcome.point[1:], outcome.multipliers)

    def start_near(self, point: list[Number], is_feasible: bool) -> None:
        self._pose({}, margin=0)
        self._warm.start_near([0, *point])
        self._witness = point if is_feasible else None

    def lower_bound(self, cost: Terms, wanted: Number) -> tuple[Number, Multipliers] | None:
        """A bound on the cost that is at least this, and its proof, if they come cheaply."""
        if not self._is_warm or self._crossed:
            return None
        self._pose({j + 1: c for j, c in cost.items()}, margin=0)
        found = self._warm.lower_bound(wanted, self.watch)
        return found and (found[0], self._multipliers(found[1]))

    def meets_the_strict(self, point: Sequence[Number]) -> bool:
        return all(self.conditions[k].holds(point) for k in self._strict)

    def decide(self, target: Condition, witness: Point) -> Multipliers | Point:
        """By minimising its slack, which leaves the basis feasible."""
        if not (self._is_warm and target.holds(witness.values)):
            return super().decide(target, witness)
        cost = {j: target.direction * entry for j, entry in target.terms.items()}
        floor, inside = target.direction * target.value, witness.values
        if (found := self.lower_bound(cost, floor)) is None:
            outcome = self.closure(cost)
            assert not isinstance(outcome, Conflict)
            if isinstance(outcome, Unbounded):
                length = (
                    as_fraction(target.slack(inside)) // as_fraction(-evaluate(cost, outcome.ray))
                    + 1
                )
                return self._found([x + length * r for x, r in zip(inside, outcome.ray)])
            least = evaluate(cost, outcome.point)
            if not target.holds(outcome.point) and self.meets_the_strict(outcome.point):
                return self._found(outcome.point)
            if least < floor:  # so it also fails a little way towards the witness
                parts = (
                    as_fraction(evaluate(cost, inside) - least) // as_fraction(floor - least) + 1
                )
                return self._found(
                    [
                        as_fraction(x + (parts - 1) * y) / parts
                        for x, y in zip(inside, outcome.point)
                    ]
                )
            found = least, outcome.multipliers
        least, proof = found
        if least > floor or not target.is_strict or not self._strict.isdisjoint(proof):
            return proof
        return super().decide(target, witness)

    def _found(self, point: list[Number]) -> Point:
        self._witness = point
        return Point(point, {})

    def _point(self) -> Point | Conflict:
        if self._witness is not None:
            return Point(self._witness, {})
        try:
            outcome = self._solve(
                {_MARGIN: -1} if self._strict else {}, margin=int(bool(self._strict))
            )
        except Stalled:
            return super().point()
        assert not isinstance(outcome, Unbounded)
        if isinstance(outcome, Conflict) or (self._strict and not outcome.point[_MARGIN]):
            return Conflict(outcome.multipliers)
        return self._found(outcome.point[1:])

    def _solve(self, cost: Terms, margin: int) -> Minimum | Conflict | Unbounded:
        """Raises Stalled where the answer must be found afresh."""
        if not self._is_warm:
            raise Stalled("the named method keeps nothing")
        if self._crossed:
            return Conflict({min(self._crossed): 1, min(self._crossed) + 1: 1})
        self._pose(cost, margin)
        outcome = self._warm.solve(
            self.watch, lambda program: solve_program(program, self.options, self.watch)
        )
        if not isinstance(outcome, Proved):
            return outcome
        multipliers = self._multipliers(outcome.factors)
        return (
            Conflict(multipliers) if outcome.point is None else Minimum(outcome.point, multipliers)
        )

    def _pose(self, cost: Terms, margin: int) -> None:
        if self._idle_count > _LEAST_IDLE_ROWS + 2 * (len(self._program.rows) - self._idle_count):
            self._waiting = dict.fromkeys([*self._places, *self._waiting])
            self._start_program()
        for member in self._waiting:
            self._place(member)
        self._waiting.clear()
        self._program.cost = cost
        if self._program.bounds[_MARGIN] != (0, margin):
            self._program.set_bounds(_MARGIN, (0, margin))

    def _multipliers(self, factors: Factors) -> Multipliers:
        multipliers, owners = {}, self._owners
        for k, factor in factors.items():
            if k != _MARGIN:
                lower, upper = owners[k]
                if factor > 0 or lower == upper:
                    multipliers[lower] = factor
                else:
                    multipliers[upper] = -factor
        return multipliers

    def _start_program(self) -> None:
        self._program = Editable()
        for _ in range(1 + self.size):
            self._program.add_column()
        self._warm = Warm(self._program, not self.options.no_floats)
        self._places: dict[int, list[tuple[int, Hashable]]] = {}  # a member's variables there
        self._owners: dict[int, tuple[int, int]] = {}  # the keys of a variable's two bounds
        self._idle: dict[Hashable, list[int]] = {}
        self._idle_count = 0

    def _enter(self, member: int, kind: str, name: str, terms: Terms, sides: Sides) -> None:
        own = [Condition(terms, r, sides[r], kind, name) for r in DIRECTION if r in sides]
        for key, condition in enumerate(own, member):
            self.conditions[key] = condition
            if condition.is_strict:
                self._strict.add(key)
            if self._witness is not None and not condition.holds(self._witness):
                self._witness = None
        if len(own) == 2 and crossed_sides(own):
            self._crossed.add(member)
        elif own:
            self._waiting[member] = None

    def _place(self, member: int) -> None:
        keys = [key for key in (member, member + 1) if key in self.conditions]
        places = self._places[member] = []
        for group in [keys] if self._strict.isdisjoint(keys) else [[key] for key in keys]:
            first, last = self.conditions[group[0]], self.conditions[group[-1]]
            terms = {j + 1: entry for j, entry in first.terms.items()}
            if first.is_strict:
                terms[_MARGIN] = -first.direction
            name = None if first.kind == "bound" else frozenset(terms.items())
            if first.kind == "bound":
                k = next(iter(terms))
            elif self._idle.get(name):
                k, self._idle_count = self._idle[name].pop(), self._idle_count - 1
            else:
                k = self._program.add_row(terms)
            lower = None if "<" in first.relation else first.value
            self._program.set_bounds(k, (lower, None if ">" in last.relation else last.value))
            self._owners[k] = (
                -1 if lower is None else group[0],
                -1 if ">" in last.relation else group[-1],
            )
            places.append((k, name))
