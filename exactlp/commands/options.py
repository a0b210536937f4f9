"""The flags that several commands share."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar

import click

from exactlp.formats.reading import FORMATS, ReadOptions
from exactlp.formats.systems.dialects import WRITERS

_Command = TypeVar("_Command", bound=Callable[..., Any])

_READING_FLAGS = (
    click.option(
        "--format",
        type=click.Choice(FORMATS),
        metavar="NAME",
        help=f"The format, if not as detected: {', '.join(FORMATS)}.",
    ),
    click.option("--transpose", is_flag=True, help="Use the transpose of the matrix."),
    click.option("--names", type=click.Path(), metavar="FILE", help="Column names, one a line."),
    click.option("--encoding", metavar="NAME", help="The text encoding, if not as detected."),
    click.option("--decimal", type=click.Choice(["point", "comma"]), help="The decimal mark."),
    click.option("--header/--no-header", default=None, help="Whether a table has column names."),
    click.option("--row-labels/--no-row-labels", default=None, help="Whether it has row labels."),
    click.option("--sheet", metavar="NAME", help="The sheet of a workbook."),
    click.option("--variable", metavar="NAME", help="The array in an Octave or .npz file."),
    click.option(
        "--question", type=int, metavar="N", help="Take this question of an SMT-LIB script."
    ),
    click.option("--comments/--no-comments", default=None, help="Whether # and % start comments."),
    click.option("--dialect", type=click.Choice(list(WRITERS)), help="Who wrote the LP or MPS."),
    click.option(
        "--sense", type=click.Choice(["minimize", "maximize"]), help="The objective's sense."
    ),
    click.option("--literal-numbers", is_flag=True, help="Take 1e30 as a number, not as infinity."),
    click.option(
        "--floats",
        type=click.Choice(["decimal", "simplest"]),
        help="simplest: take 0.30000000000000004 as 3/10, and 0.333333 as 1/3.",
    ),
    click.option("--mass-consistency", is_flag=True, help="Of a metabolic model: find masses."),
)


def reading_flags(command: _Command) -> _Command:
    for flag in reversed(_READING_FLAGS):
        command = flag(command)
    return command


def read_options(flags: dict[str, Any]) -> ReadOptions:
    return ReadOptions(**{name: flags[name] for name in ReadOptions._fields})


def _check_seconds(context: click.Context, flag: click.Parameter, value: float | None) -> Any:
    if value is not None and not value >= 0:
        raise click.BadParameter("it must be 0 or more")
    return value


time_limit_flag = click.option(
    "--time-limit",
    type=float,
    metavar="SECONDS",
    callback=_check_seconds,
    help="Give up, with status 3, after this long on one problem.",
)


jobs_flag = click.option(
    "-j",
    "--jobs",
    type=click.IntRange(1),
    default=1,
    help="Processes, for many files, or for the cases or the --ranges of one.",
)

max_cases_flag = click.option(
    "--max-cases",
    type=click.IntRange(1),
    metavar="COUNT",
    help="Give up after so many cases. By default 10,000, or 1,000,000 with integers.",
)
