"""python -m benchmarks [SUITE...]"""

from __future__ import annotations

import compileall
from itertools import cycle
from pathlib import Path
from tempfile import TemporaryDirectory

import click

import certificates
import exactlp
from benchmarks import (
    answers,
    assistants,
    everyday,
    growth,
    integer,
    models,
    oracles,
    paper,
    projection,
    proofs,
    questions,
    races,
    studies,
)
from benchmarks.report import Run
from benchmarks.running import DATA

_NEED_DATA = (
    everyday.everyday,
    integer.integer,
    integer.integer_changed,
    races.dense,
    races.metabolic,
    races.netlib,
    proofs.known_proofs,
    proofs.flyspeck,
    answers.answers,
    answers.checking,
    questions.warm,
    questions.pinned,
    models.smtlib,
    projection.projection,
    studies.sensitivity,
    assistants.coq,
    assistants.lean,
)
_SELF_CONTAINED = (
    everyday.textbook,
    everyday.cliffs,
    models.fluxes,
    proofs.proofs,
    proofs.unseen,
    proofs.extremes,
    proofs.routes,
    races.generated,
    races.strict,
    races.startup,
    growth.growth,
    growth.thresholds,
    growth.threads,
    paper.paper,
    oracles.oracles,
    questions.many_proofs,
    questions.redundancy,
    models.blocked,
    studies.repair,
    assistants.tactic,
)
_SUITES = {suite.__name__: suite for suite in (*_NEED_DATA, *_SELF_CONTAINED)}


@click.command()
@click.argument("suites", nargs=-1, type=click.Choice(list(_SUITES)))
@click.option("--seed", default=1, help="For the generated problems.")
@click.option("--repeats", default=3, help="Runs to take the median of, for those under 5 s.")
@click.option("--only", default="", help="Only the problems or sets with this in their name.")
@click.option("--limit", default=120.0, help="Give a peer at most so many seconds a problem.")
@click.option("--plot", type=click.Path(), help="Draw our times against the quicker peer's.")
def main(
    suites: tuple[str, ...], seed: int, repeats: int, only: str, limit: float, plot: str | None
) -> None:
    """Run the suites, or all of them. The exit status is 1 if a target is missed."""
    for package in (exactlp, certificates):  # as pip does; a checkout may have no bytecode
        compileall.compile_dir(package.__path__[0], quiet=1)
    with TemporaryDirectory() as scratch:
        run = Run(Path(scratch), seed, repeats, only, limit)
        for name in suites or _SUITES:
            if _SUITES[name] in _NEED_DATA and not DATA.is_dir():
                print(f"\n{name}: skipped, as it needs the data in ../shared")
            else:
                _SUITES[name](run)
    if plot:
        _draw(run, plot)
    raise SystemExit(bool(run.missed))


def _draw(run: Run, path: str) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(6.4, 5), dpi=110, layout="constrained")
    axes = figure.subplots()
    for (title, pairs), marker in zip(run.pairs.items(), cycle("os^Dv")):
        axes.loglog(*zip(*pairs), marker, label=title, alpha=0.7, ms=5)
    axes.loglog([0.05, 150], [0.05, 150], "--", color="0.4", lw=1, label="equal time")
    axes.set(
        xlabel="the quicker peer, seconds (a failure is charged the limit)",
        ylabel="exactlp, seconds",
    )
    axes.grid(alpha=0.25)
    axes.legend()
    figure.savefig(path)


if __name__ == "__main__":
    main()
