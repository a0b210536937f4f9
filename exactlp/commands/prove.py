"""exactlp prove"""

from __future__ import annotations

import click

from exactlp.commands.given import ManyGiven, given_flag
from exactlp.commands.options import time_limit_flag
from exactlp.commands.progress import live
from exactlp.commands.solve_one import certificate_path, report
from exactlp.commands.status import ANSWERED, REJECTED
from exactlp.commands.supervision import set_alarm
from exactlp.library import systems


@click.command(cls=ManyGiven)
@click.argument("goal")
@given_flag
@click.option("-o", "--output", type=click.Path(), help="The certificate's path; - prints it.")
@time_limit_flag
def prove(goal: str, given: tuple[str, ...], output: str | None, time_limit: float | None) -> int:
    """Prove a linear GOAL over the reals, or find a counterexample.

    A counterexample gives exit status 1. Either way the certificate goes to solution.json.

    \b
    Examples:
      exactlp prove "x + y <= 2" --given "x <= 1" "y <= 1"
      exactlp prove "0 < x < z" --given "0 < x <= y" "2 y <= z" -o lemma.json
    """
    path = certificate_path(output, [])
    set_alarm(time_limit)
    with live(lambda: ("proving", 0, None)):
        result = systems.prove(goal, given, time_limit=time_limit)
    set_alarm(None)
    report(result._checked, path, path == "-", [])
    return ANSWERED if result.holds else REJECTED
