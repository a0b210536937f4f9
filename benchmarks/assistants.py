"""How long Lean and Coq take to check our proofs."""

from __future__ import annotations

import os
import shutil
import subprocess
import warnings
from pathlib import Path
from random import Random

import exactlp
from benchmarks import running
from benchmarks.report import Run, row, table

_PACKAGE = Path(__file__).resolve().parents[1] / "lean"
_LIMIT = 60
_CHECKERS = {"coq": ("coqc", "Core.v"), "lean": ("lean", "Core.lean")}


def coq(run: Run) -> None:
    _exports(run, "coq", 10, 10)


def lean(run: Run) -> None:
    _exports(run, "lean", 15, 3)


def _exports(run: Run, target: str, for_flyspeck: float, for_a_lemma: float) -> None:
    program, name = _CHECKERS[target]
    if not shutil.which(program):
        print(f"\n{target}: skipped, as it needs {program}")
        return

    def seconds(title: str, result: object, core: bool = True) -> float:
        text = exactlp.export(result, target, core=core)
        (path := run.scratch / name).write_text(text, encoding="utf-8")
        timing = running.timed([program, path], _LIMIT, run.repeats)
        row(title, timing.failure or timing.seconds)
        return _LIMIT if timing.failure else timing.seconds

    table(f"{program} on our exports", "proof", "s")
    small = seconds("a small lemma", exactlp.prove("x + y <= 2", ["x <= 1", "y <= 1"]), False)
    terms = [f"x{j}" for j in range(7)]
    triangle = f"|{' + '.join(terms)}| <= {' + '.join(f'|{t}|' for t in terms)}"
    seconds("the triangle inequality in 7 terms", exactlp.prove(triangle))
    with warnings.catch_warnings(action="ignore"):
        paths = sorted((running.DATA / "flyspeck").glob(f"{run.only}*.lp.gz"))
        times = [seconds(path.name, exactlp.solve(path)) for path in paths]
    run.hold(small < for_a_lemma, f"a small lemma within {for_a_lemma} s")
    run.hold(max(times, default=0) < for_flyspeck, f"each of Flyspeck's within {for_flyspeck} s")


def tactic(run: Run) -> None:
    """Whole runs of `lean`, on lemmas with twice as many dense hypotheses as variables."""
    if not shutil.which("lake"):
        print("\ntactic: skipped, as it needs lake")
        return
    shutil.copytree(_PACKAGE, package := run.scratch / "lean")
    subprocess.run(["lake", "build"], cwd=package, check=True, capture_output=True)
    os.environ["LEAN_PATH"] = str(package / ".lake" / "build" / "lib" / "lean")
    os.environ["PATH"] += os.pathsep + str(Path(running.EXACTLP).parent)
    table("dense lemmas over Rat, s", "variables", "the statement alone", "exactlp", "grind")
    proved = True
    for size in (10, 20, 40, 80):
        statement, timings = _dense_lemma(size, Random(run.seed)), []
        for proof in ("sorry", "exactlp", "grind"):
            (path := run.scratch / "Dense.lean").write_text(statement + proof, encoding="utf-8")
            timings.append(running.timed(["lean", path], _LIMIT * (1 + (proof != "grind"))))
        row(size, *(timing.failure or timing.seconds for timing in timings))
        proved &= not timings[1].failure
    run.hold(proved, "the tactic proves each")


def _dense_lemma(size: int, random: Random) -> str:
    """The goal is a sum of multiples of half of the hypotheses."""
    rows = [[random.randint(-9, 9) for _ in range(size)] for _ in range(2 * size)]
    sides = [random.randint(1, 9) for _ in rows]
    factors = [random.randint(1, 9) * (k % 2) for k in range(len(rows))]
    *goal, side = (sum(w * a for w, a in zip(factors, column)) for column in (*zip(*rows), sides))

    def inequality(terms: list[int], bound: int) -> str:
        text = " + ".join(f"{a} * x{j}" for j, a in enumerate(terms) if a)
        return f"{text.replace('+ -', '- ')} ≤ {bound}"

    given = "".join(f"  (h{k} : {inequality(*pair)})\n" for k, pair in enumerate(zip(rows, sides)))
    return (
        "import ExactLP\nset_option maxHeartbeats 0\nset_option maxRecDepth 10000\n"
        f"theorem dense ({' '.join(f'x{j}' for j in range(size))} : Rat)\n{given}"
        f"  : {inequality(goal, side)} := by\n  "
    )
