"""Names, numbers and formulas in Lean's notation."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence

from exactlp.arithmetic.numbers import Number, number_text
from exactlp.exports.names import Lexicon, renamings
from exactlp.exports.reflection.printing import Notation

NOTATION = Notation(
    number=number_text,
    relations={
        "<": "{} < {}", "<=": "{} ≤ {}", "=": "{} = {}", ">=": "{} ≥ {}", ">": "{} > {}",
        "!=": "{} ≠ {}",
    },
    connectives={
        "true": "True", "false": "False", "not": "¬{}", "and": "{} ∧ {}", "or": "{} ∨ {}",
        "implies": "{} → {}", "iff": "{} ↔ {}", "if": "({0} → {1}) ∧ (¬{0} → {2})",
    },
    functions={
        "abs": "abs {}", "max": "max {} {}", "min": "min {} {}", "ite": "(if {} then {} else {})",
    },
    cast="({} : K)",
    constant="({} : K)",
    applied="{} K {}",
)  # fmt: skip

# Between « and » anything is a name, even a keyword. Lean reads meaning into a name only if it
# starts with _ or holds ✝.
_LEXICON = Lexicon(r"[^_]", r"[^«»✝]", r".*")
_PLAIN = re.compile(r"[A-Za-zα-κμ-ω][0-9₀-₉_]*")  # no keyword is of this form
_OWN_WORDS = ("K", "Int", "True", "False", "abs", "max", "min", "level")


def identifiers(names: Sequence[str], taken: Iterable[str]) -> tuple[list[str], list[str]]:
    """One for each name, and comments on those that had to change.

    >>> identifiers(["x_1", "fun", "K"], [])
    (['x_1', '«fun»', 'K_2_'], ['K_2_ stands for "K"'])
    """
    chosen = _LEXICON.identifiers(names, [*_OWN_WORDS, *taken])
    return [n if _PLAIN.fullmatch(n) else f"«{n}»" for n in chosen], renamings(names, chosen)


def integer(value: Number) -> str:
    return f"({number_text(value)} : Int)"
