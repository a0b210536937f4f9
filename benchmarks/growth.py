"""How time and memory grow with each dimension, and where `auto` should change route."""

from __future__ import annotations

import re
import sys
from pathlib import Path

from benchmarks import generators, running
from benchmarks.report import Run, row, table
from benchmarks.running import EXACTLP

_LIMIT = 240
_RECON3D = 5835, 15834
_READ = "import sys, exactlp; exactlp.read(sys.argv[1])"
_WITH_THREADS = """
import os, sys
os.environ["OPENBLAS_NUM_THREADS"] = sys.argv[2]
import exactlp, flint
flint.ctx.threads = int(sys.argv[3])
exactlp.solve(sys.argv[1])
"""
_BY_ROUTE = """
import os, sys
os.environ["OPENBLAS_NUM_THREADS"] = "1"
from exactlp.solvers.cones import routes
from exactlp.solvers.cones.cone import Cone
from exactlp.model.options import Options
from exactlp.formats.reading import read_problem
from exactlp.watch import Watch
matrix = read_problem(sys.argv[1]).problem
getattr(routes, sys.argv[2])(Cone(*matrix[:2]), routes.Task(Options(), Watch()))
"""


def growth(run: Run) -> None:
    table("growth", "family", "size", "solve, s", "MB", "read, s", "verify, s", "method")
    sizes = [(100, 400), (100, 800), (200, 800), (200, 1600), (400, 1600), (400, 3200), (800, 3200)]
    path = run.scratch / "grown.txt"
    for m, n in sizes * (run.only in "planted"):
        rows = generators.planted(m, n, run.seed).rows
        _measure(run, "planted", f"{m} × {n}", running.write_rows(path, rows))
    for bits in (375, 750, 1500, 3000) * (run.only in "thin image"):
        rows = generators.thin_image(30, 120, run.seed, bits).rows
        _measure(run, "thin image, 30 × 120", f"{bits} bits", running.write_rows(path, rows))
    for times in (1, 2, 5, 10) * (run.only in "network"):
        m, n = (times * size for size in _RECON3D)
        columns = generators.network(m, n, run.seed)
        path = _write_sparse(run, m, columns)
        _measure(run, "network", f"{m} × {n}", path)
        _measure(run, "network, transposed", f"{n} × {m}", path, "--transpose")


def thresholds(run: Run) -> None:
    """Whole processes, since the cost of loading a library is what the first threshold weighs."""
    routes = "integer_long_steps", "float_long_steps", "basis"
    table("thresholds, s", "matrix", "m·n·min(m, n)", "density", *routes)
    families = [("planted", m, generators.planted(m, 3 * m, run.seed)) for m in (20, 30, 40, 50)]
    families += [
        ("thin image", m, generators.thin_image(m, 3 * m, run.seed, 200)) for m in (15, 22, 30)
    ]
    for name, m, known in families:
        path = running.write_rows(run.scratch / "a.txt", known.rows)
        row(f"{name} {m} × {3 * m}", 3 * m**3, 1.0, *_by_route(run, path, routes[:2]), "-")
    for density in (0.01, 0.02, 0.04, 0.08, 0.16):
        rows = generators.uniform(200, 500, run.seed).rows
        mask = generators.uniform(200, 500, run.seed + 1).rows
        columns = [
            {i: rows[i][j] for i in range(200) if mask[i][j] + 99 < 199 * density and rows[i][j]}
            for j in range(500)
        ]
        path = _write_sparse(run, 200, columns)
        row("random 200 × 500", 200**2 * 500, density, "-", *_by_route(run, path, routes[1:]))


def threads(run: Run) -> None:
    counts = (1, 1), (2, 1), (1, 2)
    table("threads, s", "matrix", *(f"BLAS {blas}, FLINT {flint}" for blas, flint in counts))
    for name, known in (
        ("planted 200 × 800", generators.planted(200, 800, run.seed)),
        ("planted 400 × 1600", generators.planted(400, 1600, run.seed)),
        ("thin image 60 × 240, 300 bits", generators.thin_image(60, 240, run.seed, 300)),
    ):
        path = running.write_rows(run.scratch / "a.txt", known.rows)
        commands = ([sys.executable, "-c", _WITH_THREADS, path, *map(str, c)] for c in counts)
        row(name, *(running.timed(command, _LIMIT, run.repeats).seconds for command in commands))


def _by_route(run: Run, path: Path, routes: tuple[str, ...]) -> list[object]:
    timings = (
        running.timed([sys.executable, "-c", _BY_ROUTE, path, r], 20, run.repeats) for r in routes
    )
    return [timing.failure or timing.seconds for timing in timings]


def _measure(run: Run, family: str, size: str, path: Path, *flags: str) -> None:
    saved = run.scratch / "grown.json"
    solved = running.timed([EXACTLP, "solve", path, "-o", saved, *flags], _LIMIT)
    if solved.failure:
        run.hold(False, f"{family} {size}: {solved.failure}")
        return
    read = running.timed([sys.executable, "-c", _READ, path], _LIMIT)
    verified = running.timed([EXACTLP, "verify", saved], _LIMIT)
    method = re.findall(r"method: (.*) \(", solved.output)[0]
    checking = verified.failure or verified.seconds
    row(family, size, solved.seconds, round(solved.megabytes), read.seconds, checking, method)


def _write_sparse(run: Run, rows: int, columns: list[dict[int, int]]) -> Path:
    lines = [f"{i + 1} {j + 1} {v}\n" for j, a in enumerate(columns) for i, v in a.items()]
    head = f"%%MatrixMarket matrix coordinate integer general\n{rows} {len(columns)} {len(lines)}\n"
    path = run.scratch / "sparse.mtx"
    path.write_text(head + "".join(lines))
    return path
