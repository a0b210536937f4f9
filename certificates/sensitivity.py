"""The claim `sensitivity`: how far a side or a cost can move while the duals or the point stay.

A member is a constraint or a variable. Its activity is the value of its terms, or its own.
"""

from collections import defaultdict
from fractions import Fraction
from itertools import chain
from typing import Any

from .arithmetic import Terms, Vector, common_denominator, dot, sign
from .errors import CertificateError, quote, within
from .proofs import check_optimum
from .shapes import expect, mapping, record
from .system import DIRECTION, STRICT, Objective, Sum, System

Member = tuple[str, str]  # a kind and a name
Scaled = tuple[dict[Member, int], Fraction]  # whole entries, and the factor of them all
KEYS = ("objective", "attained", "point", "multipliers", "sides", "costs", "moves", "weights")


def sensitivity(system: System, point: Vector, certificate: dict[str, Any]) -> str:
    if system.objective is None or any(c.relation in STRICT for c in system.conditions):
        raise CertificateError("the problem has no objective, or has a strict condition")
    if certificate["attained"] is not True:
        raise CertificateError("attained is not true")
    check_optimum(system, system.objective, certificate, point)
    optimum = Optimum(system, system.objective, point, certificate)
    for key, check_end in ("sides", optimum.side), ("costs", optimum.cost):
        for name, stated in mapping(certificate[key], key).items():
            try:
                own = record(stated, "it", ("least", "greatest", *["relation"] * (key == "sides")))
                for end, way in ("least", -1), ("greatest", 1):
                    check_end(name, own, record(own[end], end, (), "value", "move", "weights"), way)
            except CertificateError as error:
                raise within(f"{key}[{quote(name)}]", error) from None
    counts = f"right sides: {len(certificate['sides'])}, costs: {len(certificate['costs'])}"
    return (
        f"The point and the duals are optimal, and stay so on just the intervals stated; {counts}."
    )


class Optimum:
    def __init__(self, system: System, f: Objective, x: Vector, certificate: dict[str, Any]):
        self.system, self.f = system, f
        # For each way that an activity can go, how far it is from its side there.
        self.room: dict[int, dict[Member, Fraction]] = {1: {}, -1: {}}
        terms: dict[Member, Terms] = {("bound", name): {name: (1, 1)} for name in system.variables}
        for c in system.conditions:
            terms[c.kind, c.name], (p, q) = c.terms, dot(c.terms, x[0])
            gap = abs(Fraction(p, q * x[1]) - Fraction(*c.b))
            for way in (1, -1) if c.relation == "=" else (-DIRECTION[c.relation],):
                self.room[way][c.kind, c.name] = min(gap, self.room[way].get((c.kind, c.name), gap))
        self.dual: dict[Member, Fraction] = defaultdict(Fraction)
        for c, factor in Sum(system, certificate["multipliers"]).factors.items():
            self.dual[c.kind, c.name] += DIRECTION[c.relation] * Fraction(*system.numbers[factor])
        self.dual = {member: value for member, value in self.dual.items() if value}
        denominators = {q for _, q in chain.from_iterable(map(dict.values, terms.values()))}
        self.unit = common_denominator(denominators, system.nonzeros, "the coefficients")
        self.rows = {
            m: {n: p * (self.unit // q) for n, (p, q) in t.items()} for m, t in terms.items()
        }
        self.columns: dict[str, dict[Member, int]] = {name: {} for name in system.variables}
        for member, row in self.rows.items():
            for name, entry in row.items():
                self.columns[name][member] = entry
        self.vectors = {
            "move": [self.rates(v) for v in expect(certificate["moves"], list, "moves")],
            "weights": [self.weights(v) for v in expect(certificate["weights"], list, "weights")],
        }

    def rates(self, value: object) -> Scaled:
        """Return how each activity changes along a short vector."""
        self.system.check_declared(texts := mapping(value, "a move"), "a move")
        whole, denominator = self.system.numbers.vector(texts, "a move")
        rates: dict[Member, int] = defaultdict(int)
        for name, rate in whole.items():
            for member, entry in self.columns[name].items():
                rates[member] += entry * rate
        return {m: a for m, a in rates.items() if a}, Fraction(1, denominator * self.unit)

    def weights(self, value: object) -> Scaled:
        """Return weights of constraints, with those of the variables that make their sum vanish."""
        whole, denominator = self.system.numbers.vector(mapping(value, "weights"), "weights")
        weights: dict[Member, int] = defaultdict(int)
        for name, weight in whole.items():
            if ("constraint", name) not in self.rows:
                raise CertificateError(f"weights has {quote(name)}, which has no condition")
            weights["constraint", name] = weight * self.unit
            for variable, entry in self.rows["constraint", name].items():
                weights["bound", variable] -= entry * weight
        return {m: a for m, a in weights.items() if a}, Fraction(1, denominator * self.unit)

    def vector(self, end: dict[str, Any], key: str) -> Scaled:
        if key not in end:
            return {}, Fraction(1)
        pair, listed = expect(end[key], list, key), self.vectors[key]
        if len(pair) != 2 or not 0 <= expect(pair[0], int, key) < len(listed):
            raise CertificateError(f"{key} is not an index and a factor")
        entries, unit = listed[pair[0]]
        factor = unit * Fraction(*self.system.numbers.read(pair[1]))
        return entries if factor else {}, factor

    def change(self, end: dict[str, Any], old: Fraction, way: int) -> Fraction:
        if "value" not in end:
            return Fraction(way)
        if way * (change := Fraction(*self.system.number(end, "value", "an end")) - old) < 0:
            raise CertificateError("the interval does not hold the present value")
        return change

    def side(self, name: str, stated: dict[str, Any], end: dict[str, Any], way: int) -> None:
        own, relation = ("constraint", name), expect(stated["relation"], str, "relation")
        if (c := self.system.by_key.get((*own, relation))) is None:
            raise CertificateError("there is no such condition")
        sides = [r for r in DIRECTION if (*own, r) in self.system.by_key]
        if "=" in sides and len(sides) > 1:
            raise CertificateError("the constraint is an equation, and has another side")
        inward, is_ray = DIRECTION[relation], "value" not in end
        is_held = relation == "=" or own in self.dual
        if relation != "=" and inward * self.dual.get(own, 0) < 0:
            raise CertificateError("the dual is on the other side")
        change, (rates, length) = self.change(end, Fraction(*c.b), way), self.vector(end, "move")
        moved, ahead = length * rates.get(own, 0), sign(length.numerator)
        for member, rate in rates.items():
            room = self.room[ahead * sign(rate)].get(member)
            if member != own and room is not None:
                if member in self.dual or is_ray or compared(rate, length, room) > 0:
                    raise CertificateError(f"the move leaves {member[0]} {quote(member[1])}")
            elif member != own and member in self.dual:
                raise CertificateError(f"the move loosens {member[0]} {quote(member[1])}")
        slack = (0 if is_ray else self.room[-inward][own]) + inward * (moved - change)
        other = None if relation == "=" else self.room[inward].get(own)
        if (
            slack < 0
            or (slack and is_held)
            or (other is not None and inward * moved > other * (not is_ray))
        ):
            raise CertificateError("the move does not meet the changed constraint")
        weights, factor = self.vector(end, "weights")
        if is_ray or (way == inward and not slack and inward * moved == other):
            return  # no end; or the constraint's two sides have met
        if slack or not (is_held or way == inward) or way * factor * weights.get(own, 0) <= 0:
            raise CertificateError("the weights do not stop the side")
        for member, weight in weights.items():
            if member != own and member not in self.dual:
                toward, rate = -sign(weight * factor.numerator), rates.get(member, 0)
                room = self.room[toward].get(member)
                if room is None or toward * ahead * rate < 0 or compared(rate, length, room):
                    raise CertificateError(f"{member[0]} {quote(member[1])} is not at its side")

    def cost(self, name: str, stated: dict[str, Any], end: dict[str, Any], way: int) -> None:
        self.system.check_declared({name: None}, "it")
        own, is_ray, sense = (
            ("bound", name),
            "value" not in end,
            1 if self.f.sense == "minimize" else -1,
        )
        change = self.change(end, Fraction(*self.f.costs.get(name, (0, 1))), way)
        (weights, factor), dual = self.vector(end, "weights"), {} if is_ray else self.dual
        signs = {}  # of the new dual, where it may differ from the old
        for member, weight in weights.items():
            old = dual.get(member, Fraction())
            signs[member] = sign(
                old.numerator * factor.denominator + weight * factor.numerator * old.denominator
            )
        signs[own] = sign(
            (dual.get(own, 0) + factor * weights.get(own, 0) + sense * change).numerator
        )
        for member, side in signs.items():
            if side and self.room[-side].get(member) != 0:
                raise CertificateError(f"{member[0]} {quote(member[1])} is not at its side")
        rates, length = self.vector(end, "move")
        if is_ray:
            return
        if sense * way * length * rates.get(own, 0) >= 0:
            raise CertificateError("the move gains nothing from a further change")
        for member, rate in rates.items():
            is_stopped = self.room[sign(rate * length.numerator)].get(member) == 0
            if is_stopped or signs.get(member, member in dual):
                raise CertificateError(f"the move leaves or loosens {member[0]} {quote(member[1])}")


def compared(rate: int, length: Fraction, room: Fraction) -> int:
    """Return the sign of |rate · length| − room, with no gcd."""
    return sign(
        abs(rate * length.numerator) * room.denominator - room.numerator * length.denominator
    )
