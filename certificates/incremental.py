"""The checker, kept between answers about a linear system that changes little.

It gives the verdict of `check` on the certificate that it returns, with less work. Each row is read
once, a point is tested only where it differs from the last, and a sum only by its difference from
the last. It holds its own copy of the problem, so what it has checked is what the certificate says.
No saved certificate needs this file.
"""

import json
from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import partial
from itertools import chain
from typing import Any

from .arithmetic import Numbers, Vector, dot, sign
from .envelope import check_envelope
from .shapes import record
from .system import DIRECTION, Condition, System, check_all, check_cancelling

KINDS = {"constraints": "constraint", "variables": "bound"}  # in the order of labels
# These claims use their point only in the variables of the goal and the objective.
WITH_A_PLAIN_POINT = ("feasible", "optimal", "implied", "not-implied")
SPARE_NUMBERS = 10_000  # that are kept parsed, beyond some for each condition
NUMBERS_PER_CONDITION = 8


class Incremental(System):
    """Call `put`, `remove` and `check`. It replaces two steps of `System`, and no other.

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

    def put(self, what: str, row: object) -> None:
        """Add one of the `variables` or `constraints`, or replace the one of its name."""
        own = json.loads(text := json.dumps(row))
        conditions = self.read_conditions([own], what, KINDS[what])
        self.forget(what, name := own["name"])
        self.rows[what][name], self.texts[what][name], self.read[what][name] = own, text, conditions
        for c in conditions:
            self.by_key[c.kind, c.name, c.relation] = c
            for holder in (self.due, *(self.uses[variable] for variable in c.terms)):
                holder.add(c)

    def remove(self, name: str) -> None:
        """Remove a constraint."""
        self.forget("constraints", name)
        for kept in (self.rows, self.texts, self.read):
            del kept["constraints"][name]

    def check(self, answer: dict[str, Any]) -> tuple[str, Callable[[], dict[str, Any]]]:
        """Check a certificate whose problem has only its objective, goal and relaxed variables.

        Return its statement, and a function that builds the whole certificate, at any later time.
        """
        if len(self.numbers) > SPARE_NUMBERS + NUMBERS_PER_CONDITION * len(self.by_key):
            self.numbers = Numbers()
        self.conditions = [*chain(*chain(*(self.read[what].values() for what in KINDS)))]
        self.claim = answer.get("claim")
        self.read_question(question := json.loads(asked := json.dumps(answer["problem"])))
        rows = {what: list(self.rows[what].values()) for what in KINDS}
        statement = check_envelope(answer | {"problem": question | rows | {"kind": "linear"}}, self)
        texts = {what: list(self.texts[what].values()) for what in reversed(KINDS)}
        return statement, partial(whole_certificate, answer, asked, texts)

    def feasible_point(self, value: object, what: str = "point") -> Vector:
        """A condition needs no test if it held at the last point, and no variable of it moved."""
        part = texts = dict(record(value, what, self.variables))
        moved = [n for n, t in texts.items() if type(t) is not str or t != self.last_point.get(n)]
        due: Iterable[Condition] = self.conditions
        if 2 * len(moved) < len(texts):
            due = self.due.union(*(self.uses[name] for name in moved))
            if self.claim in WITH_A_PLAIN_POINT:
                wanted = {*moved, *(self.objective.costs if self.objective else ())}
                part = {n: texts[n] for n in wanted.union(*(c.terms for c in (*due, *self.goal)))}
        check_all(due, x := self.numbers.vector(part, what), f"the {what} violates")
        self.last_point, self.due = texts, set()
        return x

    def constant(self, factors: dict[Condition, str]) -> int:
        """A sum is constant if its difference from a constant one is."""
        old, new = self.last_sum, factors
        changed = [c for c in old | new if old.get(c) != new.get(c)]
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

    def forget(self, what: str, name: str) -> None:
        terms = self.rows[what].get(name, {}).get("terms", {})
        self.nonzeros -= sum(self.numbers[text][0] != 0 for text in terms.values())
        for c in self.read[what].get(name, []):
            del self.by_key[c.kind, c.name, c.relation]
            for holder in (self.due, *(self.uses[variable] for variable in c.terms)):
                holder.discard(c)


def whole_certificate(
    answer: dict[str, Any], question: str, texts: dict[str, list[str]]
) -> dict[str, Any]:
    rows = {what: json.loads(f"[{','.join(listed)}]") for what, listed in texts.items()}
    return answer | {"problem": json.loads(question) | {"kind": "linear"} | rows}
