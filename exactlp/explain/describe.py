"""A checked answer, told to a person."""

from __future__ import annotations

from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal

from exactlp.arithmetic.numbers import number_text
from exactlp.explain.conflict import what_matters
from exactlp.explain.derivation import as_text, derivations
from exactlp.explain.notation import LONGEST_LINE, Latex, Plain
from exactlp.model.answer import Answer
from exactlp.model.proofs import ShortSum, Sum, Tightening
from exactlp.model.system import System

_LONGEST_PLAIN_OBJECTIVE = 20  # digits. A longer one is also given as a decimal
_MOST_SUMMANDS = 48  # in a proof by cases that is shown
_LEFT_OUT = "in the certificate"


def describe(answer: Answer, notation: Plain, summary: list[str], with_proof: bool) -> list[str]:
    """`summary` is what its question has to say."""
    lines = (_heading_in_latex if isinstance(notation, Latex) else _heading)(answer) + summary
    if not with_proof:
        return lines
    if "conflict" in answer.parts:
        lines += what_matters(answer, notation)
        lines.append(notation.counted("conflict", answer.parts["conflict"]))
    for key, title in vectors_of(answer):
        if (size := len(answer.parts[key])) and answer.claim != "implied":
            vector = answer.texts(key) if notation.fits([""] * size) else None  # it takes time
            fits = vector and notation.fits(vector.values())
            text = notation.assignments(vector) if vector and fits else notation.words(_LEFT_OUT)
            lines.append(notation.titled(title, text))
    if "cases" in answer.parts and not has_a_short_proof(answer):
        count = sum(isinstance(step, Sum | ShortSum) for step in answer.parts["cases"])
        return [*lines, notation.titled(f"proof by cases ({count:,})", notation.words(_LEFT_OUT))]
    if isinstance(notation, Latex):  # the sums are set as for a paper, by the caller
        return lines
    if "cases" in answer.parts:
        from exactlp.explain.case_proof import CaseProof

        return [*lines, "", *CaseProof(answer).lines()]
    return [*lines, *(line for one in derivations(answer) for line in ("", *as_text(one)))]


def vectors_of(answer: Answer) -> list[tuple[str, str]]:
    """Their keys and titles."""
    titles = {"point": "point", "limit_point": "limit point", "ray": "ray"}
    titles |= {"point": "counterexample"} if answer.claim == "not-implied" else {}
    return [item for item in titles.items() if item[0] in answer.parts]


def is_cut(answer: Answer, lines: list[str]) -> bool:
    """Whether a description leaves out part of the answer."""
    text = "\n".join(lines)
    has_lost_vector = any(key in answer.parts and f"\n{key} = (" not in text for key in "xy")
    return has_lost_vector or "..." in text or _LEFT_OUT in text


def approximately(number: str) -> str:
    """Fifteen digits of a fraction, for the eye only."""
    top, _, bottom = number.partition("/")
    context = Context(prec=15, Emax=MAX_EMAX, Emin=MIN_EMIN)
    return f"{context.divide(Decimal(top), Decimal(bottom or 1)):g}"


def _heading(answer: Answer) -> list[str]:
    first, _size, *rest = answer.statement.split("\n")
    lines = [f"{answer.claim}: {first}", *(line for line in rest if not line.startswith("Given: "))]
    lines += (f"note: {note}" for note in filter(None, [answer.info.get("note")]))
    objective = number_text(answer.parts.get("objective", 0))
    if "/" in objective or len(objective) > _LONGEST_PLAIN_OBJECTIVE:
        lines.append(f"objective: about {approximately(objective)}")
    return lines


def _heading_in_latex(answer: Answer) -> list[str]:
    parts, lines = answer.parts, [rf"\textbf{{{answer.claim}}}"]
    if answer.claim == "implied" and "conflict" in parts:
        lines.append(r"\text{the hypotheses contradict one another}")
    if isinstance(system := answer.problem, System) and (atoms := system.atoms_used):
        lines.append(Latex().titled("taken as unknowns", Latex().names(atoms)))
        lines += [r"\text{the goal does not follow linearly}"] * (answer.claim == "not-implied")
    if "objective" in parts:
        reached = "" if parts["attained"] else r"\quad \text{(not attained)}"
        lines.append(
            rf"\text{{objective}} = {Latex().number(number_text(parts['objective']))}{reached}"
        )
    return lines


def has_a_short_proof(answer: Answer) -> bool:
    """Whether a description shows its sums."""
    if (steps := answer.parts.get("cases")) is None:
        return bool(derivations(answer))
    from exactlp.explain.case_proof import CaseProof
    from exactlp.explain.replay import replay

    count = sum(len(step.bounds) if isinstance(step, Tightening) else 1 for step in steps)
    return (
        count <= _MOST_SUMMANDS * 2
        and sum(len(step.summands) for step in replay(answer)) <= _MOST_SUMMANDS
        and max(map(len, CaseProof(answer).lines())) <= LONGEST_LINE
    )
