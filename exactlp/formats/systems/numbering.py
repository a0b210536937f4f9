"""Equation numbers and list markers, such as `(2)` and `2.`, which would parse as factors."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from typing import Literal, NamedTuple

from exactlp.errors import InputError
from exactlp.formats.text.wording import quoted

_TAG = r"\((?:\w[\w.'-]*+|[*†]++)\)"
_OPERAND_NEXT = r"(?P<gap>\s*+)(?P<rest>[^*/^:<>=≤≥×·].*)"
_LEADING = (
    rf"(?P<mark>{_TAG}){_OPERAND_NEXT}",
    rf"(?P<mark>[0-9]++\.(?![0-9]|[eE][-+]?[0-9])){_OPERAND_NEXT}",
)
_TRAILING = rf"(?P<rest>.*[\w)\]'.,;|\ue001])(?P<gap>\s*+)(?P<mark>{_TAG})"
_IN_A_MARGIN = r"(?P<mark>[0-9]++)(?P<gap>\s\s++|\t)(?P<rest>[^*/^:<>=≤≥×·].*)"
_ITEM = r"\w{1,4}"  # before `)`: a number or a letter of a list, and too short for most names
_SURELY_A_MARKER = rf"(?:[*•·‣◦▪]|({_ITEM})\)|([A-Za-z]|[ivx]++)\.(?=\s))\s*+(.+)"
_PART_OF_A_TAG = "[0-9]{1,9}|."  # short, so that int() never meets a huge number
_NAME = r"[^\W\d]\w*"
_ROMAN = "i ii iii iv v vi vii viii ix x xi xii xiii xiv xv xvi xvii xviii xix xx".split()  # noqa: SIM905

_Verdict = Literal["label", "factor", "either"]


class Numbered(NamedTuple):
    label: str | None
    text: str


class MarkOrFactor(InputError):
    def __init__(self, index: int, mark: str) -> None:
        super().__init__(f"{quoted(mark)} could mark the line, or be part of its terms")
        self.index = index


def without_marks(
    lines: Sequence[str], are_labels: bool | None = None, has_bullets: bool = False
) -> list[Numbered]:
    """Each line without its mark, which becomes its label. `are_labels` overrides the evidence.

    >>> without_marks(["x <= 4 (1)", "y <= 2 (x)"], are_labels=False)[0]
    Numbered(label=None, text='x <= 4 (1)')
    >>> without_marks(["1. x <= 4", "2. y <= 2 (x)"])
    [Numbered(label='1', text='x <= 4'), Numbered(label='2', text='y <= 2 (x)')]
    """
    found = [Numbered(None, line.strip()) for line in lines]
    if are_labels is False:
        return found
    if has_bullets:
        found = _without_dashes(found, are_labels)
    for k, (_, text) in enumerate(found):
        if sure := re.fullmatch(_SURELY_A_MARKER, text):
            found[k] = Numbered(sure[1] or sure[2], sure[3])
    for pattern in (*_LEADING, _IN_A_MARGIN, _TRAILING):
        texts = [text for _, text in found]
        marks = {
            k: match
            for k, text in enumerate(texts)
            if (pattern is not _TRAILING or text.endswith(")"))
            and (match := re.fullmatch(pattern, text))
            and (match["gap"] or pattern is not _TRAILING or match["rest"][-1].isdigit())
        }
        verdict = _verdict(marks, texts, pattern) if marks else "factor"
        if verdict == "either" and are_labels is None:
            first = next(iter(marks))
            raise MarkOrFactor(first, marks[first]["mark"])
        for k, match in marks.items() if verdict != "factor" else ():
            found[k] = Numbered(match["mark"].rstrip("."), match["rest"].rstrip(",;"))
    counts = Counter(label for label, _ in found)
    return [Numbered(label if counts[label] == 1 else None, text) for label, text in found]


def _without_dashes(lines: list[Numbered], are_labels: bool | None) -> list[Numbered]:
    """A dash before every relation is as likely a bullet as a sign."""
    relations = [k for k, (_, text) in enumerate(lines) if re.search("[<>=≤≥]", text)]
    dashed = {
        k: text[1:].lstrip() for k, (_, text) in enumerate(lines) if re.match(r"[-–]\s", text)
    }
    if not dashed or not dashed.keys() >= set(relations):
        return lines
    is_sure = any(re.match(r"(?i)-|m(?:in|ax)imi[sz]e\b|[^:]*:", text) for text in dashed.values())
    if not (is_sure or are_labels):
        if len(relations) > 1:
            raise MarkOrFactor(relations[0], "-")
        return lines
    return [Numbered(None, dashed.get(k, text)) for k, (_, text) in enumerate(lines)]


def _verdict(marks: dict[int, re.Match[str]], texts: list[str], pattern: str) -> _Verdict:
    tags = [match["mark"].strip("().") for match in marks.values()]
    counts_up = _counts_up(tags)
    if pattern is _IN_A_MARGIN:
        return "either" if counts_up and len(tags) > 1 and tags[0] in "01" else "factor"
    bodies = "\n".join(marks[k]["rest"] if k in marks else text for k, text in enumerate(texts))
    names = set(re.findall(_NAME, bodies))
    is_foreign = [names.isdisjoint(re.findall(_NAME, tag)) for tag in tags]
    is_apart = [len(match["gap"].expandtabs()) > 1 for match in marks.values()]
    if all(is_foreign) and all(is_apart) and pattern is not _LEADING[1]:
        return "label"
    # Where other numbers are written like the marks, the marks may be numbers too.
    look_alike = r"[0-9]\.(?![0-9\n]|\Z)" if pattern is _LEADING[1] else r"\(-?[0-9./]+\)"
    is_glued = not any(match["gap"] for match in marks.values())
    if is_glued or re.search(look_alike, bodies):
        return "either" if any(is_apart) or (counts_up and len(tags) > 1) else "factor"
    if counts_up and any(is_foreign):
        return "label"
    is_a_term = pattern is not _TRAILING and all(
        match["rest"][:2] in ("+ ", "- ") for match in marks.values()
    )
    return "either" if any(is_apart) or (any(is_foreign) and not is_a_term) else "factor"


def _counts_up(tags: list[str]) -> bool:
    """As 1, 2, 3 do, and 3.1, 3.2; or a, b; 1a, 1b, 2; i, ii. A lone tag must be 1."""
    if len(tags) == 1:
        return tags == ["1"]
    return all(_follows(first.lower(), second.lower()) for first, second in pairwise(tags))


def _follows(first: str, second: str) -> bool:
    if first in _ROMAN[:-1] and second == _ROMAN[_ROMAN.index(first) + 1]:
        return True
    parts = [re.findall(_PART_OF_A_TAG, tag) for tag in (first, second)]
    for one, other in zip(*parts):
        if one != other:
            if one.isdecimal() and other.isdecimal():
                return int(other) == int(one) + 1
            return len(one + other) == 2 and ord(other) == ord(one) + 1
    return False
