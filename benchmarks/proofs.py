"""exactlp beside its peers, on the linear programs that proofs bring."""

from __future__ import annotations

import gzip
import subprocess
import sys
from collections.abc import Callable, Sequence
from fractions import Fraction
from pathlib import Path
from statistics import median

import certificates
from benchmarks import programs, running
from benchmarks.model import Model
from benchmarks.racing import hold_memory, hold_ratio, race
from benchmarks.report import Run, records, row, table
from benchmarks.running import DATA, EXACTLP
from exactlp.arithmetic.numbers import number_from_text

_LIMIT = 60
_MOST_SECONDS = 20
_MOST_MEGABYTES = 1024
_BY_ROUTE = """
import os, sys
os.environ["OPENBLAS_NUM_THREADS"] = "1"
from exactlp.solvers import routes
import exactlp.process
exactlp.process.is_ours = True
choose, forced = routes.program_routes, [[getattr(routes, sys.argv[2])]]
routes.program_routes = lambda *given: forced.pop() if forced else choose(*given)
exactlp.solve(sys.argv[1])
"""

_Member = tuple[Callable[..., Model], tuple[int, ...]]


def proofs(run: Run) -> None:
    """The families of `known_proofs` at other sizes, from our own generators."""
    members: list[_Member] = [
        (programs.code_bound, (150, 30)),
        (programs.code_bound, (110, 40, 3)),
        (programs.mixed_array_bound, (24, 16, 7)),
        (programs.sphere_packing, (31, 500)),
        (programs.best_polynomial, (30, 700)),
        (programs.correct_rounding, (40000, 4, 26, run.seed)),
        (programs.local_polytope, (8, run.seed)),
        (programs.factorial_splitting, (40000, 12700)),
        (programs.shearer, (9,)),
        (programs.greedy_ratio, (70,)),
        (programs.bilinear_relaxation, (250, 300, run.seed)),
    ]
    _proof_race(run, "proofs", _written(run, members))


def unseen(run: Run) -> None:
    """Families that no threshold or method was fitted to. Keep it so."""
    members: list[_Member] = [
        (programs.constant_weight_bound, (200, 30, 80)),
        (programs.constant_weight_bound, (320, 50, 140)),
        (programs.tail_bound, (30, 300)),
        (programs.tail_bound, (50, 600)),
        (programs.best_relative_polynomial, (16, 1200)),
        (programs.best_relative_polynomial, (32, 600)),
    ]
    _proof_race(run, "unseen", _written(run, members))


def known_proofs(run: Run) -> None:
    expected = {
        run.scratch / f"{name}.mps": claim if value == "-" else number_from_text(value)
        for name, _, claim, value in records(DATA / "proofs" / "EXPECTED.tsv")
        if run.only in name
    }
    wrong = []
    for path, known in expected.items():
        with path.open("w") as stream:
            generate = [sys.executable, str(DATA / "proofs" / "generate.py"), path.stem]
            subprocess.run(generate, stdout=stream, check=True)
        found = running.ours(path, run.scratch, _LIMIT, 1).answer
        verify = [EXACTLP, "verify", run.scratch / "solution.json", "--against", path]
        if running.timed(verify, _LIMIT).failure or (0 if found == "feasible" else found) != known:
            wrong.append(path.stem)
    _proof_race(run, "known proofs", list(expected))
    run.hold(not wrong, f"known answers, verified against the files {' '.join(wrong)}")


def flyspeck(run: Run) -> None:
    """We get the files in one command, and esolver gets them one after another, unpacked."""
    expected = {DATA / "flyspeck" / f: v for f, _, v in records(DATA / "flyspeck" / "EXPECTED.tsv")}
    unpacked = [run.scratch / path.stem for path in expected]
    for path, plain in zip(expected, unpacked):
        plain.write_bytes(gzip.decompress(path.read_bytes()))
    folders = [run.scratch / f"flyspeck{k}" for k in range(run.repeats)]  # a rerun would skip
    rounds = [
        (
            running.timed([EXACTLP, "solve", *expected, "--output-dir", folder], _LIMIT).seconds,
            sum(running.esolver(path, _LIMIT, 1).seconds for path in unpacked),
        )
        for folder in folders
    ]
    ours, theirs = map(median, zip(*rounds))
    table("flyspeck", "programs", "exactlp, s", "esolver, s")
    row(len(expected), ours, theirs)
    found = [certificates.load(folders[0] / f"{path.stem}.json") for path in unpacked]
    run.hold([c.get("objective", "-") for c in found] == list(expected.values()), "known answers")
    run.hold(ours < theirs, f"{theirs / ours:.2f}× esolver, for a target of 1×")


def extremes(run: Run) -> None:
    """Sizes and scales that the peer does not reach, and the cube that defeats pivots."""
    table("extremes", "program", "flags", "s", "MB", "method")
    cases: list[tuple[_Member, tuple[str, ...]]] = [
        ((programs.squashed_cube, (28,)), ()),
        ((programs.squashed_cube, (28,)), ("--no-floats",)),
        *(((programs.bilinear_relaxation, (5 * k, 6 * k, run.seed)), ()) for k in (100, 300, 1000)),
        *(((programs.scattered_scales, (n, n, 18, run.seed)), ()) for n in (300, 1000)),
    ]
    for member, flags in cases:
        for path in _written(run, [member]):
            found = running.ours(path, run.scratch, 2 * _LIMIT, 1, *flags)
            method = found.output.rpartition("method: ")[2].partition(" (")[0]
            seconds = found.failure or found.seconds
            row(path.stem, " ".join(flags), seconds, round(found.megabytes), method)
            if member[0] is programs.squashed_cube:
                run.hold(found.answer == Fraction(-(5**28)), "the cube's known answer")


def routes(run: Run) -> None:
    """Each route alone, on both sides of the thresholds by which `auto` picks one."""
    names = "pivots", "basis", "central_path", "working_set"
    members: list[_Member] = [
        *((programs.code_bound, (n, n // 5)) for n in (10, 16, 40, 80)),
        *((programs.correct_rounding, (n, 4, 26, run.seed)) for n in (500, 1500, 6000)),
        *((programs.local_polytope, (n, run.seed)) for n in (5, 6, 7)),
        *((programs.greedy_ratio, (n,)) for n in (8, 20)),
    ]
    table("routes, s", "program", *names)
    for path in _written(run, members):
        commands = ([sys.executable, "-c", _BY_ROUTE, path, name] for name in names)
        timings = (running.timed(command, 3, run.repeats) for command in commands)
        row(path.stem, *(timing.failure or timing.seconds for timing in timings))


def _written(run: Run, members: Sequence[_Member]) -> list[Path]:
    named = {"-".join([make.__name__, *map(str, sizes)]): (make, sizes) for make, sizes in members}
    return [
        make(*sizes).write(run.scratch / f"{name}.mps")
        for name, (make, sizes) in named.items()
        if run.only in name
    ]


def _proof_race(run: Run, title: str, paths: Sequence[Path]) -> None:
    results = race(run, title, paths, _LIMIT)
    hold_ratio(run, results, 8)
    hold_memory(run, results, _MOST_MEGABYTES)
    slowest = max(timing.seconds for timing in results["exactlp"])
    run.hold(slowest < _MOST_SECONDS, f"the slowest takes {slowest:.1f} s, of {_MOST_SECONDS}")
    if "esolver" in results:
        # The least program that makes us load HiGHS, as any of these does.
        least = programs.greedy_ratio(8).write(run.scratch / "least.mps")
        start_up = running.ours(least, run.scratch, _LIMIT, 5).seconds
        behind = max(o.seconds - p.seconds for p, o in zip(results["esolver"], results["exactlp"]))
        run.hold(
            behind <= start_up,
            f"at most {max(behind, 0):.2f} s behind esolver, where start-up takes {start_up:.2f} s",
        )
