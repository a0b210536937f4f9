"""exactlp convert"""

from __future__ import annotations

from typing import Any

import click

from exactlp.commands.options import read_options, reading_flags
from exactlp.commands.output import check_destination, deliver, say
from exactlp.commands.status import ANSWERED
from exactlp.errors import InputError
from exactlp.formats.reading import read_problem
from exactlp.model.system import System


@click.command()
@click.argument("source", type=click.Path(allow_dash=True), metavar="IN")
@click.argument("target", type=click.Path(allow_dash=True), metavar="OUT")
@click.option(
    "--to",
    type=click.Choice(["lp", "mps", "ineq", "ine", "smt2"]),
    help="The format to write, if not by the end of OUT.",
)
@reading_flags
def convert(source: str, target: str, to: str | None, **flags: Any) -> int:
    """Write a system in another format, exactly.

    What that format cannot hold is refused. With - as OUT it prints .ineq, to show what was read.

    \b
    Examples:
      exactlp convert model.mps -
      exactlp convert iJO1366.xml.gz model.lp
      exactlp convert lemma.ineq - --to smt2 | z3 -in
    """
    from exactlp.commands.solve_one import announce
    from exactlp.exports.conversion import format_of, problem_text

    format = format_of(target, to or ("ineq" if target == "-" else None))
    check_destination(target, [source])
    announce(source, reading := read_problem(source, read_options(flags)), target == "-")
    has_several = isinstance(reading.problem, System) and reading.problem.later_objectives
    if target == "-" and not to and has_several:
        format = "smt2"  # the one that holds them
    try:
        text, notes = problem_text(reading.problem, format)
    except InputError as error:
        raise InputError(f"{source}: {error}") from None
    deliver(target, text.encode())
    say(*(f"note: {note}" for note in notes), error=target == "-")
    say(*[f"wrote {target}"] * (target != "-"))
    return ANSWERED
