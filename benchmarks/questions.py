"""Many questions about one system: warm solves, proofs, pinned variables and redundancy."""

from __future__ import annotations

import re
import shutil
from fractions import Fraction
from math import isqrt
from random import Random
from statistics import geometric_mean, median

import exactlp
from benchmarks import running
from benchmarks.report import Run, row, table
from benchmarks.running import timed_call
from exactlp.formats.reading import Reading, read_problem
from exactlp.model.conditions import Constraint, Variable
from exactlp.model.system import System

_MID_SIZED = range(3000, 16000)  # entries
_EDITS = 9
_GOALS = 1000
_Z3_SECONDS = 10
_REDUND_SECONDS = 300


def _problem(system: System) -> exactlp.Problem:
    return exactlp.Problem(Reading(system, "generated", [], []))


def warm(run: Run) -> None:
    """Each edit cuts off the optimum, or changes the costs of a tenth of the variables."""
    table("warm solves, in ms", "LP", "cold", "new bound", "speed-up", "new costs", "speed-up")
    ratios: dict[str, tuple[float, float]] = {}
    for path in sorted((running.DATA / "netlib").glob(f"{run.only}*.mps.gz")):
        system = read_problem(path).problem
        if sum(len(constraint.terms) for constraint in system.constraints) in _MID_SIZED:
            cold, bound, cost = _edit_times(system, Random(run.seed))
            ratios[name := path.name.split(".")[0]] = cold / bound, cold / cost
            row(name, 1000 * cold, 1000 * bound, cold / bound, 1000 * cost, cold / cost)
    for what, found in zip(("a new bound", "new costs"), zip(*ratios.values())):
        mean, reached = geometric_mean(found), sum(ratio >= 4 for ratio in found)
        run.hold(
            mean >= 4, f"4× after {what}: {mean:.1f}× in the mean, and on {reached} of {len(found)}"
        )
    if "scfxm3" in ratios:
        run.hold(min(ratios["scfxm3"]) >= 4, "4× on scfxm3")


def _edit_times(system: System, random: Random) -> tuple[float, float, float]:
    problem = _problem(system)
    cold = median(timed_call(exactlp.solve, problem)[0] for _ in range(3))
    solver = exactlp.Solver(problem)
    first = solver.solve()
    inner = [
        v for v in system.variables if first.point[v.name] > v.sides.get(">=", v.sides.get("=", 0))
    ]
    bounds, costs = [], []
    for name, sides, *_ in random.choices(inner, k=_EDITS):
        low, value = sides.get(">="), first.point[name]
        solver.set_bounds(
            name, low, (low or 0) + Fraction(f"{float(value - (low or 0)) * 0.9:.3g}")
        )
        bounds.append(timed_call(solver.solve)[0])
        solver.set_bounds(name, low, sides.get("<="))
        assert solver.solve().objective == first.objective
    given = {system.variables[j].name: c for j, c in system.objective.terms.items()}
    for _ in range(_EDITS):
        chosen = random.sample(list(given), len(given) // 10 + 1)
        changed = given | {
            name: given[name] * Fraction(random.randint(5, 15), 10) for name in chosen
        }
        costs.append(timed_call(getattr(solver, system.objective.sense), changed)[0])
    return cold, median(bounds), median(costs)


def many_proofs(run: Run) -> None:
    """z3 gets its terms ready-made, and is timed on as many goals as it does in 10 s."""
    import z3

    table(
        "proofs from 200 hypotheses in 30 variables, ms a goal",
        "hypotheses",
        "hold",
        "exactlp",
        "z3",
        "z3's goals",
        "speed-up",
    )
    for title, width, largest in (("differences", 2, 1), ("3 terms", 3, 3), ("6 terms", 6, 9)):
        random = Random(run.seed)
        rows = [(_terms(random, width, largest), random.randint(5, 40)) for _ in range(200)]
        goals = [(_terms(random, 3, 3), random.randint(0, 150 // largest)) for _ in range(_GOALS)]
        solver, texts = exactlp.Solver(list(map(_text, rows))), list(map(_text, goals))
        ours = [timed_call(solver.prove, text) for text in texts]
        peer, theirs = z3.Solver(), []
        peer.set(timeout=1000 * _Z3_SECONDS)
        peer.add(*map(_in_z3, rows))
        for goal, (_, result) in zip(goals, ours):
            seconds, verdict = timed_call(_push_and_pop, peer, z3.Not(_in_z3(goal)))
            assert verdict == z3.unknown or (verdict == z3.unsat) == result.holds
            theirs.append(seconds)
            if sum(theirs) >= _Z3_SECONDS:
                break
        mine, other = sum(s for s, _ in ours) / _GOALS, sum(theirs) / len(theirs)
        row(
            title,
            sum(r.holds for _, r in ours),
            1000 * mine,
            1000 * other,
            len(theirs),
            other / mine,
        )
        run.hold(other >= 3 * mine, f"3× z3 on {title}")


def _terms(random: Random, width: int, largest: int) -> dict[int, int]:
    signs = (1, -1) if width == 2 else random.choices((1, -1), k=width)
    return {
        j: s * random.randint(1, largest) for j, s in zip(random.sample(range(30), width), signs)
    }


def _text(inequality: tuple[dict[int, int], int]) -> str:
    return " ".join(f"{a:+} x{j}" for j, a in inequality[0].items()) + f" <= {inequality[1]}"


def _in_z3(inequality: tuple[dict[int, int], int]) -> object:
    import z3

    return z3.Sum([a * z3.Real(f"x{j}") for j, a in inequality[0].items()]) <= inequality[1]


def _push_and_pop(peer: object, negation: object) -> object:
    peer.push()
    peer.add(negation)
    verdict = peer.check()
    peer.pop()
    return verdict


def pinned(run: Run) -> None:
    table(
        "pinned against interior, in one process",
        "network",
        "reactions",
        "pinned",
        "interior s",
        "pinned s",
        "ratio",
    )
    for name in ("iJO1366", "Recon3D"):
        problem = _problem(system := _network(name))
        inner, _ = timed_call(lambda: exactlp.solve(problem, goal="interior"))  # noqa: B023
        seconds, found = timed_call(lambda: exactlp.solve(problem, goal="pinned"))  # noqa: B023
        row(name, len(system.variables), len(found.pinned), inner, seconds, seconds / inner)
        run.hold(seconds <= 3 * inner, f"at most 3× on {name}")


def _network(name: str) -> System:
    """Opposite columns of the flux matrix become one reversible reaction."""
    matrix = read_problem(running.DATA / "metabolic" / f"{name}.flux.mtx.gz").problem
    reactions: dict[frozenset[tuple[int, int]], dict[str, int]] = {}
    for column in matrix.columns:
        opposite = frozenset((i, -entry) for i, entry in column.items())
        reactions[opposite if opposite in reactions else frozenset(column.items())] = (
            {} if opposite in reactions else {">=": 0}
        )
    rows = [Constraint(f"m{i}", {}, {"=": 0}) for i in range(matrix.rows)]
    for j, column in enumerate(reactions):
        for i, entry in column:
            rows[i].terms[j] = entry
    return System([Variable(f"r{j}", sides) for j, sides in enumerate(reactions.values())], rows)


def redundancy(run: Run) -> None:
    table("2,000 rows in 10 variables", "rows", "kept", "exactlp", "redund", "speed-up")
    random = Random(run.seed)
    normals = [[random.randint(-50, 50) for _ in range(10)] for _ in range(2000)]
    for title, side in (
        ("at random distances", lambda a: random.randint(50, 500)),
        ("tangent to a sphere", lambda a: isqrt(100 * sum(v * v for v in a))),
    ):
        lines = "".join(f"{side(a)} {' '.join(map(str, a))}\n" for a in normals)
        (path := run.scratch / "rows.ine").write_text(
            f"H-representation\nbegin\n2000 11 integer\n{lines}end\n"
        )
        ours = running.timed(
            [running.EXACTLP, "solve", path, "--redundant", "-o", run.scratch / "s.json"],
            _REDUND_SECONDS,
        )
        kept = 2000 - int(re.search(r"together: (\d+)", ours.output)[1])
        if shutil.which("redund"):
            peer = running.timed(["redund", path], _REDUND_SECONDS)
            row(
                title, kept, ours.seconds, peer.failure or peer.seconds, peer.seconds / ours.seconds
            )
            agrees = peer.failure or re.search(rf"(?m)^\s*{kept} 11 rational", peer.output)
            run.hold(bool(agrees) and peer.seconds >= 3 * ours.seconds, "the same rows, at 3×")
