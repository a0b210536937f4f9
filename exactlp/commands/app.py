"""The `exactlp` command."""

from __future__ import annotations

import sys
import warnings
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module

import click

import exactlp
from exactlp.commands.output import say
from exactlp.commands.status import ANSWERED, INTERRUPTED, explain
from exactlp.commands.supervision import set_alarm

_COMMANDS = ("solve", "verify", "show", "prove", "check", "export", "convert", "measure", "tactic")


class _LazyGroup(click.Group):
    """Loads only the command that runs."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        command: click.Command = getattr(import_module(f"exactlp.commands.{cmd_name}"), cmd_name)
        return command


@click.group(cls=_LazyGroup, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(exactlp.__version__, prog_name="exactlp")
def app() -> None:
    """Exact linear feasibility, with a checkable certificate for every answer.

    \b
    Examples:
      exactlp solve matrix.txt --max-support
      exactlp verify solution.json
      exactlp prove "x + y <= 2" --given "x <= 1" "y <= 1"

    \b
    Exit status: 0 answered and checked; 1 rejected, a counterexample, a bad point;
    2 bad input or usage; 3 a limit; 4 a fault of ours; 130 interrupted.
    """


def run(arguments: Sequence[str]) -> int:
    """Run a command line to its exit status. No error gets out as a traceback."""
    warnings.showwarning = lambda message, *_, **__: say(f"warning: {message}", error=True)
    try:
        return int(app.main(arguments, prog_name="exactlp", standalone_mode=False) or ANSWERED)
    except SystemExit as stop:  # shell completion, and click's own answer to a closed pipe
        return int(stop.code or ANSWERED)
    except click.ClickException as error:
        with suppress(OSError):
            error.show()
        return error.exit_code
    except (click.Abort, KeyboardInterrupt):
        say("exactlp: interrupted", error=True)
        return INTERRUPTED
    except Exception as error:
        set_alarm(None)  # or it might speak too
        status, message = explain(error)
        say(f"exactlp: {message}", error=True)
        return status
    finally:
        for stream in filter(None, (sys.stdout, sys.stderr)):
            with suppress(OSError):
                stream.flush()
