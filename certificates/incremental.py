"""The checker, kept between answers about a linear system that changes little.

It gives the verdict of `check` on the certificate that it returns, with less work. Each row is read
once, a point is tested only where it differs from the last, and a sum only by its difference from
the last. It holds its own copy of the problem, so what it has checked is what the certificate says.
No saved certificate needs this file.
"""

import json
from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import cached_property, partial
from itertools import chain, compress
from operator import ne
from typing import Any

from .arithmetic import Numbers, Vector, dot, sign
from .envelope import check_envelope
from .shapes import are_all, expect, record
from .system import DIRECTION, Condition, Sum, System, are_citations, check_all, check_cancelling

KINDS = {"constraints": "constraint", "variables": "bound"}  # in the order of labels
# These claims use their point only in the variables of the goal and the objective.
WITH_A_PLAIN_POINT = ("feasible", "optimal", "implied", "not-implied")
SPARE_NUMBERS = 10_000  # that are kept parsed, beyond some for each condition
NUMBERS_PER_CONDITION = 8


class Incremental(System):
    """Call `put`, `remove` and `check`. It replaces three steps of `System`, and no other.

    >>> checker = Incremental()
    >>> checker.put("variables", {"name": "x", "sides": {">": "0"}})
    >>> answer = {"format": "exactlp-certificate", "version": 1, "claim": "feasible"}
    >>> checker.check(answer | {"problem": {}, "point": {"x": "0"}})
    Traceback (most recent call last):
    certificates.errors.CertificateError: the point violates bound 'x' (>)
    """

    def __init__(self) -> None:
        super().__init__({"variables": [], "constraints": []})
        self.rows: dict[str, dict[str, Any]] = {what: {} for what in KINDS}
        self.texts: dict[str, dict[str, str]] = {what: {} for what in KINDS}
        self.read: dict[str, dict[str, list[Condition]]] = {what: {} for what in KINDS}
        self.uses: dict[str, set[Condition]] = defaultdict(set)  # by variable
        self.last_point: dict[str, Any] = {}  # every condition that is not `due` holds there
        self.due: set[Condition] = set()
        self.last_sum: dict[Condition, str] = {}  # which is constant
        self.last_dual: tuple[list[Any], Sum] | None = None  # as given, and as read

    @cached_property
    def conditions(self) -> list[Condition]:  # type: ignore[override]
        return [*chain(*chain(*(self.read[what].values() for what in KINDS)))]

    def put(self, what: str, row: object) -> None:
        """Add one of the `variables` or `constraints`, or replace the one of its name."""
        own = json.loads(text := json.dumps(row))
        conditions = self.read_conditions([own], what, KINDS[what])
        name = own["name"]
        old = {c.relation: c for c in self.read[what].get(name, [])}
        conditions = [old[c.relation] if is_same(c, old.get(c.relation)) else c for c in conditions]
        self.forget(what, name, conditions)
        self.rows[what][name], self.texts[what][name], self.read[what][name] = own, text, conditions
        for c in conditions:
            self.by_key[c.kind, c.name, c.relation] = c
            for holder in (self.due, *(self.uses[variable] for variable in c.terms)):
                holder.add(c)

    def remove(self, name: str) -> None:
        """Remove a constraint."""
        self.forget("constraints", name, [])
        for kept in (self.rows, self.texts, self.read):
            del kept["constraints"][name]

    def check(self, answer: dict[str, Any]) -> tuple[str, Callable[[], dict[str, Any]]]:
        """Check a certificate whose problem has only its objective, goal and relaxed variables.

        Return its statement, and a function that builds the whole certificate, at any later time.
        """
        if len(self.numbers) > SPARE_NUMBERS + NUMBERS_PER_CONDITION * len(self.by_key):
            self.numbers = Numbers()
        vars(self).pop("conditions", None)
        self.claim = answer.get("claim")
        self.read_question(question := json.loads(asked := json.dumps(answer["problem"])))
        rows = {what: list(self.rows[what].values()) for what in KINDS}
        statement = check_envelope(answer | {"problem": question | rows | {"kind": "linear"}}, self)
        texts = {what: list(self.texts[what].values()) for what in reversed(KINDS)}
        return statement, partial(whole_certificate, answer, asked, texts)

    def feasible_point(self, value: object, what: str = "point") -> Vector:
        """A condition needs no test if it held at the last point, and no variable of it moved."""
        part = texts = dict(record(value, what, self.variables))
        moved = list(texts)
        if are_all(texts.values(), str):
            moved = list(compress(texts, map(ne, texts.values(), map(self.last_point.get, texts))))
        due: Iterable[Condition]
        if 2 * len(moved) >= len(texts):
            due = self.conditions
        else:
            due = self.due.union(*(self.uses[name] for name in moved))
            if self.claim in WITH_A_PLAIN_POINT:
                wanted = {*moved, *(self.objective.costs if self.objective else ())}
                part = {n: texts[n] for n in wanted.union(*(c.terms for c in (*due, *self.goal)))}
        check_all(due, x := self.numbers.vector(part, what), f"the {what} violates")
        self.last_point, self.due = texts, set()
        return x

    def dual(self, multipliers: object) -> Sum:
        """The last one needs no second reading while all its conditions stand."""
        items = expect(multipliers, list, "multipliers")
        if not (self.last_dual and are_citations(items) and items == self.last_dual[0]):
            h = Sum(self, items)
            self.last_dual = list(map(list.copy, items)), h
        return self.last_dual[1]

    def constant(self, factors: dict[Condition, str]) -> int:
        """A sum is constant if its difference from a constant one is."""
        old, new = self.last_sum, factors
        changed = [*compress(new, map(ne, new.values(), map(old.get, new))), *(old.keys() - new)]
        if 2 * len(changed) > len(new):
            result = super().constant(new)
        else:
            texts = [side.get(c, "0") for c in changed for side in (new, old)]
            whole = self.numbers.vector(dict(enumerate(texts)), "multipliers")[0]
            differences = (whole[2 * k] - whole[2 * k + 1] for k in range(len(changed)))
            check_cancelling({c: DIRECTION[c.relation] * d for c, d in zip(changed, differences)})
            weights = self.weights({c: text for c, text in new.items() if c.b[0]})
            result = -sign(dot({c: c.b for c in weights}, weights)[0])
        self.last_sum = new
        return result

    def forget(self, what: str, name: str, staying: list[Condition]) -> None:
        terms = self.rows[what].get(name, {}).get("terms", {})
        self.nonzeros -= sum(self.numbers[text][0] != 0 for text in terms.values())
        for c in self.read[what].get(name, []):
            del self.by_key[c.kind, c.name, c.relation]
            if self.last_dual and c in self.last_dual[1].factors and c not in staying:
                self.last_dual = None
            for holder in (self.due, *(self.uses[variable] for variable in c.terms)):
                holder.discard(c)


def is_same(c: Condition, other: Condition | None) -> bool:
    return other is not None and (c.terms, c.spelling) == (other.terms, other.spelling)


def whole_certificate(
    answer: dict[str, Any], question: str, texts: dict[str, list[str]]
) -> dict[str, Any]:
    rows = {what: json.loads(f"[{','.join(listed)}]") for what, listed in texts.items()}
    return answer | {"problem": json.loads(question) | {"kind": "linear"} | rows}
