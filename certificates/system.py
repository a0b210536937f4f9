"""A linear system, and what can be computed of it: slacks, sums of conditions and labels."""

from collections import Counter
from collections.abc import Container, Iterable
from itertools import chain, compress, count, filterfalse
from operator import countOf, itemgetter
from typing import Any, NamedTuple

from .arithmetic import NUMERATOR, Numbers, Ratio, Terms, Vector, combine, dot, sign
from .errors import CertificateError, quote, within
from .shapes import are_all, choice, expect, have_keys_among, mapping, names, record, records

DIRECTION = {">=": 1, ">": 1, "=": 1, "<=": -1, "<": -1}  # in the order of conditions
STRICT = ("<", ">")
ONE = (1, 1)
KEY, RELATION, FACTOR = itemgetter(0, 1, 2), itemgetter(2), itemgetter(3)  # of a multiplier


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
    support = set(compress(x[0], x[0].values()))
    for c in conditions:
        is_zero = not c.b[0] and support.isdisjoint(c.terms)  # its slack, with no arithmetic
        if not c.holds(0 if is_zero else c.slack(x), closed):
            raise CertificateError(f"{fault} {c}")


class System:
    def __init__(self, problem: dict[str, Any]) -> None:
        self.numbers = Numbers()
        self.variables: dict[str, None] = {}
        self.nonzeros = 0
        bounds = self.read_conditions(problem["variables"], "variables", "bound")
        rows = self.read_conditions(problem["constraints"], "constraints", "constraint")
        self.conditions = [*rows, *bounds]  # the order of labels
        self.by_key = {(c.kind, c.name, c.relation): c for c in self.conditions}
        self.read_question(problem)

    def read_question(self, problem: dict[str, Any]) -> None:
        self.goal = self.read_conditions(problem.get("goal", []), "goal", "goal")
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

    def read_conditions(self, value: object, what: str, kind: str) -> list[Condition]:
        keys = ("name", "sides") if kind == "bound" else ("name", "terms", "sides")
        rows = records(value, what, keys)
        names([row["name"] for row in rows], what)
        try:
            return self.read_rows(rows, kind)
        except CertificateError:
            for row in rows:  # one by one, to name the first at fault
                try:
                    self.read_rows([row], kind)
                except CertificateError as error:
                    raise within(f"{what.removesuffix('s')} {quote(row['name'])}", error) from None
            raise

    def read_rows(self, rows: list[dict[str, Any]], kind: str) -> list[Condition]:
        named, sides = [row["name"] for row in rows], [row["sides"] for row in rows]
        terms: list[Terms]
        if kind == "bound":
            terms = [{name: ONE} for name in named]
        else:
            terms = [self.read_terms(row["terms"]) for row in rows]
        if not have_keys_among(sides, DIRECTION):
            for own in sides:
                record(own, "sides", (), *DIRECTION)
        texts = [*chain.from_iterable(map(dict.values, sides))]
        places = chain.from_iterable(sides) if len(rows) == 1 else count()  # for a message
        b = self.numbers.distinct(dict(zip(places, texts)), "sides")
        if kind == "bound":
            self.variables.update(dict.fromkeys(named))
        elif kind == "constraint":
            entries = chain.from_iterable(map(dict.values, terms))
            self.nonzeros += sum(map(len, terms)) - countOf(map(NUMERATOR, entries), 0)
        elif not all(sides):
            raise CertificateError("sides is empty")
        return [
            Condition(kind, name, row, relation, b[own[relation]], own[relation])
            for name, row, own in zip(named, terms, sides)
            for relation in (own if len(own) < 2 else filter(own.get, DIRECTION))
        ]

    def read_terms(self, value: object, what: str = "terms") -> Terms:
        texts = mapping(value, what)
        self.check_declared(texts, what)
        return self.numbers.terms(texts, what)

    def check_declared(self, used: dict[str, Any], what: str) -> None:
        for name in filterfalse(self.variables.__contains__, used):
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

    def dual(self, multipliers: object) -> "Sum":
        """Read the sum that proves an optimum."""
        return Sum(self, multipliers)

    def constant(self, factors: dict[Condition, str]) -> int:
        """Check that Σ factor · slack is constant, and return its sign."""
        check_cancelling(weights := self.weights(factors))
        return -sign(dot({c: c.b for c in weights if c.b[0]}, weights)[0])

    def labels(self, chosen: Container[Condition]) -> list[str]:
        ordered = [c for c in self.conditions if c in chosen]
        constraints = dict.fromkeys(c.name for c in ordered if c.kind == "constraint")
        bounds = [f"{c.name} {c.relation} {c.spelling}" for c in ordered if c.kind == "bound"]
        return [*constraints, *bounds]


def left_over(weights: dict[Condition, int]) -> dict[str, int]:
    """Return the variables that do not cancel in a sum, with the signs of their coefficients."""
    return combine([c.terms for c in weights], weights.values())


def check_cancelling(weights: dict[Condition, int]) -> None:
    for name in left_over(weights):
        raise CertificateError(f"the sum has the wrong coefficient of {quote(name)}")


def are_citations(items: list[Any]) -> bool:
    are_lists = are_all(items, list) and set(map(len, items)) <= {4}
    return are_lists and are_all(chain.from_iterable(items), str)


class Sum:
    """The function h = Σ factor · slack of a list of multipliers: h >= 0 wherever feasible."""

    def __init__(self, system: System, value: object, tight: Container[Condition] = ()) -> None:
        """The `tight` conditions are known to hold as equations."""
        self.system = system
        items = expect(value, list, "multipliers")
        if not are_citations(items):
            k = next(k for k, item in enumerate(items) if not are_citations([item]))
            raise CertificateError(f"multipliers[{k}] is not a list of four strings")
        cited: list[Any] = [*map(system.by_key.get, map(KEY, items))]
        if None in cited:
            shown = " ".join(map(quote, items[k := cited.index(None)][:3]))
            raise CertificateError(f"multipliers[{k}] names no condition: {shown}")
        self.factors: dict[Condition, str] = dict(zip(cited, map(FACTOR, items)))
        if len(self.factors) < len(items):
            raise CertificateError(f"{Counter(cited).most_common(1)[0][0]} has two multipliers")
        ratios = system.numbers.distinct(dict(enumerate(self.factors.values())), "multipliers")
        for c, text in self.factors.items():
            if (top := ratios[text][0]) == 0 or (top < 0 and c.relation != "=" and c not in tight):
                raise CertificateError(f"the factor of {c} is {'negative' if top else 'zero'}")
        self.strict = not set(map(RELATION, items)).isdisjoint(STRICT)

    def constant(self, target: Condition | None = None) -> int:
        """Check that h, less the slack of a target if given, is constant, and return its sign."""
        return self.system.constant(self.factors | ({} if target is None else {target: "-1"}))
