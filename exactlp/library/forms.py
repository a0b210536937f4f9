"""Tell whether definitions in two problems are the same, whatever their names."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from exactlp.arithmetic.numbers import number_from_text
from exactlp.sealing import Json


class Forms:
    def __init__(self) -> None:
        self._numbers: dict[object, int] = {}

    def of(self, problem: Json) -> dict[str, int]:
        """A number for each definition, which equal ones share."""
        found: dict[str, int] = {}
        for row in problem.get("definitions", ()):
            arguments = (
                found[a] if isinstance(a, str) else expression(a, found) for a in row["of"]
            )
            found[row["name"]] = self._numbers.setdefault(
                (row["kind"], *arguments), len(self._numbers)
            )
        return found


def expression(row: Mapping[str, Any], defined: Mapping[str, int]) -> tuple[object, ...]:
    terms = (
        (defined.get(name, name), number_from_text(text))
        for name, text in row.get("terms", {}).items()
    )
    return frozenset(term for term in terms if term[1]), number_from_text(row.get("constant", "0"))
