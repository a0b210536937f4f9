"""Which format a file is in, from its extension or else its content."""

from __future__ import annotations

import os
import re

from exactlp.errors import InputError

_PACKED = ("gz", "gzip", "bz2", "xz")
_BY_EXTENSION = {
    "csv": "csv",
    "tsv": "csv",
    "ext": "ine",
    "ine": "ine",
    "ineq": "ineq",
    "lp": "lp",
    "md": "markdown",
    "tex": "latex",
    "npy": "npy",
    "npz": "npy",
    "mps": "mps",
    "mtx": "mtx",
    "smt2": "smt2",
    "xlsx": "xlsx",
}
MARKDOWN_RULE = r"(?=[^\n|]*+\|)(?=[^\n-]*+-)[-:| \t]++"
_SAMPLE = 2**16  # characters at each end of a text that its format is told from
_SENSES = ("min", "max", "minimize", "maximize", "minimise", "maximise", "minimum", "maximum")
_CONSTRAINT_HEADINGS = {"subject to", "such that", "st", "s.t.", "st.", "bounds"}
# An optional `A =` and `np.array(`, then brackets that open on a number.
_LITERAL = r"(?:[\w.]++\s*+=\s*+)?(?:[\w.]++\(\s*+)?[\[({⎡][\s\[({]*+(?:[-+.\d\]'\"]|[\w.]++\()"


def detect_format(path: str, text: str) -> str:
    """A name from `FORMATS`. `text` stands for any table, whose delimiter is found later."""
    head = text[:_SAMPLE].lower().lstrip()
    if head.startswith(("%%matrixmarket", "%matrixmarket")):
        return "mtx"
    if "type:" in head and re.search(r"(?m)^[#%]\s*name:.*\s+[#%]\s*type:", head):
        return "octave"
    if head.startswith("<") and re.search(r"<sbml\b", head):
        return "sbml"
    if re.match(r'\{\s*"', head) and all(
        re.search(rf'"{key}"\s*:\s*\[', text) for key in ("metabolites", "reactions")
    ):
        return "cobra-json"
    extension = _extension(path)
    if extension in _BY_EXTENSION:
        return _BY_EXTENSION[extension]
    if head[:1] in ("(", ";") and re.search(
        r"(?m)^\s*\(\s*(?:set-(?:logic|info)|declare-|assert\s)", head
    ):
        return "smt2"
    if "\\begin{" in head and re.search(r"\\begin\{(?:\w*matrix|array|tabular|longtable)", head):
        return "latex"
    if "|" in head and re.search(f"(?m)^{MARKDOWN_RULE}$", head):
        return "markdown"
    if head.startswith(("out[", "in[", "matrixform[", "(*")) and "{" in head:
        return "literal"
    lines = _content_lines(head)
    if not lines:
        return "text"
    first = lines[0].split()
    if extension == "mat" and len(first) == 2 and "".join(first).isdigit():
        return "4ti2"
    if first[0] in ("name", "rows", "objsense") and "rows" in lines:
        return "mps"
    if "begin" in lines:
        return "ine"
    tail = text[text.rfind("\n", 0, -_SAMPLE) + 1 :]
    last_lines = _content_lines(tail.lower()) or lines
    if first[0].rstrip(":") in _SENSES and _is_cplex_lp(lines, last_lines):
        return "lp"
    sample = "\n".join(lines)
    has_inequality = any(sign in sample for sign in "<>≤≥")
    has_bracket = any(bracket in sample for bracket in "[({⎡")
    if has_bracket and not has_inequality and _is_literal(sample):
        return "literal"
    return "ineq" if _ends_like_inequalities(last_lines[-1]) else "text"


def has_known_extension(path: str) -> bool:
    return _extension(path) in _BY_EXTENSION


def written_extension(path: str) -> str:
    """Of a file to write. None is written packed, so it is the very last."""
    return os.path.splitext(path)[1][1:].lower()


def _extension(path: str) -> str:
    parts = path.lower().split(".")[1:]
    while parts and parts[-1] in _PACKED:
        parts.pop()
    return parts[-1] if parts else ""


def _content_lines(head: str) -> list[str]:
    lines = (line.partition("#")[0].partition("\\")[0].strip() for line in head.split("\n"))
    return [line for line in lines if line and line[0] not in "*%"]


def _is_cplex_lp(lines: list[str], last_lines: list[str]) -> bool:
    """It looks like `.ineq`, but variables are nonnegative in one and free in the other."""
    if "end" in last_lines or re.search(r"[<>=].*\w\s+end$", last_lines[-1]):
        return True
    if _CONSTRAINT_HEADINGS.intersection(line.rstrip(":") for line in lines):
        raise InputError(
            "this could be CPLEX LP without its End (variables are nonnegative) or a list of "
            "inequalities (variables are free); say which with --format lp or --format ineq"
        )
    return False


def _is_literal(sample: str) -> bool:
    # `(1/2)*x = 3` and `x = (1 + y)/2` open like a tuple, but no tuple of rows does so once.
    match = re.match(_LITERAL, sample)
    return bool(match and (re.search(r"[\[{⎡]", match[0]) or re.search(r"\)\s*,", sample)))


def _ends_like_inequalities(line: str) -> bool:
    """Whether a last line is a relation or an objective, not a row labelled `A -> B` or `max`."""
    for arrow in ("<=>", "<->", "->"):
        line = line.replace(arrow, "")
    if line.startswith("eq(") or any(sign in line for sign in "<>=≤≥"):
        return True
    return line.startswith(_SENSES) and bool(re.match(r"\w++[\s:].*[a-df-z]", line))
