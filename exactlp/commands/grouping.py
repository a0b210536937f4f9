"""A command whose help lists its flags by purpose."""

from __future__ import annotations

import os
from itertools import pairwise

import click

from exactlp.formats.reading import ReadOptions

_GROUPS = {
    "Questions about a matrix": "max_support kernel image",
    "Questions about a system (by default its optimum, or a point)": (
        "feasibility interior pinned ranges at_optimum redundant sensitivity"
    ),
    "An infeasible system": "irreducible repair weight keep repair_bounds",
    "Projection, and hulls of points": "project eliminate vertices contains",
    "Output": "output reduced plot trace",
    "Integers and limits": "relax time_limit max_cases",
    "Many files, or many cores": "output_dir jobs scheduler",
    "The method": "method inner threshold no_floats",
    "Reading the file": " ".join(ReadOptions._fields),
}
_OPTIONAL_VALUES = {"--project": "", "--at-optimum": "1"}


class Grouped(click.Command):
    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        options = (own for own in self.get_params(ctx) if isinstance(own, click.Option))
        records = {option.name: option.get_help_record(ctx) for option in options}
        groups = {title: list(map(records.pop, names.split())) for title, names in _GROUPS.items()}
        for title, own in (groups | {"Other": list(records.values())}).items():
            with formatter.section(title):
                formatter.write_dl(list(filter(None, own)))

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """A flag whose value may be left out does not take the only file for its value."""
        files = [word for word in args if os.path.isfile(word)]
        for k, (flag, after) in enumerate(pairwise(args)):
            if flag in _OPTIONAL_VALUES and files[:1] == [after]:
                args = [*args[:k], f"{flag}={_OPTIONAL_VALUES[flag]}", *args[k + 1 :]]
        return super().parse_args(ctx, args)
