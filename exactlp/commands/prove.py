"""exactlp prove"""

from __future__ import annotations

from typing import Any

import click

from exactlp.commands.given import ManyGiven, given_flag
from exactlp.commands.options import read_options, reading_flags, time_limit_flag
from exactlp.commands.progress import live
from exactlp.commands.solve_one import announce, certificate_path, report
from exactlp.commands.status import ANSWERED, REJECTED
from exactlp.commands.supervision import set_alarm
from exactlp.formats.reading import ReadOptions, read_problem
from exactlp.library import systems
from exactlp.library.files import Problem


@click.command(cls=ManyGiven)
@click.argument("goal")
@given_flag
@click.option("--from", "source", type=click.Path(), metavar="FILE", help="Assume this system too.")
@click.option("-o", "--output", type=click.Path(), help="The certificate's path; - prints it.")
@time_limit_flag
@reading_flags
def prove(
    goal: str,
    given: tuple[str, ...],
    source: str | None,
    output: str | None,
    time_limit: float | None,
    **flags: Any,
) -> int:
    """Prove a GOAL over the reals, or find a counterexample.

    A counterexample gives exit status 1. Either way the certificate goes to solution.json.

    \b
    Examples:
      exactlp prove "x + y <= 2" --given "x <= 1" "y <= 1"
      exactlp prove "0 < x < z" --given "0 < x <= y" "2 y <= z" -o lemma.json
      exactlp prove "|x + y| <= |x| + |y|"
      exactlp prove "cost >= 12" --from model.lp
    """
    path, options = certificate_path(output, [source]), read_options(flags)
    if source is None and options._replace(floats=None) != ReadOptions():
        raise click.UsageError("the reading flags apply to --from FILE")
    set_alarm(time_limit)
    with live(lambda: ("proving", 0, None)):
        if source is None:
            result = systems.prove(goal, given, time_limit=time_limit, floats=options.floats)
        else:
            from exactlp.library.solver import Solver

            announce(source, reading := read_problem(source, options), path == "-")
            solver = Solver(Problem(reading), time_limit=time_limit, floats=options.floats)
            solver.add(given)
            result = solver.prove(goal)
    set_alarm(None)
    report(result._answer, path, path == "-", [])
    return ANSWERED if result.holds else REJECTED
