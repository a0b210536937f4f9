"""Mathematica's output, respelled as plain nested braces."""

from __future__ import annotations

import re

from exactlp.errors import InputError

_PROMPT = r"(?:Out\[\d+\](?://\w+Form)?\s*=|In\[\d+\]\s*:=)"
_SPELLINGS = {
    r"(?<=[\d.])`{1,2}[\d.]*": "",  # a mark of precision
    r"(?<=[\d.])\*\^(?=[-+]?\d)": "e",
    r"-\((\d+/\d+)\)": r"-\1",
    r"Rational\[(-?\d+), *(\d+)\]": r"\1/\2",
    r"//\s*(?:Matrix|Table|Input)Form\b": "",
    r"\A(\s*)(?:Matrix|Table|Input)Form\[((?s:.*))\](?=[\s;]*\Z)": r"\1\2",
    r"(?m)^> ": "",  # the terminal's mark of a wrapped line
}


def respelled(text: str) -> str:
    """Without prompts, comments and wrappers, and with numbers as we spell them.

    >>> respelled("Out[3]= {{-(1/2), 1.5`*^-3}}")
    ' {{-1/2, 1.5e-3}}'
    """
    text = re.sub(r"\(\*(?:[^*(]++|\*(?!\))|\((?!\*))*+\*\)", _line_ends, text)
    if len(re.findall(r"Out\[\d+\]", text)) > 1:
        raise InputError("this holds several outputs; keep one in the file")
    text = re.sub(rf"(?s)\A.*{_PROMPT}", _line_ends, text)
    text = re.sub(r"(?<=\d)\\\n(?=\d)", "", text)
    for pattern, replacement in _SPELLINGS.items():
        text = re.sub(pattern, replacement, text)
    return text


def _line_ends(match: re.Match[str]) -> str:
    return "\n" * match[0].count("\n")
