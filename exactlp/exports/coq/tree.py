"""Coq's proofs about formulas: a tree of cases step by step, and the values at a point.

Each sum is left to `lra`, which sees only the conditions that the certificate uses there.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from certificates.formulas import FAILS, TERMS
from exactlp.explain.replay import Reason, Step
from exactlp.exports.coq import syntax
from exactlp.exports.coq.formulas import Writer, piece_of
from exactlp.exports.coq.syntax import AND, Field, joined, nested
from exactlp.exports.names import by_column
from exactlp.exports.statements import CONSTANT, ByCases, Hypotheses
from exactlp.model.cases import Fact
from exactlp.model.conditions import Assertion, Condition
from exactlp.model.formulas import Definition
from exactlp.model.proofs import Dichotomy, Point, Split

_DECIDERS = {"<=": "le", "<": "lt", ">=": "ge", ">": "gt", "=": "eq", "!=": "eq"}


class Prover:
    """Proofs use none of the user's names."""

    def __init__(self, given: Hypotheses, field: Field) -> None:
        names = [f"x{j}" for j in range(len(given.variables))]
        names += (f"t{k}" for k in range(len(given.definitions)))
        self._given, self._cases, self._field = given, given.cases, field
        self._names = by_column(given, names)
        self._writer = writer = Writer(given, self._names, field)
        choices = (Split(d.name, True) for d in writer.choices)
        assumed: list[Fact | Assertion] = [*given.conditions, *given.assertions, *choices]
        self._premises = {hypothesis: f"h{k}" for k, hypothesis in enumerate(assumed)}
        self._poses = [f"pose ({name} := {body})." for name, body in writer.bindings]
        self._rules: dict[Fact, str] = {}
        self._integers = {j: f"z{self._names[j]}" for j in writer.columns if j in given.integers}
        self._forms: dict[Fact, str] = {}  # each case of a dichotomy, as its hypothesis has it
        self.leaves: list[str] = []

    def refutation(self, tree: ByCases, goal: Condition | str | None) -> Iterator[str]:
        writer = self._writer
        wanted = writer.fact(goal) if goal else "False"
        steps = [self._step(step, wanted) for step in tree]
        if writer.parameters:
            bound = (self._integers.get(j, self._names[j]) for j in writer.columns)
            yield f"intros {' '.join(bound)}."
        for j, own in self._integers.items():
            yield f"pose ({self._names[j]} := {self._field.embedding} {own})."
        yield from self._poses
        for d in self._given.definitions:
            if d.kind not in TERMS:
                own = self._names[d.name]
                yield f"assert (d{own} : decidable {own}) by {self._decider(d)}."
        yield from self._rules.values()
        yield f"change ({joined(AND, writer.hypotheses)} -> {wanted})."
        yield f"intros {_pattern(list(self._premises.values()))}."
        if goal:
            decider = f"d{wanted}" if isinstance(goal, str) else _comparison(goal.relation)
            yield f"apply (not_not _ {decider}). intro g."
        yield from steps

    def witness(self, point: Point, goal: Condition | str | None) -> Iterator[str]:
        """The hypothesis e… says the value of …, or whether it holds."""
        writer, names, cases, field = self._writer, self._names, self._cases, self._field
        values, true = cases.evaluate(point)

        def equation(j: int) -> str:
            return f"e{names[j]} : {names[j]} {field.equal} {syntax.number(values[j], field)}"

        def from_values(keys: Iterable[int | str], rules: Iterable[str] = ()) -> str:
            return _alone([*(f"e{names[key]}" for key in keys if key != CONSTANT), *rules])

        def tactic(c: Condition | str) -> str:
            return f"exact e{names[c]}" if isinstance(c, str) else f"{from_values(c.terms)}lra"

        for j in writer.columns:
            yield f"pose ({names[j]} := {syntax.number(values[j], field)} : {field.name})."
            yield f"assert ({equation(j)}) by reflexivity."
        for j in writer.columns:
            value = f"({syntax.number(values[j])})%Z" if j in self._integers else names[j]
            yield f"exists {value}."
        yield from self._poses
        tactics = list(map(tactic, self._given.propositions))
        for d in self._given.definitions:
            own, operands = names[d.name], cases.operands[d.name]
            used = [j for terms, _ in cases.expressions[d.name] for j in terms]
            if d.kind == "ite":
                side, test = "left" if operands[0] in true else "right", tactic(operands[0])
                tactics.append(f"{side}; split; [{test} | {from_values([d.name, *used])}lra]")
            elif d.kind in TERMS:
                self._rules = {}
                facts = (fact for fact in cases.always if self._about(fact).name == d.name)
                by = from_values(used, map(self._rule, facts))
                yield from self._rules.values()
                yield f"assert ({equation(cases.columns[d.name])}) by ({by}lra)."
            else:
                by = from_values([*used, *operands]) + ("lra" if d.kind in FAILS else "tauto")
                truth = writer.fact(Split(d.name, d.name in true))
                yield f"assert (e{own} : {truth}) by (unfold {own}; {by})."
        for k, (hypothesis, by) in enumerate(zip(writer.hypotheses, tactics)):
            yield f"assert (h{k} : {hypothesis}) by ({by})."
        proof = nested("(conj {} {})", list(self._premises.values()) or ["I"])
        if isinstance(goal, Condition):
            yield f"assert (g : {writer.fact(goal)}) by ({tactic(goal)})."
        last = f"e{names[goal]}" if isinstance(goal, str) else "g"
        yield f"exact (conj {proof} {last})." if goal else f"exact {proof}."

    def _decider(self, d: Definition) -> str:
        if d.kind in FAILS:
            decider = _comparison(d.kind)
            return f"exact (dec_not _ {decider})" if d.kind == "!=" else f"exact {decider}"
        parts = [f"d{self._names[name]}" for name in self._cases.operands[d.name]]
        if d.kind not in ("and", "or"):
            return self._by_tauto(d, parts)
        neutral = "dec_True" if d.kind == "and" else "dec_False"
        return "exact " + nested(f"(dec_{d.kind} _ _ {{}} {{}})", parts or [neutral])

    def _step(self, step: Step, goal: str) -> str:
        if step.split:
            patterns = [
                _pattern([f"c{step.depth + 1}_{k}" for k in range(len(case))])
                for case in self._cases.of[step.split.fact]
            ]
            pattern = nested("[{} | {}]", patterns or ["[]"])
            return f"generalize {self._cases_of(step.split)}; intros {pattern}."
        if step.dichotomy:
            case = f"c{step.depth + 1}_0"
            return f"generalize {self._either(step.dichotomy)}; intros [{case} | {case}]."
        used, name = [c for _, c, _ in step.summands], f"leaf{len(self.leaves)}"
        variables = " ".join({self._names[j]: None for c in used for j in c.terms})
        premises = (
            f"~ {goal}"
            if c.kind == "objective"
            else self._forms.get(reason.fact) or self._writer.fact(c)
            for _, c, reason in step.summands
        )
        binder = f"({variables} : {self._field.name}) " if variables else ""
        lemma = " -> ".join([*premises, "False"])
        self.leaves.append(f"Lemma {name} {binder}: {lemma}.\nProof. lra. Qed.")
        proofs = " ".join(self._proof(reason) for _, _, reason in step.summands)
        return f"exact (Certificate.{name} {variables} {proofs})."

    def _either(self, dichotomy: Dichotomy) -> str:
        """A proof that one of its two cases holds."""
        (terms, relation, value, *_), field, names = dichotomy.condition, self._field, self._names
        form = syntax.expression(terms, names, field)
        if dichotomy.is_whole:
            products = [f"({syntax.number(a)}) * {names[j]}" for j, a in terms.items()]
            form = nested("({} + {})", [*products, "0"])
        for key, c in dichotomy.cases().items():
            self._forms[key] = f"{form} {c.relation} {syntax.number(c.value, field)}"
        if not dichotomy.is_whole:
            return f"(Rules.or_{_DECIDERS[relation]} ({form}) ({syntax.number(value, field)}))"
        steps = [f"({syntax.number(a)}) {self._integers[j]}" for j, a in terms.items()]
        is_whole = nested("(Whole.add {} {})", [*steps, "Whole.zero"])
        side = "most" if relation == "<=" else "least"
        return f"(Whole.at_{side} ({syntax.number(value)}) {is_whole})"

    def _proof(self, reason: Reason) -> str:
        line = []  # from the fact up to the one that was assumed
        while reason.parent:
            line.append((reason.place, reason.parent.fact))
            reason = reason.parent
        if isinstance(reason.origin, Assertion):
            proof = self._premises[reason.origin]
        elif reason.origin == "always":
            proof = self._rule(reason.fact)
        else:
            proof = f"c{reason.depth}_{reason.place}" if reason.origin == "case" else "g"
        for place, parent in reversed(line):
            proof = proof if self._is_term(parent) else f"({self._rule(parent)} {proof})"
            proof = "(proj2 " * place + proof + ")" * place
            proof = f"(proj1 {proof})" if place + 1 < len(self._cases.of[parent][0]) else proof
        return proof

    def _cases_of(self, reason: Reason) -> str:
        rule = self._rule(reason.fact)
        return rule if self._is_term(reason.fact) else f"({rule} {self._proof(reason)})"

    def _about(self, fact: Fact) -> Split | Condition:
        return fact if isinstance(fact, Split) else self._cases.conditions[fact]

    def _is_term(self, fact: Fact) -> bool:
        return isinstance(fact, Split) and fact.name in self._cases.pieces

    def _rule(self, fact: Fact) -> str:
        """The name of a hypothesis that gives this fact's cases, or that is this condition."""
        if fact in self._premises:
            return self._premises[fact]
        writer, about = self._writer, self._about(fact)
        d, own = self._cases.definitions[about.name], self._names[about.name]
        if isinstance(about, Condition):
            text, tactic = writer.fact(fact), f"exact {_bound(d, piece_of(about))}"
        elif d.kind in TERMS:
            text, tactic = writer.cases(fact), f"exact {_term_cases(d, own)}"
        else:
            text, tactic = (
                f"{writer.fact(fact)} -> {writer.cases(fact)}",
                self._by_logic(d, about.truth),
            )
        name = f"r{own}_{piece_of(about) if isinstance(about, Condition) else about.truth}"
        self._rules[fact] = f"assert ({name} : {text}) by {tactic}."
        return name

    def _by_logic(self, d: Definition, truth: bool) -> str:
        deciders = [f"d{self._names[name]}" for name in self._cases.operands[d.name]]
        if d.kind in FAILS:
            return f"(unfold {self._names[d.name]}; clear; lra)"
        if d.kind not in ("and", "or") or not deciders:
            return self._by_tauto(d, deciders)
        link = "(Rules.not_all {0} {1})" if d.kind == "and" else "(Rules.not_any {1})"
        return "exact " + nested(link, [*(() if truth else deciders[:-1]), "(fun h => h)"])

    def _by_tauto(self, d: Definition, deciders: list[str]) -> str:
        return f"(unfold {self._names[d.name]}; {_alone(deciders)}unfold decidable; tauto)"


def _comparison(relation: str) -> str:
    return f"(Rules.dec_{_DECIDERS[relation]} _ _)"


def _bound(d: Definition, piece: int) -> str:
    if d.kind == "abs":
        return (
            "(proj1 (Rules.abs_cases _))" if piece == 1 else "(proj1 (proj2 (Rules.abs_cases _)))"
        )
    start = f"(Rules.{d.kind}_last _)" if piece == len(d.of) else f"(Rules.{d.kind}_here _ _)"
    return f"(Rules.{d.kind}_later " * (piece - 1) + start + ")" * (piece - 1)


def _term_cases(d: Definition, own: str) -> str:
    if d.kind == "abs":
        return "(proj2 (proj2 (Rules.abs_cases _)))"
    links = len(d.of) - 1
    return f"({f'(Rules.{d.kind}_or ' * links}(fun h => h){')' * links} (Rules.same {own}))"


def _pattern(names: list[str]) -> str:
    return f"({' & '.join(names)})" if len(names) > 1 else names[0] if names else "_"


def _alone(hypotheses: Iterable[str]) -> str:
    """The start of a tactic that sees only these."""
    listed = " ".join(dict.fromkeys(hypotheses))
    return f"generalize {listed}; clear; " if listed else "clear; "
