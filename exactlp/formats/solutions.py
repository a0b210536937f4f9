"""The solution files of other solvers, and plain `name value` lines."""

from __future__ import annotations

import json
import os
import re
from collections.abc import Collection, Iterable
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

_COUNT = "[0-9]{1,9}"  # short, so that int() never meets a huge number
_GLPK_HEADING = rf"s (bas|mip|ipt) [0-9]+ ({_COUNT}) ([a-z])(?: [a-z])? (\S+)"
_PAIR = r"(?P<name>.+?)\s+(?P<value>\S+)"
GUROBI_CONSTANT = "Constant"  # in Gurobi's LP files, a variable fixed at 1 for the offset
_Lines = list[tuple[int, str]]


class Solution(NamedTuple):
    values: dict[str, Number]
    objective: Number | None = None  # as claimed
    writer: str = "names and values"
    omits_zeros: bool = False


def read_solution(path: str | os.PathLike[str], variables: Collection[str]) -> Solution:
    """The variables are the problem's, in order."""
    source = Source(display_name(name := os.fsdecode(path)), ReadOptions())
    with placing_errors(source):
        decode(load(name), source)
        lines = [(source.line, text) for text in source.lines()]
        source.line, first = 0, lines[0][1] if lines else ""
        reader = _Reader(source, variables)
        if first == "Model status":
            return reader.highs(lines)
        if first == "Columns":
            return reader.highs_table(lines)
        if first.startswith("{"):
            return reader.gurobi_json()
        if re.match(r"(?:No )?[Pp]rimal (?:solution|information|ray|\(rational\))", first):
            return reader.soplex(lines)
        if re.fullmatch(r"status = [A-Z_]+", first):
            return reader.qsopt(lines)
        if first.startswith("Problem:"):
            return reader.glpk_report(lines)
        if any(re.fullmatch(_GLPK_HEADING, text) for _, text in lines):
            return reader.glpk_raw(lines)
        return reader.cbc(lines) if re.fullmatch(_CBC_STATUS, first) else reader.pairs(lines)


class _Reader:
    def __init__(self, source: Source, variables: Collection[str]) -> None:
        self._source, self._variables = source, variables
        self._is_variable = variables.__contains__

    def highs(self, lines: _Lines) -> Solution:
        primal = list(takewhile(lambda line: not line[1].startswith(("# Dual", "# Basis")), lines))
        for k, (self._source.line, text) in enumerate(primal):
            if heading := re.fullmatch(rf"# Columns (-?)({_COUNT})(?: sparse)?", text):
                body = list(
                    takewhile(lambda line: not line[1].startswith("# Rows"), primal[k + 1 :])
                )
                if len(body) != int(heading[2]):
                    announced = counted(int(heading[2]), "column")
                    raise InputError(f"this announces {announced}, but {len(body):,} follow")
                pattern = _PAIR + r"\s+[0-9]+" * len(heading[1])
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

    def soplex(self, lines: _Lines) -> Solution:
        """A ray or a dual solution may follow, under a heading of its own."""
        if not lines[0][1].startswith("Primal solution"):
            raise InputError(_NO_POINT)
        body, (self._source.line, last) = self._up_to(lines[1:], "All other variables are zero")
        if (count := re.search(rf"has ({_COUNT}) nonzero", last)) and int(count[1]) != len(body):
            raise InputError(f"this announces {count[1]} values, but {len(body):,} come before it")
        return Solution(self._values(body, _PAIR), None, "SoPlex", omits_zeros=True)

    def qsopt(self, lines: _Lines) -> Solution:
        if lines[0][1] != "status = OPTIMAL":
            raise InputError(_NO_POINT)
        head, _ = self._up_to(lines, "VARS:")
        body, _ = self._up_to(lines[len(head) + 1 :], "REDUCED COST:")
        values = self._values(body, r"(?P<name>.+) = (?P<value>\S+)")
        return Solution(values, self._claim(head, r"Value = (\S+)"), "QSopt_ex", omits_zeros=True)

    def glpk_report(self, lines: _Lines) -> Solution:
        """As `glpsol -o` prints it. A long name has the first of two lines to itself."""
        head, _ = self._up_to(lines, "No. Column name")
        if any(
            re.fullmatch(r"Status: +(?:INTEGER )?(?:UNDEFINED|EMPTY)", text) for _, text in head
        ):
            raise self._source.error(_NO_POINT, 0)
        rest, body = iter(lines[len(head) + 2 :]), []
        for line, text in takewhile(lambda line: line[1][0].isdigit(), rest):
            body.append((line, text if text.split()[2:] else f"{text} {next(rest, (0, ''))[1]}"))
        if (count := self._claim(head, r"Columns: +([0-9]+).*")) != len(body):
            raise InputError(f"this announces {count} columns, but {len(body):,} follow")
        pattern = r"[0-9]+ (?P<name>\S+)\s+(?:(?:B|N[LUFS]|\*)\s+)?(?P<value>\S+).*"
        claimed = self._claim(head, r"Objective: +(?:.* = )?(\S+) \(M(?:IN|AX)imum\)")
        return Solution(self._values(body, pattern), claimed, "GLPK's report, of 6 digits")

    def glpk_raw(self, lines: _Lines) -> Solution:
        """As `glpsol -w` writes it: with no names, so by the order of the problem's variables."""
        (self._source.line, first), *rest = (x for x in lines if x[1].split()[0] != "c")
        if not (heading := re.fullmatch(_GLPK_HEADING, first)):
            raise InputError(f"expected GLPK's line `s`, found {quoted(first)}")
        kind, size, status, claimed = heading.groups()
        if status == "u" or (kind, status) == ("mip", "n"):
            raise InputError(_NO_POINT)
        if int(size) != len(names := list(self._variables)):
            raise InputError(
                f"this has {counted(int(size), 'column')}, and the problem {len(names):,}"
            )
        body = []
        pattern = (
            f"j ({_COUNT}) " + "[blufs] " * (kind == "bas") + r"(\S+)" + r" \S+" * (kind != "mip")
        )
        entries, _ = self._up_to(rest, "e o f")
        for self._source.line, text in entries:
            if (column := re.fullmatch(pattern, text)) and 1 <= int(column[1]) <= len(names):
                body.append((self._source.line, f"{names[int(column[1]) - 1]} {column[2]}"))
            elif not text.startswith("i "):
                raise InputError(f"expected a row or a column, found {quoted(text)}")
        if len(values := self._values(body, _PAIR)) != len(names):
            raise InputError(
                f"this announces {counted(len(names), 'column')}, but has {len(values):,}"
            )
        return Solution(values, self._source.numbers[claimed], "GLPK, by position")

    def _up_to(self, lines: _Lines, start: str) -> tuple[_Lines, tuple[int, str]]:
        """Those before the first that starts so, and that one."""
        for k, line in enumerate(lines):
            if line[1].startswith(start):
                return lines[:k], line
        raise self._source.error(f"there is no line {quoted(start)}, so it may be cut short", 0)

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
                if name == GUROBI_CONSTANT and self._source.numbers[match["value"]] == 1:
                    continue
                if self._is_variable(name.split()[0]):
                    raise InputError(f"expected a name and its value, found {quoted(text)}")
                raise InputError(f"the problem has no variable {quoted(name)}")
            if name in values:
                raise InputError(f"{quoted(name)} has a second value")
            values[name] = self._source.numbers[match["value"]]
        return values
