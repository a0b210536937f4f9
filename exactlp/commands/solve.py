"""exactlp solve"""

from __future__ import annotations

import os
from collections.abc import Callable
from typing import Any

import click

from exactlp.arithmetic.numbers import Number
from exactlp.commands.given import listed_names
from exactlp.commands.grouping import Grouped
from exactlp.commands.options import (
    jobs_flag,
    max_cases_flag,
    read_options,
    reading_flags,
    time_limit_flag,
)
from exactlp.errors import InputError
from exactlp.formats.text.number import Numbers
from exactlp.model.options import INNER_NAMES, METHODS, THRESHOLDS, Keep, Leeway, Options, Request
from exactlp.questions.table import FLAGS

_QUESTIONS = {"eliminate": "project", "vertices": "project"}


def _keep(flags: dict[str, Any]) -> Keep:
    keep = Keep("all but", listed_names([flags["eliminate"] or ""]), flags["vertices"])
    if (names := flags["project"]) is None:
        return keep
    return Keep("only" if names else "as the file says", listed_names([names]), flags["vertices"])


def _leeway(flags: dict[str, Any]) -> Leeway:
    pairs = [text.rpartition("=") for text in listed_names(flags["weight"])]
    weights = {name.strip(): _number(w if name else "", "--weight NAME=W") for name, _, w in pairs}
    if len(weights) < len(pairs):
        raise click.UsageError("--weight has a name twice")
    leeway = Leeway(weights, listed_names(flags["keep"]), flags["repair_bounds"])
    if any(leeway) and not flags["repair"]:
        raise click.UsageError("--weight, --keep and --repair-bounds are for --repair")
    return leeway


def _number(text: str, flag: str) -> Number:
    try:
        return Numbers()[text.strip()]
    except InputError as error:
        raise click.UsageError(f"{flag}: {error}") from None


def _question_flags(command: Callable[..., int]) -> Callable[..., int]:
    for entry in reversed(FLAGS):
        command = click.option(f"--{entry.name}", is_flag=True, help=entry.help)(command)
    return command


@click.command(cls=Grouped)
@click.argument(
    "files", nargs=-1, required=True, type=click.Path(allow_dash=True), metavar="FILE..."
)
@_question_flags
@click.option(
    "--project",
    is_flag=False,
    flag_value="",
    metavar="[NAMES]",
    help="The shadow on these variables, or on those of an .ine file's own line.",
)
@click.option("--eliminate", metavar="NAMES", help="The shadow on all variables but these.")
@click.option(
    "--vertices", is_flag=True, help="The vertices and rays, of the system or its shadow."
)
@click.option("--contains", metavar="X1,X2,...", help="Whether a hull of points has this point.")
@click.option(
    "--reduced", type=click.Path(), help="Write the shadow, or the system without redundant rows."
)
@click.option(
    "--at-optimum",
    is_flag=False,
    flag_value="1",
    metavar="[FRACTION]",
    help="For --ranges and --pinned: hold the objective at its optimum, or at this fraction of it.",
)
@click.option(
    "--weight", multiple=True, metavar="NAME=W", help="For --repair: the price of a change."
)
@click.option("--keep", multiple=True, metavar="NAMES", help="For --repair: what must stay.")
@click.option("--repair-bounds", is_flag=True, help="For --repair: let bounds change too.")
@click.option("--irreducible", is_flag=True, help="Prove that no member of a conflict can go.")
@click.option("--relax", is_flag=True, help="Take integer variables as real.")
@click.option(
    "--method",
    type=click.Choice(METHODS),
    default="auto",
    metavar="NAME",
    help=f"The route to take: {', '.join(METHODS)}.",
)
@click.option(
    "--inner",
    type=click.Choice(INNER_NAMES),
    metavar="NAME",
    help=f"The inner method of the paper's image algorithms: {', '.join(INNER_NAMES)}.",
)
@click.option("--threshold", type=click.Choice(THRESHOLDS), help="When the paper removes a column.")
@click.option("--no-floats", is_flag=True, help="Do not even guess in floating point.")
@time_limit_flag
@max_cases_flag
@click.option("-o", "--output", type=click.Path(), help="The certificate's path; - prints it.")
@click.option(
    "--trace", type=click.Path(), help="Write a line of JSON for each rescaling and removal."
)
@click.option(
    "--plot", type=click.Path(), help="Draw a shadow or the potential, as PNG, SVG or PDF."
)
@click.option("--output-dir", type=click.Path(), help="Write each FILE's certificate here.")
@jobs_flag
@click.option("--scheduler", metavar="ADDRESS", help="Solve on this Dask cluster.")
@reading_flags
def solve(files: tuple[str, ...], **flags: Any) -> int:
    """Solve a matrix or a linear system, and write the certificate.

    FILE may be compressed, and - is standard input. One file's certificate goes to solution.json.
    Those of several go to --output-dir, where a rerun skips each that still verifies.

    Each column of a matrix A is in exactly one of two sets. S* holds the columns that can be
    positive in an x >= 0 with Ax = 0: in a network, the reactions that can carry flux. T* holds
    the rest, the blocked ones, which can be positive in an A^T y >= 0.

    \b
    Examples:
      exactlp solve matrix.txt --max-support
      exactlp solve model.mps.gz -o model.json
      exactlp solve model.lp --repair --keep demand
      exactlp solve schedule.ineq --irreducible
      exactlp solve polytope.ine --redundant --reduced facets.ine
      exactlp solve region.ineq --eliminate s,t --reduced shadow.ineq
      exactlp solve lemmas/*.ineq --jobs 4 --output-dir proofs
    """
    goals = [entry.name for entry in FLAGS if flags[entry.name.replace("-", "_")]]
    goals += (name for name in ("project", "eliminate", "contains") if flags[name] is not None)
    if flags["vertices"] and not {"project", "eliminate"} & {*goals}:
        goals.append("vertices")
    if len(goals) > 1:
        raise click.UsageError(f"choose one goal, not both --{goals[0]} and --{goals[1]}")
    goal = _QUESTIONS.get(goals[0], goals[0]) if goals else None
    if flags["reduced"] is not None and goal not in (None, "redundant", "project"):
        raise click.UsageError(
            f"--reduced is for --redundant or a shadow, and not for --{goals[0]}"
        )
    options = Options(
        flags["method"], flags["inner"], flags["threshold"], flags["no_floats"], flags["max_cases"]
    )
    request = Request(
        goal, options.settled(goal), flags["time_limit"], flags["relax"], flags["irreducible"]
    )
    request = request._replace(keep=_keep(flags), leeway=_leeway(flags))
    if flags["contains"] is not None:
        texts = flags["contains"].split(",")
        request = request._replace(point=[_number(text, "--contains") for text in texts])
    if flags["at_optimum"] is not None:
        request = request._replace(at_optimum=_number(flags["at_optimum"], "--at-optimum"))
    address = flags["scheduler"]
    if address is not None and (flags["trace"] is not None or flags["plot"] is not None):
        raise click.UsageError("--trace and --plot watch a run here, and not on a --scheduler")
    is_named = flags["output"] is not None or flags["reduced"] is not None
    if len(files) == 1 and flags["output_dir"] is None and (address is None or is_named):
        from exactlp.commands.solve_one import Destinations, solve_one

        destinations = Destinations(
            flags["output"], flags["trace"], flags["plot"], flags["reduced"]
        )
        request = request._replace(jobs=flags["jobs"])
        if address is None:
            return solve_one(files[0], read_options(flags), request, destinations)
        from exactlp.commands.cluster import connected

        with connected(address, flags["jobs"], shares_a_tree=True) as cluster:
            return solve_one(files[0], read_options(flags), request, destinations, cluster.answer)
    if "-" in files or any(
        flags[name] is not None for name in ("output", "trace", "plot", "reduced")
    ):
        raise click.UsageError(
            "-o, --trace, --plot, --reduced and - are for one file; for bulk work use --output-dir"
        )
    from exactlp.commands.solve_bulk import solve_bulk

    folder = flags["output_dir"] or os.curdir
    return solve_bulk(files, read_options(flags), request, folder, flags["jobs"], address)
