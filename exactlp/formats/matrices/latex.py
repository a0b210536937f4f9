"""One LaTeX matrix or table. No macro is expanded."""

from __future__ import annotations

import re

from exactlp.formats.matrices.cells import Row
from exactlp.formats.matrices.table import matrix_from_rows
from exactlp.formats.text.source import Source
from exactlp.formats.text.wording import quoted
from exactlp.model.matrix import Matrix

_BEGIN = r"\\begin\{((?:[pbBvV]?(?:small)?matrix|array|tabularx?|longtable)\*?)\}"
_GROUP = r"\s*+\{(?:[^{}]++|\{(?:[^{}]++|\{[^{}]*+\})*+\})*+\}"
_OPTION = r"(?:\s*+\[[a-z]\])?"
_ARGUMENTS = {"array": 1, "tabular": 1, "longtable": 1, "tabular*": 2, "tabularx": 2}
_SPACE = r"\\[,;:! ]|\\q?quad\b|~|\\displaystyle\b"
_DECORATION = (
    rf"{_SPACE}|\\(?:hline|toprule|midrule|bottomrule|addlinespace)\b"
    r"|\\(?:cline|cmidrule(?:\(\w*\))?|h?phantom)\{[^{}]*\}|(?<!\\)\$"
)
_FONT = r"\\(?:text(?:bf|it|rm|tt)?|math(?:bf|it|rm)|mbox|num|emph)\{([^{}]*)\}"
_FRACTION = r"(-?)\\[dtcs]?frac(?:\{(-?\d+)\}|(\d))(?:\{(\d+)\}|(\d))"
_POWER = r"([-+]?[\d.]+)\\(?:cdot|times)10\^(?:\{([-+]?\d+)\}|(\d))"
# What may stand next to a matrix without changing it.
_BEFORE = r"(?:^|[=$&:]|\\\[|\\\(|\\\\|\\coloneqq|\\(?:begin|label)\{[^{}]*\})\s*+$"
_AFTER = r"\s*+(?:$|[$.,;]|\\\]|\\\)|\\\\|\\(?:end|label|tag|nonumber)\b)"
_CONTEXT_CHARACTERS = 200  # on each side of a matrix, searched for what may act on it


def read(source: Source) -> Matrix:
    text = re.sub(r"(?<!\\)((?:\\\\)*+)%.*", r"\1", source.text)
    openings = list(re.finditer(_BEGIN, text))
    if not openings:
        raise source.error("there is no matrix, array or tabular environment", 0)
    source.line = text.count("\n", 0, openings[min(1, len(openings) - 1)].start()) + 1
    if len(openings) > 1:
        raise source.error("a second matrix or table; keep one in the file")
    opening, name = openings[0], openings[0][1]
    arguments = re.compile(_OPTION + _GROUP * _ARGUMENTS.get(name, 0)).match(text, opening.end())
    end = text.find(closing := f"\\end{{{name}}}", opening.end())
    if not arguments or end < arguments.end():
        raise source.error(f"the {name} lacks its column types or its \\end")
    if not name.startswith(("tab", "long")):
        _refuse_operations(text[: opening.start()], name, text[end + len(closing) :], source)
    if "matrix" in name:
        source.settle(header=False, row_labels=False)
    rows = _rows(text[arguments.end() : end], text.count("\n", 0, arguments.end()) + 1)
    return matrix_from_rows(rows, "&", source)


def _refuse_operations(before: str, name: str, after: str, source: Source) -> None:
    """A factor, a sign or a transposition beside the matrix would be lost."""
    before = re.sub(_SPACE, " ", before.rstrip()[-_CONTEXT_CHARACTERS:])
    after = re.sub(_SPACE, " ", after.lstrip()[:_CONTEXT_CHARACTERS])
    before = re.sub(r"(?:\\left\s*|\\[Bb]igg?l?\s*|(?<!\\))[(\[]\s*$", "", before)
    after = re.sub(r"^\s*(?:\\right|\\[Bb]igg?r?)?\s*[)\]]", "", after)
    if name[0] in "vV":
        raise source.error(f"a {name} is a determinant or a norm; write bmatrix")
    for fits, beside in ((re.search(_BEFORE, before), before.split()[-1:]),
                         (re.match(_AFTER, after), after.split()[:1])):  # fmt: skip
        if not fits:
            raise source.error(f"{quoted(beside[0])} may act on the matrix; apply it or remove it")


def _rows(body: str, line: int) -> list[Row]:
    rows = []
    for text in re.split(r"\\\\(?:\[[-\d. ]+[a-z]{2}\])?|\\cr\b|\\tabularnewline\b", body):
        bare = re.sub(_DECORATION, " ", text)
        start = line + bare.count("\n", 0, len(bare) - len(bare.lstrip()))
        rows.append(Row(start, list(map(_cell, re.split(r"(?<!\\)&", bare)))))
        line += text.count("\n")
    return rows


def _cell(text: str) -> str:
    r"""A number in our spelling, or else the text.

    >>> [_cell(text) for text in (r"- \frac{1}{2}", r"1.5 \cdot 10^{-3}", r"\text{\% fat}")]
    ['-1/2', '1.5e-3', '% fat']
    """
    text = " ".join(re.sub(_FONT, r"\1", text).replace("{,}", ",").split())
    text = re.sub(r"^\{([^{}]*)\}$", r"\1", text)
    packed = re.sub(r"(?<!\d) | (?!\d)", "", text)
    if fraction := re.fullmatch(_FRACTION, packed):
        top = fraction[1] + (fraction[2] or fraction[3])
        return f"{top.removeprefix('--')}/{fraction[4] or fraction[5]}"
    if power := re.fullmatch(_POWER, packed):
        return f"{power[1]}e{power[2] or power[3]}"
    return re.sub(r"\\([%#&_$])", r"\1", re.sub(r"^([-+]) (?=[\d.])", r"\1", text))
