"""One race: the same files to exactlp and to each peer, and the targets that it holds."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from math import isclose
from pathlib import Path
from statistics import geometric_mean
from typing import TypeAlias

from benchmarks import running
from benchmarks.report import Run, row, table
from benchmarks.running import Timing

Results: TypeAlias = dict[str, list[Timing]]


def race(run: Run, title: str, paths: Sequence[Path], limit: float) -> Results:
    peers, agree = running.peers(), True
    results: Results = {name: [] for name in ("exactlp", *peers)}
    table(title, "problem", "exactlp, s", "MB", *(f"{p}, {u}" for p in peers for u in ("s", "MB")))
    for path in (path for path in paths if run.only in path.name):
        mine = running.ours(path, run.scratch, limit, run.repeats)
        results["exactlp"].append(mine)
        plain, as_optimum = running.peer_input(path, run.scratch)
        for name, peer in peers.items():
            theirs = peer(plain, limit, run.repeats)
            results[name].append(theirs)
            if not (mine.failure or theirs.failure):
                ours = (
                    as_optimum(mine.answer) if isinstance(mine.answer, Fraction) else [mine.answer]
                )
                agree &= any(_same(theirs.answer, value) for value in ours)
        cells = [(t[-1].failure or t[-1].seconds, round(t[-1].megabytes)) for t in results.values()]
        row(path.name.removesuffix(".gz").rpartition(".")[0], *(c for pair in cells for c in pair))
    run.hold(agree and not any(t.failure for t in results["exactlp"]), "all solved, and all agree")
    run.pairs[title] = [
        (p.seconds, o.seconds) for p, o in zip(results.get("esolver", ()), results["exactlp"])
    ]
    return results


def hold_ratio(run: Run, results: Results, target: float, shift: float = 0) -> None:
    run.hold("esolver" in results, "esolver is on the PATH")
    for name in results.keys() - {"exactlp"}:
        pairs = list(zip(results[name], results["exactlp"]))
        ratios = [((p.seconds + shift) / (o.seconds + shift), p.failure) for p, o in pairs]
        mean = geometric_mean(ratio for ratio, _ in ratios)
        if finished := [ratio for ratio, failure in ratios if not failure]:
            print(f"{geometric_mean(finished):.2f}× on the {len(finished)} that {name} solves")
        if name == "esolver":
            run.hold(
                mean >= target, f"geometric mean {mean:.2f}× esolver, for a target of {target}×"
            )
        else:
            print(f"geometric mean {mean:.2f}× {name}")


def hold_memory(run: Run, results: Results, most_megabytes: int) -> None:
    peak = max(timing.megabytes for timing in results["exactlp"])
    run.hold(peak < most_megabytes, f"peak memory {peak:.0f} MB, for a target of {most_megabytes}")


def _same(theirs: Fraction | float | str | None, mine: Fraction | float | str | None) -> bool:
    if mine == "feasible":  # to a peer, a program with no objective has the optimum 0
        return theirs == 0
    if isinstance(theirs, float) and isinstance(mine, Fraction):
        return isclose(theirs, mine, rel_tol=1e-7, abs_tol=1e-7)
    return theirs == mine
