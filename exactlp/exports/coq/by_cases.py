"""Coq: a theorem for each statement about formulas. `cases.v` runs the whole tree."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import partial

from exactlp.exports.coq import layout, syntax
from exactlp.exports.coq.data import RELATIONS, TreeData, index
from exactlp.exports.coq.syntax import AND, OR, Field
from exactlp.exports.names import renamings
from exactlp.exports.reflection.formulas import (
    Comparison,
    Defined,
    Formula,
    Function,
    Problem,
    joined,
    linked,
)
from exactlp.exports.reflection.lemma import Lemma, lemma_of, meanings_of
from exactlp.exports.reflection.printing import (
    Notation,
    Printer,
    named_definitions,
)
from exactlp.exports.statements import CONSTANT, Contents, Statement

_IMPORTS = {"Q": "Decidable Qminmax Lqa", "R": "Decidable"}
_FUNCTIONS = {"abs": "abs {}", "max": "max {} {}", "min": "min {} {}"}
_HOLES = {
    "Q": {
        "by_abs": "apply Qabs_case; intro",
        "by_max": "generalize (Q.max_spec a b)",
        "by_min": "generalize (Q.min_spec a b)",
        "by_order": "rewrite Zle_Qle; trivial",
        "plus": "inject_Z_plus", "mult": "inject_Z_mult", "opp": "inject_Z_opp",
        "unfolded": "inject_Z",
    },
    "R": {
        "by_abs": "unfold Rabs; destruct (Rcase_abs a)",
        "by_max": "unfold Rmax; destruct (Rle_dec a b)",
        "by_min": "unfold Rmin; destruct (Rle_dec a b)",
        "by_order": "apply IZR_le",
        "plus": "plus_IZR", "mult": "mult_IZR", "opp": "opp_IZR",
        "unfolded": "OverR.real in *; simpl",
    },
}  # fmt: skip
_DECIDERS = {
    "true": "dec_True", "false": "dec_False", "not": "dec_not _", "and": "dec_and _ _",
    "or": "dec_or _ _", "implies": "dec_imp _ _", "iff": "dec_iff _ _", "if": "Cases.dec_if",
}  # fmt: skip


def coq_cases_text(contents: Contents, field: Field) -> str:
    """The statements share their hypotheses."""
    writer = _Writer(Problem(contents.statements[0].given, has_ite=False), field)
    theorems = "\n\n".join(map(writer.theorem, contents.statements))
    data = [*writer.deciders(), *writer.data.definitions()]
    functions = [field.name + kind for kind in _FUNCTIONS]
    support = layout.support(field, data, _checker(field), [*functions, *writer.names.values()])
    problem = "\n\n".join(writer.definitions())
    return layout.file_text(contents, field, problem, support, theorems, _IMPORTS[field.name])


def _checker(field: Field) -> str:
    holes = _HOLES[field.name] | {kind: field.name + kind for kind in _FUNCTIONS}
    holes |= {"Z": field.embedding, "T": field.name, "M": field.module, "=": field.equal}
    text = layout.library("cases.v")
    for hole, filling in holes.items():
        text = text.replace(f"@{hole}", filling)
    return text


def _notation(field: Field) -> Notation:
    relations = {relation: f"{{}} {relation} {{}}" for relation in RELATIONS}
    return Notation(
        number=partial(syntax.number, field=field),
        relations=relations | {"=": f"{{}} {field.equal} {{}}", "!=": f"~ {{}} {field.equal} {{}}"},
        connectives={
            "true": "True", "false": "False", "not": "~ {}", "and": f"{{}} {AND} {{}}",
            "or": f"{{}} {OR} {{}}", "implies": "{} -> {}", "iff": "{} <-> {}",
            "if": f"({{0}} -> {{1}}) {AND} (~ {{0}} -> {{2}})",
        },
        functions={kind: field.name + text for kind, text in _FUNCTIONS.items()},
        # In R the sign = would take an integer's type from its left side, so the map is written.
        cast="IZR {}" if field.name == "R" else "{}",
        constant="{}",
        applied="{} {}",
    )  # fmt: skip


class _Writer:
    """An `ite` is a further variable, and its two cases are a hypothesis."""

    def __init__(self, problem: Problem, field: Field) -> None:
        self._problem, self._field, given = problem, field, problem.given
        self._integers = [j for j in problem.variables if j in given.integers]
        lexicon = field.lexicon._replace(safe=f"(?!Z$)(?:{field.lexicon.safe})")
        named = named_definitions(problem)
        labels = [c.name for c in given.conditions.values()] + [a.name for a in given.assertions]
        others = [*problem.choices, *named]
        wanted = [*given.variables.values()]
        wanted += (f"{'t' if isinstance(d, Function) else 'f'}{k}" for k, d in enumerate(others, 1))
        chosen = lexicon.identifiers([*wanted, *labels], ["inject_Z"])
        self._comments, self._labels = renamings([*wanted, *labels], chosen), chosen[len(wanted) :]
        # Proofs bind x0, x1, …, which must hide no definition. Those start with t or f.
        self.names = dict(zip(named, chosen[len(problem.variables) :]))
        self._printer = self._with(dict(zip(problem.variables, chosen)))
        self._general = self._with({j: f"x{k}" for k, j in enumerate(problem.variables)})
        self.data = TreeData()

    def definitions(self) -> Iterator[str]:
        printer, field, given = self._printer, self._field, self._problem.given
        notes = [f"(* {line} *)" for line in self._comments]
        if self._integers and field.name == "Q":
            notes.append("(* A variable of type Z is an integer. In a sum it is that rational. *)")
            notes.append("Local Coercion inject_Z : Z >-> Q.")
        yield from filter(None, ["\n".join(notes)])
        for d, name in self.names.items():
            kind = field.name if isinstance(d, Function) else "Prop"
            binders = self._binders(printer, printer.parameters(d))
            yield f"Definition {name}{binders} : {kind} :=\n  {printer.body(d)}."
        texts = list(map(printer.part, self._problem.hypotheses))
        lets = "".join(f"let {name} := {text} in\n  " for name, text in zip(self._labels, texts))
        body = lets + printer.conjunction([*self._labels, *texts[len(self._labels) :]])
        binders = self._binders(printer, self._problem.variables)
        yield f"Definition {given.name}{binders} : Prop :=\n  {body}."

    def deciders(self) -> Iterator[str]:
        printer = self._general
        for d in self.names:
            if isinstance(d, Defined):
                head = f"decided{d.atom}{self._binders(printer, printer.parameters(d))}"
                proof = self._decider(d.body)
                yield f"Definition {head} : decidable ({printer.use(d)}) := {proof}."

    def theorem(self, statement: Statement) -> str:
        problem, printer = self._problem, self._printer
        lemma = lemma_of(statement, problem)
        text = printer.applied(problem.given.name, problem.variables)
        if lemma.goal:
            text += f" {'->' if lemma.values is None else AND}\n  {printer.part(lemma.goal)}"
        elif lemma.values is None:
            text = f"~ {text}"
        names = [printer.variables[j] for j in problem.variables]
        integers = {printer.variables[j] for j in self._integers}
        quantifier = "forall" if lemma.values is None else "exists"
        text = layout.quantified(quantifier, names, self._field, text, integers)
        return layout.theorem(statement, text, f"\n  {self._proof(lemma)}\n")

    def _with(self, variables: Mapping[int, str]) -> Printer:
        return Printer(_notation(self._field), self._problem, variables, self.names)

    def _binders(self, printer: Printer, columns: list[int]) -> str:
        integers = {printer.variables[j] for j in self._integers}
        return layout.binders([printer.variables[j] for j in columns], self._field, integers)

    def _decider(self, f: Formula) -> str:
        if isinstance(f, Comparison):
            return f"(Cases.dec_related {RELATIONS[f.relation]} _ _)"
        if not isinstance(f, Defined):
            return f"({' '.join([_DECIDERS[f.kind], *map(self._decider, f.parts)])})"
        if f.atom is None:
            return self._decider(f.body)
        return f"({_decided(f, self._general)})"

    def _proof(self, lemma: Lemma) -> str:
        problem, printer = self._problem, self._general
        numbers = {j: value.get(CONSTANT, 0) for j, value in (lemma.values or {}).items()}
        integers = [j for j in self._integers if j not in numbers]
        others = [
            j for j in problem.variables if j not in numbers and j not in problem.given.integers
        ]
        others += (d.column for d in lemma.definitions if isinstance(d, Function))
        if lemma.values is None:
            start = f"intros {' '.join([*printer.variables.values(), 'h'])}."
        else:
            texts = {j: f"({syntax.number(a, self._field)})" for j, a in numbers.items()}
            texts |= {j: f"({syntax.number(numbers[j])})%Z" for j in self._integers}
            printer, start = self._with(texts), " ".join(f"exists {t}." for t in texts.values())
        constraints = joined("and", problem.hypotheses)
        given, goal = [constraints], lemma.goal or joined("or", [])
        if lemma.values is not None:
            given, goal = [], joined("and", [constraints, *filter(None, [lemma.goal])])
        hypotheses = ["h"] * len(given)
        if lemma.definitions:
            given.append(meanings_of(lemma.definitions))
            proofs = [
                f"(Cases.same ({printer.use(d)}))"
                if isinstance(d, Defined)
                else f"(Cases.{d.kind}_cases {' '.join(printer.arguments(d))})"
                for d in lemma.definitions
            ]
            hypotheses.append(linked(proofs, "(conj {} {})".format))
        passes = self.data.check(
            index(len(integers)), [*integers, *others], numbers, given, goal, lemma.proof
        )
        atoms = (
            f"Cases.Decided (Certificate.{_decided(d, printer)})"
            for d in lemma.definitions
            if isinstance(d, Defined)
        )
        lists = (printer.variables[j] for j in integers), map(printer.column, others), atoms
        values = " ".join(f"[{'; '.join(items)}]" for items in lists)
        arguments = " ".join([f"Certificate.{passes}", values, "eq_refl", *hypotheses])
        return f"{start}\n  exact (Cases.sound {arguments})."


def _decided(d: Defined, printer: Printer) -> str:
    return printer.applied(f"decided{d.atom}", printer.parameters(d))
