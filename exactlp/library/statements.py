"""Strings and SymPy relations, gathered into one `System`."""

from __future__ import annotations

import numbers
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from functools import cached_property
from itertools import zip_longest
from typing import TYPE_CHECKING, Any, Literal

from exactlp.errors import InputError
from exactlp.formats.systems.ineq import parse_expression, parse_relations
from exactlp.formats.systems.numbering import MarkOrFactor, Numbered, without_marks
from exactlp.formats.text.names import claim_name, named_constraints
from exactlp.library.arrays import flat_items, is_sequence, name_of
from exactlp.library.models.parts import expression_of, package_of, relations_of
from exactlp.library.scalars import check_float_rule, exact
from exactlp.linear.model import Objective, System, Variable
from exactlp.logic.definitions import Definitions, Part, Row

if TYPE_CHECKING:
    from exactlp.logic.symbolic import SymbolicReader

_SHOWN_CHARACTERS = 60


class Statements:
    """Variables are known by name, and numbered as they appear."""

    def __init__(
        self,
        floats: str | None,
        known: Mapping[str, int] | None = None,
        definitions: Definitions | None = None,
    ) -> None:
        check_float_rule(floats)
        self._floats = floats
        self.indices, self.definitions = dict(known or {}), definitions or Definitions()

    def constraints(self, given: Any, what: str, prefix: str, first: int = 1) -> list[Row]:
        """From one statement, several, or a mapping from names to statements.

        Those without a name are numbered from `first`.
        """
        given = [given] if package_of(given) else given
        keys: list[Any] = list(given) if isinstance(given, Mapping) else []
        statements = list(given.values()) if keys else _listed(given, what)
        marks = _marks(statements, what)
        parsed, taken = [], set()
        for position, (key, statement) in enumerate(zip_longest(keys, statements), 1):
            try:
                mark, bare = marks.get(position) or (None, statement)
                label, relations = self._relations(bare)
                label = label or mark
                label = label if key is None else str(key)
                if label in taken or label == "":
                    raise InputError(f"the name {label!r} is {'repeated' if label else 'empty'}")
            except InputError as error:
                raise InputError(f"{what} {position}, {_shown(statement)}: {error}") from None
            parsed.append((label, self.definitions.placed(relations, self.indices)))
            if label:
                taken.add(label)
        return named_constraints(parsed, prefix, first)

    def objective(self, sense: Literal["minimize", "maximize"], given: Any) -> Objective:
        try:
            if isinstance(given, str):
                terms, constant = parse_expression(given, self.definitions)
            elif package_of(given):
                terms, constant = expression_of(given, self._floats)
            elif isinstance(given, Mapping):
                terms, constant = {name_of(k): exact(v, self._floats) for k, v in given.items()}, 0
            elif isinstance(given, numbers.Number | Decimal):
                terms, constant = {}, exact(given, self._floats)
            else:
                terms, constant = self._symbolic.expression(given)
        except InputError as error:
            raise InputError(f"the objective, {_shown(given)}: {error}") from None
        return self.definitions.objective(sense, (terms, constant), self.indices)

    def system(
        self, rows: list[Row], objective: Objective | None = None, goal: Sequence[Row] = ()
    ) -> System:
        """Call this last: the sign assumptions of all symbols seen become constraints."""
        taken = {row.name for row in rows}
        signs = [row._replace(name=claim_name(row.name, taken)) for row in self.assumptions()]
        variables = [Variable(name, {}) for name in self.indices]
        return self.definitions.system(variables, rows + signs, objective, goal)

    def assumptions(self) -> list[Row]:
        found = self._symbolic.assumptions() if "_symbolic" in vars(self) else []
        signs = [
            (name, self.definitions.placed([({v: 1}, {relation: 0})], self.indices))
            for name, v, relation in found
        ]
        return named_constraints(signs, "")

    @cached_property
    def _symbolic(self) -> SymbolicReader:
        from exactlp.logic.symbolic import SymbolicReader

        return SymbolicReader(lambda value: exact(value, self._floats), self.definitions)

    def _relations(self, statement: Any) -> tuple[str | None, list[Part]]:
        if isinstance(statement, str):
            return parse_relations(statement, self.definitions)
        if package_of(statement):
            return None, relations_of(statement, self._floats)
        if isinstance(statement, bool):
            raise InputError(
                "Python has already evaluated this. Write Eq(a, b) for a == b, or Ne(a, b)"
            )
        return None, self._symbolic.relations(statement)


def _listed(given: Any, what: str) -> list[Any]:
    if hasattr(given, "shape") and is_sequence(given):
        return flat_items(given, f"the {what} array")
    return list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]


def _marks(statements: list[Any], what: str) -> dict[int, Numbered]:
    """The strings by their position, without their equation numbers."""
    texts = {k: text for k, text in enumerate(statements, 1) if isinstance(text, str)}
    try:
        return dict(zip(texts, without_marks(list(texts.values()))))
    except MarkOrFactor as error:
        position = list(texts)[error.index]
        raise InputError(
            f"{what} {position}, {_shown(texts[position])}: {error}; write `*` for a product, "
            "or `label:` for a name"
        ) from None


def _shown(statement: object) -> str:
    text = str(statement)
    return repr(text if len(text) <= _SHOWN_CHARACTERS else text[:_SHOWN_CHARACTERS] + "...")
