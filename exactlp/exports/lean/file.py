"""A Lean file: the statements, the verified checker, its data, and the theorems."""

from __future__ import annotations

from pathlib import Path

from exactlp.exports.lean import data, syntax
from exactlp.exports.lean.statement import OPERATIONS, Wording, title_of
from exactlp.exports.reflection.formulas import LEVEL, Defined, Function, Problem, joined, linked
from exactlp.exports.reflection.lemma import Lemma, lemma_of, meanings_of
from exactlp.exports.reflection.printing import Definition, Pieces, Printer, bracketed
from exactlp.exports.statements import CONSTANT, Contents, Statement

_HERE = Path(__file__).parent
# A wheel has its own copy of the Lake package's checker.
_CHECKERS = _HERE / "Checker.lean", _HERE.parents[2] / "lean" / "ExactLP" / "Checker.lean"
_ORDERED = "[Std.LawfulOrderLT K] [Std.IsLinearOrder K] [OrderedRing K]"
_FUNCTIONS = """\
open Classical

noncomputable local instance {K : Type u} [LE K] : Max K := ⟨fun a b => if a ≤ b then b else a⟩
noncomputable local instance {K : Type u} [LE K] : Min K := ⟨fun a b => if a ≤ b then a else b⟩
noncomputable def abs {K : Type u} [LE K] [Neg K] (a : K) : K := max a (-a)"""
_FILE = """\
-- An exactlp certificate of the claim {claim}. Check it with `lean`.
--
-- Read part 1, the statements. Part 3 proves them for every ordered field K, and for Rat.
-- The rest needs no trust.{caveats}

set_option autoImplicit false
set_option maxRecDepth 100000
set_option maxHeartbeats 0
set_option linter.all false

namespace Certificate
open Lean.Grind
universe u
attribute [local instance] Ring.intCast

/-! ## Part 1. The statements -/

{statements}

/-! ## Part 2. A verified checker, and the certificate's numbers -/

{checker}
open ExactLP

{numbers}

/-! ## Part 3. The theorems -/

{theorems}

end Certificate

{axioms}
"""


def lean_text(contents: Contents) -> str:
    systems = {statement.given.name: statement.given for statement in contents.statements}
    pieces = Pieces("noncomputable def {} : {} := {}")
    writers = {n: _Writer(Wording(Problem(given), systems), pieces) for n, given in systems.items()}
    statements = [text for writer in writers.values() for text in writer.wording.definitions()]
    theorems, has_functions, needs_rules = [], False, False
    for statement in contents.statements:
        writer = writers[statement.given.name]
        lemma = lemma_of(statement, writer.wording.problem)
        statements.append(writer.wording.statement(statement, lemma))
        theorems.append(writer.theorems(statement, lemma))
        has_functions |= bool(writer.wording.problem.definitions)
        needs_rules |= bool(lemma.definitions)
    checker = next(filter(Path.exists, _CHECKERS)).read_text(encoding="utf-8")
    if needs_rules:
        checker += f"\n{_FUNCTIONS}\n" * (not has_functions)
        checker += "\n" + (_HERE / "Functions.lean").read_text(encoding="utf-8")
    names = [
        statement.name + ending for statement in contents.statements for ending in ("", "_rat")
    ]
    return _FILE.format(
        claim=contents.claim,
        caveats="".join(f"\n-- {caveat}" for caveat in contents.caveats),
        statements="\n\n".join([_FUNCTIONS] * has_functions + statements),
        checker=checker,
        numbers="\n".join(pieces.lines),
        theorems="\n\n".join(theorems),
        axioms="\n".join(f"#print axioms Certificate.{name}" for name in names),
    )


class _Writer:
    """The theorems about one problem. Their proofs use none of the user's names."""

    def __init__(self, wording: Wording, pieces: Pieces) -> None:
        self.wording, self._problem, self._pieces = wording, wording.problem, pieces
        variables, integers = self._problem.variables, self._problem.given.integers
        self._variables = sorted(variables, key=lambda j: j not in integers)
        self._integers = sum(j in integers for j in variables)
        self._indices = {j: k for k, j in enumerate(self._variables)}
        # The variables are a parameter, so that each solution can take their place.
        self._constraints = self._of_variables("Formula", self._data_of_constraints())

    def theorems(self, statement: Statement, lemma: Lemma) -> str:
        name, title = statement.name, title_of(statement)
        general = (
            f"theorem {name} {OPERATIONS}\n    {_ORDERED} : {title} K :=\n  {self._proof(lemma)}"
        )
        return f"{general}\n\ntheorem {name}_rat : {title} Rat := {name} Rat"

    def _index(self, j: int) -> int:
        return self._indices.setdefault(j, len(self._indices))

    def _own(self, j: int) -> str:
        return f"(.var {data.natural(self._index(j))})"

    def _of_variables(self, kind: str, term: str) -> str:
        return self._pieces.define(f"(Nat → Term) → {kind}", f"fun v => {term}")

    def _data_of_constraints(self) -> str:
        def variable(j: int) -> str:
            k = self._index(j)
            return f"(v {data.natural(k)})" if k < len(self._variables) else self._own(j)

        def short(kind: str, term: str) -> str:
            return f"({self._of_variables(kind, term)} v)" if self._pieces.is_long(term) else term

        return data.Data(variable, short).formula(joined("and", self._problem.hypotheses))

    def _proof(self, lemma: Lemma) -> str:
        problem, values = self._problem, lemma.values
        variables = {j: f"x{k}" for k, j in enumerate(problem.variables)} | {LEVEL: "level"}
        terms: dict[int, str] = {}
        if values is not None:
            line = Printer(syntax.NOTATION, problem, {LEVEL: "level"}, {}, lemma.definitions)
            for j, value in values.items():
                if j in problem.given.integers:
                    variables[j] = syntax.integer(value.get(CONSTANT, 0))
                    terms[j] = f"(.cast {variables[j]})"
                else:
                    variables[j] = bracketed(line.sum(value))
                    terms[j] = data.Data(self._own, self._pieces.short).sum(value)
        printer = Printer(
            syntax.NOTATION, problem, variables, self.wording.names, lemma.definitions
        )
        hypotheses = ["h"] * bool(lemma.premise)
        if lemma.definitions:
            proofs = [_meaning(d, printer) for d in lemma.definitions]
            hypotheses.append(linked(proofs, "(And.intro {} {})".format))
        passes = self._check(lemma, terms)
        proof = " ".join(
            [f"ExactLP.in_field {passes}\n   ", self._values(lemma, printer), *hypotheses]
        )
        own = [variables[j] for j in problem.variables]
        if values is not None and own:
            proof = f"⟨{', '.join(own)},\n    {proof}⟩"
        bound = [*own] if values is None else ["level"] * lemma.has_level
        bound += ["h"] * bool(lemma.premise)
        return f"fun {' '.join(bound)} => {proof}" if bound else proof

    def _check(self, lemma: Lemma, terms: dict[int, str]) -> str:
        """The name of the theorem that the checker passes it."""
        pieces = self._pieces
        writer = data.Data(lambda j: terms.get(j) or self._own(j), pieces.short)
        goal = writer.formula(lemma.goal) if lemma.goal else ""
        if lemma.values is None:
            given, goal = [f"{self._constraints} .var"], goal or "(.const false)"
        else:
            point = data.array([terms[j] for j in self._variables], data.number(0))
            solves = f"({self._constraints} {pieces.define('Lean.RArray Term', point)}.get)"
            given = [writer.formula(lemma.premise)] if lemma.premise else []
            goal = f"(.and {solves} {goal})" if goal else solves
        given += [writer.formula(meanings_of(lemma.definitions))] if lemma.definitions else []
        arguments = (
            data.natural(self._integers if lemma.values is None else 0),
            pieces.define("List Formula", f"[{', '.join(given)}]"),
            pieces.define("Formula", goal),
            pieces.define("Proof", writer.proof(lemma.proof, pieces)),
        )
        claim = "check ⟨{}, true⟩ {} {} {} = true".format(*arguments)
        pieces.lines.append(
            f"theorem {(name := f'c{len(pieces.lines)}')} : {claim} := by decide +kernel"
        )
        return name

    def _values(self, lemma: Lemma, printer: Printer) -> str:
        is_general = lemma.values is None
        integers = [printer.variables[j] for j in self._variables[: self._integers * is_general]]
        first = self._integers if is_general else len(self._variables)
        own = {d.column for d in lemma.definitions if isinstance(d, Function)}
        own |= {*self._variables, *[LEVEL] * lemma.has_level}
        others = [
            bracketed(printer.column(j)) if j in own else "0" for j in [*self._indices][first:]
        ]
        atoms = [bracketed(printer.use(d)) for d in lemma.definitions if isinstance(d, Defined)]
        arrays = (
            data.array(integers, "0"),
            data.array(others, "0", first),
            data.array(atoms, "True"),
        )
        return f"(Values.mk (K := K) {' '.join(arrays)})"


def _meaning(d: Definition, printer: Printer) -> str:
    if isinstance(d, Defined):
        return f"(same {bracketed(printer.use(d))})"
    return f"({d.kind}_cases (K := K) {' '.join(printer.arguments(d))})"
