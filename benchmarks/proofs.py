"""exactlp beside its peers, on the linear programs that proofs bring."""

from __future__ import annotations

import gzip
import subprocess
import sys
from collections.abc import Sequence
from fractions import Fraction
from pathlib import Path
from statistics import median

import certificates
from benchmarks import programs, running
from benchmarks.model import Member, written
from benchmarks.racing import hold_memory, hold_ratio, quicker_peer, race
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
choose, forced = routes.program_routes, [[(getattr(routes, sys.argv[2]), 0)]]
routes.program_routes = lambda *given: forced.pop() if forced else choose(*given)
exactlp.solve(sys.argv[1])
"""


def proofs(run: Run) -> None:
    """The families of `known_proofs` at other sizes, from our own generators."""
    members: list[Member] = [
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
    _proof_race(run, "proofs", written(run, members))


def unseen(run: Run) -> None:
    """Families that no threshold or method was fitted to. Keep it so."""
    members: list[Member] = [
        (programs.constant_weight_bound, (200, 30, 80)),
        (programs.constant_weight_bound, (320, 50, 140)),
        (programs.tail_bound, (30, 300)),
        (programs.tail_bound, (50, 600)),
        (programs.best_relative_polynomial, (16, 1200)),
        (programs.best_relative_polynomial, (32, 600)),
    ]
    _proof_race(run, "unseen", written(run, members))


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
    """We get the files in one command, and each peer gets them one after another, unpacked."""
    expected = {DATA / "flyspeck" / f: v for f, _, v in records(DATA / "flyspeck" / "EXPECTED.tsv")}
    unpacked = [run.scratch / path.stem for path in expected]
    for path, plain in zip(expected, unpacked):
        plain.write_bytes(gzip.decompress(path.read_bytes()))
    folders = [run.scratch / f"flyspeck{k}" for k in range(run.repeats)]  # a rerun would skip
    peers = running.peers()
    rounds = [
        (
            running.timed([EXACTLP, "solve", *expected, "--output-dir", folder], _LIMIT).seconds,
            *(sum(peer(path, _LIMIT, 1).seconds for path in unpacked) for peer in peers.values()),
        )
        for folder in folders
    ]
    ours, *others = map(median, zip(*rounds))
    table("flyspeck, s", "programs", "exactlp", *peers)
    row(len(expected), ours, *others)
    theirs = min(others, default=0)
    found = [certificates.load(folders[0] / f"{path.stem}.json") for path in unpacked]
    run.hold([c.get("objective", "-") for c in found] == list(expected.values()), "known answers")
    run.hold(ours < theirs, f"{theirs / ours:.2f}× the quicker peer, for a target of 1×")


def extremes(run: Run) -> None:
    """Sizes and scales that the peer does not reach, and the cube that defeats pivots."""
    table("extremes", "program", "flags", "s", "MB", "method")
    cases: list[tuple[Member, tuple[str, ...]]] = [
        ((programs.squashed_cube, (28,)), ()),
        ((programs.squashed_cube, (28,)), ("--no-floats",)),
        *(((programs.bilinear_relaxation, (5 * k, 6 * k, run.seed)), ()) for k in (100, 300, 1000)),
        *(((programs.scattered_scales, (n, n, 18, run.seed)), ()) for n in (300, 1000)),
    ]
    for member, flags in cases:
        for path in written(run, [member]):
            found = running.ours(path, run.scratch, 2 * _LIMIT, 1, *flags)
            method = found.output.rpartition("method: ")[2].partition(" (")[0]
            seconds = found.failure or found.seconds
            row(path.stem, " ".join(flags), seconds, round(found.megabytes), method)
            if member[0] is programs.squashed_cube:
                run.hold(found.answer == Fraction(-(5**28)), "the cube's known answer")


def routes(run: Run) -> None:
    """Each route alone, on both sides of the thresholds by which `auto` picks one."""
    names = "pivots", "basis", "central_path", "working_set"
    members: list[Member] = [
        *((programs.code_bound, (n, n // 5)) for n in (10, 16, 40, 80)),
        *((programs.correct_rounding, (n, 4, 26, run.seed)) for n in (500, 1500, 6000)),
        *((programs.local_polytope, (n, run.seed)) for n in (5, 6, 7)),
        *((programs.greedy_ratio, (n,)) for n in (8, 20)),
    ]
    table("routes, s", "program", *names)
    for path in written(run, members):
        commands = ([sys.executable, "-c", _BY_ROUTE, path, name] for name in names)
        timings = (running.timed(command, 3, run.repeats) for command in commands)
        row(path.stem, *(timing.failure or timing.seconds for timing in timings))


def _proof_race(run: Run, title: str, paths: Sequence[Path]) -> None:
    results = race(run, title, paths, _LIMIT, first="esolver")
    hold_ratio(run, results, 8)
    hold_memory(run, results, _MOST_MEGABYTES)
    slowest = max(timing.seconds for timing in results["exactlp"])
    run.hold(slowest < _MOST_SECONDS, f"the slowest takes {slowest:.1f} s, of {_MOST_SECONDS}")
    pairs = zip(paths, results["exactlp"], quicker_peer(results))
    behind = [path.stem for path, ours, peer in pairs if ours.seconds > peer.seconds]
    run.hold(not behind, f"none is slower than the quicker peer {' '.join(behind)}")
