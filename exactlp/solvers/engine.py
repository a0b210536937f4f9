"""What every question is built from: a point, an inner point, a minimum, and an implication."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property, partial
from math import inf
from typing import TYPE_CHECKING

from exactlp.arithmetic.numbers import Number, as_fraction, quotient
from exactlp.errors import Stalled
from exactlp.model.conditions import DIRECTION, NEGATED, Condition, Constraint, Terms, evaluate
from exactlp.model.options import PROGRAM_METHODS, Options
from exactlp.model.proofs import Point, Proof, Sum, conflict_by
from exactlp.model.system import FIRST_BOUND, Edit, System, key_of, number_of
from exactlp.solvers.conflict import irreducible
from exactlp.solvers.homogenising import interior_point, minimum_by_duality
from exactlp.solvers.known_optima import KnownOptima
from exactlp.solvers.routes import ProgramSolver, point_routes
from exactlp.solvers.time_sharing import Entrant, first_to_finish
from exactlp.watch import Watch

if TYPE_CHECKING:
    from exactlp.solvers.simplex.program import Basis
    from exactlp.solvers.simplex.warm_start import WarmStart


class Engine:
    """Solves its own copy of a system, which may be edited between solves.

    A cold solve takes the table of routes. Once `is_warm` is set, each starts from the last basis.
    """

    def __init__(self, system: System, options: Options, watch: Watch) -> None:
        self.system, self.options, self.watch = system._replace(), options, watch
        self.is_warm, self._afresh = False, ProgramSolver(options)
        self._strict: set[int] = set()  # the numbers of members with a strict side
        self._crossed: set[int] = set()  # and of those whose own two sides conflict
        self._edited: dict[int, None] = {}  # since the last program was laid out
        self._witness: Point | None = None  # a feasible point
        self._optima = KnownOptima()
        for number, sides in system.sides():
            if len(sides) > 1 or "<" in sides or ">" in sides:
                self._inspect(number, sides)

    def apply(self, edit: Edit) -> None:
        numbers = [*(FIRST_BOUND + j for j in edit.variables), *edit.rows]
        self._optima.before_edit(self.system, numbers)
        self.system.apply(edit)
        if self._witness is not None and (new := len(self.system.variables) - len(self._witness)):
            self._witness = Point([*self._witness, *[0] * new])
        for number in numbers:
            self._edited[number] = None
            member = self.system.member(number) or Constraint("", {}, {})
            self._inspect(number, member.sides)
            if self._witness is not None and not all(
                c.holds(self._witness) for c in member.conditions()
            ):
                self._witness = None

    def assume(self, number: int, condition: Condition | None) -> None:
        """Make a condition the row with this number. None takes it back."""
        row = condition and Constraint("", condition.terms, {condition.relation: condition.value})
        self.apply(Edit(rows={number: row}))

    def takes_programs(self) -> bool:
        """Whether feasibility is posed as a program, and not as a cone."""
        if self.options.method != "auto":
            return self.options.method in PROGRAM_METHODS
        return self.is_warm or not point_routes(self.system, self.options)[0]

    def point(self, extra: Sequence[Condition] = ()) -> Proof:
        """A feasible point, or a conflict. There the extra conditions have the numbers ~0, ~1, ...

        As a program, it maximises a margin up to 1 that every strict condition keeps. If there is
        no margin, the dual weighs some strict condition, and is a conflict.
        """
        with self._assuming(extra):
            if self._witness is not None:
                return Proof("feasible", self._witness)
            try:
                found = first_to_finish(self._routes_to_a_point(), self.watch)
            except Stalled:
                found = self.interior(self._last_resort())
        if found.is_conflict:
            return found
        self._witness = found.point
        return Proof("feasible", found.point)

    def _routes_to_a_point(self) -> list[Entrant[Proof]]:
        as_program = partial(self._by_program, None)
        if self.is_warm or self.options.method != "auto":
            return [Entrant(as_program if self.takes_programs() else self.interior)]
        is_a_cone, seconds = point_routes(self.system, self.options)
        if is_a_cone:
            return [Entrant(self.interior), Entrant(as_program, seconds)]
        by_long_steps = partial(self.interior, self.options._replace(method="long-step"))
        return [Entrant(as_program), *[Entrant(by_long_steps, seconds)] * (seconds < inf)]

    def interior(self, options: Options | None = None) -> Proof:
        """A point in the relative interior, with multipliers on the implied equalities."""
        size, conditions = len(self.system.variables), self.system.conditions()
        return self._crossing() or interior_point(
            size, conditions, options or self.options, self.watch
        )

    def minimise(self, cost: Terms) -> Proof:
        """Over the closure first, and then what strict conditions change."""
        if known := self._optima.find(self.system, cost):
            return known
        closure = self._over_the_closure(cost)
        if closure.is_conflict or self._meets_the_strict(closure.point):
            if closure.claim == "optimal" and "_start" in vars(self):
                self._optima.add(cost, closure, self._start.bookmark())
            return closure
        if (inside := self.point()).is_conflict:
            return inside
        if closure.claim == "unbounded":
            return closure._replace(point=inside.point)
        dual = closure.multipliers
        if not self._is_strict(dual):
            # By complementary slackness. The row cost ≤ minimum would bring in a very long number.
            face = self.point([self.system.condition(key).with_relation("=") for key in dual])
            if not face.is_conflict:
                return closure._replace(point=face.point)
            dual = self._with_strict_part(dual, face.multipliers)
        return Proof("approached", inside.point, dual, closure.point)

    def lower_bound(self, cost: Terms, wanted: Number) -> tuple[Number, Sum] | None:
        """A bound on the cost that is at least this, and its proof, if they come cheaply."""
        if not self._starts_warm() or self._crossed:
            return None
        start = self._posed(cost)
        found = start.lower_bound(wanted, self.watch)
        return found and (found[0], start.layout.sum_of(start.layout.nonzeros(found[1])))

    def last_basis(self) -> Basis:
        """That of the last program, if its route had one."""
        return self._start.basis()

    def start_near(self, point: Point, is_feasible: bool) -> None:
        """Be warm from the start, at a point that should be nearly optimal."""
        self.is_warm, self._witness = True, point if is_feasible else None
        self._posed({}).start_near(point)

    def decide(self, target: Condition, witness: Point) -> Sum | Point:
        """The proof of an inequality, or a feasible point where it fails. `witness` is feasible."""
        if not target.holds(witness):
            return witness
        if self.takes_programs() and (found := self._by_least_slack(target, witness)) is not None:
            if isinstance(found, Point):
                self._witness = found
            return found
        negation = target.with_relation(NEGATED[target.relation])
        if not (outcome := self.point([negation])).is_conflict:
            return outcome.point
        used = {k: negation if k < 0 else self.system.condition(k) for k in outcome.multipliers}
        factors = irreducible(used, outcome.multipliers, self.watch)
        own = factors.pop(min(factors))  # the negation's. When it is 1, the others prove the target
        return Sum({key: quotient(factor, own) for key, factor in factors.items()})

    def _by_least_slack(self, target: Condition, inside: Point) -> Sum | Point | None:
        """Minimising keeps the basis feasible. None if a strict target is just met."""
        cost = {j: target.direction * entry for j, entry in target.terms.items()}
        floor = target.direction * target.value
        if (found := self.lower_bound(cost, floor)) is None:
            claim, point, multipliers, ray = self._over_the_closure(cost)
            if claim == "unbounded":
                length = as_fraction(target.slack(inside)) // as_fraction(-evaluate(cost, ray)) + 1
                return Point(x + length * rate for x, rate in zip(inside, ray))
            if not target.holds(point) and self._meets_the_strict(point):
                return point
            if (least := evaluate(cost, point)) < floor:  # so it also fails a little way inside
                parts = (
                    as_fraction(evaluate(cost, inside) - least) // as_fraction(floor - least) + 1
                )
                return Point(
                    as_fraction(x + (parts - 1) * y) / parts for x, y in zip(inside, point)
                )
            found = least, multipliers
        least, proof = found
        is_proof = least > floor or not target.is_strict or self._is_strict(proof)
        return proof if is_proof else None

    def _over_the_closure(self, cost: Terms) -> Proof:
        options = self.options
        if options.method in ("auto", *PROGRAM_METHODS):
            try:
                return self._by_program(cost)
            except Stalled:
                options = self._last_resort()
        size, conditions = len(self.system.variables), self.system.conditions()
        return self._crossing() or minimum_by_duality(size, conditions, cost, options, self.watch)

    def _by_program(self, cost: Terms | None) -> Proof:
        """With no cost, for the greatest margin. Raises Stalled when no route is left."""
        if conflict := self._crossing():
            return conflict
        start, size = self._posed(cost), len(self.system.variables)
        found = start.solve(
            self.watch,
            partial(self._afresh.solve, watch=self.watch),
            self._starts_warm(),
        )
        if found.is_conflict or (cost is None and self._strict and not found.point[size]):
            return conflict_by(found.multipliers)
        del found.point[size:], found.toward[size:]  # the margin
        if not self._strict:
            self._witness = found.point
        return found

    def _posed(self, cost: Terms | None) -> WarmStart:
        if "_start" in vars(self) and self._start.layout.can_follow():
            self._start.layout.follow(self._edited)
        else:
            vars(self).pop("_start", None)
        self._edited.clear()
        layout, wants_margin = self._start.layout, cost is None and bool(self._strict)
        layout.cost = cost or {}
        if (margin := layout.margin) is not None:
            layout.cost = {margin: -1} if wants_margin else layout.cost
            if layout.bounds.get(margin) != (0, wants_margin):
                layout.set_bounds(margin, (0, int(wants_margin)))
        return self._start

    @cached_property
    def _start(self) -> WarmStart:
        from exactlp.solvers.simplex.warm_start import WarmStart

        return WarmStart(self.system, not self.options.no_floats)

    def _starts_warm(self) -> bool:
        return self.is_warm and self.options.method in ("auto", "basis")

    def _last_resort(self) -> Options:
        """While handling Stalled: long steps in integers, and then the paper's algorithm."""
        if self.options.method != "auto":
            raise  # a named method never hands over
        return self.options._replace(no_floats=True)

    @contextmanager
    def _assuming(self, conditions: Sequence[Condition]) -> Iterator[None]:
        for position, condition in enumerate(conditions):
            self.assume(~position, condition)
        try:
            yield
        finally:
            for position in range(len(conditions)):
                self.assume(~position, None)

    def _inspect(self, number: int, sides: dict[str, Number]) -> None:
        is_strict = "<" in sides or ">" in sides
        (self._strict.add if is_strict else self._strict.discard)(number)
        self._crossed.discard(number)
        if len(sides) > 1:
            lower, upper = (sides[relation] for relation in DIRECTION if relation in sides)
            if lower > upper or (is_strict and lower == upper):
                self._crossed.add(number)

    def _crossing(self) -> Proof | None:
        member = self.system.member(number := min(self._crossed)) if self._crossed else None
        return member and conflict_by({key_of(number, relation): 1 for relation in member.sides})

    def _meets_the_strict(self, point: Point) -> bool:
        members = filter(None, map(self.system.member, self._strict))
        return all(c.holds(point) for member in members for c in member.conditions())

    def _is_strict(self, factors: Sum) -> bool:
        keys = (key for key in factors if number_of(key) in self._strict)
        return any(self.system.condition(key).is_strict for key in keys)

    def _with_strict_part(self, dual: Sum, conflict: Sum) -> Sum:
        """Add a little of the optimal face's conflict, whose sum is 0 and strict, to the dual."""
        change = {key: as_fraction(factor) for key, factor in conflict.items() if key >= 0}
        for position, key in enumerate(dual):
            on_the_face = as_fraction(conflict.get(key_of(~position, "="), 0))
            change[key] = change.get(key, 0) + self.system.condition(key).direction * on_the_face
        divisor = 1 + max((abs(change[k]) // abs(as_fraction(dual[k])) for k in dual), default=0)
        return Sum({k: as_fraction(dual.get(k, 0)) + step / divisor for k, step in change.items()})
