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

_OUR_LIMIT = 120  # seconds, however little the peers get: each answer is needed


def race(
    run: Run, title: str, paths: Sequence[Path], limit: float, first: str = "soplex"
) -> Results:
    """The `first` peer gets the whole limit. The other is stopped once it is clearly the slower."""
    peers = dict(sorted(running.peers().items(), key=lambda item: item[0] != first))
    results: Results = {name: [] for name in ("exactlp", *peers)}
    agree, limit = True, min(limit, run.limit)
    table(title, "problem", "exactlp, s", "MB", *(f"{p}, {u}" for p in peers for u in ("s", "MB")))
    for path in (path for path in paths if run.only in path.name):
        mine = running.ours(path, run.scratch, max(limit, _OUR_LIMIT), run.repeats)
        results["exactlp"].append(mine)
        (plain, as_optimum), allowed = running.peer_input(path, run.scratch), limit
        for name, peer in peers.items():
            theirs = peer(plain, allowed, run.repeats)
            allowed = min(allowed, 1.5 * theirs.seconds + 1)
            results[name].append(theirs)
            if not (mine.failure or theirs.failure):
                ours = (
                    as_optimum(mine.answer) if isinstance(mine.answer, Fraction) else [mine.answer]
                )
                agree &= any(_same(theirs.answer, value) for value in ours)
        cells = [(_shown(t[-1]), round(t[-1].megabytes)) for t in results.values()]
        row(path.name.removesuffix(".gz").rpartition(".")[0], *(c for pair in cells for c in pair))
    run.hold(agree and not any(t.failure for t in results["exactlp"]), "all solved, and all agree")
    run.pairs[title] = [
        (peer.seconds, ours.seconds)
        for peer, ours in zip(quicker_peer(results), results["exactlp"])
    ]
    return results


def quicker_peer(results: Results) -> list[Timing]:
    """On each problem."""
    theirs = zip(*(timings for name, timings in results.items() if name != "exactlp"))
    return [min(both, key=lambda timing: timing.seconds) for both in theirs]


def hold_ratio(run: Run, results: Results, target: float, shift: float = 0) -> None:
    run.hold(len(results) == 3, "soplex and esolver are on the PATH")
    pairs = zip(quicker_peer(results), results["exactlp"])
    if ratios := [((p.seconds + shift) / (o.seconds + shift), p.failure) for p, o in pairs]:
        if finished := [ratio for ratio, failure in ratios if not failure]:
            print(f"{geometric_mean(finished):.2f}× on the {len(finished)} that a peer solves")
        mean = geometric_mean(ratio for ratio, _ in ratios)
        run.hold(mean >= target, f"{mean:.2f}× the quicker peer, for a target of {target}×")


def _shown(timing: Timing) -> str | float:
    return (
        f"over {timing.seconds:.3g}"
        if timing.failure == "limit"
        else timing.failure or timing.seconds
    )


def hold_memory(run: Run, results: Results, most_megabytes: int) -> None:
    peak = max(timing.megabytes for timing in results["exactlp"])
    run.hold(peak < most_megabytes, f"peak memory {peak:.0f} MB, for a target of {most_megabytes}")


def _same(theirs: Fraction | float | str | None, mine: Fraction | float | str | None) -> bool:
    if mine == "feasible":  # to a peer, a program with no objective has the optimum 0
        return theirs == 0
    if isinstance(theirs, float) and isinstance(mine, Fraction):
        return isclose(theirs, mine, rel_tol=1e-7, abs_tol=1e-7)
    return theirs == mine
