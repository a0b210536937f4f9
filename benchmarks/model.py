"""A linear program to be minimised, which writes itself as MPS with exact entries."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from benchmarks.report import Run
from exactlp.arithmetic.numbers import Number, number_text

Terms = Mapping[str, Number]
Bounds = tuple[Number | None, Number | None]

_ROW_TYPES = {"<=": "L", ">=": "G", "=": "E"}


@dataclass
class Model:
    cost: dict[str, Number] = field(default_factory=dict)
    free: bool = False  # whether the variables may be negative
    rows: list[tuple[Terms, str, Number]] = field(default_factory=list)
    bounds: dict[str, Bounds] = field(default_factory=dict)  # in place of what `free` says
    has_objective: bool = True
    integers: set[str] = field(default_factory=set)

    def names(self) -> list[str]:
        used = (name for terms, *_ in self.rows for name, entry in terms.items() if entry)
        return list(dict.fromkeys([*(name for name, c in self.cost.items() if c), *used]))

    def bounds_of(self, name: str) -> Bounds:
        return self.bounds.get(name, (None if self.free else 0, None))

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
        yield from ("NAME model", "ROWS", *[" N cost"] * self.has_objective)
        yield from (f" {_ROW_TYPES[row[1]]} r{i}" for i, row in enumerate(self.rows))
        yield "COLUMNS"
        for name, lines in columns.items():
            marks = [" m 'MARKER' 'INTORG'", " m 'MARKER' 'INTEND'"] * (name in self.integers)
            yield from (*marks[:1], *lines, *marks[1:])
        yield "RHS"
        yield from (f" b r{i} {number_text(row[2])}" for i, row in enumerate(self.rows) if row[2])
        yield "BOUNDS"
        for name in columns:
            lower, upper = self.bounds_of(name)
            if lower is None:
                yield f" {'FR' if upper is None else 'MI'} b {name}"
            elif lower:
                yield f" LO b {name} {number_text(lower)}"
            if upper is not None:
                yield f" UP b {name} {number_text(upper)}"
            elif name in self.integers and lower is not None:  # or it would be binary
                yield f" PL b {name}"
        yield from ("ENDATA", "")


Member = tuple[Callable[..., Model], tuple[int, ...]]


def written(run: Run, members: Sequence[Member]) -> list[Path]:
    named = {"-".join([make.__name__, *map(str, sizes)]): (make, sizes) for make, sizes in members}
    return [
        make(*sizes).write(run.scratch / f"{name}.mps")
        for name, (make, sizes) in named.items()
        if run.only in name
    ]
