"""A claim about a problem, with its proof. `spelling.py` turns it into a certificate and back."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import Any, NamedTuple, TypeAlias

from exactlp.arithmetic.numbers import Number, number_from_text, number_text
from exactlp.model.cases import BETTER, Cases
from exactlp.model.conditions import Condition
from exactlp.model.matrix import Matrix
from exactlp.model.proofs import Sum
from exactlp.model.system import System, number_of

Json: TypeAlias = dict[str, Any]
Parts: TypeAlias = dict[str, Any]
"""The claim and its proof, under the keys of the specification. A number is a `Fraction`, a
count is an `int`, and vectors and multipliers have the types of `proofs.py`."""


class Origin(NamedTuple):
    """What the user gave, and the keys from which the checker derives a changed problem."""

    system: System
    change: Json


class Answer:
    origin: Origin | None = None  # if `problem` is such a changed one
    statement: str  # the checker's own words for what is proved, once it has passed
    spelled: Callable[[], Json]  # what has passed

    def __init__(self, problem: Matrix | System, parts: Parts, info: Json) -> None:
        self.problem, self.parts, self.info = problem, parts, info
        self.claim: str = parts["claim"]

    @cached_property
    def certificate(self) -> Json:
        return self.spelled()

    @property
    def given(self) -> Matrix | System:
        return self.origin.system if self.origin else self.problem

    @property
    def held(self) -> list[tuple[Number, Number]]:
        """For each objective that was held first, the fraction and the optimum."""
        stages = self.origin.change.get("held", ()) if self.origin else ()
        return [(number_from_text(s["fraction"]), number_from_text(s["objective"])) for s in stages]

    @property
    def system(self) -> System:
        assert isinstance(self.problem, System)
        return self.problem

    @property
    def matrix(self) -> Matrix:
        assert isinstance(self.problem, Matrix)
        return self.problem

    def values(self, key: str) -> dict[str, Number]:
        """A vector among the parts, by the names of the variables."""
        vector, variables = self.parts[key], self.system.variables
        pairs = vector.items() if isinstance(vector, dict) else enumerate(vector)
        return {variables[j].name: value for j, value in pairs}

    def texts(self, key: str) -> dict[str, str]:
        return {name: number_text(value) for name, value in self.values(key).items()}

    @cached_property
    def cases(self) -> Cases:
        assert self.system.formulas is not None
        return Cases(self.system, self.system.formulas)

    def summands(self, factors: Sum) -> list[tuple[Condition, Number]]:
        """In the order of a certificate."""
        return [(self.condition(key), factors[key]) for key in sorted(factors)]

    def condition(self, key: int) -> Condition:
        """Any that a sum of the proof cites."""
        if number_of(key) == BETTER and (f := self.system.objective):
            # A leaf that refutes beating an earlier value refutes beating the optimum.
            value = self.parts["bound" if self.claim == "bound" else "objective"]
            return self.cases.better(f, value, self.parts.get("attained", True))
        is_of_a_case = "cases" in self.parts and key in self.cases.conditions
        return self.cases.conditions[key] if is_of_a_case else self.system.condition(key)
