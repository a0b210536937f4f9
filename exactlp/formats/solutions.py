"""Solution files of HiGHS, Gurobi, SCIP and CBC, and plain `name value` lines."""

from __future__ import annotations

import json
import os
import re
from collections.abc import Callable, Iterable
from itertools import takewhile
from typing import NamedTuple

from exactlp.arithmetic.numbers import Number
from exactlp.errors import InputError
from exactlp.formats.reading import display_name, placing_errors
from exactlp.formats.text.decoding import decode
from exactlp.formats.text.source import ReadOptions, Source
from exactlp.formats.text.unpacking import load
from exactlp.formats.text.wording import counted, quoted

_NO_POINT = "this file holds no point"
_CLAIM = r"(?i)(?:# *objective value *=|objective value *:|=obj=|objective(?= ))\s*(\S+)"
_CBC_STATUS = r"[A-Z][\w (),.-]* - objective value +(\S+)"

_Lines = list[tuple[int, str]]


class Solution(NamedTuple):
    values: dict[str, Number]
    objective: Number | None = None  # as claimed
    writer: str = "names and values"


def read_solution(path: str | os.PathLike[str], is_variable: Callable[[str], bool]) -> Solution:
    source = Source(display_name(name := os.fsdecode(path)), ReadOptions())
    with placing_errors(source):
        decode(load(name), source)
        lines = [(source.line, text) for text in source.lines()]
        source.line, first = 0, lines[0][1] if lines else ""
        reader = _Reader(source, is_variable)
        if first == "Model status":
            return reader.highs(lines)
        if first == "Columns":
            return reader.highs_table(lines)
        if first.startswith("{"):
            return reader.gurobi_json()
        return reader.cbc(lines) if re.fullmatch(_CBC_STATUS, first) else reader.pairs(lines)


class _Reader:
    def __init__(self, source: Source, is_variable: Callable[[str], bool]) -> None:
        self._source, self._is_variable = source, is_variable

    def highs(self, lines: _Lines) -> Solution:
        primal = list(takewhile(lambda line: not line[1].startswith(("# Dual", "# Basis")), lines))
        for k, (self._source.line, text) in enumerate(primal):
            if heading := re.fullmatch(r"# Columns (-?)([0-9]{1,9})(?: sparse)?", text):
                body = list(
                    takewhile(lambda line: not line[1].startswith("# Rows"), primal[k + 1 :])
                )
                if len(body) != int(heading[2]):
                    announced = counted(int(heading[2]), "column")
                    raise InputError(f"this announces {announced}, but {len(body):,} follow")
                pattern = r"(?P<name>.+?)\s+(?P<value>\S+)" + r"\s+[0-9]+" * len(heading[1])
                return Solution(
                    self._values(body, pattern), self._claim(primal[:k], _CLAIM), "HiGHS"
                )
        raise self._source.error(_NO_POINT, 0)

    def highs_table(self, lines: _Lines) -> Solution:
        body = takewhile(lambda line: line[1] != "Rows", lines[2:])
        kinds = "Continuous|Integer|Semi-continuous|Semi-integer"
        pattern = r"[0-9]+\s+(?:[A-Z]{2}\s+)?\S+\s+\S+\s+(?P<value>\S+)\s+(?:[-0-9]\S*\s+)?"
        pattern += rf"(?:(?:{kinds})\s+)?(?P<name>.+)"
        return Solution(
            self._values(body, pattern),
            self._claim(lines[-1:], _CLAIM),
            "HiGHS's table, of 6 digits",
        )

    def gurobi_json(self) -> Solution:
        try:
            content = json.loads(self._source.text, parse_float=str, parse_int=str)
            claimed = content["SolutionInfo"].get("ObjVal")
            pairs = [(0, f"{entry['VarName']} {entry['X']}") for entry in content.get("Vars", ())]
        except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
            raise InputError("this is not Gurobi's JSON solution, with names and values") from None
        if claimed is None:
            raise InputError(_NO_POINT)
        return Solution(
            self._values(pairs, r"(?P<name>.+) (?P<value>\S+)"),
            self._source.numbers[str(claimed)],
            "Gurobi",
        )

    def cbc(self, lines: _Lines) -> Solution:
        """With `printingOptions all` the rows come first, and then the numbers start again."""
        body = [(line, text.removeprefix("**").strip()) for line, text in lines[1:]]
        if not body and not lines[0][1].startswith("Optimal"):
            raise InputError(_NO_POINT)
        starts = [k for k, (_, text) in enumerate(body) if text.startswith("0 ")]
        pattern = r"[0-9]+\s+(?P<name>.+?)\s+(?P<value>\S+)\s+\S+"
        return Solution(
            self._values(body[max(starts, default=0) :], pattern),
            self._claim(lines[:1], _CBC_STATUS),
            "CBC",
        )

    def pairs(self, lines: _Lines) -> Solution:
        text = self._source.text
        if "no solution available" in text or "=infeas=" in text:
            raise InputError(_NO_POINT)
        writer = (
            "Gurobi"
            if "# Objective value =" in text
            else "SCIP"
            if "objective value:" in text
            else "names and values"
        )
        claims = [
            line
            for line in lines
            if re.fullmatch(_CLAIM, line[1]) and not self._is_variable(line[1].split()[0])
        ]
        body = [
            line
            for line in lines
            if line not in claims and not line[1].startswith(("#", "solution status:"))
        ]
        if not (body or claims):
            raise InputError(_NO_POINT)
        pattern = r"(?P<name>.+?)(?:\s*[=,]\s*|\s+)(?P<value>[^\s=,()]+)(?:\s+(?:\(obj:\S+\)|#.*))?"
        return Solution(self._values(body, pattern), self._claim(claims, _CLAIM), writer)

    def _claim(self, lines: _Lines, pattern: str) -> Number | None:
        for self._source.line, text in lines:
            if match := re.fullmatch(pattern, text):
                return self._source.numbers[match[1]]
        return None

    def _values(self, lines: Iterable[tuple[int, str]], pattern: str) -> dict[str, Number]:
        values: dict[str, Number] = {}
        for self._source.line, text in lines:
            if not (match := re.fullmatch(pattern, text)):
                raise InputError(f"expected a name and its value, found {quoted(text)}")
            if not self._is_variable(name := match["name"]):
                if self._is_variable(name.split()[0]):
                    raise InputError(f"expected a name and its value, found {quoted(text)}")
                raise InputError(f"the problem has no variable {quoted(name)}")
            if name in values:
                raise InputError(f"{quoted(name)} has a second value")
            values[name] = self._source.numbers[match["value"]]
        return values
