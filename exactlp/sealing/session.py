"""The checker, kept between answers about a system that changes little.

A session has its own copy of the problem, reads each row once, and writes the certificate's problem
itself. So what it has checked is what the certificate says. It imports nothing of the solver.
"""

import json
from collections.abc import Callable
from functools import partial
from itertools import chain
from typing import Any

from certificates.arithmetic import Numbers, Vector, dot, sign
from certificates.envelope import check_envelope
from certificates.system import DIRECTION, Condition, System, check_cancelling
from exactlp.sealing.walk import Walk

KINDS = {"constraints": "constraint", "variables": "bound"}  # in the order of labels


class Session(System):
    def __init__(self) -> None:
        super().__init__({"variables": [], "constraints": []})
        self.rows: dict[str, dict[str, Any]] = {what: {} for what in KINDS}
        self.texts: dict[str, dict[str, str]] = {what: {} for what in KINDS}
        self.read: dict[str, dict[str, list[Condition]]] = {what: {} for what in KINDS}
        self.walk = Walk(self)
        self.cancelling: dict[Condition, str] = {}  # the last sum that was constant

    def put(self, what: str, row: object) -> None:
        """Add a variable or a constraint, or replace the one of its name."""
        own = json.loads(text := json.dumps(row))
        conditions = list(self.read_conditions([own], what, KINDS[what]))
        self.forget(what, name := own["name"])
        self.rows[what][name], self.texts[what][name], self.read[what][name] = own, text, conditions
        self.by_key |= {(c.kind, c.name, c.relation): c for c in conditions}
        self.walk.toggle(conditions)

    def remove(self, name: str) -> None:
        self.forget("constraints", name)
        for kept in (self.rows, self.texts, self.read):
            del kept["constraints"][name]

    def forget(self, what: str, name: str) -> None:
        terms = self.rows[what].get(name, {}).get("terms", {})
        self.nonzeros -= sum(self.numbers[text][0] != 0 for text in terms.values())
        self.walk.toggle(old := self.read[what].get(name, []), is_in=False)
        for c in old:
            del self.by_key[c.kind, c.name, c.relation]

    def check(self, answer: dict[str, Any], question: object) -> tuple[str, Callable[[], Any]]:
        """Check a certificate that lacks its problem. Return its statement, and what builds that.

        `question` has the problem's other keys: its objective, goal and relaxed variables.
        """
        if len(self.numbers) > 10_000 + 8 * len(self.by_key):
            self.numbers = Numbers()
        self.conditions = [*chain(*chain(*(self.read[what].values() for what in KINDS)))]
        self.claim = answer.get("claim")
        self.read_question(own := json.loads(asked := json.dumps(question)))
        rows = {what: list(self.rows[what].values()) for what in KINDS}
        statement = check_envelope(answer | {"problem": own | rows | {"kind": "linear"}}, self)
        texts = {what: list(self.texts[what].values()) for what in reversed(KINDS)}
        return statement, partial(problem_from, texts, asked)

    def feasible_point(self, value: object, what: str = "point") -> Vector:
        if self.claim not in ("feasible", "optimal", "implied", "not-implied"):
            return self.walk.to(value, what, self.variables)
        asked = [*(c.terms for c in self.goal), self.objective.costs if self.objective else ()]
        return self.walk.to(value, what, chain(*asked))

    def constant(self, factors: dict[Condition, str]) -> int:
        """A sum is constant if its difference from a constant one is."""
        old, new = self.cancelling, factors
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
        self.cancelling = new
        return result


def problem_from(texts: dict[str, list[str]], question: str) -> Any:
    rows = {what: json.loads(f"[{','.join(listed)}]") for what, listed in texts.items()}
    return json.loads(question) | {"kind": "linear"} | rows
