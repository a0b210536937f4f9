"""exactlp check"""

from __future__ import annotations

from typing import Any

import click

from exactlp.commands.options import read_options, reading_flags, time_limit_flag
from exactlp.commands.output import say
from exactlp.commands.progress import live
from exactlp.commands.solve_one import announce, certificate_path, report, requested
from exactlp.commands.status import ANSWERED, REJECTED
from exactlp.commands.supervision import set_alarm
from exactlp.errors import InputError
from exactlp.formats.reading import read_problem
from exactlp.formats.text.floats import Floats
from exactlp.formats.text.wording import counted
from exactlp.library.check_solution import (
    MOST_SHOWN,
    Judgement,
    solution_of,
    solve_from,
    system_to_judge,
    tolerance_of,
)
from exactlp.library.request import new_watch
from exactlp.model.options import Request


@click.command()
@click.argument("path", type=click.Path(allow_dash=True), metavar="FILE")
@click.argument("solution", type=click.Path(allow_dash=True))
@click.option("--all", "lists_all", is_flag=True, help="List every violation, not the worst 20.")
@click.option("--relax", is_flag=True, help="Take integer variables as real.")
@click.option(
    "--tolerance", metavar="NUMBER", default="0", help="Exit 0 if no violation is larger."
)
@click.option("-o", "--output", type=click.Path(), help="The certificate's path; - prints it.")
@time_limit_flag
@reading_flags
def check(
    path: str,
    solution: str,
    lists_all: bool,
    relax: bool,
    tolerance: str,
    output: str | None,
    time_limit: float | None,
    **flags: Any,
) -> int:
    """Judge another solver's SOLUTION of FILE, and then solve FILE exactly.

    SOLUTION is a file of HiGHS, Gurobi, SCIP, CBC, SoPlex, QSopt_ex or GLPK, or `name value`
    lines. The exit status is 0 if its point is exactly feasible, and 1 if it is not.

    \b
    Examples:
      exactlp check model.lp model.sol
      exactlp check model.mps answer.txt --all -o truth.json
      exactlp check model.lp model.sol --tolerance 1e-9
    """
    destination, request = (
        certificate_path(output, [path, solution]),
        Request(None, time_limit=time_limit, relax=relax),
    )
    aside, watch, allowed = destination == "-", new_watch(time_limit), tolerance_of(tolerance)
    set_alarm(time_limit)
    announce(path, reading := read_problem(path, read_options(flags)), aside)
    try:
        system = system_to_judge(reading.problem)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    given = solution_of(solution, system, Floats("decimal"))
    judgement = Judgement(system, given, relax, allowed)
    say(f"read {solution}: {counted(len(given.values), 'value')} ({given.writer})", error=aside)
    say(*judgement.lines(None if lists_all else MOST_SHOWN), error=aside)
    system = system_to_judge(requested(path, reading, request))
    say("the exact answer:", error=aside)
    with live(lambda: (f"solving: {watch.stage}", 0, None)):
        result = solve_from(system, judgement, request, watch)
    set_alarm(None)
    report(result._answer, destination, aside, result._comparison())
    return ANSWERED if result else REJECTED
