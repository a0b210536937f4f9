"""exactlp tactic"""

from __future__ import annotations

import json
import sys

import click

from exactlp.commands.options import time_limit_flag
from exactlp.commands.output import deliver
from exactlp.commands.status import ANSWERED
from exactlp.commands.supervision import set_alarm
from exactlp.errors import InputError
from exactlp.library.request import new_watch
from exactlp.library.tactic import reply


@click.command(hidden=True)
@time_limit_flag
def tactic(time_limit: float | None) -> int:
    """Answer the Lean tactic, in JSON. This is no public interface."""
    set_alarm(time_limit)
    try:
        question = json.load(sys.stdin.buffer)
        question["version"]
    except (ValueError, TypeError, KeyError):
        raise InputError("this command is for the Lean tactic alone; use `exactlp prove`") from None
    found = reply(question, new_watch(time_limit))
    set_alarm(None)
    deliver("-", json.dumps(found).encode())
    return ANSWERED
