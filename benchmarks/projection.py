"""Shadows, beside lrs; and a production envelope."""

from __future__ import annotations

import re
import shutil
import subprocess
import sys
from importlib.resources import files

from benchmarks import running
from benchmarks.report import Run, records, row, table

_SECONDS, _LRS_SECONDS = 10, 20


def projection(run: Run) -> None:
    folder, path = running.DATA / "projection", run.scratch / "polyhedron.ine"
    solve = [running.EXACTLP, "solve", "-o", str(run.scratch / "shadow.json")]
    table("shadows, s", "problem", "rows", "exactlp", "MB", "lrs")
    for name, facets, equations in records(folder / "EXPECTED.tsv"):
        path.write_bytes(subprocess.check_output([sys.executable, folder / "generate.py", name]))
        ours = running.timed([*solve, path, "--project"], run.limit, run.repeats)
        peer = running.timed(["lrs", path], _LRS_SECONDS) if shutil.which("lrs") else None
        has_lrs = peer and (peer.failure or re.search("fel mode|removing column", peer.output))
        theirs = (peer.failure or peer.seconds) if peer and has_lrs else "needs lrs 7.2"
        row(name, facets, ours.seconds, round(ours.megabytes), theirs)
        is_right = f"equations: {equations}, inequalities: {facets}." in ours.output
        run.hold(is_right and ours.seconds <= _SECONDS, f"{name} within {_SECONDS} s")
    model = str(files("cobra.data") / "iJO1366.xml.gz")
    fluxes = "BIOMASS_Ec_iJO1366_core_53p95M,EX_ac_e"
    ours = running.timed([*solve, model, "--project", fluxes], run.limit, run.repeats)
    run.hold(ours.seconds <= _SECONDS, f"iJO1366 on two fluxes: {ours.seconds:.2f} s")
