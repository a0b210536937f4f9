"""exactlp verify"""

from __future__ import annotations

import sys
from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

import click

import certificates
from exactlp.commands.given import ManyGiven, atoms_flag, given_flag, integer_flag, listed_names
from exactlp.commands.options import jobs_flag, read_options, reading_flags
from exactlp.commands.output import say
from exactlp.commands.progress import live
from exactlp.commands.status import ANSWERED, explain
from exactlp.formats.reading import ReadOptions, read_problem
from exactlp.formats.text.floats import Floats
from exactlp.model.answer import Json
from exactlp.model.matrix import Matrix
from exactlp.model.system import System

if TYPE_CHECKING:
    from exactlp.commands.bulk import Row


@click.command(cls=ManyGiven)
@click.argument(
    "paths", nargs=-1, required=True, type=click.Path(allow_dash=True), metavar="CERTIFICATE..."
)
@click.option("--against", type=click.Path(), metavar="FILE", help="The problem it must be about.")
@click.option("--goal", metavar="GOAL", help="What it must prove, from --given and --against.")
@given_flag
@integer_flag
@atoms_flag
@jobs_flag
@reading_flags
def verify(
    paths: tuple[str, ...],
    against: str | None,
    goal: str | None,
    given: tuple[str, ...],
    integer: tuple[str, ...],
    atoms: bool,
    jobs: int,
    **flags: Any,
) -> int:
    """Check certificates, and say what they prove.

    Only the independent checker runs; no solver does. The flags from --format on say how to read
    the FILE of --against.

    \b
    Examples:
      exactlp verify solution.json
      exactlp verify solution.json --against matrix.txt
      exactlp verify lemma.json --goal "x + y <= 2" --given "x <= 1" "y <= 1"
      exactlp verify bound.json --against model.lp --goal "cost >= 12"
      exactlp verify proofs/*.json --jobs 4
    """
    options = read_options(flags)
    if against is None and options._replace(floats=None) != ReadOptions():
        raise click.UsageError("the reading flags apply to --against FILE")
    readings = [] if against is None else read_problem(against, options, goal is None).each
    problems = [reading.problem for reading in readings]
    lemma = None
    if goal is not None:
        from exactlp.library.lemma import lemma_of

        lemma = lemma_of(
            goal,
            given,
            next(iter(problems), None),
            Floats(options.floats),
            listed_names(integer),
            atoms,
        )
        problems = []
    elif given or integer:
        raise click.UsageError(f"--{'given' if given else 'integer'} needs --goal")
    if len(paths) > 1:
        from exactlp.commands.bulk import in_processes, tabulate

        if "-" in paths:
            raise click.UsageError("- is for one certificate")
        distinct = list(dict.fromkeys(paths))
        return tabulate(distinct, in_processes(partial(_row, problems, lemma), distinct, jobs))
    try:
        with live(lambda: ("checking", 0, None)):
            certificate, statement = load_checked(paths[0], problems, lemma)
    except certificates.CertificateError as error:
        status, message = explain(error)
        say(f"{paths[0]}: {message}", error=True)
        return status
    say(f"{paths[0]}: valid ({certificate['claim']})", *statement.split("\n"))
    if lemma is not None:
        say("These are your goal and your hypotheses" + (f", with {against}." if against else "."))
    elif len(problems) > 1:
        say(f"This is question {_matching(certificate, problems)} of {against}.")
    elif against is not None:
        say(f"This is the problem in {against}.")
    return ANSWERED


def load_checked(
    path: str, problems: Sequence[Matrix | System] = (), lemma: System | None = None
) -> tuple[Json, str]:
    read = certificates.loads(sys.stdin.buffer.read()) if path == "-" else certificates.load(path)
    statement = certificates.check(read)
    if problems:
        _matching(read, problems)
    if lemma is not None:
        from exactlp.library.lemma import check_lemma
        from exactlp.model.spelling import answer_in

        check_lemma(answer_in(read, statement), lemma)
    return read, statement


def _matching(certificate: Json, problems: Sequence[Matrix | System]) -> int:
    from exactlp.library.against import first_match
    from exactlp.model.spelling import problem_in

    return first_match(problem_in(certificate["problem"]), problems) + 1


def _row(problems: Sequence[Matrix | System], lemma: System | None, path: str) -> Row:
    from exactlp.commands.bulk import Row

    certificate, statement = load_checked(path, problems, lemma)
    return Row(
        path, ANSWERED, "valid", f"{certificate['claim']}: {' '.join(statement.splitlines())}"
    )
