"""Coq: a theorem for each statement about linear conditions, proved by reflection.

The conditions are written twice, as propositions and as data. `checker.v` proves that a test on
the data implies each kind of statement, `vm_compute` runs the test, and Coq's kernel sees that the
data means the propositions.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from fractions import Fraction

from exactlp.exports.coq import layout, syntax
from exactlp.exports.coq.data import (
    BY_COMPUTATION,
    RELATIONS,
    Data,
    LongNumbers,
    listed,
    variable_definitions,
    vector,
)
from exactlp.exports.coq.syntax import AND, REALS, Field, joined
from exactlp.exports.names import by_column, renamings
from exactlp.exports.statements import (
    Approach,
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


def coq_text(contents: Contents, field: Field) -> str:
    systems = {statement.given.name: statement.given for statement in contents.statements}
    width = max(len(given.variables) for given in systems.values())
    long = LongNumbers()
    lemmas = [_lemma(statement, field, long) for statement in contents.statements]
    data = [variable_definitions(width)]
    for name, given in systems.items():
        conditions = Data(given, long).conditions(given.conditions.values())
        data.append(f"Definition {name} : list condition := {conditions}.")
    support = layout.support(field, [*data, *long.definitions(), *lemmas])
    problem = "\n\n".join(_definition(given, field) for given in systems.values())
    theorems = "\n\n".join(_theorem(statement, field) for statement in contents.statements)
    return layout.file_text(contents, field, problem, support, theorems)


def _definition(given: Hypotheses, field: Field) -> str:
    variables = field.lexicon.identifiers([*given.variables.values()])
    notes = "".join(f"(* {line} *)\n" for line in renamings(given.variables.values(), variables))
    body = _conjunction(given.conditions.values(), by_column(given, variables), field)
    return notes + layout.definition(given.name, variables, field, body)


def _conjunction(
    conditions: Collection[Condition], names: Mapping[int | str, str], field: Field
) -> str:
    """The conditions as one proposition, in which each is bound to its name."""
    propositions = [syntax.proposition(c, names, field) for c in conditions]
    if not any(wanted := [condition.name for condition in conditions]):
        return joined(AND, propositions)
    labels = field.lexicon.identifiers(wanted, taken=names.values())
    lines = [f"(* {line} *)" for line in renamings(wanted, labels)]
    lines += (f"let {label} := {text} in" for label, text in zip(labels, propositions))
    return "\n  ".join([*lines, joined(AND, labels)])


def _lemma(statement: Statement, field: Field, long: LongNumbers) -> str:
    """The statement about the data: a lemma of the checker, with the certificate's numbers."""
    name, _, given, proof, _ = statement
    data = Data(given, long)
    goal = data.conditions(_goal(statement))
    if isinstance(proof, ZeroSum) and field is REALS:  # which has no lemma for one
        proof = Sums(_halves(given, proof))
    match proof:
        case Counterexample():
            rule, numbers = "by_counterexample", [goal, vector(proof)]
        case Point() if statement.goal:
            rule, numbers = "by_common_point", [goal, vector(proof)]
        case Point():
            rule, numbers = "by_point", [vector(proof)]
        case Sum() if statement.goal:  # it follows the statement that there is no solution
            absurd = f"False_ind ({field.module}.all x {goal}) (infeasible x H)"
            return f"Definition {name} x H := {absurd}."
        case Sum():
            rule, numbers = "by_contradiction", [data.sum(proof)]
        case Sums():
            rule, numbers = "by_multipliers", [goal, listed(map(data.scaled, proof))]
        case ZeroSum(tight, multipliers):
            places = listed(data.places[key] for key in tight)
            rule, numbers = "by_zero_sum", [places, data.sum(multipliers)]
        case Approach(f, limit, point, toward):
            rule = "by_ray" if limit is None else "by_limit"
            numbers = [RELATIONS[improving(f)], data.expression(with_constant(f.terms, f.constant))]
            numbers += [] if limit is None else [syntax.argument(limit)]
            numbers += vector(point), vector(toward)
    arguments = "\n  ".join([given.name, *numbers, BY_COMPUTATION])
    return f"Definition {name} := {field.module}.{rule} {arguments}."


def _goal(statement: Statement) -> list[Condition]:
    return [part for part in statement.goal if isinstance(part, Condition)]


def _halves(given: Hypotheses, proof: ZeroSum) -> Iterator[Sum]:
    """One half of each equation is the condition itself, and the other the rest of the sum."""
    tight, factors = proof
    for key in tight:
        rest = Sum({k: Fraction(w) / factors[key] for k, w in factors.items() if k != key})
        yield from (Sum({key: 1}), rest)[:: given.conditions[key].direction]


def _theorem(statement: Statement, field: Field) -> str:
    """Its proof uses none of the user's names."""
    name, _, given, proof, _ = statement
    variables = field.lexicon.identifiers([*given.variables.values()])
    names, solves = by_column(given, variables), " ".join([given.name, *variables])
    goal, lemma = _conjunction(_goal(statement), names, field), f"Certificate.{name}"

    def exists(body: str, lemma: str) -> tuple[str, str]:
        witnesses = f"\n  refine ({field.module}.witnesses {len(variables)} x _ _)." * bool(names)
        steps = f"destruct {lemma} as [x H].{witnesses} exact H."
        return layout.quantified("exists", variables, field, body), steps

    match proof:
        case Counterexample():
            text, steps = exists(f"{solves} {AND} ~ (\n  {goal})", lemma)
        case Point():
            text, steps = exists(f"{solves} {AND}\n  {goal}" if statement.goal else solves, lemma)
        case Approach(f, limit):
            value = syntax.expression(with_constant(f.terms, f.constant), names, field)
            premise, assumed, beats = "", "level", f"{improving(f)} level"
            if limit is not None:
                premise, assumed = f" {syntax.number(limit, field)} {beats} ->", "level worse"
            text, steps = exists(f"{solves} {AND}\n  {value} {beats}", f"({lemma} {assumed})")
            text = f"forall level : {field.name},{premise}\n  {text}"
            steps = f"intros {assumed}. {steps}"
        case _:
            body = f"~ {solves}" if statement.is_contradiction else f"{solves} ->\n  {goal}"
            text = layout.quantified("forall", variables, field, body)
            values = [f"x{j}" for j in range(len(variables))]
            steps = f"intros {' '.join(values)}. " if values else ""
            steps += f"exact ({lemma} ({field.module}.vector [{'; '.join(values)}]))."
    return layout.theorem(statement, text, f" {steps} ")
