"""SMT-LIB scripts in QF_LRA, QF_LIA or QF_LIRA, with one problem for each `check-sat`."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from exactlp.errors import InputError
from exactlp.formats.systems.smt_scopes import questions
from exactlp.formats.systems.smt_syntax import Group, Node
from exactlp.formats.systems.smt_terms import Function, Terms, name_of
from exactlp.formats.text.names import named_constraints
from exactlp.formats.text.source import Source
from exactlp.formats.text.wording import quoted
from exactlp.model.conditions import NEGATED, Linear, Objective, Sense, Sides, Variable
from exactlp.model.formulas import Definitions, Indices, Part
from exactlp.model.system import System


def read(source: Source) -> System:
    """The first problem. The source gets the others."""
    systems: list[System] = []
    for commands, priority in questions(source):
        script, line = _Script(source), source.line
        for command in commands:
            source.line = command.line
            script.obey(command)
        source.line = 0
        known, system = len(source.notes), script.system()
        if source.options.question not in (None, len(systems) + 1):
            del source.notes[known:]
        if system.later_objectives and priority not in ("lex", "box"):
            raise source.error(
                f"opt.priority {quoted(priority)} is not supported; lex and box are", line
            )
        is_split = system.later_objectives and priority == "box"
        systems += [system.aiming_at([f]) for f in system.objectives] if is_split else [system]
    source.notes[:] = dict.fromkeys(source.notes)
    source.others = systems[1:]
    return systems[0]


class _Script:
    def __init__(self, source: Source) -> None:
        self._source, self._definitions = source, Definitions()
        self._terms = Terms(source, self._definitions)
        self._indices = Indices()
        self._booleans: list[str] = []
        self._statements: list[tuple[str | None, Any]] = []
        self._objectives: list[Objective] = []
        self._checked_at = 0

    def obey(self, command: Group) -> None:
        name, arguments = command.head, command.items[1:]
        if name.endswith("-const"):
            arguments.insert(1, Group([], command.line))
        if name == "define-sort":
            if self._terms.pairs(arguments[1]):
                raise InputError("a sort with parameters is not supported")
            self._terms.sorts[self._terms.symbol(arguments[0])] = self._terms.sort(arguments[2])
        elif name.startswith("declare"):
            self._declare(*arguments)
        elif name.startswith("define"):
            self._define(*arguments)
        elif name == "assert":
            self._assert(arguments[0])
        elif name.startswith("check-sat"):
            for group in arguments:
                if not isinstance(group, Group):
                    raise InputError("`check-sat-assuming` takes a list")
                for assumption in group.items:
                    self._assert(assumption)
            self._checked_at = command.line
        else:
            f: Any = self._terms.value(arguments[0], "Real")
            sense: Sense = "minimize" if name == "minimize" else "maximize"
            self._objectives.append(self._definitions.objective(sense, f, self._indices))

    def system(self) -> System:
        if not self._checked_at:
            if not (self._statements or self._objectives):
                raise InputError("there are no assertions")
            self._source.warn(
                "check-sat", "there is no `check-sat`, so the file may be cut short", 0
            )
        operators = self._terms.operators
        for name, (terms, constant) in operators.floors.items():
            between: Sides = {">=": -constant, "<": 1 - constant}
            parts = self._definitions.placed([(terms | {name: -1}, between)], self._indices)
            self._statements.append((name, parts))
        if operators.floors:
            self._source.notes.append("each div, mod and to_int brings an integer `|floor k|`")
        variables = [Variable(name, {}, integer=name in operators.whole) for name in self._indices]
        rows = named_constraints(self._statements, "c")
        system = System(variables, rows, None, self._definitions)
        if self._booleans:
            self._source.notes.append("each Bool p is read as a real with p > 0 for true")
        return system.aiming_at(self._objectives, booleans=set(self._booleans))

    def _declare(self, symbol: Node, parameters: Node, sort: Node) -> None:
        if not isinstance(parameters, Group) or parameters.items:
            raise InputError("uninterpreted functions are not supported; a constant takes `()`")
        name = self._terms.symbol(symbol)
        self._indices.declare([name])
        itself: Linear = {name: 1}, 0
        if (own := self._terms.sort(sort)) != "Bool":
            self._terms.introduce(symbol, itself)
            self._terms.operators.whole.update([name] * (own == "Int"))
        else:
            self._terms.introduce(symbol, self._definitions.define(">", itself))
            self._booleans.append(name)

    def _define(self, symbol: Node, parameters: Node, result: Node, body: Node) -> None:
        sorts = {
            name: self._terms.sort(node) for name, node in self._terms.pairs(parameters).items()
        }
        sort = self._terms.sort(result)
        self._terms.introduce(
            symbol, Function(sorts, sort, body) if sorts else self._terms.value(body, sort)
        )

    def _assert(self, node: Node) -> None:
        parts = self._conjuncts(str(self._terms.value(node, "Bool")))
        label = name_of(node)
        self._statements.append(
            (label and self._terms.symbol(label), self._definitions.placed(parts, self._indices))
        )

    def _conjuncts(self, formula: str) -> Iterator[Part]:
        """An inequality under `and` alone, or its negation, is a constraint like any other."""
        by_name, due, seen = self._definitions.by_name, [formula], set()
        while due:
            if (name := due.pop()) in seen:
                continue
            seen.add(name)
            kind, of = by_name[name][1:]
            if kind == "not" and by_name[str(of[0])].kind in NEGATED:
                kind, of = NEGATED[by_name[str(of[0])].kind], by_name[str(of[0])].of
            if kind == "and":
                due += map(str, reversed(of))
            elif (
                (kind in NEGATED or kind == "=")
                and not isinstance(e := of[0], str)
                and not (self._booleans and e[0].keys() & self._booleans)
            ):
                yield e[0], {kind: -e[1]}
            else:
                yield name
