"""The name before a colon, and the quantifiers that could pass for one."""

from __future__ import annotations

import re

from exactlp.errors import InputError
from exactlp.formats.text.wording import quoted

RELATION_SIGNS = frozenset("<>=≤≥⩽⩾≦≧≠")
_WHOLE_MODEL = r"(?i)m(?:in|ax)(?:imi[sz]e)?\s.*\s(?:st|s\.t\.|subject to|such that)(?:\s|$)"
_QUANTIFIER = (
    r"(?i)[∀∃∄⋀⋁]|(?<!\w)(?:for[\s-]*(?:all|any|each|every|some)|n?exists?|there\s+(?:is|are)"
    r"|f(?:ü|ue)r\s+(?:alle|jede\w?)|es\s+gibt|pour\s+tou[st]|para\s+todo|per\s+ogni|e[sx]iste)"
    r"(?![^\W0-9])|(?<!\w)forall(?!_)|(?<!\w)all\s+(?:reals|integers|rationals)\b"
)
# Ordinary words and signs, which bind or assume only where a variable of the statement follows.
_BINDER = (
    r"(?i:(?<![^\W_])(?:forall|exists|^all|^any|^each|^every|^some)(?=_)|^\W*(?:all|any|each|every|some|no|for|ex|fun|let|if"
    r"|when(?:ever)?|unless|given|assum(?:e|ing)|suppose|with|where|sum|sup|inf"
    r"|int|integer|binary|real)(?!\w))"
    r"|^\W*[AE](?!\w)|^[!?λΠΣ∑]"
)
_WORD = r"[^\W\d_][^\W_]*"


def split_label(text: str) -> tuple[str | None, str]:
    """The label, if there is one, and the rest.

    >>> split_label("all goods: x + y <= 5")
    ('all goods', ' x + y <= 5')
    """
    if ":" not in text:
        return None, text
    label, _, body = text.partition(":")
    if label.count("(") > label.count(")") and body.count(")") > body.count("("):
        return None, text  # the colon is inside a call, as in `I(X:Y)`
    label = label.strip()
    check_label(label, body)
    if not label or not RELATION_SIGNS.isdisjoint(label):
        raise InputError("':' belongs after a name at the start, as in `budget: x <= 5`")
    if " " in label and re.match(_WHOLE_MODEL, label):
        raise InputError("the objective needs a line of its own; for CPLEX LP pass --format lp")
    return label, body


def check_label(label: str, body: str) -> None:
    if label.lower() == "not":
        raise InputError("`not` takes no colon; if it is a name, put it in quotes")
    if label.isalnum() and label.isascii() and len(label) < len("exist"):
        return
    refuse_quantifier(label)
    if binder := re.search(_BINDER, label):
        bound = label[binder.end() :]
    else:
        bound = "".join(re.findall(r"^(.*?)(?:\sin\s|∈)", label))
    if bound and not set(re.findall(_WORD, bound)).isdisjoint(re.findall(_WORD, body)):
        raise InputError(
            f"{quoted(label)} reads as a quantifier, a type or a condition, which is not "
            "supported before a colon; if it is a name, put it in quotes"
        )


def refuse_quantifier(text: str) -> None:
    if found := re.search(_QUANTIFIER, text):
        raise InputError(
            f"{quoted(found[0])} is a quantifier, and those are not supported: a goal is proved "
            "for all values of its variables, and a hypothesis is about those same values"
        ) from None
