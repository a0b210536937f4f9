"""Programs that the peers solve too, and `auto` against its own best route."""

from __future__ import annotations

import subprocess
import sys
from collections.abc import Callable, Sequence
from fractions import Fraction
from pathlib import Path
from random import Random

from benchmarks import everyday_programs as families
from benchmarks import programs, running
from benchmarks.model import Member, Model, written
from benchmarks.racing import hold_ratio, quicker_peer, race
from benchmarks.report import Run, records, row, table
from benchmarks.running import DATA

_LIMIT = 30
_OTHER_SIZES = (
    "handelman-3-8",
    "gaussian-60-150-2",
    "regression-2000-10-2",
    "transport-300-2",
    "game-120-2",
    "reachability-25-2",
    "triangles-32-2",
)
_SLACK_SECONDS = 0.5  # that `auto` may take, beyond twice its best route


def everyday(run: Run) -> None:
    known = [name for name, *_ in records(DATA / "everyday" / "EXPECTED.tsv")]
    for title, names in (("everyday", known), ("everyday, other sizes", _OTHER_SIZES)):
        paths = [run.scratch / f"{name}.mps" for name in names if run.only in name]
        for path in paths:
            with path.open("w") as stream:
                generate = [sys.executable, str(DATA / "everyday" / "generate.py"), path.stem]
                subprocess.run(generate, stdout=stream, check=True)
        _everyday_race(run, title, paths)


def textbook(run: Run) -> None:
    """Families that no threshold or method was fitted to. Keep it so."""
    members: list[Member] = [
        (families.cheapest_flow, (3000, run.seed)),
        (families.production_plan, (60, 52, run.seed)),
        (families.fractional_cover, (600, 3000, run.seed)),
        (families.inscribed_box, (40, 1000, run.seed)),
        (families.tail_risk, (50, 1500, run.seed)),
        (families.discounted_control, (500, run.seed)),
    ]
    _everyday_race(run, "textbook", written(run, members))


def _everyday_race(run: Run, title: str, paths: Sequence[Path]) -> None:
    results = race(run, title, paths, _LIMIT)
    hold_ratio(run, results, 2)
    pairs = zip(paths, results["exactlp"], quicker_peer(results))
    slow = [path.stem for path, ours, peer in pairs if ours.seconds > 1.5 * peer.seconds + 0.3]
    run.hold(not slow, f"none takes over 1.5 times the quicker peer plus 0.3 s {' '.join(slow)}")


def cliffs(run: Run) -> None:
    """Each program is changed in one way. A named route runs only for as long as could matter."""
    members: list[Member] = [
        (families.cheapest_flow, (150, run.seed)),
        (families.production_plan, (10, 12, run.seed)),
        (families.fractional_cover, (120, 400, run.seed)),
        (families.inscribed_box, (20, 200, run.seed)),
        (families.tail_risk, (15, 200, run.seed)),
        (families.discounted_control, (100, run.seed)),
        (programs.code_bound, (70, 14)),
        (programs.mixed_array_bound, (12, 8, 5)),
        (programs.sphere_packing, (17, 150)),
        (programs.best_polynomial, (14, 200)),
        (programs.tail_bound, (20, 150)),
        (programs.local_polytope, (6, run.seed)),
        (programs.shearer, (7,)),
        (programs.greedy_ratio, (20,)),
        (programs.bilinear_relaxation, (60, 80, run.seed)),
        (programs.scattered_scales, (80, 80, 18, run.seed)),
    ]
    table("cliffs, s; only where `auto` takes over 0.5", "program", "auto", "a quicker route")
    count, over = 0, []
    for make, sizes in members:
        for change in _CHANGES:
            if run.only in (name := f"{make.__name__}-{change.__name__.lstrip('_')}"):
                change(model := make(*sizes), Random(run.seed))
                auto, best = _auto_and_best(run, model.write(run.scratch / f"{name}.mps"))
                count += 1
                if auto > _SLACK_SECONDS:
                    row(name, auto, best if best < auto else "none")
                over += [name] * (auto > 2 * best + _SLACK_SECONDS)
    run.hold(not over, f"on {count}, auto takes at most twice its best plus 0.5 s {' '.join(over)}")


def _auto_and_best(run: Run, path: Path) -> tuple[float, float]:
    auto = running.ours(path, run.scratch, _LIMIT, 1)
    best = auto.seconds
    for method in ("basis", "central-path", "long-step") if best > _SLACK_SECONDS else ():
        named = running.ours(path, run.scratch, best, 1, "--method", method)
        best = min(best, named.seconds)
        assert named.failure or auto.failure or named.answer == auto.answer, path.name
    return auto.seconds, best


def _unchanged(model: Model, random: Random) -> None:
    pass


def _huge_bounds(model: Model, random: Random) -> None:
    for name in model.names():
        if random.random() < 0.5:
            (lower, upper), huge = model.bounds_of(name), 10 ** random.randint(12, 40)
            model.bounds[name] = -huge if lower is None else lower, huge if upper is None else upper


def _scaled_rows(model: Model, random: Random) -> None:
    for i, (terms, relation, side) in enumerate(model.rows):
        factor = Fraction(10) ** random.randint(-15, 15)
        model.rows[i] = {name: a * factor for name, a in terms.items()}, relation, side * factor


def _repeated_rows(model: Model, random: Random) -> None:
    model.rows += random.choices(model.rows, k=len(model.rows))


def _free_variables(model: Model, random: Random) -> None:
    """Their bounds become rows."""
    for name in model.names():
        for relation, bound in zip((">=", "<="), model.bounds_of(name)):
            if bound is not None:
                model.add({name: 1}, relation, bound)
    model.free, model.bounds = True, {}


def _no_objective(model: Model, random: Random) -> None:
    model.cost = {}
    model.has_objective = False


_CHANGES: tuple[Callable[[Model, Random], None], ...] = (
    _unchanged,
    _huge_bounds,
    _scaled_rows,
    _repeated_rows,
    _free_variables,
    _no_objective,
)
