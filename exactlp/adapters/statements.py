"""Strings, triples, SymPy relations and a tool's relations, gathered into one `System`."""

from __future__ import annotations

import numbers
import re
from collections import ChainMap
from collections.abc import Collection, Iterable, Mapping, Sequence
from decimal import Decimal
from functools import cached_property
from itertools import zip_longest
from typing import TYPE_CHECKING, Any, Literal

from exactlp.adapters.arrays import flat_items, is_sequence, name_of
from exactlp.adapters.model_parts import Parts, package_of
from exactlp.adapters.models import kind_of
from exactlp.adapters.scalars import exact, library_of
from exactlp.errors import InputError, warn
from exactlp.formats.systems.atoms import Atoms
from exactlp.formats.systems.declarations import Declaration, parse_declaration
from exactlp.formats.systems.expression import Context, check_exponents
from exactlp.formats.systems.ineq import parse_expression, parse_relations, warn_of_look_alikes
from exactlp.formats.systems.numbering import MarkOrFactor, Numbered, without_marks
from exactlp.formats.systems.vocabulary import Vocabulary, typed_name
from exactlp.formats.text.floats import Floats
from exactlp.formats.text.names import claim_name, named_constraints
from exactlp.formats.text.number import Numbers
from exactlp.formats.text.wording import rounded_float
from exactlp.model.conditions import Linear, Objective, Row, Sense, Variable
from exactlp.model.formulas import Indices, Part, Relation
from exactlp.model.system import Edit, System

if TYPE_CHECKING:
    from exactlp.adapters.sympy_terms import SymbolicReader

_SHOWN_CHARACTERS = 60  # of a statement, in a message about it
_SIGNS = {"<=": "<=", ">=": ">=", "<": "<", ">": ">", "=": "=", "==": "=", "!=": "!="}
_OBJECTIVE = "objective"
_OPERATOR = re.compile(r"[+*/^<>=]")


class Statements:
    """Variables are known by name, and numbered as they appear, after those of the `base`."""

    def __init__(
        self,
        floats: Floats,
        base: System | None = None,
        vocabulary: Vocabulary | None = None,
        atoms: bool = False,
    ) -> None:
        """A vocabulary that is given must follow the base's names."""
        self._floats, self._base = floats, base or System()
        self.indices, self.definitions = Indices(self._base.indices), self._base.definitions
        self.parts = Parts(floats)
        self._texts: list[str] = []
        self._declarations: list[Declaration] = []
        self._warnings: dict[str, str] = {}  # the first of each kind
        self._place = ""
        vocabulary = vocabulary or Vocabulary(self._base.indices or self.indices)
        vocabulary.forget_stand_ins()
        if atoms and not vocabulary.atoms:
            vocabulary.atoms = Atoms(self.definitions, typed_name)
        self._context = Context(Numbers(floats.meant_by), self.definitions, vocabulary, self._warn)

    @property
    def symbols(self) -> dict[str, Any]:
        return self._symbolic.symbols if "_symbolic" in vars(self) else {}

    @property
    def atoms(self) -> Collection[str]:
        return found.factors if (found := self._context.vocabulary.atoms) else self._base.atoms

    def new_names(self) -> list[str]:
        return [name for name in self.indices.new if name not in self.atoms]

    def constraints(self, given: Any, what: str, prefix: str, first: int = 1) -> list[Row]:
        """From one statement, several, or a mapping from names to statements.

        Those without a name are numbered from `first`.
        """
        if kind_of(given):
            raise InputError("this is a whole model; pass it to `solve` or `Solver`")
        given = [given] if package_of(given) or is_a_triple(given) else given
        keys: list[Any] = list(given) if isinstance(given, Mapping) else []
        statements = list(given.values()) if keys else _listed(given, what)
        marks = self._marks(statements, what)
        parsed, taken = [], set()
        for position, (key, statement) in enumerate(zip_longest(keys, statements), 1):
            try:
                mark, bare = marks.get(position) or (None, statement)
                if is_a_triple(bare):
                    self._place = f"{what} {position}: "
                if position in marks:
                    self._place = f"{what} {position}, {_shown(statement)}: "
                if isinstance(bare, str) and (found := parse_declaration(bare, self._context)):
                    if what == "goal":
                        raise InputError("a goal cannot be that a variable is an integer")
                    self._declarations.append(found)
                    continue
                label, relations = self._relations(bare)
                label = label or mark
                label = label if key is None else str(key)
                if label in taken or label == "":
                    raise InputError(f"the name {label!r} is {'repeated' if label else 'empty'}")
            except InputError as error:
                raise InputError(f"{what} {position}, {_shown(statement)}: {error}") from None
            relations = (
                list(map(self._with_the_objective, relations)) if what == "goal" else relations
            )
            parsed.append((label, self.definitions.placed(relations, self.indices)))
            if label:
                taken.add(label)
        return named_constraints(parsed, prefix, first)

    def declare_integers(self, given: Any) -> None:
        """By name or as symbols. Each must occur in some statement, or be the base's."""
        listed = [given] if package_of(given) else _listed(given, "integers")
        self._declarations.append(Declaration(list(map(name_of, listed)), False))

    def objectives(self, sense: Sense, given: Any) -> list[Objective]:
        """One, or a list in order of priority. There a pair such as ("maximize", f) has its own."""
        if type(given) not in (list, tuple):
            return [self.objective(sense, given)]
        if all(isinstance(f, numbers.Number) for f in given):
            raise InputError(
                "a list holds objectives in order of priority; give costs by name, in a dict"
            )
        if given[0] in ("minimize", "maximize") if isinstance(given[0], str) else False:
            raise InputError("a pair of a sense and an objective belongs in a list")
        pairs = [f if type(f) is tuple else (sense, f) for f in given]
        if any(len(pair) != 2 or pair[0] not in ("minimize", "maximize") for pair in pairs):
            raise InputError("a pair is 'minimize' or 'maximize', and then an objective")
        return [self.objective(*pair) for pair in pairs]

    def objective(self, sense: Literal["minimize", "maximize"], given: Any) -> Objective:
        try:
            self._place = "the objective: "
            f = self._expression(given)
        except InputError as error:
            raise InputError(f"the objective, {_shown(given)}: {error}") from None
        return self.definitions.objective(sense, f, self.indices)

    def goal(self, given: Any) -> list[Row]:
        had_it = _OBJECTIVE in self.indices
        if not (rows := [] if given is None else self.constraints(given, "goal", "goal")):
            raise InputError("there is no goal")
        if self._base.objective and _OBJECTIVE in self.indices.new:
            raise InputError("`objective` can stand only in a linear goal, with no `or` or abs")
        hypotheses_have_it = _OBJECTIVE in self._base.indices or had_it
        if self._base.variables and _OBJECTIVE in self.indices and not hypotheses_have_it:
            raise InputError("the goal speaks of the `objective`, and the system has none")
        return rows

    def system(
        self, rows: list[Row], objectives: Sequence[Objective] = (), goal: Sequence[Row] = ()
    ) -> System:
        """The base with these, and with all that the statements bring. Call this last."""
        edit, system = self.edit(rows), self._base.aiming_at(objectives, goal=goal)
        system.apply(edit)
        system.atoms = self.atoms
        system.symbols = {**system.symbols, **self.symbols} if self.symbols else system.symbols
        self.give_warnings()
        return self._floats.marked(system)

    def edit(self, rows: list[Row]) -> Edit:
        """These rows, those for the signs of all symbols seen, and the variables that they need."""
        self.indices.declare([*self.symbols, *self.parts.declared])  # even if it cancelled out
        signs = [
            (name, self.definitions.placed([({v: 1}, {relation: 0})], self.indices))
            for name, v, relation in (self._symbolic.assumptions() if self.symbols else ())
        ]
        taken = {row.name for row in rows}
        new = [row for row in named_constraints(signs, "") if row.name not in self._base.numbers]
        new = rows + [row._replace(name=claim_name(row.name, taken)) for row in new]
        brought = {
            j: variable for name, j in self.indices.items() if (variable := self._brought(name, j))
        }
        symbols = [
            n for n, symbol in self.symbols.items() if symbol.is_integer and not symbol.is_zero
        ]
        for declaration in (*self._declarations, Declaration(symbols, False)):
            for name in declaration.names:
                if name not in self.indices and name not in self._base.indices:
                    raise InputError(f"{name!r} is declared an integer, and no statement has it")
                old = brought.get(j := self.indices[name]) or self._base.variables[j]
                if (variable := declaration.applied_to(old))[:4] != old[:4]:
                    brought[j] = variable
        return Edit(brought, dict(enumerate(new, self._base.next_number)))

    def _brought(self, name: str, j: int) -> Variable | None:
        """A variable that is new, or that only now shows its bounds or its integrality."""
        declared = self.parts.declared.get(name)
        if j >= len(self._base.variables):
            return declared or Variable(name, {}, is_implicit=True)
        known = self._base.variables[j]
        if name in self._base.idle_integers and not known.integer:
            return known._replace(integer=True)
        return declared if known.is_implicit else None

    def give_warnings(self) -> None:
        """Those that a file of the same lines would get."""
        self._place = ""
        new = [
            name for name in self.new_names() if not (name in self.symbols and name.isidentifier())
        ]
        warn_of_look_alikes(new, self._texts, self._warn)
        numbers = self._context.numbers
        if numbers.rounded:
            self._warn("rounded", rounded_float(numbers.rounded[0]))
        try:
            check_exponents(numbers, ChainMap(self.indices, self._base.indices))
        except InputError as error:
            self._warn("exponent", f"{error}; it is read as the number")
        for message in self._warnings.values():
            warn(message)

    def _warn(self, kind: str, message: str) -> None:
        self._warnings.setdefault(kind, self._place + message)

    @cached_property
    def _symbolic(self) -> SymbolicReader:
        from exactlp.adapters.sympy_terms import SymbolicReader

        floats = self._floats.of_tool("sympy")
        return SymbolicReader(
            lambda value: exact(value, floats), self.definitions, self._context.vocabulary.atoms
        )

    def _expression(self, given: Any) -> Linear:
        if isinstance(given, str):
            return parse_expression(self._protected(given), self._context)
        if package_of(given):
            return self.parts.expression(given)
        if isinstance(given, Mapping):
            terms: dict[str, Any] = {}
            for key, value in given.items():
                if type(key) is not str and (package_of(key) or library_of(key) == "sympy"):
                    self._variable(key)
                name, entry = name_of(key), exact(value, self._floats)
                terms[name] = terms[name] + entry if name in terms else entry
            return terms, 0
        if isinstance(given, numbers.Number | Decimal):
            return {}, exact(given, self._floats)
        _refuse_other_tools(given)
        return self._symbolic.expression(given)

    def _variable(self, key: Any) -> None:
        """Take note of its bounds or its assumptions."""
        if self._expression(key) != ({name_of(key): 1}, 0):
            raise InputError(f"the key {_shown(key)} is not a variable")

    def _relations(self, statement: Any) -> tuple[str | None, list[Part]]:
        if isinstance(statement, str):
            return parse_relations(statement, self._context)
        if package_of(statement):
            return None, self.parts.relations(statement)
        if is_a_triple(statement):
            return None, [self._triple(statement)]
        if isinstance(statement, bool):
            raise InputError(
                "Python has already evaluated this. Write Eq(a, b) for a == b, or Ne(a, b)"
            )
        _refuse_other_tools(statement)
        return None, self._symbolic.relations(statement)

    def _with_the_objective(self, part: Part) -> Part:
        """In a goal, `objective` is the system's own, unless a variable has that name."""
        f, base = self._base.objective, self._base
        if (
            isinstance(part, str)
            or not f
            or _OBJECTIVE in base.indices
            or _OBJECTIVE not in part[0]
        ):
            return part
        factor = (terms := dict(part[0])).pop(_OBJECTIVE)
        own = {base.variables[j].name: a for j, a in f.terms.items()} | dict(f.defined)
        terms |= {name: terms.get(name, 0) + factor * a for name, a in own.items()}
        return terms, {relation: side - factor * f.constant for relation, side in part[1].items()}

    def _triple(self, statement: Sequence[Any]) -> Relation:
        if len(statement) != 3:
            raise InputError("it takes three parts: coefficients, a relation and a number")
        coefficients, sign, side = statement
        if not isinstance(sign, str) or sign not in _SIGNS:
            raise InputError(f"the relation {_shown(sign)} is none of {', '.join(_SIGNS)}")
        terms = self._expression(coefficients)[0]
        for name in terms.keys() - self.indices.keys():
            if not name or name[0] == "\0":
                raise InputError("a variable's name is empty")
            if _OPERATOR.search(name) and name not in self._base.indices:
                self._warn("key", f"the key {name!r} is taken as one variable's name")
        return terms, {_SIGNS[sign]: exact(side, self._floats)}

    def _protected(self, text: str) -> str:
        self._texts.append(protected := self._context.vocabulary.protect(text))
        return protected

    def _marks(self, statements: list[Any], what: str) -> dict[int, Numbered]:
        """The strings by their position, protected, and without their equation numbers."""
        texts = {k: text for k, text in enumerate(statements, 1) if isinstance(text, str)}
        try:
            return dict(zip(texts, without_marks(list(map(self._protected, texts.values())))))
        except MarkOrFactor as error:
            position = list(texts)[error.index]
            raise InputError(
                f"{what} {position}, {_shown(texts[position])}: {error}; write `*` for a product, "
                "or `label:` for a name"
            ) from None


def _refuse_other_tools(given: Any) -> None:
    if (package := str(type(given).__module__).partition(".")[0]) in (
        "cvxpy",
        "gurobipy",
        "highspy",
    ):
        raise InputError(
            f"{package} is read only as a whole model; write this as a string, with its names"
        )


def is_a_triple(given: Any) -> bool:
    """Whether it is meant as (coefficients, relation, number), well formed or not."""
    first = given[0] if isinstance(given, tuple | list) and given else None
    return isinstance(first, Mapping) and not package_of(first) and not hasattr(first, "shape")


def _listed(given: Any, what: str) -> list[Any]:
    if hasattr(given, "shape") and is_sequence(given):
        return flat_items(given, f"the {what} array")
    return list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]


def _shown(statement: object) -> str:
    text = str(statement)
    return repr(text if len(text) <= _SHOWN_CHARACTERS else text[:_SHOWN_CHARACTERS] + "...")
