"""A checked answer, told to a person."""

from __future__ import annotations

from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal

from exactlp.arithmetic.numbers import number_text
from exactlp.explain.derivation import as_latex, as_text, derivations
from exactlp.explain.notation import LONGEST_LINE, Latex, Plain
from exactlp.model.answer import Answer
from exactlp.model.proofs import ShortSum, Sum, Tightening

_LONGEST_PLAIN_OBJECTIVE = 20  # digits. A longer one is also given as a decimal
_MOST_SUMMANDS = 48  # in a proof by cases that is shown
_LEFT_OUT = "in the certificate"


def describe(answer: Answer, notation: Plain, summary: list[str], with_proof: bool) -> list[str]:
    """`summary` is what its question has to say."""
    lines = (_heading_in_latex if isinstance(notation, Latex) else _heading)(answer) + summary
    if not with_proof:
        return lines
    if "conflict" in answer.parts:
        lines.append(notation.counted("conflict", answer.parts["conflict"]))
    for key, title in vectors_of(answer):
        if (size := len(answer.parts[key])) and answer.claim != "implied":
            vector = answer.texts(key) if notation.fits([""] * size) else None  # it takes time
            fits = vector and notation.fits(vector.values())
            text = notation.assignments(vector) if vector and fits else _LEFT_OUT
            lines.append(notation.titled(title, text))
    cases = _cases(answer) if "cases" in answer.parts else []
    if isinstance(notation, Latex):
        cases = [rf"\mathtt{{{notation.escaped(line)}}}" for line in cases if line]
        return [*lines, *map(as_latex, derivations(answer)), *cases]
    return [*lines, *(line for one in derivations(answer) for line in ("", *as_text(one))), *cases]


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
    if "objective" in parts:
        reached = "" if parts["attained"] else r"\quad \text{(not attained)}"
        lines.append(
            rf"\text{{objective}} = {Latex().number(number_text(parts['objective']))}{reached}"
        )
    return lines


def _cases(answer: Answer) -> list[str]:
    from exactlp.explain.case_proof import CaseProof
    from exactlp.explain.replay import replay

    steps = answer.parts["cases"]
    leaves = [step for step in steps if isinstance(step, Sum | ShortSum)]
    sizes = (len(step.summands) for step in replay(answer))
    count = sum(len(step.bounds) if isinstance(step, Tightening) else 1 for step in steps)
    if count <= _MOST_SUMMANDS * 2 and sum(sizes) <= _MOST_SUMMANDS:
        lines = list(CaseProof(answer).lines())
        if max(map(len, lines)) <= LONGEST_LINE:
            return ["", *lines]
    return [f"proof by cases ({len(leaves):,}): {_LEFT_OUT}"]
