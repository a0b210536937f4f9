"""A checked certificate, told to a person."""

from __future__ import annotations

from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal

from exactlp.explain.derivation import as_latex, as_text, derivations
from exactlp.explain.notation import Latex, Plain, listed
from exactlp.sealing import Checked, Json

_MOST_SHOWN = 20
_MOST_SUMMANDS = 48
_LONGEST_VECTOR = 300
_LEFT_OUT = "in the certificate"
_WITH_A_MERE_WITNESS = ("implied", "pinned", "ranges", "redundant")
_PLAIN = Plain()


def describe(checked: Checked) -> list[str]:
    certificate = checked.certificate
    first, _size, *rest = checked.statement.split("\n")
    remarks = [line for line in rest if not line.startswith("Given: ")]
    remarks += (f"note: {note}" for note in filter(None, [certificate.get("info", {}).get("note")]))
    details = _matrix if certificate["problem"]["kind"] == "matrix" else _linear
    return [f"{certificate['claim']}: {first}", *remarks, *details(certificate)]


def is_cut(certificate: Json, lines: list[str]) -> bool:
    """Whether a description leaves out part of the answer."""
    text = "\n".join(lines)
    has_lost_vector = any(key in certificate and f"\n{key} = (" not in text for key in "xy")
    return has_lost_vector or "..." in text or _LEFT_OUT in text


def describe_in_latex(checked: Checked) -> str:
    certificate, latex = checked.certificate, Latex()
    claim = certificate["claim"]
    rows = [rf"\textbf{{{claim}}}"]
    if claim == "implied" and "conflict" in certificate:
        rows.append(r"\text{the hypotheses contradict one another}")
    if "objective" in certificate:
        reached = "" if certificate["attained"] else r"\quad \text{(not attained)}"
        rows.append(rf"\text{{objective}} = {latex.number(certificate['objective'])}{reached}")
    if claim == "pinned":
        rows.append(latex.assignments(certificate["pinned"]))
    if claim == "redundant":
        rows.append(latex.names(certificate["redundant"]))
    rows += _ranges(certificate.get("ranges", {}), latex)
    if "cases" in certificate:
        rows += (rf"\mathtt{{{latex.escaped(line)}}}" for line in _cases(certificate) if line)
    rows += map(as_latex, derivations(certificate))
    for key in ("x", "y"):
        if key in certificate:
            rows.append(f"{key} = ({listed(list(map(latex.number, certificate[key])))})")
    for key in ("point", "ray"):
        if key in certificate and claim not in _WITH_A_MERE_WITNESS:
            rows.append(rf"\text{{{key}: }} {latex.assignments(certificate[key])}")
    return r"$\displaystyle \begin{array}{l} " + r" \\ ".join(rows) + r" \end{array}$"


def approximately(number: str) -> str:
    """Fifteen digits of a fraction, for the eye only."""
    top, _, bottom = number.partition("/")
    context = Context(prec=15, Emax=MAX_EMAX, Emin=MIN_EMIN)
    return f"{context.divide(Decimal(top), Decimal(bottom or 1)):g}"


def _matrix(certificate: Json) -> list[str]:
    problem = certificate["problem"]
    given = problem.get("column_names")
    lines = []
    for key, title in (("kernel_support", "S* (kernel)"), ("image_support", "T* (image)")):
        if key in certificate:
            names = (given[j] if given else f"x{j + 1}" for j in certificate[key])
            lines.append(f"{title}: {_PLAIN.names(names)}")
    for key in ("x", "y"):
        vector = certificate.get(key)
        if vector and len(vector) <= _MOST_SHOWN and sum(map(len, vector)) <= _LONGEST_VECTOR:
            lines.append(f"{key} = ({', '.join(vector)})")
    return lines


def _linear(certificate: Json) -> list[str]:
    claim, lines = certificate["claim"], []
    objective = certificate.get("objective", "")
    if "/" in objective or len(objective) > _MOST_SHOWN:
        lines.append(f"objective: about {approximately(objective)}")
    for key in ("conflict", "implied_equalities", "redundant"):
        if key in certificate:
            title = f"{key.replace('_', ' ')} ({len(certificate[key])})"
            lines.append(f"{title}: {_PLAIN.names(certificate[key])}")
    if claim == "pinned":
        values = certificate["pinned"]
        lines.append(f"pinned ({len(values)}): {_PLAIN.assignments(values)}")
    if claim == "ranges":
        lines += _ranges(certificate["ranges"], _PLAIN)
    for key in ("point", "limit_point", "ray"):
        vector = certificate.get(key)
        if vector and claim not in _WITH_A_MERE_WITNESS:
            title = "counterexample" if claim == "not-implied" else key.replace("_", " ")
            small = len(vector) <= _MOST_SHOWN and sum(map(len, vector.values())) <= _LONGEST_VECTOR
            lines.append(f"{title}: {_PLAIN.assignments(vector) if small else _LEFT_OUT}")
    for derivation in derivations(certificate):
        lines += ["", *as_text(derivation)]
    return lines + _cases(certificate) if "cases" in certificate else lines


def _cases(certificate: Json) -> list[str]:
    from exactlp.explain.case_proof import CaseProof

    leaves = [step["multipliers"] for step in certificate["cases"] if "multipliers" in step]
    if sum(map(len, leaves)) <= _MOST_SUMMANDS:
        lines = list(CaseProof(certificate).lines())
        if max(map(len, lines)) <= _LONGEST_VECTOR:
            return ["", *lines]
    return [f"proof by cases ({len(leaves):,}): {_LEFT_OUT}"]


def _ranges(ranges: Json, notation: Plain) -> list[str]:
    lines = []
    for name, ends in list(ranges.items())[:_MOST_SHOWN]:
        words = [notation.name(name)]
        for end, place in zip(ends, (0, 3)):
            if "ray" not in end:
                pair = [
                    notation.number(end["objective"]),
                    notation.relation("<=" if end["attained"] else "<"),
                ]
                words[place:place] = pair[::-1] if place else pair
        lines.append(" ".join(words if len(words) > 1 else [*words, notation.words("is free")]))
    more = len(ranges) - len(lines)
    return [*lines, f"... ({more:,} more)"] if more else lines
