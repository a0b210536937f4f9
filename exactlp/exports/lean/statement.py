"""The problem and the statements, which are all of a Lean file that a reader must trust."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from exactlp.exports.lean.syntax import NOTATION, identifiers
from exactlp.exports.names import quoted
from exactlp.exports.reflection.formulas import LEVEL, Function, Problem
from exactlp.exports.reflection.lemma import Lemma
from exactlp.exports.reflection.printing import Printer, named_definitions
from exactlp.exports.statements import Statement

OPERATIONS = "(K : Type u) [Field K] [LE K] [LT K]"


def title_of(statement: Statement) -> str:
    return statement.name.title().replace("_", "")


class Wording:
    """Of one problem, in the user's names."""

    def __init__(self, problem: Problem, taken: Iterable[str]) -> None:
        named, own = named_definitions(problem), problem.given.variables
        wanted = [f"{'t' if isinstance(d, Function) else 'f'}{k}" for k, d in enumerate(named, 1)]
        chosen, self._comments = identifiers([*own.values(), *wanted], taken)
        variables = dict(zip(own, chosen)) | {LEVEL: "level"}
        self.problem, self.names = problem, dict(zip(named, chosen[len(own) :]))
        self._printer = Printer(NOTATION, problem, variables, self.names)

    def definitions(self) -> Iterator[str]:
        printer, given = self._printer, self.problem.given
        if self._comments:
            yield "\n".join(f"-- {line}" for line in self._comments)
        for d, name in self.names.items():
            start, kind = ("noncomputable ", "K") if isinstance(d, Function) else ("", "Prop")
            head = self._head(name, printer.parameters(d))
            yield f"{start}{head} : {kind} :=\n  {printer.body(d)}"
        labels = [c.name for c in given.conditions.values()] + [a.name for a in given.assertions]
        rows = [
            f"/- {_comment(label)} -/ " * bool(label) + printer.part(hypothesis)
            for label, hypothesis in zip(labels, self.problem.hypotheses)
        ]
        body = printer.conjunction(rows, "\n  ")
        yield f"{self._head(given.name, self.problem.variables)} : Prop :=\n  {body}"

    def statement(self, statement: Statement, lemma: Lemma) -> str:
        printer, variables = self._printer, self.problem.variables
        solves = printer.applied(statement.given.name, variables)
        quantifier = "∀" if lemma.values is None else "∃"
        text = f"{quantifier}{self._binders(variables)},\n    " if variables else ""
        if lemma.values is None and lemma.goal:
            text += f"{solves} →\n    {printer.part(lemma.goal)}"
        elif lemma.values is None:
            text += f"¬ {solves}"
        else:
            text += f"{solves} ∧\n    {printer.part(lemma.goal)}" if lemma.goal else solves
        if lemma.has_level:
            premise = f" {printer.formula(lemma.premise)} →" if lemma.premise else ""
            text = f"∀ level : K,{premise}\n  {text}"
        head = f"def {title_of(statement)} {OPERATIONS} : Prop :="
        return f"-- {statement.meaning}\n{head}\n  {text}"

    def _head(self, name: str, columns: Sequence[int]) -> str:
        return f"def {name} {OPERATIONS}{self._binders(columns)}"

    def _binders(self, columns: Sequence[int]) -> str:
        runs = groupby(columns, lambda j: "Int" if j in self.problem.given.integers else "K")
        names = self._printer.variables
        return "".join(f" ({' '.join(names[j] for j in run)} : {kind})" for kind, run in runs)


def _comment(label: str) -> str:
    """Comments nest, so no slash may meet a minus."""
    return label if label.isidentifier() else quoted(label).replace("/", r"\u{2f}")
