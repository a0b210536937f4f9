"""exactlp show"""

from __future__ import annotations

import csv
import io
import re

import click

from exactlp.commands.output import deliver, say
from exactlp.commands.progress import live
from exactlp.commands.status import ANSWERED
from exactlp.commands.verify import load_checked
from exactlp.explain.describe import approximately
from exactlp.explain.notation import printable
from exactlp.model.answer import Answer
from exactlp.model.spelling import answer_in
from exactlp.questions.asking import listed

_WIDEST_NAME_COLUMN = 40  # so that one long name does not push all values to the right
# A spreadsheet runs `=a` and `-a`, and turns `007`, `1-2`, `SEPT2` and `true` into other things.
_MONTHS = "jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec"
_NOT_KEPT_AS_TEXT = rf"(?i)[\W\d]|(?:true|false)$|(?:{_MONTHS})[a-z]*[-/ ]?\d+$"


@click.command()
@click.argument("path", type=click.Path(allow_dash=True), metavar="CERTIFICATE")
@click.option("--csv", "as_csv", is_flag=True, help="Print a table for a spreadsheet.")
def show(path: str, as_csv: bool) -> int:
    """Check a certificate, and list its whole answer by name.

    For a matrix, S* is the columns that can be positive in an x >= 0 with Ax = 0, and T* is the
    rest: in a network, the blocked reactions.

    \b
    Examples:
      exactlp show solution.json
      exactlp show solution.json --csv > answer.csv
    """
    with live(lambda: ("checking", 0, None)):
        answer = answer_in(*load_checked(path))
    summary = [
        line for line in answer.statement.split("\n") if not line.startswith(("Goal: ", "Given: "))
    ]
    say(f"{path}: valid ({answer.claim})", *summary, error=as_csv, is_the_product=True)
    if as_csv:
        deliver("-", _table(answer).encode())
        return ANSWERED
    for title, entries in listed(answer):
        width = min(max((len(name) for name, _ in entries), default=0), _WIDEST_NAME_COLUMN)
        lines = (f"  {name:<{width}}  {value}" if value else f"  {name}" for name, value in entries)
        say("", f"{title} ({len(entries):,})", *lines, is_the_product=True)
    return ANSWERED


def _table(answer: Answer) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(["part", "name", "value", "approximately"])
    for title, entries in listed(answer):
        writer.writerows([title, _as_text(n), v, v and approximately(v)] for n, v in entries)
    return text.getvalue()


def _as_text(name: str) -> str:
    return "'" * bool(re.match(_NOT_KEPT_AS_TEXT, name)) + printable(name)
