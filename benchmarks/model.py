"""A linear program to be minimised, which writes itself as MPS with exact entries."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from exactlp.arithmetic.numbers import Number, number_text

Terms = Mapping[str, Number]

_ROW_TYPES = {"<=": "L", ">=": "G", "=": "E"}


@dataclass
class Model:
    cost: Terms = field(default_factory=dict)
    free: bool = False  # whether the variables may be negative
    rows: list[tuple[Terms, str, Number]] = field(default_factory=list)

    def add(self, terms: Terms, relation: str, side: Number) -> None:
        self.rows.append((terms, relation, side))

    def write(self, path: Path) -> Path:
        path.write_text("\n".join(self._lines()))
        return path

    def _lines(self) -> Iterator[str]:
        columns: dict[str, list[str]] = {}
        named = [("cost", self.cost), *((f"r{i}", row[0]) for i, row in enumerate(self.rows))]
        for row, terms in named:
            for name, entry in terms.items():
                if entry:
                    columns.setdefault(name, []).append(f" {name} {row} {number_text(entry)}")
        yield from ("NAME model", "ROWS", " N cost")
        yield from (f" {_ROW_TYPES[row[1]]} r{i}" for i, row in enumerate(self.rows))
        yield "COLUMNS"
        for lines in columns.values():
            yield from lines
        yield "RHS"
        yield from (f" b r{i} {number_text(row[2])}" for i, row in enumerate(self.rows) if row[2])
        yield "BOUNDS"
        yield from (f" FR b {name}" for name in columns if self.free)
        yield from ("ENDATA", "")
