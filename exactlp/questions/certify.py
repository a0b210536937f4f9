"""A linear system and its proofs, spelled as docs/certificates.md asks."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING

from exactlp.arithmetic.numbers import Number, number_text
from exactlp.model.conditions import Condition, Conditions, Multipliers, conditions_of
from exactlp.model.system import (
    Constraint,
    Formulas,
    Linear,
    Objective,
    Sides,
    System,
    Terms,
    Variable,
)
from exactlp.sealing import Checked, Json, seal
from exactlp.watch import Watch

if TYPE_CHECKING:
    from exactlp.sealing.session import Session

_MOST_MEMBERS_TO_SHRINK_UNASKED = 300


class Certifier:
    def __init__(
        self,
        conditions: Conditions,
        names: Sequence[str],
        problem: Callable[[], Json],
        watch: Watch,
        session: Session | None = None,
    ) -> None:
        self.conditions, self.names = conditions, names
        self._problem, self._watch, self._session = problem, watch, session

    @classmethod
    def of(cls, system: System, watch: Watch, goal: Sequence[Constraint] = ()) -> Certifier:
        names = [variable.name for variable in system.variables]
        return cls(conditions_of(system), names, lambda: system_json(system, goal), watch)

    def seal(self, claim: str, **proof: object) -> Checked:
        return seal(claim, self._problem(), proof, self._watch, self._session)

    def seal_conflict(self, claim: str, found: Multipliers, is_irreducible: bool) -> Checked:
        """A small conflict is always shrunk. Only `infeasible` can prove that it was."""
        from exactlp.solvers.conflict import irreducible, whole_multipliers

        shrink = is_irreducible or len(found) <= _MOST_MEMBERS_TO_SHRINK_UNASKED
        whole: Multipliers = dict(
            irreducible(self.conditions, found, self._watch) if shrink else whole_multipliers(found)
        )
        proof: Json = {"multipliers": self.multipliers(whole), "conflict": self.labels(whole)}
        if is_irreducible and claim == "infeasible":
            from exactlp.solvers.irreducibility import points_leaving_out

            points = points_leaving_out(self.conditions, whole, self._watch)
            proof["points"] = [self.short_vector(point.items()) for point in points]
        self._watch.details["irreducible"] = shrink
        return self.seal(claim, **proof)

    def short_vector(self, values: Iterable[tuple[int, Number]]) -> dict[str, str]:
        return {self.names[j]: number_text(value) for j, value in values if value}

    def vector(self, values: Sequence[Number]) -> dict[str, str]:
        return dict(zip(self.names, map(number_text, values)))

    def multipliers(self, factors: Multipliers) -> list[list[str]]:
        used = ((self.conditions[k], factors[k]) for k in sorted(factors))
        return [[c.kind, c.name, c.relation, number_text(factor)] for c, factor in used]

    def labels(self, positions: Iterable[int]) -> list[str]:
        chosen = [self.conditions[k] for k in sorted(positions)]
        constraints = dict.fromkeys(c.name for c in chosen if c.kind == "constraint")
        return [*constraints, *(bound_label(c) for c in chosen if c.kind == "bound")]


def bound_label(bound: Condition) -> str:
    return f"{bound.name} {bound.relation} {number_text(bound.value)}"


class Speller:
    """Rows as JSON."""

    def __init__(self, names: Sequence[str]) -> None:
        self._names = names
        self._spelled: dict[int, str] = {}  # by identity: readers share equal numbers

    def terms(self, values: Terms) -> dict[str, str]:
        names, known = self._names, self._spelled.get
        return {names[j]: known(id(v)) or self._spell(v) for j, v in values.items()}

    def sides(self, values: Sides) -> dict[str, str]:
        known = self._spelled.get
        return {relation: known(id(v)) or self._spell(v) for relation, v in values.items()}

    def variables(self, variables: Iterable[Variable]) -> list[Json]:
        return [{"name": v.name, "sides": self.sides(v.sides)} for v in variables]

    def rows(self, constraints: Iterable[Constraint]) -> list[Json]:
        terms, sides = self.terms, self.sides
        return [{"name": name, "terms": terms(t), "sides": sides(s)} for name, t, s in constraints]

    def question(
        self, objective: Objective | None, goal: Sequence[Constraint], relaxed: list[str]
    ) -> Json:
        asked: Json = {"kind": "linear"}
        if objective is not None:
            sense, cost, constant, _ = objective
            asked["objective"] = {
                "sense": sense,
                "terms": self.terms(cost),
                "constant": number_text(constant),
            }
        if goal:
            asked["goal"] = self.rows(goal)
        if relaxed:
            asked["relaxed"] = relaxed
        return asked

    def _spell(self, value: Number) -> str:
        self._spelled[id(value)] = text = number_text(value)
        return text


def system_json(system: System, goal: Sequence[Constraint] = ()) -> Json:
    speller = Speller([variable.name for variable in system.variables])
    problem = {
        "kind": "linear",
        "variables": speller.variables(system.variables),
        "constraints": speller.rows(system.constraints),
        **speller.question(system.objective, goal, [v.name for v in system.variables if v.integer]),
    }
    return _with_formulas(problem, system, system.formulas) if system.formulas else problem


def _with_formulas(problem: Json, system: System, formulas: Formulas) -> Json:
    mark = "#"
    while any(variable.name.startswith(mark) for variable in system.variables):
        mark += "#"
    names = {d.name: f"{mark}{k}" for k, d in enumerate(formulas.definitions, 1)}

    def terms(values: Mapping[str, Number]) -> dict[str, str]:
        return {names.get(name, name): number_text(v) for name, v in values.items() if v}

    def argument(given: str | Linear) -> object:
        if isinstance(given, str):
            return names[given]
        return {"terms": terms(given[0]), "constant": number_text(given[1])}

    problem["definitions"] = [
        {"name": names[name], "kind": kind, "of": list(map(argument, of))}
        for name, kind, of in formulas.definitions
    ]
    problem["formulas"] = [{"name": name, "holds": names[f]} for name, f in formulas.assertions]
    if system.objective:
        problem["objective"]["terms"] |= terms(system.objective.defined)
    return problem | {"goal": names[formulas.goal]} if formulas.goal else problem
