"""The flag --given, which takes many hypotheses."""

from __future__ import annotations

import os

import click

_RELATION_SIGNS = frozenset("<=>≤≥≠")

given_flag = click.option(
    "--given", multiple=True, metavar="HYPOTHESIS...", help="What may be assumed."
)


class ManyGiven(click.Command):
    """Lets one --given take many hypotheses, and a relation start with a minus sign."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        options = (p for p in self.params if isinstance(p, click.Option) and not p.is_flag)
        with_a_value = {flag for option in options for flag in option.opts} - {"--given"}
        flags: list[str] = []
        arguments: list[str] = []
        after_given = after_dashes = False
        for previous, word in zip(["", *args], args):
            is_relation = not _RELATION_SIGNS.isdisjoint(word)
            is_flag = word.startswith("--") or (
                word[:1] == "-" and len(word) > 1 and not is_relation
            )
            if previous in with_a_value:
                flags.append(word)
            elif is_flag and not (after_dashes and os.path.exists(word)):
                after_given, after_dashes = word.partition("=")[0] == "--given", word == "--"
                flags += [] if word in ("--given", "--") else [word]
            elif after_given and (is_relation or not (word == "-" or os.path.exists(word))):
                flags.append(f"--given={word}")
            else:
                arguments.append(word)
        return super().parse_args(ctx, [*flags, "--", *arguments] if arguments else flags)
