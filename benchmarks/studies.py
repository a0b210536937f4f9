"""Repair beside HiGHS's relaxation, and sensitivity on Netlib's smaller programs."""

from __future__ import annotations

from math import isclose
from random import Random
from statistics import median

import exactlp
from benchmarks import running
from benchmarks.report import Run, row, table

_ROWS, _COLUMNS, _MOST_ROWS, _SECONDS = 2500, 1000, 500, 15


def repair(run: Run) -> None:
    """Sparse rows around a point, of which one in twenty is then made to miss it."""
    import highspy

    random, lines = Random(run.seed), ["Minimize", " 0 x0", "Subject To"]
    point = [random.randint(0, 9) for _ in range(_COLUMNS)]
    for i in range(_ROWS):
        terms = {j: random.choice([-3, -2, -1, 1, 2, 3]) for j in random.sample(range(_COLUMNS), 4)}
        side = sum(a * point[j] for j, a in terms.items()) + (
            random.randint(0, 2) if i % 20 else -9
        )
        lines.append(f" r{i}: {' '.join(f'{a:+} x{j}' for j, a in terms.items())} <= {side}")
    (path := run.scratch / "broken.lp").write_text("\n".join([*lines, "End", ""]))
    plain = running.ours(path, run.scratch, run.limit, run.repeats)
    mended = running.ours(path, run.scratch, run.limit, run.repeats, "--repair")
    (highs := highspy.Highs()).silent()
    highs.readModel(str(path))
    seconds, _ = running.timed_call(highs.feasibilityRelaxation, -1, -1, 1)
    activities = zip(highs.getSolution().row_value, highs.getLp().row_upper_)
    theirs = sum(max(value - side, 0) for value, side in activities)
    table(f"a repair of {_ROWS:,} rows, s", "solve", "repair", "HiGHS", "total", "HiGHS's total")
    total = float(mended.answer or 0)
    row(plain.seconds, mended.seconds, seconds, f"{total:.9g}", f"{theirs:.9g}")
    run.hold(
        plain.answer == "infeasible" and isclose(total, theirs, rel_tol=1e-7), "the same total"
    )
    run.hold(mended.seconds <= 3 * plain.seconds, "within three solves")


def sensitivity(run: Run) -> None:
    table("every interval, s", "LP", "rows", "columns", "exactlp", "MB")
    times = []
    for path in sorted((running.DATA / "netlib").glob(f"{run.only}*.mps.gz")):
        if (shape := exactlp.read(path).shape)[0] <= _MOST_ROWS:
            ours = running.ours(path, run.scratch, run.limit, 1, "--sensitivity")
            row(
                path.name.split(".")[0], *shape, ours.failure or ours.seconds, round(ours.megabytes)
            )
            times.append(ours.seconds)
    quick = sum(seconds <= _SECONDS for seconds in times)
    run.hold(
        quick == len(times),
        f"{quick} of {len(times)} within {_SECONDS} s; median {median(times):.1f} s",
    )
