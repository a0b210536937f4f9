"""What matters in a conflict that is too long to read: its members with a side other than 0.

The others only pass the trouble on, as the balances of a network do.
"""

from __future__ import annotations

from exactlp.arithmetic.numbers import as_fraction, number_text
from exactlp.explain.derivation import derivations
from exactlp.explain.notation import Plain
from exactlp.model.answer import Answer
from exactlp.model.conditions import Condition

_MOST_SHOWN = 8
_MOST_TERMS = 4  # of a row that is written out


def what_matters(answer: Answer, notation: Plain) -> list[str]:
    """Those that ask the most come first, and the shortfall is in the units of the very first."""
    if "multipliers" not in answer.parts or derivations(answer):
        return []
    members = [
        (c, as_fraction(w)) for c, w in answer.summands(answer.parts["multipliers"]) if c.value
    ]
    if not members:
        return []
    members.sort(key=lambda member: -member[1] * member[0].direction * member[0].value)
    total, (first, factor) = sum(w * c.direction * c.value for c, w in members), members[0]
    shown = members[: _MOST_SHOWN // 2] + members[_MOST_SHOWN // 2 :][-_MOST_SHOWN // 2 :]
    lines = [notation.titled(f"members with a nonzero side ({len(members):,})", "").rstrip()]
    lines += (f"  {_written(c, answer, notation)}" for c, _ in shown)
    lines[1 + _MOST_SHOWN // 2 : 1 + _MOST_SHOWN // 2] = ["  ..."] * (len(members) > len(shown))
    gap = notation.number(number_text(total / abs(factor)))
    shortfall = f"{_written(first, answer, notation)} {notation.words('is missed by')} {gap}"
    return [*lines, notation.titled("shortfall", shortfall)] if total else lines


def _written(c: Condition, answer: Answer, notation: Plain) -> str:
    variables, value = answer.system.variables, number_text(c.value)
    if len(c.terms) > _MOST_TERMS:
        return (
            f"{notation.name(c.name)}: ... {notation.relation(c.relation)} {notation.number(value)}"
        )
    text = notation.condition(
        {variables[j].name: number_text(a) for j, a in c.terms.items()}, c.relation, value
    )
    return text if c.kind == "bound" else f"{notation.name(c.name)}: {text}"
