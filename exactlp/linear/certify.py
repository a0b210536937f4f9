"""A linear system and its proofs, spelled as docs/certificates.md asks."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from exactlp.arithmetic.numbers import Number, number_text
from exactlp.linear.conditions import Condition, Multipliers, conditions_of
from exactlp.linear.model import Constraint, Sides, System, Terms
from exactlp.sealing import Checked, Json, seal
from exactlp.watch import Watch

_MOST_MEMBERS_TO_SHRINK_UNASKED = 300


class Certifier:
    def __init__(self, system: System, watch: Watch, goal: Sequence[Constraint] = ()) -> None:
        self.conditions = conditions_of(system)
        self._system, self._goal, self._watch = system, goal, watch
        self._names = [variable.name for variable in system.variables]

    def seal(self, claim: str, **proof: object) -> Checked:
        return seal(claim, system_json(self._system, self._goal), proof, self._watch)

    def seal_conflict(self, claim: str, found: Multipliers, shrink: bool) -> Checked:
        from exactlp.linear.conflict import irreducible, whole_multipliers

        shrink = shrink or len(found) <= _MOST_MEMBERS_TO_SHRINK_UNASKED
        whole = (
            irreducible(self.conditions, found, self._watch) if shrink else whole_multipliers(found)
        )
        checked = self.seal(
            claim, multipliers=self.multipliers(dict(whole)), conflict=self.labels(whole)
        )
        checked.certificate["info"]["irreducible"] = shrink
        return checked

    def vector(self, values: Sequence[Number]) -> dict[str, str]:
        return dict(zip(self._names, map(number_text, values)))

    def multipliers(self, factors: Multipliers) -> list[list[str]]:
        used = ((self.conditions[k], factors[k]) for k in sorted(factors))
        return [[c.kind, c.name, c.relation, number_text(factor)] for c, factor in used]

    def labels(self, positions: Iterable[int]) -> list[str]:
        chosen = [self.conditions[k] for k in sorted(positions)]
        constraints = dict.fromkeys(c.name for c in chosen if c.kind == "constraint")
        return [*constraints, *(bound_label(c) for c in chosen if c.kind == "bound")]


def bound_label(bound: Condition) -> str:
    return f"{bound.name} {bound.relation} {number_text(bound.value)}"


def system_json(system: System, goal: Sequence[Constraint] = ()) -> Json:
    names = [variable.name for variable in system.variables]
    spelled: dict[int, str] = {}  # by identity: readers share one object among equal numbers

    def spell(value: Number) -> str:
        spelled[id(value)] = text = number_text(value)
        return text

    def terms(values: Terms) -> dict[str, str]:
        return {names[j]: spelled.get(id(v)) or spell(v) for j, v in values.items()}

    def sides(values: Sides) -> dict[str, str]:
        return {relation: spelled.get(id(v)) or spell(v) for relation, v in values.items()}

    def rows(constraints: Iterable[Constraint]) -> list[Json]:
        return [{"name": name, "terms": terms(t), "sides": sides(s)} for name, t, s in constraints]

    problem: Json = {
        "kind": "linear",
        "variables": [{"name": v.name, "sides": sides(v.sides)} for v in system.variables],
        "constraints": rows(system.constraints),
    }
    if system.objective is not None:
        sense, cost, constant = system.objective
        problem["objective"] = {"sense": sense, "terms": terms(cost), "constant": spell(constant)}
    if goal:
        problem["goal"] = rows(goal)
    if relaxed := [variable.name for variable in system.variables if variable.integer]:
        problem["relaxed"] = relaxed
    return problem
