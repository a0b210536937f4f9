"""Time whole processes: ours, and the peers'."""

from __future__ import annotations

import gzip
import os
import re
import shutil
import signal
import statistics
import subprocess
import sys
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from pathlib import Path
from time import perf_counter
from typing import Any, NamedTuple

import certificates
from exactlp.arithmetic.numbers import integer_text, magnitude, number_from_text, number_text
from exactlp.formats.reading import read_problem
from exactlp.model.conditions import Objective, Terms
from exactlp.model.matrix import Matrix
from exactlp.model.system import System

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"
EXACTLP = str(Path(sys.executable).with_name("exactlp"))

_REPEAT_BELOW_SECONDS = 5
_SOPLEX_EXACT = (
    "--real:feastol=0 --real:opttol=0 --int:solvemode=2 --int:syncmode=1 --int:readmode=1 "
    "--int:checkmode=2"
)
_LONGEST_SOPLEX_LINE = 255  # characters, in MPS
# A child's peak memory starts at its parent's, so a small process does the starting and timing.
_STOPWATCH = """
import os, sys, time
start = time.perf_counter()
_, status, usage = os.wait4(os.posix_spawnp(sys.argv[1], sys.argv[1:], os.environ), 0)
print("\\n", time.perf_counter() - start, usage.ru_maxrss, os.waitstatus_to_exitcode(status))
"""


class Timing(NamedTuple):
    seconds: float
    megabytes: float
    failure: str = ""  # "limit" or "failed"; then `seconds` is the limit
    output: str = ""
    answer: Fraction | float | str | None = None


def timed(command: Sequence[str | Path], limit: float, repeats: int = 1) -> Timing:
    """The median of the runs. A long run is not repeated."""
    runs = [_once(command, limit)]
    while len(runs) < repeats and runs[0].seconds < _REPEAT_BELOW_SECONDS:
        runs.append(_once(command, limit))
    worst = max(runs, key=lambda run: run.failure)
    median = limit if worst.failure else statistics.median(run.seconds for run in runs)
    return worst._replace(seconds=median, megabytes=max(run.megabytes for run in runs))


def timed_call(call: Callable[..., Any], *arguments: object) -> tuple[float, Any]:
    start = perf_counter()
    result = call(*arguments)
    return perf_counter() - start, result


def ours(path: Path, scratch: Path, limit: float, repeats: int, *flags: str) -> Timing:
    """The answer is |S*|, the optimum, the number of implied equalities, or else the claim."""
    saved = scratch / "solution.json"
    timing = timed([EXACTLP, "solve", path, "-o", saved, *flags], limit, repeats)
    if timing.failure:
        return timing
    certificate = certificates.load(saved)
    for key in ("kernel_support", "implied_equalities"):
        if key in certificate:
            return timing._replace(answer=Fraction(len(certificate[key])))
    if "objective" in certificate:
        return timing._replace(answer=Fraction(number_from_text(certificate["objective"])))
    return timing._replace(answer=certificate["claim"])


def peers() -> dict[str, Callable[[Path, float, int], Timing]]:
    found = {"esolver": esolver, "soplex": _soplex}
    return {name: run for name, run in found.items() if shutil.which(name)}


def peer_input(path: Path, scratch: Path) -> tuple[Path, Callable[[Fraction], list[Fraction]]]:
    """A plain MPS file, and what our answer becomes as a peer's optimum."""
    problem, target = read_problem(path).problem, scratch / "peer.mps"
    if isinstance(problem, Matrix):
        target.write_text("".join(_support_program(problem)))
        return target, lambda size: [-size]
    data = path.read_bytes()
    target.write_bytes(gzip.decompress(data) if path.suffix == ".gz" else data)
    constant = problem.objective.constant if problem.objective else 0
    return target, lambda optimum: [optimum, optimum - constant]  # esolver leaves the constant out


def write_rows(path: Path, rows: Iterable[Iterable[int]]) -> Path:
    path.write_text("".join(" ".join(map(integer_text, row)) + "\n" for row in rows))
    return path


def _support_program(matrix: Matrix) -> Iterable[str]:
    """min −Σt : A(t + s) = 0, 0 ≤ t ≤ 1, s ≥ 0, for an integer matrix."""
    yield "NAME support\nROWS\n N cost\n"
    yield from (f" E r{i}\n" for i in range(matrix.rows))
    yield "COLUMNS\n"
    for letter, cost in (("t", -1), ("s", 0)):
        for j, column in enumerate(matrix.columns):
            yield f" {letter}{j} cost {cost}\n"
            yield from (f" {letter}{j} r{i} {entry}\n" for i, entry in column.items())
    yield "RHS\nBOUNDS\n"
    yield from (f" UP bound t{j} 1\n" for j in range(len(matrix.columns)))
    yield "ENDATA\n"


def esolver(path: Path, limit: float, repeats: int) -> Timing:
    solution = path.with_suffix(".sol")
    solution.unlink(missing_ok=True)
    as_lp = ["-L"] if path.suffix == ".lp" else []
    timing = timed(["esolver", *as_lp, "-O", solution, path], limit, repeats)
    written = solution.read_text() if solution.exists() else ""
    if not timing.failure and (found := re.search(r"Value = (\S+)", written)):
        return timing._replace(answer=Fraction(number_from_text(found[1])))
    if not timing.failure and "status = INFEASIBLE" in written:
        return timing._replace(answer="infeasible")
    return timing._replace(seconds=limit, failure=timing.failure or "failed")


def _soplex(path: Path, limit: float, repeats: int) -> Timing:
    """SoPlex prints its optimum rounded, so the answer is a float."""
    if (
        path.suffix == ".mps"
        and max(map(len, path.read_bytes().split(b"\n"))) > _LONGEST_SOPLEX_LINE
    ):
        system = read_problem(path).problem
        assert isinstance(system, System)
        (path := path.with_suffix(".lp")).write_text("\n".join(_as_lp(system)))
    timing = timed(["soplex", *_SOPLEX_EXACT.split(), "-X", path], limit, repeats)
    found = re.search(r"Objective value\s*: (\S+)", timing.output)
    if not timing.failure and found and "[optimal]" in timing.output:
        return timing._replace(answer=float(found[1]))
    if not timing.failure and "[infeasible]" in timing.output:
        return timing._replace(answer="infeasible")
    return timing._replace(seconds=limit, failure=timing.failure or "failed")


def _as_lp(system: System) -> Iterable[str]:
    """With one term a line, and fractions as they are."""

    def terms(given: Terms) -> Iterable[str]:
        return (f" {'+-'[a < 0]} {number_text(magnitude(a))} x{j}" for j, a in given.items())

    f = system.objective or Objective("minimize", {})
    yield from (f.sense, " cost:", *terms(f.terms), "subject to")
    for i, c in enumerate(c for row in system.constraints for c in row.conditions() if c.terms):
        yield from (f" r{i}:", *terms(c.terms), f" {c.relation} {number_text(c.value)}")
    yield "bounds"
    for j, (_, sides, *_) in enumerate(system.variables):
        lower, upper = (sides.get(relation, sides.get("=")) for relation in (">=", "<="))
        yield f" {'-inf' if lower is None else number_text(lower)} <= x{j}"
        yield from [] if upper is None else [f" x{j} <= {number_text(upper)}"]
    yield from ("end", "")


def _once(command: Sequence[str | Path], limit: float) -> Timing:
    with subprocess.Popen(
        [sys.executable, "-S", "-c", _STOPWATCH, *map(str, command)],
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        text=True,
        errors="replace",
        start_new_session=True,
    ) as process:
        try:
            output = process.communicate(timeout=limit)[0]
        except subprocess.TimeoutExpired:
            return Timing(limit, 0, "limit")
        finally:
            if process.poll() is None:
                os.killpg(process.pid, signal.SIGKILL)
    output, seconds, kilobytes, status = f". {output}".rsplit(maxsplit=3)
    if status != "0":
        return Timing(limit, 0, "failed", output)
    return Timing(float(seconds), int(kilobytes) / 1024, "", output)
