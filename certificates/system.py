"""A linear system, and what can be computed of it: slacks, sums of conditions and labels."""

from collections.abc import Container, Iterable, Iterator
from operator import countOf, itemgetter
from typing import Any, NamedTuple

from .arithmetic import Numbers, Ratio, Terms, Vector, combine, dot, sign
from .errors import CertificateError, quote, within
from .shapes import choice, count, expect, mapping, names, record

DIRECTION = {">=": 1, ">": 1, "=": 1, "<=": -1, "<": -1}  # in the order of conditions
STRICT = ("<", ">")
NUMERATOR = itemgetter(0)


class Condition:
    """terms · x RELATION b. Its slack is DIRECTION[relation] · (terms · x - b)."""

    __slots__ = ("b", "kind", "name", "relation", "spelling", "terms")

    def __init__(self, kind: str, name: str, terms: Terms, relation: str, b: Ratio, spelling: str):
        self.kind, self.name, self.terms = kind, name, terms
        self.relation, self.b, self.spelling = relation, b, spelling

    def __str__(self) -> str:
        return f"{self.kind} {quote(self.name)} ({self.relation})"

    def slack(self, point: Vector) -> int:
        """Return the sign of the slack. With denominator 0, a point is a ray and b drops out."""
        (numerators, denominator), (top, bottom) = point, self.b
        p, q = dot(self.terms, numerators)
        return DIRECTION[self.relation] * sign(p * bottom - top * q * denominator)

    def holds(self, slack: int, closed: bool = False) -> bool:
        if self.relation == "=":
            return slack == 0
        return slack > 0 if self.relation in STRICT and not closed else slack >= 0


class Objective(NamedTuple):
    sense: str
    costs: Terms
    constant: Ratio

    def bound(self, v: Ratio) -> Condition:
        """Return the condition whose slack is f - v when minimising, and v - f when maximising."""
        (p, q), (top, bottom) = v, self.constant
        relation = ">=" if self.sense == "minimize" else "<="
        b = p * bottom - top * q, q * bottom
        return Condition("objective", "", self.costs, relation, b, "")


def check_all(conditions: Iterable[Condition], x: Vector, fault: str, closed: bool = False) -> None:
    for c in conditions:
        if not c.holds(c.slack(x), closed):
            raise CertificateError(f"{fault} {c}")


class System:
    def __init__(self, problem: dict[str, Any]) -> None:
        self.numbers = Numbers()
        self.variables: dict[str, None] = {}
        self.nonzeros = 0
        bounds = list(self.read_conditions(problem["variables"], "variables", "bound"))
        rows = self.read_conditions(problem["constraints"], "constraints", "constraint")
        self.conditions = [*rows, *bounds]  # the order of labels
        self.by_key = {(c.kind, c.name, c.relation): c for c in self.conditions}
        self.read_question(problem)

    def read_question(self, problem: dict[str, Any]) -> None:
        self.goal = list(self.read_conditions(problem.get("goal", []), "goal", "goal"))
        if "goal" in problem and not self.goal:
            raise CertificateError("the goal is empty")
        self.relaxed = names(problem.get("relaxed", []), "relaxed")
        self.check_declared(dict.fromkeys(self.relaxed), "relaxed")
        self.objective: Objective | None = None
        if "objective" in problem:
            f = record(problem["objective"], "objective", ("sense", "terms", "constant"))
            sense = choice(f["sense"], "the sense", ("minimize", "maximize"))
            costs = self.read_terms(f["terms"], "objective terms")
            self.objective = Objective(sense, costs, self.number(f, "constant", "objective"))

    def read_conditions(self, value: object, what: str, kind: str) -> Iterator[Condition]:
        rows = expect(value, list, what)
        count(len(rows), what)
        keys = ("name", "sides") if kind == "bound" else ("name", "terms", "sides")
        names([record(row, f"{what}[{k}]", keys)["name"] for k, row in enumerate(rows)], what)
        for row in rows:
            name, sides = row["name"], row["sides"]
            try:
                terms = {name: (1, 1)} if kind == "bound" else self.read_terms(row["terms"])
                values = self.numbers.terms(record(sides, "sides", (), *DIRECTION), "sides")
                if kind == "bound":
                    self.variables[name] = None
                elif kind == "constraint":
                    self.nonzeros += len(terms) - countOf(map(NUMERATOR, terms.values()), 0)
                elif not sides:
                    raise CertificateError("sides is empty")
                for relation in values if len(values) < 2 else filter(values.get, DIRECTION):
                    yield Condition(kind, name, terms, relation, values[relation], sides[relation])
            except CertificateError as error:
                raise within(f"{what.removesuffix('s')} {quote(name)}", error) from None

    def read_terms(self, value: object, what: str = "terms") -> Terms:
        texts = mapping(value, what)
        self.check_declared(texts, what)
        return self.numbers.terms(texts, what)

    def check_declared(self, used: dict[str, Any], what: str) -> None:
        for name in used:
            if name not in self.variables:
                raise CertificateError(f"{what} has the unknown variable {quote(name)}")

    def number(self, holder: dict[str, Any], key: str, what: str) -> Ratio:
        return self.numbers.terms({key: holder[key]}, what)[key]

    def vector(self, value: object, what: str) -> Vector:
        return self.numbers.vector(record(value, what, self.variables), what)

    def feasible_point(self, value: object, what: str = "point") -> Vector:
        check_all(self.conditions, x := self.vector(value, what), f"the {what} violates")
        return x

    def weights(self, factors: dict[Condition, str]) -> dict[Condition, int]:
        """Return the factors of the conditions' terms, over one denominator."""
        whole = self.numbers.vector(dict(enumerate(factors.values())), "multipliers")[0]
        return {c: DIRECTION[c.relation] * factor for c, factor in zip(factors, whole.values())}

    def constant(self, factors: dict[Condition, str]) -> int:
        """Check that Σ factor · slack is constant, and return its sign."""
        check_cancelling(weights := self.weights(factors))
        return -sign(dot({c: c.b for c in weights}, weights)[0])

    def labels(self, chosen: Container[Condition]) -> list[str]:
        ordered = [c for c in self.conditions if c in chosen]
        constraints = dict.fromkeys(c.name for c in ordered if c.kind == "constraint")
        bounds = [f"{c.name} {c.relation} {c.spelling}" for c in ordered if c.kind == "bound"]
        return [*constraints, *bounds]


def check_cancelling(weights: dict[Condition, int]) -> None:
    for name in combine({c: c.terms for c in weights}, weights):
        raise CertificateError(f"the sum has the wrong coefficient of {quote(name)}")


class Sum:
    """The function h = Σ factor · slack of a list of multipliers: h >= 0 wherever feasible."""

    def __init__(self, system: System, value: object, tight: Container[Condition] = ()) -> None:
        """The `tight` conditions are known to hold as equations."""
        self.system = system
        self.factors: dict[Condition, str] = {}
        for k, item in enumerate(expect(value, list, "multipliers")):
            is_four = type(item) is list and len(item) == 4
            kind, name, relation, factor = item if is_four else [None] * 4
            if not type(kind) is type(name) is type(relation) is type(factor) is str:
                raise CertificateError(f"multipliers[{k}] is not a list of four strings")
            if (c := system.by_key.get((kind, name, relation))) is None:
                shown = " ".join(map(quote, item[:3]))
                raise CertificateError(f"multipliers[{k}] names no condition: {shown}")
            if c in self.factors:
                raise CertificateError(f"{c} has two multipliers")
            self.factors[c] = factor
        ratios = system.numbers.terms(dict(enumerate(self.factors.values())), "multipliers")
        for c, (top, _) in zip(self.factors, ratios.values()):
            if top == 0 or (top < 0 and c.relation != "=" and c not in tight):
                raise CertificateError(f"the factor of {c} is {'negative' if top else 'zero'}")
        self.strict = any(c.relation in STRICT for c in self.factors)

    def constant(self, target: Condition | None = None) -> int:
        """Check that h, less the slack of a target if given, is constant, and return its sign."""
        return self.system.constant(self.factors | ({} if target is None else {target: "-1"}))
