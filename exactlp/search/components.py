"""Parts of a system that share no variable. A point of each is a point of the whole."""

from __future__ import annotations

from collections.abc import Iterator

from exactlp.model.cases import Cases
from exactlp.model.conditions import Assertion, Constraint, Row
from exactlp.model.system import System


def components(system: System, cases: Cases) -> Iterator[tuple[list[int], System]]:
    """Each with the indices of its variables. All that need no cases are one."""
    parents: dict[int | str, int | str] = {}

    def root(node: int | str) -> int | str:
        while (above := parents.setdefault(node, node)) != node:
            parents[node], node = parents[above], above
        return node

    def join(node: int | str, others: list[int | str]) -> None:
        for other in others:
            parents[root(other)] = root(node)

    needed = {row.holds for row in cases.formulas.assertions}  # and not what only a goal uses
    names = list(cases.columns)
    for name in reversed(cases.definitions):
        if name in needed:
            columns = [j for terms, _ in cases.expressions[name] for j in terms]
            parts = [*cases.operands[name], *(j if j < cases.size else names[j] for j in columns)]
            needed.update(part for part in parts if isinstance(part, str))
            join(name, parts)
    for row in system.constraints:
        join(next(iter(row.terms), ""), list(row.terms))
    with_cases = {*map(root, needed), *map(root, system.integers)}
    groups: dict[int | str, tuple[list[int], list[Row]]] = {}

    def group(node: int | str) -> tuple[list[int], list[Row]]:
        return groups.setdefault(root(node) if root(node) in with_cases else "", ([], []))

    for j in range(cases.size):
        group(j)[0].append(j)
    for member in system.rows:
        node = member.holds if isinstance(member, Assertion) else next(iter(member.terms), "")
        group(node)[1].append(member)
    for columns, rows in groups.values():
        place = {j: k for k, j in enumerate(columns)}
        own = [
            r._replace(terms={place[j]: a for j, a in r.terms.items()})
            if isinstance(r, Constraint)
            else r
            for r in rows
        ]
        part = System((system.variables[j] for j in columns), own, None, system.definitions)
        part.is_relaxed = system.is_relaxed
        yield columns, part
