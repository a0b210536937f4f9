"""Every shared problem with a known answer: solved by the default method, and verified."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from fractions import Fraction
from pathlib import Path
from time import perf_counter
from typing import NamedTuple

import certificates
from benchmarks import running
from benchmarks.report import Run, records, row, table
from benchmarks.running import DATA, EXACTLP
from exactlp.formats.reading import read_problem
from exactlp.library.request import answer
from exactlp.model.options import Request

_E226_CONSTANT = Fraction("7.113")  # left out of the published value


class _Case(NamedTuple):
    path: Path
    is_right: Callable[[object], bool]
    flags: tuple[str, ...] = ()


def answers(run: Run) -> None:
    cases = DATA.parent / "cases"
    sizes, optima = records(DATA / "SUPPORT.tsv"), dict(records(DATA / "netlib" / "OPTIMAL.tsv"))
    small = [(cases / name, _equal(c, v)) for name, c, v in records(cases / "EXPECTED.tsv")]
    polyhedra = records(DATA / "polyhedra" / "EXPECTED.tsv")
    table("answers", "set", "right", "slowest", "s", "most MB", "solve in all, s", "verify, s")
    for title, limit, megabytes, members in (
        ("matrices", 15, 1024, [_Case(DATA / name, _equal("", size)) for name, _, size in sizes]),
        (
            "netlib",
            600,
            4096,
            [_Case(p, matches_published(optima, p.name[:-7])) for p in _programs("netlib")],
        ),
        ("infeas", 600, 4096, [_Case(p, _equal("infeasible", "-")) for p in _programs("infeas")]),
        ("hard", 600, 4096, [_Case(p, matches_published({}, "")) for p in _programs("hard")]),
        (
            "polyhedra",
            600,
            4096,
            [_Case(DATA / "polyhedra" / f, _equal(c, k), ("--interior",)) for f, c, k in polyhedra],
        ),
        ("cases", 60, 1024, [_Case(*case) for case in small]),
        ("cases, no floats", 60, 1024, [_Case(*case, ("--no-floats",)) for case in small]),
    ):
        if run.only in title:
            _run_set(run, title, limit, megabytes, members)


def checking(run: Run) -> None:
    """The checker's part in a solve, inside one process and so without start-up."""
    table("checking", "set", "read, solve and check, s", "check, s", "share")
    for folder, pattern in (("dense", "*.gz"), ("metabolic", "*.mtx.gz"), ("netlib", "*.mps.gz")):
        whole = check = 0.0
        for path in sorted((DATA / folder).glob(pattern)) if run.only in folder else ():
            start = perf_counter()
            result = answer(read_problem(path).problem, Request())
            solved = perf_counter()
            certificates.check(result.certificate)
            whole, check = whole + solved - start, check + perf_counter() - solved
        if whole:
            row(folder, whole, check, f"{check / whole:.0%}")


def _run_set(run: Run, title: str, limit: float, megabytes: int, cases: Iterable[_Case]) -> None:
    timings, wrong, checking = {}, [], 0.0
    for path, is_right, flags in cases:
        timings[path.name] = solved = running.ours(path, run.scratch, limit, 1, *flags)
        verified = running.timed([EXACTLP, "verify", run.scratch / "solution.json"], limit)
        checking += verified.seconds
        if verified.failure or not is_right(solved.answer) or solved.megabytes > megabytes:
            wrong.append(path.name)
    slowest = max(timings, key=lambda name: timings[name].seconds)
    right = f"{len(timings) - len(wrong)}/{len(timings)}"
    peak = round(max(timing.megabytes for timing in timings.values()))
    total = sum(timing.seconds for timing in timings.values())
    row(title, right, slowest, timings[slowest].seconds, peak, total, checking)
    if wrong:
        run.hold(False, f"{title}: {', '.join(wrong)}")


def _programs(folder: str) -> list[Path]:
    return sorted((DATA / folder).glob("*.mps.gz"))


def _equal(claim: str, value: str) -> Callable[[object], bool]:
    return lambda answer: answer == (claim if value == "-" else Fraction(value))


def matches_published(optima: dict[str, str], name: str) -> Callable[[object], bool]:
    """To 28 digits, where a value is published."""
    if name not in optima:
        return lambda answer: isinstance(answer, Fraction)
    known = Fraction(optima[name]) + (_E226_CONSTANT if name == "e226" else 0)
    return lambda answer: (
        isinstance(answer, Fraction) and abs(answer - known) * 10**28 <= abs(known)
    )
