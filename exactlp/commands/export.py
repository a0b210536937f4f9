"""exactlp export"""

from __future__ import annotations

import click

from exactlp.commands.output import check_destination, deliver, say
from exactlp.commands.status import ANSWERED
from exactlp.commands.verify import load_checked


@click.command()
@click.argument("path", type=click.Path(allow_dash=True), metavar="CERTIFICATE")
@click.option(
    "--to", "target", type=click.Choice(["coq", "lean", "latex", "smt2", "vipr"]), required=True
)
@click.option(
    "-o", "--output", type=click.Path(), default="-", help="A file, in place of printing."
)
@click.option("--core", is_flag=True, help="Only the bound or contradiction, from few rows.")
@click.option("--reals", is_flag=True, help="Coq: state it over R, in place of Q.")
def export(path: str, target: str, output: str, core: bool, reals: bool) -> int:
    """Check a certificate, and restate it for another checker or for a paper.

    \b
    Examples:
      exactlp export solution.json --to lean -o Lemma.lean
      exactlp export solution.json --to latex -o lemma.tex
      exactlp export solution.json --to coq --core --reals -o Bound.v
      exactlp export solution.json --to smt2 | z3 -in
    """
    from exactlp.model.spelling import answer_in
    from exactlp.questions.exporting import export_text

    check_destination(output, [path])
    answer = answer_in(*load_checked(path))
    text = export_text(answer, target, core, reals)
    deliver(output, text.encode())
    if output != "-":
        say(f"wrote {output}")
    return ANSWERED
