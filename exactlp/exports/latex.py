"""Lemmas and their proofs in LaTeX: a fragment for a paper, which needs amsmath alone.

A notebook shows the same sums and cases. It has only math mode, so there they are rows of an array.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import groupby

from certificates.formulas import FAILS
from exactlp.arithmetic.numbers import number_text
from exactlp.explain.case_proof import CaseWords
from exactlp.explain.derivation import Line, Summand, summed
from exactlp.explain.notation import Latex
from exactlp.exports.core import narrowed
from exactlp.exports.reflection.formulas import Defined, Formula, Function, Problem
from exactlp.exports.reflection.printing import Notation, Printer, named_definitions
from exactlp.exports.statements import (
    Approach,
    ByCases,
    Contents,
    Counterexample,
    Hypotheses,
    Statement,
    Sums,
    ZeroSum,
    improving,
    with_constant,
)
from exactlp.model.conditions import Condition
from exactlp.model.proofs import Point, Sum

_MOST_DIGITS = 24  # of an integer that stands in its place. A longer one gets a name
_TERMS_PER_LINE = 7
_DEEPEST_LABEL = 6  # such as 1.2.1.1.2.1


class _Typeset(Latex):
    """Nothing is cut short, and names come typeset."""

    def __init__(self, names_long_numbers: bool) -> None:
        self.long: dict[str, str] | None = {} if names_long_numbers else None

    def name(self, name: str) -> str:
        return name

    def integer(self, digits: str) -> str:
        if self.long is None or len(digits) <= _MOST_DIGITS:
            return super().integer(digits)
        return self.long.setdefault(digits, rf"\mathsf{{N}}_{{{len(self.long) + 1}}}")

    def negation(self, formula: str) -> str:
        return rf"\lnot ({formula})"


class _Writer:
    """Of one set of hypotheses."""

    def __init__(self, given: Hypotheses, notation: _Typeset) -> None:
        self.given, self.notation, self.problem = given, notation, Problem(given)
        variables = dict(zip(given.variables, Latex().distinct(list(given.variables.values()))))
        names = {
            d: rf"\{'tau' if isinstance(d, Function) else 'varphi'}^{{({k})}}"
            for k, d in enumerate(named_definitions(self.problem), 1)
        }
        self.printer = Printer(_formulas(notation), self.problem, variables, names)
        texts = {name: self.formula(f) for name, f in self.problem.formulas.items()}
        texts |= {name: self.column(links[0].column) for name, links in self.problem.links.items()}
        columns = {given.cases.columns[name]: texts[name] for name in self.problem.links}
        self._words = CaseWords(given.cases, texts, variables | columns, notation)

    def formula(self, part: Formula | Condition | str) -> str:
        own = self.problem.formula(part) if isinstance(part, Condition | str) else part
        return _multiplied(self.printer.formula(own))

    def column(self, j: int) -> str:
        return _multiplied(self.printer.column(j))

    def hypotheses(self) -> list[tuple[str, str]]:
        """Each with its label, and then what the names in them stand for."""
        given, printer = self.given, self.printer
        labels = [c.name for c in given.conditions.values()] + [a.name for a in given.assertions]
        rows = [(self.formula(h), _label(n)) for h, n in zip(self.problem.hypotheses, labels)]
        for d, name in printer.names.items():
            sign = r"\iff" if isinstance(d, Defined) else "="
            rows.append((f"{name} :{sign} {_multiplied(printer.body(d))}", ""))
        return rows

    def sum(self, multipliers: Sum, upper: bool) -> list[Line]:
        conditions = (self.given.conditions[key] for key in sorted(multipliers))
        summands = [
            Summand(
                multipliers[key], {self.column(j): a for j, a in c.terms.items()}, *c[1:3], c.name
            )
            for key, c in zip(sorted(multipliers), conditions)
        ]
        return summed(summands, upper)

    def cases(self, tree: ByCases) -> Iterator[tuple[int, str, str, list[Line]]]:
        """Each step's depth, its label, what its case assumes, and its sum if it is a leaf."""
        labels, counts, running = [""], [0], 0
        for step in tree:
            if depth := step.depth:
                counts[depth - 1] += 1
                running += depth > _DEEPEST_LABEL
                label = f"{labels[depth - 1]}.{counts[depth - 1]}".lstrip(".")
                labels[depth:] = [f"D{running}" if depth > _DEEPEST_LABEL else label]
                counts[depth:] = [0]
            facts = r" \text{ and } ".join(map(self._words.fact, step.case))
            facts += rf"\text{{, within {labels[depth - 1]}}}" * (depth > _DEEPEST_LABEL)
            if step.split and not self.given.cases.of[step.split.fact]:
                facts += rf"\text{{; }} {self._words.never(step.split)} \text{{ is never true}}"
            is_leaf = not (step.split or step.dichotomy)
            yield depth, labels[depth], facts, self._words.total(step.summands) if is_leaf else []

    def table(self, lines: Sequence[Line]) -> list[str]:
        """Rows with the columns of `array{rll}`, or of `alignat{2}` with `&&` before the last."""
        notation, rows = self.notation, []
        for factor, terms, relation, value, source in lines:
            items = list(terms.items())
            runs = [
                dict(items[k : k + _TERMS_PER_LINE]) for k in range(0, len(items), _TERMS_PER_LINE)
            ]
            first, *later = map(notation.terms, runs or [{}])
            left = "".join(
                [first, *(rf" \\ & \quad {{}} {'+ ' * (t[0] != '-')}{t}" for t in later)]
            )
            text = f"{left} {notation.relation(relation)} {notation.number(value)}"
            if factor:
                rows.append(rf"{notation.number(factor)} \times{{}} & ({text}) & {_label(source)}")
            else:
                rows.append(rf"\text{{sum: }} & {text} &")
        return rows


def _formulas(notation: Latex) -> Notation:
    return Notation(
        number=lambda a: notation.number(number_text(a)),
        relations={r: f"{{}} {notation.relation(r)} {{}}" for r in FAILS},
        connectives={
            "true": r"\top", "false": r"\bot", "not": r"\lnot {}", "and": r"{} \land {}",
            "or": r"{} \lor {}", "implies": r"{} \implies {}", "iff": r"{} \iff {}",
            "if": r"({0} \implies {1}) \land (\lnot ({0}) \implies {2})",
        },
        functions={
            "abs": r"\lvert {} \rvert", "max": r"\max({}, {})", "min": r"\min({}, {})",
            "ite": r"(\text{{if }} {} \text{{ then }} {} \text{{ else }} {})",
        },
        cast="{}",
        constant="{}",
        applied="{0}",
        argument=str,
    )  # fmt: skip


def _multiplied(text: str) -> str:
    """A name has no star between spaces, as its own are in braces."""
    return text.replace(" * ", " ")


def _label(name: str) -> str:
    return Latex().text(name) if name else ""


def notebook_rows(statement: Statement) -> list[str]:
    """The cases and sums of a proof that is short."""
    writer = _Writer(statement.given, _Typeset(False))

    def array(lines: Sequence[Line]) -> str:
        *summands, total = writer.table(lines)
        return " ".join(
            [
                r"\begin{array}{rll}",
                *(rf"{row} \\" for row in summands),
                rf"\hline {total} \end{{array}}",
            ]
        )

    rows = [rf"\text{{goal: }} {writer.formula(part)}" for part in statement.goal]
    if not isinstance(statement.proof, ByCases):
        return rows + [array(lines) for _, lines in _sums(writer, statement) if lines]
    for depth, label, facts, lines in writer.cases(statement.proof):
        indent = r"\quad " * min(depth, _DEEPEST_LABEL)
        rows += [rf"{indent}\textbf{{Case {label}: }} {facts}"] * bool(depth)
        rows += [rf"{indent}\quad {array(lines)}"] if lines else []
    return rows


def _sums(writer: _Writer, statement: Statement) -> Iterator[tuple[Condition | None, list[Line]]]:
    """Each with the inequality that it proves, if it is not the whole goal."""
    proof = statement.proof
    if isinstance(proof, Sums):
        halves = [half for c in statement.goal if isinstance(c, Condition) for half in c.halves()]
        for half, multipliers in zip(halves, proof):
            lines = writer.sum(multipliers, half.direction < 0) if multipliers else []
            yield half if len(halves) > 1 else None, lines
    elif isinstance(proof, Sum | ZeroSum):
        multipliers = proof if isinstance(proof, Sum) else proof.multipliers
        yield None, writer.sum(multipliers, True) if multipliers else []


def latex_text(contents: Contents) -> str:
    notation, lines = _Typeset(True), list[str]()
    lines += [f"% An exactlp certificate of the claim {contents.claim}. It needs amsmath."]
    lines += (f"% {caveat}" for caveat in contents.caveats)
    lines.append(r"\begingroup\allowdisplaybreaks")
    # That the hypotheses of a lemma can be met is no part of it.
    statements = [s for s in contents.statements if s.name != "consistent"]
    for statement in statements:
        is_general = not isinstance(statement.proof, Point | Approach)
        own = narrowed(statement) if is_general else statement
        writer = _Writer(own.given, notation)
        lines += ["", f"% {own.meaning}", *_lemma(writer, own), "", r"\noindent\emph{Proof.}"]
        lines += _general_proof(writer, own) if is_general else _proof_by_points(writer, own)
        lines.append(r"\par\medskip")
    for digits, name in (notation.long or {}).items():
        groups = r"\allowbreak ".join(digits[k : k + 10] for k in range(0, len(digits), 10))
        lines.append(rf"{{\raggedright\noindent ${name} = {groups}$\par}}")
    return "\n".join([*lines, r"\endgroup"]) + "\n"


def _display(rows: Sequence[str]) -> list[str]:
    """From rows of three columns."""
    aligned = [r" && \quad ".join(row.rsplit(" &", 1)) for row in rows]
    return [
        r"\begin{alignat*}{2}",
        " \\\\\n".join(f"  {row}" for row in aligned),
        r"\end{alignat*}",
    ]


def _wrapped(formula: str) -> str:
    """A sign between spaces is never within braces, so a line may start with it."""
    parts = re.split(r" (?=[-+] |\\land |\\lor )", formula)
    runs = (parts[k : k + _TERMS_PER_LINE] for k in range(0, len(parts), _TERMS_PER_LINE))
    return r" \\ & \quad {} ".join(map(" ".join, runs))


def _lemma(writer: _Writer, statement: Statement) -> Iterator[str]:
    given, proof = statement.given, statement.proof
    runs = groupby(
        sorted(given.variables, key=given.integers.__contains__), given.integers.__contains__
    )
    kinds = [
        ("integers " if is_whole else "real ") + ", ".join(f"${writer.column(j)}$" for j in run)
        for is_whole, run in runs
    ]
    variables, rows = " and ".join(kinds) or "numbers", writer.hypotheses()
    start = "There are" if isinstance(proof, Point | Approach) else "For all"
    start = "There are no" if statement.is_contradiction else start
    yield rf"\noindent\textbf{{Lemma.}} {start} {variables}" + " with" * bool(rows)
    yield from _display([f"& {_wrapped(text)} & {label}" for text, label in rows]) if rows else ()
    if isinstance(proof, Approach):
        f = proof.objective
        value = _multiplied(writer.printer.sum(with_constant(f.terms, f.constant)))
        if proof.limit is None:
            yield f"at which ${value}$ is as {'low' if improving(f) == '<' else 'high'} as we like."
        else:
            limit = writer.notation.number(number_text(proof.limit))
            yield f"at which ${value}$ is as near to ${limit}$ as we like."
    elif statement.goal:
        link = "at which not all of this holds:" if isinstance(proof, Counterexample) else "and"
        yield link if isinstance(proof, Point) else "we have"
        yield from _display([f"& {_wrapped(writer.formula(part))} &" for part in statement.goal])


def _general_proof(writer: _Writer, statement: Statement) -> Iterator[str]:
    if isinstance(proof := statement.proof, ByCases):
        yield "Suppose otherwise. Each sum below is a contradiction."
        steps = list(writer.cases(proof))
        yield from [r"\begin{description}"] * (len(steps) > 1)
        for depth, label, facts, lines in steps:
            yield from (
                [rf"\item[Case {label}.] ${facts}$"] if depth else [f"${facts}$"] * bool(facts)
            )
            yield from _display(writer.table(lines)) if lines else ()
        yield from [r"\end{description}"] * (len(steps) > 1)
        return
    for target, lines in _sums(writer, statement):
        yield from [f"For ${writer.formula(target)}$:"] if target else []
        yield "Add these multiples." if lines else "This needs no hypothesis."
        yield from _display(writer.table(lines)) if lines else ()
    if isinstance(proof, ZeroSum):
        yield "The sum holds with equality, and therefore so does each inequality in it."
    elif isinstance(proof, Sum):
        yield "The sum is a contradiction."


def _proof_by_points(writer: _Writer, statement: Statement) -> Iterator[str]:
    def assignments(point: Point) -> str:
        numbers = (writer.notation.number(number_text(a)) for a in point)
        pairs = zip(statement.given.variables, numbers)
        return ",\n".join(f"${writer.column(j)} = {a}$" for j, a in pairs) or "no values"

    if isinstance(proof := statement.proof, Point):
        yield f"Take {assignments(proof)}."
    elif isinstance(proof, Approach):
        way = "far in the direction" if proof.limit is None else "most of the way to"
        yield f"Start at {assignments(proof.point)}, and go {way} {assignments(proof.toward)}."
