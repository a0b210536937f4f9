"""What users bring: cobra's models, SMT-LIB scripts, and proofs for Coq to check."""

from __future__ import annotations

from importlib.resources import files
from time import perf_counter
from typing import Any

import exactlp
from benchmarks import running
from benchmarks.report import Run, records, row, table

_SECONDS = 10


def blocked(run: Run) -> None:
    """Where the lists differ, the reaction's certified range shows which is right."""
    import cobra

    cobra.Configuration().solver = "glpk"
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


def fluxes(run: Run) -> None:
    """Flux variability and single knock-outs of every reaction, from a loaded model."""
    import cobra
    from cobra.flux_analysis import flux_variability_analysis, single_reaction_deletion

    cobra.Configuration().solver = "glpk"
    model = cobra.io.read_sbml_model(str(files("cobra.data") / "iJO1366.xml.gz"))

    def our_ranges() -> dict[str, Any]:
        return {name: ends[1] for name, ends in exactlp.Solver(model).ranges().ranges.items()}

    def their_ranges() -> dict[str, Any]:
        return dict(flux_variability_analysis(model, fraction_of_optimum=0, processes=1).maximum)

    def our_knock_outs() -> dict[str, Any]:
        solver, growth = exactlp.Solver(model), {}
        for reaction in model.reactions:
            solver.set_bounds(reaction.id, 0, 0)
            growth[reaction.id] = solver.solve().objective
            solver.set_bounds(reaction.id, *reaction.bounds)
        return growth

    def their_knock_outs() -> dict[str, Any]:
        found = single_reaction_deletion(model, processes=1).fillna(0)
        return {name: growth for (name,), growth in zip(found.ids, found.growth)}

    table("iJO1366, s", "question", "exactlp", "cobra with GLPK", "speed-up")
    for title, *ways in (
        ("flux variability", our_ranges, their_ranges),
        ("knock-outs", our_knock_outs, their_knock_outs),
    ):
        (ours, exact), (theirs, rounded) = map(running.timed_call, ways)
        row(title, ours, theirs, theirs / ours)
        gap = max(abs(float(exact[name] or 0) - value) for name, value in rounded.items())
        run.hold(gap < 1e-3, f"cobra's values are within {gap:.1g} of ours")
        run.hold(theirs / ours >= 0.5, f"half of cobra's speed on {title}")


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
