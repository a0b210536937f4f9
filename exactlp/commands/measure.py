"""exactlp measure"""

from __future__ import annotations

import json
from typing import TYPE_CHECKING, Any

import click

from exactlp.arithmetic.numbers import number_text
from exactlp.commands.options import read_options, reading_flags, time_limit_flag
from exactlp.commands.output import deliver, say
from exactlp.commands.progress import live
from exactlp.commands.solve_one import announce
from exactlp.commands.status import ANSWERED
from exactlp.commands.supervision import set_alarm
from exactlp.errors import InputError
from exactlp.explain.describe import approximately
from exactlp.explain.notation import Plain
from exactlp.formats.reading import read_problem
from exactlp.model.matrix import Matrix

if TYPE_CHECKING:
    from exactlp.library.measures import Measures

_SIGNS = {1: "positive (S* is empty)", 0: "zero (degenerate)", -1: "negative (T* is empty)"}


@click.command()
@click.argument("path", type=click.Path(allow_dash=True), metavar="FILE")
@click.option("--json", "as_json", is_flag=True, help="Print the exact values as JSON.")
@click.option("--precision", type=int, default=20, metavar="BITS", help="Of a positive rho: 20.")
@time_limit_flag
@reading_flags
def measure(
    path: str, as_json: bool, precision: int, time_limit: float | None, **flags: Any
) -> int:
    """The condition measures of a matrix: Delta, theta and Goffin's rho.

    \b
    Examples:
      exactlp measure matrix.txt
      exactlp measure matrix.txt --json --precision 60
    """
    from exactlp.library.measures import measures

    set_alarm(time_limit)
    reading = read_problem(path, read_options(flags))
    if not isinstance(reading.problem, Matrix):
        raise InputError(f"{path}: measure takes a matrix, and this is a linear system")
    announce(path, reading, aside=as_json, is_the_product=True)
    with live(lambda: ("measuring", 0, None)):
        values = _values(measures(reading.problem, precision=precision, time_limit=time_limit))
    set_alarm(None)
    if as_json:
        deliver("-", json.dumps(values).encode() + b"\n")
    else:
        say(*_lines(values, reading.problem.column_names), is_the_product=True)
    return ANSWERED


def _values(found: Measures) -> dict[str, Any]:
    return {
        "rank": found.rank,
        "basis": found.basis,
        "delta_squared": number_text(found.delta_squared),
        "theta": number_text(found.theta),
        "encoding_length": found.encoding_length,
        "rho_sign": found.rho_sign,
        "rho_interval": found.rho_interval and list(map(number_text, found.rho_interval)),
    }


def _lines(values: dict[str, Any], names: list[str] | None) -> list[str]:
    plain = Plain()
    lines = [
        f"rank: {values['rank']}",
        f"greedy basis: {plain.names(names[j] if names else f'x{j + 1}' for j in values['basis'])}",
        f"Delta^2: {plain.number(values['delta_squared'])}",
        f"theta: {plain.number(values['theta'])}",
        f"encoding length: {values['encoding_length']}",
        f"rho: {_SIGNS[values['rho_sign']]}",
    ]
    if values["rho_sign"] and values["rho_interval"]:
        lower, upper = (
            f"{plain.number(v)} (about {approximately(v)})" for v in values["rho_interval"]
        )
        lines += [f"|rho| >= {lower}", f"|rho| <= {upper}"]
    return lines
