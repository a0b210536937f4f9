"""The fields of a line of fixed MPS, whose names may hold spaces or be blank."""

from __future__ import annotations

from typing import TypeAlias

from exactlp.errors import InputError

Fields: TypeAlias = list[str]

_LAST_COLUMN = 61  # of the last field; from there to the sequence number a line is blank
_SEQUENCE_COLUMN = 72  # punched cards were numbered from here on


def fixed_fields(line: str, section: str) -> Fields:
    """The fields that free MPS would have, with "" for a blank column or set name.

    >>> fixed_fields("              ROW 1              2.5", "RHS")
    ['', 'ROW 1', '2.5']
    """
    for start in (14, 39):
        if line[start : start + 1] == "$":
            line = line[:start]
    gaps = line[0] + line[3:4] + line[12:14] + line[22:24] + line[36:39] + line[47:49]
    if (gaps + line[_LAST_COLUMN:_SEQUENCE_COLUMN]).strip(" ") or "\t" in line.rstrip():
        raise InputError(
            "fixed MPS has its fields in columns 2-3, 5-12, 15-22, 25-36, 40-47 and 50-61"
        )
    kind, name = line[1:3].strip(), line[4:12].strip()
    rest = [line[14:22].strip(), line[24:36].strip(), line[39:47].strip(), line[49:61].strip()]
    if rest[0].upper() == "'MARKER'":
        return [name, *filter(None, rest)]
    while rest and not rest[-1]:
        rest.pop()
    typed = section in ("ROWS", "BOUNDS")
    if not all(rest) or bool(kind) != typed or (section == "ROWS" and not name):
        raise InputError(f"a field is missing or out of place for {section} in fixed MPS")
    return [kind, name, *rest] if typed else [name, *rest]
