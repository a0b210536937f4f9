"""SMT-LIB's terms: symbols, `let`, annotations and defined functions, at any depth."""

from __future__ import annotations

import re
from collections.abc import Mapping
from itertools import pairwise
from sys import maxsize
from typing import NamedTuple

from exactlp.formats.systems.smt_operators import SIGNATURES, Operators, Value, sort_of
from exactlp.formats.systems.smt_syntax import Group, Node, Word
from exactlp.formats.text.limits import MAX_EXPANSION, MAX_EXPANSION_PER_CHARACTER
from exactlp.formats.text.source import Source
from exactlp.formats.text.wording import quoted
from exactlp.model.formulas import Definitions
from exactlp.recursion import Call, finish
from exactlp.watch import read_item

_NUMBER = re.compile(
    r"-?[0-9]+(?:\.[0-9]+)?"
)  # to the standard -1 is a symbol, but none declares it
_NOT_OF_THE_REALS = ("abs", "div", "mod", "to_int", "is_int")  # so a script may define them
_REFUSALS = {
    **dict.fromkeys(("forall", "exists"), "quantifiers are not supported"),
    **dict.fromkeys(
        ("^", "sin", "cos", "exp", "sqrt", "_", "match", "lambda", "select", "store", "rem"),
        "it is not part of QF_LRA, QF_LIA or QF_LIRA",
    ),
}


class Function(NamedTuple):
    parameters: dict[str, str]  # with their sorts
    sort: str
    body: Node


class _Scope(NamedTuple):
    bound: dict[str, list[Value]]  # by `let` or as parameters, the innermost last
    visible: int  # how many of the script's symbols there were where this text stands


class Terms:
    def __init__(self, source: Source, definitions: Definitions) -> None:
        self._source, self.operators = source, Operators(definitions, source.numbers)
        self._symbols: dict[str, tuple[int, Value | Function]] = {}
        self.sorts = {"Real": "Real", "Int": "Int", "Bool": "Bool"}
        self._results: dict[object, Value] = {}
        self._expansion = 0
        self._most_expansion = MAX_EXPANSION + MAX_EXPANSION_PER_CHARACTER * len(source.text)
        self.introduce(Word("true", 0), definitions.define("and"))
        self.introduce(Word("false", 0), definitions.define("or"))

    def symbol(self, node: Node) -> str:
        if not isinstance(node, Word) or not (node.is_quoted or re.match(r'[^0-9:#"]', node.text)):
            raise self._source.error("expected a symbol", node.line)
        if not node.text or node.text[0] == "\0":
            raise self._source.error("a symbol is empty", node.line)
        return node.text

    def sort(self, node: Node) -> str:
        if isinstance(node, Word) and node.text in self.sorts:
            return self.sorts[node.text]
        name = node.text if isinstance(node, Word) else node.head
        cause = f"the sort {quoted(name)} is not supported: only Real, Int and Bool are"
        raise self._source.error(cause, node.line)

    def introduce(self, node: Node, meaning: Value | Function) -> str:
        if (name := self.symbol(node)) in self._symbols or (
            name in SIGNATURES and name not in _NOT_OF_THE_REALS
        ):
            raise self._source.error(f"{quoted(name)} already has a meaning", node.line)
        self._symbols[name] = len(self._symbols), meaning
        return name

    def value(self, node: Node, sort: str) -> Value:
        found = finish(self._value(node, _Scope({}, maxsize)))
        return self._of_sort(found, sort, node)

    def _has_sort(self, value: Value, sort: str) -> bool:
        return self.operators.is_whole(value) if sort == "Int" else sort_of(value) == sort

    def _of_sort(self, value: Value, sort: str, node: Node) -> Value:
        if not self._has_sort(value, sort):
            raise self._source.error(
                f"expected {'an' if sort == 'Int' else 'a'} {sort}, found a {sort_of(value)}",
                node.line,
            )
        return value

    def _value(self, node: Node, scope: _Scope) -> Call[Value]:
        source = self._source
        source.line = node.line
        if isinstance(node, Word):
            return self._word(node, scope)
        read_item()
        head, function = node.head, self._global(node.head, scope)
        if isinstance(function, Function) or head in SIGNATURES:
            arguments = []
            for item in node.items[1:]:
                arguments.append((yield self._value(item, scope)))
            source.line = node.line
            if scope.visible != maxsize:
                self._count_expansion(arguments)
            if isinstance(function, Function):
                return (yield from self._call(node, function, arguments))
            return self.operators.apply(head, arguments)
        if head in ("let", "!"):
            return (yield from (self._let if head == "let" else self._annotated)(node, scope))
        if head == "as" and len(node.items) == 3:
            return self._of_sort(
                (yield self._value(node.items[1], scope)), self.sort(node.items[2]), node
            )
        if head in _REFUSALS:
            raise source.error(f"{quoted(head)}: {_REFUSALS[head]}")
        raise source.error(
            f"{quoted(head)} is no function that is known here"
            if head
            else "expected a function's name; indexed ones, as `(_ divisible 4)`, are not supported"
        )

    def _count_expansion(self, arguments: list[Value]) -> None:
        """Each function may call the one before twice, so a short script can stand for 2^n."""
        self._expansion += sum(1 if isinstance(a, str) else 1 + len(a[0]) for a in arguments)
        if self._expansion > self._most_expansion:
            raise self._source.error(
                f"defined functions expand to more than {self._most_expansion:,} terms, "
                "which is the limit for a script of this length"
            )

    def _word(self, word: Word, scope: _Scope) -> Value:
        is_number = not word.is_quoted and _NUMBER.fullmatch(word.text)
        if not (is_number and word.text[0] != "-"):
            if values := scope.bound.get(word.text):
                return values[-1]
            if isinstance(found := self._global(word.text, scope), Function):
                raise self._source.error(f"{quoted(word.text)} needs arguments")
            if found is not None:
                return found
        if is_number:
            return {}, self._source.numbers[word.text]
        raise self._source.error(f"{quoted(word.text)} is neither a number nor a declared symbol")

    def _global(self, name: str, scope: _Scope) -> Value | Function | None:
        place, meaning = self._symbols.get(name, (scope.visible, None))
        return meaning if place < scope.visible else None

    def _let(self, node: Group, scope: _Scope) -> Call[Value]:
        if len(node.items) != 3:
            raise self._source.error("`let` takes a list of bindings and a term")
        values = {}
        for name, term in self.pairs(node.items[1]).items():  # in parallel: none sees another
            values[name] = yield self._value(term, scope)
        for name, value in values.items():
            scope.bound.setdefault(name, []).append(value)
        result: Value = yield self._value(node.items[2], scope)
        for name in values:
            scope.bound[name].pop()
        return result

    def pairs(self, node: Node) -> Mapping[str, Node]:
        items = node.items if isinstance(node, Group) else [node]
        pairs = {
            self.symbol(p.items[0]): p.items[1]
            for p in items
            if isinstance(p, Group) and len(p.items) == 2
        }
        if len(pairs) < len(items):
            raise self._source.error("expected a list of pairs with distinct names", node.line)
        return pairs

    def _annotated(self, node: Group, scope: _Scope) -> Call[Value]:
        if len(node.items) < 3:
            raise self._source.error("`!` takes a term and its attributes")
        value: Value = yield self._value(node.items[1], scope)
        if (name := name_of(node)) is not None:
            self.introduce(name, value)
        return value

    def _call(self, node: Group, function: Function, arguments: list[Value]) -> Call[Value]:
        sorts = function.parameters.values()
        if len(arguments) != len(sorts) or not all(map(self._has_sort, arguments, sorts)):
            raise self._source.error(
                f"{quoted(node.head)} takes ({' '.join(function.parameters.values())})"
            )
        key = (
            node.head,
            *(a if isinstance(a, str) else (frozenset(a[0].items()), a[1]) for a in arguments),
        )
        if key not in self._results:
            inner = _Scope(
                {name: [a] for name, a in zip(function.parameters, arguments)},
                self._symbols[node.head][0],
            )
            self._results[key] = self._of_sort(
                (yield self._value(function.body, inner)), function.sort, function.body
            )
        return self._results[key]


def name_of(node: Node) -> Node | None:
    """What follows `:named` in an annotation."""
    items = node.items if isinstance(node, Group) and node.head == "!" else []
    named = (name for key, name in pairwise(items[2:]) if key == Word(":named", key.line))
    return next(named, None)
