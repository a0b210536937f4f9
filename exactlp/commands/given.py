"""The flags --given and --integer, which take many values."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable

import click

_RELATION_SIGNS = frozenset("<=>≤≥≠")

given_flag = click.option(
    "--given", multiple=True, metavar="HYPOTHESIS...", help="What may be assumed."
)
integer_flag = click.option(
    "--integer", multiple=True, metavar="NAME...", help="Variables that are integers."
)
atoms_flag = click.option("--atoms", is_flag=True, help="Take terms like x*y and f(x) as unknowns.")
_TAKING_MANY = ("--given", "--integer")


def listed_names(words: Iterable[str]) -> list[str]:
    """Also with commas between them, but for those within the brackets of x[1,2]."""
    return [name for word in words for name in re.split(r",\s*(?![^\[]*\])", word) if name]


class ManyGiven(click.Command):
    """Lets one --given or --integer take many values, and a relation start with a minus sign."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        options = (p for p in self.params if isinstance(p, click.Option) and not p.is_flag)
        with_a_value = {flag for option in options for flag in option.opts} - {*_TAKING_MANY}
        flags: list[str] = []
        arguments: list[str] = []
        taking, after_dashes = "", False
        for previous, word in zip(["", *args], args):
            is_relation = not _RELATION_SIGNS.isdisjoint(word)
            is_flag = word.startswith("--") or (
                word[:1] == "-" and len(word) > 1 and not is_relation
            )
            if previous in with_a_value:
                flags.append(word)
            elif is_flag and not (after_dashes and os.path.exists(word)):
                taking, after_dashes = word.partition("=")[0], word == "--"
                flags += [] if word in (*_TAKING_MANY, "--") else [word]
            elif taking == "--given" and (is_relation or not (word == "-" or os.path.exists(word))):
                flags.append(f"--given={word}")
            elif taking == "--integer" and not (is_relation or word.endswith(".json")):
                flags.append(f"--integer={word}")
            else:
                arguments.append(word)
        return super().parse_args(ctx, [*flags, "--", *arguments] if arguments else flags)
