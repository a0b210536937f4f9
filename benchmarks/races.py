"""exactlp beside its peers, on cones, networks, Netlib and small systems."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from pathlib import Path
from random import Random
from statistics import median
from time import perf_counter

from benchmarks import generators, running
from benchmarks.racing import hold_memory, hold_ratio, race
from benchmarks.report import Run, row, table
from benchmarks.running import DATA, EXACTLP

_MODELS = ("iJO1366", "iML1515", "iYS1720", "RECON1", "Recon3D")
_MOST_MEGABYTES = 500


def dense(run: Run) -> None:
    _dense_race(run, "dense", sorted((DATA / "dense").glob("*.gz")))


def generated(run: Run) -> None:
    """The dense families again, from a seed: needs no data."""
    families = [
        (generators.layered, 120, 480),
        (generators.moment, 30, 100),
        (generators.moment, 50, 200),
        (generators.planted, 100, 400),
        (generators.planted, 200, 800),
        (generators.thin_image, 100, 400, 100),
        (generators.thin_image, 30, 120, 200),
        (generators.thin_image, 60, 240, 300),
        (generators.thin_kernel, 60, 240, 200),
        (generators.uniform, 100, 200),
        (generators.uniform, 200, 400),
    ]
    paths = [
        running.write_rows(
            run.scratch / f"{make.__name__}_{m}x{n}.txt", make(m, n, run.seed, *bits).rows
        )
        for make, m, n, *bits in families
    ]
    _dense_race(run, "generated", paths)


def metabolic(run: Run) -> None:
    names = (f"{model}.{kind}.mtx.gz" for model in _MODELS for kind in ("flux", "mass"))
    results = race(run, "metabolic", [DATA / "metabolic" / name for name in names], 60)
    hold_ratio(run, results, 2)
    hold_memory(run, results, _MOST_MEGABYTES)


def netlib(run: Run) -> None:
    results = race(run, "netlib", sorted((DATA / "netlib").glob("*.mps.gz")), 120)
    hold_ratio(run, results, 1.2, shift=1)


def strict(run: Run) -> None:
    import z3

    import exactlp

    random = Random(run.seed)
    systems = [generators.strict_system(random) for _ in range(300)]
    texts = [
        [
            f"{' '.join(f'{a:+d} x{j}' for j, a in enumerate(terms))} {sign} {b}"
            for terms, sign, b in s
        ]
        for s in systems
    ]

    def by_z3(system: list[tuple[list[int], str, int]]) -> bool:
        solver, variables = z3.SolverFor("QF_LRA"), z3.Reals("x0 x1 x2 x3 x4")
        for terms, sign, b in system:
            left = z3.Sum([a * x for a, x in zip(terms, variables)])
            solver.add(left < b if sign == "<" else left > b)
        return solver.check() == z3.sat

    times = []
    for _ in range(run.repeats):
        start = perf_counter()
        mine = [exactlp.feasible(system).feasible for system in texts]
        middle = perf_counter()
        theirs = list(map(by_z3, systems))
        times.append((middle - start, perf_counter() - middle))
    ours, peer = map(median, zip(*times))
    table("strict systems", "systems", "feasible", "exactlp, s", "z3, s")
    row(len(systems), sum(mine), ours, peer)
    run.hold(mine == theirs, "the answers agree")
    run.hold(peer >= 2 * ours, f"{peer / ours:.2f}× z3, for a target of 2×")


def startup(run: Run) -> None:
    matrix = running.write_rows(run.scratch / "small.txt", generators.planted(3, 6, run.seed).rows)
    saved = run.scratch / "small.json"
    commands = (
        [sys.executable, "-c", "pass"],
        [EXACTLP, "solve", matrix, "-o", saved],
        [EXACTLP, "verify", saved],
    )
    rounds = [[running.timed(c, 10).seconds for c in commands] for _ in range(7 * run.repeats)]
    bare, solve, verify = map(median, zip(*rounds))
    table("start-up, ms", "python -c pass", "solve", "verify")
    row(*(round(1000 * seconds) for seconds in (bare, solve, verify)))
    ratios = f"solve {solve / bare:.1f}× and verify {verify / bare:.1f}× a bare Python"
    run.hold(max(solve, verify) <= 12 * bare, f"{ratios}, for a target of 12×")


def _dense_race(run: Run, title: str, paths: Sequence[Path]) -> None:
    results = race(run, title, paths, 60)
    hold_ratio(run, results, 10)
    hold_memory(run, results, _MOST_MEGABYTES)
