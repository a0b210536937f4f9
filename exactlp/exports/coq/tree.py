"""Coq's proofs about formulas: a tree of cases step by step, and the values at a point.

Each sum is left to `lra`, which sees only the conditions that the certificate uses there.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction

from certificates.formulas import FAILS, TERMS, Fact, Values
from certificates.system import Condition as Stated
from exactlp.arithmetic.numbers import number_from_text
from exactlp.explain.replay import Source, replay
from exactlp.exports.cases_view import CasesView, Definition
from exactlp.exports.coq import syntax
from exactlp.exports.coq.formulas import AND, Writer, joined
from exactlp.exports.coq.syntax import Field

_DECIDERS = {"<=": "le", "<": "lt", ">=": "ge", ">": "gt", "=": "eq", "!=": "eq"}


class Prover:
    """Proofs use none of the user's names."""

    def __init__(self, view: CasesView, field: Field) -> None:
        names = {name: f"x{j}" for j, name in enumerate(view.system.own)}
        names |= {d.name: f"t{k}" for k, d in enumerate(view.definitions)}
        self._view, self._names, self._field = view, names, field
        self._writer = Writer(view, names, field)
        self._rules: dict[Fact, str] = {}
        self._premises: dict[Fact, str] = {c: f"h{k}" for k, c in enumerate(view.system.conditions)}
        self._first_choice = len(self._premises) + len(view.problem["formulas"])
        self.leaves: list[str] = []

    def refutation(self, goal: str | None) -> Iterator[str]:
        writer, names = self._writer, self._names
        hypotheses, steps = writer.hypotheses(), list(self._steps())
        if writer.parameters:
            yield f"intros {' '.join(writer.parameters)}."
        yield from self._bindings()
        for d in self._view.definitions:
            if d.kind not in TERMS:
                own = names[d.name]
                yield f"assert (d{own} : decidable {own}) by {self._decider(d)}."
        yield from self._rules.values()
        yield f"change ({joined(AND, hypotheses)} -> {names[goal] if goal else 'False'})."
        yield f"intros {_pattern([f'h{k}' for k in range(len(hypotheses))])}."
        if goal:
            yield f"apply (not_not _ d{names[goal]}). intro g."
        yield from steps

    def witness(self, point: Mapping[str, str], also: tuple[str, bool] | None) -> Iterator[str]:
        writer, names, system = self._writer, self._names, self._view.system
        values = Values(
            system,
            {n: (Fraction(number_from_text(x)), Fraction()) for n, x in point.items()},
            (1, 0),
        )

        def value(name: str) -> str:
            return syntax.number(values.x[name][0], self._field)

        def equation(name: str) -> str:
            return f"e{names[name]} : {names[name]} {self._field.equal} {value(name)}"

        for name in (*system.own, *writer.choices):
            yield f"pose ({names[name]} := {value(name)} : {self._field.name})."
            yield f"assert ({equation(name)}) by reflexivity."
        yield from (f"exists {name}." for name in writer.parameters)
        yield from self._bindings()
        for d in self._view.definitions:
            own, used = (
                names[d.name],
                [f"e{writer.variables[j]}" for e in d.expressions for j in e.terms],
            )
            if d.kind in TERMS and d.kind != "ite":
                self._rules = {}
                facts: list[Fact] = [
                    (d.name, True),
                    *(
                        c
                        for c in system.always
                        if isinstance(c, Stated) and c.name == d.name and c.kind.startswith("piece")
                    ),
                ]
                used += map(self._rule, facts)
                yield from self._rules.values()
                yield f"assert ({equation(d.name)}) by ({_alone(used)}lra)."
            elif d.kind != "ite":
                tactic = (
                    f"{_alone(used)}lra"
                    if d.kind in FAILS
                    else f"{_alone(f'e{names[f]}' for f in d.formulas)}tauto"
                )
                truth = writer.fact((d.name, d.name in values.true))
                yield f"assert (e{own} : {truth}) by (unfold {own}; {tactic})."
        tactics = [f"{_alone(f'e{names[n]}' for n in c.terms)}lra" for c in system.conditions]
        tactics += (f"exact e{names[row['holds']]}" for row in self._view.problem["formulas"])
        for name in writer.choices:
            d = writer.by_name[name]
            used = [
                f"e{names[name]}",
                *(f"e{writer.variables[j]}" for e in d.expressions for j in e.terms),
            ]
            side = "left" if d.formulas[0] in values.true else "right"
            tactics.append(f"{side}; split; [exact e{names[d.formulas[0]]} | {_alone(used)}lra]")
        hypotheses = writer.hypotheses()
        for k, (hypothesis, tactic) in enumerate(zip(hypotheses, tactics)):
            yield f"assert (h{k} : {hypothesis}) by ({tactic})."
        proof = f"h{len(hypotheses) - 1}" if hypotheses else "I"
        for k in reversed(range(len(hypotheses) - 1)):
            proof = f"(conj h{k} {proof})"
        yield f"exact (conj {proof} e{names[also[0]]})." if also else f"exact {proof}."

    def _bindings(self) -> Iterator[str]:
        return (f"pose ({name} := {body})." for name, body in self._writer.bindings())

    def _decider(self, d: Definition) -> str:
        if d.kind in FAILS:
            decider = f"(Rules.dec_{_DECIDERS[d.kind]} _ _)"
            return f"exact (dec_not _ {decider})" if d.kind == "!=" else f"exact {decider}"
        parts = [f"d{self._names[name]}" for name in d.formulas]
        if d.kind not in ("and", "or"):
            return f"(unfold {self._names[d.name]}; {_alone(parts)}unfold decidable; tauto)"
        *first, proof = parts or ["dec_True" if d.kind == "and" else "dec_False"]
        for part in reversed(first):
            proof = f"(dec_{d.kind} _ _ {part} {proof})"
        return f"exact {proof}"

    def _steps(self) -> Iterator[str]:
        system, writer = self._view.system, self._writer
        for step in replay(self._view.certificate, system):
            if "split" in step.entry:
                fact = step.entry["split"], step.entry["truth"]
                patterns = [
                    _pattern([f"c{step.depth + 1}_{k}" for k in range(len(case))])
                    for case in system.cases[fact]
                ]
                *first, pattern = patterns or ["[]"]
                for one in reversed(first):
                    pattern = f"[{one} | {pattern}]"
                yield f"generalize {self._cases(fact, step.known)}; intros {pattern}."
                continue
            used = [
                system.by_key[kind, name, relation]
                for kind, name, relation, _ in step.entry["multipliers"]
            ]
            variables = " ".join({self._names[name]: None for c in used for name in c.terms})
            premises = "".join(f"{writer.fact(c)} -> " for c in used)
            binder = f"({variables} : {self._field.name}) " if variables else ""
            self.leaves.append(
                f"Lemma leaf{len(self.leaves)} {binder}: {premises}False.\nProof. lra. Qed."
            )
            proofs = " ".join(self._proof(c, step.known) for c in used)
            yield f"exact (Certificate.leaf{len(self.leaves) - 1} {variables} {proofs})."

    def _proof(self, fact: Fact, known: Mapping[Fact, Source]) -> str:
        line = []  # from the fact up to the one that was assumed
        while (source := known[fact]).parent is not None:
            line.append((source.place, fact := source.parent))
        proof = (
            {
                "hypothesis": f"h{len(self._premises) + source.place}",
                "goal": "g",
                "case": f"c{source.depth}_{source.place}",
            }.get(source.kind)
            or self._premises.get(fact)
            or self._rule(fact)
        )
        for place, parent in reversed(line):
            proof = proof if self._is_term(parent) else f"({self._rule(parent)} {proof})"
            for _ in range(place):
                proof = f"(proj2 {proof})"
            proof = (
                f"(proj1 {proof})" if place + 1 < len(self._view.system.cases[parent][0]) else proof
            )
        return proof

    def _cases(self, fact: Fact, known: Mapping[Fact, Source]) -> str:
        return (
            self._rule(fact)
            if self._is_term(fact)
            else f"({self._rule(fact)} {self._proof(fact, known)})"
        )

    def _is_term(self, fact: Fact) -> bool:
        return isinstance(fact, tuple) and fact[0] in self._view.system.pieces

    def _rule(self, fact: Fact) -> str:
        """The name of a hypothesis that gives this fact's cases, or a term's condition."""
        writer = self._writer
        d = writer.by_name[fact.name if isinstance(fact, Stated) else fact[0]]
        if d.kind == "ite":
            return f"h{self._first_choice + writer.choices.index(d.name)}"
        own = self._names[d.name]
        name = f"r{own}_{fact.kind.split()[1] if isinstance(fact, Stated) else fact[1]}"
        if isinstance(fact, Stated):
            statement, tactic = writer.fact(fact), f"exact {_bound(d, int(fact.kind.split()[1]))}"
        elif d.kind in TERMS:
            statement, tactic = writer.cases(fact), f"exact {_term_cases(d, own)}"
        else:
            statement, tactic = (
                f"{writer.fact(fact)} -> {writer.cases(fact)}",
                self._by_logic(d, fact[1]),
            )
        self._rules[fact] = f"assert ({name} : {statement}) by {tactic}."
        return name

    def _by_logic(self, d: Definition, truth: bool) -> str:
        own, deciders = self._names[d.name], [f"d{self._names[name]}" for name in d.formulas]
        if d.kind in FAILS:
            return f"(unfold {own}; clear; lra)"
        if d.kind not in ("and", "or") or not deciders:
            return f"(unfold {own}; {_alone(deciders)}unfold decidable; tauto)"
        proof = "(fun h => h)"
        for decider in () if truth else reversed(deciders[:-1]):
            proof = (
                f"(Rules.not_all {decider} {proof})"
                if d.kind == "and"
                else f"(Rules.not_any {proof})"
            )
        return f"exact {proof}"


def _bound(d: Definition, piece: int) -> str:
    if d.kind == "abs":
        return (
            "(proj1 (Rules.abs_cases _))" if piece == 1 else "(proj1 (proj2 (Rules.abs_cases _)))"
        )
    start = (
        f"(Rules.{d.kind}_last _)" if piece == len(d.expressions) else f"(Rules.{d.kind}_here _ _)"
    )
    return f"(Rules.{d.kind}_later " * (piece - 1) + start + ")" * (piece - 1)


def _term_cases(d: Definition, own: str) -> str:
    if d.kind == "abs":
        return "(proj2 (proj2 (Rules.abs_cases _)))"
    links = len(d.expressions) - 1
    return f"({f'(Rules.{d.kind}_or ' * links}(fun h => h){')' * links} (Rules.same {own}))"


def _pattern(names: list[str]) -> str:
    return f"({' & '.join(names)})" if len(names) > 1 else names[0] if names else "_"


def _alone(hypotheses: Iterable[str]) -> str:
    """The start of a tactic that sees only these."""
    listed = " ".join(dict.fromkeys(hypotheses))
    return f"generalize {listed}; clear; " if listed else "clear; "
