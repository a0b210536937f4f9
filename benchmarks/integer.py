"""Integer programs, beside SCIP's exact mode. SCIP writes no certificate, and checks none."""

from __future__ import annotations

import gzip
import re
import shutil
import subprocess
import sys
from collections.abc import Mapping
from fractions import Fraction
from math import isclose
from pathlib import Path
from random import Random
from statistics import geometric_mean

from benchmarks import integer_programs as families
from benchmarks import running
from benchmarks.model import Member, written
from benchmarks.report import Run, records, row, table
from benchmarks.running import DATA, Timing

_LIMIT = 60
_FOLDER = DATA / "integer"
_OTHER_SIZES = (
    "strong_product-9-2",
    "covering_code-3-3",
    "design-8-4-2",
    "progression_free-34",
    "triangle_free-10",
    "big_m-8-10-2",
    "parity-35",
    "strip-5-11",
)


def integer(run: Run) -> None:
    """Those with known answers."""
    _race(run, "integer", _known(run))


def integer_changed(run: Run) -> None:
    """The same with their rows shuffled, other sizes, and families that nothing is tuned on."""
    known = _known(run)
    for path in known:
        path.write_text(_shuffled(path.read_text(), Random(run.seed)))
    _race(run, "integer, shuffled", known)
    members: list[Member] = [
        (families.knapsacks, (30, 4, run.seed)),
        (families.independent_set, (60, 6, run.seed)),
        (families.lot_sizing, (24, run.seed)),
        (families.coin_problem, (5, run.seed)),
    ]
    paths = [_generated(run, name) for name in _OTHER_SIZES if run.only in name]
    _race(run, "integer, others", dict.fromkeys([*paths, *written(run, members)]))


def _known(run: Run) -> dict[Path, Fraction | str | None]:
    expected: dict[Path, Fraction | str | None] = {}
    for name, claim, value in records(_FOLDER / "EXPECTED.tsv"):
        if run.only in name:
            if is_a_file := name.endswith(".gz"):
                (run.scratch / name[:-3]).write_bytes(
                    gzip.decompress((_FOLDER / name).read_bytes())
                )
            path = run.scratch / name[:-3] if is_a_file else _generated(run, name)
            expected[path] = claim if value == "-" else Fraction(value)
    return expected


def _generated(run: Run, name: str) -> Path:
    with (path := run.scratch / f"{name}.lp").open("w") as stream:
        subprocess.run([sys.executable, _FOLDER / "generate.py", name], stdout=stream, check=True)
    return path


def _shuffled(text: str, random: Random) -> str:
    is_mps = bool(re.search(r"(?m)^ROWS", text))
    pattern = r"(?m)^ +[ELG] .*\n" if is_mps else r"(?m)^ r[0-9]+:[^=]*=.*\n"
    random.shuffle(rows := re.findall(pattern, text))
    return re.sub(pattern, lambda _: rows.pop(), text)


def _race(run: Run, title: str, expected: Mapping[Path, Fraction | str | None]) -> None:
    table(title, "problem", "exactlp, s", "MB", "cases", "SCIP, s")
    ratios, wrong, limit = [], [], min(_LIMIT, run.limit)
    for path, known in expected.items():
        ours = running.ours(path, run.scratch, _LIMIT, run.repeats)
        theirs = (
            _scip(path, limit, run.repeats) if shutil.which("scip") else Timing(limit, 0, "absent")
        )
        cases = re.search(r"proof by cases \(([0-9,]+)\)", ours.output)
        shown = [t.failure or t.seconds for t in (ours, theirs)]
        row(path.stem, shown[0], round(ours.megabytes), cases[1] if cases else "few", shown[1])
        ratios.append((theirs.seconds + 1) / (ours.seconds + 1))
        if ours.failure or not _agree(ours.answer, theirs.answer if known is None else known):
            wrong.append(path.stem)
    run.hold(not wrong, f"each has its answer, checked, within {_LIMIT} s {' '.join(wrong)}")
    run.hold(bool(shutil.which("scip")), "scip is on the PATH")
    mean = geometric_mean(ratios or [1])
    run.hold(mean >= 1.5, f"{mean:.2f}× SCIP in time + 1 s, for a target of 1.5×")


def _agree(ours: object, theirs: object) -> bool:
    if isinstance(ours, Fraction) and isinstance(theirs, float):
        return isclose(ours, theirs, rel_tol=1e-9)
    return theirs in (ours, None)


def _scip(path: Path, limit: float, repeats: int) -> Timing:
    """It prints its optimum rounded, so the answer is a float."""
    script = f"set exact enable TRUE read {path} optimize quit"
    timing = running.timed(["scip", "-c", script], limit, repeats)
    if not timing.failure and "[infeasible]" in timing.output:
        return timing._replace(answer="infeasible")
    found = re.search(r"Primal Bound +: (\S+)", timing.output)
    if not timing.failure and found and "[optimal solution found]" in timing.output:
        return timing._replace(answer=float(found[1]))
    return timing._replace(seconds=limit, failure=timing.failure or "failed")
