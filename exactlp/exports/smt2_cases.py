"""SMT-LIB for a problem with formulas: each definition is a `define-fun`."""

from __future__ import annotations

from certificates.formulas import TERMS
from exactlp.exports.cases_view import CasesView, Claim, Definition
from exactlp.exports.smt2 import applied, file_of, relation_text, sum_text, symbols_for

_OPERATORS = {"implies": "=>", "iff": "=", "if": "ite"}


def smt2_cases_text(view: CasesView) -> str:
    own, conditions, formulas = view.system.own, view.system.conditions, view.problem["formulas"]
    defined = [f"{'t' if d.kind in TERMS else 'f'}{k}" for k, d in enumerate(view.definitions, 1)]
    labels = [c.name for c in conditions] + [row["name"] for row in formulas]
    symbols, comments = symbols_for([*own, *labels, *defined])
    names = dict(zip(own, symbols)) | dict(
        zip((d.name for d in view.definitions), symbols[len(own) + len(labels) :])
    )
    variables = [names[name] for name in view.columns]
    problem = [f"; {line}" for line in comments]
    problem += (f"(declare-fun {names[name]} () Real)" for name in own)
    for d in view.definitions:
        sort = "Real" if d.kind in TERMS else "Bool"
        problem.append(f"(define-fun {names[d.name]} () {sort} {_body(d, names, variables)})")
    bodies = [relation_text(view.condition(c), variables) for c in conditions] + [
        names[row["holds"]] for row in formulas
    ]
    problem += (
        f"(assert (! {body} :named {label}))" for body, label in zip(bodies, symbols[len(own) :])
    )

    def script(claim: Claim, status: str) -> list[str]:
        also = [
            f"(assert {names[f] if truth else f'(not {names[f]})'})"
            for f, truth in filter(None, [claim.also])
        ]
        return [
            f"; {claim.meaning}",
            *problem,
            *also,
            f"(set-info :status {status})",
            "(check-sat)",
        ]

    scripts = []
    if refuted := view.refuted:
        scripts.append(
            script(
                refuted._replace(also=(view.goal, False))
                if view.goal and refuted.name != "infeasible"
                else refuted,
                "unsat",
            )
        )
    return file_of(
        view.claim,
        view.caveats,
        [*scripts, script(view.witnessed, "sat")] if view.witnessed else scripts,
    )


def _body(d: Definition, names: dict[str, str], variables: list[str]) -> str:
    formulas, sums = [names[f] for f in d.formulas], [sum_text(e, variables) for e in d.expressions]
    if d.kind in ("and", "or"):
        return applied(d.kind, formulas, "true" if d.kind == "and" else "false")
    if formulas:
        return f"({_OPERATORS.get(d.kind, d.kind)} {' '.join(formulas + sums)})"
    if d.kind not in TERMS:
        return relation_text(d.expressions[0], variables)
    text, *others = [*sums, f"(- {sums[0]})"] if d.kind == "abs" else sums
    for other in others:  # the bindings are parallel, so they capture no variable
        text = f"(let ((a {text}) (b {other})) (ite ({'<=' if d.kind == 'min' else '>='} a b) a b))"
    return text
