"""What every suite shares: its settings, its Markdown tables and its verdicts."""

from __future__ import annotations

import csv
from dataclasses import dataclass, field
from pathlib import Path


@dataclass
class Run:
    scratch: Path
    seed: int
    repeats: int
    only: str
    limit: float  # in seconds, for a peer, where a suite would allow more
    missed: list[str] = field(default_factory=list)
    pairs: dict[str, list[tuple[float, float]]] = field(default_factory=dict)  # a peer's, ours

    def hold(self, holds: bool, target: str) -> None:
        print(f"{'held' if holds else 'MISSED'}: {target}", flush=True)
        if not holds:
            self.missed.append(target)


def table(title: str, *columns: str) -> None:
    print(f"\n## {title}\n")
    row(*columns)
    row(*["---"] * len(columns))


def row(*cells: object) -> None:
    texts = (f"{cell:.2f}" if isinstance(cell, float) else str(cell) for cell in cells)
    print(f"| {' | '.join(texts)} |", flush=True)


def records(path: Path) -> list[list[str]]:
    with path.open(newline="") as stream:
        return list(csv.reader(stream, delimiter="\t"))[1:]
