"""SMT-LIB 2.6 in QF_LRA, QF_LIA or QF_LIRA: each statement as checks with their expected status."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence

from certificates.formulas import FAILS, TERMS
from exactlp.arithmetic.numbers import Number, integer_text
from exactlp.exports.names import Lexicon
from exactlp.exports.statements import (
    CONSTANT,
    Approach,
    Contents,
    Counterexample,
    Hypotheses,
    Statement,
    compared,
    improving,
    with_constant,
)
from exactlp.model.cases import Cases
from exactlp.model.conditions import Condition, Objective, Terms
from exactlp.model.formulas import Definition
from exactlp.model.proofs import Point

# Each solver has symbols of its own, and bars do not help: |and| is `and`. None is one letter with
# digits. Those that start with @ or . belong to the solver too.
_LEXICON = Lexicon(r"[^@.]", r"[^|\\]", r"[A-Za-z][0-9]*")
# A converted problem keeps more of its names: all words but the standard's and z3's constants.
_WORDS = (
    "and|or|not|xor|ite|if|iff|implies|distinct|true|false|let|forall|exists|match|lambda|as|par"
    "|abs|div|mod|rem|to_real|to_int|is_int|pi|euler|select|store|assert|push|pop|exit|echo|reset"
    "|BINARY|DECIMAL|HEXADECIMAL|NUMERAL|STRING"
)
_FOR_PEOPLE = _LEXICON._replace(safe=rf"(?!(?:{_WORDS})$)[A-Za-z][\w\[\], ]*")
_POINT = ""  # among the names: what ends a real number, where a bare numeral would be an Int
_OPERATORS = {"implies": "=>", "iff": "=", "if": "ite", "!=": "distinct"}


def smt2_text(contents: Contents) -> str:
    goals = (c for s in contents.statements for c in s.goal if isinstance(c, Condition))
    logic = _logic(contents.statements[0].given, goals)
    lines = [
        f"; An exactlp certificate of the claim {contents.claim}.",
        "; The claim holds if every check-sat answers with the status that is set before it.",
        *(f"; {caveat}" for caveat in contents.caveats),
        "(set-info :smt-lib-version 2.6)",
        f"(set-logic {logic})",
    ]
    checks = [check for statement in contents.statements for check in _checks(statement)]
    for script in (_script(check, logic) for check in checks):
        lines += ["", *(["(push 1)", *script, "(pop 1)"] if len(checks) > 1 else script)]
    return "\n".join([*lines, "(exit)"]) + "\n"


def problem_lines(given: Hypotheses, objectives: Sequence[Objective]) -> Iterator[str]:
    """The problem itself, with z3's commands for its objectives."""
    costs = [with_constant(given.cases.costs(f), f.constant) for f in objectives]
    logic = _logic(given, [Condition(terms, "=", 0) for terms in costs])
    names, lines = _declared(given, logic, _FOR_PEOPLE)
    yield from (f"(set-logic {logic})", *lines)
    yield from (f"({f.sense} {_sum(terms, names)})" for f, terms in zip(objectives, costs))
    yield from ("(check-sat)", *["(get-objectives)"] * bool(objectives))


def _logic(given: Hypotheses, goals: Iterable[Condition]) -> str:
    """QF_LIA has no fractions."""
    if not any(j in given.integers for j in given.variables):
        return "QF_LRA"
    sums = [(c.terms, c.value) for c in (*given.conditions.values(), *goals)]
    sums += (e for d in given.definitions for e in given.cases.expressions[d.name])
    is_whole = all(a.denominator == 1 for terms, b in sums for a in (*terms.values(), b))
    return "QF_LIA" if is_whole and all(j in given.integers for j in given.variables) else "QF_LIRA"


def _checks(statement: Statement) -> list[Statement]:
    """As it stands an approach needs a quantifier. By convexity it is the same as two checks."""
    name, meaning, given, proof, _ = statement
    if not isinstance(proof, Approach):
        return [statement]
    first = Statement(name, f"{meaning} First, there is a solution.", given, proof.point)
    weak, f = {key: c.closed() for key, c in given.conditions.items()}, proof.objective
    if proof.limit is None:
        meaning = "Second, along some ray no slack falls and the objective improves."
        weak = {key: c._replace(value=0) for key, c in weak.items()}
        target = Condition(f.terms, improving(f), 0)
    else:
        meaning = "Second, with strict inequalities made weak the optimum is attained."
        target = compared(f, "=", proof.limit)
    return [
        first,
        Statement(name, meaning, given._replace(conditions=weak), proof.toward, [target]),
    ]


def _declared(
    given: Hypotheses, logic: str, lexicon: Lexicon
) -> tuple[dict[int | str, str], list[str]]:
    """How each name is written, and the lines that declare them and assert the hypotheses."""
    identifiers, labels, comments = lexicon.names(given)
    names = {key: _symbol(identifier) for key, identifier in identifiers.items()}
    lines = [f"; {line}" for line in comments]
    for j in given.variables:
        lines.append(f"(declare-fun {names[j]} () {'Int' if j in given.integers else 'Real'})")
        if j in given.integers and logic == "QF_LIRA":
            names[j] = f"(to_real {names[j]})"
    if logic == "QF_LIRA":
        names[_POINT] = ".0"
    for d in given.definitions:
        sort = "Bool" if d.kind not in TERMS else "Int" if logic == "QF_LIA" else "Real"
        lines.append(f"(define-fun {names[d.name]} () {sort} {_body(d, given.cases, names)})")
    for label, hypothesis in zip(labels, given.propositions):
        lines.append(f"(assert (! {_proposition(hypothesis, names)} :named {_symbol(label)}))")
    return names, lines


def _script(statement: Statement, logic: str) -> Iterator[str]:
    _, meaning, given, proof, goal = statement
    names, lines = _declared(given, logic, _LEXICON)
    yield from (f"; {meaning}", *lines)
    conjunction = _applied("and", [_proposition(part, names) for part in goal], "true")
    if isinstance(proof, Point) and not isinstance(proof, Counterexample):
        yield from [f"(assert {conjunction})"] if goal else []
    elif not statement.is_contradiction:
        yield f"(assert (not {conjunction}))"
    yield f"(set-info :status {'sat' if isinstance(proof, Point) else 'unsat'})"
    yield "(check-sat)"


def _body(d: Definition, cases: Cases, names: Mapping[int | str, str]) -> str:
    if d.kind in FAILS:
        return _proposition(cases.atom(d), names)
    formulas = [names[name] for name in cases.operands[d.name]]
    sums = [_sum(with_constant(*e), names) for e in cases.expressions[d.name]]
    if d.kind in ("and", "or"):
        return _applied(d.kind, formulas, "true" if d.kind == "and" else "false")
    if formulas:
        return f"({_OPERATORS.get(d.kind, d.kind)} {' '.join(formulas + sums)})"
    text, *others = [*sums, f"(- {sums[0]})"] if d.kind == "abs" else sums
    for other in others:  # the bindings are parallel, so they capture no variable
        text = f"(let ((a {text}) (b {other})) (ite ({'<=' if d.kind == 'min' else '>='} a b) a b))"
    return text


def _proposition(c: Condition | str, names: Mapping[int | str, str]) -> str:
    if isinstance(c, str):
        return names[c]
    operator = _OPERATORS.get(c.relation, c.relation)
    return f"({operator} {_sum(c.terms, names)} {_number(c.value, names)})"


def _sum(terms: Terms, names: Mapping[int | str, str]) -> str:
    summands = [
        _number(a, names)
        if j == CONSTANT
        else names[j]
        if a == 1
        else f"(* {_number(a, names)} {names[j]})"
        for j, a in terms.items()
    ]
    return _applied("+", summands, _number(0, names))


def _symbol(identifier: str) -> str:
    return identifier if re.fullmatch(r"[A-Za-z]\w*", identifier, re.ASCII) else f"|{identifier}|"


def _applied(operator: str, arguments: Sequence[str], neutral: str) -> str:
    """The standard wants at least two arguments."""
    if len(arguments) > 1:
        return f"({operator} {' '.join(arguments)})"
    return arguments[0] if arguments else neutral


def _number(value: Number, names: Mapping[int | str, str]) -> str:
    point = names.get(_POINT, "")
    text = integer_text(abs(value.numerator)) + point
    if value < 0:
        text = f"(- {text})"
    return (
        text if value.denominator == 1 else f"(/ {text} {integer_text(value.denominator)}{point})"
    )
