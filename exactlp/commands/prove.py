"""exactlp prove"""

from __future__ import annotations

from typing import Any

import click

from exactlp.commands.given import ManyGiven, atoms_flag, given_flag, integer_flag, listed_names
from exactlp.commands.options import max_cases_flag, read_options, reading_flags, time_limit_flag
from exactlp.commands.progress import live
from exactlp.commands.solve_one import announce, certificate_path, report
from exactlp.commands.status import ANSWERED, REJECTED
from exactlp.commands.supervision import set_alarm
from exactlp.formats.reading import ReadOptions, read_problem
from exactlp.library import systems
from exactlp.library.files import Problem
from exactlp.library.settings import Settings
from exactlp.watch import latest_search


@click.command(cls=ManyGiven)
@click.argument("goal")
@given_flag
@integer_flag
@atoms_flag
@click.option("--from", "source", type=click.Path(), metavar="FILE", help="Assume this system too.")
@click.option("-o", "--output", type=click.Path(), help="The certificate's path; - prints it.")
@time_limit_flag
@max_cases_flag
@click.option("-j", "--jobs", type=click.IntRange(1), default=1, help="Processes, with --from.")
@reading_flags
def prove(
    goal: str,
    given: tuple[str, ...],
    integer: tuple[str, ...],
    atoms: bool,
    source: str | None,
    output: str | None,
    time_limit: float | None,
    max_cases: int | None,
    jobs: int,
    **flags: Any,
) -> int:
    """Prove a GOAL, or find a counterexample.

    A counterexample gives exit status 1. Either way the certificate goes to solution.json.
    Variables are real unless --integer or FILE says otherwise. In a GOAL, `objective` stands for
    that of FILE.

    \b
    Examples:
      exactlp prove "x + y <= 2" --given "x <= 1" "y <= 1"
      exactlp prove "0 < x < z" --given "0 < x <= y" "2 y <= z" -o lemma.json
      exactlp prove "|x + y| <= |x| + |y|"
      exactlp prove "x + 1 <= y" --given "x < y" --integer x y
      exactlp prove "H(A,B) >= 0" --given "H(A,B) >= H(A)" "H(A) >= 0" --atoms
      exactlp prove "objective >= 12" --from model.lp
    """
    path, options = certificate_path(output, [source]), read_options(flags)
    if source is None and options._replace(floats=None) != ReadOptions():
        raise click.UsageError("the reading flags apply to --from FILE")
    set_alarm(time_limit)
    settings: Settings = {"floats": options.floats, "max_cases": max_cases}
    integers = listed_names(integer)
    with live(lambda: (": ".join(["proving", *latest_search]), 0, None)):
        if source is None:
            result = systems.prove(
                goal, given, time_limit=time_limit, integers=integers, atoms=atoms, **settings
            )
        else:
            from exactlp.library.solver import Solver

            announce(source, reading := read_problem(source, options), path == "-")
            solver = Solver(
                Problem(reading),
                time_limit=time_limit,
                integers=integers,
                atoms=atoms,
                jobs=jobs,
                **settings,
            )
            solver.add(given)
            result = solver.prove(goal)
    set_alarm(None)
    report(result._answer, path, path == "-", [])
    return ANSWERED if result.holds else REJECTED
