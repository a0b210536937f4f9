"""A certificate's linear problem, with variables and conditions by index."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from exactlp.arithmetic.numbers import Number, number_from_text
from exactlp.exports.view import (
    WEAK,
    Approach,
    Condition,
    Consequence,
    Fact,
    Json,
    Multipliers,
    Objective,
    System,
    Terms,
    Witness,
)

# In the order that the format gives to sides.
_SUFFIXES = {">=": "_ge", ">": "_gt", "=": "_eq", "<=": "_le", "<": "_lt"}


class Stated:
    def __init__(self, problem: Json) -> None:
        names = [variable["name"] for variable in problem["variables"]]
        self.columns = {name: j for j, name in enumerate(names)}
        conditions = dict(self.conditions("constraint", problem["constraints"]))
        conditions.update(self.conditions("bound", problem["variables"]))
        self.indices = {key: i for i, key in enumerate(conditions)}
        self.system = System("constraints", names, list(conditions.values()))
        self.goal = [c for _, c in self.conditions("goal", problem.get("goal", ()))]

    def conditions(
        self, kind: str, rows: Iterable[Json]
    ) -> Iterator[tuple[tuple[str, str, str], Condition]]:
        """Each side, after the triple by which multipliers refer to it."""
        is_bound = kind == "bound"
        for row in rows:
            name, sides = row["name"], row["sides"]
            terms = {self.columns[name]: 1} if is_bound else self.terms(row["terms"])
            for relation, suffix in _SUFFIXES.items():
                if relation in sides:
                    label = name + suffix if is_bound or len(sides) > 1 else name
                    bound = number_from_text(sides[relation])
                    condition = Condition(terms, relation, bound, label, is_bound=is_bound)
                    yield (kind, name, relation), condition

    def terms(self, terms: Json) -> Terms:
        pairs = ((self.columns[name], number_from_text(text)) for name, text in terms.items())
        return {j: coefficient for j, coefficient in sorted(pairs) if coefficient}

    def objective(self, objective: Json) -> Objective:
        terms, constant = self.terms(objective["terms"]), number_from_text(objective["constant"])
        return Objective(terms, constant, "<" if objective["sense"] == "minimize" else ">")

    def vector(self, values: Json) -> list[Number]:
        return [number_from_text(values.get(name, "0")) for name in self.columns]

    def multipliers(self, entries: Iterable[list[str]]) -> Multipliers:
        return {
            self.indices[kind, name, relation]: number_from_text(factor)
            for kind, name, relation, factor in entries
        }


def optimum(problem: Stated, objective: Objective, certificate: Json) -> list[Fact]:
    system, point = problem.system, problem.vector(certificate["point"])
    if certificate["claim"] == "unbounded":
        meaning, ray = "Solutions beat every value.", problem.vector(certificate["ray"])
        return [Approach("unbounded", meaning, system, objective, None, point, ray)]
    value = number_from_text(certificate["objective"])
    proofs = [problem.multipliers(certificate["multipliers"])]
    worse = ">" if objective.better == "<" else "<"
    if certificate["attained"]:
        no_better, equal = objective.compared(WEAK[worse], value), objective.compared("=", value)
        return [
            Consequence("optimal", "No solution beats the optimum.", system, [no_better], proofs),
            Witness("attained", "Some solution attains the optimum.", system, point, [equal]),
        ]
    short, limit_point = (
        objective.compared(worse, value),
        problem.vector(certificate["limit_point"]),
    )
    meaning = "Solutions come arbitrarily close to the optimum."
    return [
        Consequence("not_attained", "No solution reaches the optimum.", system, [short], proofs),
        Approach("approached", meaning, system, objective, value, point, limit_point),
    ]
