"""What users bring: cobra's models, SMT-LIB scripts, and proofs for Coq to check."""

from __future__ import annotations

import shutil
import warnings
from importlib.resources import files
from time import perf_counter

import exactlp
from benchmarks import running
from benchmarks.report import Run, records, row, table

_SECONDS = 10


def blocked(run: Run) -> None:
    """Where the lists differ, the reaction's certified range shows which is right."""
    import cobra

    table(
        "blocked reactions, from a loaded model",
        "model",
        "exactlp finds",
        "s",
        "cobra finds",
        "s",
        "speed-up",
    )
    for name in ("iJO1366", "salmonella"):
        model = cobra.io.read_sbml_model(str(files("cobra.data") / f"{name}.xml.gz"))
        start = perf_counter()
        solver = exactlp.Solver(model)
        ours = {reaction for reaction, flux in solver.pinned().pinned.items() if flux == 0}
        middle = perf_counter()
        theirs = set(cobra.flux_analysis.find_blocked_reactions(model, processes=1))
        ratio = (peer := perf_counter() - middle) / (middle - start)
        row(name, len(ours), middle - start, len(theirs), peer, ratio)
        for reaction, ends in solver.ranges(sorted(ours ^ theirs)).ranges.items():
            print(f"  {reaction}: from {float(ends[0]):.3g} to {float(ends[1]):.3g}")
        run.hold(ratio >= 20, f"20× on {name}")


def smtlib(run: Run) -> None:
    folder, times = running.DATA / "smtlib", []
    for name, status, *_ in records(folder / "EXPECTED.tsv"):
        timing = running.ours(folder / name, run.scratch, _SECONDS, 1)
        times += [timing.seconds] * (
            timing.answer == ("feasible" if status == "sat" else "infeasible")
        )
    table("SMT-LIB", "right", "slowest")
    row(len(times), max(times))
    run.hold(len(times) == 57, f"each has its status within {_SECONDS} s")


def coq(run: Run) -> None:
    if not shutil.which("coqc"):
        print("\ncoq: skipped, as it needs coqc")
        return
    table("coqc on the core of Flyspeck's LPs", "LP", "s")
    holds = True
    for path in sorted((running.DATA / "flyspeck").glob(f"{run.only}*.lp.gz")):
        with warnings.catch_warnings(action="ignore"):
            (core := run.scratch / "core.v").write_text(
                exactlp.export(exactlp.solve(path), "coq", core=True)
            )
        timing = running.timed(["coqc", core], 6 * _SECONDS)
        row(path.name, timing.failure or timing.seconds)
        holds &= timing.seconds < _SECONDS and "Closed under the global context" in timing.output
    run.hold(holds, f"each is closed within {_SECONDS} s")
